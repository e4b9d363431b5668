package book

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

// Holding says whose a position is, and in what.
type Holding struct {
	// Session is the one that entered the orders.
	Session string `json:"session,omitempty"`
	Account string `json:"account,omitempty"`
	Symbol  string `json:"symbol,omitempty"`
}

// Position is what a holding's fills come to.
type Position struct {
	Holding
	Net    int64 `json:"net"`
	Bought int64 `json:"bought"`
	Sold   int64 `json:"sold"`
	// The averages are of the fills' own prices, and nil where there are none.
	AverageBuy  *decimal.Decimal `json:"average_buy"`
	AverageSell *decimal.Decimal `json:"average_sell"`
	// Buying and Selling are what working orders have left.
	Buying  int64 `json:"buying"`
	Selling int64 `json:"selling"`
}

// Kind implements [Event].
func (Position) Kind() Kind { return KindPosition }

type position struct {
	Position
	paid, received decimal.Decimal
}

func (b *Book) position(h Holding) *position {
	p := b.positions[h]
	if p == nil {
		p = &position{Position: Position{Holding: h}}
		b.positions[h] = p
	}
	return p
}

// add takes a negative quantity to undo a fill.
func (p *position) add(side spec.Side, quantity int64, price spec.Price) {
	value := price.Decimal().Mul(decimal.NewFromInt(quantity))
	if side == spec.Buy {
		p.Bought, p.paid = p.Bought+quantity, p.paid.Add(value)
	} else {
		p.Sold, p.received = p.Sold+quantity, p.received.Add(value)
	}
	p.Net = p.Bought - p.Sold
}

// Positions returns each holding with a fill or a working order, by session, account and symbol.
func (b *Book) Positions() (positions []Position) {
	for _, p := range b.positions {
		if p.Bought+p.Sold+p.Buying+p.Selling > 0 {
			p.AverageBuy, p.AverageSell = average(p.paid, p.Bought), average(p.received, p.Sold)
			positions = append(positions, p.Position)
		}
	}
	slices.SortFunc(positions, func(a, b Position) int {
		return cmp.Or(cmp.Compare(a.Session, b.Session), cmp.Compare(a.Account, b.Account), cmp.Compare(a.Symbol, b.Symbol))
	})
	return positions
}

func average(value decimal.Decimal, quantity int64) *decimal.Decimal {
	const places = 8
	if quantity == 0 {
		return nil
	}
	return new(value.DivRound(decimal.NewFromInt(quantity), places))
}
