package scenario

import (
	"slices"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
)

// check holds every message from the venue to the rules that no scenario need repeat.
func (s *session) check(m *wire.Message) error {
	if fault := expect.Dictionary(s.dialect).CheckKnown(asTrade(m)); fault != nil && !s.run.tidying {
		return expect.Invalid(m, s.dialect, fault)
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
	if s.received[seq] = m; m.Type() != wire.ExecutionReport || s.foreign(m) {
		return nil
	}
	if err := s.orders.post(m, !s.entryPoint()); err != nil && !s.run.tidying {
		return err
	}
	return nil
}

// asTrade gives a fill FIX 4.4's ExecType. FIX 4.2's is a fault, but one for a
// scenario to find, and not for every scenario that happens to bring a fill.
func asTrade(m *wire.Message) *wire.Message {
	if kindOf(m) != traded {
		return m
	}
	fields := slices.Clone(m.Fields)
	fields[slices.IndexFunc(fields, func(f wire.Field) bool { return f.Tag == wire.ExecType })].Value = []byte(traded)
	return &wire.Message{Fields: fields}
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
