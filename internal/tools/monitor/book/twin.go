package book

import (
	"cmp"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// twin finds the fill that a report tells of, where it or the fill's first report is a TradeCaptureReport.
func (b *Book) twin(o *order, r *report) (place, bool) {
	if b.kept.Captures = b.kept.Captures || r.Captured; !b.kept.Captures {
		return place{}, false
	}
	sameDay := func(p place) bool { return p.note().Date == r.Date || dayOf(p.fill().Time) == r.day() }
	// A report that has been here before is known by its own id.
	own := name{execID, r.Contract.Symbol, r.ExecID}
	if r.Captured {
		own = name{reportID, "", r.ExecID}
	}
	for _, p := range slices.Backward(b.fills[own]) {
		if n := p.note(); b.couldBe(p, r) && sameDay(p) && oneOrder(p, o, r) {
			return p, r.Captured || p.fill().ExecID == n.ReportID && n.ReportID != ""
		}
	}
	untold := func(p place) bool {
		n := p.note()
		return sameDay(p) && oneOrder(p, o, r) && (r.Captured && n.ReportID == "" || !r.Captured && !n.Reported)
	}
	terms := func(p place) bool { return p.fill().Quantity == r.Last && p.fill().Price == r.Price }
	ids := []string{r.Execution, r.TradeIDs[0], r.TradeIDs[1], r.ExecID}
	// The fills of one sweep may share a trade id, and a venue may capture one trade anew under another TradeReportID.
	for _, suits := range []func(place) bool{
		func(p place) bool {
			return r.Execution != "" && p.note().ExecID == r.Execution && sameDay(p) && oneOrder(p, o, r)
		},
		func(p place) bool { return untold(p) && terms(p) },
		untold,
		func(p place) bool { return r.Captured && r.Resent && sameDay(p) && oneOrder(p, o, r) && terms(p) },
	} {
		if p, found := b.findFill(r, suits, ids...); found {
			return p, true
		}
	}
	// With no id in common, one order's fills are paired by their terms.
	for i := 0; o != nil && (r.Captured || o.Ahead > 0) && i < len(o.Fills); i++ {
		p := place{o, i}
		together := p.fill().Time.Sub(r.Time).Abs() < time.Second && (p.note().TradeID == "" || r.TradeIDs[0] == "")
		if b.couldBe(p, r) && untold(p) && terms(p) && together {
			return p, true
		}
	}
	return place{}, false
}

// oneOrder reports whether a fill and a report could be of the same order.
func oneOrder(p place, o *order, r *report) bool {
	return p.order == o || r.OrderID == "" || p.note().OrderID == "" || p.note().OrderID == r.OrderID
}

// meet takes a further telling of a fill, which moves no position.
func (b *Book) meet(p place, o *order, r *report) bool {
	if f := p.fill(); len(f.Aliases) == 0 && (f.Quantity != r.Last || f.Price != r.Price) {
		b.doubt(r, Conflict, "trade %s came again as %v %v at %v; the first, %v %v at %v, stands",
			textfile.Quote(r.shownID()), r.Side, r.Last, r.Price, f.Side, f.Quantity, f.Price)
	}
	if n := p.note(); r.Captured {
		n.ReportID = cmp.Or(n.ReportID, r.ExecID)
	} else if !n.Reported {
		n.Reported, n.ExecID = true, r.ExecID
		p.order.Ahead--
		if o == nil && r.OrderID != "" {
			o = b.begin(r)
		}
		if o != nil && o != p.order {
			p = b.transplant(p, o)
		}
	}
	b.callFill(p, r)
	return b.followTwin(o, r)
}

// transplant puts a fill that was captured with no order under the one that it turns out to have.
func (b *Book) transplant(from place, to *order) place {
	to.Fills, to.Notes = append(to.Fills, *from.fill()), append(to.Notes, *from.note())
	to.Traded, from.order.Traded = to.Traded.Plus(from.fill().Standing()), from.order.Traded.Minus(from.fill().Standing())
	from.note().Moved = true
	p := place{to, len(to.Fills) - 1}
	for _, n := range p.note().Names {
		enter(b.fills, n, p)
	}
	return p
}

// followTwin takes from an execution that has been counted only what it says of its order.
func (b *Book) followTwin(o *order, r *report) bool {
	if r.Captured || o == nil || o.Bare {
		return false
	}
	r.Event, r.Twin = follow.Changed, true
	return b.follow(o, r)
}
