package filter

import (
	"cmp"
	"strconv"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// maxPending bounds an order's unanswered requests. One more amendment is
// refused, and a cancel only at twice as many.
const maxPending = 32

func (t turn) amend(c *venue.Amend, m *wire.Message) {
	t.change(&c.Change, m, venue.KindAmend, c.Symbol, c.Side, func(o *routing.Order, after *routing.Request) *validate.Refusal {
		if refusal := fixapp.Untranslatable(m, t.out.Dialect(c.Session), t.Dialect); refusal != nil {
			return refusal
		}
		was := t.after(o, after)
		asked, labels := c.Asked(was.Terms), c.Labels.Over(was.Labels)
		p := proposal{Proposal: risk.Proposal{
			Holding: risk.Holding{Firm: c.Firm, Account: labels.Account, Symbol: o.Symbol}, Side: o.Side,
			Replaces: risk.Replaced{Account: was.Account, Terms: was.Terms}, Filled: o.Filled,
			Was: t.table.Exposure(o), WasAccount: t.table.MostExposed(o, labels.Account),
		}}
		refusal := t.vet(&c.Request, &p, asked.TimeInForce, func(rules *spec.Instrument, phase spec.Phase) (validate.Terms, *validate.Refusal) {
			working := validate.Working{Side: o.Side, Terms: was.Terms, Filled: o.Filled, Reprices: c.Convention == venue.EntryPoint}
			return validate.Amendment(rules, phase, working, asked)
		})
		if refusal = cmp.Or(refusal, crowded(o, maxPending), t.down()); refusal != nil {
			return refusal
		}
		edits := t.forward(o, routing.Request{After: after.Number, Kind: venue.KindAmend, ClOrdID: c.ClOrdID, Terms: p.Terms, Labels: labels})
		t.table.Venue.Passed(&p.Proposal)
		was.Terms, was.Labels = p.Terms, labels
		t.sendUpstream(m, &asked, &was, t.rewrite(edits, &p))
		return nil
	})
}

func (t turn) cancel(c *venue.Cancel, m *wire.Message) {
	t.change(&c.Change, m, venue.KindCancel, c.Symbol, c.Side, func(o *routing.Order, after *routing.Request) *validate.Refusal {
		was := t.after(o, after)
		if refusal := cmp.Or(c.Contradicts(&was), crowded(o, 2*maxPending), t.down()); refusal != nil {
			return refusal
		}
		labels := t.out.Dialect(c.Session).CancelLabels(m)
		edits := t.forward(o, routing.Request{After: after.Number, Kind: venue.KindCancel, ClOrdID: c.ClOrdID, Labels: labels})
		if was.Labels = labels.Over(was.Labels); !m.Has(wire.OrderQty) {
			edits = append(edits, wire.Edit{Tag: wire.OrderQty, Value: strconv.FormatInt(was.Quantity, 10)})
		}
		t.sendUpstream(m, nil, &was, edits)
		return nil
	})
}

// after is an order as it will be once a request of its is accepted.
func (turn) after(o *routing.Order, r *routing.Request) venue.Order {
	next := o.Order
	if r.Kind == venue.KindAmend && o.Awaits(r.Number) {
		next.Terms, next.Labels = r.Terms, r.Labels
	}
	return next
}

// forward records a change that is about to be sent, and returns the edits that give it the upstream's ids.
// Every client shares the upstream's session, so no id of a client's own may reach it.
func (t turn) forward(o *routing.Order, r routing.Request) []wire.Edit {
	r.Number, r.Order, r.Owner = t.table.Counters.Request+1, o.ID, o.Owner
	orderID := o.UpstreamID
	if r.After != o.Current { // the amendment that it follows may change that
		orderID = ""
	}
	t.sent = routing.Sent{Request: r}
	t.emit(&t.sent)
	t.await(r.Number)
	t.edits = append(t.edits[:0], wire.Edit{Tag: wire.ClOrdID, Value: t.table.Name(r.Number)}, wire.Edit{Tag: wire.OrigClOrdID, Value: t.table.Name(r.After)},
		wire.Edit{Tag: wire.OrderID, Value: orderID}, wire.Edit{Tag: wire.SecondaryOrderID})
	return t.edits
}

func crowded(o *routing.Order, most int) *validate.Refusal {
	if len(o.Pending) < most {
		return nil
	}
	return validate.RiskLimit.Refuse("%d requests about the order await the upstream's answer, which is the most; wait for one", len(o.Pending))
}

// change finds the order and the request that the change follows, and passes them
// to do. It answers whatever refusal comes of either step.
func (t turn) change(c *venue.Change, m *wire.Message, kind venue.RequestKind, symbol string, side spec.Side, do func(*routing.Order, *routing.Request) *validate.Refusal) {
	used := t.table.Find(c.Owner, c.ClOrdID)
	if t.resent(&c.Request, used, symbol, side) {
		return
	}
	o, after, refusal := t.target(c, m)
	if refusal = cmp.Or(c.Objection(useOf(used, o)), refusal); refusal == nil {
		refusal = do(o, after)
	}
	if refusal == nil {
		return
	}
	answer := &venue.ChangeRefusal{Change: c, Kind: kind, Refusal: refusal, Order: venue.Order{Symbol: symbol, Side: side, Status: venue.Rejected}}
	if o != nil {
		answer.Order = o.Order
	}
	on := t.answering(m, o)
	t.emit(&venue.Refused{Owner: c.Owner, Kind: kind, ClOrdID: c.ClOrdID, OrigClOrdID: c.OrigClOrdID, Symbol: symbol, Side: side, Refusal: *refusal})
	t.out.ReportOn(on, answer)
}

// target finds a change's order. It may follow a request that is still pending,
// in which case the upstream judges the chain.
func (t turn) target(c *venue.Change, m *wire.Message) (o *routing.Order, after *routing.Request, refusal *validate.Refusal) {
	if after = t.table.Find(c.Owner, c.OrigClOrdID); after != nil {
		o = t.table.Order(after.Order)
	}
	byID := t.byUpstreamIDs(c.Owner, m)
	switch {
	case c.ByID() && byID != nil:
		o, after = byID, t.table.Latest(byID)
	case o == nil:
		return nil, nil, venue.UnknownOrder()
	case c.OrderID != 0 && byID != o && o.UpstreamID != "":
		return o, nil, validate.UnknownOrder.Refuse("the OrderID and the OrigClOrdID disagree; the latter names order %s", o.UpstreamID)
	}
	seen, plain := o.Order, venue.Change{}
	if after != nil {
		if plain.OrigClOrdID = after.ClOrdID; o.Awaits(after.Number) {
			seen.ClOrdID = after.ClOrdID
		}
	}
	return o, after, plain.Reaches(&seen)
}

// byUpstreamIDs finds a client's own order by the OrderID, or else the SecondaryOrderID, in its message.
func (t turn) byUpstreamIDs(owner venue.Owner, m *wire.Message) *routing.Order {
	o := t.table.ByUpstreamID(m.Text(wire.OrderID))
	if !m.Has(wire.OrderID) {
		o = t.table.BySecondaryID(m.Text(wire.SecondaryOrderID))
	}
	if o == nil || o.Owner != owner {
		return nil
	}
	return o
}
