package filter

import (
	"cmp"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func upstreamDown() *validate.Refusal {
	return validate.UpstreamDown.Refuse("the filter is not logged on to its venue, and nothing was sent; try again, with a new ClOrdID")
}

func (t turn) down() *validate.Refusal {
	if t.up {
		return nil
	}
	return upstreamDown()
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

// proposal is an order or an amendment on its way past the rules and the limits.
type proposal struct {
	risk.Proposal
	rules spec.Instrument
	// rewritten says that a collar has made a limit order of it.
	rewritten bool
}

// vet completes a proposal and holds it to the rules and the limits. The filter
// cannot see the upstream's phase, so it lets by a market-on-auction order at any time.
func (t turn) vet(c *venue.Request, p *proposal, life validate.TimeInForce, terms func(*spec.Instrument, spec.Phase) (validate.Terms, *validate.Refusal)) *validate.Refusal {
	view, refusal := t.table.Venue.Lookup(p.Symbol)
	if refusal != nil {
		return refusal
	}
	p.rules = view.Rules
	p.Product, p.Rules, p.Received = p.rules.Product, &p.rules, c.Received
	if p.NoReference = t.staleness(p.Symbol); p.NoReference == "" {
		p.Reference = view.Reference
	}
	if view.Phase == spec.Continuous && life == validate.AtAuction {
		view.Phase = spec.Call
	}
	if p.Terms, refusal = terms(p.Rules, view.Phase); refusal == nil {
		refusal = c.Convention.Check(p.Rules, p.Terms)
	}
	asked := p.Type
	refusal = t.table.Venue.Vet(&p.Proposal, refusal)
	p.rewritten = p.Type != asked
	return refusal
}

// resent answers a request that is marked as perhaps sent before, if it was, with its order's status.
func (t turn) resent(c *venue.Request, used *routing.Request, symbol string, side spec.Side) bool {
	if used != nil && c.PossResend {
		t.status(&venue.StatusRequest{Request: *c, Symbol: symbol, Side: side}, t.table.Order(used.Order), nil)
	}
	return used != nil && c.PossResend
}

func (t turn) newOrder(c *venue.NewOrder, m *wire.Message) {
	used := t.table.Find(c.Owner, c.ClOrdID)
	if t.resent(&c.Request, used, c.Symbol, c.Side) {
		return
	}
	p := &t.proposal
	*p = proposal{}
	if refusal := t.vetOrder(c, m, used, p, 0); refusal != nil {
		t.refuseOrder(c, m, used, refusal)
		return
	}
	o := t.enter(c, p, 0)
	t.sendUpstream(m, nil, &o.Order, t.rewrite(append(t.edits[:0], wire.Edit{Tag: wire.ClOrdID, Value: o.Progress.ClOrdID}), p))
}

// vetOrder is for an order that comes with so many others.
func (t turn) vetOrder(c *venue.NewOrder, m *wire.Message, used *routing.Request, p *proposal, others int) *validate.Refusal {
	p.Holding, p.Side = risk.Holding{Firm: c.Firm, Account: c.Account, Symbol: c.Symbol}, c.Side
	refusal := cmp.Or(c.Objection(useOf(used, nil)), fixapp.Untranslatable(m, t.out.Dialect(c.Session), t.Dialect))
	if refusal == nil {
		refusal = t.vet(&c.Request, p, c.TimeInForce, func(rules *spec.Instrument, phase spec.Phase) (validate.Terms, *validate.Refusal) {
			return validate.NewOrder(rules, phase, c.Order)
		})
	}
	return cmp.Or(refusal, t.table.Venue.Crowded(t.table.OpenCount(c.Owner)+others), t.down())
}

// enter records an order that is about to be sent. With is the other side of its cross, or zero.
func (t turn) enter(c *venue.NewOrder, p *proposal, with routing.Number) *routing.Order {
	n := t.table.Counters.Request + 1
	t.sent = routing.Sent{
		Request: routing.Request{Number: n, Order: n, After: with, Owner: c.Owner, Kind: venue.KindNew, ClOrdID: c.ClOrdID, Terms: p.Terms, Labels: c.Labels},
		Symbol:  c.Symbol, Product: p.Product, Side: c.Side, Convention: c.Convention,
	}
	t.emit(&t.sent)
	t.table.Venue.Passed(&p.Proposal)
	t.await(n)
	return t.table.Order(n)
}

// rewrite adds the edits that give the upstream a proposal's terms, if they are not the client's.
func (t turn) rewrite(edits []wire.Edit, p *proposal) []wire.Edit {
	if p.rewritten {
		edits = append(edits, t.Dialect.Terms(p.Terms)...)
	}
	t.edits = edits
	return edits
}

// sendUpstream passes a request on. Asked is an amendment's whole terms.
func (t turn) sendUpstream(m *wire.Message, asked *validate.Order, o *venue.Order, edits []wire.Edit) {
	relay := fixapp.Relay{From: t.out.Dialect(o.Session), To: t.Dialect, Edits: edits, Order: o}
	t.body = relay.Request(t.body[:0], m, asked, t.Location)
	t.out.Send(t.Upstream, m.Type(), t.body)
}

// cross sends both sides or neither. Each is an order from then on.
func (t turn) cross(c *venue.Cross, m *wire.Message) {
	var (
		proposals [2]proposal
		used      [2]*routing.Request
		sent      [2]*venue.Order
	)
	for i := range c.Sides {
		used[i] = t.table.Find(c.Sides[i].Owner, c.Sides[i].ClOrdID)
	}
	if first, second := &c.Sides[0], &c.Sides[1]; used[1] != nil && t.resent(&first.Request, used[0], first.Symbol, first.Side) {
		t.resent(&second.Request, used[1], second.Symbol, second.Side)
		return
	}
	refusal := c.Objection()
	if refusal == nil && t.table.Find(c.Base().Owner, c.SpentAs()) != nil {
		refusal = validate.DuplicateID.Refuse("this session has already used that CrossID today; give each cross a new one")
	}
	for i := 0; i < len(c.Sides) && refusal == nil; i++ {
		refusal = t.vetOrder(&c.Sides[i], m, used[i], &proposals[i], i)
	}
	if refusal != nil {
		for i := range c.Sides {
			if c.Sides[i].Objection(useOf(used[i], nil)) == nil {
				used[i] = nil // the id at fault is not this side's
			}
			t.refuseOrder(&c.Sides[i], m, used[i], refusal)
		}
		return
	}
	t.emit(&routing.Request{Owner: c.Base().Owner, ClOrdID: c.SpentAs(), Spent: t.table.Venue.Today()})
	var first routing.Number
	for i := range c.Sides {
		o := t.enter(&c.Sides[i], &proposals[i], first)
		first, sent[i] = cmp.Or(first, o.ID), new(o.Order)
		sent[i].ClOrdID = o.Progress.ClOrdID
	}
	// A CrossID is a client's own too, so it gets its first side's id.
	relay := fixapp.Relay{From: t.out.Dialect(sent[0].Session), To: t.Dialect, Edits: []wire.Edit{{Tag: wire.CrossID, Value: sent[0].ClOrdID}}}
	t.out.Send(t.Upstream, m.Type(), relay.Cross(nil, m, t.Location, sent))
}

func (t turn) answering(m *wire.Message, o *routing.Order) fixapp.Occasion {
	on := t.occasion(o)
	on.Answers, _ = m.Number(wire.MsgSeqNum)
	return on
}

func (t turn) refuseOrder(c *venue.NewOrder, m *wire.Message, used *routing.Request, refusal *validate.Refusal) {
	var existing *routing.Order
	if refusal.Code == validate.DuplicateID && used != nil {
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

// fail answers a request that was sent upstream and will get no answer there. It reports whether that was pending.
func (t turn) fail(r *routing.Request, refusal *validate.Refusal) bool {
	o := t.table.Order(r.Order)
	if !o.Awaits(r.Number) {
		return false
	}
	t.emit(&venue.Refused{Owner: r.Owner, Kind: r.Kind, ClOrdID: r.ClOrdID, Symbol: o.Symbol, Side: o.Side, Refusal: *refusal})
	if r.Kind == venue.KindNew {
		t.conclude(o, follow.Rejected)
		t.execute(t.occasion(o), &venue.Execution{What: venue.OrderRefused, Order: o.Order, Refusal: refusal})
		return true
	}
	t.resolve(o, r)
	if id := cmp.Or(r.ClOrdID, r.Cause); id != "" {
		change := &venue.Change{Request: venue.Request{Owner: r.Owner, ClOrdID: id}, OrigClOrdID: t.origOf(r, o)}
		answer := &venue.ChangeRefusal{Change: change, Kind: r.Kind, Order: o.Order, Refusal: refusal}
		answer.Order.Labels = r.Over(o.Labels)
		t.out.ReportOn(t.occasion(o), answer)
	}
	if r.Reason != "" && t.up {
		t.cancelRefused(o, r, refusal.Code != validate.Unsupported, refusal.Text)
	}
	return true
}
