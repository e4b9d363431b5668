package oms

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
)

// session is what the events so far say of the OMS.
type session struct {
	online           bool
	heartbeatSeconds int
	// usedIDs is the ClOrdIDs since the program started, and working the OrderIDs of live orders.
	usedIDs, working map[string]bool
	// unswept says that an earlier process, or the counterparty, may have left orders in the book.
	unswept bool
}

// maxAttemptEvents bounds an attempt's evidence. One more fails it.
const maxAttemptEvents = 2000

var errAbsent = errors.New("the OMS did not log on")

// attempt is one try at a step. After its first failure every method does
// nothing and returns an empty message, so a step reads as a plain script.
type attempt struct {
	*Certification
	ctx  context.Context
	step Step

	instruction string
	inbox       []event
	exchange    report.Exchange
	// failure is the OMS's fault, and broken is the certification's own.
	failure, broken error
	// parting says that the connection may end, and lenient that nothing is being graded.
	parting, lenient bool
}

// try returns an error only if the step could not be put to the OMS.
func (c *Certification) try(ctx context.Context, s Step) (report.Result, error) {
	a, began := &attempt{Certification: c, ctx: ctx, step: s, lenient: true}, time.Now()
	defer c.proxy.set(nil)
	if !s.offline && !c.session.online {
		a.askToLogOn()
		if a.fromVenue("a Logon", ofType(wire.Logon)); a.failure != nil {
			return report.Result{}, errAbsent
		}
	}
	a.inbox, a.lenient, a.instruction = nil, false, s.Task
	a.stage(c.market.open)
	if !s.offline && (c.session.unswept || len(c.session.working) > 0) {
		a.sweep()
	}
	s.run(a)
	a.expectNoRequest()

	result := s.result(report.Passed)
	if a.failure != nil {
		result.Verdict, result.Failure = report.Failed, report.FailureAt("", a.instruction, a.failure)
		a.settle()
	}
	result.Exchange, result.Seconds = a.exchange, time.Since(began).Seconds()
	return result, a.broken
}

// sweep empties the book, as the start of an FRC call does. The call is no part
// of the step, so the OMS gets a Heartbeat in place of its News.
func (a *attempt) sweep() {
	a.replaceNews(a.market.symbol, wire.Heartbeat, nil)
	if !a.stopped() {
		a.session.unswept = false
		clear(a.session.working)
	}
}

// settle lets the rest of a failed attempt's messages arrive, so that they do not fail the next.
func (a *attempt) settle() {
	const quiet = 200 * time.Millisecond
	a.proxy.set(nil)
	a.lenient = true
	for end := time.After(quiet); ; {
		select {
		case e := <-a.proxy.events:
			a.note(e)
		case <-end:
			return
		}
	}
}

func (a *attempt) stopped() bool { return a.failure != nil || a.broken != nil }

func (a *attempt) grade(err error) {
	if !a.stopped() {
		a.failure = err
	}
}

// ask gives the broker an instruction.
func (a *attempt) ask(format string, args ...any) {
	if a.stopped() {
		return
	}
	a.instruction = fmt.Sprintf(format, args...)
	a.exchange.Narrate(a.instruction)
	a.progress.instruct(a.step.ID, a.instruction)
	a.say("  > %s", a.instruction)
}

// tell says what the venue's side has done.
func (a *attempt) tell(format string, args ...any) {
	if !a.stopped() {
		text := "(" + fmt.Sprintf(format, args...) + ")"
		a.exchange.Narrate(text)
		a.say("    %s", text)
	}
}

// await removes the first event that suits from the inbox, waiting for it if need be.
func (a *attempt) await(what string, within time.Duration, suits func(event) bool) event {
	timeout := time.After(within)
	for !a.stopped() {
		if i := slices.IndexFunc(a.inbox, suits); i >= 0 {
			e := a.inbox[i]
			a.inbox = slices.Delete(a.inbox, i, i+1)
			return e
		}
		select {
		case e := <-a.proxy.events:
			if a.lenient && len(a.exchange) >= maxAttemptEvents { // failed logons may go on for long
				a.inbox, a.exchange = nil, nil
			}
			a.note(e)
		case <-timeout:
			a.grade(fmt.Errorf("waited %v for %s", within, what))
		case <-a.ctx.Done():
			a.grade(a.ctx.Err())
		}
	}
	return event{message: new(wire.Message)}
}

type matcher func(*wire.Message) bool

func ofType(types ...wire.Type) matcher {
	return func(m *wire.Message) bool { return slices.Contains(types, m.Type()) }
}

func (suits matcher) from(from side) func(event) bool {
	return func(e event) bool { return e.message != nil && !e.outside && e.from == from && suits(e.message) }
}

func (a *attempt) fromOMS(what string, suits matcher) *wire.Message {
	return a.await(what, a.Patience, suits.from(fromOMS)).message
}

func (a *attempt) fromVenue(what string, suits matcher) *wire.Message {
	return a.await(what, a.Patience, suits.from(fromVenue)).message
}

func (a *attempt) awaitEnd() {
	a.await("the connection to end", a.Patience, event.ends)
}

func (a *attempt) expectNoRequest() {
	if i := slices.IndexFunc(a.inbox, matcher(isRequest).from(fromOMS)); i >= 0 {
		a.grade(fmt.Errorf("%s was not asked for", expect.Summary(a.inbox[i].message)))
	}
}
