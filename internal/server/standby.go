package server

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"sync/atomic"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/server/console"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/jetstream"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// startOnStream answers HTTP as a standby until this process leads, and then serves.
func (s *Server) startOnStream(options sequencer.Options) error {
	ports, err := s.listen()
	if err != nil {
		return err
	}
	// The FIX address has proved good, and is closed until the takeover: some
	// clients try their next address only when a connection is refused outright.
	if err := ports.fix.Close(); err != nil {
		return err
	}
	front := &gate{life: s.life}
	s.serveHTTP(ports, console.Before(front))
	s.log.Info().Stringer("http", s.HTTP).Str("stream", s.settings.Stream.Name).Msg("standing by")

	store, err := jetstream.Join(s.life, s.settings.Stream, s.settings.Data, s.log)
	if err != nil {
		return err
	}
	handler, err := s.resume(takeover{store, func(end journal.Position) error {
		if err := s.checkNothingIsLeftBehind(end); err != nil {
			return err
		}
		return s.listenFIX(ports)
	}}, ports, options)
	if err != nil {
		return err
	}
	store.OnEnd(s.ledger.Fail)
	front.leader.Store(&leader{handler, store})
	return nil
}

// takeover is a store with a step between winning the lead and the venue's first turn.
type takeover struct {
	journal.Store
	prepare func(end journal.Position) error
}

func (t takeover) Load(visit func(journal.Block) error) (journal.Position, error) {
	end, err := t.Store.Load(visit)
	if err == nil {
		err = t.prepare(end)
	}
	return end, err
}

// checkNothingIsLeftBehind keeps a venue that is new to the stream from forgetting the orders in its folder.
func (s *Server) checkNothingIsLeftBehind(end journal.Position) error {
	if end > 0 {
		return nil
	}
	occupied, err := journal.Directory(s.settings.Data).HoldsJournal()
	if occupied {
		return fmt.Errorf("stream %s is empty, and the folder %s holds a journal; copy it with fixcall journal to-stream, or begin anew with another --data folder",
			s.settings.Stream.Name, s.settings.Data)
	}
	return err
}

// gate lets requests through only while this process is certain that it leads.
type gate struct {
	life   context.Context
	leader atomic.Pointer[leader]
}

type leader struct {
	http.Handler
	store *jetstream.Store
}

func (g *gate) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var why string
	switch l := g.leader.Load(); {
	case l == nil:
		why = "standing by: this process does not lead"
	case g.life.Err() != nil:
		why = sequencer.ErrStopped.Error()
	case l.store.Leading() || r.URL.Path == "/metrics":
		l.ServeHTTP(w, r)
		return
	default:
		why = "the lead is in doubt: NATS is not confirming this process's lease or its writes"
	}
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(http.StatusServiceUnavailable)
	_ = json.NewEncoder(w).Encode(api.Problem{Message: why}) // the client may have gone
}
