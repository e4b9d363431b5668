package venue

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/spec"
)

// Rung is a price of a [Ladder].
type Rung struct {
	Price spec.Price
	// Buy and Sell are the quantities of the limit orders at the price.
	Buy, Sell int64
	// Demand and Supply are all that is shown and would buy and sell at it, in the whole book.
	Demand, Supply int64
}

// Ladder is an instrument with the part of its book where demand meets supply.
type Ladder struct {
	Market
	// Rungs is highest first. The theoretical price has one, even if no order names it.
	Rungs []Rung
	// MoreAbove and MoreBelow say that the book goes on beyond the rungs.
	MoreAbove, MoreBelow bool
}

// Ladder describes an instrument, with up to reach prices on each side of the one at which its book
// would fix or, if it does not cross, of the best price.
func (v *Venue) Ladder(symbol string, reach int) (Ladder, error) {
	market, err := v.Market(symbol, 1)
	l, in := Ladder{Market: market}, v.instruments[symbol]
	best := slices.Concat(market.Buys.Levels, market.Sells.Levels)
	if err != nil || in == nil {
		return l, err
	}
	var centre spec.Price
	if f := in.book.Fix(in.pricing()); f.Quantity > 0 {
		centre, l.Rungs = f.Price, []Rung{{Price: f.Price}}
	} else if len(best) > 0 {
		centre = best[0].Price
	}

	// One level more than the reach shows whether the book goes on.
	for _, level := range in.around(spec.Buy, centre, reach+1) {
		l.rung(level.Price).Buy = level.Quantity
	}
	for _, level := range in.around(spec.Sell, centre, reach+1) {
		l.rung(level.Price).Sell = level.Quantity
	}
	at, _ := l.find(centre)
	from, to := max(at-reach, 0), min(at+1+reach, len(l.Rungs))
	l.Rungs, l.MoreAbove, l.MoreBelow = l.Rungs[from:to], from > 0, to < len(l.Rungs)
	for i := range l.Rungs {
		r := &l.Rungs[i]
		r.Demand, r.Supply = in.shownWilling(spec.Buy, r.Price), in.shownWilling(spec.Sell, r.Price)
	}
	return l, nil
}

func (l *Ladder) find(price spec.Price) (at int, found bool) {
	return slices.BinarySearchFunc(l.Rungs, price, func(r Rung, p spec.Price) int { return cmp.Compare(p, r.Price) })
}

func (l *Ladder) rung(price spec.Price) *Rung {
	at, found := l.find(price)
	if !found {
		l.Rungs = slices.Insert(l.Rungs, at, Rung{Price: price})
	}
	return &l.Rungs[at]
}

// around returns a side's level at a price, and up to n each way from it.
func (in *instrument) around(side spec.Side, centre spec.Price, n int) (levels []Level) {
	for _, down := range [...]bool{true, false} {
		beyond := 0
		for price, quantity := range in.book.LevelsFrom(side, centre, down) {
			if price != centre {
				beyond++
			}
			if beyond > n {
				break
			}
			levels = append(levels, in.shownLevel(side, price, quantity))
		}
	}
	return levels
}
