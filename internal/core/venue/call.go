package venue

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
)

// Fixed records the result of a call. Its trades follow it.
type Fixed struct {
	Symbol string    `json:"symbol"`
	At     time.Time `json:"at"`
	// Fixing is zero if the call ended with no price.
	Fixing auction.Fixing `json:"fixing"`
}

func (e *Fixed) apply(v *Venue) error {
	return v.alter(e.Symbol, func(in *instrument) { in.fixed = *e })
}

// setPhase moves an instrument to any phase but a call, fixing it first if it is due one.
func (v *Venue) setPhase(in *instrument, phase spec.Phase) {
	if in.Phase == phase {
		return
	}
	state := in.InstrumentState
	fix := state.Unfixed && phase != spec.Halted
	state.Phase, state.Unfixed = phase, state.Unfixed && !fix
	v.emit(&state)
	if fix {
		v.fix(in)
	}
}

// beginCall starts a timed call. One that was halted starts again with its book.
func (v *Venue) beginCall(in *instrument) {
	if in.rules.Call.CancelBefore && !in.Unfixed {
		v.endEach(in, CallBegan, (*order).inBook)
	}
	state := in.InstrumentState
	state.Phase, state.Unfixed, state.Call = spec.Call, true, auction.StartCall(&in.rules.Call, v.now)
	v.emit(&state)
	if in.parked.Quantity(spec.Buy)+in.parked.Quantity(spec.Sell) > 0 && v.lastCall(in) {
		v.emit(&Released{Symbol: in.Symbol})
	}
}

// lastCall reports whether a call now is the one for market-on-close orders: the
// timetable has no later one today. Under the manual schedule, any call is.
func (v *Venue) lastCall(in *instrument) bool {
	return !slices.ContainsFunc(v.stepsLeft(v.product(in.Product)), func(s Step) bool { return s.Phase == spec.Call })
}

// Released moves an instrument's market-on-close orders into its book.
type Released struct {
	Symbol string `json:"symbol"`
}

func (e *Released) apply(v *Venue) error {
	return v.alter(e.Symbol, func(in *instrument) {
		for _, o := range slices.AppendSeq(slices.Collect(in.parked.Orders(spec.Buy)), in.parked.Orders(spec.Sell)) {
			open := o.Open
			in.parked.Remove(o)
			o.Open, v.orders.of(o).parked = open, false
			in.book.Add(o)
		}
	})
}

func (v *Venue) announceCall(product spec.Product, rules *spec.CallRules, symbols []string) {
	if rules.AnnounceBlocks && len(symbols) > 0 {
		list := strings.Join(symbols, ", ")
		v.report(&News{
			Headline: fmt.Sprintf("%s call started: %s", product, list),
			Text:     fmt.Sprintf("The call of %s has started and lasts %g seconds unless it is extended.", list, rules.Duration.Seconds()),
			Symbols:  symbols,
		})
	}
}

// conditions reads a call's conditions before a change to o, which is nil for a
// new order. It returns nil if no change now would extend the call.
func (in *instrument) conditions(now time.Time, o *order) *auction.Conditions {
	if in.Phase != spec.Call || !in.Call.Watching(&in.rules.Call, now) {
		return nil
	}
	if o == nil || o.parked {
		return new(in.book.Conditions(in.pricing(), nil))
	}
	return new(in.book.Conditions(in.pricing(), &o.Order))
}

// noteChange earns the call an extension if its conditions are no longer as before.
func (v *Venue) noteChange(in *instrument, o *order, before *auction.Conditions) {
	if before == nil {
		return
	}
	if after := in.conditions(v.now, o); after != nil && *before != *after {
		state := in.InstrumentState
		state.Call.Disturbed = true
		v.emit(&state)
	}
}

// endPeriod extends a call whose time is up, or fixes it.
func (v *Venue) endPeriod(in *instrument) {
	if !in.Call.Disturbed {
		v.setPhase(in, spec.Closed)
		return
	}
	state, rules := in.InstrumentState, &in.rules.Call
	state.Call = state.Call.Extend(rules, v.Random)
	v.emit(&state)
	if !rules.AnnounceExtensions {
		return
	}
	length := "lasts"
	if state.Call.Random {
		length = "is the last, and ends at a random moment within"
	}
	v.report(&News{
		Headline: fmt.Sprintf("%s call extended: %s", in.Product, in.Symbol),
		Text:     fmt.Sprintf("Extension %d of the call of %s %s %g seconds.", state.Call.Extensions, in.Symbol, length, rules.Extension.Seconds()),
		Symbols:  []string{in.Symbol},
	})
}

// fix trades a call's book at its theoretical price, and clears what the rules say must go.
func (v *Venue) fix(in *instrument) {
	f := in.book.Fix(in.pricing())
	v.emit(&Fixed{Symbol: in.Symbol, At: v.now, Fixing: f})
	for _, t := range in.book.Allocate(f) {
		v.trade(in, t, 0)
	}
	v.endEach(in, Unfilled, (*order).immediate)
	v.settle(in, f)
	if in.rules.Call.CancelAfter {
		v.endEach(in, CallEnded, (*order).inBook)
	}
}
