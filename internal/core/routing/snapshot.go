package routing

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/fixcall/fixcall/internal/core/chunked"
	"github.com/fixcall/fixcall/internal/core/venue"
)

// frozen is the requests and the orders as they were at one moment, while the table goes on.
// It shares them with the table, which leaves it a copy of whatever it is about to change.
type frozen struct {
	table *Table
	spent []chunked.Queue[*Request]
	// The orders after through, as far as last, have yet to be read.
	numbers       iter.Seq[Number]
	through, last Number

	changed map[Number]*still
	revived map[*Request]*Request
}

// still is an order as it was, with the requests that it held.
type still struct {
	Order
	held []Request
}

// Freeze yields the events that rebuild this state, its venue's included, as [venue.Venue.Freeze] does.
// Each is good only until the next, or until the table changes.
func (t *Table) Freeze() (atOnce, later iter.Seq[venue.Event]) {
	f := &frozen{table: t, numbers: t.orders.Span(), last: t.Counters.Request, changed: map[Number]*still{}, revived: map[*Request]*Request{}}
	for _, owner := range slices.SortedFunc(maps.Keys(t.clients), venue.Owner.Compare) {
		f.spent = append(f.spent, t.clients[owner].spent.View())
	}
	t.frozen = f
	return venue.Described(t.describe), venue.Described(func(put func(venue.Event)) {
		f.describe(put)
		t.frozen = nil
	})
}

// describe puts all but the requests and the orders.
func (t *Table) describe(put func(venue.Event)) {
	for e := range t.Venue.Snapshot() {
		put(e)
	}
	put(&t.Counters)
	for _, symbol := range slices.Sorted(maps.Keys(t.quotes)) {
		put(&Quotes{Symbol: symbol, Quotes: t.quotes[symbol]})
	}
	for i := range t.alerts {
		put(&t.alerts[i])
	}
}

func (f *frozen) describe(put func(venue.Event)) {
	for _, spent := range f.spent {
		for i := range spent.Len() {
			r := *spent.At(i)
			put(cmp.Or(f.revived[r], r))
		}
	}
	var (
		room     still
		followed Followed
	)
	for n := range f.numbers {
		s := f.changed[n]
		if s == nil && f.copy(&room, n) { // the table may change it between its events
			s = &room
		}
		if f.through = n; s == nil {
			continue
		}
		for i := range s.held {
			put(&s.held[i])
		}
		followed = Followed{ID: n, Progress: s.Progress, UnseenOn: s.UnseenOn, Doubt: s.Doubt}
		put(&s.Order)
		put(&followed)
	}
}

// copy overwrites s with an order as it is now, and reports whether there was one by that number.
func (f *frozen) copy(s *still, n Number) bool {
	o := f.table.Order(n)
	if o == nil || n > f.last {
		return false
	}
	s.Order, s.held = *o, s.held[:0]
	s.Pending, s.Progress.Fills = slices.Clone(o.Pending), slices.Clone(o.Progress.Fills) // the other lists are never changed in place
	var room [4]Number
	for _, held := range o.held(room[:0]) {
		s.held = append(s.held, *f.table.Request(held))
	}
	return true
}

// spare must come before any change to an order, or to a request that it holds. It does nothing if f is nil.
func (f *frozen) spare(n Number) {
	if f == nil || n <= f.through || n > f.last || f.changed[n] != nil {
		return
	}
	if s := new(still); f.copy(s, n) {
		f.changed[n] = s
	}
}

// spareSpent must come before any change to a spent request. It does nothing if f is nil.
func (f *frozen) spareSpent(r *Request) {
	if f != nil && f.revived[r] == nil {
		f.revived[r] = new(*r)
	}
}
