package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/passfile"
	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Filter is the service that checks orders and passes them to another venue.
func Filter() Service { return new(filterService) }

type filterService struct {
	filter *filter.Filter
	feed   *filter.FeedSession
}

func (f *filterService) prepare(s *Server, options *sequencer.Options) error {
	up := &s.settings.Upstream
	if err := up.Check(); err != nil {
		return err
	}
	if s.settings.Simulate.Enabled {
		return errors.New("setting simulate.enabled is for a venue; put the filter in front of one that is run with serve --simulate")
	}
	if up.Address == s.settings.FIX.Listen {
		return fmt.Errorf("setting upstream.address is %q; it must not be the filter's own fix.listen", up.Address)
	}
	const grace = 2 * time.Second
	own := filter.Options{
		// No client's CompID can have these signs in it.
		Upstream: fmt.Sprintf("%s>%s", up.SenderCompID, up.TargetCompID),
		Dialect:  sequencer.DialectOf(up.Dialect), Location: string(up.Location), Patience: up.Patience, Grace: grace,
		MaxAge: up.MarketData.MaxAge, Symbols: up.MarketData.Symbols, Log: s.log,
	}
	if up.MarketData.SenderCompID != "" {
		f.feed = feedSession(up, s.upstreamTLS.Load)
		own.Feed = f.feed.Send
	}
	options.Filter = func(v *venue.Venue) sequencer.Machine {
		f.filter = filter.New(v, own)
		return f.filter
	}
	return checkSymbols(up.MarketData.Symbols, options.Venue.Rules, cmp.Or(options.Frozen, time.Now()))
}

// checkSymbols lets by one that has expired, so that the settings need no change when it does.
func checkSymbols(names []string, rules *spec.Rulebook, now time.Time) error {
	for i, name := range names {
		_, refusal := validate.Symbol(rules, name, spec.DateOf(now))
		if refusal != nil && refusal.Code != validate.Expired && !slices.Contains(rules.Products(), spec.Product(name)) {
			return fmt.Errorf("setting upstream.market_data.symbols[%d] is %q; it must be a symbol such as FRCF28, or a product such as FRC", i, name)
		}
	}
	return nil
}

func addresses(up *config.Upstream) []string {
	return append([]string{string(up.Address)}, retyped[string](up.Failover)...)
}

func feedSession(up *config.Upstream, secure func() *tls.Config) *filter.FeedSession {
	own, at := &up.MarketData, addresses(up)
	if own.Address != "" {
		at = []string{string(own.Address)}
	}
	sender, target := string(own.SenderCompID), string(cmp.Or(own.TargetCompID, up.TargetCompID))
	return filter.NewFeedSession(at, up.Retry, func() fixclient.Endpoint { return fixclient.Endpoint{Sender: sender, Target: target, TLS: secure()} },
		fixclient.Logon{Heartbeat: up.Heartbeat, Username: own.Username, Password: own.Password})
}

func (f *filterService) begin(s *Server, turns *sequencer.Sequencer, relay door.Relay) (map[string]session.Application, error) {
	up, name := &s.settings.Upstream, f.filter.Upstream
	queue, application := turns.Ledger().Session(name), f.filter.Application(turns)
	initiator, err := session.Initiate(session.Options{
		CompID: string(up.SenderCompID), Now: turns.Now, ResetAt: (*time.Duration)(up.ResetAt),
		GapMessages: s.settings.Limits.GapMessages, BacklogMessages: s.settings.Limits.BacklogMessages, Log: s.log.With().Bool("upstream", true).Logger(),
	}, session.Call{
		Target: string(up.TargetCompID), Ledger: queue, Application: application, Heartbeat: up.Heartbeat, Credentials: credentials(up),
		Resets: func(fresh bool) bool { return up.Reset == config.ResetAlways || fresh && up.Reset == config.ResetFirst },
	})
	if err != nil {
		return nil, err
	}
	initiator.Withdraw()
	s.metrics.WatchSession(name, queue)
	s.API.Filter = f.filter
	s.API.Upstream, s.API.Sessions = queue, append(s.API.Sessions, api.SessionInfo{
		CompID: name, Role: "upstream", Dialect: up.Dialect, Line: initiator.Line(string(up.TargetCompID)),
	})

	const maxReportBytes = 1 << 20 // a report that is refused could never be got past
	relay.MessageBytes = maxReportBytes
	dialer := door.Dialer{Relay: relay, Initiator: initiator, Name: name, Retry: up.Retry, Secure: s.upstreamTLS.Load, Addresses: addresses(up)}
	ctx, cancel := context.WithCancel(context.Background())
	failed := make(chan struct{})
	var dialing sync.WaitGroup
	dialing.Go(func() { dialer.Run(ctx, sync.OnceFunc(func() { close(failed) })) })
	dialing.Go(func() { application.Run(ctx) })
	if f.feed != nil {
		dialing.Go(func() { f.feed.Run(ctx, application) })
	}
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
		certificate, err := passfile.KeyPair(files.Cert, files.Key)
		if err != nil {
			return nil, fmt.Errorf("settings upstream.tls.cert and upstream.tls.key must be a PEM certificate and its key: %w", err)
		}
		secure.Certificates = []tls.Certificate{certificate}
	}
	return secure, nil
}
