package routing

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Number names a request that was sent upstream. An order has the number of its first.
type Number = venue.OrderID

// Counters is the filter's names and how far they have got. As an event, it sets them.
type Counters struct {
	venue.Foreign
	// Prefix is drawn once for a journal, so that its ids are no other's.
	Prefix  string       `json:"prefix"`
	Request Number       `json:"request"`
	Exec    venue.ExecID `json:"exec"`
}

// Request is an order, an amendment or a cancel. As an event, it makes it known,
// and the [Order] that follows says where it stands.
type Request struct {
	venue.Foreign
	// Number is zero if it was not sent upstream, and Order if it is about none.
	Number Number `json:"number"`
	Order  Number `json:"order"`
	// After is the request that it names as its OrigClOrdID.
	After Number `json:"after,omitempty"`
	venue.Owner
	Kind venue.RequestKind `json:"kind"`
	// ClOrdID is the client's. A cancel of the filter's own has a Reason instead
	// and, if a mass cancel caused it, that one's ClOrdID as its Cause.
	ClOrdID string          `json:"cl_ord_id,omitempty"`
	Reason  venue.EndReason `json:"reason,omitempty"`
	Cause   string          `json:"cause,omitempty"`
	validate.Terms
	venue.Labels
	// Spent is the day on which it stopped being pending, or a live order's current one. It is zero until then.
	Spent spec.Date `json:"spent,omitzero"`
}

// Order is where an order stands, as far as the upstream has said. As an event, it sets that.
type Order struct {
	venue.Foreign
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
	// InDoubt says that reports of it may have been lost with a reset.
	InDoubt bool `json:"in_doubt,omitempty"`
	// Traded is what this event adds to the position. A snapshot has the positions apart.
	Traded int64 `json:"traded,omitempty"`
}

// Awaits reports whether a request is pending.
func (o *Order) Awaits(n Number) bool { return slices.Contains(o.Pending, n) }

// Resolve takes a request off those that are pending.
func (o *Order) Resolve(n Number) {
	o.Pending = slices.DeleteFunc(slices.Clone(o.Pending), func(pending Number) bool { return pending == n })
}

// Open reports whether the order is working or has a request pending.
func (o *Order) Open() bool { return o.ID != 0 && (o.Status == venue.Working || len(o.Pending) > 0) }

// held lists the requests that must not be forgotten.
func (o *Order) held() []Number {
	if !o.Open() || o.Awaits(o.Current) {
		return o.Pending
	}
	return slices.Concat([]Number{o.Current}, o.Pending)
}

// Doubted puts every open order in doubt.
type Doubted struct{ venue.Foreign }
