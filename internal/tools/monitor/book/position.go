package book

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/spec"
)

// Holding says whose a position is, and in what.
type Holding struct {
	// Session is the one that entered the orders.
	Session string `json:"session,omitempty"`
	Account string `json:"account,omitempty"`
	Symbol  string `json:"symbol,omitempty"`
	// Contract is what tells it from others of the symbol, such as its maturity.
	Contract string `json:"contract,omitempty"`
}

// Instrument is the symbol and the contract together.
func (h Holding) Instrument() string {
	if h.Contract == "" {
		return h.Symbol
	}
	return h.Symbol + " " + h.Contract
}

// holder is a holding as the book keeps it.
type holder struct {
	Session, Account string
	Contract         contractID
}

func (b *Book) holding(h holder) Holding {
	c := b.kept.Contracts[h.Contract]
	return Holding{h.Session, h.Account, c.Symbol, c.Label}
}

// Position is what a holding began the day with, and what its fills come to.
type Position struct {
	Holding
	Net follow.Quantity `json:"net"`
	// Opening includes today's busts and corrections of earlier days' fills.
	Opening follow.Quantity `json:"opening,omitzero"`
	Bought  follow.Quantity `json:"bought"`
	Sold    follow.Quantity `json:"sold"`
	// The averages are of the fills' own prices, and nil where there are none.
	AverageBuy  *decimal.Decimal `json:"average_buy"`
	AverageSell *decimal.Decimal `json:"average_sell"`
	// Buying and Selling are what working orders have left.
	Buying  follow.Quantity `json:"buying"`
	Selling follow.Quantity `json:"selling"`
}

// Kind implements [Event].
func (Position) Kind() Kind { return KindPosition }

type position struct {
	Net, Buying, Selling follow.Quantity
	// Tallies is the day's changes to Net, by the trade dates of their reports.
	Tallies []tally
	// Unclaimed marks an opening position that no report has touched.
	Unclaimed bool
}

type tally struct {
	Date                 spec.Date
	Change, Bought, Sold follow.Quantity
	Paid, Received       decimal.Decimal
}

func (b *Book) position(h holder) *position {
	p := b.kept.Positions[h]
	if p == nil {
		p = new(position)
		b.kept.Positions[h] = p
	}
	if len(b.unclaimed) > 0 {
		b.claim(h)
	}
	return p
}

// move adds some of a fill to a position, or with a negative quantity takes it away.
func (b *Book) move(h holder, date spec.Date, n *note, f *follow.Fill, quantity follow.Quantity) {
	if quantity.IsZero() || b.inOpening(date) {
		return
	}
	p := b.position(h)
	at := slices.IndexFunc(p.Tallies, func(t tally) bool { return t.Date == date })
	if at < 0 {
		at, p.Tallies = len(p.Tallies), append(p.Tallies, tally{Date: date})
	}
	change := quantity
	if f.Side == spec.Sell {
		change = quantity.Negated()
	}
	b.moved = append(b.moved, movement{holder: h, change: change})
	t, value := &p.Tallies[at], f.Price.Decimal().Mul(quantity.Decimal())
	switch p.Net, t.Change = p.Net.Plus(change), t.Change.Plus(change); {
	case n.Day < b.kept.Day || b.inOpening(n.Date):
	case f.Side == spec.Buy:
		t.Bought, t.Paid = t.Bought.Plus(quantity), t.Paid.Add(value)
	default:
		t.Sold, t.Received = t.Sold.Plus(quantity), t.Received.Add(value)
	}
}

// Positions returns each holding that is not flat, has traded today or has a working order, by session, account and contract.
func (b *Book) Positions() (positions []Position) {
	for h, p := range b.kept.Positions {
		shown := Position{Net: p.Net, Buying: p.Buying, Selling: p.Selling}
		var paid, received decimal.Decimal
		for _, t := range p.Tallies {
			shown.Bought, shown.Sold, paid, received = shown.Bought.Plus(t.Bought), shown.Sold.Plus(t.Sold), paid.Add(t.Paid), received.Add(t.Received)
		}
		if shown != (Position{}) {
			shown.Holding, shown.Opening = b.holding(h), p.Net.Minus(shown.Bought).Plus(shown.Sold)
			shown.AverageBuy, shown.AverageSell = average(paid, shown.Bought), average(received, shown.Sold)
			positions = append(positions, shown)
		}
	}
	slices.SortFunc(positions, func(a, b Position) int { return a.compare(b.Holding) })
	return positions
}

func (h Holding) compare(other Holding) int {
	return cmp.Or(cmp.Compare(h.Session, other.Session), cmp.Compare(h.Account, other.Account),
		cmp.Compare(h.Symbol, other.Symbol), cmp.Compare(h.Contract, other.Contract))
}

func average(value decimal.Decimal, quantity follow.Quantity) *decimal.Decimal {
	const places = 8
	if quantity.IsZero() {
		return nil
	}
	return new(value.DivRound(quantity.Decimal(), places))
}
