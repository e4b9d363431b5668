package follow

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/spec"
)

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
	// Aside says that its report told nothing of the order.
	Aside bool `json:"aside,omitempty"`
}

func (r *Report) adjustment() Adjustment {
	return Adjustment{
		ExecID: r.ExecID, RefID: r.RefID, TradeIDs: r.TradeIDs, Bust: r.Event == Busted || r.Last.IsZero(),
		Quantity: r.Last, Price: r.Price, Priced: r.Priced, Account: r.Account, Time: r.Time, Aside: r.Status == Unknown && !r.Leaves.Stated,
	}
}

// match is how surely an adjustment is about a fill.
type match uint8

const (
	unrelated match = iota
	// byTerms is for a bust that names nothing. Any fill of that size and price leaves the same position.
	byTerms
	byEarlierDaysTrade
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

// isOwn reports whether its own ExecID is one of the fill's.
func (a *Adjustment) isOwn(f *Fill) bool {
	return a.ExecID != "" && (a.ExecID == f.ExecID && !apart(a.Time, f.Time) || a.taken(f))
}

// taken reports whether the fill has had an adjustment under that ExecID, and not on an earlier day.
func (a *Adjustment) taken(f *Fill) bool {
	return slices.Contains(f.Aliases, a.ExecID) && (!apart(a.Time, f.Adjusted) || a.Time.Before(f.Adjusted))
}

func (a *Adjustment) match(f *Fill) match {
	trade := f.TradeIDs.Has(a.RefID) || f.TradeIDs.Has(a.TradeIDs[0]) || f.TradeIDs.Has(a.TradeIDs[1])
	terms := !f.Busted && a.Quantity == f.Quantity && (!a.Priced || a.Price == f.Price)
	untraceable := a.TradeIDs == TradeIDs{} || f.TradeIDs == TradeIDs{}
	switch earlierDay := apart(a.Time, f.Time); {
	case earlierDay && f.Busted && apart(a.Time, f.Adjusted) && a.Time.After(f.Adjusted): // its names are another's by now
		return unrelated
	case f.answersTo(a.RefID) && (!earlierDay || trade || untraceable), a.RefID == "" && a.isOwn(f):
		return byExecID
	case earlierDay && a.RefID != "" && !f.TradeIDs.Has(a.RefID):
		return unrelated
	case trade && earlierDay && (!a.Bust || a.Quantity == f.Quantity || a.Quantity.IsZero()):
		return byEarlierDaysTrade
	case earlierDay && !terms:
		return unrelated
	case trade && terms:
		return byTradeAndTerms
	case trade && (!a.Bust || a.RefID == "" || f.TradeIDs.Has(a.RefID) || a.Quantity.IsZero() || a.isOwn(f)):
		return byTrade
	case terms && a.Bust && a.RefID == "" && untraceable:
		return byTerms
	default:
		return unrelated
	}
}

// Find is the number of the fill that a bust or a correction is about, or zero.
func (o *Order) Find(r *Report) (number int) {
	a, best, ownDay := r.adjustment(), byTerms, o.OfItsOwnDay(r)
	for i := range o.Fills {
		f := &o.Fills[i]
		if m := a.match(f); m >= best && (r.Side == 0 || f.Side == 0 || r.Side == f.Side) && (!ownDay || !apart(r.Time, f.Time)) {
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
	if f.Repeat = a.taken(&fill) && (ownName || same || fill.Busted); f.Repeat {
		return
	}
	f.Number, f.Before, f.Fill = number, fill, fill
	if f.Stale = !f.Fill.take(&a); fill.Busted && !r.Again && !a.Time.Before(fill.Adjusted) {
		f.alert(ImpossibleState, "has execution %q busted or corrected after it was busted", fill.ExecID)
	}
	f.catchUp()
	f.undo(f.Before.Standing().Beyond(f.Fill.Standing()))
	if f.earlier() && !a.Time.Equal(fill.Time) { // unless it bears the time of its trade, as some do
		f.Stale = true
	}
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
		a, stood := &f.Early[i], f.Fill.Standing()
		if f.Fill.take(a); a.Aside && !a.Bust { // the report's own figures are the latest, and still have what it took
			f.Kept = f.Kept.Plus(stood.Beyond(f.Fill.Standing()))
		}
		f.Early, f.Stale = slices.Concat(f.Early[:i], f.Early[i+1:]), f.Stale || !a.Aside
	}
	f.Traded = f.Traded.Plus(f.Fill.Standing()).Minus(f.Before.Standing())
}

// awaited reports whether an early adjustment is about the step's fill. One that names none is not about a later trade.
func (f *following) awaited(a Adjustment) bool {
	m := a.match(&f.Fill)
	return m > byTerms || m == byTerms && !f.r.Time.After(a.Time)
}

func (f *following) undo(quantity Quantity) { f.undid, f.Undone = quantity, f.Undone.Plus(quantity) }
