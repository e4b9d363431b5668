package routing

import (
	"iter"
	"maps"
	"slices"

	"github.com/fixcall/fixcall/internal/core/venue"
)

// Snapshot yields the events that rebuild this state, its venue's included. Each is good only until the next.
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
				put(r)
			}
		}
		var followed Followed
		for _, o := range t.Remembered(func(*Order) bool { return true }) {
			for _, n := range o.held(nil) {
				put(t.requests[n])
			}
			followed = Followed{ID: o.ID, Progress: o.Progress, UnseenOn: o.UnseenOn, Doubt: o.Doubt}
			put(o)
			put(&followed)
		}
		for _, symbol := range slices.Sorted(maps.Keys(t.quotes)) {
			put(&Quotes{Symbol: symbol, Quotes: t.quotes[symbol]})
		}
		for i := range t.alerts {
			put(&t.alerts[i])
		}
	}
}
