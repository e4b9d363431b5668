package venue

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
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
	fix, origin := state.Unfixed && phase != spec.Halted, v.originOfFixing(in)
	state.Phase, state.Unfixed, state.Tunnel = phase, state.Unfixed && !fix, state.Tunnel && !fix
	v.emit(&state)
	if fix {
		v.deferring(in, func() { v.fix(in, origin) })
	}
	if fix || in.Unfixed {
		v.endAbandoned(in)
	}
	v.admitStops(in)
}

func (v *Venue) originOfFixing(in *instrument) Origin {
	switch {
	case in.Tunnel:
		return InTunnelCall
	case v.lastCall(in):
		return InClosingCall
	default:
		return InCall
	}
}

// beginCall starts a timed call. One that was halted, or that a tunnel started, starts again with its book.
func (v *Venue) beginCall(in *instrument) {
	if in.rules.Call.CancelBefore && !in.Unfixed {
		v.endForCall(in, CallBegan)
	}
	v.emit(&InstrumentState{Symbol: in.Symbol, Product: in.Product, Phase: spec.Call, Unfixed: true, Call: auction.StartCall(&in.rules.Call, v.now)})
	v.admitStops(in)
	onClose := slices.Collect(v.ordersIn(&in.onClose))
	if len(onClose) == 0 || !v.lastCall(in) {
		return
	}
	v.emit(&Released{Symbol: in.Symbol})
	for _, o := range onClose {
		if o.convention == EntryPoint {
			v.emit(&Counters{Exec: v.nextExec()})
			v.execute(OrderTriggered, v.last.Exec, o, nil)
		}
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
		for _, o := range slices.Collect(v.ordersIn(&in.onClose)) {
			v.frozen.spare(o)
			open := in.lift(o)
			o.parked = false
			v.place(in, o, open, 0)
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
	if in.Phase != spec.Call || !in.Call.Watching(in.callRules(), now) {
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
	state, rules := in.InstrumentState, in.callRules()
	length, lasts := rules.Extension, "lasts"
	switch call := in.Call; {
	case call.Disturbed && in.Tunnel:
		state.Call = auction.Call{Ends: call.Ends.Add(length), Extensions: call.Extensions + 1}
	case call.Disturbed:
		if state.Call = call.Extend(rules, v.Random); state.Call.Random {
			lasts = "is the last, and ends at a random moment within"
		}
	case in.unprotected():
		length, lasts = in.rules.Tunnels.ProtectionExtension, "is for a price outside the protection tunnel, and lasts"
		state.Call, state.Protections = auction.Call{Ends: call.Ends.Add(length), Extensions: call.Extensions}, state.Protections+1
	case in.Tunnel:
		v.setPhase(in, spec.Continuous)
		return
	default:
		v.setPhase(in, spec.Closed)
		return
	}
	if v.emit(&state); rules.AnnounceExtensions {
		v.report(&News{
			Headline: fmt.Sprintf("%s call extended: %s", in.Product, in.Symbol),
			Text:     fmt.Sprintf("Extension %d of the call of %s %s %g seconds.", in.extensions(), in.Symbol, lasts, length.Seconds()),
			Symbols:  []string{in.Symbol},
		})
	}
}

func (in *instrument) extensions() int { return in.Call.Extensions + in.Protections }

// fix trades a call's book at its theoretical price, and clears what the rules say must go.
// A call that a tunnel started sets no settlement price.
func (v *Venue) fix(in *instrument, origin Origin) {
	f := in.book.Fix(in.pricing())
	v.emit(&Fixed{Symbol: in.Symbol, At: v.now, Fixing: in.shownFixing(f)})
	for _, t := range in.book.Allocate(f) {
		v.trade(in, t, 0, origin)
	}
	if v.endImmediate(in); f.Quantity > 0 {
		v.trigger(in, f.Price)
	}
	if origin == InTunnelCall {
		return
	}
	if v.settle(in, f); in.rules.Call.CancelAfter {
		v.endForCall(in, CallEnded)
	}
}

// endImmediate ends the orders whose one chance was the fixing.
func (v *Venue) endImmediate(in *instrument) {
	if !in.hadImmediate {
		return
	}
	for _, o := range v.chosen(in, (*order).immediate) {
		if o.convention == EntryPoint && o.timeInForce >= validate.AtAuction {
			v.end(in, o, AuctionEnded)
		} else {
			v.end(in, o, Unfilled)
		}
	}
	in.hadImmediate = false
}
