package api

import (
	"cmp"
	"fmt"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// judge holds a pasted request to its instrument's rules and present phase. It
// has no session, so it consults no earlier order and no risk limit.
func (a *API) judge(command venue.Command, m *wire.Message) (Finding, error) {
	var (
		request *venue.Request
		symbol  string
		check   func(in *venue.InstrumentView) (validate.Terms, *validate.Refusal)
	)
	switch c := command.(type) {
	case *venue.NewOrder:
		request, symbol = &c.Request, c.Symbol
		check = func(in *venue.InstrumentView) (validate.Terms, *validate.Refusal) {
			return validate.NewOrder(&in.Rules, in.Phase, c.Order)
		}
	case *venue.Cross:
		request, symbol = &venue.Request{Convention: c.Sides[0].Convention, Fault: c.Objection()}, c.Sides[0].Symbol
		check = func(in *venue.InstrumentView) (validate.Terms, *validate.Refusal) {
			return validate.NewOrder(&in.Rules, in.Phase, c.Sides[0].Order)
		}
	case *venue.Amend:
		old := validate.Terms{Type: c.Type, TimeInForce: c.TimeInForce}
		if c.KeepType {
			old.Type = validate.Limit
		}
		asked := c.Asked(old)
		if c.Fault == nil && (asked.Quantity != c.Quantity || asked.Price != c.Price) {
			return Finding{Verdict: Skipped, Text: "the amendment keeps terms of an order that the message does not show"}, nil
		}
		request, symbol = &c.Request, c.Symbol
		check = func(in *venue.InstrumentView) (validate.Terms, *validate.Refusal) {
			return validate.Amendment(&in.Rules, in.Phase, validate.Working{Side: c.Side, Terms: old, Reprices: c.Convention == venue.EntryPoint}, asked)
		}
	case *venue.Cancel:
		request, symbol = &c.Request, c.Symbol
		check = func(in *venue.InstrumentView) (validate.Terms, *validate.Refusal) {
			return validate.Terms{}, validate.Cancel(&in.Rules, in.Phase, validate.Working{Side: c.Side})
		}
	default:
		return Finding{Verdict: Skipped, Text: "only an order, a cross, an amendment or a cancel is held to the trading rules"}, nil
	}

	var in venue.InstrumentView
	refusal := request.Objection(venue.Unused)
	err := a.Sequencer.View(func(v *venue.Venue) error {
		if refusal = cmp.Or(refusal, fixapp.Contradiction(m, v.Rules, v.Today())); refusal == nil {
			in, refusal = v.Lookup(symbol)
		}
		return nil
	})
	if refusal == nil {
		var terms validate.Terms
		if terms, refusal = check(&in); refusal == nil {
			refusal = request.Convention.Check(&in.Rules, terms)
		}
	}
	if refusal != nil {
		return Finding{Verdict: Failed, Code: refusal.Code, Text: escaped([]byte(refusal.Text))}, err
	}
	return Finding{Verdict: Passed, Text: fmt.Sprintf("valid for %s in its present phase, %s", symbol, in.Phase)}, err
}
