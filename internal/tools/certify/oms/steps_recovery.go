package oms

import (
	"fmt"
	"strconv"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
)

var recoverySteps = []Step{
	{
		ID: "recovery/gap", Title: "Recover a lost fill", Task: "Miss a fill, get it back by a ResendRequest, then sell what was bought.",
		Rule: "FIX session test case 2 b: a gap is asked for, and what is resent is acted on",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			lost := a.loseFill(o, 20)
			a.hit(o, 30)
			a.recovers(lost)
			a.sellBack(50)
		},
	},
	{
		ID: "recovery/possible-duplicate", Title: "Ignore a possible duplicate", Task: "Get a fill twice under one number, then sell what was bought.",
		Rule: "FIX session test case 2 e: a message with PossDupFlag and an old number is ignored",
		run: func(a *attempt) {
			o := a.buy(20, "4.80")
			fill := a.hit(o, 20)
			a.tell("the fill is sent again, with PossDupFlag")
			header := wire.Body(nil).Text(wire.PossDupFlag, "Y").Text(wire.OrigSendingTime, fill.Text(wire.SendingTime))
			if again := compose(fill, wire.ExecutionReport, append(header, expect.Body(fill)...)); !a.stopped() {
				a.exchange.Add(a.market.compID, a.OMS, again)
				a.grade(a.proxy.inject(again))
			}
			a.sellBack(20)
		},
	},
	{
		ID: "recovery/possible-resend", Title: "Recognise a report that is sent again", Task: "Get a fill twice under two numbers, then sell what was bought.",
		Rule: "FIX session test case 19 a: a report with PossResend and a known ExecID is not counted again",
		run: func(a *attempt) {
			o := a.buy(20, "4.80")
			fill := a.hit(o, 20)
			a.tell("the fill is sent again, with PossResend")
			a.speak(wire.ExecutionReport, append(wire.Body(nil).Text(wire.PossResend, "Y"), expect.Body(fill)...))
			a.sellBack(20)
		},
	},
	{
		ID: "recovery/lost-order", Title: "Answer a ResendRequest for an order", Task: "Send an order that is lost on its way, and answer the venue's ResendRequest.",
		Rule: "FIX session test case 8: the order is sent again unchanged with PossDupFlag, or is gap-filled as stale",
		run: func(a *attempt) {
			a.proxy.set(&trap{from: fromOMS, matches: isRequest})
			a.askToBuy(40, "4.80")
			lost := a.dayOrder(buy, 40, "4.80")
			a.tell("the order is lost on its way")
			a.probe() // whose answer shows the venue the gap
			a.fromVenue("the venue's ResendRequest", ofType(wire.ResendRequest))
			if again := a.answerFor(lost); again.Type() != wire.SequenceReset {
				a.grade(expect.Resent(again, lost))
				a.cancel(a.acknowledged(again))
			}
		},
	},
	{
		ID: "recovery/gap-fill", Title: "Gap-fill session messages", Task: "Stay logged on while the venue asks for a Heartbeat again.",
		Rule: "FIX session test case 8: a Heartbeat is not sent again; a gap fill stands for it",
		run: func(a *attempt) {
			a.ask("Do nothing while the venue asks for a Heartbeat again.")
			beat := a.probe()
			seq := beat.Text(wire.MsgSeqNum)
			a.speak(wire.ResendRequest, wire.Body(nil).Text(wire.BeginSeqNo, seq).Text(wire.EndSeqNo, seq))
			a.grade(expect.Message(a.answerFor(beat), wire.SequenceReset))
			a.probe()
		},
	},
	{
		ID: "recovery/disconnect", Title: "Recover after a broken connection", Task: "Lose the connection and a fill, log on again, then sell what was bought.",
		Rule: "FIX 4.4, volume 2, message recovery: the numbers run on across connections, and the gap is asked for",
		run: func(a *attempt) {
			o := a.buy(50, "4.80")
			lost := a.loseFill(o, 50)
			a.cut()
			a.logOnAgain()
			a.recovers(lost)
			a.sellBack(50)
		},
	},
}

// loseFill fills an order, and keeps the report from the OMS.
func (a *attempt) loseFill(o *order, quantity int) *wire.Message {
	a.proxy.set(&trap{from: fromVenue, matches: reportOn(o, traded)})
	lost := a.hit(o, quantity)
	a.tell("that report is lost on its way")
	return lost
}

// recovers grades the OMS's request for a message that it has missed.
func (a *attempt) recovers(lost *wire.Message) {
	seq, _ := lost.Number(wire.MsgSeqNum)
	m := a.fromOMS("a ResendRequest", ofType(wire.ResendRequest))
	first, _ := m.Number(wire.BeginSeqNo)
	if last, _ := m.Number(wire.EndSeqNo); first > seq || last != 0 && last < seq {
		a.grade(expect.Failure(m, report.Difference{
			Field: "BeginSeqNo (7) to EndSeqNo (16)", Expected: "a range with " + strconv.Itoa(seq), Received: fmt.Sprintf("%d to %d", first, last),
		}))
	}
	a.fromVenue("the resent report", func(m *wire.Message) bool {
		return m.Flag(wire.PossDupFlag) && m.Is(wire.MsgSeqNum, lost.Text(wire.MsgSeqNum))
	})
}

// answerFor takes the message that the OMS sends under an old one's number. If
// that is a SequenceReset, it must be a proper gap fill.
func (a *attempt) answerFor(old *wire.Message) *wire.Message {
	m := a.fromOMS("the answer to the ResendRequest", func(m *wire.Message) bool {
		return m.Type() == wire.SequenceReset || m.Is(wire.MsgSeqNum, old.Text(wire.MsgSeqNum))
	})
	if m.Type() == wire.SequenceReset {
		a.grade(expect.Message(m, wire.SequenceReset, expect.Is(wire.MsgSeqNum, old.Text(wire.MsgSeqNum)), expect.Is(wire.GapFillFlag, "Y"), expect.Is(wire.PossDupFlag, "Y")))
	}
	return m
}
