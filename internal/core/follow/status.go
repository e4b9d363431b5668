package follow

import "cmp"

// advance takes a report's status and figures, unless a later one has given them.
func (f *following) advance() {
	r := &f.r
	var behind Quantity
	if f.explain(); !f.Stale {
		behind = f.crossCheck()
	}
	f.Stale, f.OrderID = f.Stale || f.superseded(), cmp.Or(f.OrderID, r.OrderID)
	switch status := r.implied(); {
	case r.Leg || r.Aside:
	case r.Side != 0 && f.Side != 0 && r.Side != f.Side:
		f.alert(ImpossibleState, "was a %v and is now a %v", f.Side, r.Side)
		f.trim()
	case f.Stale && (status == Cancelled || status == Expired) && !f.Status.Ended(): // nothing comes after an end
		f.end(status)
	case f.Stale && r.Behind: // a bust that overtook it may have left the order without its new id and quantity
		if r.Event == Replaced && r.OrigClOrdID == f.ClOrdID && r.Ordered.Stated {
			f.ClOrdID, f.Quantity = r.ClOrdID, r.Ordered.Quantity
		}
	case f.Stale:
		f.trim()
	case f.possible(status):
		f.restate(status, behind)
	}
	f.checkOverfill()
}

// superseded reports whether a report whose CumQty is not behind is older all the same.
func (f *following) superseded() bool {
	r := &f.r
	switch follows := r.OrigClOrdID != "" && r.OrigClOrdID == f.ClOrdID; {
	case f.Status == Unknown || f.Status == Pending || f.Status == Rejected && !r.Again && !f.earlier() || r.Event.Executes():
		return false
	case r.Event == Accepted || r.Event == Received:
		beforeBust := !f.Undone.IsZero() && r.Cumulative.IsZero() && r.Time.Equal(f.Time) // CumQty is back where it began
		return f.Status.Ended() || !follows && (differ(r.ClOrdID, f.ClOrdID) || f.earlier() || beforeBust)
	default:
		return r.Again && !follows && f.earlier() && (r.Event != Replaced || r.OrigClOrdID != "")
	}
}

// possible reports whether the order can go to a status, which is Unknown if the report does not tell.
func (f *following) possible(status Status) bool {
	r := &f.r
	switch {
	case status == Rejected && f.Filled().Sign() > 0:
		f.alert(ImpossibleState, "is rejected after %v of it traded", f.Filled())
		return r.Leaves == Figure{Stated: true}
	case !f.Status.Ended() || f.Status == Filled && (status <= Working || status == Filled || !f.Leaves.IsZero()):
		return true
	case status == Working && !r.Again && r.Event == Restated: // it is reinstated
		return true
	case status == Working && (r.Asked || f.Status == Rejected && !r.Again):
		f.alert(ImpossibleState, "was %v and is now working", f.Status)
		return true
	case f.Status == Filled && (!f.Undone.IsZero() || r.Event.Adjusts() && r.Ordered.Exceeds(f.Quantity)): // it was reopened
		return status == Cancelled || status == Expired
	case r.Again || r.Event.Adjusts() || r.Event == Traded && (status == f.Status || !f.Undone.IsZero()):
	case r.Event == Traded:
		f.alert(ImpossibleState, "traded %v after it was %v", r.Last, f.Status)
	case status == Working || (status == Filled) != (f.Status == Filled) && status.Ended() && status != Finished:
		f.alert(ImpossibleState, "was %v and is now %v", f.Status, status)
	}
	return false
}

