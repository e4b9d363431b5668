package routing

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/validate"
)

func unknown(n Number) error { return fmt.Errorf("order %d, or a request of it, is not known", n) }

func (t *Table) send(at time.Time, e *Sent) error {
	if e.Kind != venue.KindNew && t.orders.Get(e.Order) == nil {
		return unknown(e.Order)
	}
	t.remember(e.Request)
	return t.alter(e.Order, func(o *entry) {
		if e.Kind == venue.KindNew {
			o.Order.Order = venue.Order{
				ID: e.Order, Owner: e.Owner, ClOrdID: e.ClOrdID, Symbol: e.Symbol, Side: e.Side,
				Terms: e.Terms, Labels: e.Labels, Convention: e.Convention, Since: at, Parked: e.Type == validate.StopLimit,
			}
			o.Product, o.Current, o.Pending = e.Product, e.Number, o.room[:0]
			o.Progress.State = follow.Sent(t.Name(e.Number), e.Side, follow.Whole(e.Quantity))
		}
		o.Pending = append(o.Pending, e.Number)
	})
}

func (t *Table) progress(e *Progressed) error {
	answered := t.requests.Get(e.Answered)
	if e.Answered != 0 && answered == nil {
		return unknown(e.ID)
	}
	return t.alter(e.ID, func(o *entry) {
		if o.resolve(e.Answered); e.Granted {
			o.grant(answered)
		}
		t.book(&o.Order, e)
		if o.show(); o.Progress.Status != follow.Pending {
			o.resolve(o.ID)
		}
		if e.Repriced {
			o.Price = e.Price
		}
		if e.Rests {
			o.Type, o.StopPrice = validate.Limit, 0
		}
		if e.Refilled {
			o.Revision++
		}
		o.SecondaryID, o.Parked = cmp.Or(e.SecondaryID, o.SecondaryID), o.Type == validate.StopLimit
	})
}

// grant makes an accepted change the order's current request. A cancel of the filter's own leaves it the client's id.
func (o *Order) grant(r *Request) {
	if r.ClOrdID != "" {
		o.Current, o.ClOrdID = r.Number, r.ClOrdID
	}
	if o.Labels = r.Over(o.Labels); r.Kind == venue.KindAmend {
		o.Terms, o.Revision = r.Terms, o.Revision+1
	}
}

// book applies the follower's change, and moves the positions by it. Part of a contract counts as one.
func (t *Table) book(o *Order, e *Progressed) {
	p, c, desk := &o.Progress, &e.Change, t.Venue.Desk()
	was := p.State
	var before follow.Fill
	if c.Number > 0 && c.Number <= len(p.Fills) {
		before = p.Fills[c.Number-1]
	}
	p.Apply(c)
	p.OrderID, p.ClOrdID = cmp.Or(c.OrderID, was.OrderID), cmp.Or(c.ClOrdID, was.ClOrdID)

	seen := p.Traded.Ceil() - was.Traded.Ceil()
	if c.Number > 0 {
		desk.Add(o.holding(c.Fill.Account), risk.Filled(c.Fill.Side, seen))
		stood := before.Standing().Ceil()
		o.Notional = o.Notional.Plus(before.Price, -stood).Plus(c.Fill.Price, stood+seen)
		t.quote(o, e)
	}
	if unseen := p.Filled().Ceil() - was.Filled().Ceil() - seen; unseen != 0 {
		if was.Unseen.IsZero() {
			o.UnseenOn = o.Account
		}
		desk.Add(o.holding(o.UnseenOn), risk.Filled(o.Side, unseen))
		o.Notional = o.Notional.Plus(e.UnseenAt, unseen)
	}
}

func (t *Table) restore(next *Order) error {
	if slices.ContainsFunc(next.Pending, func(n Number) bool { return t.requests.Get(n) == nil }) {
		return unknown(next.ID)
	}
	return t.alter(next.ID, func(o *entry) {
		o.Order, o.Traded = *next, 0
		o.Pending = append(o.room[:0], next.Pending...)
		t.inferProgress(&o.Order)
		t.Venue.Desk().Add(o.holding(o.Account), risk.Filled(o.Side, next.Traded))
	})
}

// alter keeps the desk, the indexes and the spent requests in step with a change to an order.
func (t *Table) alter(n Number, change func(*entry)) error {
	e := t.orders.Get(n)
	if e == nil {
		return unknown(n)
	}
	t.frozen.spare(n)
	var room [2][4]Number
	released, upstreamID, secondaryID := e.held(room[0][:0]), e.UpstreamID, e.SecondaryID
	t.count(&e.Order, -1)
	change(e)
	held, c := e.held(room[1][:0]), t.client(e.Owner)
	for _, n := range held {
		t.hold(c, e, n)
	}
	for _, n := range released {
		if r := t.requests.Get(n); !slices.Contains(held, n) {
			r.Spent = t.Venue.Today()
			t.spend(c, r)
		}
	}
	t.count(&e.Order, 1)
	if upstreamID != "" && upstreamID != e.UpstreamID {
		const kept = 8
		if e.formerIDs, upstreamID = append(e.formerIDs, upstreamID), ""; len(e.formerIDs) > kept {
			upstreamID, e.formerIDs = e.formerIDs[0], e.formerIDs[1:]
		}
	}
	e.move(t.upstream, upstreamID, e.UpstreamID)
	e.move(t.secondary, secondaryID, e.SecondaryID)
	if e.Open() {
		c.open.Put(n, e)
	} else {
		c.open.Delete(n)
	}
	return nil
}

// hold makes a request live. A bust or a late amendment may bring one back that was spent, or even forgotten.
func (t *Table) hold(c *client, e *entry, n Number) {
	r := t.requests.Get(n)
	switch {
	case r == nil:
		t.remember(Request{Number: n, Order: e.ID, Owner: e.Owner, Kind: venue.KindAmend, ClOrdID: e.ClOrdID, Terms: e.Terms, Labels: e.Labels})
		return
	case r.Spent != 0:
		t.unspend(c, r)
	}
	if r.ClOrdID != "" { // where ids may be used again, a live one outranks a spent one
		c.byID[r.ClOrdID] = r
	}
}

// move files an order under another id. The upstream may have given the old one to a later order.
func (e *entry) move(index map[string]*entry, from, to string) {
	if from == to {
		return
	}
	if index[from] == e {
		delete(index, from)
	}
	if to != "" {
		index[to] = e
	}
}
