package settle

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

var (
	one       = decimal.NewFromInt(1)
	faceValue = decimal.NewFromInt(100_000)
)

// leastUnitPrice tells a unit price, which some of B3's pages call the settlement price, from a rate.
const leastUnitPrice spec.Price = 2000e8

// source looks prices up. For one that is missing it notes the fault and gives
// 1, so that a single pass finds every fault; the results are then discarded.
type source struct {
	rules           *spec.Rulebook
	prices          *Prices
	faults, notices remarks
}

// remarks holds each text once.
type remarks map[string]bool

func (r remarks) add(format string, args ...any) { r[fmt.Sprintf(format, args...)] = true }

func (r remarks) sorted() []string { return slices.Sorted(maps.Keys(r)) }

func (s *source) err() error {
	if len(s.faults) == 0 {
		return nil
	}
	return errors.New(strings.Join(s.faults.sorted(), "; "))
}

func (s *source) find(q Quote) (spec.Price, bool) {
	g, ok := s.prices.given[q]
	if g.outranks != "" {
		s.notices.add("the %v is taken as %v from %s, over %s", q, g.Price, g.file, g.outranks)
	}
	return g.Price, ok
}

func (s *source) need(q Quote) decimal.Decimal {
	price, ok := s.find(q)
	if !ok {
		s.faults.add("the %v is missing", q)
		return one
	}
	return price.Decimal()
}

// ofProduct finds a figure that may be given once for every maturity.
func (s *source) ofProduct(figure Figure, in *spec.Instrument) decimal.Decimal {
	own := Quote{figure, in.Symbol, in.Date}
	rate, ok := s.find(Quote{figure, string(in.Product), in.Date})
	if !ok {
		return s.need(own)
	}
	if other, both := s.prices.given[own]; both && other.Price != rate {
		s.notices.add("the %v is taken as %v, which is given for all of %s, over its own %v", own, rate, in.Product, other.Price)
	}
	return rate.Decimal()
}

// factor turns a contract's worth into reais on the instrument's date.
func (s *source) factor(in *spec.Instrument) decimal.Decimal {
	switch in.Valuation.Factor {
	case spec.TxC:
		return s.need(Quote{TxC, "", in.Date})
	case spec.PreviousTxC:
		return s.need(Quote{TxC, "", s.rules.PreviousTradingDay(in.Date)})
	case spec.PreviousPTAX:
		day := in.Date - 1
		for !spec.IsBankingDay(day) {
			day--
		}
		return s.need(Quote{PTAX, "", day})
	case spec.OwnFactor:
		return s.ofProduct(Factor, in)
	default:
		return one
	}
}

// on is an instrument's rules on another day. Where there are none it notes the fault, and gives them as they are.
func (s *source) on(in *spec.Instrument, date spec.Date) *spec.Instrument {
	then, err := s.rules.Instrument(in.Symbol, date)
	if err == nil && then.Valuation != nil {
		return &then
	}
	s.faults.add("%s has no margin terms on %v", in.Symbol, date)
	return in
}

// quoted finds a settlement price as the product is quoted: in a file, else the
// venue's own, else what the forward rate of the same maturity makes it.
func (s *source) quoted(in *spec.Instrument) (spec.Price, bool) {
	q := Quote{Settlement, in.Symbol, in.Date}
	if price, ok := s.find(q); ok {
		if price <= 0 && !in.Signed {
			s.faults.add("the %v is %v; it must be above zero", q, price)
		}
		return price, true
	}
	// A contract's last price comes from outside the market.
	switch own := s.prices.venue[q]; {
	case own.Busted && !own.Priced():
		s.faults.add("the venue's %v was set by a trade that has been busted; have an operator set it, or give it in a file", q)
		return 1, true
	case own.Priced() && in.Date != in.Expiry:
		s.notices.add("the %v is the venue's own: %v, by %s", q, own.Price, own.Method)
		return own.Price, true
	}
	return s.fromForward(in)
}

func (s *source) needQuoted(in *spec.Instrument) (spec.Price, bool) {
	price, ok := s.quoted(in)
	if !ok {
		s.faults.add("the %v is missing", Quote{Settlement, in.Symbol, in.Date})
	}
	return price, ok
}

