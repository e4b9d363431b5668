package settle

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

// Prices holds settlement prices and rates. Each is above zero.
type Prices map[Quote]spec.Price

// Quote names a price or a rate.
type Quote struct {
	Figure Figure
	// Of is a symbol. For Spot it may be a product instead, and for TxC it is empty.
	Of   string
	Date spec.Date
}

func (q Quote) String() string {
	if q.Of == "" {
		return fmt.Sprintf("%s on %v", q.Figure, q.Date)
	}
	return fmt.Sprintf("%s of %s on %v", q.Figure, q.Of, q.Date)
}

// Figure is a kind of price or rate.
type Figure string

// The figures, with the contracts' names for them.
const (
	// Settlement is a day's settlement price.
	Settlement Figure = "settlement price (PA)"
	// Fixing is the WM/Reuters closing rate on the fixing date, per unit of currency.
	Fixing Figure = "fixing rate"
	// TxC is B3's rate of reais per US dollar for settlement in one day.
	TxC Figure = "BRL per USD rate (TxC)"
	// Spot is B3's 16:00 rate of the quoted currency per US dollar.
	Spot Figure = "spot rate (PC)"
)

// source looks prices up. For one that is missing it notes the fault and gives
// 1, so that a single pass finds every fault; the results are then discarded.
type source struct {
	prices Prices
	faults map[string]bool
}

func (s *source) fault(format string, args ...any) {
	if s.faults == nil {
		s.faults = map[string]bool{}
	}
	s.faults[fmt.Sprintf(format, args...)] = true
}

func (s *source) err() error {
	if len(s.faults) == 0 {
		return nil
	}
	return errors.New(strings.Join(slices.Sorted(maps.Keys(s.faults)), "; "))
}

func (s *source) need(q Quote) decimal.Decimal {
	price, ok := s.prices[q]
	if !ok {
		s.fault("the %v is missing", q)
		return decimal.NewFromInt(1)
	}
	return price.Decimal()
}

func (s *source) txc(on spec.Date) decimal.Decimal { return s.need(Quote{TxC, "", on}) }

func (s *source) spot(instrument *spec.Instrument, on spec.Date) decimal.Decimal {
	if rate, ok := s.prices[Quote{Spot, string(instrument.Product), on}]; ok {
		return rate.Decimal()
	}
	return s.need(Quote{Spot, instrument.Symbol, on})
}

// settlement is a day's price, which from the fixing date on is the fixing
// rate. That may be given as a rate or as the fixing date's settlement price.
func (s *source) settlement(instrument *spec.Instrument, on spec.Date) decimal.Decimal {
	terms := instrument.Margin
	if on < terms.Fixing {
		return s.need(Quote{Settlement, instrument.Symbol, on})
	}
	asRate, asPrice := Quote{Fixing, instrument.Symbol, terms.Fixing}, Quote{Settlement, instrument.Symbol, terms.Fixing}
	price, hasPrice := s.prices[asPrice]
	if _, hasRate := s.prices[asRate]; hasPrice && !hasRate {
		return price.Decimal()
	}
	final := s.need(asRate).Mul(decimal.NewFromInt(terms.QuotedPer))
	if hasPrice && !final.Equal(price.Decimal()) {
		s.fault("the %v is %v, but the fixing rate makes it %v", asPrice, price, final)
	}
	return final
}
