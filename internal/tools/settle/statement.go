package settle

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

// Statement is one day's settlement. Amounts are the account's: a positive one is credited to it.
type Statement struct {
	Date spec.Date `json:"date"`
	// Payment is the day the margins are paid: the next trading day.
	Payment spec.Date `json:"payment_date"`
	// Lines is in order of account and symbol.
	Lines    []Line  `json:"lines"`
	Accounts []Total `json:"accounts"`
	// Net sums every margin. Both sides of a trade always cancel; carried
	// positions of unequal sizes can leave up to a cent each.
	Net Money `json:"net"`
	// NetIsRounding says that the margins summed to zero until each was rounded, and no longer do.
	NetIsRounding bool `json:"net_is_rounding,omitempty"`
	// Positions are those to carry to the next trading day.
	Positions []Position `json:"positions"`

	// notices says what a reader should know of the figures that were used.
	notices []string
}

// Line is the settlement of one trade or position, with the figures that went into it.
type Line struct {
	Position
	Kind Kind `json:"kind"`
	// From is the trade's price or the previous settlement price, and To the day's.
	// For a rate they are unit prices, and Rate is the one that was traded.
	From *decimal.Decimal `json:"from,omitempty"`
	To   decimal.Decimal  `json:"to"`
	TxC  *decimal.Decimal `json:"txc,omitempty"`
	Spot *decimal.Decimal `json:"spot,omitempty"`
	Rate *spec.Price      `json:"rate,omitempty"`
	// Factor is the PTAX, or the product's own rate or index.
	Factor *decimal.Decimal `json:"factor,omitempty"`
	LegOf  *Forward         `json:"leg_of,omitempty"`

	// Unrounded is the margin, or on an Expiry line the value, to eight places.
	Unrounded decimal.Decimal `json:"unrounded"`
	Margin    Money           `json:"margin"`
	Entry     Entry           `json:"entry"`
	// Value is the settlement value at expiry. It is the price at which the
	// position is closed, already paid as margin, and is in no total.
	Value   *Money    `json:"value_at_expiry,omitempty"`
	Payment spec.Date `json:"payment_date"`
}

// Forward is the trade in a forward rate that a leg comes from.
type Forward struct {
	Symbol   string     `json:"symbol"`
	Quantity int64      `json:"quantity"`
	Rate     spec.Price `json:"rate"`
}

func (f Forward) String() string { return fmt.Sprintf("%s %+d at %v", f.Symbol, f.Quantity, f.Rate) }

// Kind says what a line settles.
type Kind string

// The kinds of line.
const (
	Carried  Kind = "carried"
	Traded   Kind = "trade"
	ShortLeg Kind = "short_leg"
	LongLeg  Kind = "long_leg"
	Expiry   Kind = "expiry"
)

// Total is an account's margin for the day.
type Total struct {
	Account string `json:"account"`
	Margin  Money  `json:"margin"`
	Entry   Entry  `json:"entry"`
}

// Entry says which way money moves for an account.
type Entry string

// The entries.
const (
	Credit  Entry = "credit"
	Debit   Entry = "debit"
	NoEntry Entry = "none"
)

func entryOf(m Money) Entry {
	switch {
	case m.reais.IsPositive():
		return Credit
	case m.reais.IsNegative():
		return Debit
	}
	return NoEntry
}

func (s *Statement) addUp() {
	s.Accounts = []Total{}
	var unrounded decimal.Decimal
	for i, line := range s.Lines {
		if line.Kind != Expiry {
			unrounded = unrounded.Add(line.Unrounded)
		}
		if i == 0 || line.Account != s.Lines[i-1].Account {
			s.Accounts = append(s.Accounts, Total{Account: line.Account})
		}
		total := &s.Accounts[len(s.Accounts)-1]
		total.Margin = total.Margin.plus(line.Margin)
		total.Entry = entryOf(total.Margin)
		s.Net = s.Net.plus(line.Margin)
	}
	slack := decimal.New(int64(len(s.Lines)), -unroundedPlaces) // since each quotient is cut to so many places
	s.NetIsRounding = !s.Net.reais.IsZero() && unrounded.Abs().LessThanOrEqual(slack)
}
