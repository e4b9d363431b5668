package venue

import (
	"slices"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
)

// ProductState is what a product's instruments have in common. As an event, it sets it.
type ProductState struct {
	Product spec.Product `json:"product"`
	// Phase is what an instrument starts in. Empty means the schedule's default.
	Phase spec.Phase `json:"phase"`
	// StepDate and StepAt name the last step of the timetable that was taken.
	StepDate spec.Date     `json:"step_date,omitzero"`
	StepAt   time.Duration `json:"step_at,omitzero"`
	Procedure
}

// Stage is how far a call procedure has got.
type Stage string

// The stages.
const (
	Idle         Stage = ""
	CancelWindow Stage = "cancel_window"
	Calling      Stage = "calling"
)

// Procedure is the progress of a product's call, block after block.
type Procedure struct {
	Stage  Stage      `json:"stage,omitempty"`
	Blocks [][]string `json:"blocks,omitempty"`
	// Block is the index of the block being called.
	Block int `json:"block,omitempty"`
	// Until is the earliest end of the stage: of the cancel window, or of the
	// time in which a new instrument can join a product that has one block.
	Until time.Time `json:"until,omitzero"`
	// Then is the product's phase once the last block has ended.
	Then spec.Phase `json:"then,omitempty"`
}

func (e *ProductState) apply(v *Venue) error {
	v.product(e.Product).ProductState = *e
	v.changeAll()
	return nil
}

type product struct {
	ProductState
	instruments map[string]*instrument
	calls       map[string]*instrument // those in a call
	averaging   map[string]*instrument // those whose average is being summed
}

func (v *Venue) product(code spec.Product) *product {
	p := v.products[code]
	if p == nil {
		p = &product{
			ProductState: ProductState{Product: code},
			instruments:  map[string]*instrument{}, calls: map[string]*instrument{}, averaging: map[string]*instrument{},
		}
		v.products[code] = p
	}
	return p
}

func (v *Venue) phaseOf(p *product) spec.Phase {
	switch {
	case p.Phase != "":
		return p.Phase
	case v.Timetable != nil:
		return spec.Closed
	default:
		return spec.Continuous
	}
}

// newcomer is the state in which an instrument joins the venue.
func (v *Venue) newcomer(rules *spec.Instrument) InstrumentState {
	p := v.product(rules.Product)
	state := InstrumentState{Symbol: rules.Symbol, Product: rules.Product, Phase: v.phaseOf(p)}
	if p.Stage == Calling && v.now.Before(p.Until) {
		state.Phase, state.Unfixed, state.Call = spec.Call, true, auction.Call{Ends: p.Until}
	}
	return state
}

// setProductPhase moves a product, and each of its instruments that follows, to a phase.
func (v *Venue) setProductPhase(p *product, phase spec.Phase, follows func(*instrument) bool) {
	state := p.ProductState
	state.Phase = phase
	v.emit(&state)
	for _, in := range sorted(p.instruments) {
		if follows(in) {
			v.setPhase(in, phase)
		}
	}
}

// unattended reports whether a schedule or a procedure may move the instrument. A call that a tunnel started gives way to them.
func (in *instrument) unattended() bool {
	return in.Phase != spec.Halted && (in.Phase != spec.Call || in.Tunnel)
}

// beginProcedure does what precedes a product's call. The first block starts
// when the cancel window, which may be empty, has passed.
func (v *Venue) beginProcedure(p *product, then spec.Phase) {
	rules, _ := v.Rules.CallRules(p.Product, v.today)
	for _, symbol := range v.Rules.Listed(p.Product, v.today) {
		if in, refusal := v.lookup(symbol); refusal == nil {
			v.admit(in)
		}
	}
	var called []*spec.Instrument
	for _, in := range sorted(p.instruments) {
		called = append(called, &in.rules)
	}
	state := p.ProductState
	state.Procedure = Procedure{Stage: CancelWindow, Blocks: auction.Blocks(&rules, v.today, called), Until: v.now.Add(rules.CancelWindow), Then: then}
	v.emit(&state)
	v.setProductPhase(p, spec.CancelOnly, (*instrument).unattended)
	for _, in := range sorted(p.instruments) {
		if rules.CancelBefore && in.unattended() {
			v.endForCall(in, CallBegan)
		}
	}
}

// procedureDue is when a procedure next moves on. While its block is still being
// called it has no time of its own.
func (p *product) procedureDue() (due time.Time, ok bool) {
	if p.Stage == Calling && len(p.calls) > 0 {
		oneBlock := !p.Until.IsZero()
		if oneBlock || slices.ContainsFunc(p.Blocks[p.Block], func(symbol string) bool { return p.calls[symbol] != nil }) {
			return due, false
		}
	}
	return p.Until, true
}

// continueProcedure starts the next block, or finishes after the last.
func (v *Venue) continueProcedure(p *product) {
	rules, _ := v.Rules.CallRules(p.Product, v.today)
	state := p.ProductState
	switch state.Until = (time.Time{}); {
	case p.Stage == Calling:
		state.Block++
	case len(rules.Blocks) == 0:
		// One block holds everything, so an instrument first seen during it joins it.
		state.Blocks, state.Until = [][]string{slices.Concat(p.Blocks...)}, v.now.Add(rules.Duration)
	}
	if state.Block >= len(state.Blocks) {
		v.finishProcedure(p, p.Then)
		return
	}
	state.Stage = Calling
	v.emit(&state)

	var symbols []string
	for _, symbol := range p.Blocks[p.Block] {
		if in := p.instruments[symbol]; in != nil && in.unattended() {
			v.beginCall(in)
			symbols = append(symbols, symbol)
		}
	}
	v.announceCall(p.Product, &rules, symbols)
}

func (v *Venue) finishProcedure(p *product, then spec.Phase) {
	state := p.ProductState
	state.Procedure = Procedure{}
	v.emit(&state)
	v.setProductPhase(p, then, func(in *instrument) bool { return in.Phase == spec.CancelOnly || in.Phase == spec.Closed })
	v.interpolate(p)
}
