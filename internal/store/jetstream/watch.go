package jetstream

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A server that has lost its routes still answers pings, so the client stays with it. Appends
// there time out, and reads say that nothing is new. Only asking through it shows what it is worth.

const (
	probeInterval = 500 * time.Millisecond
	probeTimeout  = time.Second
)

// watch keeps each connection on a server that can reach the leader of the stream that it is for.
func (r *remote) watch() {
	ctx, cancel := context.WithCancel(context.Background())
	var watching sync.WaitGroup
	watching.Go(func() { r.watchOne(ctx, r.appends, r.Name) })
	watching.Go(func() { r.watchOne(ctx, r.bulk, r.Name) })
	watching.Go(func() { r.watchOne(ctx, r.leasing, "KV_"+r.Name) })
	r.stopWatching = func() {
		cancel()
		watching.Wait()
	}
}

// watchOne moves on at the second failure in a row, and at each one after. It cannot
// tell an election from a partition, and so goes round the servers until one of them works.
func (r *remote) watchOne(ctx context.Context, js jetstream.JetStream, stream string) {
	conn := js.Conn()
	for failures, ticks := 0, time.Tick(probeInterval); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		if !conn.IsConnected() || len(conn.Servers()) < 2 {
			continue
		}
		bounded, cancel := context.WithTimeout(ctx, probeTimeout)
		_, err := leadersState(bounded, js, stream)
		cancel()
		if err == nil || errors.Is(err, jetstream.ErrStreamNotFound) || ctx.Err() != nil || js == r.bulk && r.transfers.Load() > 0 {
			failures = 0
			continue
		}
		if failures++; failures == 2 {
			r.log.Warn().Err(err).Str("connection", conn.Opts.Name).Str("server", conn.ConnectedAddr()).Msg("this NATS server cannot reach the stream's leader; trying the others")
		}
		if failures >= 2 {
			_ = conn.ForceReconnect() // it fails only once the connection is closed
		}
	}
}
