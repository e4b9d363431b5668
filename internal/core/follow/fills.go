package follow

import (
	"cmp"
	"slices"
	"strings"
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
		// ExecIDs may start again each day, under an order that lasts for several.
		anotherDay := !r.Time.IsZero() && !known.Time.IsZero() && spec.DateOf(r.Time) != spec.DateOf(known.Time)
		if !anotherDay || r.Cumulative.Quantity == known.Cumulative && (r.Cumulative.Stated || r.Again) {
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

// Adjustment is a bust or a correction.
type Adjustment struct {
	ExecID   string   `json:"exec_id,omitempty"`
	RefID    string   `json:"ref_id,omitempty"`
	TradeIDs TradeIDs `json:"trade_ids,omitzero"`
	Bust     bool     `json:"bust,omitempty"`
	// Quantity is a correction's new one, and what a bust says that the fill had, if it does.
	Quantity Quantity   `json:"quantity"`
	Price    spec.Price `json:"price"`
	Priced   bool       `json:"priced,omitempty"`
	Account  string     `json:"account,omitempty"`
	Time     time.Time  `json:"time,omitzero"`
}

func (r *Report) adjustment() Adjustment {
	return Adjustment{
		ExecID: r.ExecID, RefID: r.RefID, TradeIDs: r.TradeIDs, Bust: r.Event == Busted || r.Last.IsZero(),
		Quantity: r.Last, Price: r.Price, Priced: r.Priced, Account: r.Account, Time: r.Time,
	}
}

// match is how surely an adjustment is about a fill.
type match uint8

const (
	unrelated match = iota
	// byTerms is for a bust that names nothing. Any fill of that size and price leaves the same position.
	byTerms
	byTrade
	// byTradeAndTerms tells apart the fills of one sweep, which some venues give one trade id.
	byTradeAndTerms
	byExecID
)

// answersTo allows for CME, which refers to an execution by the last nine characters of its ExecID.
func (f *Fill) answersTo(execID string) bool {
	const tail = 9
	names := func(own string) bool { return own == execID || len(execID) == tail && strings.HasSuffix(own, execID) }
	return execID != "" && (names(f.ExecID) || slices.ContainsFunc(f.Aliases, names))
}

func (a *Adjustment) match(f *Fill) match {
	trade := f.TradeIDs.Has(a.RefID) || f.TradeIDs.Has(a.TradeIDs[0]) || f.TradeIDs.Has(a.TradeIDs[1])
	terms := !f.Busted && a.Quantity == f.Quantity && (!a.Priced || a.Price == f.Price)
	switch {
	case f.answersTo(cmp.Or(a.RefID, a.ExecID)):
		return byExecID
	case trade && terms:
		return byTradeAndTerms
	case trade && (!a.Bust || a.RefID == "" || f.TradeIDs.Has(a.RefID) || a.Quantity.IsZero() || f.answersTo(a.ExecID)):
		return byTrade
	case terms && a.Bust && a.RefID == "" && (a.TradeIDs == TradeIDs{} || f.TradeIDs == TradeIDs{}):
		return byTerms
	default:
		return unrelated
	}
}

// Find is the number of the fill that a bust or a correction is about, or zero.
func (o *Order) Find(r *Report) (number int) {
	a, best := r.adjustment(), byTerms
	for i := range o.Fills {
		if m := a.match(&o.Fills[i]); m >= best && (r.Side == 0 || o.Fills[i].Side == 0 || r.Side == o.Fills[i].Side) {
			number, best = i+1, m
		}
	}
	return number
}

// adjust applies a bust or a correction to its fill, or keeps it until that comes.
func (f *following) adjust() {
	r, a := &f.r, f.r.adjustment()
	number := f.was.Find(r)
	if number == 0 {
		f.await(a)
		return
	}
	fill := f.was.Fills[number-1]
	same := a.Bust == fill.Busted && (a.Bust || a.Quantity == fill.Quantity && a.Price == fill.Price)
	ownName := a.ExecID != "" && a.ExecID != fill.ExecID
	if f.Repeat = slices.Contains(fill.Aliases, a.ExecID) && (ownName || same || fill.Busted); f.Repeat {
		return
	}
	f.Number, f.Before, f.Fill = number, fill, fill
	if f.Stale = !f.Fill.take(&a); fill.Busted && !r.Again && !a.Time.Before(fill.Adjusted) {
		f.alert(ImpossibleState, "has execution %q busted or corrected after it was busted", fill.ExecID)
	}
	f.catchUp()
	f.undo(f.Before.Standing().Beyond(f.Fill.Standing()))
	f.advance()
}

// take reports whether the adjustment holds. It does not if the fill is busted, or has had a later correction.
func (f *Fill) take(a *Adjustment) bool {
	f.Aliases = append(slices.Clip(f.Aliases), a.ExecID)
	if a.RefID != "" && !f.answersTo(a.RefID) && !f.TradeIDs.Has(a.RefID) { // a correction that it has overtaken
		f.Aliases = append(f.Aliases, a.RefID)
	}
	switch {
	case f.Busted || !a.Bust && !a.Time.IsZero() && a.Time.Before(f.Adjusted):
		return false
	case a.Bust:
		f.Busted = true
	default:
		if f.Quantity, f.Account = a.Quantity, cmp.Or(a.Account, f.Account); a.Priced {
			f.Price = a.Price
		}
	}
	f.Adjusted = a.Time
	return true
}

// await keeps an adjustment whose fill is not known. What it takes away may have been counted as unseen.
func (f *following) await(a Adjustment) {
	same := func(e Adjustment) bool { return e.ExecID == a.ExecID && e.RefID == a.RefID && e.Bust == a.Bust }
	if f.Repeat = slices.ContainsFunc(f.Early, same); f.Repeat {
		return
	}
	f.Early = append(slices.Clip(f.Early[len(f.Early)/maxEarly:]), a)
	f.alert(UnknownTrade, "has a bust or a correction of execution %q, which has not been reported", cmp.Or(a.RefID, a.TradeIDs[0], a.ExecID))
	var taken Quantity
	if a.Bust {
		taken = a.Quantity
		f.undo(taken)
	}
	if f.r.Cumulative.Stated {
		taken = f.Filled().Beyond(f.r.Cumulative.Quantity)
	}
	f.Unseen = f.Unseen.Minus(taken.AtMost(f.Unseen.AtLeast(Quantity{})))
	f.advance()
}

// catchUp applies the early adjustments that the step's fill now answers to, and counts the result.
func (f *following) catchUp() {
	for {
		i := slices.IndexFunc(f.Early, f.awaited)
		if i < 0 {
			break
		}
		f.Fill.take(&f.Early[i])
		f.Early, f.Stale = slices.Concat(f.Early[:i], f.Early[i+1:]), true
	}
	f.Traded = f.Traded.Plus(f.Fill.Standing()).Minus(f.Before.Standing())
}

// awaited reports whether an early adjustment is about the step's fill. One that names none is not about a later trade.
func (f *following) awaited(a Adjustment) bool {
	m := a.match(&f.Fill)
	return m > byTerms || m == byTerms && !f.r.Time.After(a.Time)
}

func (f *following) undo(quantity Quantity) { f.undid, f.Undone = quantity, f.Undone.Plus(quantity) }
