package risk

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// widest is more than the distance between any two prices.
const widest = 2 * spec.MaxPrice

// percentWidth is how far collar_percent lets a price be from the reference.
func (p *Proposal) percentWidth(l *Limit) spec.Price {
	var floor int64
	if l.CollarFloorTicks != nil {
		floor = *l.CollarFloorTicks
	} else if *l.CollarPercent > 0 {
		floor = 1
	}
	// A price has eight decimal places, so cutting the rest off changes no verdict.
	width := p.Reference.Price.Decimal().Abs().Mul(l.CollarPercent.Decimal()).Shift(8 - 2)
	return max(spec.Price(decimal.Min(width, decimal.NewFromInt(int64(widest))).IntPart()), min(spec.Price(floor), widest/p.Rules.Tick)*p.Rules.Tick)
}

// edges is the lowest and the highest ticks within a width of the reference.
func (p *Proposal) edges(width spec.Price) (low, high spec.Price) {
	return -(width - p.Reference.Price).Floor(p.Rules.Tick), (p.Reference.Price + width).Floor(p.Rules.Tick)
}

func (t *trial) checkCollars(r *rule) {
	if r.Collar != nil {
		t.checkCollar(r, "collar", *r.Collar, *r.Collar)
	}
	if r.CollarPercent != nil {
		t.checkCollar(r, "collar_percent", *r.CollarPercent, t.percentWidth(&r.Limit))
	}
}

func (t *trial) checkCollar(r *rule, key Key, value, width spec.Price) {
	switch reference := t.Reference.Price; {
	case t.yielding && (r.CollarAggressiveOnly || !t.leaves(width)):
	case !t.limited() && (!r.CollarMarketAsLimit || t.TimeInForce == validate.AtClose):
		t.note(r, over, key, value.String(), "a market order cannot be held to it; send a limit order")
	case t.Reference.Date == 0:
		t.note(r, over, key, value.String(), t.noReference())
	case r.CollarMarketAsLimit && r.ReportOnly && (!t.limited() || t.Priced): // in force, it would have held it to its edge
	case !t.limited():
		t.note(r, over, key, value.String(), "its edge is no price that this market order could be given; send a limit order")
	case r.CollarAggressiveOnly && !t.Side.Better(t.Price, reference):
	default:
		if at := r.gauge(int64(distance(t.Price, reference)), int64(width)); at != within {
			t.note(r, at, key, value.String(), t.strayed(&r.Limit, at, width))
		}
	}
}

func distance(a, b spec.Price) spec.Price { return max(a-b, b-a) }

// leaves reports whether an amendment takes an order from inside a collar to outside it.
func (p *Proposal) leaves(width spec.Price) bool {
	return p.Reference.Date != 0 && p.Replaces.limited() &&
		distance(p.Replaces.Price, p.Reference.Price) <= width && distance(p.Price, p.Reference.Price) > width
}

func (p *Proposal) strayed(l *Limit, at level, width spec.Price) string {
	show := p.Rules.Format
	how := fmt.Sprintf("%s is %s from the reference %s", show(p.Price), show(distance(p.Price, p.Reference.Price)), show(p.Reference.Price))
	switch low, high := p.edges(width); {
	case at == near:
		return how
	case !l.CollarAggressiveOnly:
		return fmt.Sprintf("%s; send %s to %s", how, show(low), show(high))
	case p.Side == spec.Buy:
		return fmt.Sprintf("%s; send %s or less", how, show(high))
	default:
		return fmt.Sprintf("%s; send %s or more", how, show(low))
	}
}

// holdToEdge makes a market order a limit order at the edge of the narrowest collar,
// if one of those in force asks for that. Where it cannot, the collars refuse the order.
func (p *Proposal) holdToEdge(rules []*rule) {
	if p.limited() && !p.Priced || p.Reference.Date == 0 || p.TimeInForce == validate.AtClose {
		return
	}
	width, asked := widest, false
	for _, r := range rules {
		if r.ReportOnly {
			continue
		}
		if asked = asked || r.CollarMarketAsLimit; r.Collar != nil {
			width = min(width, *r.Collar)
		}
		if r.CollarPercent != nil {
			width = min(width, p.percentWidth(&r.Limit))
		}
	}
	edge, valid := p.edge(width)
	switch old := &p.Replaces; {
	case !asked || !valid || p.Priced && !p.Side.Better(p.Price, edge):
		return
	case p.amends() && (!old.limited() || p.Side.Better(old.Price, edge)):
		return // it would worsen the order, which a call may have forbidden
	case p.Type == validate.Market && p.TimeInForce != validate.FillOrKill:
		p.TimeInForce = validate.ImmediateOrCancel
	}
	p.Type, p.Price = validate.Limit, edge
}

// edge is the boldest price within a width of the reference that the instrument takes, if there is one.
func (p *Proposal) edge(width spec.Price) (price spec.Price, valid bool) {
	tick, allowed := p.Rules.Tick, spec.Band{Low: -spec.MaxPrice, High: spec.MaxPrice}
	if p.Rules.Band != nil {
		allowed = *p.Rules.Band
	}
	if !p.Rules.Signed {
		allowed.Low = max(allowed.Low, tick)
	}
	lowest, highest := -(-allowed.Low).Floor(tick), allowed.High.Floor(tick)
	low, high := p.edges(width)
	if price = max(low, lowest); p.Side == spec.Buy {
		price = min(high, highest)
	}
	return price, lowest <= price && price <= highest
}
