package server

import (
	"net/http"
	"path/filepath"
	"time"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/fix/fixlog"
	"github.com/fixcall/fixcall/internal/fix/session"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/server/api/recent"
	"github.com/fixcall/fixcall/internal/server/console"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/ledger"
)

// Service is what stands behind the door.
type Service interface {
	// prepare adjusts the sequencer's options, before the journal is opened.
	prepare(s *Server, options *sequencer.Options) error
	// begin starts whatever else the service runs, and gives each session its application.
	begin(s *Server, turns *sequencer.Sequencer, relay door.Relay) (map[string]session.Application, error)
}

// Venue is the service that keeps the books itself.
func Venue() Service { return venueService{} }

type venueService struct{}

func (venueService) prepare(*Server, *sequencer.Options) error { return nil }

func (venueService) begin(s *Server, turns *sequencer.Sequencer, _ door.Relay) (map[string]session.Application, error) {
	if turns.Simulated() {
		s.log.Warn().Str("firm", string(crowd.Firm)).Int("seed", s.settings.Simulate.Seed).Msg(venue.MadeUp)
	}
	return turns.Applications(), nil
}

// prepare works out the sequencer's options, and finds what is wrong with the settings.
func (s *Server) prepare() (sequencer.Options, error) {
	first, err := s.examine(s.settings)
	if err != nil {
		return sequencer.Options{}, err
	}
	s.API = &api.API{Reload: s.reload, Metrics: s.metrics.Handler(), Recent: new(recent.Log), Stopping: s.life.Done(), Log: s.log}
	s.adopt(first)
	options := first.options
	options.Log, options.Observers, options.Blotter = s.log, []sequencer.Observer{s.metrics, narrator{s.log}, s.API.Recent}, s.API.Recent.Report
	options.Ledger = ledger.Options{SnapshotBytes: int64(s.settings.Journal.SnapshotBytes), Synced: s.metrics.Synced, Log: s.log}
	options.Ledger.Prunes = s.settings.Journal.Retain > 0 || s.settings.Stream.Retain > 0
	if len(s.settings.Stream.Servers) > 0 {
		options.Loaded = s.catchUp
	}
	return options, s.service.prepare(s, &options)
}

// serve opens the door to a sequencer that has started, and returns the HTTP address's handler.
func (s *Server) serve(ports *ports, turns *sequencer.Sequencer) (http.Handler, error) {
	s.API.Sequencer = turns
	relay := s.relay()
	applications, err := s.service.begin(s, turns, relay)
	if err == nil {
		err = s.serveFIX(ports, relay, applications, turns.Now)
	}
	return console.Before(s.API.Handler()), err
}

func (s *Server) relay() door.Relay {
	fix, limits := &s.settings.FIX, &s.settings.Limits
	relay := door.Relay{
		MessageBytes: limits.MessageBytes, StallTimeout: limits.StallTimeout,
		Tap: func(door.Direction, string, []byte) {}, Noted: s.metrics.Noted, Log: s.log,
	}
	if fix.Log.Enabled {
		messages := fixlog.Open(filepath.Join(s.settings.Data, "log", "fix.log"), fix.Log.Megabytes, fix.Log.OldFiles, s.log)
		relay.Tap = messages.Add
		s.onStop(messages.Close)
	}
	return relay
}

func (s *Server) serveFIX(ports *ports, relay door.Relay, applications map[string]session.Application, now func() time.Time) error {
	fix, limits := &s.settings.FIX, &s.settings.Limits
	s.engine = session.Start(session.Options{
		CompID: string(fix.CompID), Ledger: s.ledger, Now: now, ResetAt: (*time.Duration)(fix.ResetAt),
		GapMessages: limits.GapMessages, BacklogMessages: limits.BacklogMessages, Log: s.log,
	})
	if err := s.serveSessions(applications); err != nil {
		s.engine.Stop()
		return err
	}
	s.door = door.Open(ports.fix, door.Options{
		Relay: relay, CompID: string(fix.CompID), TLS: s.fixTLS.config(), Attach: s.engine.Attach, LogonTimeout: limits.LogonTimeout,
	}, s.current.admission)
	s.onStop(func() error {
		s.reloading.Lock()
		defer s.reloading.Unlock()
		s.door.Shut()
		s.engine.Stop()
		s.door.Wait()
		return nil
	})
	return nil
}

// serveSessions has the engine, the metrics and the API take the sessions in force.
func (s *Server) serveSessions(applications map[string]session.Application) error {
	err := s.engine.Serve(applications)
	for name, forget := range s.watched {
		if applications[name] == nil {
			forget()
			delete(s.watched, name)
		}
	}
	for name := range applications {
		if s.watched[name] == nil {
			s.watched[name] = s.metrics.WatchSession(name, s.ledger.Session(name))
		}
	}
	s.API.UseSessions(sessionInfo(s.current.settings, s.engine.Line))
	return err
}
