package venue

import (
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// StatusRequest asks where an order stands. Any ClOrdID of its chain finds it.
type StatusRequest struct {
	Request
	// OrderID, if set, finds a live order whose ClOrdID is not known.
	OrderID OrderID
	Symbol  string
	Side    spec.Side
	// Account, if set, must be the order's.
	Account  string
	StatusID string
}

// Contradicts says what is wrong with the request, given the order that it found. It is answered all the same.
func (c *StatusRequest) Contradicts(o *Order) *validate.Refusal {
	switch {
	case c.Fault != nil || o.Status == Rejected:
		return c.Fault
	case c.OrderID != 0 && c.OrderID != o.ID:
		return validate.UnknownOrder.Refuse("the OrderID and the ClOrdID disagree; the latter names order %d", o.ID)
	default:
		return misnames(c.Symbol, c.Side, c.Account, o)
	}
}

func (c *StatusRequest) run(v *Venue) error {
	o := v.client(c.Owner).find(c.ClOrdID)
	if byID := v.orders.Get(c.OrderID); o == nil && byID != nil && byID.client.Owner == c.Owner {
		o = byID
	}
	if o == nil {
		v.status(c, nil, UnknownOrder())
	} else {
		v.status(c, o, c.Contradicts(new(o.state())))
	}
	return nil
}

// repeat answers a request that has been sent again with the status of the order that it was used for.
func (v *Venue) repeat(r *Request, symbol string, side spec.Side, used *order) {
	v.status(&StatusRequest{Request: *r, Symbol: symbol, Side: side}, used, nil)
}

// status reports on an order, which is nil if it is not known.
func (v *Venue) status(c *StatusRequest, o *order, refusal *validate.Refusal) {
	if o == nil || o.status == Rejected {
		o = v.noOrder(c.Owner, c.ClOrdID, c.Symbol, c.Side)
	}
	v.execute(OrderStatus, 0, o, func(x *Execution) {
		if x.StatusID, x.Refusal = c.StatusID, refusal; o.clOrdID != c.ClOrdID {
			x.OrigClOrdID = c.ClOrdID
		}
	})
}

// MassStatus asks where each of the session's working orders in a scope stands.
type MassStatus struct {
	Request
	Scope
	ID string
}

// MassPart places a report among the answers to a [MassStatus]. With no order, there is one report and Total is zero.
type MassPart struct {
	ID    string
	Total int
	Last  bool
}

// MaxMassStatus bounds the reports that one [MassStatus] can put in the journal.
const MaxMassStatus = 100_000

// TooManyToReport is the refusal of a [MassStatus] that covers more.
func TooManyToReport(orders int) *validate.Refusal {
	return validate.RiskLimit.Refuse("%d orders are in scope, and at most %d are reported at once; narrow it by symbol, side or account", orders, MaxMassStatus)
}

func (c *MassStatus) run(v *Venue) error {
	orders, refusal := v.inScope(c.Owner, &c.Scope, c.Fault)
	if len(orders) > MaxMassStatus {
		orders, refusal = nil, TooManyToReport(len(orders))
	}
	for i, o := range orders {
		v.execute(OrderStatus, 0, o, func(x *Execution) { x.Mass = &MassPart{ID: c.ID, Total: len(orders), Last: i == len(orders)-1} })
	}
	if len(orders) == 0 {
		v.execute(OrderStatus, 0, v.noOrder(c.Owner, "", c.Symbol, c.Side), func(x *Execution) { x.Mass, x.Refusal = &MassPart{ID: c.ID, Last: true}, refusal })
	}
	return nil
}
