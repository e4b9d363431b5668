package book

import (
	"cmp"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Fill is one side of a trade, as last corrected.
type Fill struct {
	Time time.Time `json:"time,omitzero"`
	Date spec.Date `json:"-"`
	Holding
	Side     spec.Side  `json:"side,omitzero"`
	Quantity int64      `json:"quantity"`
	Price    spec.Price `json:"price"`
	ExecID   string     `json:"exec_id,omitempty"`
	TradeID  string     `json:"trade_id,omitempty"`
	OrderID  string     `json:"order_id,omitempty"`
	ClOrdID  string     `json:"cl_ord_id,omitempty"`
	// Corrections holds the ExecID of each, by which the fill is also known.
	Corrections []string `json:"corrections,omitempty"`
	Busted      bool     `json:"busted,omitempty"`
	Source
}

// Trade is a fill, or its bust or correction, with the net position that it leaves.
type Trade struct {
	kind Kind
	Fill
	Position int64 `json:"position"`
}

// Kind implements [Event].
func (t Trade) Kind() Kind { return t.kind }

// Fills returns every fill in the order of arrival, busted ones too.
func (b *Book) Fills() []Fill {
	fills := make([]Fill, len(b.fills))
	for i, f := range b.fills {
		fills[i] = *f
	}
	return fills
}

func (b *Book) trade(r *report) {
	f, o := new(r.Fill), b.order(r)
	if o != nil {
		f.Account = cmp.Or(f.Account, o.Account)
		o.fills = append(o.fills, f)
	}
	b.fills = append(b.fills, f)
	b.counts.Fills++
	b.move(r, KindFill, Fill{}, *f)
	if o != nil {
		b.advance(o, r)
	}
}

// adjust applies a bust or a correction.
func (b *Book) adjust(r *report) {
	f := b.referredTo(r)
	switch {
	case f == nil:
		b.alert(r, UnknownTrade, "a bust or a correction names execution %s, which the feed has not shown; no position is changed",
			textfile.Quote(cmp.Or(r.refID, r.TradeID, r.ExecID)))
		return
	case f.Busted:
		b.alert(r, ImpossibleState, "execution %s is busted or corrected after it was busted", textfile.Quote(f.ExecID))
		return
	}
	before, kind := *f, KindCorrection
	if r.action == busted || r.Quantity == 0 {
		f.Busted, kind = true, KindBust
		b.counts.Fills--
	} else {
		f.Quantity, f.Price, f.Account = r.Quantity, r.Price, cmp.Or(r.Account, f.Account)
		f.Corrections = append(slices.Clip(f.Corrections), r.ExecID)
	}
	b.move(r, kind, before, *f)

	o := b.orders[orderKey{f.Symbol, f.OrderID}]
	if o == nil || !slices.Contains(o.fills, f) {
		return
	}
	b.change(o, func() {
		taken := before.Quantity - f.standing()
		o.Filled, o.undone = o.Filled-taken, o.undone+max(taken, 0)
		// Some venues give a bust a status and quantities that are not the order's.
		if !o.Status.final() || o.Status == Filled && r.due > 0 {
			if r.due > 0 {
				r.status = Working
			}
			o.restate(r)
		}
	})
	if f.standing() > before.Quantity {
		b.checkOverfill(o, r)
	}
	b.events = append(b.events, o.Order)
}

func (f *Fill) standing() int64 {
	if f.Busted {
		return 0
	}
	return f.Quantity
}

// referredTo finds a fill by ExecRefID or, without one, by its trade id or its own ExecID.
func (b *Book) referredTo(r *report) *Fill {
	fills := b.fills
	if o := b.orders[r.orderKey()]; o != nil {
		fills = o.fills
	}
	for _, f := range slices.Backward(fills) {
		named := f.ExecID == r.refID || slices.Contains(f.Corrections, r.refID)
		if r.refID == "" {
			named = r.TradeID != "" && f.TradeID == r.TradeID || f.ExecID == r.ExecID
		}
		if named && f.Symbol == r.Symbol && (r.Side == 0 || f.Side == r.Side) {
			return f
		}
	}
	return nil
}

// move takes a fill's earlier form, if any, out of the positions and puts its present form in.
func (b *Book) move(r *report, kind Kind, before, after Fill) {
	if before.Quantity > 0 {
		b.position(before.Holding).add(before.Side, -before.Quantity, before.Price)
	}
	p := b.position(after.Holding)
	p.add(after.Side, after.standing(), after.Price)
	trade := Trade{kind: kind, Fill: after, Position: p.Net}
	trade.Time, trade.Source = r.Time, r.Source
	b.events = append(b.events, trade)
	b.checkLimits(r, before, after)
}
