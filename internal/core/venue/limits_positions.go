package venue

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// PositionsSet replaces positions.
type PositionsSet struct {
	Positions []risk.Position `json:"positions"`
	// Expired says that they are closed because their instruments have expired.
	Expired bool `json:"expired,omitempty"`
}

func (e *PositionsSet) apply(v *Venue) error {
	for _, p := range e.Positions {
		v.desk.SetPosition(p.Holding, p.Net)
	}
	return nil
}

// PositionSet replaces the position under one spelling of an account. Only older journals have it.
type PositionSet struct{ risk.Position }

func (e *PositionSet) apply(v *Venue) error {
	v.desk.SetAsSpelt(e.Holding, e.Net)
	return nil
}

// SetPositions is an operator's. It replaces all the positions that it lists, or none.
type SetPositions struct {
	// Positions need no product.
	Positions []risk.Position
	// Whole makes every other position of the same firms flat.
	Whole bool

	// Changed is the outcome. If it fails, Failed is the index of the position that is at fault.
	Changed []Repositioned
	Failed  int
}

// Repositioned is a position that an operator has changed.
type Repositioned struct {
	risk.Position
	Was int64 `json:"was"`
}

func (c *SetPositions) run(v *Venue) error {
	products, listed, firms := map[string]spec.Product{}, map[risk.Holding]bool{}, map[Firm]bool{}
	var e PositionsSet
	set := func(h risk.Holding, net int64) {
		if p := (risk.Position{Holding: h, Net: net}); v.desk.Net(h) != net {
			e.Positions, c.Changed = append(e.Positions, p), append(c.Changed, Repositioned{p, v.desk.Net(h)})
		}
	}
	for i, p := range c.Positions {
		var refusal *validate.Refusal
		if p.Product = products[p.Symbol]; p.Product == "" {
			p.Product, refusal = v.productOf(p.Symbol)
		}
		if p.Account = risk.Account(p.Account); listed[p.Holding] {
			refusal = validate.DuplicateID.Refuse("this account's position in %s has been given already; give each once", p.Symbol)
		}
		if refusal != nil {
			c.Changed, c.Failed = nil, i
			return refusal
		}
		products[p.Symbol], listed[p.Holding], firms[p.Firm] = p.Product, true, true
		set(p.Holding, p.Net)
	}
	if c.Whole {
		for _, p := range v.desk.Positions() {
			if firms[p.Firm] && !listed[p.Holding] {
				set(p.Holding, 0)
			}
		}
	}
	v.emit(&e)
	return nil
}

// productOf takes a symbol that is no longer traded here too, for as long as there is a position in it.
func (v *Venue) productOf(symbol string) (spec.Product, *validate.Refusal) {
	in, refusal := v.lookup(symbol)
	if refusal == nil {
		return in.Product, nil
	}
	held := v.desk.Positions()
	if i := slices.IndexFunc(held, func(p risk.Position) bool { return p.Symbol == symbol }); i >= 0 {
		return held[i].Product, nil
	}
	return "", refusal
}

// closeOutExpired begins a day without the positions in instruments that have expired. Nothing
// else drops one: rules that lose a symbol, or misdate it, may be put right at the next reload.
func (v *Venue) closeOutExpired() {
	e, expired := PositionsSet{Expired: true}, map[string]bool{}
	for _, p := range v.desk.Positions() {
		if _, known := expired[p.Symbol]; !known {
			rules, err := v.Rules.Instrument(p.Symbol, v.today)
			expired[p.Symbol] = err == nil && rules.Expired(v.today)
		}
		if expired[p.Symbol] {
			e.Positions = append(e.Positions, risk.Position{Holding: p.Holding})
		}
	}
	if len(e.Positions) > 0 {
		v.emit(&e)
	}
}
