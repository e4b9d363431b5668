package settle

import (
	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

// calculator applies the contracts' formulas.
type calculator struct {
	source
	rounding Rounding
}

// traded is a trade's line or, for a forward rate, those of its two legs.
func (c *calculator) traded(t Trade, in *spec.Instrument, l legs) []Line {
	c.compareRates(t, in)
	if l.long == nil {
		return []Line{c.struck(Traded, t, in)}
	}
	terms := in.Valuation.Legs
	quantity, shortRate := t.Quantity, c.shortRate(l, terms)
	if terms.Reversed {
		quantity = -quantity
	}
	lines := []Line{
		c.struck(ShortLeg, Trade{Position{t.Account, l.short.Symbol, -l.shortQuantity(quantity, t.Price)}, shortRate}, l.short),
		c.struck(LongLeg, Trade{Position{t.Account, l.long.Symbol, quantity}, l.longRate(shortRate, t.Price)}, l.long),
	}
	for i := range lines {
		lines[i].LegOf = &Forward{t.Symbol, t.Quantity, t.Price}
	}
	return lines
}

// compareRates says if a traded rate is nothing like the day's. A unit price hides that, and rates near zero may differ by any factor.
func (c *calculator) compareRates(t Trade, in *spec.Instrument) {
	day, given := c.prices.given[Quote{Settlement, in.Symbol, in.Date}]
	traded, settled := t.Price.Decimal(), day.Decimal()
	isRate := in.Valuation.Interest != "" || in.Valuation.Legs.Product != ""
	if given && isRate && day.Price < leastUnitPrice && farApart(traded, settled) && traded.Sub(settled).Abs().GreaterThan(one) {
		c.notices.add("%s traded at %v and settled at %v; check that both are rates in percent", in.Symbol, t.Price, day.Price)
	}
}

func (c *calculator) struck(kind Kind, t Trade, in *spec.Instrument) Line {
	line := c.margin(kind, t.Position, in, c.points(in, t.Price))
	if in.Valuation.Interest != "" {
		line.Rate = &t.Price
	}
	return line
}

// halfCent is how far one contract's margin may be from B3's figure before that is said.
var halfCent = decimal.New(5, -3)

func (c *calculator) held(p Position, in *spec.Instrument) Line {
	line := c.margin(Carried, p, in, c.previous(in))
	if b3, ok := c.prices.margins[Quote{Settlement, in.Symbol, in.Date}]; ok {
		// B3's is for a contract that is long the unit price.
		if ours := line.Unrounded.DivRound(contracts(p, in), unroundedPlaces); ours.Sub(b3).Abs().GreaterThan(halfCent) {
			c.notices.add("one %s carried comes to %v, and to %v in B3's report; check the day's rates", in.Symbol, ours.Round(centPlaces), b3.Round(centPlaces))
		}
	}
	return line
}

// margin is (PA - from) × multiplier × factor × n, over PC where the price is in another currency.
func (c *calculator) margin(kind Kind, p Position, in *spec.Instrument, from decimal.Decimal) Line {
	line := Line{Position: p, Kind: kind, From: &from, To: c.settlement(in), Payment: c.rules.NextTradingDay(in.Date)}
	line.Unrounded, line.Margin = c.inReais(&line, line.To.Sub(from), in)
	line.Entry = entryOf(line.Margin)
	if farApart(from, line.To) {
		c.notices.add("%s is margined from %v to %v; check the decimal mark and the unit of each", in.Symbol, from, line.To)
	}
	return line
}

// farApart reports whether one figure is over five times the other, as 5.400 read as 5.4 is, or a rate given as a fraction.
func farApart(a, b decimal.Decimal) bool {
	return decimal.Max(a.Abs(), b.Abs()).GreaterThan(decimal.Min(a.Abs(), b.Abs()).Mul(decimal.NewFromInt(5)))
}

// expiry closes a position. Its value is clause 3 of the EUP contract: rate × TxC × size × n.
func (c *calculator) expiry(p Position, in *spec.Instrument) Line {
	line := Line{Position: p, Kind: Expiry, To: c.settlement(in), Entry: NoEntry, Payment: in.Date}
	if in.Margin != nil && in.Margin.ValueAtExpiry {
		var value Money
		line.Unrounded, value = c.inReais(&line, line.To, c.on(in, in.Margin.Conversion))
		line.Value = &value
	}
	return line
}

// contracts is how many a position is long the price. Buying a rate is selling its unit price.
func contracts(p Position, in *spec.Instrument) decimal.Decimal {
	if in.Valuation.Interest != "" {
		return decimal.NewFromInt(-p.Quantity)
	}
	return decimal.NewFromInt(p.Quantity)
}

// inReais turns points of price into money for the line's contracts, at the rates
// of the instrument's date, which it notes on the line. The one division comes last.
func (c *calculator) inReais(line *Line, points decimal.Decimal, in *spec.Instrument) (unrounded decimal.Decimal, rounded Money) {
	terms, factor := in.Valuation, c.factor(in)
	switch terms.Factor {
	case spec.TxC, spec.PreviousTxC:
		line.TxC = &factor
	case spec.PreviousPTAX, spec.OwnFactor:
		line.Factor = &factor
	}
	dividend := points.Mul(factor).Mul(terms.Multiplier.Decimal()).Mul(contracts(line.Position, in))
	divisor := decimal.NewFromInt(terms.Per)
	if terms.DivideBySpot {
		line.Spot = new(c.ofProduct(Spot, in))
		divisor = divisor.Mul(*line.Spot)
	}
	return dividend.DivRound(divisor, unroundedPlaces), c.rounding.divide(dividend, divisor)
}
