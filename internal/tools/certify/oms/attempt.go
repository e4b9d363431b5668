package oms

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
)

// session is what the events so far say of the OMS.
type session struct {
	online           bool
	heartbeatSeconds int
	// usedIDs is the ClOrdIDs since the program started.
	usedIDs map[string]bool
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
	// trades is the ids of the OMS's trades that stand.
	trades []string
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
	a.stage(func() error { return c.market.open(c.Script.root) })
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
			for j := range a.inbox[:i] {
				a.inbox[j].stale = a.inbox[j].stale || matcher(isRequest).from(fromOMS)(e)
			}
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
			a.grade(a.unmet(what, within))
		case <-a.ctx.Done():
			a.grade(a.ctx.Err())
		}
	}
	return event{message: new(wire.Message)}
}

// unmet explains a wait that has ended. It blames the time only if the OMS sent nothing in place of what was due.
func (a *attempt) unmet(what string, within time.Duration) error {
	var instead []*wire.Message
	for _, e := range a.inbox {
		if e.garbled != nil {
			return fmt.Errorf("expected %s, but the OMS sent something that is not a FIX message: %w", what, e.garbled)
		}
		if e.message != nil && e.from == fromOMS && !e.stale {
			instead = append(instead, e.message)
		}
	}
	// A Heartbeat is no news, unless it is one that is awaited.
	instead = slices.DeleteFunc(instead, func(m *wire.Message) bool {
		return m.Type() == wire.Heartbeat && !strings.Contains(what, expect.TypeName(wire.Heartbeat))
	})
	if len(instead) > 0 {
		return fmt.Errorf("expected %s, but the OMS sent only %s", what, expect.List(instead))
	}
	return fmt.Errorf("waited %v for %s", within, what)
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
