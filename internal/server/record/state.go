package record

import (
	"math"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/ledger"
)

// State is what a journal comes to, whether it is a venue's or a filter's.
type State struct{ *routing.Table }

// NewState is that of an empty journal.
func NewState() State { return State{routing.New(venue.New(venue.Options{}))} }

// Filters reports whether the journal has shown itself to be a filter's.
func (s State) Filters() bool { return s.Counters.Prefix != "" }

// Replay applies an outcome.
func (s State) Replay(o *ledger.Outcome) error {
	s.Venue.Advance(o.At)
	return Events(o, func(at time.Time, e venue.Event) error {
		if _, begins := e.(*routing.Counters); begins || s.Filters() {
			return s.Apply(at, e)
		}
		return s.Venue.Apply(at, e)
	})
}

// Working lists the open orders, oldest first.
func (s State) Working() []venue.Order {
	orders := s.Venue.Orders(venue.Query{Limit: math.MaxInt}).Items
	slices.Reverse(orders)
	for _, o := range s.Open(routing.Everyone) {
		orders = append(orders, o.Order)
	}
	return orders
}
