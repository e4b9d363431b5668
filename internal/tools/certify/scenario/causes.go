package scenario

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
)

// The ways in which a wait ends with no message.
var (
	errClosed = errors.New("the venue closed the connection")
	errLate   = errors.New("it did not come")
)

// unmet is a wait that ended without its message, and what came in its place.
type unmet struct {
	end  error
	text string
}

func (u unmet) Error() string { return u.text }
func (u unmet) Unwrap() error { return u.end }

// unmet explains why a wait ended. It blames the time only if nothing else arrived.
func (s *session) unmet(what string, end error) error {
	instead := slices.DeleteFunc(slices.Concat(s.inbox, s.passedOver), s.background)
	slices.SortStableFunc(instead, func(a, b *wire.Message) int {
		first, _ := a.Number(wire.MsgSeqNum)
		second, _ := b.Number(wire.MsgSeqNum)
		return first - second
	})
	cause := end.Error()
	switch late := errors.Is(end, errLate); {
	case !late && !errors.Is(end, errClosed):
	case len(s.Waiting()) > 0:
		const longest = 200
		cause = fmt.Sprintf("the venue sent %d bytes that are not a whole message, as when BodyLength (9) is too great: %.*s",
			len(s.Waiting()), longest, wire.Display(nil, s.Waiting()))
	case late && s.gapEnd > 0:
		cause = fmt.Sprintf("the venue did not answer the ResendRequest as far as message %d; what came behind the gap was %s", s.gapEnd, expect.List(s.held))
	case late && len(instead) > 0:
		cause = "it received only " + expect.List(instead)
	case late:
		cause += fmt.Sprintf(" within %v", s.run.Patience)
	case len(instead) > 0:
		cause += " after " + expect.List(instead)
	}
	return unmet{end: end, text: fmt.Sprintf("%s was waiting for %s: %s", s.Sender, what, cause)}
}

// blame looks for a report that was meant for a step, but had the wrong ids or
// went to the wrong session. If there is none, the wait's own error stands.
func (s *session) blame(a *awaited, err error) error {
	if !errors.Is(err, errLate) || a.clOrdID == "" {
		return err
	}
	for _, m := range slices.Backward(slices.Concat(s.passedOver, s.inbox)) {
		id := m.Text(wire.ClOrdID)
		if id != "" && !s.run.sentIDs[id] && !s.stray(m) || pending(m) && id == a.clOrdID || a.sameKind(m) && s.orders.knownAs(m, a.clOrdID, a.origClOrdID) {
			if wrong := expect.Message(m, a.msgType, a.wanted...); wrong != nil {
				return wrong
			}
		}
	}
	for who, other := range s.run.sessions {
		if other == s || who == roleCopy || s == s.run.sessions[roleCopy] {
			continue
		}
		other.readWhatHasCome()
		if i := slices.IndexFunc(other.inbox, func(m *wire.Message) bool { return m.Is(wire.ClOrdID, a.clOrdID) }); i >= 0 {
			return fmt.Errorf("%s's report was sent to %s: %s", s.Sender, other.Sender, expect.List(other.inbox[i:i+1]))
		}
	}
	return err
}

// readWhatHasCome is for evidence, after a failure. It ends at the first error.
func (s *session) readWhatHasCome() {
	const moment = 100 * time.Millisecond
	for deadline := time.Now().Add(moment); s.read(deadline) == nil; {
		continue
	}
}
