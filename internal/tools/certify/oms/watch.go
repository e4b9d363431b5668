package oms

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
)

// note records an event, and holds it to the rules that apply in every step.
func (a *attempt) note(e event) {
	m, room := e.message, len(a.exchange) < maxAttemptEvents
	var err error
	switch {
	case e.garbled != nil:
		err = fmt.Errorf("the OMS sent something that is not a FIX message: %w", e.garbled)
		if e.outside && !slices.ContainsFunc(a.inbox, func(old event) bool { return old.garbled != nil }) {
			a.say("    (a connection sent something that is not a FIX message: %s)", report.Plain(e.garbled.Error()))
		}
	case m == nil:
		if a.session.online = false; !a.parting {
			err = errors.New("the connection ended")
		}
	case e.from == fromVenue:
		err = a.noteVenue(e)
	default:
		err = a.noteOMS(e)
	}
	if !room {
		err = fmt.Errorf("the step took more than %d messages", maxAttemptEvents)
	} else if a.inbox = append(a.inbox, e); e.ends() {
		a.exchange.Narrate("(the connection ends)")
	} else if m != nil {
		names := [...]string{fromOMS: a.OMS, fromVenue: a.market.compID}
		a.exchange.Add(names[e.from], names[1-e.from], e.raw)
	}
	if err != nil && !a.lenient && (!e.outside || !room) {
		a.grade(err)
	}
}

func (a *attempt) noteVenue(e event) error {
	switch m := e.message; m.Type() {
	case wire.Logon:
		a.session.online = true
		a.session.heartbeatSeconds, _ = m.Number(wire.HeartBtInt)
	case wire.Logout:
		if e.outside {
			a.say("    (a logon was refused: %s)", expect.Summary(m))
		} else if !a.parting {
			return fmt.Errorf("the venue ended the session with %s", expect.Summary(m))
		}
	case wire.Reject, wire.BusinessMessageReject:
		return fmt.Errorf("the venue rejected the OMS's message %+q with %s", m.Get(wire.RefSeqNum), expect.Summary(m))
	case wire.ExecutionReport:
		switch id := expect.TradeID(m); {
		case m.Is(wire.ExecType, busted):
			a.trades = slices.DeleteFunc(a.trades, func(other string) bool { return other == id })
		case m.Is(wire.ExecType, traded) && !m.Flag(wire.PossDupFlag) && !m.Flag(wire.PossResend) && !slices.Contains(a.trades, id):
			a.trades = append(a.trades, id)
		}
	default:
	}
	return nil
}

func (a *attempt) noteOMS(e event) error {
	m := e.message
	if fault := expect.Dictionary(a.Script.dialect).Check(m); fault != nil {
		return expect.Invalid(m, a.Script.dialect, fault)
	}
	switch id := m.Text(wire.ClOrdID); {
	case m.Type() == wire.Reject || m.Type() == wire.BusinessMessageReject:
		return fmt.Errorf("the OMS rejected the venue's valid message %+q with %s", m.Get(wire.RefSeqNum), expect.Summary(m))
	case e.outside || !isRequest(m):
	case a.Script.dialect == config.EntryPoint: // where a ClOrdID need only differ from those of live orders, as the venue checks
	case a.session.usedIDs[id]:
		return fmt.Errorf("%s uses the ClOrdID (11) %+q again; each request needs a new one", expect.Summary(m), id)
	case len(a.exchange) < maxAttemptEvents:
		a.session.usedIDs[id] = true
	}
	return nil
}

// isRequest reports whether a message is the first sending of one that changes an order.
func isRequest(m *wire.Message) bool {
	return !m.Type().Admin() && m.Has(wire.ClOrdID) && m.Type() != wire.OrderStatusRequest && !m.Flag(wire.PossDupFlag)
}
