package filter

import (
	"cmp"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/reports"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// lesson is what a report came to.
type lesson struct {
	repeat bool
	// news says that the order's status, quantities or current request changed.
	news bool
	// acknowledged says that the order has had its first answer, and ended that it is no longer working.
	acknowledged, ended bool
}

// learn has the follower read a report, and records the result with the answer that it gives to a request.
func (t turn) learn(h *hearing) lesson {
	o := h.order
	answered, granted := h.verdict()
	t.complete(h, granted)
	step := o.Progress.Follow(&h.Report)
	if step.Status == follow.DoneForDay && !o.Lasts(t.table.Venue.Today()+1) {
		step.Status, step.Leaves = follow.Expired, follow.Quantity{}
	}
	for _, alert := range step.Alerts {
		t.alert(alert.Code, o, "%s", alert.Text)
	}
	was, unanswered := o.Order, o.Awaits(o.ID)
	if !step.Repeat || answered {
		e := t.progressed(o, &step.Change)
		if answered {
			e.Answered, e.Granted = h.request.Number, granted
		}
		t.noteTerms(e, h, &step)
		t.noteReference(e, h, &step)
		t.emit(e)
	}
	unexplained := h.Event == follow.Refused && !h.pending && !h.Again && h.Reason != follow.Duplicate && o.Open()
	if !h.Asked && (step.Doubt || unexplained) {
		t.doubt(o, routing.Doubt{Disowned: step.Doubt && t.disowns(h)})
	}
	if was.Status != venue.Working && o.Status == venue.Working {
		t.reopened(o)
	}
	ended := was.Status == venue.Working && o.Status != venue.Working
	for _, n := range o.Pending {
		if ended && n <= t.overdueThrough { // it can be answered now
			t.await(n)
		}
	}
	return lesson{
		repeat: step.Repeat || step.Stale && o.Status == venue.Rejected && !h.Event.Executes(), acknowledged: unanswered && !o.Awaits(o.ID), ended: ended,
		news: answered || o.Status != was.Status || o.Filled != was.Filled || o.Leaves() != was.Leaves() || unanswered != o.Awaits(o.ID),
	}
}

// verdict says whether the report is the answer to the change that it names, and whether that is now in force.
func (h *hearing) verdict() (answered, granted bool) {
	r, o := h.request, h.order
	switch {
	case r == nil || r.Kind == venue.KindNew: // an order has its answer once it is no longer pending
		return false, false
	case h.Event == follow.Refused || h.Event == follow.ChangeRefused:
		return h.pending, false
	case r.Kind == venue.KindCancel:
		answered = h.pending && !h.Event.Executes() && (h.Event == follow.WasCancelled || h.Status == follow.Cancelled)
		return answered, answered
	case !h.pending: // the filter may have given it up for lost
		answered = h.Event == follow.Replaced && r.Number > o.Current
	case h.Event == follow.Replaced, h.Event == follow.Accepted, h.Event == follow.WasCancelled:
		answered = true
	default:
		answered = h.Grants() && (h.Asked || h.bears(r.Terms))
	}
	return answered, answered && r.Number > o.Current
}

// bears reports whether the report has these terms, as far as it has any.
func (h *hearing) bears(terms validate.Terms) bool {
	return (!h.Ordered.Stated || h.Ordered.Quantity == follow.Whole(terms.Quantity)) && (!h.Limited || terms.Type != validate.Limit || h.Limit == terms.Price)
}

// disowns reports whether a refusal shows that the upstream has no such order: it was asked by
// the order's present id, and not so soon that the change could have overtaken the order.
func (t turn) disowns(h *hearing) bool {
	o := h.order
	gone := h.Status != follow.Working && (h.Reason == follow.UnknownOrder || h.Reason == follow.TooLate)
	return gone && h.pending && h.request.After == o.Current && (!o.Awaits(o.ID) || o.ID <= t.overdueThrough)
}

// complete adds to a report what only its request's sender knows.
func (t turn) complete(h *hearing, granted bool) {
	o, r := h.order, h.request
	h.Account, h.AfterLoss = o.Account, o.InDoubt && o.Through > 0
	switch {
	case h.Event.Adjusts(): // a fill stays on the account that had it
		h.Account = ""
	case r == nil:
	case granted && r.Kind == venue.KindAmend:
		if h.Account = r.Account; !h.Ordered.Stated {
			h.Ordered = follow.Figure{Quantity: follow.Whole(r.Quantity), Stated: true}
		}
	case h.Event == follow.ChangeRefused:
		h.Again = h.Again || !h.pending
	case r.Number >= o.Current:
	case h.Event == follow.Traded && r.Kind != venue.KindCancel && h.Again:
		h.Account = r.Account
	case h.Event == follow.Accepted || h.Event == follow.Replaced: // a later amendment is in force
		h.Event, h.Status = follow.Received, follow.Pending
	}
}

// progressed begins the event for a change. It is good until the next.
func (t turn) progressed(o *routing.Order, c *follow.Change) *routing.Progressed {
	e := &t.progress
	*e = routing.Progressed{ID: o.ID, Change: *c, Contracts: c.Filled().Ceil() - o.Filled}
	if c.OrderID == o.Progress.OrderID {
		e.Change.OrderID = ""
	}
	if c.ClOrdID == o.Progress.ClOrdID {
		e.Change.ClOrdID = ""
	}
	return e
}

// conclude ends an order on which the upstream will say no more.
func (t turn) conclude(o *routing.Order, status follow.Status) {
	e := t.progressed(o, &follow.Change{State: o.Progress.State})
	e.Change.Status, e.Change.Leaves = status, follow.Quantity{}
	t.emit(e)
}

// resolve takes a change off those that are pending, with no effect on its order.
func (t turn) resolve(o *routing.Order, r *routing.Request) {
	e := t.progressed(o, &follow.Change{State: o.Progress.State})
	e.Answered = r.Number
	t.emit(e)
}

// noteTerms adds what a report says of the order beyond its quantities.
func (t turn) noteTerms(e *routing.Progressed, h *hearing, step *follow.Step) {
	const limitOrder = "2"
	o := h.order
	if step.Unseen != o.Progress.Unseen {
		average, err := reports.Price(h.m.Text(wire.AvgPx))
		if e.UnseenAt = h.Price; !h.Priced && err == nil {
			e.UnseenAt = cmp.Or(average, o.AveragePrice(), o.Price)
		}
	}
	if step.Stale || !h.Grants() || h.Event.Adjusts() {
		return
	}
	terms := o.Terms
	if e.Granted && h.request.Kind == venue.KindAmend {
		terms = h.request.Terms
	}
	if terms.Type != validate.Market {
		if e.Repriced = h.Limited && h.Limit != terms.Price; e.Repriced {
			e.Price = h.Limit
		}
		triggered := terms.Type == validate.StopLimit && (h.m.Flag(wire.WorkingIndicator) || h.Event == follow.Traded)
		e.Rests = triggered || terms.Type != validate.Limit && h.m.Is(wire.OrdType, limitOrder)
	}
	e.Refilled = h.Event == follow.Restated && terms.Shown > 0
	if id := t.secondaryID(e, h); id != o.SecondaryID {
		e.SecondaryID = id
	}
}

// secondaryID is the SecondaryOrderID that the client will have been given once an event applies.
func (t turn) secondaryID(e *routing.Progressed, h *hearing) string {
	switch o := h.order; {
	case t.out.Dialect(o.Session) == t.Dialect:
		return h.m.Text(wire.SecondaryOrderID)
	case t.Dialect == fixapp.FIX44:
		next := venue.Order{ID: o.ID, Revision: o.Revision}
		if e.Granted && h.request.Kind == venue.KindAmend || e.Refilled {
			next.Revision++
		}
		return fixapp.SecondaryOrderID(&next)
	default:
		return ""
	}
}

// noteReference makes a new fill the reference price, and takes that back with the fill. Market data outranks it.
func (t turn) noteReference(e *routing.Progressed, h *hearing, step *follow.Step) {
	if step.Number == 0 {
		return
	}
	o := h.order
	view, expired := t.table.Venue.Lookup(o.Symbol)
	switch {
	case expired != nil:
	case h.Event.Adjusts():
		if next := t.table.Requoted(o, &step.Change, view.Reference); next != view.Reference {
			t.restoreReference(o.Symbol, next)
		}
	case t.MaxAge == 0 && h.Priced && !step.Stale && len(step.Fill.Aliases) == 0:
		if e.Quoted = t.setReference(o.Symbol, h.Price); e.Quoted {
			e.Displaced = view.Reference
		}
	}
}

// setReference reports whether the instrument takes the price.
func (t turn) setReference(symbol string, price spec.Price) bool {
	return t.table.Venue.Execute(t.now, venue.SetReference{Symbol: symbol, Price: price}, t.out) == nil
}

// restoreReference is for an instrument whose reference has been set before. With no date, it leaves none.
func (t turn) restoreReference(symbol string, to spec.Settlement) {
	e := &venue.ReferenceSet{Symbol: symbol, Price: to.Price, Date: to.Date}
	if t.table.Apply(t.now, e) == nil { // it may have been delisted and listed again
		t.out.Record(t.now, e)
	}
}
