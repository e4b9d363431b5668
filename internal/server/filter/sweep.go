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
	orders, refusal := t.inScope(c.Owner, &c.Scope, c.Objection(useOf(t.table.Find(c.Owner, c.ClOrdID), nil)))
	result := &venue.MassCancelResult{MassCancel: c, ID: t.nextExec(), Refusal: cmp.Or(refusal, t.down())}
	if result.Refusal != nil {
		t.emit(&venue.Refused{Owner: c.Owner, Kind: venue.KindMassCancel, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Refusal: *result.Refusal})
		t.out.Report(t.now, result)
		return
	}
	t.emit(&routing.Request{Owner: c.Owner, Kind: venue.KindMassCancel, ClOrdID: c.ClOrdID, Spent: t.table.Venue.Today()})
	for _, o := range orders {
		if t.sendCancel(o, venue.MassCancelled, c.ClOrdID) {
			result.Cancelled++
		}
	}
	t.out.Report(t.now, result)
}

// inScope lists an owner's orders that are in a scope or may be moving into it, unless the request has a fault.
func (t turn) inScope(owner venue.Owner, s *venue.Scope, fault *validate.Refusal) ([]*routing.Order, *validate.Refusal) {
	if fault = cmp.Or(fault, t.table.Venue.Untraded(s)); fault != nil {
		return nil, fault
	}
	return slices.DeleteFunc(t.ordersOf(owner), func(o *routing.Order) bool {
		return !t.cancellable(o) || !s.Includes(&o.Order, o.Product) && !s.Includes(new(t.after(o, t.table.Latest(o))), o.Product)
	}), nil
}

func (t turn) ordersOf(owner venue.Owner) []*routing.Order {
	return t.table.Open(func(other venue.Owner) bool { return other == owner })
}

func (t turn) killSwitch(c *venue.KillSwitch) {
	for _, o := range t.table.Open(func(owner venue.Owner) bool { return owner.Firm == c.Firm }) {
		if c.Thrown {
			t.doom(o, venue.Killed)
		} else if o.Doom == venue.Killed {
			t.reprieve(o)
		}
	}
}

func (t turn) abandon(owner venue.Owner) {
	guard := t.table.Venue.GuardOf(owner)
	for _, o := range t.ordersOf(owner) {
		if o.Doom == "" && !t.spared(o, guard) {
			t.doom(o, guard.Reason())
		}
	}
}

// spared reports whether an order outlasts its session, whichever of its amendments is accepted.
func (t turn) spared(o *routing.Order, guard venue.Guard) bool {
	return guard.Spares(o.Terms) && !slices.ContainsFunc(o.Pending, func(n routing.Number) bool {
		r := t.table.Request(n)
		return r.Kind == venue.KindAmend && !guard.Spares(r.Terms)
	})
}

// guard lets a client that has come back keep what a call had locked, as the venue does.
func (t turn) guard(c *venue.Guarded) {
	if was := t.table.Venue.GuardOf(c.Owner); was.Lapsed && !c.Lapsed {
		for _, o := range t.ordersOf(c.Owner) {
			if o.Doom == was.Reason() {
				t.reprieve(o)
			}
		}
	}
}

func (t turn) dismiss(c *venue.Dismiss) {
	for _, o := range t.table.Open(func(owner venue.Owner) bool { return !c.Seated[owner] }) {
		if o.Doom != venue.Dismissed {
			t.doom(o, venue.Dismissed)
			c.Cancelled[o.Owner]++
		}
	}
}

// CancelOrder is the operator's command, for an order that is known by its [OrderID].
type CancelOrder struct {
	venue.CancelOrder
	OrderID string
}

func (t turn) cancelOrder(id string) error {
	o := t.table.ByUpstreamID(id)
	if r := t.table.Named(id); o == nil && r != nil {
		o = t.table.Order(r.Order)
	}
	if o == nil || !t.cancellable(o) {
		return validate.UnknownOrder.Refuse("no working order has the OrderID %q", id)
	}
	t.doom(o, venue.ByExchange)
	return nil
}

// reopened dooms an order that has come back to life, if it would have been had it never ended.
func (t turn) reopened(o *routing.Order) {
	if guard := t.table.Venue.GuardOf(o.Owner); t.table.Venue.Desk().Blocked(o.Firm) {
		t.doom(o, venue.Killed)
	} else if guard.Lapsed && !t.spared(o, guard) {
		t.doom(o, guard.Reason())
	}
}

// doom cancels an order now, or when the upstream is next up, and tries again until it has ended.
func (t turn) doom(o *routing.Order, reason venue.EndReason) {
	t.emit(&routing.Marked{ID: o.ID, Doom: reason, Doubt: o.Doubt})
	if c := t.chases[o.ID]; c != nil {
		c.cancelAt, c.alerted = t.wall, false
	}
	t.pursue(o)
}

// reprieve stops trying to cancel an order, if the upstream has refused to and an operator has been told.
func (t turn) reprieve(o *routing.Order) {
	if c := t.chases[o.ID]; c != nil && c.alerted {
		t.emit(&routing.Marked{ID: o.ID, Doubt: o.Doubt})
		t.pursue(o)
	}
}

// cancellable reports whether an order is working, or an amendment may yet make it so.
func (t turn) cancellable(o *routing.Order) bool {
	return o.Status == venue.Working || o.Status == venue.Filled && len(o.Pending) > 0 && t.table.Latest(o).Number != o.Current
}

// sendCancel reports whether the order was working, and so was sent one.
func (t turn) sendCancel(o *routing.Order, reason venue.EndReason, cause string) bool {
	if !t.cancellable(o) || crowded(o, 3*maxPending) != nil {
		return false
	}
	after := t.table.Latest(o)
	if c := t.chases[o.ID]; c != nil && c.refusals%2 == 1 { // it may never have had that amendment, or know only ids in force
		after = t.table.Request(o.Current)
	}
	was := t.after(o, after)
	m := t.compose(wire.OrderCancelRequest, &was, wire.Body(nil).Int(wire.OrderQty, was.Quantity).Time(wire.TransactTime, t.now))
	t.sendUpstream(m, nil, &was, t.forward(o, routing.Request{After: after.Number, Kind: venue.KindCancel, Reason: reason, Cause: cause}))
	return true
}

// compose writes a request about an order as its owner would have, less the ids.
func (turn) compose(msgType wire.Type, o *venue.Order, fields wire.Body) *wire.Message {
	fields = fields.Text(wire.Account, o.Account).Text(wire.Symbol, o.Symbol).Text(wire.Side, fixapp.Side(o.Side))
	return message(msgType, append(append(fields, o.Security...), o.Parties...))
}

// cancelRefused has a doomed order's cancel tried again, later each time. An operator
// is told at once, unless the cause is one that passes, or the cancel crossed an amendment.
func (t turn) cancelRefused(o *routing.Order, r *routing.Request, passing bool, why string) {
	c := t.chases[o.ID]
	if c == nil || o.Doom == "" || !t.cancellable(o) {
		return
	}
	crossed := r.After != o.Current && !o.Awaits(r.After)
	if !crossed {
		c.cancelAt, c.refusals = t.wall.Add(pause(c.refusals)), c.refusals+1
	}
	if !c.alerted && (!passing && !crossed && r.After == t.table.Latest(o).Number && !o.Disowned || c.refusals >= mostTries) {
		c.alerted = true
		t.alert(routing.CancelRefused, o, "is still working: the upstream refused to cancel it (%s), and is asked again every %v: %s", o.Doom, longestPause, why)
	}
}
