package validate

import (
	"cmp"
	"fmt"

	"github.com/fixcall/fixcall/spec"
)

// Working is a live order, at the moment when a request to change it arrives.
type Working struct {
	Side spec.Side
	Terms
	// Filled includes what has been busted since, which cannot trade again.
	Filled int64

	// TakesPart says that the order takes part in a call's theoretical price, Theoretical.
	TakesPart   bool
	Theoretical spec.Price
	// Closing says that the call is in the stretch that [spec.CancelLockedAtEnd] locks.
	Closing bool
	// Reprices says that an amendment to [MarketToLimit] takes a new price from the book, as it does at B3.
	Reprices bool
}

// Cancel checks the cancel of a working order.
func Cancel(instrument *spec.Instrument, phase spec.Phase, w Working) *Refusal {
	if phase == spec.Closed {
		return Phase.Refuse("%s is closed; cancels are taken in every other phase", instrument.Symbol)
	}
	rule := instrument.Call.Cancel
	if w.TakesPart && (rule == spec.CancelLocked || rule == spec.CancelLockedAtEnd && w.Closing) {
		return CancelLocked.Refuse("the order takes part in %s's theoretical price %s, and cannot be cancelled while it does",
			instrument.Symbol, instrument.Format(w.Theoretical))
	}
	return nil
}

// Amendment checks new terms for a working order. A quantity below what has
// filled is raised to that, which completes the order.
func Amendment(instrument *spec.Instrument, phase spec.Phase, w Working, o Order) (Terms, *Refusal) {
	switch {
	case o.Symbol != instrument.Symbol:
		return Terms{}, Unsupported.Refuse("the symbol cannot be amended; send %s, or cancel and enter a new order", instrument.Symbol)
	case o.Side != w.Side:
		return Terms{}, Unsupported.Refuse("the side cannot be amended; send %v, or cancel and enter a new order", w.Side)
	case (o.TimeInForce == AtClose) != (w.TimeInForce == AtClose):
		return Terms{}, Unsupported.Refuse("an order cannot be amended to or from market-on-close; cancel and enter a new order")
	case o.Type == StopLimit && w.Type != StopLimit:
		return Terms{}, Unsupported.Refuse("the order is not a stop, or has been triggered; amend it as a limit order, or cancel and enter a new one")
	case o.Type == MarketToLimit && w.Reprices:
	case o.Type == MarketToLimit && w.Type != MarketToLimit:
		return Terms{}, Unsupported.Refuse("an order cannot be amended to market with the rest as a limit; cancel and enter a new order")
	case o.Type == MarketToLimit: // it has rested, so it is a limit order by now
		o.Type, o.Price = Limit, cmp.Or(o.Price, w.Price.String())
	}
	terms, refusal := o.terms(instrument, phase, w.Shown)
	if refusal != nil {
		return terms, refusal
	}
	if w.TakesPart && instrument.Call.Amend == spec.AmendImprovement && !improves(w, terms) {
		return terms, notAnImprovement(instrument, w)
	}
	if terms.Quantity <= w.Filled {
		terms.Quantity = w.Filled
		return terms, Cancel(instrument, phase, w)
	}
	return terms, nil
}

// improves reports whether terms raise the quantity or better the price, and
// neither lower the one nor worsen the other.
func improves(w Working, terms Terms) bool {
	if terms.Quantity < w.Quantity || betterPriced(w.Side, w.Terms, terms) {
		return false
	}
	return terms.Quantity > w.Quantity || betterPriced(w.Side, terms, w.Terms)
}

func betterPriced(side spec.Side, a, b Terms) bool {
	return b.Type != Market && (a.Type == Market || side.Better(a.Price, b.Price))
}

func notAnImprovement(instrument *spec.Instrument, w Working) *Refusal {
	mend := "and keep it a market order"
	if w.Type != Market {
		direction := "raise the price above"
		if w.Side == spec.Sell {
			direction = "lower the price below"
		}
		mend = fmt.Sprintf("or %s %s, and worsen neither", direction, instrument.Format(w.Price))
	}
	return NotAnImprovement.Refuse("the order takes part in %s's theoretical price %s; raise the quantity above %d %s",
		instrument.Symbol, instrument.Format(w.Theoretical), w.Quantity, mend)
}
