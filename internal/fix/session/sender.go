package session

import (
	"bytes"
	"crypto/rand"
	"errors"
	"slices"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// sendUntilStopped gives waiting reports to the library, no faster than the
// client takes them. It is the only goroutine that a slow client holds up.
func (s *session) sendUntilStopped() {
	var last pace
	for {
		select {
		case <-s.engine.done:
			return
		case <-s.ledger.Woken():
		}
		last.awaitRound()
		l := s.link.Load()
		if l == nil {
			continue
		}
		last = pace{messages: s.sendRound(l), at: time.Now()}
		if text := l.farewell.Load(); text != nil {
			s.flush()
			s.say(wire.Logout, wire.Text, *text)
		} else if !s.held.Load() && l.probeDue.CompareAndSwap(true, false) {
			s.say(wire.TestRequest, wire.TestReqID, probePrefix+rand.Text())
		}
	}
}

// sendRound sends all that the client has room for, and counts it. The few reports
// that come meanwhile are left for the next round, if one has begun.
func (s *session) sendRound(l *Link) int {
	status := s.ledger.Status()
	first := status.NextOut
	for {
		backlog := l.backlog(status.NextOut)
		if backlog >= s.engine.BacklogMessages || s.shortcut.blocked() || !s.sendNext(backlog < maxPolled) {
			break
		}
		if status = s.ledger.Status(); status.Waiting > 0 && status.Waiting < mostFollowers && present.Load() != nil {
			s.ledger.Wake()
			break
		}
	}
	return status.NextOut - first
}

// backlog counts the messages that are numbered, and not yet written to the client.
func (l *Link) backlog(nextOut int) int { return nextOut - 1 - int(l.written.Load()) }

const (
	// maxFlushed bounds what a flush sends ahead of the client's pace.
	maxFlushed = 16384
	// maxPolled is the backlog at which polled messages are left for later, when they will be fresher.
	maxPolled = 32
)

// flush sends the reports that are waiting now.
func (s *session) flush() {
	for range min(s.ledger.Status().Waiting, maxFlushed) {
		if !s.sendNext(false) {
			break
		}
	}
	s.pause(func() {}) // the other sender may have the last one in its hands
}

// pause runs do while no report is on its way to the library.
func (s *session) pause(do func()) {
	s.sending.Lock()
	defer s.sending.Unlock()
	do()
}

func (s *session) sendNext(poll bool) bool {
	s.sending.Lock()
	defer s.sending.Unlock()
	if l := s.link.Load(); l == nil || l.hungUp.Load() || !s.open.Load() || s.held.Load() {
		return false
	}
	entry, report, err := s.ledger.Next()
	if err == nil && report == nil && poll {
		report = s.application.Poll()
	}
	if err != nil || report == nil { // an error has stopped the ledger, and so the venue
		return false
	}
	msg := s.outgoing
	s.composed = s.compose(s.composed[:0], entry, report)
	msg.Header.SetString(tag(wire.MsgType), string(report.Type))
	setBody(msg, s.composed)
	s.inFlight = entry
	err = quickfix.SendToTarget(msg, s.id)
	return err == nil || errors.Is(err, errTaken)
}

// say sends a session-level message of one field, unless the client has been logged out.
func (s *session) say(msgType wire.Type, t wire.Tag, value string) {
	s.pause(func() {
		if s.open.Load() {
			msg := quickfix.NewMessage()
			msg.Header.SetString(tag(wire.MsgType), string(msgType))
			msg.Body.SetString(tag(t), value)
			_ = quickfix.SendToTarget(msg, s.id) // it fails only if the session is not registered
		}
	})
}

// compose appends all that follows the library's own header fields: any further
// ones, and the body, which may itself begin with some.
func (s *session) compose(b wire.Body, e ledger.Entry, r *ledger.Report) wire.Body {
	if e.PossResend || r.PossResend {
		b = b.Text(wire.PossResend, "Y")
	}
	if slices.Contains(r.Copies, s.ledger.Name()) {
		if b = b.Text(wire.OnBehalfOfCompID, r.Origin); r.Type == wire.ExecutionReport {
			b = b.Text(wire.CopyMsgIndicator, "Y")
		}
	}
	return append(b, r.Body...)
}

// setBody passes a whole encoded body as its first field's value, so that the
// library cannot reorder or drop the members of a group.
func setBody(msg *quickfix.Message, body wire.Body) {
	first, rest, ok := bytes.Cut(body, []byte("="))
	number, _ := wire.Number(first)
	if !msg.Body.Has(quickfix.Tag(number)) {
		msg.Body.Clear()
	}
	if ok {
		msg.Body.SetBytes(quickfix.Tag(number), rest[:len(rest)-1])
	}
}
