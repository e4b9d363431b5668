package venue

import (
	"reflect"
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
)

// Desk is the risk limits, and what each firm has against them.
func (v *Venue) Desk() *risk.Desk { return &v.desk }

func (in *instrument) holding(firm Firm, account string) risk.Holding {
	return risk.Holding{Firm: firm, Account: account, Product: in.Product, Symbol: in.Symbol}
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

// adoptLimits lets whichever was changed last win: the settings, or the limits in force.
func (v *Venue) adoptLimits() {
	if !slices.EqualFunc(v.Limits, v.configured, func(a, b risk.Limit) bool { return reflect.DeepEqual(a, b) }) {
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

// PositionSet replaces the net of an account's fills in an instrument. As a
// command, it is an operator's, and needs no product.
type PositionSet struct {
	risk.Holding
	Net int64 `json:"net"`
}

func (e *PositionSet) run(v *Venue) error {
	in, refusal := v.lookup(e.Symbol)
	if refusal != nil {
		return refusal
	}
	v.emit(&PositionSet{Holding: v.admit(in).holding(e.Firm, e.Account), Net: e.Net})
	return nil
}

func (e *PositionSet) apply(v *Venue) error {
	v.desk.SetPosition(e.Holding, e.Net)
	return nil
}

func (v *Venue) snapshotRisk(put func(Event)) {
	put(&LimitsSet{Limits: v.configured, Configured: true})
	put(&LimitsSet{Limits: v.desk.Limits()})
	for _, firm := range v.desk.Firms() {
		if v.desk.Blocked(firm) {
			put(&KillSwitch{Firm: firm, Thrown: true})
		}
		for holding, exposure := range v.desk.Holdings(firm) {
			if exposure.Net != 0 {
				put(&PositionSet{Holding: holding, Net: exposure.Net})
			}
		}
	}
}
