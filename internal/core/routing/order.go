package routing

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// Order is where an order stands, as far as the upstream has said. As an event, which a
// snapshot has and the first release wrote at each step, it sets all but what [Followed] does.
type Order struct {
	venue.Foreign
	// Order is what its owner is told. Its status and quantities are Progress's, in whole contracts.
	venue.Order
	Product spec.Product `json:"product"`
	// Current is the last request that was accepted, or else the first. Pending awaits answers, oldest first.
	Current Number   `json:"current"`
	Pending []Number `json:"pending,omitempty"`
	// UpstreamID is the upstream's OrderID, and SecondaryID the SecondaryOrderID that the client was last given.
	UpstreamID  string `json:"upstream_id,omitempty"`
	SecondaryID string `json:"secondary_id,omitempty"`
	// Doom, if set, is why the filter is to cancel it as soon as it can.
	Doom venue.EndReason `json:"doom,omitempty"`
	Doubt
	// Traded is what this event adds to the position. A snapshot has the positions apart.
	Traded int64 `json:"traded,omitempty"`

	Progress follow.Order `json:"-"`
	// UnseenOn is the account that has what only CumQty has shown.
	UnseenOn string `json:"-"`
}

// Doubt is why the upstream is to be asked for an order's status.
type Doubt struct {
	InDoubt bool `json:"in_doubt,omitempty"`
	// Through is the last request that may have been lost. The status settles those up to it.
	Through Number `json:"through,omitempty"`
	// Disowned says that the upstream has refused a change because it has no such order.
	Disowned bool `json:"disowned,omitempty"`
}

// Awaits reports whether a request is pending.
func (o *Order) Awaits(n Number) bool { return slices.Contains(o.Pending, n) }

func (o *Order) resolve(n Number) {
	o.Pending = slices.DeleteFunc(o.Pending, func(pending Number) bool { return pending == n })
}

// Open reports whether the order may yet trade, or has a request pending.
func (o *Order) Open() bool {
	return o.ID != 0 && (o.Status == venue.Working || !o.Progress.Leaves.IsZero() || len(o.Pending) > 0)
}

// held appends the requests that must not be forgotten.
func (o *Order) held(to []Number) []Number {
	if o.Open() && !o.Awaits(o.Current) {
		to = append(to, o.Current)
	}
	return append(to, o.Pending...)
}

// Latest is the request whose id an order will have if every pending amendment is accepted.
func (t *Table) Latest(o *Order) *Request {
	last := t.requests.Get(o.Current)
	for _, n := range o.Pending {
		if r := t.requests.Get(n); r.Kind == venue.KindAmend && n > o.Current {
			last = r
		}
	}
	return last
}

// endings gives each of the venue's statuses as the follower has it.
var endings = [...]follow.Status{
	venue.Working: follow.Working, venue.Filled: follow.Filled, venue.Cancelled: follow.Cancelled,
	venue.Expired: follow.Expired, venue.Rejected: follow.Rejected,
}

// show brings what the owner is told into line with the order's progress.
func (o *Order) show() {
	p := &o.Progress
	o.Status, o.UpstreamID = venue.Status(max(slices.Index(endings[:], p.Status), int(venue.Working))), p.OrderID
	if o.Quantity, o.Filled, o.Busted = p.Quantity.Ceil(), p.Filled().Ceil(), 0; o.Status == venue.Working {
		o.Quantity = max(o.Quantity, o.Filled+p.Leaves.Ceil())
		o.Busted = o.Quantity - o.Filled - p.Leaves.Ceil()
	}
}

// inferProgress is for an order that was stored without it. Its fills have no names, and so are unseen.
func (t *Table) inferProgress(o *Order) {
	o.UnseenOn, o.Progress = o.Account, follow.Order{State: follow.State{
		Status: endings[min(o.Status, venue.Rejected)], Side: o.Side, OrderID: o.UpstreamID, ClOrdID: t.Name(o.Current),
		Quantity: follow.Whole(o.Quantity), Leaves: follow.Whole(max(o.Leaves(), 0)), Unseen: follow.Whole(o.Filled),
	}}
	if o.Awaits(o.ID) && o.Status == venue.Working {
		o.Progress.Status = follow.Pending
	}
	if o.InDoubt {
		o.Through = t.Counters.Request
	}
}
