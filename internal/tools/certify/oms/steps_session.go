package oms

import (
	"crypto/rand"
	"fmt"
	"time"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

var sessionSteps = []Step{
	{
		ID: "session/logon", Title: "Log on", Task: "Log on, with heartbeats.", offline: true,
		Rule: "FIX session test case 1B: a valid Logon, with a HeartBtInt above zero",
		run: func(a *attempt) {
			if a.session.online {
				a.cut()
			}
			a.grade(expect.Message(a.logon(), wire.Logon, expect.Field{Tag: wire.HeartBtInt, Values: []string{"0"}, Not: true}))
		},
	},
	{
		ID: "session/heartbeat", Title: "Send a Heartbeat when idle", Task: "Send nothing until a Heartbeat is due.",
		Rule: "FIX session test case 4 a: a Heartbeat after HeartBtInt with nothing sent",
		run: func(a *attempt) {
			interval := time.Duration(a.session.heartbeatSeconds) * time.Second
			a.ask("Do nothing for %v, until your OMS sends a Heartbeat.", interval)
			const slack = 2 * time.Second
			a.await("a Heartbeat that no TestRequest had asked for", 2*interval+slack, matcher(func(m *wire.Message) bool {
				return m.Type() == wire.Heartbeat && !m.Has(wire.TestReqID)
			}).from(fromOMS))
		},
	},
	{
		ID: "session/test-request", Title: "Answer a TestRequest", Task: "Stay logged on while the venue sends a TestRequest.",
		Rule: "FIX session test case 4 b: a Heartbeat with the same TestReqID",
		run: func(a *attempt) {
			a.ask("Do nothing while the venue sends a TestRequest.")
			a.probe()
		},
	},
}

var closingSteps = []Step{
	{
		ID: "logout/by-venue", Title: "Answer the venue's Logout", Task: "Be logged out by the venue, then log on again.",
		Rule: "FIX session test case 13 b: a Logout is answered with a Logout",
		run: func(a *attempt) {
			a.ask("Do nothing while the venue logs you out.")
			a.parting = true
			a.speak(wire.Logout, wire.Body(nil).Text(wire.Text, "a test of your answer to a Logout"))
			a.beforeEnd("the OMS's Logout", ofType(wire.Logout))
			a.awaitEnd()
			a.logon()
		},
	},
	{
		ID: "logout/by-oms", Title: "Log out", Task: "Log out.",
		Rule: "FIX session test case 12: a Logout comes before the connection is closed",
		run:  (*attempt).logOut,
	},
}

func (a *attempt) logOut() {
	a.parting = true
	a.ask("Log out.")
	a.beforeEnd("the OMS's Logout", ofType(wire.Logout))
	a.awaitEnd()
}

// logOnAgain grades a Logon that must keep the sequence numbers.
func (a *attempt) logOnAgain() {
	a.grade(expect.Message(a.logon(), wire.Logon, expect.Is(wire.ResetSeqNumFlag, expect.Absent, "N")))
}

// beforeEnd waits for a message that must come before the connection ends.
func (a *attempt) beforeEnd(what string, suits matcher) {
	e := a.await(what, a.Patience, func(e event) bool { return e.ends() || suits.from(fromOMS)(e) })
	if e.message == nil {
		a.grade(fmt.Errorf("the connection ended before %s", what))
	}
}

// cut breaks the connection with no Logout.
func (a *attempt) cut() {
	if a.stopped() {
		return
	}
	a.tell("the connection is cut")
	a.parting = true
	a.proxy.cut()
	a.awaitEnd()
}

func (a *attempt) askToLogOn() {
	a.ask("Log on to %v as %s, with TargetCompID %s.", a.FIX, a.OMS, a.market.compID)
}

// logon returns the OMS's Logon, once the venue has accepted it.
func (a *attempt) logon() *wire.Message {
	a.parting = false
	a.askToLogOn()
	logon := a.await("a Logon", a.Patience, func(e event) bool {
		return e.message != nil && e.from == fromOMS && e.message.Type() == wire.Logon
	}).message
	answer := a.await("the venue's answer", a.Patience, func(e event) bool {
		return e.message != nil && e.from == fromVenue && (e.message.Type() == wire.Logon || e.outside)
	}).message
	if answer.Type() != wire.Logon {
		a.grade(fmt.Errorf("the venue answered the Logon with %s", expect.Summary(answer)))
	}
	return logon
}

// speak sends the OMS a message that the venue has no reason to send. It needs a
// sequence number, so the venue is made to send News, and this takes its place.
func (a *attempt) speak(msgType wire.Type, body wire.Body) {
	a.proxy.set(&trap{
		from:    fromVenue,
		matches: func(m *wire.Message) bool { return m.Type() == wire.News && m.Is(wire.Symbol, a.market.spare) },
		replace: func(news *wire.Message) []byte { return compose(news, msgType, body) },
	})
	for _, phase := range []spec.Phase{spec.Call, spec.Continuous} {
		a.stage(func() error { return a.market.SetPhase(a.market.spare, phase) })
	}
	a.await("the venue's "+expect.TypeName(msgType), a.Patience, func(e event) bool { return e.trapped && e.from == fromVenue })
}

// probe has the OMS answer a TestRequest, by when it has dealt with all that came before.
func (a *attempt) probe() *wire.Message {
	id := rand.Text()[:8]
	a.speak(wire.TestRequest, wire.Body(nil).Text(wire.TestReqID, id))
	return a.fromOMS("a Heartbeat with the TestReqID "+id, func(m *wire.Message) bool { return m.Type() == wire.Heartbeat && m.Is(wire.TestReqID, id) })
}
