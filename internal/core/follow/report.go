package follow

import (
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Event is what a report says has happened.
type Event uint8

// The events.
const (
	// Changed is any event that has no name here. Only the report's status and figures count.
	Changed Event = iota
	// Received says that an order, an amendment or a cancel is pending. It is no answer.
	Received
	Accepted
	Replaced
	Restated
	// WasCancelled, HasExpired and DayEnded say what became of the order, whatever status outranks that.
	WasCancelled
	HasExpired
	DayEnded
	// Refused turns down the request that ClOrdID names: as a rule an order, but at some venues a change too.
	Refused
	// ChangeRefused turns down an amendment or a cancel.
	ChangeRefused
	Traded
	Busted
	Corrected
	// Answered gives the order's status, and tells of nothing new.
	Answered
)

// Adjusts reports whether it is a bust or a correction.
func (e Event) Adjusts() bool { return e == Busted || e == Corrected }

// Executes reports whether it is a fill, or a bust or a correction of one.
func (e Event) Executes() bool { return e == Traded || e.Adjusts() }

// Status is where an order stands. The values are stored.
type Status uint8

// The statuses.
const (
	// Unknown is that of an order before its first report, and of a report that gives none.
	Unknown Status = iota
	// Pending is that of an order that has been sent and not yet accepted. In a
	// report it is any pending status, which outranks and so hides the order's own.
	Pending
	Working
	// DoneForDay may work again on a later day.
	DoneForDay
	Filled
	Cancelled
	Expired
	Rejected
	// Finished says that the order had ended, and not how. Only a report has it.
	Finished
)

// Ended reports whether the order will trade no more. An amendment or a bust may still reopen a filled one.
func (s Status) Ended() bool { return s >= Filled }

// String names the status.
func (s Status) String() string {
	return [...]string{"unknown", "pending", "working", "done_for_day", "filled", "cancelled", "expired", "rejected", "finished"}[min(s, Finished)]
}

// MarshalText implements [encoding.TextMarshaler].
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// Reason is why a request was refused, as far as that says anything of its order.
type Reason uint8

// The reasons.
const (
	OtherReason Reason = iota
	TooLate
	UnknownOrder
	// AlreadyPending says that an earlier change has yet to be dealt with.
	AlreadyPending
	// Duplicate says that the ClOrdID has been used. The order that has it stands.
	Duplicate
)

// Figure is a quantity that a report may leave out.
type Figure struct {
	Quantity
	Stated bool
}

// TradeIDs is what a venue calls a trade, apart from the ExecID of each report of it. The best comes first.
type TradeIDs [2]string

// Has reports whether an id is one of them.
func (t TradeIDs) Has(id string) bool { return id != "" && (t[0] == id || t[1] == id) }

// Report is what a venue says about an order. An id that it leaves out is empty.
type Report struct {
	Event  Event
	Status Status
	Reason Reason

	OrderID, ClOrdID, OrigClOrdID string
	// RefID is the execution that a bust or a correction is about.
	ExecID, RefID string
	TradeIDs      TradeIDs

	Account  string
	Contract Contract
	Side     spec.Side
	// Time is when it happened, by the venue's clock, or zero.
	Time time.Time

	// Last and Price are an execution's. Priced says that there is a Price.
	Last   Quantity
	Price  spec.Price
	Priced bool
	// Ordered, Cumulative and Leaves are the order's.
	Ordered, Cumulative, Leaves Figure
	// Limit is the order's price, if Limited.
	Limit   spec.Price
	Limited bool

	// Again says that later reports may have overtaken it: it is marked as resent, or came by a second feed.
	Again bool
	// Behind says that its feed has yet to tell of the order's last execution, which another has told.
	Behind bool
	// OwnDay says that it is a bust or a correction of a fill of its own day.
	OwnDay bool
	// Asked says that it answers the reader's own status request, and so is the venue's last word.
	Asked bool
	// AfterLoss says that reports of the order may have been lost before it.
	AfterLoss bool
	// MultiDay says that the order outlasts a day, and so may have traded before its first report.
	MultiDay bool
	// Leg says that it is about one leg of a strategy. Its figures and status are
	// ignored, and its fills belong in an [Order] of their own, for that contract.
	Leg bool
	// Aside says that it adjusts a trade and leaves the order as it is, whatever figures it has.
	Aside bool
}

// Grants reports whether it accepts the order or the amendment that its ClOrdID names.
// Other events imply as much, unless a pending status says that the venue has yet to decide.
func (r *Report) Grants() bool {
	switch r.Event {
	case Accepted, Replaced:
		return true
	case Received, Refused, ChangeRefused:
		return false
	default:
		return !r.Leg && r.Status != Pending && r.Status != Rejected
	}
}

// implied is the order's own status, from under any that outranks it. It is Unknown if the report does not tell.
func (r *Report) implied() Status {
	switch {
	case r.Event == HasExpired && r.Status != Filled:
		return Expired
	case r.Status.Ended():
		return r.Status
	case r.Event == WasCancelled:
		return Cancelled
	case r.Event == DayEnded:
		return DoneForDay
	case r.Status == Pending:
		return Unknown
	default:
		return r.Status
	}
}
