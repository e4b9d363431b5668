package server

import (
	"context"
	"errors"
	"net"
	"net/http"
	"slices"
	"sync"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/server/metrics"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
)

// Server is a running venue.
type Server struct {
	// FIX and HTTP are the addresses that it listens on.
	FIX, HTTP net.Addr
	API       *api.API

	service Service
	// settings is those of the start. What a reload can change is in current.
	settings *config.Settings
	source   Source
	log      zerolog.Logger
	metrics  *metrics.Metrics
	ledger   *ledger.Ledger
	stops    []func() error // in the order of starting

	engine                       *session.Engine
	door                         *door.Door
	fixTLS, httpTLS, upstreamTLS renewable

	// reloading guards the next two, once the server has started.
	reloading sync.Mutex
	current   *revision
	watched   map[string]func() // each removes a session's metrics

	// life ends when the server is to stop, after which nothing outwaits an outage of NATS.
	life context.Context
	end  context.CancelCauseFunc
}

// Start recovers the venue from its journal and opens its ports. With the
// journal on a stream, it first stands by for as long as another process leads.
func Start(settings *config.Settings, log zerolog.Logger) (*Server, error) {
	s := newServer(context.Background(), Venue(), settings, Source{}, log)
	if err := s.start(); err != nil {
		return nil, err
	}
	return s, nil
}

// newServer makes either kind of service. The context's end interrupts a standby.
func newServer(ctx context.Context, service Service, settings *config.Settings, source Source, log zerolog.Logger) *Server {
	s := &Server{service: service, settings: settings, source: source, log: log, metrics: metrics.New(), watched: map[string]func(){}}
	s.life, s.end = context.WithCancelCause(ctx)
	return s
}

func (s *Server) start() (err error) {
	defer func() {
		if err != nil {
			_ = s.Stop() // the first error is the one to tell
		}
	}()
	options, err := s.prepare()
	if err != nil {
		return err
	}
	if len(s.settings.Stream.Servers) > 0 {
		return s.startOnStream(options)
	}
	return s.startOnFiles(options)
}

func (s *Server) startOnFiles(options sequencer.Options) error {
	// Whatever can be wrong is tried before the journal is touched, since a start
	// is itself recorded, and can move a call's end.
	store, err := journal.OpenFiles(journal.Directory(s.settings.Data), s.log)
	if err != nil {
		return err
	}
	store.Retain = s.settings.Journal.Retain
	ports, err := s.listen()
	if err != nil {
		return errors.Join(err, store.Close())
	}
	handler, err := s.resume(store, ports, options)
	if err == nil {
		s.serveHTTP(ports, handler)
	}
	return err
}

// resume loads a store, which it takes over, and serves FIX. It returns the HTTP address's handler.
func (s *Server) resume(store journal.Store, ports *ports, options sequencer.Options) (http.Handler, error) {
	turns, err := sequencer.Start(store, options)
	if err != nil {
		return nil, err
	}
	s.ledger = turns.Ledger()
	s.onStop(func() error {
		turns.Stop()
		return s.ledger.Close()
	})
	context.AfterFunc(s.life, func() {
		if cause := context.Cause(s.life); errors.Is(cause, errHTTP) {
			s.ledger.Fail(cause)
		}
	})
	if err := turns.View(s.warnIfClosed); err != nil {
		return nil, err
	}
	return s.serve(ports, turns)
}

func (s *Server) warnIfClosed(v *venue.Venue) error {
	if v.Closed() {
		s.log.Warn().Msg("closed, since the journal has been restored; reconcile, and then run fixcall ctl reopen")
	}
	return nil
}

func (s *Server) onStop(stop func() error) { s.stops = append(s.stops, stop) }

// Stop logs the sessions out, and closes the ports and the journal.
func (s *Server) Stop() (err error) {
	s.end(nil)
	for _, stop := range slices.Backward(s.stops) {
		err = errors.Join(err, stop())
	}
	s.stops = nil
	return err
}
