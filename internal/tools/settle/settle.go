// Package settle works out one day's variation margin by account, and the
// settlement at expiry, for the futures whose terms the rulebook holds.
// Its arithmetic is exact, and each trade's or position's amount is rounded once.
package settle

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fixcall/fixcall/spec"
)

var errNoTerms = errors.New("the rulebook has no margin terms")

// Position is an account's contracts in one symbol: long if positive, short if negative.
type Position struct {
	Account  string `json:"account"`
	Symbol   string `json:"symbol"`
	Quantity int64  `json:"quantity"`
}

// Trade is one side of a trade: the position it opens or closes, and its price.
type Trade struct {
	Position
	Price spec.Price
}

// Day gathers what one trading day settles.
type Day struct {
	// Products, if any are named, are the only ones to settle.
	Products []spec.Product

	rules   *spec.Rulebook
	date    spec.Date
	carried []Position
	trades  []Trade
	// instruments holds the rules of every symbol in carried and trades, and of their legs.
	instruments map[string]*spec.Instrument
	legs        map[string]legs
	// firms holds those that a journal has named, and leftOut counts what is not in Products.
	firms   map[string]bool
	leftOut int
}

// NewDay starts the settlement of a trading day.
func NewDay(rules *spec.Rulebook, date spec.Date) (*Day, error) {
	if !rules.IsTradingDay(date) {
		return nil, fmt.Errorf("%v is not a trading day; the nearest are %v and %v",
			date, rules.PreviousTradingDay(date), rules.NextTradingDay(date))
	}
	return &Day{rules: rules, date: date, instruments: map[string]*spec.Instrument{}, legs: map[string]legs{}, firms: map[string]bool{}}, nil
}

// Carry adds a position that was open at the end of the previous trading day.
func (d *Day) Carry(p Position) error {
	in, err := d.instrument(p.Symbol)
	switch {
	case in == nil:
		return err
	case in.Valuation.Legs.Product != "":
		return fmt.Errorf("a trade in %s leaves no position in it; give those in its %s legs", p.Symbol, in.Valuation.Legs.Product)
	case in.Expiry == 0 && in.Expired(d.date):
		return fmt.Errorf("%s's month has ended, so no position in it is open on %v", p.Symbol, d.date)
	case in.Expiry != 0 && d.date > in.Expiry:
		return fmt.Errorf("%s expired on %v, so no position in it is open on %v", p.Symbol, in.Expiry, d.date)
	case p.Quantity != 0:
		d.carried = append(d.carried, p)
	}
	return nil
}

// Add adds one side of one of the day's trades.
func (d *Day) Add(t Trade) error {
	in, err := d.instrument(t.Symbol)
	if in == nil {
		return err
	}
	isForward := in.Valuation.Legs.Product != ""
	switch {
	case in.Expired(d.date):
		return fmt.Errorf("%s's last trading day was %v, so it cannot have traded on %v", t.Symbol, in.LastTradingDay, d.date)
	case t.Price <= 0 && !in.Signed:
		return fmt.Errorf("the price %v is not above zero", t.Price)
	case t.Price >= leastUnitPrice && (isForward || in.Valuation.Interest != ""):
		return fmt.Errorf("%s trades as a rate, and %v is none; give the rate, and the side that it was bought or sold on", t.Symbol, t.Price)
	case isForward:
		err = d.findLegs(in, t.Price)
	}
	if _, ok := in.Valuation.Points(t.Price); !ok {
		return fmt.Errorf("%s has no unit price at a rate of %v", t.Symbol, t.Price)
	}
	if err == nil {
		d.trades = append(d.trades, t)
	}
	return err
}

func (d *Day) findLegs(forward *spec.Instrument, rate spec.Price) (err error) {
	l, known := d.legs[forward.Symbol]
	if !known {
		if l, err = legsOf(d.rules, forward); err != nil {
			return err
		}
		d.legs[forward.Symbol], d.instruments[l.short.Symbol], d.instruments[l.long.Symbol] = l, l.short, l.long
	}
	if l.between(rate).LessThan(one) {
		return fmt.Errorf("%s has no legs at a rate of %v", forward.Symbol, rate)
	}
	return nil
}

// instrument is nil, with no error, for a product that is not to be settled.
func (d *Day) instrument(symbol string) (*spec.Instrument, error) {
	in := d.instruments[symbol]
	if in == nil {
		found, err := d.rules.Instrument(symbol, d.date)
		if err != nil {
			return nil, err
		}
		in, d.instruments[symbol] = &found, &found
	}
	if len(d.Products) > 0 && !slices.Contains(d.Products, in.Product) {
		d.leftOut++
		return nil, nil
	}
	if in.Valuation == nil {
		return nil, fmt.Errorf("%w for %s; leave it out, or give the terms of %s in a rules file", errNoTerms, symbol, in.Product)
	}
	return in, nil
}

// Settle draws up the statement. If prices or rates are missing, the error names them all.
func (d *Day) Settle(prices *Prices, rounding Rounding) (*Statement, error) {
	c := calculator{source{d.rules, prices, remarks{}, remarks{}}, rounding}
	s := &Statement{Date: d.date, Payment: d.rules.NextTradingDay(d.date), Lines: []Line{}, Positions: []Position{}}
	previous := d.rules.PreviousTradingDay(d.date)
	d.oneSpelling(c.notices)

	for _, p := range net(d.carried) {
		// Once a session has settled at the fixing rate, the price moves no more.
		if in := d.instruments[p.Symbol]; in.Margin == nil || previous < in.Margin.Fixing {
			s.Lines = append(s.Lines, c.held(p, in))
		}
	}
	all := slices.Clone(d.carried)
	for _, t := range d.trades {
		for _, line := range c.traded(t, d.instruments[t.Symbol], d.legs[t.Symbol]) {
			s.Lines, all = append(s.Lines, line), append(all, line.Position)
		}
	}
	for _, p := range net(all) {
		if in := d.instruments[p.Symbol]; d.date == in.Expiry {
			s.Lines = append(s.Lines, c.expiry(p, in))
		} else {
			s.Positions = append(s.Positions, p)
		}
	}
	if err := c.err(); err != nil {
		return nil, err
	}
	if d.leftOut > 0 {
		c.notices.add("positions and sides of trades in other products left out: %d", d.leftOut)
	}
	slices.SortStableFunc(s.Lines, func(a, b Line) int { return compare(a.Position, b.Position) })
	if s.addUp(); s.NetIsRounding {
		c.notices.add("the margins sum to zero before rounding; the net of %v comes of rounding each line to the cent, and is no account's", s.Net)
	}
	s.notices = c.notices.sorted()
	return s, nil
}

// net sums positions by account and symbol, and drops those that come to nothing.
func net(positions []Position) []Position {
	sums := map[Position]int64{}
	for _, p := range positions {
		sums[Position{Account: p.Account, Symbol: p.Symbol}] += p.Quantity
	}
	var open []Position
	for _, p := range slices.SortedFunc(maps.Keys(sums), compare) {
		if p.Quantity = sums[p]; p.Quantity != 0 {
			open = append(open, p)
		}
	}
	return open
}

func compare(a, b Position) int {
	return cmp.Or(cmp.Compare(a.Account, b.Account), cmp.Compare(a.Symbol, b.Symbol))
}
