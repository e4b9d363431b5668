package venue

import (
	"cmp"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// MassCancel cancels each of the session's orders that a [Cancel] could.
type MassCancel struct {
	Request
	// Symbol and Side narrow the scope if they are set.
	Symbol string
	Side   spec.Side
	// Echo says how it was asked for, and is opaque to the venue.
	Echo string
}

// Covers reports whether an order is in scope.
func (c *MassCancel) Covers(symbol string, side spec.Side) bool {
	return (c.Symbol == "" || c.Symbol == symbol) && (c.Side == 0 || c.Side == side)
}

func (c *MassCancel) run(v *Venue) error {
	owner := v.client(c.Owner)
	result := &MassCancelResult{MassCancel: c, ID: v.nextExec(), Refusal: c.Objection(useOf(c.ClOrdID, owner.find(c.ClOrdID), nil))}
	if result.Refusal == nil && c.Symbol != "" {
		_, result.Refusal = v.lookup(c.Symbol)
	}
	if result.Refusal != nil {
		v.emit(&Refused{Owner: c.Owner, Kind: KindMassCancel, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Refusal: *result.Refusal, Exec: result.ID})
		v.report(result)
		return nil
	}

	var doomed []*order
	for _, o := range owner.orders() {
		if !c.Covers(o.symbol, o.Side) {
			continue
		}
		in := v.instruments[o.symbol]
		if refusal := validate.Cancel(&in.rules, in.Phase, in.working(v.now, o)); refusal != nil {
			result.Kept, result.KeptBecause = result.Kept+1, cmp.Or(result.KeptBecause, refusal)
		} else {
			doomed = append(doomed, o)
		}
	}
	result.Cancelled = len(doomed)
	v.emit(&Spent{ClOrdID: c.ClOrdID, Order: v.noOrder(c.Owner, c.ClOrdID, c.Symbol, c.Side).state(), Exec: result.ID})
	v.report(result)
	for _, o := range doomed {
		v.end(v.instruments[o.symbol], o, MassCancelled)
	}
	return nil
}
