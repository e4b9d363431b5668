package session

import (
	"sync"
	"sync/atomic"

	"github.com/quickfixgo/quickfix"
	qfconfig "github.com/quickfixgo/quickfix/config"
	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// session joins one of the library's sessions to its ledger and its connection.
type session struct {
	engine      *Engine
	id          quickfix.SessionID
	application Application
	ledger      *ledger.Session
	log         zerolog.Logger

	// upstream is nil unless this side initiates the session.
	upstream *upstream
	// address is the port of the library's acceptor.
	address string
	input   input

	// admitting is held, for reading, while a connection is being made, and for writing while the session is suspended.
	admitting sync.RWMutex
	// vacancy holds a token while no client is connected.
	vacancy chan struct{}
	link    atomic.Pointer[Link]

	// sending is held while a report is given to the library, and guards the
	// next three. The library's own lock is always taken after it.
	sending  sync.Mutex
	inFlight ledger.Entry
	outgoing *quickfix.Message
	composed wire.Body
	// open says that reports may be sent, and held that a resend comes first.
	open, held atomic.Bool
	shortcut   shortcut

	// Only the library's goroutine for this session uses these.
	inbound    wire.Message
	seq        int       // of the message being handled
	resending  wire.Body // what follows the header of the message being resent
	gap        gap
	opened     []byte // the message being handled
	idlePasses int    // of its loop, since it last moved a message
}

func newSession(e *Engine, name string, queue *ledger.Session, application Application) *session {
	s := &session{
		engine: e, application: application, ledger: queue,
		id:      quickfix.SessionID{BeginString: wire.Version, SenderCompID: e.CompID, TargetCompID: name},
		log:     e.Log.With().Str("session", name).Logger(),
		vacancy: make(chan struct{}, 1), outgoing: quickfix.NewMessage(),
	}
	s.vacancy <- struct{}{}
	return s
}

func (s *session) initiated() bool { return s.upstream != nil }

func (s *session) settings() *quickfix.SessionSettings {
	settings := quickfix.NewSessionSettings()
	settings.Set(qfconfig.BeginString, s.id.BeginString)
	settings.Set(qfconfig.SenderCompID, s.id.SenderCompID)
	settings.Set(qfconfig.TargetCompID, s.id.TargetCompID)
	return settings
}
