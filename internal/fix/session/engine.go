package session

import (
	"errors"
	"fmt"
	"net"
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
	// Sessions maps each client's CompID to its application.
	Sessions map[string]Application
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

// Engine is the library's acceptor, listening on a loopback port for the door alone.
type Engine struct {
	Options
	acceptor *quickfix.Acceptor
	address  string
	sessions map[string]*session
	stopping atomic.Bool
	done     chan struct{}
	running  sync.WaitGroup
}

// Start starts an engine.
func Start(options Options) (*Engine, error) {
	e := &Engine{Options: options, sessions: map[string]*session{}, done: make(chan struct{})}
	for name, application := range options.Sessions {
		e.sessions[name] = newSession(e, name, e.Ledger.Session(name), application)
	}
	// The library takes a port, not a listener, so another process can get in between.
	var err error
	for range 5 {
		if err = e.listen(); err == nil {
			break
		}
	}
	if err != nil {
		return nil, fmt.Errorf("starting the FIX engine: %w", err)
	}
	e.Log.Debug().Str("engine", e.address).Msg("the FIX engine is listening for the door")
	e.run()
	return e, nil
}

func (e *Engine) run() {
	for _, s := range e.sessions {
		e.running.Go(s.sendUntilStopped)
	}
	if e.ResetAt != nil {
		e.running.Go(e.evictAtResets)
	}
}

func (e *Engine) listen() error {
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	e.address = probe.Addr().String()
	settings := quickfix.NewSettings()
	settings.GlobalSettings().Set(qfconfig.SocketAcceptHost, "127.0.0.1")
	settings.GlobalSettings().Set(qfconfig.SocketAcceptPort, strconv.Itoa(probe.Addr().(*net.TCPAddr).Port))
	for _, s := range e.sessions {
		_, added := settings.AddSession(s.settings())
		err = errors.Join(err, added)
	}
	if err == nil {
		e.acceptor, err = quickfix.NewAcceptor(callbacks{e}, callbacks{e}, settings, logs{e})
	}
	if err = errors.Join(err, probe.Close()); err == nil {
		e.acceptor.SetConnectionValidator(callbacks{e})
		err = e.acceptor.Start()
	}
	if err != nil {
		for _, s := range e.sessions {
			_ = quickfix.UnregisterSession(s.id) // it may not have been registered
		}
	}
	return err
}

// Stop sends what is waiting, logs every session out and waits for the answers.
func (e *Engine) Stop() {
	e.stopping.Store(true)
	var flushed sync.WaitGroup
	for _, s := range e.sessions {
		flushed.Go(s.flush)
	}
	flushed.Wait()
	e.acceptor.Stop()
	close(e.done)
	e.running.Wait()
}
