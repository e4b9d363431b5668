package session

import (
	"bytes"
	"reflect"
	"slices"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/internal/wire"
)

// resendGrace is how long a client that logs out behind a gap has to fill it.
const resendGrace = 5 * time.Second

// lateLogout is a client's Logout whose answer waits for a gap to be filled.
type lateLogout struct {
	seq    int
	answer *time.Timer // nil once it has been hurried
}

// deferLogout has the library ask for a gap before a Logout, which it would answer at
// once. The envelope is made a Heartbeat's where it lies, and the Logout's own follows later.
func (l *Link) deferLogout(envelope []byte, seq int) {
	if l.late.seq != 0 || wire.Type(wire.Peek(envelope, wire.MsgType)) != wire.Logout {
		return
	}
	logout := slices.Clone(envelope)
	l.late = lateLogout{seq, time.AfterFunc(resendGrace, func() { _, _ = l.inner.Write(logout) })} // it fails if the library has gone
	disguise(envelope)
}

func disguise(logout []byte) {
	_, msgType, _ := bytes.Cut(logout, []byte("35="))
	copy(msgType, wire.Heartbeat)
}

// counted is told that the inbound number has moved, and answers a Logout that it has reached.
func (s *session) counted() {
	if l := s.link.Load(); l != nil && l.late.answer != nil && s.ledger.Status().NextIn >= l.late.seq {
		if l.late.answer.Stop() {
			l.late.answer.Reset(0)
		}
		l.late.answer = nil
	}
}

// input is where one of the library's sessions keeps the channel that its reader sends on.
//
// When the library ends a session by itself, it forgets that channel, and a reader that
// has a further message waits on it for ever. Nothing exported reaches either, and only
// feeding the library one message at a time would keep the reader's hands empty.
type input struct{ field reflect.Value }

// inputOf finds a session's in an acceptor or an initiator.
func inputOf[Library any](library *Library, id quickfix.SessionID) input {
	field := reflect.ValueOf(library).Elem().FieldByName("sessions").MapIndex(reflect.ValueOf(id)).Elem().FieldByName("messageIn")
	return input{reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()}
}

// disconnected is the library's event just before it forgets the channel.
const disconnected = "Disconnected"

// channel may be called only on the library's goroutine for the session.
func (in input) channel() reflect.Value { return reflect.ValueOf(in.field.Interface()) }

// drain discards what the reader still has, until it ends with its connection.
func drain(messages reflect.Value) {
	for open := !messages.IsNil(); open; {
		_, open = messages.Recv()
	}
}
