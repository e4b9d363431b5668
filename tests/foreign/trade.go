package foreign

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"
)

type fill struct {
	order    *order
	day      int
	tradeID  string
	quantity int
	price    string
	busted   bool
	// undone is how far busts and corrections have moved it, either way.
	undone int
	// parts is the fill itself, and then a strategy's legs.
	parts []*part
}

// part is what one report of a fill tells.
type part struct {
	symbol, side string
	// times is how many of it trade for each of the order's.
	times int
	leg   bool
	// execIDs are the fill's own and those of its corrections. reportIDs are the same for TradeCaptureReports.
	execIDs, reportIDs []string
}

func (p *part) priceOf(f *fill) string {
	if p.leg {
		return "14"
	}
	return f.price
}

func (v *Venue) mayTrade(o *order) bool {
	return o.leaves > 0 && !o.suspended && (o.acked || v.has(FillsBeforeAcks))
}

func (v *Venue) hasTraded(o *order) bool {
	return slices.ContainsFunc(v.fills, func(f *fill) bool { return f.order == o })
}

// someOf is from one lot up to all of a quantity.
func (v *Venue) someOf(quantity int) int {
	lot := v.options.Lot
	return min(quantity, lot*(1+v.random.IntN(max(quantity/lot, 1))))
}

func (v *Venue) trade(o *order) {
	// An acknowledgment that a fill overtakes comes as it was written, or is written afterwards, or never comes.
	var late []fact
	if !o.acked && !v.oneIn(3) {
		if o.acked = v.oneIn(2); o.acked {
			late = append(late, v.fact(o, "0"))
		}
	} else {
		o.acked = true
	}
	v.tradeIDs++
	f := &fill{order: o, day: v.day, tradeID: "T" + strconv.Itoa(v.tradeIDs), quantity: v.someOf(o.leaves), price: cmp.Or(o.price, "4.80")}
	f.parts = []*part{{symbol: o.symbol, side: o.side, times: 1}}
	if legs, ok := v.options.Legs[o.symbol]; ok {
		f.parts = append(f.parts, &part{symbol: legs[0], side: opposite(o.side), times: 2, leg: true}, &part{symbol: legs[1], side: o.side, times: 1, leg: true})
	}
	o.cumulative, o.leaves, v.fills = o.cumulative+f.quantity, o.leaves-f.quantity, append(v.fills, f)
	facts := v.factsOf(f, "F")
	if v.has(Busts) && v.has(BustsFirst) && v.oneIn(6) {
		v.bust(f)
	}
	v.tell(append(facts, late...)...)
}

func (v *Venue) bust(f *fill) {
	f.busted = true
	v.undo(f, f.quantity)
	v.tell(v.factsOf(f, "H")...)
}

func (v *Venue) correct(f *fill) {
	was := f.quantity
	switch lot := v.options.Lot; {
	case v.oneIn(2):
		f.price = decimal.RequireFromString(f.price).Add(decimal.New(1, -2)).String()
	case v.has(BustsReopen) && f.order.leaves >= lot && v.oneIn(2):
		f.quantity += lot
	default:
		f.quantity = v.someOf(was)
	}
	v.undo(f, was-f.quantity)
	v.tell(v.factsOf(f, "G")...)
}

// undo takes a quantity off a fill's order. One that has ended stays so (J.1.b).
func (v *Venue) undo(f *fill, quantity int) {
	o := f.order
	if f.undone += max(quantity, -quantity); !v.has(BustsStayInCumQty) {
		o.cumulative -= quantity
	}
	if v.has(BustsReopen) && o.ended == "" {
		o.leaves += quantity
	}
	if o.untold != nil {
		v.tellOwner(*o.untold)
		o.untold = nil
	}
}

// factsOf has a report for each part of a fill, of its bust or of its correction.
func (v *Venue) factsOf(f *fill, execType string) (facts []fact) {
	for _, p := range f.parts {
		x := v.fact(f.order, execType)
		if p.leg && v.has(SharedExecIDs) {
			x.execID = facts[0].execID
		}
		x.trade = &trade{part: *p, tradeID: f.tradeID, quantity: f.quantity * p.times, price: p.priceOf(f), strategy: len(f.parts) > 1}
		v.reportIDs++
		x.trade.reportID = "R" + strconv.Itoa(v.reportIDs)
		p.execIDs, p.reportIDs = append(p.execIDs, x.execID), append(p.reportIDs, x.trade.reportID)
		facts = append(facts, x)
	}
	return facts
}
