package venue

import (
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Resume starts the venue, whether new or rebuilt from its history. A call that
// was cut short gets time for brokers to log on again, and whatever else fell
// due during the stop happens now.
type Resume struct {
	// Dismiss, if set, comes before anything that could trade.
	Dismiss *Dismiss
}

func (c Resume) run(v *Venue) error {
	v.restored, v.debt.overtaken = nil, true
	if spec.DateOf(v.now) > v.today {
		v.beginDay()
	} else {
		v.adoptRules()
	}
	v.adoptLimits()
	if c.Dismiss != nil {
		_ = c.Dismiss.run(v) // it cannot fail
	}
	if !v.Closed() {
		v.giveGrace()
	}
	return nil
}

// giveGrace puts off the calls and the cancel windows that would end before brokers could act.
func (v *Venue) giveGrace() {
	notBefore := v.now.Add(v.ResumeGrace)
	for _, p := range sorted(v.products) {
		for _, in := range sorted(p.calls) {
			state := in.InstrumentState
			if state.Call = in.Call.Postpone(in.callRules(), notBefore, v.Random); state != in.InstrumentState {
				v.emit(&state)
			}
		}
		state := p.ProductState
		switch {
		case p.Stage == CancelWindow && p.Until.Before(notBefore):
			state.Until = notBefore
			v.emit(&state)
		case p.Stage == Idle && p.StepDate != 0 && v.Timetable == nil:
			// The schedule was a timetable and is now manual, which is always open.
			state.StepDate, state.StepAt = 0, 0
			v.emit(&state)
			v.setProductPhase(p, spec.Continuous, (*instrument).unattended)
		}
	}
}

// UseRules replaces the rulebook, as when reference data is loaded again.
type UseRules struct{ Rules *spec.Rulebook }

func (c UseRules) run(v *Venue) error {
	v.Rules = c.Rules
	v.adoptRules()
	return nil
}

// adoptRules brings every instrument under today's rules. An order whose price
// they would refuse is cancelled, never repriced; the others keep their places.
func (v *Venue) adoptRules() {
	v.changeAll()
	for _, code := range v.Rules.Products() {
		if v.elsewhere(code) == nil {
			v.product(code)
		}
	}
	for _, in := range sorted(v.instruments) {
		rules, refusal := v.rulesOf(in.Symbol)
		if refusal != nil {
			v.delist(in, refusal.Code)
			continue
		}
		before := in.conditions(v.now, nil)
		in.adopt(rules, v.today)
		v.endEach(in, RulesChanged, func(o *order) bool { return !o.Market && !in.candidates.Admits(in.limitOf(o)) })
		v.noteChange(in, nil, before)
	}
}

func (v *Venue) delist(in *instrument, cause validate.Code) {
	state := in.InstrumentState
	state.Phase, state.Unfixed, state.Tunnel = spec.Closed, false, false
	v.emit(&state)
	if cause == validate.Expired {
		v.endAll(in, Matured)
	} else {
		v.endAll(in, RulesChanged)
	}
	v.emit(&Delisted{Symbol: in.Symbol})
}
