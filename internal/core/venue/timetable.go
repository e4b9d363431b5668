package venue

import (
	"slices"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Timetable gives each product its phases on every trading day.
type Timetable struct {
	Products map[spec.Product][]Step
	// Others serves every product that has no steps of its own.
	Others []Step
}

// Step is one line of a product's day. Steps rise strictly in time, and the
// last one ends the day.
type Step struct {
	// At is the time of day. For a call it is the start of the first block, and
	// the product's cancel window comes before it.
	At    time.Duration
	Phase spec.Phase
	// Then is the phase that follows a call.
	Then spec.Phase
}

func (t *Timetable) stepsOf(code spec.Product) []Step {
	if steps, own := t.Products[code]; own {
		return steps
	}
	return t.Others
}

// stepsLeft lists the steps that a product has still to take today.
func (v *Venue) stepsLeft(p *product) []Step {
	if v.Timetable == nil || !v.Rules.IsTradingDay(v.today) {
		return nil
	}
	steps := v.Timetable.stepsOf(p.Product)
	if p.StepDate != v.today {
		return steps
	}
	for len(steps) > 0 && steps[0].At <= p.StepAt {
		steps = steps[1:]
	}
	return steps
}

// stepDue is when a step begins, which for a call is at its cancel window.
func (v *Venue) stepDue(p *product, s Step) time.Time {
	due := v.today.At(s.At)
	if s.Phase == spec.Call {
		rules, _ := v.Rules.CallRules(p.Product, v.today)
		due = due.Add(-rules.CancelWindow)
	}
	return due
}

// nextStepDue is when the product next takes a step, if it has one left today.
func (v *Venue) nextStepDue(p *product) (due time.Time, ok bool) {
	steps := v.stepsLeft(p)
	if len(steps) == 0 {
		return due, false
	}
	due = v.stepDue(p, steps[0])
	if i := slices.IndexFunc(steps, func(s Step) bool { return s.Phase == spec.Call }); i > 0 {
		if window := v.stepDue(p, steps[i]); window.Before(due) {
			due = window
		}
	}
	return due, true
}

// takeStep takes the latest step that is due. Earlier ones, missed during a long
// call or a stop, have been overtaken.
func (v *Venue) takeStep(p *product) {
	steps := v.stepsLeft(p)
	i := len(steps) - 1
	for v.stepDue(p, steps[i]).After(v.now) {
		i--
	}
	step, ranToday := steps[i], p.StepDate == v.today
	state := p.ProductState
	state.StepDate, state.StepAt = v.today, step.At
	v.emit(&state)

	switch {
	case i == len(steps)-1:
		v.setProductPhase(p, spec.Closed, func(in *instrument) bool { return in.Phase != spec.Halted })
		v.expireBefore(v.today+1, p)
	case step.Phase != spec.Call:
		v.setProductPhase(p, step.Phase, (*instrument).unattended)
	case ranToday || !v.now.After(v.today.At(step.At)):
		v.beginProcedure(p, step.Then)
	default: // the venue's day began after this call
		v.setProductPhase(p, step.Then, (*instrument).unattended)
	}
}

// expireBefore ends the orders of a product that do not last until a day.
func (v *Venue) expireBefore(day spec.Date, p *product) {
	for _, in := range sorted(p.instruments) {
		v.endEach(in, DayEnded, func(o *order) bool { return !o.terms().Lasts(day) })
	}
}
