package risk

import (
	"fmt"
	"math"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

const valueKey Key = "max_order_value"

func valued(in *spec.Instrument) bool { return in.Valuation != nil && in.Valuation.Multiplier != 0 }

// worth is the value of one contract at a price, which for a rate goes by its unit price.
func worth(in *spec.Instrument, price spec.Price) (value decimal.Decimal, known bool) {
	if !valued(in) {
		return value, false
	}
	points, known := in.Valuation.Points(price)
	return in.Valuation.Worth(points).Abs(), known
}

func (t *trial) checkValue(r *rule) {
	if r.MaxOrderValue == nil {
		return
	}
	value, known := t.dearest(t.Price, t.limited(), t.Quantity)
	if t.yielding {
		if old, oldKnown := t.dearest(t.Replaces.Price, t.Replaces.limited(), t.Replaces.Quantity); !oldKnown || known && !value.GreaterThan(old) {
			return
		}
	}
	switch {
	case !valued(t.Rules):
		t.note(r, over, valueKey, fmt.Sprint(*r.MaxOrderValue), t.Symbol+"'s multiplier is not known")
	case !t.yielding && t.openEnded() && !t.seesMarket():
		t.note(r, over, valueKey, fmt.Sprint(*r.MaxOrderValue), t.noReference())
	case !known:
		t.note(r, over, valueKey, fmt.Sprint(*r.MaxOrderValue), "the order could trade at a rate that has no unit price")
	default:
		used := decimal.Min(value.Ceil(), decimal.NewFromInt(math.MaxInt64)).IntPart()
		t.measure(r, valueKey, r.MaxOrderValue, used, func(level) string { return fmt.Sprintf("the order is worth %v", value) })
	}
}

// openEnded reports whether the order could trade for more than it is worth at its own price.
func (p *Proposal) openEnded() bool {
	if p.Rules.Valuation.Interest != "" { // the lower the rate, the higher its unit price
		return !p.limited() || p.Side == spec.Buy
	}
	return !p.limited() || p.Side == spec.Sell || p.Rules.Signed
}

func (p *Proposal) seesMarket() bool {
	_, _, met := p.reach(1)
	return met || p.Reference.Date != 0
}

// reach is the first and the last prices that a market order for a quantity would meet in the book.
func (p *Proposal) reach(quantity int64) (first, last spec.Price, met bool) {
	if p.Book == nil {
		return 0, 0, false
	}
	for price, open := range p.Book.Levels(p.Side.Opposite()) {
		if last, quantity = price, quantity-open; !met {
			first, met = price, true
		}
		if quantity <= 0 {
			break
		}
	}
	return first, last, met
}

// dearest is the most that a quantity is worth at the order's own price, the reference and the
// prices that it would meet in the book, leaving out those that its limit would not take.
func (p *Proposal) dearest(limit spec.Price, limited bool, quantity int64) (most decimal.Decimal, known bool) {
	low, high := spec.MaxPrice, -spec.MaxPrice
	consider := func(price spec.Price, given bool) {
		if given && (!limited || !p.Side.Better(price, limit)) {
			low, high = min(low, price), max(high, price)
		}
	}
	depth := quantity
	if limited { // the limit itself is its far end
		depth = 1
	}
	first, last, met := p.reach(depth)
	consider(limit, limited)
	consider(p.Reference.Price, p.Reference.Date != 0)
	consider(first, met)
	consider(last, met)
	if low > high {
		return most, false
	}
	// Between two prices, a contract is worth the most at one of the ends.
	most, known = worth(p.Rules, low)
	if known && high != low {
		var atHigh decimal.Decimal
		atHigh, known = worth(p.Rules, high)
		most = decimal.Max(most, atHigh)
	}
	return most.Mul(decimal.NewFromInt(quantity)), known
}
