package session

import (
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/wire"
)

// A client's faulty order is rejected, and the client can send it again. A venue's
// report is of something that has happened, and once its number is spent it is gone
// for good. So no rule of the session layer stands between it and the application.

// upstream is what a session has more if this side initiates it.
type upstream struct {
	Outbound
	// flaws is sampled, since a venue that makes a mistake makes it every time.
	flaws zerolog.Logger

	mu sync.Mutex
	// early holds the sealed reports that are behind a gap, by number. The library
	// drops its own copy of one if a gap fill or a reset passes over it.
	early map[int][]byte
}

// keep is given each envelope that comes behind a gap.
func (s *session) keep(envelope []byte, seq int) {
	u, msgType := s.upstream, wire.Type(wire.Peek(envelope, wire.MsgType))
	if u == nil || msgType.Admin() && msgType != wire.Reject {
		return
	}
	u.mu.Lock()
	defer u.mu.Unlock()
	next := s.ledger.Status().NextIn
	if len(u.early) >= s.engine.GapMessages {
		maps.DeleteFunc(u.early, func(seq int, _ []byte) bool { return seq < next })
	}
	if len(u.early) < s.engine.GapMessages {
		u.early[seq] = slices.Clone(wire.Peek(envelope, wire.XMLData))
	}
}

// rescue hands over the early reports that a jump of the inbound number to next would pass over.
func (s *session) rescue(next int) {
	u := s.upstream
	u.mu.Lock()
	defer u.mu.Unlock()
	for _, seq := range slices.Sorted(maps.Keys(u.early)) {
		if seq >= next {
			return
		}
		if seq >= s.ledger.Status().NextIn {
			s.log.Warn().Int("seq", seq).Msg("the numbers jump over a message that has arrived; it is handled all the same")
			var m wire.Message
			raw, _ := seal.AppendDecode(nil, u.early[seq]) // it was sealed here
			s.overlook(&m, m.Parse(raw))
			u.Handle(&m, seq, time.Now())
		}
		delete(u.early, seq)
	}
}

// skip acts on the upstream's SequenceReset. One that is no gap fill gives up messages that may have mattered.
func (s *session) skip(m *wire.Message) {
	from := s.ledger.Status().NextIn
	next, _ := m.Number(wire.NewSeqNo)
	if s.rescue(next); next > from && !m.Flag(wire.GapFillFlag) {
		s.log.Error().Int("from", from).Int("to", next).Msg("the upstream has skipped messages for good; asking where each open order stands")
		s.upstream.Forget()
		s.upstream.Arrive(nil)
	}
}

// overlook logs what a client's message would be rejected for, and takes out
// the fields that would spoil the message if they were passed on.
func (s *session) overlook(m *wire.Message, fault *wire.Fault) {
	if fault := s.flaw(m, fault); fault != nil {
		s.upstream.flaws.Warn().Str("seq", m.Text(wire.MsgSeqNum)).Str("fault", fault.Text).Msg("the upstream sent a faulty message; it is handled all the same")
	}
	for fault != nil { // Parse has left out what has no tag, so only a wrong length can come again
		var kept wire.Body
		for i := 0; i < len(m.Fields); i++ {
			if m.Fields[i].Tag == fault.Tag {
				i++ // and the data that it measures
			} else {
				kept = kept.Field(m.Fields[i])
			}
		}
		fault = m.Parse(kept)
	}
	m.Fields = slices.DeleteFunc(m.Fields, func(f wire.Field) bool { return len(f.Value) == 0 })
}

func (s *session) flaw(m *wire.Message, parsing *wire.Fault) *wire.Fault {
	switch sent, _ := wire.ParseTime(m.Get(wire.SendingTime)); {
	case parsing != nil:
		return parsing
	case !s.addresses(m):
		return wire.CompIDProblem.At(0, "the CompIDs are not this session's")
	case time.Since(sent).Abs() >= maxClockSkew:
		return wire.BadSendingTime.At(wire.SendingTime, "SendingTime (52) is not within %g seconds of the present", maxClockSkew.Seconds())
	default:
		return checkPossDup(m)
	}
}
