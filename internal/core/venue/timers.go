package venue

import (
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Tick only lets time pass.
type Tick struct{}

func (Tick) run(*Venue) error { return nil }

// Deadline is when the venue next has something to do unasked. It can be the
// random end of a call, so it must not reach a client.
func (v *Venue) Deadline() time.Time {
	if v.deadline.IsZero() {
		v.deadline = v.midnight()
		consider := func(due time.Time, ok bool) {
			if ok && !v.Closed() && due.Before(v.deadline) {
				v.deadline = due
			}
		}
		for _, p := range v.products {
			for _, in := range p.calls {
				consider(in.Call.Ends, true)
			}
			for _, in := range p.averaging {
				consider(in.average.Until, true)
			}
			consider(v.productDue(p))
		}
		if v.deadline.Before(v.now) {
			v.deadline = v.now
		}
	}
	return v.deadline
}

func (v *Venue) midnight() time.Time { return (v.today + 1).At(0) }

// productDue is when a product's procedure or, with none running, its timetable moves on.
func (v *Venue) productDue(p *product) (time.Time, bool) {
	if p.Stage != Idle {
		return p.procedureDue()
	}
	return v.nextStepDue(p)
}

func (v *Venue) runTimers(until time.Time) {
	for due := v.Deadline(); !due.After(until); due = v.Deadline() {
		v.Advance(due)
		for _, p := range sorted(v.products) {
			if !v.Closed() {
				v.runProductTimers(p)
			}
		}
		if !v.now.Before(v.midnight()) {
			v.beginDay()
		}
		v.deadline = time.Time{}
	}
}

func (v *Venue) runProductTimers(p *product) {
	for _, in := range sorted(p.averaging) {
		if !in.average.Until.After(v.now) {
			v.endAverage(in)
		}
	}
	for _, in := range sorted(p.calls) {
		if !in.Call.Ends.After(v.now) {
			v.endPeriod(in)
		}
	}
	switch due, ok := v.productDue(p); {
	case !ok || due.After(v.now):
	case p.Stage != Idle:
		v.continueProcedure(p)
	default:
		v.takeStep(p)
	}
}

// DayBegan sets the market date, frees the ClOrdIDs spent before it, and forgets its trades.
type DayBegan struct {
	Date spec.Date `json:"date"`
}

func (e *DayBegan) apply(v *Venue) error {
	v.today, v.deadline, v.deals = e.Date, time.Time{}, deals{}
	for _, c := range v.clients {
		c.forgetSpent()
	}
	for _, in := range v.instruments {
		in.tape, in.busts, in.referenceTrade = Tape{}, nil, 0
		v.setAverage(in, Averaged{})
	}
	return nil
}

func (v *Venue) beginDay() {
	v.emit(&DayBegan{Date: spec.DateOf(v.now)})
	v.adoptRules()
	v.closeOutExpired()
	if v.Timetable == nil {
		for _, in := range sorted(v.instruments) {
			v.endEach(in, DayEnded, func(o *order) bool { return o.expireDate != 0 && o.expireDate < v.today })
		}
		return
	}
	// A timetable's day is over, even if a stop kept it from ending.
	for _, p := range sorted(v.products) {
		for _, in := range sorted(p.instruments) {
			state, lapsed := in.InstrumentState, in.Unfixed
			if state.Unfixed, state.Tunnel = false, false; in.Phase != spec.Halted {
				state.Phase = spec.Closed
			}
			if state != in.InstrumentState {
				v.emit(&state)
			}
			if lapsed { // its book may be crossed, so no order of it can stay
				v.endAll(in, DayEnded)
			}
		}
		v.expireBefore(v.today, p)
		if p.Stage != Idle || v.phaseOf(p) != spec.Closed {
			v.emit(&ProductState{Product: p.Product, Phase: spec.Closed, StepDate: p.StepDate, StepAt: p.StepAt})
		}
	}
}
