package filter

import (
	"cmp"
	"slices"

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

func (t turn) down() *validate.Refusal {
	if t.up {
		return nil
	}
	return validate.UpstreamDown.Refuse("the filter is not logged on to its venue, and nothing was sent; try again, with a new ClOrdID")
}

// useOf says how an id was used, for a request about an order that may be nil.
func useOf(used *routing.Request, target *routing.Order) venue.Use {
	switch {
	case used == nil:
		return venue.Unused
	case used.Spent == 0 && (target == nil || used.Order != target.ID):
		return venue.InUse
	default:
		return venue.UsedUp
	}
}

func (t turn) newOrder(c *venue.NewOrder, m *wire.Message) {
	used := t.table.Find(c.Owner, c.ClOrdID)
	if used != nil && c.PossResend {
		t.status(&venue.StatusRequest{Request: c.Request, Symbol: c.Symbol, Side: c.Side}, t.table.Order(used.Order), true)
		return
	}
	proposal := risk.Proposal{Holding: risk.Holding{Firm: c.Firm, Account: c.Account, Symbol: c.Symbol}, Side: c.Side}
	refusal := c.Objection(useOf(used, nil))
	if refusal == nil {
		refusal = t.vet(&c.Request, &proposal, c.TimeInForce, func(rules *spec.Instrument, phase spec.Phase) (validate.Terms, *validate.Refusal) {
			return validate.NewOrder(rules, phase, c.Order)
		})
	}
	if refusal = cmp.Or(refusal, t.table.Venue.Crowded(t.table.OpenCount(c.Owner)), t.down()); refusal != nil {
		t.refuseOrder(c, m, used, refusal)
		return
	}
	n := t.table.Counters.Request + 1
	t.forward(m, nil, routing.Request{Number: n, Kind: venue.KindNew, ClOrdID: c.ClOrdID, Terms: proposal.Terms, Labels: c.Labels}, routing.Order{
		Order:   venue.Order{ID: n, Owner: c.Owner, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Terms: proposal.Terms, Labels: c.Labels, Since: t.now},
		Product: proposal.Product, Current: n,
	})
}

// vet completes a proposal and holds it to the rules and the limits. The filter
// cannot see the upstream's phase, so it lets by a market-on-auction order at any time.
func (t turn) vet(c *venue.Request, p *risk.Proposal, life validate.TimeInForce, terms func(*spec.Instrument, spec.Phase) (validate.Terms, *validate.Refusal)) *validate.Refusal {
	view, refusal := t.table.Venue.Lookup(p.Symbol)
	if refusal != nil {
		return refusal
	}
	p.Product, p.Rules, p.Reference = view.Rules.Product, &view.Rules, view.Reference
	if refusal = t.table.Venue.Desk().Admit(p.Holding, c.Received); refusal != nil {
		return refusal
	}
	if view.Phase == spec.Continuous && life == validate.AtAuction {
		view.Phase = spec.Call
	}
	if p.Terms, refusal = terms(p.Rules, view.Phase); refusal != nil || p.Quantity == p.Filled {
		return refusal
	}
	return t.table.Venue.Desk().Check(p)
}

// forward records a request about an order, and sends it upstream. Asked is an amendment's whole terms.
func (t turn) forward(m *wire.Message, asked *validate.Order, r routing.Request, o routing.Order) {
	r.Order, r.Owner = o.ID, o.Owner
	o.Pending = append(slices.Clip(o.Pending), r.Number)
	t.emit(&r)
	t.emit(&o)

	// Every client shares the upstream's session, so no id of a client's own may reach it.
	edits := []wire.Edit{{Tag: wire.ClOrdID, Value: t.upstreamID(r.Number)}}
	if r.Kind != venue.KindNew {
		edits = append(edits, wire.Edit{Tag: wire.OrigClOrdID, Value: t.upstreamID(r.After)},
			wire.Edit{Tag: wire.OrderID, Value: o.UpstreamID}, wire.Edit{Tag: wire.SecondaryOrderID})
	}
	o.Labels = r.Over(o.Labels)
	t.sendUpstream(m, asked, &o, edits)
}

func (t turn) sendUpstream(m *wire.Message, asked *validate.Order, o *routing.Order, edits []wire.Edit) {
	relay := fixapp.Relay{From: t.out.Dialect(o.Session), To: t.Dialect, Edits: edits, Order: &o.Order}
	t.out.Send(t.Upstream, m.Type(), relay.Request(nil, m, asked, t.Location))
}

func (t turn) answering(m *wire.Message, o *routing.Order) fixapp.Occasion {
	on := t.occasion(o)
	on.Answers, _ = m.Number(wire.MsgSeqNum)
	return on
}

func (t turn) refuseOrder(c *venue.NewOrder, m *wire.Message, used *routing.Request, refusal *validate.Refusal) {
	var existing *routing.Order
	if refusal.Code == validate.DuplicateID {
		existing = t.table.Order(used.Order)
	}
	x := &venue.Execution{What: venue.OrderRefused, Refusal: refusal}
	if existing != nil && existing.Status != venue.Rejected {
		x.Order, x.Unacknowledged = existing.Order, existing.Awaits(existing.ID)
	} else {
		x.Order, x.Asked = venue.Order{Owner: c.Owner, Symbol: c.Symbol, Side: c.Side, Labels: c.Labels, Status: venue.Rejected}, &c.Order
	}
	x.Order.ClOrdID = c.ClOrdID
	on := t.answering(m, existing)
	t.emit(&venue.Refused{Owner: c.Owner, Kind: venue.KindNew, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Refusal: *refusal})
	t.execute(on, x)
}

func (t turn) amend(c *venue.Amend, m *wire.Message) {
	t.change(&c.Change, m, venue.KindAmend, c.Symbol, c.Side, func(o *routing.Order, after *routing.Request) *validate.Refusal {
		was := validate.Working{Side: o.Side, Terms: o.Terms, Filled: o.Filled}
		labels := c.Labels.Over(o.Labels)
		if after.Kind == venue.KindAmend && o.Awaits(after.Number) {
			was.Terms, labels = after.Terms, c.Labels.Over(after.Labels)
		}
		asked := c.Asked(was.Terms)
		proposal := risk.Proposal{
			Holding: risk.Holding{Firm: c.Firm, Account: labels.Account, Symbol: o.Symbol},
			Side:    o.Side, Filled: o.Filled, Was: t.table.Exposure(o), WasAccount: o.Account,
		}
		refusal := t.vet(&c.Request, &proposal, asked.TimeInForce, func(rules *spec.Instrument, phase spec.Phase) (validate.Terms, *validate.Refusal) {
			return validate.Amendment(rules, phase, was, asked)
		})
		if refusal = cmp.Or(refusal, crowded(o, maxPending), t.down()); refusal == nil {
			r := routing.Request{Number: t.table.Counters.Request + 1, After: after.Number, Kind: venue.KindAmend, ClOrdID: c.ClOrdID, Terms: proposal.Terms, Labels: labels}
			t.forward(m, &asked, r, *o)
		}
		return refusal
	})
}

func (t turn) cancel(c *venue.Cancel, m *wire.Message) {
	t.change(&c.Change, m, venue.KindCancel, c.Symbol, c.Side, func(o *routing.Order, after *routing.Request) *validate.Refusal {
		refusal := cmp.Or(c.Names(o.Symbol, o.Side), crowded(o, 2*maxPending), t.down())
		if refusal == nil {
			r := routing.Request{Number: t.table.Counters.Request + 1, After: after.Number, Kind: venue.KindCancel, ClOrdID: c.ClOrdID, Labels: venue.Labels{Memo: c.Memo}}
			t.forward(m, nil, r, *o)
		}
		return refusal
	})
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
	if used != nil && c.PossResend {
		t.status(&venue.StatusRequest{Request: c.Request, Symbol: symbol, Side: side}, t.table.Order(used.Order), true)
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
		o, after = byID, t.latest(byID)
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

// latest is the request whose id the order will have if every pending amendment is accepted.
func (t turn) latest(o *routing.Order) *routing.Request {
	last := t.table.Request(o.Current)
	for _, n := range o.Pending {
		if r := t.table.Request(n); r.Kind == venue.KindAmend {
			last = r
		}
	}
	return last
}

func (t turn) statusRequest(c *venue.StatusRequest, m *wire.Message) {
	if r := t.table.Find(c.Owner, c.ClOrdID); r != nil {
		t.status(c, t.table.Order(r.Order), true)
		return
	}
	o := t.byUpstreamIDs(c.Owner, m)
	t.status(c, o, o != nil)
}

// status answers from what the upstream has reported, so it works while that is down.
// With no order, known says that the id was one that the filter refused.
func (t turn) status(c *venue.StatusRequest, o *routing.Order, known bool) {
	x := &venue.Execution{What: venue.OrderStatus, StatusID: c.StatusID}
	x.Order = venue.Order{Owner: c.Owner, ClOrdID: c.ClOrdID, Symbol: c.Symbol, Side: c.Side, Status: venue.Rejected}
	if !known {
		x.Refusal = venue.UnknownOrder()
	}
	if o != nil {
		if x.Order, x.Unacknowledged = o.Order, o.Awaits(o.ID); o.ClOrdID != c.ClOrdID {
			x.OrigClOrdID = c.ClOrdID
		}
	}
	t.execute(t.occasion(o), x)
}
