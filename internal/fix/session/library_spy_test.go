package session

import (
	"errors"
	"maps"
	"net"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/internal/wire"
)

// call is one that the library made. Its name ends with the MsgType, if it has a message.
type call struct {
	name      string
	goroutine string
	raw       []byte
	message   *quickfix.Message
	conn      net.Conn
}

// spy is the library's application, store, log and validator. It only keeps the
// numbers and the messages, notes each call, and runs the test's hook for it.
type spy struct {
	mu              sync.Mutex
	calls           []call
	hooks           map[string]func(call) error
	nextIn, nextOut int
	stored          map[int][]byte
}

// goroutine names the caller's as a dump of the stacks does.
func goroutine() string {
	stack := make([]byte, 64)
	name, _, _ := strings.Cut(string(stack[:runtime.Stack(stack, false)]), "[")
	return name
}

func (s *spy) locked(do func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do()
}

// on sets the hook for a call. Its error is the call's, if the call has one.
func (s *spy) on(name string, hook func(call) error) { s.locked(func() { s.hooks[name] = hook }) }

func (s *spy) note(c call) error {
	if c.raw != nil {
		c.name += " " + string(wire.Peek(c.raw, wire.MsgType))
	} else if c.message != nil {
		msgType, _ := c.message.MsgType()
		c.name += " " + msgType
	}
	c.goroutine = goroutine()
	var hook func(call) error
	s.locked(func() { s.calls, hook = append(s.calls, c), s.hooks[c.name] })
	if hook == nil {
		return nil
	}
	return hook(c)
}

// seen gives the calls so far whose names begin with any of the prefixes.
func (s *spy) seen(prefixes ...string) (calls []call) {
	s.locked(func() { calls = slices.Clone(s.calls) })
	return slices.DeleteFunc(calls, func(c call) bool {
		return !slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(c.name, p) })
	})
}

func (s *spy) Validate(conn net.Conn, _ quickfix.SessionID) error {
	return s.note(call{name: "Validate", conn: conn})
}

func (s *spy) OnCreate(quickfix.SessionID) {}
func (s *spy) OnLogon(quickfix.SessionID)  { _ = s.note(call{name: "OnLogon"}) }
func (s *spy) OnLogout(quickfix.SessionID) { _ = s.note(call{name: "OnLogout"}) }

func (s *spy) ToAdmin(m *quickfix.Message, _ quickfix.SessionID) {
	_ = s.note(call{name: "ToAdmin", message: m})
}

func (s *spy) ToApp(m *quickfix.Message, _ quickfix.SessionID) error {
	return s.note(call{name: "ToApp", message: m})
}

func (s *spy) FromAdmin(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	reject, _ := errors.AsType[quickfix.MessageRejectError](s.note(call{name: "FromAdmin", message: m}))
	return reject
}

func (s *spy) FromApp(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	reject, _ := errors.AsType[quickfix.MessageRejectError](s.note(call{name: "FromApp", message: m}))
	return reject
}

func (s *spy) OnIncoming(raw []byte)   { _ = s.note(call{name: "OnIncoming", raw: raw}) }
func (s *spy) OnOutgoing(raw []byte)   { _ = s.note(call{name: "OnOutgoing", raw: raw}) }
func (s *spy) OnEventf(string, ...any) {}

// OnEvent notes the one event that is relied on.
func (s *spy) OnEvent(event string) {
	if event == disconnected {
		_ = s.note(call{name: "event " + event})
	}
}

type spyLogs struct{ *spy }

func (s spyLogs) Create() (quickfix.Log, error)                             { return s.spy, nil }
func (s spyLogs) CreateSessionLog(quickfix.SessionID) (quickfix.Log, error) { return s.spy, nil }

func (s *spy) Create(quickfix.SessionID) (quickfix.MessageStore, error) { return s, nil }

func (s *spy) NextSenderMsgSeqNum() (next int) {
	_ = s.note(call{name: "NextSender"})
	s.locked(func() { next = s.nextOut })
	return next
}

func (s *spy) NextTargetMsgSeqNum() (next int) {
	_ = s.note(call{name: "NextTarget"})
	s.locked(func() { next = s.nextIn })
	return next
}

func (s *spy) IncrNextTargetMsgSeqNum() error {
	s.locked(func() { s.nextIn++ })
	return s.note(call{name: "IncrTarget"})
}

func (s *spy) SetNextTargetMsgSeqNum(next int) error {
	s.locked(func() { s.nextIn = next })
	return s.note(call{name: "SetTarget"})
}

func (s *spy) SaveMessageAndIncrNextSenderMsgSeqNum(seq int, raw []byte) error {
	s.locked(func() { s.stored[seq], s.nextOut = raw, seq+1 })
	return s.note(call{name: "Save", raw: raw})
}

func (s *spy) IterateMessages(first, last int, visit func([]byte) error) error {
	var stored map[int][]byte
	s.locked(func() { stored = maps.Clone(s.stored) })
	err := s.note(call{name: "Iterate"})
	for seq := first; seq <= last && err == nil; seq++ {
		if raw := stored[seq]; raw != nil {
			_ = s.note(call{name: "visit", raw: raw})
			err = visit(raw)
		}
	}
	return err
}

func (s *spy) Reset() error {
	s.locked(func() { s.nextIn, s.nextOut, s.stored = 1, 1, map[int][]byte{} })
	return s.note(call{name: "Reset"})
}

func (s *spy) CreationTime() time.Time {
	_ = s.note(call{name: "CreationTime"})
	return time.Time{}
}

func (s *spy) Refresh() error            { return s.note(call{name: "Refresh"}) }
func (s *spy) SetCreationTime(time.Time) {}
func (s *spy) Close() error              { return nil }

// Any of these fails the test.
func (s *spy) unexpected(name string) error           { return s.note(call{name: "unexpected " + name}) }
func (s *spy) IncrNextSenderMsgSeqNum() error         { return s.unexpected("IncrNextSenderMsgSeqNum") }
func (s *spy) SetNextSenderMsgSeqNum(int) error       { return s.unexpected("SetNextSenderMsgSeqNum") }
func (s *spy) SaveMessage(int, []byte) error          { return s.unexpected("SaveMessage") }
func (s *spy) GetMessages(int, int) ([][]byte, error) { return nil, s.unexpected("GetMessages") }
