package book

import (
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Fill is one side of a trade, as last corrected.
type Fill struct {
	Time time.Time `json:"time,omitzero"`
	Holding
	Side     spec.Side       `json:"side,omitzero"`
	Quantity follow.Quantity `json:"quantity"`
	Price    spec.Price      `json:"price"`
	ExecID   string          `json:"exec_id,omitempty"`
	TradeID  string          `json:"trade_id,omitempty"`
	OrderID  string          `json:"order_id,omitempty"`
	ClOrdID  string          `json:"cl_ord_id,omitempty"`
	// Corrections holds the ExecID of each, by which the fill is also known.
	Corrections []string `json:"corrections,omitempty"`
	Busted      bool     `json:"busted,omitempty"`
	Source

	// Date is its trade date, and Day the book's day on which it came.
	Date spec.Date `json:"-"`
	Day  int       `json:"-"`
	// Fields is its contract in full, and ReportID its TradeReportID, if it has one.
	Fields   follow.Contract `json:"-"`
	ReportID string          `json:"-"`
}

// Trade is a fill, or its bust or correction, with the net position that it leaves.
type Trade struct {
	kind Kind
	Fill
	Position follow.Quantity `json:"position"`
}

// Kind implements [Event].
func (t Trade) Kind() Kind { return t.kind }

// note is what the book knows of a fill beyond what the follower does.
type note struct {
	Source
	Session, ExecID, TradeID, OrderID, ClOrdID, ReportID string

	Contract    contractID
	Corrections []string
	Names       []name
	At          time.Time
	Date        spec.Date
	// Number is its place among all fills.
	Number, Day int
	// Reported says that an ExecutionReport has told of it, and LastCaptured that its last change was a TradeCaptureReport's.
	Reported, LastCaptured bool
	// Moved says that it is now under another order.
	Moved bool
}

// Fills returns every fill that is remembered, in the order of arrival, busted ones too.
func (b *Book) Fills() (fills []Fill) {
	for _, p := range b.places() {
		fills = append(fills, b.fillAt(p))
	}
	return fills
}

func (b *Book) fillAt(p place) Fill {
	f, n := p.fill(), p.note()
	return Fill{
		Time: n.At, Holding: b.holding(holder{n.Session, f.Account, n.Contract}), Side: f.Side, Quantity: f.Quantity, Price: f.Price,
		ExecID: n.ExecID, TradeID: n.TradeID, OrderID: n.OrderID, ClOrdID: n.ClOrdID, Corrections: n.Corrections, Busted: f.Busted, Source: n.Source,
		Date: n.Date, Day: n.Day, Fields: b.kept.Contracts[n.Contract].Contract, ReportID: n.ReportID,
	}
}

// trade takes in a fill.
func (b *Book) trade(o *order, r *report) (fresh bool) {
	if len(b.kept.Guesses) > 0 {
		b.reconsider(r)
		o = b.find(r)
	}
	if p, found := b.twin(o, r); found {
		fresh = b.meet(p, o, r)
		b.retry()
		return fresh
	}
	// Its first telling may be under an order whose OrderID has since been taken over, or under none.
	first, repeated := b.findFill(r, func(p place) bool {
		return p.fill().ExecID == r.ExecID && p.note().OrderID == r.OrderID && dayOf(p.fill().Time) == r.day()
	}, r.ExecID)
	switch {
	case repeated && !r.Resent && first.note().Feed == r.Feed && !first.fill().Time.Equal(r.Time):
		b.doubt(r, Conflict, "ExecID %s came again with another TransactTime; the first stands", textfile.Quote(r.ExecID))
		return false
	case repeated:
		o = first.order
	case o != nil && len(o.Fills) == follow.MaxFills:
		// The follower keeps no more under one order, so it needs a place of its own.
		rest := &order{Holder: o.Holder, Bare: true}
		b.kept.Orders = append(b.kept.Orders, rest)
		b.follow(rest, new(*r))
		o.Traded, r.Event, r.Twin = o.Traded.Plus(r.Last), follow.Changed, true
	case o == nil && b.forgotten(r):
		return true
	case o == nil:
		o = b.begin(r)
	}
	fresh = b.follow(o, r)
	b.retry()
	return fresh
}

// book moves the positions by a step that adds or changes a fill.
func (b *Book) book(o *order, r *report, step *follow.Step) {
	p, kind := place{o, step.Number - 1}, KindCorrection
	if step.Number > len(o.Notes) {
		kind = KindFill
		b.kept.LastFill++
		n := note{
			Source: r.Source, Session: r.Session, ExecID: r.shownID(), TradeID: r.TradeIDs[0], OrderID: r.OrderID, ClOrdID: r.ClOrdID,
			Contract: o.Holder.Contract, At: r.At, Date: r.Date, Number: b.kept.LastFill, Day: b.kept.Day, Reported: !r.Captured,
		}
		if r.Captured {
			n.ReportID = r.ExecID
			o.Ahead++
		}
		o.Notes = append(o.Notes, n)
	}
	n, before, after := p.note(), &step.Before, &step.Fill
	b.callFill(p, r)
	switch {
	case kind != KindFill && before.Busted == after.Busted && before.Quantity == after.Quantity && before.Price == after.Price && before.Account == after.Account:
		return
	case after.Busted:
		kind = KindBust
	case kind == KindCorrection:
		n.Corrections = append(slices.Clip(n.Corrections), r.shownID())
	}
	n.LastCaptured = r.Captured
	b.settle(p, r, kind, step)
}

// settle moves a fill from what it was to what it is, in the positions.
func (b *Book) settle(p place, r *report, kind Kind, step *follow.Step) {
	n, before, after := p.note(), &step.Before, &step.Fill
	b.kept.Counts.Fills += after.Standing().Sign() - before.Standing().Sign()
	to := holder{n.Session, after.Account, n.Contract}
	position := b.position(to)
	b.checkLimits(r) // of any opening position that it has just claimed
	b.move(holder{n.Session, before.Account, n.Contract}, r.Date, n, before, before.Standing().Negated())
	b.move(to, r.Date, n, after, after.Standing())
	trade := Trade{kind: kind, Fill: b.fillAt(p), Position: position.Net}
	trade.Time, trade.Source = r.At, r.Source
	b.events = append(b.events, trade)
	b.checkLimits(r)
}
