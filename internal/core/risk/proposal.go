package risk

import (
	"cmp"
	"iter"
	"math"
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Proposal is an order, or an amendment's new terms.
type Proposal struct {
	Holding
	Side spec.Side
	validate.Terms
	// Priced says that a market order whose rest becomes a limit has been given its Price.
	Priced bool
	// Received is on the wall clock.
	Received time.Time

	Rules *spec.Instrument
	// Reference has no date if there is none. NoReference then says why, unless it is that there has never been one.
	Reference   spec.Settlement
	NoReference string
	// Book is nil where it cannot be seen.
	Book Book

	// For an amendment: what it follows, what has filled, and what the order counts for now and on which account.
	Replaces   Replaced
	Filled     int64
	Was        Exposure
	WasAccount string

	// Alerts and Sent are what [Desk.Vet] has to be told back if the proposal is taken.
	// Sent has no firm unless a repeat guard covers the order.
	Alerts []Alert
	Sent   Sent
}

// Book is an instrument's resting orders.
type Book interface {
	// Levels yields each price on a side with its quantity, best first.
	Levels(spec.Side) iter.Seq2[spec.Price, int64]
}

// Replaced is an order as it stands before an amendment. It is zero for a new order.
type Replaced struct {
	Account string
	validate.Terms
}

func (p *Proposal) amends() bool { return p.Replaces.Quantity > 0 }

// limited reports whether Price bounds what the order can trade at.
func (p *Proposal) limited() bool {
	return p.Priced || p.Type != validate.Market && p.Type != validate.MarketToLimit
}

// limited is so of any working order but a market order: the others have rested at a price.
func (r *Replaced) limited() bool { return r.Type != validate.Market }

func (p *Proposal) noReference() string {
	return cmp.Or(p.NoReference, p.Symbol+" has no reference price to measure by; an operator can set one")
}

// yields reports whether an amendment gives ground or holds it, and takes none: it is
// on the same account, for no more, at no bolder a price and for no longer.
func (p *Proposal) yields() bool {
	old := &p.Replaces
	bolder := old.limited() && (!p.limited() || p.Side.Better(p.Price, old.Price))
	if old.Type == validate.StopLimit && (p.Type != validate.StopLimit || p.Side.Better(old.StopPrice, p.StopPrice)) {
		bolder = true // it would be triggered sooner
	}
	// After a bust, a filter's upstream may make more of the same quantity work.
	larger := p.Quantity > old.Quantity || p.Quantity-p.Filled > p.Was.Buying+p.Was.Selling
	return p.amends() && !bolder && !larger && life(p.Terms) <= life(old.Terms) && SameAccount(p.Account, old.Account)
}

// life ranks terms by how long they can work.
func life(t validate.Terms) int64 {
	switch {
	case t.TimeInForce == validate.GoodTillCancel:
		return math.MaxInt64
	case t.TimeInForce == validate.GoodTillDate:
		return int64(t.ExpireDate)
	case t.TimeInForce == validate.ImmediateOrCancel, t.TimeInForce == validate.FillOrKill:
		return -1
	case t.Type == validate.Market && t.TimeInForce != validate.AtClose: // it has one chance too
		return -1
	default:
		return 0
	}
}
