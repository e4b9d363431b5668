package follow

import (
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// These bound an order's memory.
const (
	// MaxFills is how many fills are kept by name. Further ones count by CumQty.
	MaxFills = 1 << 16
	maxEarly = 64
	maxHeard = 256
)

// State is where an order stands, apart from its fills.
type State struct {
	Status Status    `json:"status"`
	Side   spec.Side `json:"side,omitzero"`
	// OrderID and ClOrdID are the last that it was given.
	OrderID string `json:"order_id,omitempty"`
	ClOrdID string `json:"cl_ord_id,omitempty"`
	// Time is the latest on any report that was believed.
	Time     time.Time `json:"time,omitzero"`
	Quantity Quantity  `json:"quantity"`
	// Leaves is what may yet be reported as traded. Beyond a working order, that is the rest
	// of one that is done for the day, or of one that a refusal has said is filled.
	Leaves Quantity `json:"leaves"`
	// Traded is the sum of the fills that stand. Unseen is what CumQty has shown beyond
	// that, and is negative if the venue's last word shows less.
	Traded Quantity `json:"traded"`
	Unseen Quantity `json:"unseen,omitzero"`
	// Undone is what busts and corrections took away, and Kept how much of it the venue may have left in CumQty.
	Undone Quantity `json:"undone,omitzero"`
	Kept   Quantity `json:"kept,omitzero"`
	// Base is what had traded when a replacement began CumQty again.
	Base Quantity `json:"base,omitzero"`
	// Early is the busts and corrections that await their fills. It is replaced, never changed.
	Early []Adjustment `json:"early,omitempty"`
}

// Filled is all that the order has traded, seen or not.
func (s *State) Filled() Quantity { return s.Traded.Plus(s.Unseen) }

// Working is what is on offer now.
func (s *State) Working() Quantity {
	if s.Status != Working && s.Status != Pending {
		return Quantity{}
	}
	return s.Leaves
}

// Order is an order as its reports have shown it. The zero Order has had none.
// Its exported fields are the whole of it, and may be stored as they are.
type Order struct {
	State
	// Fills is in the order of arrival, busted ones too. A fill's number is its place, from 1.
	Fills []Fill `json:"fills,omitempty"`
	// Heard is the latest reports other than executions.
	Heard []Mark `json:"heard,omitempty"`

	// byExecID spares an order with many fills a search for each. It has the first indexed of them.
	byExecID map[string]int
	indexed  int
}

// Sent is the state of an order that the reader has seen go to the venue.
func Sent(clOrdID string, side spec.Side, quantity Quantity) State {
	return State{Status: Pending, Side: side, ClOrdID: clOrdID, Quantity: quantity, Leaves: quantity}
}

// Change is what one report does to an order.
type Change struct {
	State
	// Number, unless it is zero, is the fill that is added or replaced.
	Number int  `json:"number,omitempty"`
	Fill   Fill `json:"fill,omitzero"`
	// Mark, unless it is zero, is the report's.
	Mark Mark `json:"mark,omitempty"`
}

// Apply makes a change that [Order.Follow] decided on part of the order.
func (o *Order) Apply(c *Change) {
	switch o.State = c.State; {
	case c.Number > len(o.Fills):
		o.Fills = append(o.Fills, c.Fill)
	case c.Number > 0:
		o.Fills[c.Number-1] = c.Fill
	}
	if c.Mark != 0 {
		o.Heard = append(o.Heard[len(o.Heard)/maxHeard:], c.Mark)
	}
}

// Step is what comes of a report.
type Step struct {
	Change
	// Before is the fill that the change replaces, and zero if it adds one. A position
	// loses Before.Standing() and gains Fill.Standing(), each on its own account and side.
	Before Fill
	// Repeat says that the report has been followed before, and changes nothing.
	Repeat bool
	// Stale says that a later report has overtaken it, so that its terms are no longer the order's.
	Stale bool
	// Doubt says that the order may not be as it seems. Whoever can should ask for its status.
	Doubt  bool
	Alerts []Alert
}

// Code is the stable name of a kind of alert.
type Code string

// The alerts.
const (
	// Gap is a CumQty above the fills, and Shortfall one below them.
	Gap       Code = "GAP"
	Shortfall Code = "SHORTFALL"
	// BustKept is a CumQty that a bust did not lower: the venue's habit, or else a missed fill of that size.
	BustKept        Code = "BUST_KEPT"
	Overfill        Code = "OVERFILL"
	ImpossibleState Code = "IMPOSSIBLE_STATE"
	Conflict        Code = "CONFLICT"
	UnknownTrade    Code = "UNKNOWN_TRADE"
)

// Alert is something in a report that cannot be right. Its text follows the order's name, as in "order 7 …".
type Alert struct {
	Code Code
	Text string
}

// following is a step in the making, from the order as it was.
type following struct {
	Step
	was *Order
	r   Report
	// undid is what this report has added to Undone.
	undid Quantity
}

// Follow decides what a report about the order comes to. It changes nothing that is stored.
func (o *Order) Follow(r *Report) Step {
	f := following{Step: Step{Change: Change{State: o.State}}, was: o, r: *r}
	switch f.weigh(); {
	case r.Event == Traded:
		f.trade()
	case r.Event.Adjusts():
		f.adjust()
	case r.Leg:
	case f.heardBefore(r):
		f.Repeat = true
	case r.Event == Refused || r.Event == ChangeRefused:
		f.refusal()
	case r.Event == Answered && r.Status == Rejected: // the venue cannot find it, which may be the question's fault
		f.Doubt = !o.Status.Ended()
	default:
		f.advance()
	}
	return f.Step
}

// weigh sets aside what a report says that is not about the order as it stands.
func (f *following) weigh() {
	r := &f.r
	r.Again = !r.Asked && (r.Again || r.Event == Answered)
	switch {
	case r.Leg || r.Aside:
		r.Status, r.Ordered, r.Cumulative, r.Leaves = Unknown, Figure{}, Figure{}, Figure{}
	case r.Event.Adjusts() && r.Status == Unknown && r.Leaves.IsZero(): // some venues put zeros there
		r.Cumulative, r.Leaves = Figure{}, Figure{}
	case (r.Event == HasExpired || r.Event == WasCancelled) && r.Cumulative.IsZero(): // and there
		r.Cumulative = Figure{}
	case r.Event == Received && f.Status != Unknown: // these may be what was asked for
		r.Ordered, r.Leaves = Figure{}, Figure{}
	case r.Event == Replaced && r.Cumulative == (Figure{Stated: true}) && !r.Again && differ(r.OrderID, f.OrderID):
		f.Base, f.Kept = f.Filled(), Quantity{}
	}
	r.Cumulative.Quantity, r.Ordered.Quantity = r.Cumulative.Plus(f.Base), r.Ordered.Plus(f.Base)
}

// differ reports whether two ids are both known, and not the same.
func differ(a, b string) bool { return a != "" && b != "" && a != b }

func (f *following) alert(code Code, format string, args ...any) {
	f.Alerts = append(f.Alerts, Alert{code, fmt.Sprintf(format, args...)})
	// For the rest, the order's status would only say again what CumQty has.
	f.Doubt = f.Doubt || code == Shortfall || code == ImpossibleState || code == UnknownTrade && !f.r.Cumulative.Stated
}

// Mark is a digest of a report, by which its repeat is known.
type Mark uint64

// heardBefore also has a report remembered, if it has a name.
func (f *following) heardBefore(r *Report) bool {
	if r.ExecID == "" || r.Event == Answered {
		return false
	}
	mark := r.mark()
	if slices.Contains(f.was.Heard, mark) {
		return true
	}
	f.Mark = mark
	return false
}

// mark is FNV-1a over more than the ExecID, which a venue may use again on another day, or for all but fills.
func (r *Report) mark() Mark {
	const offset, prime, secondsInDay = 14695981039346656037, 1099511628211, 24 * 60 * 60
	mark := Mark(offset)
	for _, id := range [...]string{r.ExecID, "\x00", r.ClOrdID} {
		for _, b := range []byte(id) {
			mark = (mark ^ Mark(b)) * prime
		}
	}
	for _, n := range [...]int64{int64(r.Event), int64(r.Status), r.Leaves.Floor, r.Leaves.Fraction, int64(r.Limit), r.Time.Unix() / secondsInDay} {
		mark = (mark ^ Mark(n)) * prime
	}
	return max(mark, 1)
}
