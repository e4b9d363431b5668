// Package settle works out one day's variation margin by account, and the
// settlement at expiry, for the currency futures whose terms the rulebook holds.
// Its arithmetic is exact, and each trade's or position's amount is rounded once.
package settle

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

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
	rules   *spec.Rulebook
	date    spec.Date
	carried []Position
	trades  []Trade
	// instruments holds the rules of every symbol in carried and trades.
	instruments map[string]*spec.Instrument
}

// NewDay starts the settlement of a trading day.
func NewDay(rules *spec.Rulebook, date spec.Date) (*Day, error) {
	if !rules.IsTradingDay(date) {
		return nil, fmt.Errorf("%v is not a trading day; the nearest are %v and %v",
			date, rules.PreviousTradingDay(date), rules.NextTradingDay(date))
	}
	return &Day{rules: rules, date: date, instruments: map[string]*spec.Instrument{}}, nil
}

// Carry adds a position that was open at the end of the previous trading day.
func (d *Day) Carry(p Position) error {
	instrument, err := d.instrument(p.Symbol)
	switch {
	case err != nil:
		return err
	case d.date > instrument.Expiry:
		return fmt.Errorf("%s expired on %v, so no position in it is open on %v", p.Symbol, instrument.Expiry, d.date)
	case p.Quantity != 0:
		d.carried = append(d.carried, p)
	}
	return nil
}

// Add adds one side of one of the day's trades.
func (d *Day) Add(t Trade) error {
	instrument, err := d.instrument(t.Symbol)
	switch {
	case err != nil:
		return err
	case instrument.Expired(d.date):
		return fmt.Errorf("%s's last trading day was %v, so it cannot have traded on %v", t.Symbol, instrument.LastTradingDay, d.date)
	case t.Price <= 0:
		return fmt.Errorf("the price %v is not above zero", t.Price)
	}
	d.trades = append(d.trades, t)
	return nil
}

func (d *Day) instrument(symbol string) (*spec.Instrument, error) {
	if known := d.instruments[symbol]; known != nil {
		return known, nil
	}
	instrument, err := d.rules.Instrument(symbol, d.date)
	if err != nil {
		return nil, err
	}
	if instrument.Margin == nil {
		return nil, fmt.Errorf("%w for %s; leave %s out, or give its terms in a rules file", errNoTerms, instrument.Product, symbol)
	}
	d.instruments[symbol] = &instrument
	return &instrument, nil
}

// Settle draws up the statement. If prices or rates are missing, the error names them all.
func (d *Day) Settle(prices Prices, rounding Rounding) (*Statement, error) {
	c := calculator{Day: d, rounding: rounding, source: source{prices: prices}}
	s := &Statement{Date: d.date, Payment: d.rules.NextTradingDay(d.date), Lines: []Line{}}
	previous := d.rules.PreviousTradingDay(d.date)

	for _, p := range net(d.carried) {
		// Once a session has settled at the fixing rate, the price moves no more.
		if instrument := d.instruments[p.Symbol]; previous < instrument.Margin.Fixing {
			s.Lines = append(s.Lines, c.margin(Carried, p, c.settlement(instrument, previous)))
		}
	}
	all := slices.Clone(d.carried)
	for _, t := range d.trades {
		s.Lines = append(s.Lines, c.margin(Traded, t.Position, t.Price.Decimal()))
		all = append(all, t.Position)
	}
	s.Positions = []Position{}
	for _, p := range net(all) {
		if d.date == d.instruments[p.Symbol].Expiry {
			s.Lines = append(s.Lines, c.expiry(p))
		} else {
			s.Positions = append(s.Positions, p)
		}
	}
	if err := c.err(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.Lines, func(a, b Line) int { return compare(a.Position, b.Position) })
	s.addUp()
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

// calculator applies the contracts' formulas.
type calculator struct {
	*Day
	source
	rounding Rounding
}

// margin is clause 2 of both contracts: (PA - from) × TxC × size/1000 × n, over PC for CAN.
func (c *calculator) margin(kind Kind, p Position, from decimal.Decimal) Line {
	instrument := c.instruments[p.Symbol]
	line := Line{Position: p, Kind: kind, From: &from, To: c.settlement(instrument, c.date), Payment: c.rules.NextTradingDay(c.date)}
	line.Unrounded, line.Margin = c.inReais(&line, line.To.Sub(from), c.date)
	line.Entry = entryOf(line.Margin)
	return line
}

// expiry closes a position. Its value is clause 3 of the EUP contract: rate × TxC × size × n.
func (c *calculator) expiry(p Position) Line {
	instrument := c.instruments[p.Symbol]
	line := Line{Position: p, Kind: Expiry, To: c.settlement(instrument, c.date), Entry: NoEntry, Payment: c.date}
	if instrument.Margin.ValueAtExpiry {
		var value Money
		line.Unrounded, value = c.inReais(&line, line.To, instrument.Margin.Conversion)
		line.Value = &value
	}
	return line
}

// inReais turns points of price into money for the line's contracts, at one
// day's rates, which it notes on the line. The one division comes last.
func (c *calculator) inReais(line *Line, points decimal.Decimal, on spec.Date) (unrounded decimal.Decimal, rounded Money) {
	instrument := c.instruments[line.Symbol]
	terms := instrument.Margin
	line.TxC = new(c.txc(on))
	dividend := points.Mul(*line.TxC).Mul(decimal.NewFromInt(terms.Size)).Mul(decimal.NewFromInt(line.Quantity))
	divisor := decimal.NewFromInt(terms.QuotedPer)
	if terms.DivideBySpot {
		line.Spot = new(c.spot(instrument, on))
		divisor = divisor.Mul(*line.Spot)
	}
	return dividend.DivRound(divisor, unroundedPlaces), c.rounding.divide(dividend, divisor)
}
