package venue

import (
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// WithOpening adds to the refusal of an instrument that takes no orders when it next will, or how
// to make it. It returns any other refusal, and nil, as it is.
func (v *Venue) WithOpening(symbol string, refusal *validate.Refusal) *validate.Refusal {
	if refusal == nil || refusal.Code != validate.Phase {
		return refusal
	}
	in, unknown := v.lookup(symbol)
	if unknown != nil || in.takesOrders() {
		return refusal
	}
	return validate.Phase.Refuse("%s. %s", refusal.Text, v.opening(in))
}

func (v *Venue) opening(in *instrument) string {
	p := v.product(in.Product)
	block := slices.IndexFunc(p.Blocks, func(symbols []string) bool { return slices.Contains(symbols, in.Symbol) })
	switch {
	case in.Phase == spec.Halted: // no schedule ends that
	case p.Stage == CancelWindow && block == 0:
		return "Its call starts " + v.when(p.Until)
	case p.Stage != Idle && block > p.Block:
		return fmt.Sprintf("Its call is block %d of %d, and starts when block %d has ended", block+1, len(p.Blocks), block)
	case p.Stage != Idle && p.Then == spec.Continuous:
		return fmt.Sprintf("It opens when the last block of %s's call has ended", p.Product)
	case v.Timetable != nil:
		if day, step, ok := v.nextOpening(p); ok && step.Phase == spec.Call {
			return "Its call starts " + v.when(day.At(step.At))
		} else if ok {
			return "It opens " + v.when(day.At(step.At))
		}
	}
	if p.Stage == Idle && v.phaseOf(p) == in.Phase {
		return fmt.Sprintf("An operator opens it with: fixcall ctl product-phase %s continuous", p.Product)
	}
	return fmt.Sprintf("An operator opens it with: fixcall ctl phase %s continuous", in.Symbol)
}

// nextOpening is the timetable's next step that takes orders, if it has any.
func (v *Venue) nextOpening(p *product) (day spec.Date, step Step, ok bool) {
	opens := func(s Step) bool { return s.Phase == spec.Continuous || s.Phase == spec.Call }
	day, steps := v.today, v.stepsLeft(p)
	if !slices.ContainsFunc(steps, opens) {
		day, steps = v.Rules.NextTradingDay(v.today), v.Timetable.stepsOf(p.Product)
	}
	if i := slices.IndexFunc(steps, opens); i >= 0 {
		return day, steps[i], true
	}
	return day, step, false
}

func (v *Venue) when(t time.Time) string {
	when := "at " + t.In(spec.Zone()).Format(time.TimeOnly)
	if day := spec.DateOf(t); day != v.today {
		when += " on " + day.String()
	}
	return when + ", Sao Paulo time"
}
