package filter

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// A status is given from what the upstream has reported, so it can be had while that is down.

func (t turn) statusRequest(c *venue.StatusRequest, m *wire.Message) {
	r, byID := t.table.Find(c.Owner, c.ClOrdID), t.byUpstreamIDs(c.Owner, m)
	o := byID
	if r != nil {
		o = t.table.Order(r.Order)
	}
	plain := *c
	switch plain.OrderID = 0; {
	case r == nil && o == nil:
		t.status(c, nil, venue.UnknownOrder())
	case o == nil: // the filter refused it
		t.status(c, nil, c.Fault)
	case c.OrderID != 0 && byID != o && o.UpstreamID != "":
		t.status(c, o, cmp.Or(c.Fault, validate.UnknownOrder.Refuse("the OrderID and the ClOrdID disagree; the latter names order %s", o.UpstreamID)))
	default:
		t.status(c, o, plain.Contradicts(&o.Order))
	}
}

func (t turn) massStatus(c *venue.MassStatus) {
	orders, refusal := t.inScope(c.Owner, &c.Scope, c.Fault)
	if len(orders) > venue.MaxMassStatus {
		orders, refusal = nil, venue.TooManyToReport(len(orders))
	}
	for i, o := range orders {
		x := statusOf(&venue.StatusRequest{Request: venue.Request{ClOrdID: o.ClOrdID}}, o)
		x.Mass = &venue.MassPart{ID: c.ID, Total: len(orders), Last: i == len(orders)-1}
		t.execute(t.occasion(o), x)
	}
	if len(orders) == 0 {
		x := statusOf(&venue.StatusRequest{Request: venue.Request{Owner: c.Owner}, Symbol: c.Symbol, Side: c.Side}, nil)
		x.Mass, x.Refusal = &venue.MassPart{ID: c.ID, Last: true}, refusal
		t.execute(t.occasion(nil), x)
	}
}

// show sends an order's status unasked, as the answer to one of its requests.
func (t turn) show(o *routing.Order, clOrdID string) {
	t.status(&venue.StatusRequest{Request: venue.Request{ClOrdID: clOrdID}}, o, nil)
}

// status reports on an order, which may be nil.
func (t turn) status(c *venue.StatusRequest, o *routing.Order, refusal *validate.Refusal) {
	x := statusOf(c, o)
	x.Refusal = refusal
	t.execute(t.occasion(o), x)
}

func statusOf(c *venue.StatusRequest, o *routing.Order) *venue.Execution {
	x := &venue.Execution{What: venue.OrderStatus, StatusID: c.StatusID}
	x.Order = venue.Order{Owner: c.Owner, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Status: venue.Rejected}
	if o != nil {
		if x.Order, x.Unacknowledged = o.Order, o.Awaits(o.ID); o.ClOrdID != c.ClOrdID {
			x.OrigClOrdID = c.ClOrdID
		}
		if o.Status == venue.Filled && o.Filled < o.Quantity && slices.ContainsFunc(o.Progress.Fills, func(f follow.Fill) bool { return f.Busted }) {
			x.Order.Status = venue.Cancelled // it is finished, and no longer filled
		}
	}
	return x
}
