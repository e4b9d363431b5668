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
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/chunked"
	"github.com/fixcall/fixcall/internal/core/venue"
)

// Table is not safe for concurrent use. Only [Table.Apply] changes it, or what it returns.
type Table struct {
	Venue    *venue.Venue
	Counters Counters

	requests chunked.Index[Number, Request]
	orders   chunked.Index[Number, entry]
	// upstream has each order under its OrderID there, and secondary under its SecondaryOrderID.
	upstream, secondary map[string]*entry
	clients             map[venue.Owner]*client
	// overfull is the clients that may remember more than they should.
	overfull []*client
	quotes   map[string][]Quote
	alerts   []Alert
	frozen   *frozen // nil unless a snapshot is being read
}

// entry is an order, which is remembered for as long as any of its requests is.
type entry struct {
	Order
	requests int
	// formerIDs is the last OrderIDs that amendments have replaced, which a message on its way may bear. No snapshot has them.
	formerIDs []string
	// room spares Pending an allocation of its own.
	room [2]Number
}

type client struct {
	venue.Owner
	byID map[string]*Request
	open chunked.Index[Number, entry]
	// spent is oldest first. [Table.Excess] bounds it.
	spent chunked.Queue[*Request]
}

// New makes an empty table.
func New(v *venue.Venue) *Table {
	return &Table{
		Venue: v, upstream: map[string]*entry{}, secondary: map[string]*entry{},
		clients: map[venue.Owner]*client{}, quotes: map[string][]Quote{},
	}
}

func (t *Table) client(owner venue.Owner) *client {
	c := t.clients[owner]
	if c == nil {
		c = &client{Owner: owner, byID: map[string]*Request{}}
		t.clients[owner] = c
	}
	return c
}

// Request is nil if the number is not remembered.
func (t *Table) Request(n Number) *Request { return t.requests.Get(n) }

// Name is a request's ClOrdID at the upstream.
func (t *Table) Name(n Number) string {
	var room [32]byte
	return string(strconv.AppendUint(append(append(room[:0], t.Counters.Prefix...), '-'), uint64(n), 10))
}

// Named is nil for a ClOrdID that is not the filter's, or is no longer remembered.
func (t *Table) Named(upstreamID string) *Request {
	prefix, digits, _ := strings.Cut(upstreamID, "-")
	if prefix != t.Counters.Prefix {
		return nil
	}
	n, _ := strconv.ParseUint(digits, 10, 64) // no request has the number of a failure
	return t.requests.Get(Number(n))
}

// Order is nil if the number is not remembered.
func (t *Table) Order(n Number) *Order { return t.orders.Get(n).order() }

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
func (t *Table) OpenCount(owner venue.Owner) int { return t.client(owner).open.Len() }

// Open lists the open orders of the clients that are chosen, oldest first.
func (t *Table) Open(chosen func(venue.Owner) bool) (open []*Order) {
	for owner, c := range t.clients {
		if chosen(owner) {
			for e := range c.open.All() {
				open = append(open, &e.Order)
			}
		}
	}
	slices.SortFunc(open, func(a, b *Order) int { return cmp.Compare(a.ID, b.ID) })
	return open
}

// Remembered lists the chosen orders, finished ones too, oldest first. It looks at every one.
func (t *Table) Remembered(chosen func(*Order) bool) (found []*Order) {
	for e := range t.orders.All() {
		if chosen(&e.Order) {
			found = append(found, &e.Order)
		}
	}
	return found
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
	case *Sent:
		return t.send(at, e)
	case *Progressed:
		return t.progress(e)
	case *Marked:
		return t.alter(e.ID, func(o *entry) { o.Doom, o.Doubt = e.Doom, e.Doubt })
	case *Order:
		return t.restore(e)
	case *Followed:
		return t.alter(e.ID, func(o *entry) { o.Progress, o.UnseenOn, o.Doubt = e.Progress, e.UnseenOn, e.Doubt })
	case *Quotes:
		t.quotes[e.Symbol] = e.Quotes
	case *venue.Delisted:
		delete(t.quotes, e.Symbol)
		return t.Venue.Apply(at, event)
	case *Alert:
		t.alerts = append(t.alerts[len(t.alerts)/keptAlerts:], *e)
	case *Forgot:
		t.forget(t.client(e.Owner), e.Keep)
	case *Doubted:
		for _, o := range t.Open(Everyone) {
			t.frozen.spare(o.ID)
			o.InDoubt, o.Through = true, t.Counters.Request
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
		e := t.orders.Get(r.Order)
		if e == nil {
			e = new(entry)
			t.orders.Put(r.Order, e)
		}
		t.requests.Put(r.Number, r)
		e.requests, t.Counters.Request = e.requests+1, max(t.Counters.Request, r.Number)
	}
	if r.ClOrdID != "" {
		c.byID[r.ClOrdID] = r
	}
	if r.Spent != 0 {
		t.spend(c, r)
	}
}