// restate makes the order what the report says. Behind is the fills that the report does not yet know of.
func (f *following) restate(status Status, behind Quantity) {
	r := &f.r
	if f.Side = cmp.Or(f.Side, r.Side); !r.Event.Adjusts() {
		f.OrderID = cmp.Or(r.OrderID, f.OrderID)
	}
	if r.Time.After(f.Time) {
		f.Time = r.Time
	}
	// A bust bears the id and the quantity that the order had then, and a pending report perhaps those asked for.
	if current := r.Grants() && (!r.Event.Adjusts() || !differ(r.ClOrdID, f.ClOrdID)); current || f.Status == Unknown {
		if f.ClOrdID = cmp.Or(r.ClOrdID, f.ClOrdID); r.Ordered.Stated && !r.Ordered.IsZero() {
			f.Quantity = r.Ordered.Quantity
		}
	}
	leaves := f.checkFigures(f.leaves(behind))
	if r.Event == Restated && !r.Ordered.Stated && f.Filled() == f.was.Filled() { // a cut shows in LeavesQty alone
		f.Quantity = f.Quantity.Beyond(f.Leaves.Beyond(leaves))
	}
	switch {
	case status == Finished && f.Quantity.Exceeds(f.Filled().Plus(f.Undone)):
		f.end(Cancelled)
	case status == Finished:
		f.end(Filled)
	case status == Filled && !r.Cumulative.Stated && !r.Event.Adjusts() && f.Quantity.Exceeds(f.Filled().Plus(f.Undone)):
		missed := f.Quantity.Minus(f.Filled().Plus(f.Undone))
		f.alert(Gap, "is filled, but the fills seen come to %v of %v", f.Filled(), f.Quantity)
		f.Unseen = f.Unseen.Plus(missed)
		f.end(Filled)
	case status.Ended():
		f.end(status)
	case status == DoneForDay || status == Unknown && f.Status == DoneForDay && r.Event != Traded:
		f.Status, f.Leaves = DoneForDay, leaves
	case leaves.IsZero() && (!f.Quantity.IsZero() || r.Leaves.Stated && r.Event == Traded):
		f.end(Filled)
	case r.Status == Pending && (r.Event == Received || r.Event == Answered) && f.Status <= Pending:
		f.Status, f.Leaves = Pending, leaves
	default:
		f.Status, f.Leaves = Working, leaves
	}
}

// leaves is what the order has left if it has not ended.
func (f *following) leaves(behind Quantity) Quantity {
	r, rest := &f.r, f.Quantity.Beyond(f.Filled().Plus(f.Kept.AtMost(f.was.Kept)))
	switch {
	case r.Event == Replaced && r.Behind && f.earlier(): // an execution has since given them
		return f.Leaves
	case r.Leaves.Stated && !r.Leaves.IsZero() && r.Event == Replaced:
		return r.Leaves.Beyond(behind)
	case r.Leaves.Stated && !r.Leaves.IsZero():
		return r.Leaves.Quantity
	case r.Leaves.Stated && r.Status == Pending && r.Event == Traded: // it is all that shows a filled order
		return Quantity{}
	case r.Leaves.Stated: // none is believed only if the fills bear it out, busted ones included
		if f.Quantity.Exceeds(f.Filled().Plus(f.Undone)) {
			f.Doubt = f.Doubt || r.Status == Working && !r.Asked
			return rest
		}
		return Quantity{}
	case f.Status == Filled && r.Event != Replaced && r.Status != Working:
		return f.Leaves.AtMost(rest)
	case r.Event == Received && f.Status != Unknown:
		return f.Leaves.AtMost(rest)
	default:
		return rest
	}
}

// trim keeps an order within its quantity after a fill whose own figures are not believed.
func (f *following) trim() {
	if f.Quantity.IsZero() || f.Leaves.IsZero() {
		return
	}
	if f.Leaves = f.Leaves.AtMost(f.Quantity.Beyond(f.Filled())); f.Leaves.IsZero() {
		f.end(Filled)
	}
}

func (f *following) end(status Status) { f.Status, f.Leaves = status, Quantity{} }

// refusal learns what it can from a refusal, which is about a request and may not be about the order.
func (f *following) refusal() {
	r := &f.r
	ofChange := r.Event == ChangeRefused || differ(r.ClOrdID, f.ClOrdID) || differ(r.ClOrdID, r.OrigClOrdID) && f.ClOrdID != r.ClOrdID
	switch accepted := f.Status > Pending; {
	case !ofChange && (r.Status == Rejected || r.Status == Unknown) && (r.Reason != Duplicate || !accepted):
		if f.possible(Rejected) {
			f.ClOrdID = cmp.Or(f.ClOrdID, r.ClOrdID)
			f.end(Rejected)
		}
	case !ofChange && !accepted && r.Reason == Duplicate: // the first got there, and this is its status
		f.advance()
	case !ofChange && !accepted:
		f.end(Rejected)
	case f.Status.Ended() || r.Reason == Duplicate:
	case r.Status == Cancelled || r.Status == Expired:
		f.end(r.Status)
	case r.Status == Filled && !r.Again: // its last fills have yet to be seen
		f.Status, f.Doubt = Filled, true
	case r.Status == DoneForDay && !r.Again:
		f.Status = DoneForDay
	default:
		f.Doubt = r.Status.Ended() || r.Status != Pending && (r.Reason == UnknownOrder || r.Reason == TooLate)
	}
}
