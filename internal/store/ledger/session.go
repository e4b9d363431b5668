package ledger

import (
	"cmp"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// Numbers is where a session's sequences stand.
type Numbers struct {
	NextIn, NextOut int
	// Delivered is the outbound number through which the client is taken to have everything.
	Delivered int
	// Began is the market time of the last reset, and zero before the first logon.
	Began time.Time
}

type state struct {
	Numbers
	// waiting holds the reports that have no sequence number yet, and sent those that have.
	waiting, sent list
	// restoredAt is the position of the last [Restored], or zero.
	restoredAt journal.Position
}

// Session is one FIX session's part of the ledger.
type Session struct {
	ledger *Ledger
	name   string
	wake   chan struct{}

	// The ledger's lock guards these.
	state
	online bool
	// held is the reports that must follow those which are owed, while it is holding.
	holding bool
	held    []Entry

	due atomic.Pointer[Due]
}

func (s *Session) lock() (unlock *Ledger) {
	s.ledger.mu.Lock()
	return s.ledger
}

func (l *Ledger) unlock() { l.mu.Unlock() }

// Name is the session's name in the journal.
func (s *Session) Name() string { return s.name }

// Status is where a session stands.
type Status struct {
	Numbers
	Online bool
	// Waiting counts the reports that have yet to be sent.
	Waiting int
	// Owed says that more are to come before any that is made now.
	Owed bool
	// Void says that the journal has been restored since the last logon, so the other side's numbers mean nothing here.
	Void bool
}

// Status says where the session stands.
func (s *Session) Status() Status {
	defer s.lock().unlock()
	return Status{Numbers: s.Numbers, Online: s.online, Waiting: s.waiting.length, Owed: s.holding, Void: s.restoredAt != 0 && s.Began.IsZero()}
}

// SetOnline says whether the session is logged on. It is not recorded.
func (s *Session) SetOnline(online bool) {
	defer s.lock().unlock()
	s.online = online
}

// Due says whether a session is still to get a report. Again says that it was sent before a reset.
type Due func(r *Report, again bool) bool

// SetDue gives the test that each report must pass when its turn comes, and when it is resent. It is not recorded.
func (s *Session) SetDue(due Due) { s.due.Store(&due) }

func (s *Session) isDue(r *Report, again bool) bool {
	due := s.due.Load()
	return due == nil || (*due)(r, again)
}

// Wake signals [Session.Woken].
func (s *Session) Wake() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Woken is signalled when a report starts to wait.
func (s *Session) Woken() <-chan struct{} { return s.wake }

// Consume records that an inbound message with no outcome has been dealt with.
// It does nothing unless that message is the one expected.
func (s *Session) Consume(seq int) {
	defer s.lock().unlock()
	if seq == s.NextIn {
		s.ledger.record(&Received{Mark{s.name, seq + 1}})
	}
}

// Expect records a jump of the inbound sequence.
func (s *Session) Expect(next int) {
	defer s.lock().unlock()
	s.ledger.record(&Received{Mark{s.name, next}})
}

// Send records that a sequence number went to the oldest waiting report or, if
// the entry names no report, to a session-level message.
func (s *Session) Send(e Entry) {
	defer s.lock().unlock()
	s.ledger.sent = Sent{Session: s.name, Entry: e}
	s.ledger.record(&s.ledger.sent)
}

func (s *Session) applySent(e Entry) error {
	if s.NextOut = e.Seq + 1; e.Report == 0 {
		return nil
	}
	s.sent.push(e)
	return s.dropWaiting(1)
}

func (s *Session) dropWaiting(n int) error {
	if n < 0 || n > s.waiting.length {
		return fmt.Errorf("session %s has %d reports waiting, not %d", s.name, s.waiting.length, n)
	}
	s.waiting.drop(n)
	return nil
}

// Deliver records the number through which the client has everything. It may move back.
func (s *Session) Deliver(seq int) {
	defer s.lock().unlock()
	if seq != s.Delivered {
		s.ledger.record(&Delivered{Mark{s.name, seq}})
	}
}

// Reset starts both sequences at 1. Reports that were sent and not delivered
// wait again, ahead of the rest.
func (s *Session) Reset(now time.Time) {
	defer s.lock().unlock()
	s.ledger.record(&Reset{Mark: Mark{s.name, s.sentAfter(s.Delivered)}, At: now})
}

// sentAfter counts the reports that were sent with a higher number.
func (s *Session) sentAfter(seq int) (count int) {
	for i := len(s.sent.pages) - 1; i >= 0 && s.sent.pages[i].lastSeq > seq; i-- {
		p := s.sent.pages[i]
		count += p.to - p.from
		if i > 0 && s.sent.pages[i-1].lastSeq >= seq {
			continue
		}
		entries, _ := s.ledger.entries(p) // if they cannot be read, all count
		for _, e := range entries {
			if e.Seq <= seq {
				count--
			}
		}
	}
	return count
}

func (s *Session) applyReset(r *Reset) error {
	err := s.applyRenumbered(&Renumbered{Reset: *r, NextIn: 1, NextOut: 1, Again: true})
	s.sent = list{}
	return err
}

// Renumber sets the next sequence numbers, and counts as the day's reset. A zero leaves
// one as it is. The reports whose numbers are to be used again are dropped, or wait again.
func (s *Session) Renumber(nextIn, nextOut int, again bool, now time.Time) {
	defer s.lock().unlock()
	r := &Renumbered{NextIn: cmp.Or(nextIn, s.NextIn), NextOut: cmp.Or(nextOut, s.NextOut), Again: again}
	r.Reset = Reset{Mark: Mark{s.name, s.sentAfter(r.NextOut - 1)}, At: now}
	s.ledger.record(r)
}

func (s *Session) applyRenumbered(r *Renumbered) error {
	if r.N < 0 || r.N > s.sent.length {
		return fmt.Errorf("session %s has sent %d reports, not %d", s.name, s.sent.length, r.N)
	}
	if newest := s.sent.cut(r.N, r.NextOut-1); r.Again {
		s.waiting.prepend(newest)
	}
	s.Numbers = Numbers{NextIn: r.NextIn, NextOut: r.NextOut, Delivered: min(s.Delivered, r.NextOut-1), Began: r.At}
	return nil
}
