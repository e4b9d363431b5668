package scenario

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
)

// maxMessages bounds what one session holds for a scenario. One more fails the scenario.
const maxMessages = 5000

// session is a client that reads only when a step waits for something.
type session struct {
	fixclient.Conn
	client
	run       *run
	connected bool

	lastOut, nextIn int
	// loggedOn is set by the venue's Logon. The other two record each side's Logout.
	loggedOn, sentLogout, gotLogout bool
	// scripted says that the scenario has sent session messages or earned a Reject, so the session may be in any state.
	scripted bool

	// inbox is what no step has taken yet, and received is every first sending, by number.
	inbox []*wire.Message
	// passedOver is what came that no step could want, in case it explains a failure.
	passedOver []*wire.Message
	// mayFill is the first report, by OrderID, of each order whose later fills are no step's concern.
	mayFill  map[string]*wire.Message
	received map[int]*wire.Message
	count    int
	// gapEnd is the last number missed before a logon, until it has been resent.
	// Until then, what comes live is held.
	gapEnd int
	held   []*wire.Message
	orders blotter
}

func (s *session) connect() error {
	_ = s.disconnect() // the old connection is of no more use
	err := s.Connect(context.Background(), string(s.run.Address))
	s.connected = err == nil
	return err
}

func (s *session) disconnect() error {
	connected := s.connected
	s.connected, s.loggedOn, s.sentLogout, s.gotLogout = false, false, false, false
	if s.gapEnd, s.held = 0, nil; !connected {
		return nil
	}
	return s.Close()
}

// write sends the message that is queued, and records it.
func (s *session) write(msgType wire.Type) error {
	if !s.connected {
		return fmt.Errorf("%s is not connected", s.Sender)
	}
	s.run.exchange.Add(s.Sender, s.run.CompID, s.Queued)
	s.sentLogout = s.sentLogout || msgType == wire.Logout
	if err := s.Flush(); errors.Is(err, os.ErrDeadlineExceeded) {
		return fmt.Errorf("the venue has stopped reading from %s", s.Sender)
	} else if err != nil {
		s.readWhatHasCome()
		return s.unmet("the venue to take its "+expect.TypeName(msgType), errClosed)
	}
	return nil
}

// send writes a well-formed message with the next number.
func (s *session) send(msgType wire.Type, body wire.Body) error {
	s.Queue(msgType, body)
	return s.write(msgType)
}

// read takes one message from the connection.
func (s *session) read(deadline time.Time) error {
	if !s.connected {
		return fmt.Errorf("%s is not connected", s.Sender)
	}
	raw, err := s.NextBy(deadline)
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return errLate
	case wire.Garbled(err) || errors.Is(err, wire.ErrTooLarge):
		return fmt.Errorf("the venue sent something that is not a FIX message: %w", err)
	case err != nil:
		return errClosed
	}
	m := new(wire.Message)
	fault := m.Parse(bytes.Clone(raw))
	if fault != nil || !s.stray(m) {
		s.run.exchange.Add(s.run.CompID, s.Sender, raw)
		s.count++
	}
	switch {
	case s.count+len(s.held) > maxMessages:
		return fmt.Errorf("the venue sent more than %d messages in one scenario", maxMessages)
	case fault != nil:
		return expect.Invalid(m, s.dialect, fault)
	case s.gapEnd > 0 && !m.Flag(wire.PossDupFlag):
		s.held = append(s.held, m)
		return nil
	}
	ready := []*wire.Message{m}
	seq, _ := m.Number(wire.MsgSeqNum)
	if next, _ := m.Number(wire.NewSeqNo); s.gapEnd > 0 && max(seq, next-1) >= s.gapEnd {
		ready, s.held, s.gapEnd = append(ready, s.held...), nil, 0
	}
	for _, m := range ready {
		if err := s.admit(m); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) foreign(m *wire.Message) bool {
	return m.Has(wire.ClOrdID) && !strings.HasPrefix(m.Text(wire.ClOrdID), s.run.prefix)
}

// stray reports whether a message is left over from an earlier scenario, or is a copy of another client's.
func (s *session) stray(m *wire.Message) bool {
	return s.foreign(m) && (m.Flag(wire.PossResend) || s.Sender == s.run.DropCopy)
}

// admit checks a message, and puts it in the inbox if a step could want it.
func (s *session) admit(m *wire.Message) error {
	if s.stray(m) {
		if !m.Flag(wire.PossResend) && len(s.passedOver) < maxMessages {
			s.passedOver = append(s.passedOver, m)
		}
		return s.checkSequence(m)
	}
	err := s.check(m)
	// A Pending report explains nothing once its request has been answered.
	s.passedOver = slices.DeleteFunc(s.passedOver, func(old *wire.Message) bool { return pending(old) && m.Is(wire.ClOrdID, old.Text(wire.ClOrdID)) })
	if s.foreign(m) || s.optional(m) {
		s.passedOver = append(s.passedOver, m)
	} else {
		s.inbox = append(s.inbox, m)
	}
	return err
}

// optional reports whether a message is a report that one venue sends and another does not.
func (s *session) optional(m *wire.Message) bool {
	first := s.mayFill[m.Text(wire.OrderID)]
	return pending(m) || first != nil && kindOf(m) == traded && !m.Is(wire.MsgSeqNum, first.Text(wire.MsgSeqNum))
}

// pending reports whether a message is one of the optional Pending New, Cancel and Replace reports.
func pending(m *wire.Message) bool {
	return slices.Contains([]string{"A", "6", "E"}, m.Text(wire.ExecType))
}

// background reports whether a message may come at any time, so that only a step that asks for it takes it.
// The notices that a stop has been triggered and an iceberg refilled are among them, since FIX 4.4 has no rule for either.
func (s *session) background(m *wire.Message) bool {
	return s.orders.triggers[m] || kindOf(m) == restated || m.Type() == wire.News || m.Type() == wire.TestRequest || m.Type() == wire.Heartbeat && !m.Has(wire.TestReqID)
}

func anyMessage(*wire.Message) bool { return true }

// await removes the first message that suits from the inbox, reading until there
// is one. Meanwhile it answers each TestRequest, unless the scenario has taken
// the session into its own hands.
func (s *session) await(what string, suits func(*wire.Message) bool) (*wire.Message, error) {
	deadline := time.Now().Add(s.run.Patience)
	for i := 0; ; i++ {
		for i == len(s.inbox) {
			if err := s.read(deadline); err != nil {
				return nil, s.unmet(what, err)
			}
		}
		m := s.inbox[i]
		if suits(m) {
			s.inbox = slices.Delete(s.inbox, i, i+1)
			return m, nil
		}
		if m.Type() == wire.TestRequest && !s.scripted {
			s.inbox, i = slices.Delete(s.inbox, i, i+1), i-1
			if err := s.send(wire.Heartbeat, wire.Body(nil).Text(wire.TestReqID, m.Text(wire.TestReqID))); err != nil {
				return nil, err
			}
		}
	}
}

// take returns the next message that suits, which should be of the given type.
func (s *session) take(msgType wire.Type, suits func(*wire.Message) bool) (*wire.Message, error) {
	return s.await(expect.TypeName(msgType), func(m *wire.Message) bool { return (m.Type() == msgType || !s.background(m)) && suits(m) })
}
