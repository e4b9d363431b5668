package scenario

import (
	"fmt"
	"slices"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// check holds every message from the venue to the rules that no scenario need repeat.
func (s *session) check(m *wire.Message) error {
	if fault := wire.FIX44().CheckKnown(m); fault != nil {
		return invalid(m, fault)
	}
	if err := s.checkSequence(m); err != nil || !s.loggedOn {
		return err // the answer to a refused logon belongs to no session
	}
	s.gotLogout = s.gotLogout || m.Type() == wire.Logout
	s.scripted = s.scripted || m.Type() == wire.Reject // a Logout may follow it
	err := expect.Message(m, m.Type(), expect.Is(wire.BeginString, wire.Version), expect.Is(wire.SenderCompID, s.run.CompID), expect.Is(wire.TargetCompID, s.Sender))
	seq, _ := m.Number(wire.MsgSeqNum)
	if err != nil || m.Flag(wire.PossDupFlag) && s.received[seq] != nil {
		return err
	}
	if s.received[seq] = m; m.Type() != wire.ExecutionReport {
		return nil
	}
	if err := s.orders.post(m); err != nil && !s.run.tidying {
		return err
	}
	return nil
}

func invalid(m *wire.Message, fault *wire.Fault) error {
	return fmt.Errorf("%s is not valid FIX 4.4: %w", expect.Summary(m), fault)
}

func (s *session) checkSequence(m *wire.Message) error {
	seq, _ := m.Number(wire.MsgSeqNum)
	switch {
	case m.Type() == wire.Logon:
		if s.loggedOn = true; m.Flag(wire.ResetSeqNumFlag) {
			clear(s.received)
		}
	case !s.loggedOn || m.Flag(wire.PossDupFlag):
		return nil
	case seq != s.nextIn:
		return expect.Message(m, m.Type(), expect.Number(wire.MsgSeqNum, s.nextIn))
	}
	s.nextIn = seq + 1
	return nil
}

// blotter follows a session's orders through their reports.
type blotter struct {
	// last is each accepted order's latest report, by OrderID.
	last    map[string]*wire.Message
	execIDs map[string]bool
}

func newBlotter() blotter {
	return blotter{last: map[string]*wire.Message{}, execIDs: map[string]bool{}}
}

func done(m *wire.Message) bool {
	return slices.Contains([]string{"2", "3", "4", "8", "C"}, m.Text(wire.OrdStatus))
}

// post checks that a report's quantities follow from the order's last, and that its ExecID is new.
func (b blotter) post(m *wire.Message) error {
	execType, execID, orderID := m.Text(wire.ExecType), m.Text(wire.ExecID), m.Text(wire.OrderID)
	switch repeated := b.execIDs[execID]; {
	case execType == "I" || repeated && m.Flag(wire.PossResend):
		return nil
	case repeated:
		return fmt.Errorf("%s repeats the ExecID (17) %q of an earlier report", expect.Summary(m), execID)
	}
	if b.execIDs[execID] = true; execType == "8" || pending(m) {
		return nil
	}
	var filled, leaves spec.Price
	if before := b.last[orderID]; before != nil {
		filled = before.Quantity(wire.CumQty).Exact()
	}
	if execType == "F" {
		filled += m.Quantity(wire.LastQty).Exact()
	}
	if !done(m) {
		leaves = m.Quantity(wire.OrderQty).Exact() - filled
	}
	b.last[orderID] = m
	return expect.Message(m, wire.ExecutionReport, expect.Is(wire.CumQty, filled.String()), expect.Is(wire.LeavesQty, leaves.String()))
}

// working is the latest report of each order that has not ended.
func (b blotter) working() (reports []*wire.Message) {
	for _, m := range b.last {
		if !done(m) {
			reports = append(reports, m)
		}
	}
	return reports
}
