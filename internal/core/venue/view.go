package venue

import (
	"cmp"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// InstrumentView is what anyone may know about an instrument.
type InstrumentView struct {
	Rules      spec.Instrument
	Phase      spec.Phase
	Extensions int
	// Ends is the end of the call's current period. It is zero outside a call,
	// and during the random extension.
	Ends time.Time
	// Theoretical is zero if there is no theoretical price.
	Theoretical auction.Fixing
	// Reference, Fixed and Settlement are zero until there is one.
	Reference  spec.Settlement
	Fixed      Fixed
	Settlement Settlement
	Tunnels    Bands
	// TunnelCall says that the call that is running, or is halted, was started by a tunnel.
	TunnelCall bool
}

// Instrument describes an instrument, whether or not it has had an order.
func (v *Venue) Instrument(symbol string) (InstrumentView, error) {
	view, refusal := v.Lookup(symbol)
	if refusal != nil {
		return view, refusal
	}
	return view, nil
}

// Lookup is [Venue.Instrument] for a caller that answers with a refusal.
func (v *Venue) Lookup(symbol string) (InstrumentView, *validate.Refusal) {
	in, refusal := v.lookup(symbol)
	if refusal != nil {
		return InstrumentView{}, refusal
	}
	return v.viewOf(in), nil
}

func (v *Venue) viewOf(in *instrument) InstrumentView {
	view := in.view()
	if view.Phase = v.shown(in.Phase); v.Closed() {
		view.Ends = time.Time{}
	}
	return view
}

func (in *instrument) view() InstrumentView {
	view := InstrumentView{
		Rules: in.rules, Phase: in.Phase, Extensions: in.extensions(), Theoretical: in.theoretical(),
		Reference: in.base(), Fixed: in.fixed, Settlement: in.settlement, Tunnels: in.bands(), TunnelCall: in.Tunnel,
	}
	if in.Phase == spec.Call && !in.Call.Random {
		view.Ends = in.Call.Ends
	}
	return view
}

// ProductView is what anyone may know about a product.
type ProductView struct {
	Product spec.Product
	// Phase is that of an instrument that has not been seen yet.
	Phase spec.Phase
	Procedure
	// Instruments is those that have had an order, a call or an operator's attention.
	Instruments []InstrumentView

	rules *spec.Rulebook
	today spec.Date
}

// Product describes a product.
func (v *Venue) Product(code spec.Product) (ProductView, error) {
	p, err := v.listedProduct(code)
	if err != nil {
		return ProductView{}, err
	}
	view := ProductView{Product: code, Phase: v.shown(v.phaseOf(p)), Procedure: p.Procedure, rules: v.Rules, today: v.today}
	for _, in := range sorted(p.instruments) {
		view.Instruments = append(view.Instruments, v.viewOf(in))
	}
	return view, nil
}

// AddListed adds the listed maturities that have not been seen yet and, unless a procedure is
// running, the blocks that one would have. It is slow, and needs no access to the venue.
func (p *ProductView) AddListed() {
	seen := map[string]bool{}
	for i := range p.Instruments {
		seen[p.Instruments[i].Rules.Symbol] = true
	}
	for _, symbol := range p.rules.Listed(p.Product, p.today) {
		if rules, refusal := validate.Symbol(p.rules, symbol, p.today); refusal == nil && !seen[symbol] {
			in := instrument{InstrumentState: InstrumentState{Phase: p.Phase}}
			in.adopt(rules, p.today)
			p.Instruments = append(p.Instruments, in.view())
		}
	}
	if p.Stage != Idle {
		return
	}
	var called []*spec.Instrument
	for i := range p.Instruments {
		called = append(called, &p.Instruments[i].Rules)
	}
	rules, _ := p.rules.CallRules(p.Product, p.today)
	p.Blocks = auction.Blocks(&rules, p.today, called)
}

// Activity is how busy a product is.
type Activity struct {
	Product spec.Product
	Phase   spec.Phase
	Stage   Stage
	// Instruments counts those that have been used, and Calls those in a call.
	Instruments, Calls int
}

// Activities describes each product of this partition.
func (v *Venue) Activities() (all []Activity) {
	unused := new(product)
	for _, code := range v.Served() {
		p := cmp.Or(v.products[code], unused)
		all = append(all, Activity{Product: code, Phase: v.shown(v.phaseOf(p)), Stage: p.Stage, Instruments: len(p.instruments), Calls: len(p.calls)})
	}
	return all
}

// OpenOrders counts the live orders.
func (v *Venue) OpenOrders() int { return v.orders.Len() }
