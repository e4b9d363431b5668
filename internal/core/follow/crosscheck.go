package follow

// earlier reports whether the venue's clock puts the report before one that was believed.
// Clocks are not to be trusted, so it only settles what CumQty cannot.
func (f *following) earlier() bool {
	return !f.r.Time.IsZero() && f.r.Time.Before(f.Time) || f.r.Behind && !f.r.Time.After(f.Time)
}

// explain takes an execution that CumQty had already shown off what is unseen.
func (f *following) explain() {
	r, moved := &f.r, f.Traded.Minus(f.was.Traded)
	// Once a bust has lowered CumQty, an old fill's can look like the next.
	f.Stale = f.Stale || r.Event == Traded && !f.Undone.IsZero() && f.earlier()
	if moved.IsZero() || moved.Sign() != f.Unseen.Sign() {
		return
	}
	late := r.Again
	if r.Cumulative.Stated {
		excess := r.Cumulative.Minus(f.Filled())
		late = excess.Sign() < 0 || r.Event != Traded && excess.Exceeds(f.Kept)
	}
	if !late && !f.Stale {
		return
	}
	if f.Stale = true; moved.Sign() > 0 {
		f.Unseen = f.Unseen.Minus(moved.AtMost(f.Unseen))
	} else {
		f.Unseen = f.Unseen.Minus(moved.AtLeast(f.Unseen))
	}
}

// crossCheck holds CumQty to the fills. It returns how far behind them it is.
func (f *following) crossCheck() (behind Quantity) {
	r := &f.r
	if !r.Cumulative.Stated {
		f.Kept = f.Kept.Plus(f.undid)
		return behind
	}
	switch excess := r.Cumulative.Minus(f.Filled()); {
	case excess.Sign() < 0 && r.Asked:
		f.alert(Shortfall, "has CumQty %v in its status, but %v was counted; a bust or a correction was missed", r.Cumulative, f.Filled())
		f.Unseen, f.Kept = f.Unseen.Plus(excess), Quantity{}
	case excess.Sign() < 0:
		// An acknowledgment is often written before the fills that overtake it.
		acknowledges := r.Event == Received || r.Event == Accepted || r.Event == Replaced && r.ClOrdID == f.ClOrdID && r.ClOrdID != ""
		if f.Stale = acknowledges || r.Again || len(f.Early) > 0 && f.earlier(); !f.Stale && r.Event != Replaced || r.Event == Traded && f.Undone.IsZero() {
			f.alert(Shortfall, "has CumQty %v, but its fills come to %v", r.Cumulative, f.Filled())
		}
		return excess.Negated()
	case !excess.Exceeds(f.Kept):
		if !r.Again && !f.earlier() && r.Event != Accepted && r.Event != Received { // it may be from before the fill
			f.Kept = excess
		}
	case excess == f.Kept.Plus(f.undid) && (!r.AfterLoss || !f.Kept.IsZero()):
		f.alert(BustKept, "has CumQty %v, which still has the %v that was taken back, or a missed fill of as much", r.Cumulative, f.undid)
		f.Kept = excess
	case !r.Asked && !r.Event.Adjusts() && (r.Again || f.earlier()) && !excess.Exceeds(f.Undone): // it is from before a bust
		f.Stale = true
	default:
		missed := excess.Minus(f.Kept)
		if fromBefore := f.Status == Unknown && (r.MultiDay || r.Event == Restated); !fromBefore {
			f.alert(Gap, "has CumQty %v, but the fills seen come to %v; %v has not been reported", r.Cumulative, f.Filled(), missed)
		}
		f.Unseen = f.Unseen.Plus(missed)
	}
	return behind
}

// checkFigures holds a report's own figures to each other. It returns the leaves that they allow.
func (f *following) checkFigures(leaves Quantity) Quantity {
	r := &f.r
	if !r.Ordered.Stated || !r.Cumulative.Stated || r.Ordered.IsZero() || !f.Undone.IsZero() || r.Cumulative.Exceeds(r.Ordered.Quantity) {
		return leaves
	}
	switch rest := r.Ordered.Minus(r.Cumulative.Quantity); {
	case r.Status == Filled && !rest.IsZero():
		f.alert(ImpossibleState, "is filled with CumQty %v of %v", r.Cumulative, r.Ordered)
	case r.Status == Working && leaves.Exceeds(rest):
		f.alert(ImpossibleState, "has CumQty %v and LeavesQty %v, which is more than its %v", r.Cumulative, leaves, r.Ordered)
		return rest
	}
	return leaves
}

func (f *following) checkOverfill() {
	most := f.Quantity.AtLeast(f.r.Ordered.Quantity)
	if f.Traded.Exceeds(f.was.Traded) && !most.IsZero() && f.Filled().Exceeds(most) {
		f.alert(Overfill, "is for %v and has traded %v", most, f.Filled())
	}
}
