package filter

import (
	"cmp"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/reports"
	"github.com/fixcall/fixcall/internal/wire"
)

// hearing is an ExecutionReport or an OrderCancelReject, and what the filter has made of it.
type hearing struct {
	follow.Report
	m *wire.Message
	// order is what it is about, and request the one that it names. Either may be nil.
	order   *routing.Order
	request *routing.Request
	// pending says that the request awaited an answer until now, and relayed that the client has been sent the report.
	pending, relayed bool
	// id and origID are the client's for the request and the one before, as the order stood.
	id, origID string
}

// report learns from what the upstream says about an order, and passes it on.
func (t turn) report(m *wire.Message) {
	h := &t.hearing
	*h = hearing{m: m}
	fault := reports.Read(m, &h.Report)
	if t.identify(h); h.order == nil {
		t.stranger(h)
		return
	}
	if fault != nil {
		t.alert(routing.BadMessage, h.order, "has a report that is counted as far as it can be read: %v", fault)
		t.doubt(h.order, routing.Doubt{})
	}
	switch t.nameForClient(h); {
	case t.ofAnotherContract(h):
		t.relay(h, false)
	case t.answersInquiry(h):
		t.settleDoubt(h)
	default:
		t.passOn(h, t.learn(h))
	}
	t.pursue(h.order)
}

// identify finds a report's order by whatever ids it has, and the request that it answers.
func (t turn) identify(h *hearing) {
	h.request = t.table.Named(h.ClOrdID)
	if asked, ours := t.inquiryNamed(h.m.Text(wire.OrdStatusReqID)); ours {
		h.order = t.table.Order(asked.order)
	} else if known := cmp.Or(h.request, t.table.Named(h.OrigClOrdID)); known != nil {
		h.order = t.table.Order(known.Order)
	} else {
		h.order = t.unnamedOrder(&h.Report)
	}
	if h.order != nil && h.ClOrdID == "" {
		h.request = t.unnamedRequest(h)
	}
	h.pending = h.order != nil && h.request != nil && h.order.Awaits(h.request.Number)
}

// unnamedOrder is for a report with no ClOrdID of the filter's. An OrderID may since have gone to somebody else's order.
func (t turn) unnamedOrder(r *follow.Report) *routing.Order {
	fits := func(o *routing.Order) bool { return r.Leg || r.Contract.Symbol == "" || r.Contract.Symbol == o.Symbol }
	o := t.table.ByUpstreamID(r.OrderID)
	if o != nil && fits(o) && (o.Open() || r.ClOrdID == "" || r.Event.Adjusts()) {
		return o
	}
	if !r.Event.Adjusts() || r.Leg {
		return nil
	}
	// A bust may name only its fill. Terms alone would fit any order's.
	byName := *r
	byName.Last = follow.Quantity{}
	if found := t.table.Remembered(func(o *routing.Order) bool { return fits(o) && o.Progress.Find(&byName) > 0 }); len(found) > 0 {
		return found[len(found)-1]
	}
	return nil
}

// unnamedRequest is the oldest pending request that a report with no ClOrdID could answer, or nil.
func (t turn) unnamedRequest(h *hearing) *routing.Request {
	const toCancel, toAmendment = "1", "2"
	refusesChange := h.Event == follow.ChangeRefused
	amendment := h.Event == follow.Replaced || refusesChange && !h.m.Is(wire.CxlRejResponseTo, toCancel)
	cancel := h.Event == follow.WasCancelled || refusesChange && !h.m.Is(wire.CxlRejResponseTo, toAmendment)
	for _, n := range h.order.Pending {
		if r := t.table.Request(n); h.Event == follow.Refused || amendment && r.Kind == venue.KindAmend || cancel && r.Kind == venue.KindCancel {
			h.ClOrdID = t.table.Name(n)
			return r
		}
	}
	return nil
}

// stranger deals with a report on an order that the filter did not send, or has forgotten.
func (t turn) stranger(h *hearing) {
	t.raise(routing.Alert{Code: routing.UnknownOrder, Symbol: h.Contract.Symbol, OrderID: h.OrderID},
		"a report with ClOrdID %q, ExecID %q and ExecType %q is about no order that the filter knows; it is not counted, and only unscoped drop copies get it",
		h.ClOrdID, h.ExecID, h.m.Get(wire.ExecType))
	if h.Event != follow.ChangeRefused {
		t.send(h.m, &venue.Order{}, nil)
	}
}

// ofAnotherContract reports whether it is about a strategy's leg, which counts for nothing: the strategy has its own fill.
func (t turn) ofAnotherContract(h *hearing) bool {
	o, symbol := h.order, h.Contract.Symbol
	switch {
	case h.Leg && symbol == o.Symbol: // it may be all that is told of the fill
		t.doubt(o, routing.Doubt{})
	case !h.Leg && h.Event.Executes() && symbol != "" && symbol != o.Symbol:
		if _, unknown := t.table.Venue.Lookup(symbol); unknown != nil {
			return false // that is how this venue writes the order's symbol
		}
		t.alert(follow.Conflict, o, "is for %s, and has an execution in %s; that is taken for a leg, and not counted", o.Symbol, symbol)
		t.doubt(o, routing.Doubt{})
		return true
	}
	return h.Leg
}

