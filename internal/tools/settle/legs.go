package settle

import (
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

// percentYear is a linear rate's year of 360 days, times the 100 of a percentage.
var percentYear = decimal.NewFromInt(36000)

// legs is the two maturities that a forward rate spans, on one day.
type legs struct{ short, long *spec.Instrument }

// legsOf finds a forward rate's legs. The short one is in the first maturity,
// or in the second from the first's next-to-last trading day.
func legsOf(rules *spec.Rulebook, forward *spec.Instrument) (legs, error) {
	product := forward.Valuation.Legs.Product
	long, err := leg(rules, product, forward.Maturity, forward.Date)
	if err != nil {
		return legs{}, fmt.Errorf("%s's long leg: %w", forward.Symbol, err)
	}
	year, month, _ := forward.Date.Civil()
	for ahead := time.Month(1); ; ahead++ {
		maturity := spec.NewDate(year, month+ahead, 1)
		if maturity >= forward.Maturity {
			return legs{}, fmt.Errorf("%s has no earlier maturity of %s left for its short leg", forward.Symbol, product)
		}
		short, err := leg(rules, product, maturity, forward.Date)
		if err != nil {
			return legs{}, fmt.Errorf("%s's short leg: %w", forward.Symbol, err)
		}
		if forward.Date < rules.PreviousTradingDay(short.LastTradingDay) {
			return legs{short, long}, nil
		}
	}
}

func leg(rules *spec.Rulebook, product spec.Product, maturity, on spec.Date) (*spec.Instrument, error) {
	in, err := rules.Instrument(symbolOf(product, maturity), on)
	if err == nil && (in.Valuation == nil || in.Valuation.Interest != spec.Linear || in.Valuation.Multiplier == 0) {
		err = fmt.Errorf("%s is not margined as a linear rate", in.Symbol)
	}
	return &in, err
}

func symbolOf(product spec.Product, maturity spec.Date) string {
	year, month, _ := maturity.Civil()
	return fmt.Sprintf("%s%c%02d", product, "FGHJKMNQUVXZ"[month-1], year%100)
}

// growth is 36000 × (1 + rate × days/36000), which is exact.
func growth(rate spec.Price, days int) decimal.Decimal {
	return percentYear.Add(rate.Decimal().Mul(decimal.NewFromInt(int64(days))))
}

func (l legs) between(forward spec.Price) decimal.Decimal {
	return growth(forward, l.long.Valuation.Days-l.short.Valuation.Days)
}

// shortQuantity discounts a trade's quantity from the long leg's expiry to the short one's, to the nearest contract.
func (l legs) shortQuantity(quantity int64, forward spec.Price) int64 {
	return decimal.NewFromInt(quantity).Mul(percentYear).DivRound(l.between(forward), 0).IntPart()
}

// longRate compounds the short leg's rate with the forward rate, to three places.
func (l legs) longRate(short, forward spec.Price) spec.Price {
	both := growth(short, l.short.Valuation.Days).Mul(l.between(forward))
	days := decimal.NewFromInt(int64(l.long.Valuation.Days))
	rate := both.Sub(percentYear.Mul(percentYear)).DivRound(percentYear.Mul(days), 3)
	return spec.Price(rate.Shift(8).IntPart())
}

// rate is a settlement price that must be a rate, and no unit price.
func (s *source) rate(in *spec.Instrument) spec.Price {
	rate, _ := s.needQuoted(in)
	if rate >= leastUnitPrice || rate <= -leastUnitPrice {
		s.faults.add("the %v is %v; a forward rate's legs need it as a rate", Quote{Settlement, in.Symbol, in.Date}, rate)
		return 0
	}
	return rate
}

// shortRate is the rate at which the short leg of the day's trades is struck.
func (s *source) shortRate(l legs, terms spec.Legs) spec.Price {
	if !terms.AtPrevious {
		return s.rate(l.short)
	}
	if rate, ok := s.find(Quote{PreviousRate, l.short.Symbol, l.short.Date}); ok {
		return rate
	}
	return s.rate(s.on(l.short, s.rules.PreviousTradingDay(l.short.Date)))
}

// fromForward works out a settlement rate as B3 does, from that of the forward rate whose long leg it is.
func (s *source) fromForward(in *spec.Instrument) (spec.Price, bool) {
	if in.Valuation.Interest != spec.Linear {
		return 0, false
	}
	for _, product := range s.rules.Products() {
		forward, err := s.rules.Instrument(symbolOf(product, in.Maturity), in.Date)
		if err != nil || forward.Valuation == nil || forward.Valuation.Legs.Product != in.Product || forward.Valuation.Interest != "" {
			continue
		}
		l, err := legsOf(s.rules, &forward)
		if err != nil {
			continue
		}
		if _, ok := s.quoted(&forward); ok {
			rate := l.longRate(s.rate(l.short), s.rate(&forward))
			s.notices.add("the %v is worked out from %s and %s: %v", Quote{Settlement, in.Symbol, in.Date}, forward.Symbol, l.short.Symbol, rate)
			return rate, true
		}
	}
	return 0, false
}
