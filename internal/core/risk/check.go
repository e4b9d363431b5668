package risk

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Proposal is a valid order, or a valid amendment's new terms.
type Proposal struct {
	Holding
	Rules *spec.Instrument
	// Reference has no date if the instrument has no reference price.
	Reference spec.Settlement
	Side      spec.Side
	validate.Terms

	// For an amendment: what has filled, and what the order counts for now and on which account.
	Filled     int64
	Was        Exposure
	WasAccount string
}

// Check holds a proposal to every limit that covers it. A limit that cannot be
// worked out refuses. One that is already exceeded lets by whatever does not add to it.
func (d *Desk) Check(p *Proposal) *validate.Refusal {
	for i := range d.limits {
		l := &d.limits[i]
		if !l.covers(&p.Holding) {
			continue
		}
		limit, use := l.checkOrder(p)
		if limit == "" {
			limit, use = l.checkExposure(p, d.firm(p.Firm).tallyFor(l))
		}
		if limit != "" {
			return validate.RiskLimit.Refuse("%s for %s, and %s", limit, l.scope(&p.Holding), use)
		}
	}
	return nil
}

func is[T int64 | spec.Price](key string, limit *T) string {
	return fmt.Sprintf("%s is %v", key, *limit)
}

// checkOrder returns the limit that the order breaks by itself, and how.
func (l *Limit) checkOrder(p *Proposal) (limit, use string) {
	if l.Restricted {
		return "restricted is true", fmt.Sprintf("%s cannot be traded", p.Symbol)
	}
	if l.MaxOrderQty != nil && p.Quantity > *l.MaxOrderQty {
		return is("max_order_qty", l.MaxOrderQty), fmt.Sprintf("the order is for %d", p.Quantity)
	}
	if l.MaxOrderValue != nil {
		if use = p.exceedsValue(*l.MaxOrderValue); use != "" {
			return is("max_order_value", l.MaxOrderValue), use
		}
	}
	if l.Collar != nil {
		if use = p.strays(*l.Collar); use != "" {
			return is("collar", l.Collar), use
		}
	}
	if l.CollarPercent != nil {
		// A price has eight decimal places, so cutting the rest off changes no verdict.
		width := p.Reference.Price.Decimal().Abs().Mul(l.CollarPercent.Decimal()).Shift(8 - 2)
		if use = p.strays(spec.Price(decimal.Min(width, decimal.NewFromInt(int64(2*spec.MaxPrice))).IntPart())); use != "" {
			return is("collar_percent", l.CollarPercent), use
		}
	}
	return "", ""
}

func (p *Proposal) noReference() string {
	return p.Symbol + " has no reference price to measure by; an operator can set one"
}

func (p *Proposal) exceedsValue(most int64) (how string) {
	perPoint, known := multiplier(p.Rules)
	price := p.Price
	switch {
	case !known:
		return p.Symbol + "'s multiplier is not known"
	case p.Type == validate.Limit:
	case p.Reference.Date == 0:
		return p.noReference()
	default:
		price = p.Reference.Price
	}
	if value := price.Decimal().Abs().Mul(perPoint).Mul(decimal.NewFromInt(p.Quantity)); value.GreaterThan(decimal.NewFromInt(most)) {
		return fmt.Sprintf("the order is worth %v", value)
	}
	return ""
}

func (p *Proposal) strays(width spec.Price) (how string) {
	reference := p.Reference.Price
	switch {
	case p.Type != validate.Limit:
		return "a market order cannot be held to it; send a limit order"
	case p.Reference.Date == 0:
		return p.noReference()
	case p.Price < reference-width || p.Price > reference+width:
		tick, show := p.Rules.Tick, p.Rules.Format
		return fmt.Sprintf("%s is %s from the reference %s; send %s to %s", show(p.Price), show(max(p.Price-reference, reference-p.Price)),
			show(reference), show(-(width - reference).Floor(tick)), show((reference + width).Floor(tick)))
	default:
		return ""
	}
}

// checkExposure returns the limit that the order would take a tally past, and how.
func (l *Limit) checkExposure(p *Proposal, t *tally) (limit, use string) {
	change := Working(p.Side, p.Quantity-p.Filled)
	if l.Account == "" || p.WasAccount == p.Account {
		change = change.Minus(p.Was)
	}
	before, exposure, allOrders := t.at(&p.Holding)
	if l.Product == "" {
		before.Orders = allOrders
	}
	after := before.moved(exposure, exposure.Plus(change))

	key, oneSide, side, was, would := "max_long", l.MaxLong, "long", before.Long, after.Long
	if p.Side == spec.Sell {
		key, oneSide, side, was, would = "max_short", l.MaxShort, "short", before.Short, after.Short
	}
	passes := func(most *int64, was, would int64) bool { return most != nil && would > *most && would > was }
	position := func() string {
		return fmt.Sprintf("the worst case in %s would go from %d to %d %s", p.Product, was, would, side)
	}
	switch {
	case passes(l.MaxPosition, was, would):
		return is("max_position", l.MaxPosition), position()
	case passes(oneSide, was, would):
		return is(key, oneSide), position()
	case passes(l.MaxOpenOrders, before.Orders, after.Orders):
		return is("max_open_orders", l.MaxOpenOrders), fmt.Sprintf("%d are open; cancel one first", before.Orders)
	default:
		return "", ""
	}
}
