// Package routing is a filter's memory: whose each order at the upstream is,
// under which ids, and what it counts for against the limits.
//
// It is built around a venue that holds no orders, which keeps the rules, the
// reference prices, the limits and the positions. As there, every change is an
// event, and applying the events again rebuilds the same state.
package routing

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
)

// Table is not safe for concurrent use. Only [Table.Apply] changes it, or what it returns.
type Table struct {
	Venue    *venue.Venue
	Counters Counters

	requests map[Number]*Request
	orders   map[Number]*entry
	// upstream has each order under its OrderID there, and secondary under its SecondaryOrderID.
	upstream, secondary map[string]*entry
	clients             map[venue.Owner]*client
	// overfull is the clients that may remember more than they should.
	overfull []*client
}

// entry is an order, which is remembered for as long as any of its requests is.
type entry struct {
	Order
	requests int
}

type client struct {
	venue.Owner
	byID map[string]*Request
	open map[Number]*entry
	// spent is oldest first. [Table.Excess] bounds it.
	spent []*Request
}

// New makes an empty table.
func New(v *venue.Venue) *Table {
	return &Table{
		Venue: v, requests: map[Number]*Request{}, orders: map[Number]*entry{},
		upstream: map[string]*entry{}, secondary: map[string]*entry{}, clients: map[venue.Owner]*client{},
	}
}

func (t *Table) client(owner venue.Owner) *client {
	if t.clients[owner] == nil {
		t.clients[owner] = &client{Owner: owner, byID: map[string]*Request{}, open: map[Number]*entry{}}
	}
	return t.clients[owner]
}

// Request is nil if the number is not remembered.
func (t *Table) Request(n Number) *Request { return t.requests[n] }

// Order is nil if the number is not remembered.
func (t *Table) Order(n Number) *Order { return t.orders[n].order() }

// ByUpstreamID finds an order by the upstream's OrderID, whoever owns it.
func (t *Table) ByUpstreamID(id string) *Order { return t.upstream[id].order() }

// BySecondaryID finds an order by its last SecondaryOrderID, whoever owns it.
func (t *Table) BySecondaryID(id string) *Order { return t.secondary[id].order() }

func (e *entry) order() *Order {
	if e == nil {
		return nil
	}
	return &e.Order
}

// Find is a client's last request with a ClOrdID, unless that was spent before today.
func (t *Table) Find(owner venue.Owner, clOrdID string) *Request {
	if r := t.client(owner).byID[clOrdID]; r != nil && (r.Spent == 0 || r.Spent == t.Venue.Today()) {
		return r
	}
	return nil
}

// OpenCount counts a client's open orders.
func (t *Table) OpenCount(owner venue.Owner) int { return len(t.client(owner).open) }

// Open lists the open orders of the clients that are chosen, oldest first.
func (t *Table) Open(chosen func(venue.Owner) bool) (open []*Order) {
	for owner, c := range t.clients {
		if chosen(owner) {
			for _, e := range c.open {
				open = append(open, &e.Order)
			}
		}
	}
	slices.SortFunc(open, func(a, b *Order) int { return cmp.Compare(a.ID, b.ID) })
	return open
}

// Everyone chooses every client.
func Everyone(venue.Owner) bool { return true }

// Apply makes an event part of the state, the filter's or its venue's.
func (t *Table) Apply(at time.Time, event venue.Event) error {
	switch e := event.(type) {
	case *Counters:
		t.Counters = *e
	case *Request:
		t.remember(*e)
	case *Order:
		return t.update(e)
	case *Forgot:
		t.forget(t.client(e.Owner), e.Keep)
	case *Doubted:
		for _, o := range t.Open(Everyone) {
			o.InDoubt = true
		}
	case *venue.Refused:
		if t.Find(e.Owner, e.ClOrdID) == nil && e.ClOrdID != "" && len(e.ClOrdID) <= venue.MaxIDBytes {
			t.remember(Request{Owner: e.Owner, Kind: e.Kind, ClOrdID: e.ClOrdID, Spent: t.Venue.Today()})
		}
	case *venue.Accepted, *venue.Spent:
		return errors.New("the journal is a venue's, not a filter's")
	default:
		return t.Venue.Apply(at, event)
	}
	return nil
}

func (t *Table) remember(request Request) {
	r, c := &request, t.client(request.Owner)
	if r.Number != 0 {
		if t.orders[r.Order] == nil {
			t.orders[r.Order] = new(entry)
		}
		t.requests[r.Number], t.Counters.Request = r, max(t.Counters.Request, r.Number)
		t.orders[r.Order].requests++
	}
	if r.ClOrdID != "" {
		c.byID[r.ClOrdID] = r
	}
	if r.Spent != 0 {
		t.spend(c, r)
	}
}

func (t *Table) update(next *Order) error {
	e, held := t.orders[next.ID], next.held()
	if e == nil || slices.ContainsFunc(held, func(n Number) bool { return t.requests[n] == nil }) {
		return fmt.Errorf("order %d, or a request of it, is not known", next.ID)
	}
	c, released := t.client(next.Owner), e.held()
	t.count(&e.Order, risk.Exposure{}.Minus)
	t.unindex(e)
	e.Order, e.Traded = *next, 0
	t.count(&e.Order, risk.Exposure{}.Plus)
	t.Venue.Desk().Add(e.holding(e.Account), risk.Filled(e.Side, next.Traded))
	t.index(e)

	for _, n := range released {
		if r := t.requests[n]; !slices.Contains(held, n) {
			r.Spent = t.Venue.Today()
			t.spend(c, r)
		}
	}
	for _, n := range held { // where ids may be used again, a live one outranks a spent one
		r := t.requests[n]
		if r.Spent != 0 {
			c.revive(r)
		}
		if r.ClOrdID != "" {
			c.byID[r.ClOrdID] = r
		}
	}
	return nil
}

func (t *Table) index(e *entry) {
	if e.Open() {
		t.client(e.Owner).open[e.ID] = e
	}
	if e.UpstreamID != "" {
		t.upstream[e.UpstreamID] = e
	}
	if e.SecondaryID != "" {
		t.secondary[e.SecondaryID] = e
	}
}

// unindex allows for an upstream that has given the same id to a later order.
func (t *Table) unindex(e *entry) {
	if c := t.clients[e.Owner]; c != nil {
		delete(c.open, e.ID)
	}
	if t.upstream[e.UpstreamID] == e {
		delete(t.upstream, e.UpstreamID)
	}
	if t.secondary[e.SecondaryID] == e {
		delete(t.secondary, e.SecondaryID)
	}
}

// Snapshot yields the events that rebuild this state, its venue's included.
func (t *Table) Snapshot() iter.Seq[venue.Event] {
	return func(yield func(venue.Event) bool) {
		more := true
		put := func(e venue.Event) { more = more && yield(e) }
		for e := range t.Venue.Snapshot() {
			put(e)
		}
		put(&t.Counters)
		for _, owner := range slices.SortedFunc(maps.Keys(t.clients), venue.Owner.Compare) {
			for _, r := range t.clients[owner].spent {
				if put(r); r.Number != 0 && !t.Order(r.Order).Open() {
					put(t.Order(r.Order))
				}
			}
		}
		for _, o := range t.Open(Everyone) {
			for _, n := range o.held() {
				put(t.requests[n])
			}
			put(o)
		}
	}
}
