package filter

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// What an operator can see. Call these in [sequencer.Sequencer.View], and keep no order past it.

// OrderID is the upstream's or, until that has given one, the ClOrdID under which the order was sent.
func OrderID(o *routing.Order) string { return cmp.Or(o.UpstreamID, o.Progress.ClOrdID) }

func finds(q *venue.Query, o *routing.Order) bool {
	return (q.Firm == "" || q.Firm == o.Firm) && (q.Symbol == "" || q.Symbol == o.Symbol)
}

// Orders lists the working orders, newest first.
func (f *Filter) Orders(q venue.Query) (page venue.Page[*routing.Order]) {
	for _, o := range slices.Backward(f.table.Open(routing.Everyone)) {
		switch n := len(page.Items); {
		case o.Status != venue.Working || !finds(&q, o) || q.Before != 0 && uint64(o.ID) >= q.Before:
		case n >= max(q.Limit, 1):
			page.Next = uint64(page.Items[n-1].ID)
			return page
		default:
			page.Items = append(page.Items, o)
		}
	}
	return page
}

// Fill is an order's side of a trade.
type Fill struct {
	follow.Fill
	Order *routing.Order
}

// Fills lists today's, of the orders that are remembered: the newest order first, and its last fill first.
func (f *Filter) Fills(q venue.Query) (page venue.Page[Fill]) {
	var last uint64
	for _, o := range slices.Backward(f.table.Remembered(func(o *routing.Order) bool { return len(o.Progress.Fills) > 0 && finds(&q, o) })) {
		for i, fill := range slices.Backward(o.Progress.Fills) {
			earlier := spec.DateOf(o.Since) != f.table.Venue.Today() && !fill.Time.IsZero() && spec.DateOf(fill.Time) < f.table.Venue.Today()
			switch place := uint64(o.ID)*follow.MaxFills + uint64(i); {
			case earlier || q.Before != 0 && place >= q.Before:
			case len(page.Items) >= max(q.Limit, 1):
				page.Next = last
				return page
			default:
				page.Items, last = append(page.Items, Fill{fill, o}), place
			}
		}
	}
	return page
}

// Alerts lists the latest, newest first.
func (f *Filter) Alerts() []routing.Alert {
	alerts := append([]routing.Alert{}, f.table.Alerts()...)
	slices.Reverse(alerts)
	return alerts
}
