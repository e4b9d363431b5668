package filter

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// The cancels that the filter sends by itself. A mass cancel is never passed on,
// since at the upstream it would reach every client's orders.

func (t turn) massCancel(c *venue.MassCancel) {
	refusal := c.Objection(useOf(t.table.Find(c.Owner, c.ClOrdID), nil))
	if refusal == nil && c.Symbol != "" {
		_, refusal = t.table.Venue.Lookup(c.Symbol)
	}
	result := &venue.MassCancelResult{MassCancel: c, ID: t.nextExec(), Refusal: cmp.Or(refusal, t.down())}
	if result.Refusal != nil {
		t.emit(&venue.Refused{Owner: c.Owner, Kind: venue.KindMassCancel, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Refusal: *result.Refusal})
		t.out.Report(t.now, result)
		return
	}
	t.emit(&routing.Request{Owner: c.Owner, Kind: venue.KindMassCancel, ClOrdID: c.ClOrdID, Spent: t.table.Venue.Today()})
	for _, o := range t.ordersOf(c.Owner) {
		if c.Covers(o.Symbol, o.Side) && t.sendCancel(*o, venue.MassCancelled, c.ClOrdID) {
			result.Cancelled++
		}
	}
	t.out.Report(t.now, result)
}

func (t turn) ordersOf(owner venue.Owner) []*routing.Order {
	return t.table.Open(func(other venue.Owner) bool { return other == owner })
}

func (t turn) killSwitch(c *venue.KillSwitch) {
	for _, o := range t.table.Open(func(owner venue.Owner) bool { return owner.Firm == c.Firm }) {
		if c.Thrown {
			t.doom(*o, venue.Killed)
		}
	}
}

func (t turn) abandon(owner venue.Owner) {
	guard := t.table.Venue.GuardOf(owner)
	for _, o := range t.ordersOf(owner) {
		if !guard.Spares(o.Terms) {
			t.doom(*o, guard.Reason())
		}
	}
}

// doom cancels an order now, or when the upstream is next up.
func (t turn) doom(o routing.Order, reason venue.EndReason) {
	o.Doom = reason
	t.emit(&o)
	t.pursue(o.ID)
}

// pursue sends a doomed order's cancel, unless one is on its way.
func (t turn) pursue(n routing.Number) {
	o := t.table.Order(n)
	if o != nil && o.Doom != "" && t.up && !slices.ContainsFunc(o.Pending, func(n routing.Number) bool { return t.table.Request(n).Reason != "" }) {
		t.sendCancel(*o, o.Doom, "")
	}
}

// sendCancel reports whether the order was working, and so was sent one.
func (t turn) sendCancel(o routing.Order, reason venue.EndReason, cause string) bool {
	if t.table.Exposure(&o).Orders == 0 || crowded(&o, 3*maxPending) != nil {
		return false
	}
	m := t.compose(wire.OrderCancelRequest, &o, wire.Body(nil).Int(wire.OrderQty, o.Quantity).Time(wire.TransactTime, t.now))
	t.forward(m, nil, routing.Request{Number: t.table.Counters.Request + 1, After: t.latest(&o).Number, Kind: venue.KindCancel, Reason: reason, Cause: cause}, o)
	return true
}

// compose writes a request about an order as its owner would have, less the ids.
func (turn) compose(msgType wire.Type, o *routing.Order, fields wire.Body) *wire.Message {
	fields = fields.Text(wire.MsgType, string(msgType)).Text(wire.Account, o.Account).Text(wire.Symbol, o.Symbol).Text(wire.Side, fixapp.Side(o.Side))
	var m wire.Message
	_ = m.Parse(append(append(fields, o.Security...), o.Parties...)) // it was encoded here, so it has no fault
	return &m
}

// cancelRefused decides what becomes of a doom when its cancel fails. It stands
// if that never reached the upstream, or named an amendment that failed first.
func (t turn) cancelRefused(r *routing.Request, o *routing.Order, code validate.Code) {
	if r.Reason == "" || code == validate.UpstreamDown || r.After != t.latest(o).Number {
		return
	}
	if o.Doom = ""; o.Status == venue.Working {
		t.Log.Error().Str("session", string(o.Session)).Str("order", o.ClOrdID).Str("reason", string(r.Reason)).
			Msg("the upstream refused to cancel an order, which is still working")
	}
}
