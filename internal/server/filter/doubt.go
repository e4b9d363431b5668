package filter

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// When the upstream's numbers are reset, a request is never answered or a report
// cannot be right, the filter asks where the order stands. It sends no request
// again, since that could double an order.

// doubt has an order's status asked for.
func (t turn) doubt(o *routing.Order, why routing.Doubt) {
	next := routing.Doubt{InDoubt: true, Through: max(o.Through, why.Through), Disowned: o.Disowned || why.Disowned}
	if next != o.Doubt {
		t.emit(&routing.Marked{ID: o.ID, Doom: o.Doom, Doubt: next})
	}
}

// inquiry is an OrderStatusRequest: which order it is about, and the request by whose id it names that.
type inquiry struct{ order, by routing.Number }

const inquiryFormat = "%s %d %d"

func (t turn) inquiryNamed(id string) (q inquiry, ours bool) {
	if !strings.HasPrefix(id, t.table.Counters.Prefix+" ") {
		return q, false
	}
	_, err := fmt.Sscanf(id, inquiryFormat, new(string), &q.order, &q.by)
	return q, err == nil
}

// inquire asks by the id of one of the order's requests.
func (t turn) inquire(o *routing.Order, c *chase, by routing.Number) {
	if c.by == 0 { // the answer to an earlier one may still come, and be taken for this one's
		c.through = o.Through
	}
	c.by, c.inquiries, c.inquireAt, c.lapseAt = by, c.inquiries+1, t.wall.Add(t.Patience), time.Time{}
	orderID := o.UpstreamID
	if by != o.Current { // that amendment may have changed it
		orderID = ""
	}
	t.sendUpstream(t.compose(wire.OrderStatusRequest, &o.Order, nil), nil, &o.Order, []wire.Edit{
		{Tag: wire.ClOrdID, Value: t.table.Name(by)}, {Tag: wire.OrderID, Value: orderID},
		{Tag: wire.OrdStatusReqID, Value: fmt.Sprintf(inquiryFormat, t.table.Counters.Prefix, o.ID, by)},
	})
}

// answersInquiry allows for an upstream that does not echo OrdStatusReqID, and one that refuses as it would an order.
func (t turn) answersInquiry(h *hearing) bool {
	c := t.chases[h.order.ID]
	if c == nil || c.by == 0 || h.Again {
		return false
	}
	if q, ours := t.inquiryNamed(h.m.Text(wire.OrdStatusReqID)); ours {
		return q.by == c.by
	}
	return h.Event == follow.Answered || h.Event == follow.Refused && h.Reason == follow.UnknownOrder
}

// settleDoubt takes the answer to an inquiry. The upstream has by then read every earlier
// request that reached it. One that it neither calls pending nor answers within Grace did not.
func (t turn) settleDoubt(h *hearing) {
	o, c := h.order, t.chases[h.order.ID]
	through, by := c.through, c.by
	h.Event, h.Asked = follow.Answered, true
	if h.Status == follow.Rejected {
		// It may know the order only by the id of an amendment whose answer was lost.
		if i := slices.IndexFunc(o.Pending, func(n routing.Number) bool {
			return n > by && n <= through && t.table.Request(n).Kind == venue.KindAmend
		}); i >= 0 {
			c.inquiries = 0
			t.inquire(o, c, o.Pending[i])
			return
		}
		if e := t.progressed(o, &follow.Change{State: o.Progress.State}); h.Time.After(e.Change.Time) {
			e.Change.Time = h.Time // so that no older report brings it back
			t.emit(e)
		}
		t.lose(o)
	} else {
		t.learnStatus(h, through)
	}
	switch c.by, c.inquiries = 0, 0; {
	case len(o.Pending) == 0 || o.Pending[0] > through || h.Status == follow.Rejected || t.Grace == 0 && h.Status != follow.Pending:
		t.lapse(o, c)
	case h.Status == follow.Pending:
		t.askLater(c)
	default:
		c.lapseAt = t.wall.Add(t.Grace)
	}
}

// askLater is for an upstream that is still at work on an order's requests. Each wait is longer.
func (t turn) askLater(c *chase) {
	c.lapseAt, c.inquireAt, c.waits = time.Time{}, t.wall.Add(min(max(t.Grace, patrolEvery)<<min(c.waits, 10), t.Patience)), c.waits+1
}

// lapse answers the requests that the upstream's status showed no sign of, and ends the doubt.
func (t turn) lapse(o *routing.Order, c *chase) {
	t.answerThrough(o, c.through)
	c.lapseAt, c.inquireAt, c.waits = time.Time{}, t.wall, 0
	if o.Through <= c.through {
		t.emit(&routing.Marked{ID: o.ID, Doom: o.Doom})
	}
}

// learnStatus passes the answer on if it tells the client anything, as it may after any loss.
func (t turn) learnStatus(h *hearing, through routing.Number) {
	learnt := t.learn(h)
	if learnt.news || through > 0 {
		t.relay(h, false)
	}
	t.acknowledge(h, learnt)
}

func (t turn) answerThrough(o *routing.Order, last routing.Number) {
	for _, n := range slices.Clone(o.Pending) {
		if n <= last {
			t.answerFor(o, t.table.Request(n))
		}
	}
}

// answerFor answers a request for the upstream, which will not.
func (t turn) answerFor(o *routing.Order, r *routing.Request) {
	switch {
	case r.Kind == venue.KindAmend && r.Number < o.Current: // a later one is in force, whatever became of it
		t.resolve(o, r)
		t.show(o, r.ClOrdID)
	case o.Status != venue.Working && o.Status != venue.Rejected:
		t.fail(r, validate.TooLate.Refuse("the order is already %v, with %d of %d filled", o.Status, o.Filled, o.Quantity))
	default:
		t.fail(r, validate.UpstreamDown.Refuse("the request was lost on the way to the venue, and is not in force"))
	}
}

// lose ends an order that the upstream had accepted, and now does not know.
func (t turn) lose(o *routing.Order) {
	switch {
	case o.Awaits(o.ID):
	case o.Status == venue.Working:
		t.alert(routing.Lost, o, "was working, and the upstream no longer knows it; it is taken as cancelled")
		t.conclude(o, follow.Cancelled)
		t.execute(t.occasion(o), &venue.Execution{What: venue.OrderEnded, Order: o.Order, Reason: venue.Lost})
	case o.Status == venue.Filled && !o.Progress.Leaves.IsZero(): // a refusal said so, and the fills never came
		t.learn(&hearing{Report: follow.Report{Status: follow.Filled, Asked: true}, m: new(wire.Message), order: o})
		t.show(o, o.ClOrdID)
	}
}

// giveUp is for an order whose status cannot be had. It stays counted, unless the upstream has said that it is gone.
func (t turn) giveUp(o *routing.Order, why string) {
	c, disowned := t.chases[o.ID], o.Disowned
	c.by, c.inquiries, c.inquireAt = 0, 0, t.wall
	if t.emit(&routing.Marked{ID: o.ID, Doom: o.Doom}); disowned || o.Status == venue.Filled {
		t.lose(o)
	}
	if disowned {
		t.answerThrough(o, t.overdueThrough)
	}
	if o.Open() {
		t.alert(routing.NoStatus, o, "is in doubt, and stays counted until a report ends it: %s", why)
	}
}
