package venue

import (
	"reflect"
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Desk is the risk limits, and what each firm has against them.
func (v *Venue) Desk() *risk.Desk { return &v.desk }

func (in *instrument) holding(firm Firm, account string) risk.Holding {
	return risk.Holding{Firm: firm, Account: account, Product: in.Product, Symbol: in.Symbol}
}

// proposal is a new order as the risk desk sees it.
func (in *instrument) proposal(r *Request, account string, side spec.Side, terms validate.Terms) risk.Proposal {
	return risk.Proposal{
		Holding: in.holding(r.Firm, account), Side: side, Terms: terms, Received: r.Received,
		Rules: &in.rules, Reference: in.later(in.reference), Book: &in.book,
	}
}

// amendment is an order's new terms as the risk desk sees them.
func (in *instrument) amendment(r *Request, o *order, account string, terms validate.Terms) risk.Proposal {
	p := in.proposal(r, account, o.Side, terms)
	p.Replaces, p.Filled = risk.Replaced{Account: o.Account, Terms: o.terms()}, o.quantity-o.Open
	p.Was, p.WasAccount = risk.Working(o.Side, o.Open), o.Account
	return p
}

// Vet is [risk.Desk.Vet] at the present market time. [Venue.Passed] must follow if the request is taken.
func (v *Venue) Vet(p *risk.Proposal, invalid *validate.Refusal) *validate.Refusal {
	if v.simulated && p.Firm == SimulatedFirm { // limits that are meant for clients would leave them nobody to trade with
		return invalid
	}
	return v.desk.Vet(v.now, p, invalid)
}

// Passed records what the limits made of a request that has been taken. It is part of the command that is running.
func (v *Venue) Passed(p *risk.Proposal) {
	for _, alert := range p.Alerts {
		alert.Count, alert.At = 1, v.now
		v.emit(&Alerted{alert})
	}
	if p.Sent.Firm != "" {
		v.emit(&Remembered{p.Sent})
	}
}

// expose counts a change to an order against its firm and its account.
func (v *Venue) expose(in *instrument, o *order, change risk.Exposure) {
	v.desk.Add(in.holding(o.client.Firm, o.Account), change)
}

// withdraw stops counting an order's open quantity.
func (v *Venue) withdraw(in *instrument, o *order) {
	v.expose(in, o, risk.Exposure{}.Minus(risk.Working(o.Side, o.Open)))
}

// LimitsSet replaces the risk limits. As a command, it is an operator's.
type LimitsSet struct {
	Limits []risk.Limit `json:"limits"`
	// Configured says that they are the settings'.
	Configured bool `json:"configured"`
}

func (e *LimitsSet) run(v *Venue) error {
	v.emit(e)
	return nil
}

func (e *LimitsSet) apply(v *Venue) error {
	if v.desk.SetLimits(e.Limits); e.Configured {
		v.configured = e.Limits
	}
	return nil
}

// ReplaceLimits is [LimitsSet], unless the limits in force are no longer the old ones.
type ReplaceLimits struct{ Old, New []risk.Limit }

// ErrLimitsChanged says that somebody else changed the limits first.
const ErrLimitsChanged ConflictError = "nothing was changed: the limits in force are no longer those that the change was compared with; preview it again"

func (c ReplaceLimits) run(v *Venue) error {
	if !sameLimits(c.Old, v.desk.Limits()) {
		return ErrLimitsChanged
	}
	v.emit(&LimitsSet{Limits: c.New})
	return nil
}

func sameLimits(a, b []risk.Limit) bool { return len(a)+len(b) == 0 || reflect.DeepEqual(a, b) }

// adoptLimits lets whichever was changed last win: the settings, or the limits in force.
func (v *Venue) adoptLimits() {
	if !sameLimits(v.Limits, v.configured) {
		v.emit(&LimitsSet{Limits: v.Limits, Configured: true})
	}
}

// KillSwitch blocks a firm, or lifts the block. As a command, it also cancels a
// blocked firm's orders, whatever their phase and their call's rules.
type KillSwitch struct {
	Firm   Firm `json:"firm"`
	Thrown bool `json:"thrown"`
}

func (e *KillSwitch) run(v *Venue) error {
	v.emit(e)
	for _, c := range v.sortedClients() {
		if !e.Thrown || c.Firm != e.Firm {
			continue
		}
		for _, o := range c.orders() {
			v.end(v.instruments[o.symbol], o, Killed)
		}
	}
	return nil
}

func (e *KillSwitch) apply(v *Venue) error {
	v.desk.Block(e.Firm, e.Thrown)
	return nil
}

// Alerted records something about a request that the risk desk should know.
type Alerted struct{ risk.Alert }

func (e *Alerted) apply(v *Venue) error {
	v.desk.Raise(e.Alert)
	return nil
}

// Remembered keeps an order for the repeat guards.
type Remembered struct{ risk.Sent }

func (e *Remembered) apply(v *Venue) error {
	v.desk.Remember(e.Sent)
	return nil
}

func (v *Venue) snapshotRisk(put func(Event)) {
	put(&LimitsSet{Limits: v.configured, Configured: true})
	put(&LimitsSet{Limits: v.desk.Limits()})
	const positionsEach = 1000
	for positions := range slices.Chunk(v.desk.Positions(), positionsEach) {
		put(&PositionsSet{Positions: positions})
	}
	for _, firm := range v.desk.Firms() {
		if v.desk.Blocked(firm) {
			put(&KillSwitch{Firm: firm, Thrown: true})
		}
		for _, sent := range v.desk.Remembered(firm) {
			put(&Remembered{sent})
		}
		for _, alert := range v.desk.Alerts(firm) {
			put(&Alerted{alert})
		}
	}
}