func (t turn) nameForClient(h *hearing) {
	o, r := h.order, h.request
	switch h.id = o.ClOrdID; {
	case r == nil:
	case h.Event == follow.ChangeRefused || h.Event == follow.Refused && r.Kind != venue.KindNew:
		h.id, h.origID = cmp.Or(r.ClOrdID, r.Cause), t.origOf(r, o)
	case r.ClOrdID != "":
		if before := t.table.Named(h.OrigClOrdID); before != nil {
			h.origID = before.ClOrdID
		} else if h.OrigClOrdID != "" || h.pending && r.Kind != venue.KindNew && !h.Event.Executes() {
			h.origID = o.ClOrdID
		}
		h.id = r.ClOrdID
	}
}

func (t turn) origOf(r *routing.Request, o *routing.Order) string {
	if after := t.table.Request(r.After); after != nil && r.ClOrdID != "" {
		return after.ClOrdID
	}
	return o.ClOrdID
}

// passOn tells the client, unless that would answer a request twice, or one that it did not make.
func (t turn) passOn(h *hearing, learnt lesson) {
	o := h.order
	switch h.Event {
	case follow.Refused, follow.ChangeRefused:
		t.passRefusal(h, learnt)
	case follow.Answered:
		if learnt.news || !h.m.Has(wire.OrdStatusReqID) && !o.InDoubt {
			t.relay(h, learnt.repeat)
		}
	default:
		t.relay(h, learnt.repeat)
	}
	t.acknowledge(h, learnt)
	if c := t.chases[o.ID]; c != nil && !c.lapseAt.IsZero() && !learnt.repeat && (h.pending || h.Status == follow.Pending) {
		t.askLater(c)
	}
}

// acknowledge answers an order whose first news came under another request's id, or was not passed on.
func (t turn) acknowledge(h *hearing, learnt lesson) {
	if !learnt.acknowledged {
		return
	}
	o := h.order
	if first := t.table.Request(o.ID).ClOrdID; !h.relayed || first != h.id && (first != h.origID || h.Event != follow.Answered) {
		t.show(o, first)
	}
}

func (t turn) passRefusal(h *hearing, learnt lesson) {
	o, r := h.order, h.request
	ofChange := h.Event == follow.ChangeRefused || r != nil && r.Kind != venue.KindNew && (h.pending || o.Status != venue.Rejected)
	told := ofChange && h.pending && r.Kind != venue.KindNew && h.id != "" || !ofChange && o.Status == venue.Rejected
	if told {
		h.id = cmp.Or(h.id, o.ClOrdID)
		t.relay(h, learnt.repeat || !ofChange && !learnt.news)
	} else if !h.pending && !h.Again {
		t.Log.Warn().Str("session", string(o.Session)).Str("order", o.ClOrdID).Str("text", h.m.Text(wire.Text)).
			Msg("the upstream refused a request that was not pending")
	}
	if learnt.ended && o.Status != venue.Filled && o.Status != venue.Rejected { // the refusal may be all that the upstream will say of that
		reason := cmp.Or(o.Doom, venue.ByExchange)
		if o.Status == venue.Expired {
			reason = venue.DayEnded
		}
		t.execute(t.occasion(o), &venue.Execution{What: venue.OrderEnded, Order: o.Order, Reason: reason})
	}
	if h.pending && r.Reason != "" {
		t.cancelRefused(o, r, h.Reason == follow.AlreadyPending, h.m.Text(wire.Text))
	}
}

// relay sends a report on, under the client's ids. Repeat marks it as perhaps sent before.
func (t turn) relay(h *hearing, repeat bool) {
	o, r := h.order, h.request
	t.edits = append(t.edits[:0], wire.Edit{Tag: wire.ClOrdID, Value: h.id}, wire.Edit{Tag: wire.OrigClOrdID, Value: h.origID}, wire.Edit{Tag: wire.OrdStatusReqID})
	shown := &o.Order
	if r != nil && h.Event == follow.ChangeRefused { // it goes back the way that its request came
		shown = new(o.Order)
		shown.Labels = r.Over(o.Labels)
	} else if r != nil && r.Reason != "" && o.Status == venue.Cancelled && !h.Event.Executes() {
		t.edits = append(t.edits, t.out.Dialect(o.Session).Ending(r.Reason)...)
	}
	if repeat && !h.m.Flag(wire.PossResend) {
		h.m.Fields = append([]wire.Field{{Tag: wire.PossResend, Value: []byte("Y")}}, h.m.Fields...)
	}
	t.send(h.m, shown, t.edits)
	h.relayed = true
}
