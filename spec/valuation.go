package spec

import (
	"cmp"
	"math"

	"github.com/shopspring/decimal"
)

// Valuation is how a future's price becomes money. One contract gains its
// [Valuation.Worth] of the change in its [Valuation.Points], times the day's Factor.
type Valuation struct {
	// Multiplier is the worth of Per points. It is zero if there are Legs.
	Multiplier Price
	Per        int64
	// Factor turns that worth into reais.
	Factor Factor
	// DivideBySpot says that the worth is not in US dollars, and becomes so at the day's spot rate.
	DivideBySpot bool

	// Interest is set for a product that is quoted as a rate and margined by its
	// unit price. Buying the rate is selling the unit price.
	Interest Interest
	// Days is how many of Interest's days are left to the expiry.
	Days int
	// Overnight names the rate at which a unit price is carried to the next day: di or selic.
	Overnight string

	// Legs is set for a forward rate, whose trades become two trades in another product.
	Legs Legs
}

// Factor names a daily figure. The zero Factor is none: the worth is in reais.
type Factor string

// The factors.
const (
	// TxC is B3's rate of reais per US dollar, for settlement in one day.
	TxC Factor = "txc"
	// PreviousTxC is that of the trading day before.
	PreviousTxC Factor = "previous_txc"
	// PreviousPTAX is the central bank's dollar rate of the banking day before.
	PreviousPTAX Factor = "previous_ptax"
	// OwnFactor is a rate or an index of the product's own.
	OwnFactor Factor = "own"
)

// Interest says how a rate, in percent a year, discounts a unit price.
type Interest string

// The kinds of interest.
const (
	// Compound counts banking days, 252 to the year.
	Compound Interest = "compound_252"
	// Linear counts calendar days, 360 to the year.
	Linear Interest = "linear_360"
)

// Legs says what a trade in a forward rate becomes: a long leg in the trade's
// maturity, and a short leg with the other side in the first maturity.
type Legs struct {
	Product Product
	// Reversed gives the short leg the trade's side, which the long leg otherwise has.
	Reversed bool
	// AtPrevious prices the short leg at its previous settlement rate, and not the day's.
	AtPrevious bool
}

// faceValue is a unit price at expiry.
const faceValue = 100_000

// Points is the price itself, or a rate's unit price to the cent, which falls as
// the rate rises. It fails for a rate so far below zero that it has no unit price.
func (v *Valuation) Points(quoted Price) (points Price, ok bool) {
	const cent = priceOne / 100
	switch v.Interest {
	case Compound:
		// A float's error here is about a billionth of a cent.
		growth := math.Pow(1+float64(quoted)/float64(100*priceOne), float64(v.Days)/252)
		cents := math.Round(100 * faceValue / growth)
		if quoted <= -100*priceOne || cents > float64(MaxPrice/cent) {
			return 0, false
		}
		return Price(cents) * cent, true
	case Linear:
		year := decimal.NewFromInt(36000)
		growth := year.Add(quoted.Decimal().Mul(decimal.NewFromInt(int64(v.Days))))
		if growth.LessThan(decimal.NewFromInt(4)) { // the unit price would pass MaxPrice
			return 0, false
		}
		return Price(year.Mul(decimal.NewFromInt(100*faceValue)).DivRound(growth, 0).IntPart()) * cent, true
	default:
		return quoted, true
	}
}

// Worth is what so many points of one contract are worth, before the Factor.
func (v *Valuation) Worth(points Price) decimal.Decimal {
	worth := points.Decimal().Mul(v.Multiplier.Decimal())
	if v.Per > 1 {
		return worth.Div(decimal.NewFromInt(v.Per))
	}
	return worth
}

// HasMultiplier reports whether a product's futures have a [Valuation] with a multiplier on a date.
func (r *Rulebook) HasMultiplier(p Product, on Date) bool {
	all := r.products[p]
	if len(all) == 0 {
		return false
	}
	t := r.termsOf(all[0], on, tableEnd)
	return t.margin.Size != 0 || t.valuation.Multiplier != 0
}

// none is how a rules file takes back a factor or a kind of interest.
const none = "none"

func (t *terms) valuationOf(instrument *Instrument) *Valuation {
	if t.margin.Size == 0 && t.valuation.Multiplier == 0 && t.valuation.Legs.Product == "" {
		return nil
	}
	v := t.valuation
	v.Per, v.DivideBySpot = 1, t.margin.DivideBySpot
	if t.margin.Size != 0 {
		v.Multiplier, v.Per, v.Factor = Price(t.margin.Size)*priceOne, t.margin.QuotedPer, cmp.Or(v.Factor, TxC)
	}
	if v.Factor == none {
		v.Factor = ""
	}
	switch v.Interest {
	case Compound:
		v.Days = bankingDays(instrument.Date, instrument.Expiry)
	case Linear:
		v.Days = max(0, int(instrument.Expiry-instrument.Date))
	default:
		v.Interest = ""
	}
	return &v
}

// marginKeys reads the terms of a [Margin] and of a [Valuation]. A product has
// a size, a multiplier or legs: a row that gives one takes the others back.
func (e *entry) marginKeys() fields {
	shape := func(t *terms) {
		t.margin.Size, t.margin.QuotedPer, t.valuation.Multiplier, t.valuation.Legs.Product = 0, 0, 0, ""
	}
	var given string
	only := func(read func(value) error) func(value) error {
		return func(v value) error {
			if given != "" {
				return v.errorf("the row has both %s and %s; keep one", given, v.key)
			}
			given = v.key
			return read(v)
		}
	}
	return fields{
		"size":            only(sets(e, between[int64](1, 1e9), func(t *terms, n int64) { t.margin.Size, t.valuation.Legs.Product = n, "" })),
		"quoted_per":      sets(e, between[int64](1, 1e9), func(t *terms, n int64) { t.margin.QuotedPer = n }),
		"multiplier":      only(sets(e, readTick, func(t *terms, m Price) { shape(t); t.valuation.Multiplier = m })),
		"legs":            only(sets(e, readProduct, func(t *terms, p Product) { shape(t); t.valuation.Legs.Product = p })),
		"factor":          sets(e, oneOf(none, TxC, PreviousTxC, PreviousPTAX, OwnFactor), func(t *terms, f Factor) { t.valuation.Factor = f }),
		"interest":        sets(e, oneOf(none, Compound, Linear), func(t *terms, i Interest) { t.valuation.Interest = i }),
		"overnight":       sets(e, oneOf("di", "selic"), func(t *terms, rate string) { t.valuation.Overnight = rate }),
		"divide_by_spot":  sets(e, readBool, func(t *terms, b bool) { t.margin.DivideBySpot = b }),
		"value_at_expiry": sets(e, readBool, func(t *terms, b bool) { t.margin.ValueAtExpiry = b }),
		"legs_reversed":   sets(e, readBool, func(t *terms, b bool) { t.valuation.Legs.Reversed = b }),
		"short_leg_rate":  sets(e, oneOf("settlement", "previous"), func(t *terms, rate string) { t.valuation.Legs.AtPrevious = rate == "previous" }),
	}
}
