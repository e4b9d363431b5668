package session

import (
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/quickfixgo/quickfix"
	qfconfig "github.com/quickfixgo/quickfix/config"
	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// Application is what a session's messages are for. Poll may run alongside its
// other methods, which are called one at a time.
type Application interface {
	// Check holds a message to the session's dictionary.
	Check(m *wire.Message) *wire.Fault
	// Handle acts on a Reject or an application message that is sound and in
	// sequence. An outcome that it commits must carry seq.
	Handle(m *wire.Message, seq int, received time.Time)
	// Arrive is told of a Logon that is being accepted, and gives fields for the answer.
	Arrive(logon *wire.Message) wire.Body
	// Depart is told that the connection has ended, unless the engine is stopping.
	Depart(loggedOut bool)
	// Poll gives the next message that is not journaled, and so is never resent, or
	// nil. It is asked only while no report waits and the client is keeping up.
	Poll() *ledger.Report
}

// Options configures an [Engine].
type Options struct {
	CompID string
	Ledger *ledger.Ledger
	// Now is the market's clock.
	Now func() time.Time
	// ResetAt is the time of day at which sequence numbers start again, or nil for never.
	ResetAt *time.Duration
	// GapMessages bounds the messages held behind a gap. One more ends the connection.
	GapMessages int
	// BacklogMessages bounds the messages that have a sequence number and are not
	// yet written to the client. Any more wait in the ledger.
	BacklogMessages int
	Log             zerolog.Logger
}

// Engine is the library's acceptors, listening on loopback ports for the door alone.
// The library cannot add a session to an acceptor, so each change that brings new
// names starts another. Nor can it take one out, so one that has gone only stands idle.
type Engine struct {
	Options
	stopping atomic.Bool
	done     chan struct{}
	running  sync.WaitGroup

	mu        sync.Mutex
	acceptors []*quickfix.Acceptor
	sessions  map[string]*session
	served    map[string]Application
}

// Start starts an engine, with no sessions.
func Start(options Options) *Engine {
	e := &Engine{Options: options, sessions: map[string]*session{}, done: make(chan struct{})}
	if e.ResetAt != nil {
		e.running.Go(e.evictAtResets)
	}
	return e
}

// Serve gives each client's CompID its application. A session that is left out, or
// gets another, must be suspended meanwhile. On an error the new names are not served.
func (e *Engine) Serve(applications map[string]Application) (err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.served = applications
	added := callbacks{e, map[string]*session{}}
	for name, application := range applications {
		if s := e.sessions[name]; s == nil {
			added.own[name] = newSession(e, name, e.Ledger.Session(name), application)
		} else if s.application != application {
			s.pause(func() { s.application = application })
		}
	}
	if len(added.own) == 0 {
		return nil
	}
	// The library takes a port, not a listener, so another process can get in between.
	for range 5 {
		if err = added.listen(); err == nil {
			for _, s := range added.own {
				e.add(s)
			}
			return nil
		}
	}
	return fmt.Errorf("starting the FIX engine: %w", err)
}

// add starts a session's sender. The caller holds the lock.
func (e *Engine) add(s *session) {
	e.sessions[s.id.TargetCompID] = s
	e.running.Go(s.sendUntilStopped)
}

// Ports counts the engine's listeners.
func (e *Engine) Ports() int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return len(e.acceptors)
}

// find returns nil for a name that has never been served.
func (e *Engine) find(name string) (s *session, served bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.sessions[name], e.served[name] != nil
}

func (e *Engine) all() []*session {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Collect(maps.Values(e.sessions))
}

func (c callbacks) listen() error {
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	settings := quickfix.NewSettings()
	settings.GlobalSettings().Set(qfconfig.SocketAcceptHost, "127.0.0.1")
	settings.GlobalSettings().Set(qfconfig.SocketAcceptPort, strconv.Itoa(probe.Addr().(*net.TCPAddr).Port))
	for _, s := range c.own {
		_, added := settings.AddSession(s.settings())
		err = errors.Join(err, added)
	}
	var acceptor *quickfix.Acceptor
	if err == nil {
		acceptor, err = quickfix.NewAcceptor(c, c, settings, logs{c})
	}
	if err = errors.Join(err, probe.Close()); err == nil {
		for _, s := range c.own {
			s.address, s.input = probe.Addr().String(), inputOf(acceptor, s.id)
		}
		acceptor.SetConnectionValidator(c)
		err = acceptor.Start()
	}
	if err != nil {
		for _, s := range c.own {
			_ = quickfix.UnregisterSession(s.id) // it may not have been registered
		}
		return err
	}
	c.acceptors = append(c.acceptors, acceptor)
	c.Log.Debug().Stringer("engine", probe.Addr()).Msg("the FIX engine is listening for the door")
	return nil
}

// Stop sends what is waiting, logs every session out and waits for the answers. Serve must not be called again.
func (e *Engine) Stop() {
	e.stopping.Store(true)
	var all sync.WaitGroup
	for _, s := range e.all() {
		all.Go(s.flush)
	}
	all.Wait()
	for _, acceptor := range e.acceptors {
		all.Go(acceptor.Stop)
	}
	all.Wait()
	close(e.done)
	e.running.Wait()
}
