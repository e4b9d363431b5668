package session

import (
	"errors"
	"runtime"
	"time"

	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// store is the library's message store: a view of the session's ledger.
type store struct{ *session }

func (s store) NextSenderMsgSeqNum() int { return s.ledger.Status().NextOut }

// NextTargetMsgSeqNum is also the first call that the library makes after the
// last message of a resend, so live reports resume here.
func (s store) NextTargetMsgSeqNum() int {
	if s.held.CompareAndSwap(true, false) {
		s.ledger.Wake()
	}
	return s.ledger.Status().NextIn
}

// IncrNextTargetMsgSeqNum counts the message being handled, unless its outcome
// already has or it is out of sequence. The library would count a faulty
// message wherever it stood, and so skip a sound one.
func (s store) IncrNextTargetMsgSeqNum() error {
	s.ledger.Consume(s.seq)
	s.counted()
	return nil
}

func (s store) SetNextTargetMsgSeqNum(next int) error {
	s.ledger.Expect(next)
	s.counted()
	return nil
}

// SaveMessageAndIncrNextSenderMsgSeqNum records only the number and the time. A
// report's body is in the journal already, and other messages are never resent.
func (s store) SaveMessageAndIncrNextSenderMsgSeqNum(seq int, message []byte) error {
	var e ledger.Entry
	report := !wire.Type(wire.Peek(message, wire.MsgType)).Admin()
	if report {
		sent, _ := wire.ParseTime(wire.Peek(message, wire.SendingTime))
		e = s.inFlight
		e.SentMillis = sent.UnixMilli()
	}
	e.Seq = seq
	s.ledger.Send(e)
	return s.offer(message, report)
}

// IterateMessages rebuilds the reports in a range, and shows the library their headers. It gap-fills what
// lies between them, and up to a last session-level message.
func (s store) IterateMessages(first, last int, visit func([]byte) error) error {
	var fields wire.Body
	header := wire.Header{Sender: s.id.SenderCompID, Target: s.id.TargetCompID, Seq: first - 1}
	err := s.ledger.EachSent(first, last, func(e ledger.Entry, r *ledger.Report) error {
		if l := s.link.Load(); l == nil || l.hungUp.Load() {
			return errors.New("the client has gone")
		}
		header.Type, header.Seq, header.Time = r.Type, e.Seq, time.UnixMilli(e.SentMillis)
		fields, s.resending = fields[:0].Header(header), s.compose(s.resending[:0], e, r)
		return visit(wire.AppendMessage(nil, fields))
	})
	if err != nil || header.Seq >= last {
		return err
	}
	header.Type, header.Seq, header.Time = wire.Heartbeat, last, time.Now()
	return visit(wire.AppendMessage(nil, fields[:0].Header(header)))
}

func (s store) Reset() error {
	s.ledger.Reset(s.engine.Now())
	return nil
}

// CreationTime is called on each pass of the library's session loop, which spins
// while its writer is busy. Yielding here lets that writer run.
func (s store) CreationTime() time.Time {
	if s.idlePasses++; s.idlePasses > 1 {
		runtime.Gosched()
	}
	return time.Time{} // it matters only to session hours, which are not set
}

func (store) SetCreationTime(time.Time) {}
func (store) Refresh() error            { return nil }
func (store) Close() error              { return nil }

// The library calls these only under settings that are not used, or never.
func (store) GetMessages(int, int) ([][]byte, error) { return nil, errors.ErrUnsupported }
func (store) IncrNextSenderMsgSeqNum() error         { return errors.ErrUnsupported }
func (store) SetNextSenderMsgSeqNum(int) error       { return errors.ErrUnsupported }
func (store) SaveMessage(int, []byte) error          { return errors.ErrUnsupported }
