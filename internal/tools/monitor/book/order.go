package book

import (
	"cmp"
	"time"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Status is where an order stands.
type Status string

// The statuses.
const (
	Working    Status = "working"
	Filled     Status = "filled"
	Cancelled  Status = "cancelled"
	Expired    Status = "expired"
	Rejected   Status = "rejected"
	DoneForDay Status = "done_for_day"
)

// statuses reads OrdStatus. One that is not here, such as a pending one, leaves an order as it was.
var statuses = map[string]Status{
	"0": Working, "1": Working, "5": Working, "2": Filled, "3": DoneForDay, "4": Cancelled, "8": Rejected, "C": Expired,
}

func (s Status) final() bool { return s != Working && s != DoneForDay }

// Order is an order as the drop copy has shown it.
type Order struct {
	Time time.Time `json:"time,omitzero"`
	Holding
	OrderID  string      `json:"order_id"`
	ClOrdID  string      `json:"cl_ord_id"`
	Side     spec.Side   `json:"side,omitzero"`
	Quantity int64       `json:"quantity"`
	Price    *spec.Price `json:"price"`
	Filled   int64       `json:"filled"`
	Status   Status      `json:"status"`
}

// Kind implements [Event].
func (Order) Kind() Kind { return KindOrder }

// orderKey leaves out ClOrdID, which changes with each amendment and may be used again.
type orderKey struct{ symbol, id string }

func (r *report) orderKey() orderKey { return orderKey{r.Symbol, r.OrderID} }

type order struct {
	Order
	fills []*Fill
	// unseen is the part of Filled that only a CumQty has shown. undone is what
	// busts and corrections took away, which a venue may or may not leave in CumQty.
	unseen, undone int64
	day            spec.Date
	// feed gave the newest report. It is empty before the first.
	feed string
	// followed says that the feed tells of more than fills, and so will tell of the order's end.
	followed bool
}

func (o *order) working() int64 {
	if !o.followed || o.Status != Working {
		return 0
	}
	return max(o.Quantity-o.Filled, 0)
}

// order finds or makes the report's order. It is nil if the report names none.
func (b *Book) order(r *report) *order {
	if r.OrderID == "" {
		return nil
	}
	o := b.orders[r.orderKey()]
	if o != nil && r.day > o.day && o.day != 0 && o.startsAgain(r) {
		b.change(o, func() { o.Status = Expired })
		o = nil
	}
	if o == nil {
		o = &order{Order: Order{Holding: r.Holding, OrderID: r.OrderID, Side: r.Side, Status: Working}}
		b.orders[r.orderKey()] = o
		b.counts.Orders++
	}
	return o
}

// startsAgain tells whether a later day's report is for another order under the same OrderID.
func (o *order) startsAgain(r *report) bool {
	return r.cumulative == r.Quantity && (r.action == accepted || r.action == traded && (o.Filled > 0 || o.Status.final()))
}

// change keeps the working quantities in step with a change to an order.
func (b *Book) change(o *order, do func()) {
	before := o.working()
	do()
	after := o.working()
	if before == after {
		return
	}
	if p := b.position(o.Holding); o.Side == spec.Buy {
		p.Buying += after - before
	} else {
		p.Selling += after - before
	}
	b.counts.Working += int(min(after, 1) - min(before, 1))
}

// advance checks a report that is not a bust or a correction against its order, and applies it.
func (b *Book) advance(o *order, r *report) {
	if o.overtakes(r) {
		b.change(o, func() {
			explained := min(o.unseen, r.Quantity)
			o.unseen, o.Filled = o.unseen-explained, o.Filled+r.Quantity-explained
			o.followed = o.followed || r.action != traded
		})
		if r.Quantity > 0 {
			b.checkOverfill(o, r)
		}
		return
	}
	b.change(o, func() {
		o.Filled += r.Quantity
		possible := r.leg || b.checkStep(o, r)
		if !r.leg {
			b.checkCumulative(o, r, possible)
		}
		if possible {
			o.restate(r)
		}
	})
	if r.action == traded {
		b.checkOverfill(o, r)
	}
	b.events = append(b.events, o.Order)
}

// overtakes tells whether the order has moved on since a report that came by a
// slower road: a resend, a second feed or a status request.
func (o *order) overtakes(r *report) bool {
	if o.feed == "" || !r.again && r.Feed == o.feed && r.action != answered {
		return false
	}
	behind := r.cumulative != unstated && r.cumulative < o.Filled+r.Quantity
	return behind || o.Status.final() && r.action != traded && r.cumulative <= o.Filled+o.undone
}

func (o *order) restate(r *report) {
	o.Time, o.day, o.feed = r.Time, r.day, r.Feed
	o.ClOrdID, o.Price, o.Status = cmp.Or(r.ClOrdID, o.ClOrdID), cmp.Or(r.limit, o.Price), cmp.Or(r.status, o.Status)
	o.followed = o.followed || r.action != traded && r.action != busted && r.action != corrected
	// A report of a pending amendment may already bear the quantity that was asked for.
	if r.ordered > 0 && (r.status != "" || o.Quantity == 0) {
		o.Quantity = r.ordered
	}
}

// checkStep reports whether the order can go where the report takes it.
func (b *Book) checkStep(o *order, r *report) bool {
	id := textfile.Quote(o.OrderID)
	switch {
	case r.Side != 0 && o.Side != 0 && r.Side != o.Side:
		b.alert(r, ImpossibleState, "order %s was a %v and is now a %v", id, o.Side, r.Side)
	case r.status == Rejected && o.Filled > 0:
		b.alert(r, ImpossibleState, "order %s is rejected after %d of it traded", id, o.Filled)
	case !o.Status.final():
		return true
	case o.Status == Filled && (r.action == traded || r.ordered > o.Quantity || o.undone > 0):
		// An amendment may reopen a filled order, and a fill too many is an overfill.
		return true
	case r.action == traded:
		b.alert(r, ImpossibleState, "order %s traded %d after it was %s", id, r.Quantity, o.Status)
	case r.status != o.Status && r.status != "" && r.status != DoneForDay:
		b.alert(r, ImpossibleState, "order %s was %s and is now %s", id, o.Status, r.status)
	}
	return false
}

// checkCumulative holds CumQty to the fills that were seen, and to the report's other figures.
func (b *Book) checkCumulative(o *order, r *report, possible bool) {
	if r.cumulative == unstated {
		return
	}
	id := textfile.Quote(o.OrderID)
	switch missed := r.cumulative - o.Filled - o.undone; {
	case missed > 0:
		if fromBefore := o.feed == "" && (r.multiDay || r.action == restated); !fromBefore {
			b.alert(r, Gap, "order %s has CumQty %d, but the fills seen come to %d; the position lacks %d", id, r.cumulative, o.Filled, missed)
		}
		o.unseen, o.Filled = o.unseen+missed, o.Filled+missed
	case !possible:
	case r.cumulative < o.Filled:
		b.alert(r, ImpossibleState, "order %s has CumQty %d, but its fills come to %d", id, r.cumulative, o.Filled)
	case r.ordered <= 0 || o.undone > 0 || r.cumulative > r.ordered:
	case r.status == Filled && r.cumulative < r.ordered:
		b.alert(r, ImpossibleState, "order %s is filled with CumQty %d of %d", id, r.cumulative, r.ordered)
	case r.status == Working && r.due != unstated && r.cumulative+r.due > r.ordered:
		b.alert(r, ImpossibleState, "order %s has CumQty %d and LeavesQty %d, which is more than its %d", id, r.cumulative, r.due, r.ordered)
	}
}

func (b *Book) checkOverfill(o *order, r *report) {
	if o.Quantity > 0 && o.Filled > o.Quantity && !r.leg {
		b.alert(r, Overfill, "order %s is for %d and has traded %d", textfile.Quote(o.OrderID), o.Quantity, o.Filled)
	}
}
