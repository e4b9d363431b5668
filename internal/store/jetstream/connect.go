package jetstream

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
)

// connect opens the three connections, each of which then reconnects by itself.
func (r *remote) connect(ctx context.Context) (err error) {
	if r.appends, err = r.dial(ctx, "appends"); err != nil {
		return err
	}
	if r.bulk, err = r.dial(ctx, "bulk"); err != nil {
		return err
	}
	if r.leasing, err = r.dial(ctx, "lease"); err != nil {
		return err
	}
	if err := r.checkVersions(); err != nil {
		return err
	}
	if allowed := r.appends.Conn().MaxPayload(); allowed < messageBytes {
		return fmt.Errorf("the NATS server's max_payload is %d; it must be at least %d", allowed, messageBytes)
	}
	return nil
}

func (r *remote) dial(ctx context.Context, purpose string) (jetstream.JetStream, error) {
	var conn *nats.Conn
	servers := strings.Join(r.Servers, ",")
	err := r.retry(ctx, "connecting to "+servers, func(context.Context) (err error) {
		conn, err = nats.Connect(servers, r.connectionOptions(purpose)...)
		// Only a venue waits for servers to come up, and nobody waits after a refusal.
		if err != nil && (r.patience.Load() != 0 || !unreachable(err)) {
			return final{err}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return jetstream.New(conn)
}

func unreachable(err error) bool {
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure.Op != "remote error" // which is a TLS alert
	}
	return errors.Is(err, nats.ErrNoServers) || errors.Is(err, io.EOF) || errors.As(err, new(*net.DNSError))
}

func (r *remote) connectionOptions(purpose string) []nats.Option {
	log := r.log.With().Str("connection", purpose).Logger()
	// A connection goes round the servers for as long as none of them works.
	sparing := log.Sample(&zerolog.BurstSampler{Burst: 10, Period: time.Minute})
	options := []nats.Option{
		nats.Name("fixcall " + r.Name + " " + purpose),
		nats.MaxReconnects(-1), nats.ReconnectWait(100 * time.Millisecond), nats.IgnoreAuthErrorAbort(),
		// A request must fail now, rather than be sent when it no longer means anything.
		nats.ReconnectBufSize(-1),
		// A server that falls silent is left in about three seconds.
		nats.PingInterval(time.Second), nats.MaxPingsOutstanding(2), nats.FlusherTimeout(3 * time.Second),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				log.Warn().Err(err).Msg("lost a connection to NATS")
			}
		}),
		nats.ReconnectHandler(func(c *nats.Conn) { sparing.Info().Str("server", c.ConnectedAddr()).Msg("connected to NATS again") }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Warn().Err(err).Msg("NATS reports an error") }),
	}
	switch {
	case r.User != "":
		options = append(options, nats.UserInfo(r.User, r.Password))
	case r.Token != "":
		options = append(options, nats.Token(r.Token))
	case r.Credentials != "":
		options = append(options, nats.UserCredentials(r.Credentials))
	}
	if r.TLS.CA != "" {
		options = append(options, nats.RootCAs(r.TLS.CA))
	}
	if r.TLS.Cert != "" {
		options = append(options, nats.ClientCert(r.TLS.Cert, r.TLS.Key))
	}
	return options
}

func (r *remote) disconnect() {
	r.stopWatching()
	for _, js := range []jetstream.JetStream{r.appends, r.bulk, r.leasing} {
		if js != nil {
			js.Conn().Close()
		}
	}
}