// settlement is the day's price in points: for a rate, its unit price.
func (s *source) settlement(in *spec.Instrument) decimal.Decimal {
	isRate := in.Valuation.Interest != ""
	if in.Margin != nil && in.Date >= in.Margin.Fixing {
		return s.final(in)
	}
	if isRate && in.Date >= in.Expiry {
		return faceValue
	}
	price, ok := s.needQuoted(in)
	if unit, given := s.find(Quote{UnitPrice, in.Symbol, in.Date}); given && isRate {
		return unit.Decimal()
	}
	if !ok || !isRate || price >= leastUnitPrice {
		return price.Decimal()
	}
	return s.points(in, price)
}

func (s *source) points(in *spec.Instrument, quoted spec.Price) decimal.Decimal {
	points, ok := in.Valuation.Points(quoted)
	if !ok {
		s.faults.add("%s has no unit price at a rate of %v", in.Symbol, quoted)
	}
	return points.Decimal()
}

// final is a currency future's price from the fixing date on. That may be given
// as a rate, as the fixing date's settlement price, or as a later day's previous price.
func (s *source) final(in *spec.Instrument) decimal.Decimal {
	terms := in.Margin
	asRate, asPrice := Quote{Fixing, in.Symbol, terms.Fixing}, Quote{Settlement, in.Symbol, terms.Fixing}
	price, hasPrice := s.find(asPrice)
	if !hasPrice && s.rules.PreviousTradingDay(in.Date) >= terms.Fixing {
		price, hasPrice = s.find(Quote{Previous, in.Symbol, in.Date})
	}
	if hasPrice && price <= 0 {
		s.faults.add("the %v is %v; it must be above zero", asPrice, price)
	}
	if _, hasRate := s.find(asRate); hasPrice && !hasRate {
		return price.Decimal()
	}
	final := s.need(asRate).Mul(decimal.NewFromInt(terms.QuotedPer))
	if hasPrice && !final.Equal(price.Decimal()) {
		s.faults.add("the %v is %v, but the fixing rate makes it %v", asPrice, price, final)
	}
	return final
}

// previous is the price in points from which a carried position's margin starts. The day's own
// figure outranks the last day's price, which B3 alters for interest and for corporate events.
func (s *source) previous(in *spec.Instrument) decimal.Decimal {
	eve := s.rules.PreviousTradingDay(in.Date)
	price, given := s.find(Quote{Previous, in.Symbol, in.Date})
	switch isRate := in.Valuation.Interest != ""; {
	case given && isRate && price < leastUnitPrice:
		s.faults.add("the %v is %v; it must be a unit price, and no rate", Quote{Previous, in.Symbol, in.Date}, price)
	case given:
		if last, ok := s.prices.given[Quote{Settlement, in.Symbol, eve}]; ok && !isRate && last.Price != price {
			s.notices.add("%s is margined from its previous price %v, though it settled at %v on %v", in.Symbol, price, last.Price, eve)
		}
	case isRate:
		return s.carried(s.on(in, eve), in)
	default:
		return s.settlement(s.on(in, eve))
	}
	return price.Decimal()
}

// carried moves a unit price from one session to the next, so that its worth in reais earns the overnight rate.
func (s *source) carried(then, now *spec.Instrument) decimal.Decimal {
	const places = 7
	overnight := DI
	if now.Valuation.Overnight == "selic" {
		overnight = Selic
	}
	growth := one
	for day := then.Date; day < now.Date; day++ {
		if !spec.IsBankingDay(day) {
			continue
		}
		rate, ok := s.find(Quote{overnight, "", day})
		if !ok {
			s.faults.add("the %v is missing, or else the %v to work it out", Quote{Previous, now.Symbol, now.Date}, Quote{overnight, "", day})
			return one
		}
		growth = growth.Mul(decimal.NewFromFloat(math.Pow(1+rate.Decimal().InexactFloat64()/100, 1.0/252)).Truncate(places))
	}
	growth = growth.Mul(s.factor(then)).DivRound(s.factor(now), places)
	return s.settlement(then).Mul(growth).Round(centPlaces)
}
