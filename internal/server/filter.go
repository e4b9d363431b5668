package server

import (
	"context"
	"crypto/tls"
	"fmt"
	"sync"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
)

// Filter is the service that checks orders and passes them to another venue.
func Filter() Service { return new(filterService) }

type filterService struct {
	filter *filter.Filter
	tls    *tls.Config
}

func (f *filterService) prepare(s *Server, options *sequencer.Options) (err error) {
	up := &s.settings.Upstream
	if err := up.Check(); err != nil {
		return err
	}
	if up.Address == s.settings.FIX.Listen {
		return fmt.Errorf("setting upstream.address is %q; it must not be the filter's own fix.listen", up.Address)
	}
	options.Filter = func(v *venue.Venue) sequencer.Machine {
		f.filter = filter.New(v, filter.Options{
			// No client's CompID can have these signs in it.
			Upstream: fmt.Sprintf("%s>%s", up.SenderCompID, up.TargetCompID),
			Dialect:  sequencer.DialectOf(up.Dialect), Location: string(up.Location), Log: s.log,
		})
		return f.filter
	}
	f.tls, err = clientTLS(up.TLS)
	return err
}

func (f *filterService) begin(s *Server, turns *sequencer.Sequencer, relay door.Relay) (map[string]session.Application, error) {
	up, name := &s.settings.Upstream, f.filter.Upstream
	queue := turns.Ledger().Session(name)
	initiator, err := session.Initiate(session.Options{
		CompID: string(up.SenderCompID), Now: turns.Now, ResetAt: (*time.Duration)(up.ResetAt),
		GapMessages: s.settings.Limits.GapMessages, BacklogMessages: s.settings.Limits.BacklogMessages, Log: s.log.With().Bool("upstream", true).Logger(),
	}, session.Call{
		Target: string(up.TargetCompID), Ledger: queue, Application: f.filter.Application(turns), Heartbeat: up.Heartbeat, Credentials: credentials(up),
		Resets: func(fresh bool) bool { return up.Reset == config.ResetAlways || fresh && up.Reset == config.ResetFirst },
	})
	if err != nil {
		return nil, err
	}
	initiator.Withdraw()
	s.metrics.WatchSession(name, queue)
	s.API.Upstream, s.API.Sessions = queue, append(s.API.Sessions, api.SessionInfo{CompID: name, Role: "upstream", Dialect: up.Dialect})

	const maxReportBytes = 1 << 20 // a report that is refused could never be got past
	relay.MessageBytes = maxReportBytes
	dialer := door.Dialer{
		Relay: relay, Initiator: initiator, Name: name, Retry: up.Retry, TLS: f.tls,
		Addresses: append([]string{string(up.Address)}, retyped[string](up.Failover)...),
	}
	ctx, cancel := context.WithCancel(context.Background())
	failed := make(chan struct{})
	var dialing sync.WaitGroup
	dialing.Go(func() { dialer.Run(ctx, sync.OnceFunc(func() { close(failed) })) })
	s.onStop(func() error {
		cancel()
		initiator.Stop()
		dialing.Wait()
		return nil
	})
	awaitFirstLogon(func() bool { return queue.Status().Online }, failed)
	return turns.Applications(), nil
}

// awaitFirstLogon keeps the door shut for a moment, so that a client's first order does not race the filter's own Logon.
func awaitFirstLogon(online func() bool, failed <-chan struct{}) {
	for patience := time.After(3 * time.Second); !online(); {
		select {
		case <-failed:
			return
		case <-patience:
			return
		case <-time.After(5 * time.Millisecond):
		}
	}
}

func credentials(up *config.Upstream) wire.Body {
	fields := wire.Body(nil).Text(wire.Username, up.Username)
	if up.Dialect == config.EntryPoint && up.Password != "" {
		return fields.Data(wire.RawDataLength, []byte(up.Password))
	}
	return fields.Text(wire.Password, up.Password)
}

func clientTLS(files config.ClientTLS) (secure *tls.Config, err error) {
	if files == (config.ClientTLS{}) {
		return nil, nil
	}
	if secure, err = Trusting(files.CA); err != nil {
		return nil, fmt.Errorf("setting upstream.tls.ca: %w", err)
	}
	secure.ServerName = files.ServerName
	if files.Cert != "" {
		certificate, err := tls.LoadX509KeyPair(files.Cert, files.Key)
		if err != nil {
			return nil, fmt.Errorf("settings upstream.tls.cert and upstream.tls.key must be a PEM certificate and its key: %w", err)
		}
		secure.Certificates = []tls.Certificate{certificate}
	}
	return secure, nil
}
