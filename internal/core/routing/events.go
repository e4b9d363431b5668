package routing

import (
	"github.com/fixcall/fixcall/internal/core/follow"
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

// Request is an order, an amendment or a cancel. As an event, it only makes it
// known: a snapshot, or a journal of the first release, has an [Order] follow it.
type Request struct {
	venue.Foreign
	// Number is zero if it was not sent upstream, and Order if it is about none.
	Number Number `json:"number"`
	Order  Number `json:"order"`
	// After is the request that it names as its OrigClOrdID or, for a cross's second side, the first.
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

// Sent says that a request has gone upstream, and awaits its answer. For an order, it makes that too.
type Sent struct {
	Request
	// These are an order's alone.
	Symbol     string           `json:"symbol,omitempty"`
	Product    spec.Product     `json:"product,omitempty"`
	Side       spec.Side        `json:"side,omitzero"`
	Convention venue.Convention `json:"convention,omitempty"`
}

// Progressed is what a report, or the lack of one, has changed of an order.
type Progressed struct {
	venue.Foreign
	ID Number `json:"id"`
	// Answered, if set, is a change that is no longer pending. Granted says that it is now the order's current request.
	Answered Number `json:"answered,omitempty"`
	Granted  bool   `json:"granted,omitempty"`
	// Change leaves out the ids that stay as they were.
	Change follow.Change `json:"change"`
	// Contracts is what it adds to those that the order has traded.
	Contracts int64 `json:"contracts,omitempty"`
	// UnseenAt is the price at which a change in what is unseen enters the order's average.
	UnseenAt spec.Price `json:"unseen_at,omitempty"`
	// Price is the order's if Repriced. Rests says that it has become a limit order, and Refilled that an iceberg shows more.
	Price    spec.Price `json:"price,omitempty"`
	Repriced bool       `json:"repriced,omitempty"`
	Rests    bool       `json:"rests,omitempty"`
	Refilled bool       `json:"refilled,omitempty"`
	// SecondaryID is empty unless it has changed.
	SecondaryID string `json:"secondary_id,omitempty"`
	// Quoted says that the fill has become the reference price, in place of Displaced.
	Quoted    bool            `json:"quoted,omitempty"`
	Displaced spec.Settlement `json:"displaced,omitzero"`
}

// Marked sets what the filter has yet to do about an order.
type Marked struct {
	venue.Foreign
	ID   Number          `json:"id"`
	Doom venue.EndReason `json:"doom,omitempty"`
	Doubt
}

// Doubted puts every open order in doubt, with every request that is pending.
type Doubted struct{ venue.Foreign }

// Followed restores from a snapshot what the [Order] before it leaves out.
type Followed struct {
	venue.Foreign
	ID       Number       `json:"id"`
	Progress follow.Order `json:"progress"`
	UnseenOn string       `json:"unseen_on,omitempty"`
	Doubt
}
