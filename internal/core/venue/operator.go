package venue

import (
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// SetPhase moves an instrument to a phase. A call starts under its product's
// rules; continuous or closed during one fixes it at once; halted suspends it.
type SetPhase struct {
	Symbol string
	Phase  spec.Phase
}

func (c SetPhase) run(v *Venue) error {
	in, refusal := v.lookup(c.Symbol)
	switch {
	case refusal != nil:
		return refusal
	case c.Phase == spec.Call && in.Phase == spec.Call:
		return conflict("%s is already in a call", c.Symbol)
	case c.Phase == spec.CancelOnly && in.Unfixed:
		return notFixed(in)
	case c.Phase == spec.Call && in.Tunnel: // it was halted
		v.interrupt(in)
	case c.Phase == spec.Call:
		v.beginCall(v.admit(in))
		v.announceCall(in.Product, &in.rules.Call, []string{in.Symbol})
	default:
		v.setPhase(v.admit(in), c.Phase)
	}
	return nil
}

// SetReference sets the price that an instrument's ties are broken toward. It
// need not be on the tick.
type SetReference struct {
	Symbol string
	Price  spec.Price
}

func (c SetReference) run(v *Venue) error {
	in, err := v.priced(c.Symbol, c.Price)
	if err == nil {
		v.setReference(in, c.Price)
	}
	return err
}

func (v *Venue) setReference(in *instrument, price spec.Price) {
	before := in.conditions(v.now, nil)
	v.emit(&ReferenceSet{Symbol: in.Symbol, Price: price, Date: v.today})
	v.noteChange(in, nil, before)
}

// priced admits an instrument for which an operator has given a possible price.
func (v *Venue) priced(symbol string, price spec.Price) (*instrument, error) {
	in, refusal := v.lookup(symbol)
	if refusal != nil {
		return nil, refusal
	}
	if price <= 0 && !in.rules.Signed {
		return nil, validate.BadPrice.Refuse("%s's price must be above zero, and %v is not", symbol, price)
	}
	return v.admit(in), nil
}

// SetProductPhase moves every instrument of a product to a phase. A call runs
// the product's whole procedure; any other phase ends a procedure that is running.
type SetProductPhase struct {
	Product spec.Product
	Phase   spec.Phase
}

func (c SetProductPhase) run(v *Venue) error {
	p, err := v.listedProduct(c.Product)
	switch {
	case err != nil:
		return err
	case c.Phase == spec.Call && p.Stage != Idle:
		return conflict("%s's call procedure is already running", c.Product)
	case c.Phase == spec.Call && p.Phase == spec.Halted:
		return conflict("%s is halted; set another phase first", c.Product)
	case c.Phase == spec.Call:
		v.beginProcedure(p, spec.Closed)
		return nil
	}
	for _, in := range sorted(p.instruments) {
		if c.Phase == spec.CancelOnly && in.Unfixed {
			return notFixed(in)
		}
	}
	if p.Stage != Idle {
		v.finishProcedure(p, spec.Closed)
	}
	v.setProductPhase(p, c.Phase, func(*instrument) bool { return true })
	return nil
}

func (v *Venue) listedProduct(code spec.Product) (*product, error) {
	if refusal := v.unserved(code); refusal != nil {
		return nil, refusal
	}
	return v.product(code), nil
}

func (v *Venue) unserved(code spec.Product) *validate.Refusal {
	if _, ok := v.Rules.CallRules(code, v.today); !ok {
		return validate.UnknownSymbol.Refuse("%q is not a product; a product is a trading code such as FRC", code)
	}
	return v.elsewhere(code)
}

func notFixed(in *instrument) error {
	return conflict("%s's call has not been fixed; continuous or closed fixes it, and halted suspends it", in.Symbol)
}
