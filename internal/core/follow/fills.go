package follow

import (
	"cmp"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Fill is an execution, as last corrected.
type Fill struct {
	ExecID   string     `json:"exec_id,omitempty"`
	TradeIDs TradeIDs   `json:"trade_ids,omitzero"`
	Account  string     `json:"account,omitempty"`
	Side     spec.Side  `json:"side,omitzero"`
	Quantity Quantity   `json:"quantity"`
	Price    spec.Price `json:"price"`
	// Cumulative is its first report's CumQty, or none. Time is that report's, and Adjusted its last correction's.
	Cumulative Quantity  `json:"cumulative,omitzero"`
	Time       time.Time `json:"time,omitzero"`
	Adjusted   time.Time `json:"adjusted,omitzero"`
	// Aliases is the ExecIDs of its corrections and its bust. It is replaced, never changed.
	Aliases []string `json:"aliases,omitempty"`
	Busted  bool     `json:"busted,omitempty"`
}

// Standing is what it adds to a position.
func (f *Fill) Standing() Quantity {
	if f.Busted {
		return Quantity{}
	}
	return f.Quantity
}

// trade books a fill, with any bust or correction of it that came first.
func (f *following) trade() {
	r := &f.r
	if known := f.was.repeatedBy(r); known != nil {
		f.repeat(known)
		return
	}
	if len(f.was.Fills) == MaxFills {
		r.Event = Changed // its CumQty shows it, as a gap
		f.advance()
		return
	}
	f.Number, f.Fill = len(f.was.Fills)+1, Fill{
		ExecID: r.ExecID, TradeIDs: r.TradeIDs, Account: r.Account, Side: cmp.Or(r.Side, f.Side),
		Quantity: r.Last, Price: r.Price, Cumulative: r.Cumulative.Quantity, Time: r.Time,
	}
	f.catchUp()
	f.advance()
}

func (f *following) repeat(known *Fill) {
	r := &f.r
	switch f.Repeat = true; {
	case r.ExecID != known.ExecID:
		f.alert(Conflict, "has fill %q resent as %q; it counts once", known.ExecID, r.ExecID)
	case len(known.Aliases) == 0 && (r.Last != known.Quantity || r.Price != known.Price || r.Side != 0 && r.Side != known.Side):
		f.alert(Conflict, "has ExecID %q again, as %v %v at %v; the first, %v %v at %v, stands",
			r.ExecID, r.Side, r.Last, r.Price, known.Side, known.Quantity, known.Price)
	}
}

// repeatedBy is the fill that a report tells of again, or nil.
func (o *Order) repeatedBy(r *Report) *Fill {
	if known := o.named(r.ExecID); known != nil {
		alike := r.Cumulative.Quantity == known.Cumulative && r.TradeIDs == known.TradeIDs && r.Last == known.Quantity
		if !apart(r.Time, known.Time) || alike && o.Undone.IsZero() && (r.Cumulative.Stated || r.Again) {
			return known
		}
	} else if r.ExecID != "" && !r.Again || !r.Cumulative.Stated || r.Cumulative.Exceeds(o.Filled()) && o.Undone.IsZero() {
		return nil
	}
	// With no name, a new one on a resend, or one that a later day has taken, a fill is known by its place in CumQty.
	for i := range o.Fills {
		known := &o.Fills[i]
		namesake := known.ExecID == r.ExecID && (r.ExecID != "" || !known.Busted || r.Again)
		if known.Cumulative == r.Cumulative.Quantity && r.Cumulative.Stated && known.Time.Equal(r.Time) &&
			(namesake || o.Undone.IsZero() && known.Quantity == r.Last && known.Price == r.Price && known.TradeIDs == r.TradeIDs) {
			return known
		}
	}
	return nil
}

// named is the latest fill that was first reported under an ExecID, or nil.
func (o *Order) named(execID string) *Fill {
	const few = 32
	if execID == "" {
		return nil
	}
	for ; o.indexed < len(o.Fills)-few; o.indexed++ {
		if o.byExecID == nil {
			o.byExecID = map[string]int{}
		}
		o.byExecID[o.Fills[o.indexed].ExecID] = o.indexed
	}
	for i := len(o.Fills) - 1; i >= o.indexed; i-- {
		if o.Fills[i].ExecID == execID {
			return &o.Fills[i]
		}
	}
	if i, found := o.byExecID[execID]; found {
		return &o.Fills[i]
	}
	return nil
}

// apart reports whether two times are both known, and on different days. A venue's ids may start again each day.
func apart(a, b time.Time) bool {
	return !a.IsZero() && !b.IsZero() && !a.Equal(b) && spec.DateOf(a) != spec.DateOf(b)
}
