package venue

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
)

// Method is how a settlement price was reached.
type Method string

// The methods. The first of P1 to P4 that applies is used.
const (
	// P1 is the call's price.
	P1 Method = "P1"
	// P2 is the middle of the best valid bid and offer.
	P2 Method = "P2"
	// P3 moves yesterday's price by the change interpolated between two neighbours.
	P3 Method = "P3"
	// P4 moves yesterday's price by the earlier neighbour's change.
	P4 Method = "P4"
	// ByOperator is a price that an operator set.
	ByOperator Method = "operator"
	// Pending has no price yet: it waits for the product's later blocks.
	Pending Method = "pending"
	// NeedsOperator has no price: no step applied, or a bust has put the call's in doubt.
	NeedsOperator Method = "needs_operator"
)

// Settlement is an instrument's settlement price for a day. As an event, it sets it.
type Settlement struct {
	Symbol string     `json:"symbol"`
	Date   spec.Date  `json:"date"`
	Method Method     `json:"step"`
	Price  spec.Price `json:"price"`
	// Valid runs from the best valid bid to the best valid offer at the call's
	// end, and is unbounded on a side that had none.
	Valid spec.Band `json:"-"`
	// Busted says that it needs an operator because a trade of its fixing was busted.
	Busted bool `json:"busted,omitempty"`
}

// Priced reports whether there is a price.
func (e *Settlement) Priced() bool {
	return e.Date != 0 && e.Method != Pending && e.Method != NeedsOperator
}

func (e *Settlement) observed() bool { return e.Method == P1 || e.Method == P2 }

func (e *Settlement) apply(v *Venue) error {
	return v.alter(e.Symbol, func(in *instrument) {
		if last := in.settlement; last.Priced() && last.Date < e.Date {
			in.previous = dated{Price: last.Price, Date: last.Date}
		}
		in.settlement = *e
	})
}

// SetSettlement is an operator's settlement price for today.
type SetSettlement struct {
	Symbol string
	Price  spec.Price
}

func (c SetSettlement) run(v *Venue) error {
	in, err := v.priced(c.Symbol, c.Price)
	if err == nil {
		v.setSettlement(in, Settlement{Symbol: in.Symbol, Date: v.today, Method: ByOperator, Price: c.Price})
	}
	return err
}

func (v *Venue) setSettlement(in *instrument, s Settlement) {
	if v.emit(&s); s.Priced() && s.Method != P1 { // whose trades have set it
		v.setReference(in, s.Price)
	}
}

// settle prices an instrument whose call has just been fixed, as far as its own book can.
func (v *Venue) settle(in *instrument, f auction.Fixing) {
	s := Settlement{Symbol: in.Symbol, Date: v.today, Method: Pending, Valid: spec.Band{
		Low:  v.bestValid(in, spec.Buy, -spec.MaxPrice),
		High: v.bestValid(in, spec.Sell, spec.MaxPrice),
	}}
	twoSided := s.Valid.Low > -spec.MaxPrice && s.Valid.High < spec.MaxPrice
	switch {
	case f.Quantity > 0:
		s.Method, s.Price = P1, f.Price
	case twoSided && int64((s.Valid.High-s.Valid.Low)/in.rules.Tick) <= in.rules.Call.ValidOrders.MaxSpreadTicks:
		s.Method, s.Price = P2, ((s.Valid.Low + s.Valid.High) / 2).Round(in.rules.SettlementTick)
	}
	v.setSettlement(in, s)
	v.interpolate(v.product(in.Product))
}

func (v *Venue) bestValid(in *instrument, side spec.Side, none spec.Price) spec.Price {
	rule := in.rules.Call.ValidOrders
	least, latest := cmp.Or(rule.MinQuantity, in.rules.CallLot), v.now.Add(-rule.Exposure).UnixNano()
	if in.earliestNanos > latest {
		return none
	}
	for o := range in.book.Orders(side) {
		if o.Open >= least && v.orderAt(o).sinceNanos <= latest {
			return o.Price
		}
	}
	return none
}

// yesterday is the last settlement price before today, once today's call has been held.
func (in *instrument) yesterday() dated {
	if last := in.later(in.previous); last.Date < in.today {
		return last
	}
	return in.previous
}

// interpolate prices each instrument called today that its own book did not, unless more blocks are to come.
func (v *Venue) interpolate(p *product) {
	if p.Stage != Idle {
		return
	}
	var anchors, unpriced []*instrument
	for _, in := range sorted(p.instruments) {
		switch s := &in.settlement; {
		case s.Date != v.today || s.Method == ByOperator || s.Busted:
		case !s.observed():
			unpriced = append(unpriced, in)
		case in.rules.Curve != "" && in.yesterday().Date != 0:
			anchors = append(anchors, in)
		}
	}
	slices.SortStableFunc(anchors, func(a, b *instrument) int { return cmp.Compare(a.term(), b.term()) })
	for _, in := range unpriced {
		if s := v.fromNeighbours(in, anchors); s != in.settlement {
			v.setSettlement(in, s)
		}
	}
}

func (v *Venue) fromNeighbours(in *instrument, anchors []*instrument) Settlement {
	var earlier, next *instrument
	for _, anchor := range anchors {
		switch {
		case anchor.rules.Curve != in.rules.Curve:
		case anchor.term() < in.term():
			earlier = anchor
		case next == nil:
			next = anchor
		}
	}
	s, yesterday := in.settlement, in.yesterday()
	if s.Method, s.Price = NeedsOperator, 0; earlier == nil || yesterday.Date == 0 {
		return s
	}

	change := func(of *instrument) decimal.Decimal { return (of.settlement.Price - of.yesterday().Price).Decimal() }
	days := func(to *instrument) decimal.Decimal { return decimal.NewFromInt32(int32(to.term() - earlier.term())) }
	method, price := P4, yesterday.Price.Decimal().Add(change(earlier))
	if next != nil {
		method, price = P3, price.Add(change(next).Sub(change(earlier)).Mul(days(in)).Div(days(next)))
	}
	tick := in.rules.SettlementTick
	rounded, err := spec.ParsePrice(price.DivRound(tick.Decimal(), 0).Mul(tick.Decimal()).String())
	if rounded = min(max(rounded, s.Valid.Low), s.Valid.High); err == nil && (rounded > 0 || in.rules.Signed) {
		s.Method, s.Price = method, rounded
	}
	return s
}

// term places a maturity on the calendar.
func (in *instrument) term() spec.Date { return cmp.Or(in.rules.Expiry, in.rules.LastTradingDay) }
