package follow

// Where ids start again each day, a bust or a correction that overtakes its fill
// may name an earlier day's too. CumQty tells at once at some venues, and at the
// others only the fill does, when it comes.

// OfItsOwnDay reports whether a bust or a correction is known not to be about an earlier day's fill.
func (o *Order) OfItsOwnDay(r *Report) bool {
	unreported := r.Cumulative.Minus(o.Filled().Plus(o.Kept))
	return r.OwnDay || r.Event == Busted && r.RefID == "" && !r.Leg && r.Cumulative.Stated && !r.Last.IsZero() && unreported == r.Last
}

// Overtook reports whether it is a bust or a correction of a fill that traded before it, on its own day.
func (r *Report) Overtook(fill *Report) bool {
	a := r.adjustment()
	f := Fill{ExecID: fill.ExecID, TradeIDs: fill.TradeIDs, Quantity: fill.Last, Price: fill.Price, Time: fill.Time}
	return !apart(r.Time, fill.Time) && !fill.Time.After(r.Time) && a.match(&f) > byTerms
}

// Restore decides to put a fill back as it was before a bust or a correction that has proved to be another's.
func (o *Order) Restore(number int, was Fill) Step {
	step := Step{Change: Change{State: o.State, Number: number, Fill: was}, Before: o.Fills[number-1]}
	back := was.Standing().Minus(step.Before.Standing())
	step.Traded = step.Traded.Plus(back)
	if back.Sign() > 0 {
		step.Undone, step.Kept = step.Undone.Beyond(back), step.Kept.Beyond(back)
	}
	return step
}
