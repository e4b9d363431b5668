package venue

import (
	"fmt"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Bands is where an instrument's tunnels stand. One that is off, or has no centre yet, is nil.
type Bands struct {
	Rejection, Auction, Average, Protection *spec.Band
}

func (in *instrument) bands() Bands {
	t, rules := in.tunnels(), &in.rules.Tunnels
	around := func(tunnel spec.Tunnel, centre dated) *spec.Band {
		if band, on := t.band(tunnel, centre); on {
			return new(band)
		}
		return nil
	}
	return Bands{around(rules.Rejection, t.base), around(rules.Auction, t.base), around(rules.Average, t.average), around(rules.Protection, t.base)}
}

// tunnels is the centres of an instrument's tunnels. It is a copy, which a plan moves as it goes.
type tunnels struct {
	rules         *spec.Instrument
	base, average dated
}

func (in *instrument) tunnels() tunnels {
	t := tunnels{rules: &in.rules, base: in.base()}
	if t.average = t.base; in.average.Symbol != "" {
		t.average = dated{Price: in.average.Centre, Date: in.today}
	}
	return t
}

func (t *tunnels) band(tunnel spec.Tunnel, centre dated) (band spec.Band, on bool) {
	if tunnel.Width == 0 || centre.Date == 0 {
		return band, false
	}
	return tunnel.Around(centre.Price, t.rules.Tick), true
}

func (t *tunnels) outside(tunnel spec.Tunnel, centre dated, price spec.Price) bool {
	band, on := t.band(tunnel, centre)
	return on && (price < band.Low || price > band.High)
}

// pass reports whether the next trade may be at a price, and if so takes it to have been.
func (t *tunnels) pass(price spec.Price) bool {
	if t.outside(t.rules.Tunnels.Auction, t.base, price) || t.outside(t.rules.Tunnels.Average, t.average, price) {
		return false
	}
	if t.base = (dated{Price: price, Date: t.rules.Date}); t.average.Date == 0 {
		t.average = t.base
	}
	return true
}

// checkRejection refuses a buy above the rejection tunnel, and a sale below it.
func (in *instrument) checkRejection(side spec.Side, price spec.Price) *validate.Refusal {
	t := in.tunnels()
	band, on := t.band(in.rules.Tunnels.Rejection, t.base)
	edge, where, mend := band.High, "above", "or less"
	if side == spec.Sell {
		edge, where, mend = band.Low, "below", "or more"
	}
	if !on || !side.Better(price, edge) {
		return nil
	}
	show := in.rules.Format
	return numbered(2179, validate.PriceBand.Refuse("%s is %s %s's rejection tunnel, which is centred on %s; send %s %s",
		show(price), where, in.Symbol, show(t.base.Price), show(edge), mend))
}

// Averaged sets the centre of an instrument's average tunnel. With none, the centre is the base price.
type Averaged struct {
	Symbol string     `json:"symbol"`
	Centre spec.Price `json:"centre"`
	// Until is the end of the period that is being summed, and zero if there has been no trade since the last.
	Until    time.Time `json:"until,omitzero"`
	Sum      Notional  `json:"-"`
	Quantity int64     `json:"quantity,omitempty"`
}

func (e *Averaged) apply(v *Venue) error {
	return v.alter(e.Symbol, func(in *instrument) { v.setAverage(in, *e) })
}

func (v *Venue) setAverage(in *instrument, a Averaged) {
	if a == in.average {
		return
	}
	in.average, v.deadline = a, time.Time{}
	if averaging := v.product(in.Product).averaging; a.Until.IsZero() {
		delete(averaging, in.Symbol)
	} else {
		averaging[in.Symbol] = in
	}
}

// beginAverage comes before each trade outside a call. The first of a period holds the centre until its end.
func (v *Venue) beginAverage(in *instrument, price spec.Price) {
	rules := &in.rules.Tunnels
	if rules.Average.Width == 0 || !in.average.Until.IsZero() {
		return
	}
	if centre := in.tunnels().average; centre.Date != 0 {
		price = centre.Price
	}
	v.emit(&Averaged{Symbol: in.Symbol, Centre: price, Until: v.now.Truncate(rules.AveragePeriod).Add(rules.AveragePeriod)})
}

func (v *Venue) endAverage(in *instrument) {
	v.emit(&Averaged{Symbol: in.Symbol, Centre: in.average.Sum.per(in.average.Quantity)})
}

// tunnelCallRules is a product's rules for orders in a call, with a tunnel's timing. Such a call clears no order away.
func tunnelCallRules(in *spec.Instrument) spec.CallRules {
	t := &in.Tunnels
	return spec.CallRules{
		Cancel: in.Call.Cancel, CancelLock: in.Call.CancelLock, Amend: in.Call.Amend, AnnounceExtensions: true,
		Duration: t.Duration, ExtensionWindow: t.ExtensionWindow, Extension: t.Extension, MaxExtensions: t.MaxExtensions,
	}
}

// callRules is those of the running call.
func (in *instrument) callRules() *spec.CallRules {
	if in.Tunnel {
		return &in.tunnelCall
	}
	return &in.rules.Call
}

// interrupt starts a call in place of a trade that a tunnel has stopped.
func (v *Venue) interrupt(in *instrument) {
	v.emit(&InstrumentState{Symbol: in.Symbol, Product: in.Product, Phase: spec.Call, Unfixed: true, Tunnel: true, Call: auction.StartCall(&in.tunnelCall, v.now)})
	v.report(&News{
		Headline: fmt.Sprintf("%s call started by a tunnel: %s", in.Product, in.Symbol),
		Text: fmt.Sprintf("A trade in %s would have been outside its tunnels. Its call lasts %g seconds unless it is extended, and trading then goes on.",
			in.Symbol, in.tunnelCall.Duration.Seconds()),
		Symbols: []string{in.Symbol},
	})
}

// unprotected reports whether a call would fix outside its protection tunnel, and can still be extended for that.
func (in *instrument) unprotected() bool {
	t, rules, f := in.tunnels(), &in.rules.Tunnels, in.theoretical()
	return in.Protections < rules.MaxProtections && f.Quantity > 0 && t.outside(rules.Protection, t.base, f.Price)
}
