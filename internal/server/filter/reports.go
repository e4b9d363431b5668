package filter

import (
	"cmp"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// The values of ExecType and OrdStatus that are acted on.
const (
	pendingCancel  = "6"
	rejected       = "8"
	pendingNew     = "A"
	pendingReplace = "E"
	trade          = "F"
	tradeCorrected = "G"
	tradeBroken    = "H"
	doneForDay     = "3"
)

var endings = map[string]venue.Status{"2": venue.Filled, "4": venue.Cancelled, rejected: venue.Rejected, "C": venue.Expired}

// subjectOf finds the order that a report is about, and the request that it names, which may be nil.
func (t turn) subjectOf(m *wire.Message) (*routing.Order, *routing.Request) {
	r := t.requestOf(m.Text(wire.ClOrdID))
	if known := cmp.Or(r, t.requestOf(m.Text(wire.OrigClOrdID))); known != nil {
		return t.table.Order(known.Order), r
	}
	if o := t.table.ByUpstreamID(m.Text(wire.OrderID)); o != nil && o.Open() && m.Is(wire.Symbol, o.Symbol) {
		return o, nil
	}
	return nil, nil
}

func (t turn) executionReport(m *wire.Message) {
	if n, through, ours := t.inquiryOf(m); ours {
		t.settleDoubt(m, n, through)
	} else if o, r := t.subjectOf(m); o != nil {
		t.progress(m, *o, r)
	} else {
		t.Log.Error().Str("cl_ord_id", m.Text(wire.ClOrdID)).Str("exec_id", m.Text(wire.ExecID)).Str("exec_type", m.Text(wire.ExecType)).
			Msg("the upstream reported on an order that the filter does not know; only unscoped drop copies get it")
		t.relayExecution(m, &routing.Order{}, nil)
	}
}

// progress learns from an ExecutionReport, and passes it on.
func (t turn) progress(m *wire.Message, o routing.Order, r *routing.Request) {
	edits, revived := t.clientIDs(m, &o, r), false
	switch execType := m.Text(wire.ExecType); {
	case execType == rejected && r != nil && r.Kind != venue.KindNew: // some venues refuse a change this way
		t.changeRefused(&o, r, "")
	case execType == rejected && !o.Awaits(o.ID): // a repeat of the order is refused, and the order stands
	default:
		if r != nil && o.Awaits(r.Number) && !pendingState(execType) && !pendingState(m.Text(wire.OrdStatus)) {
			revived = accept(&o, r)
		}
		if execType != pendingNew {
			o.Resolve(o.ID)
		}
		t.learn(m, &o, revived)
	}
	if r != nil && r.Reason != "" && o.Status == venue.Cancelled {
		edits = append(edits, t.out.Dialect(o.Session).Ending(r.Reason)...)
	}
	t.emit(&o)
	t.relayExecution(m, &o, edits)
	t.pursue(o.ID)
}

func pendingState(value string) bool {
	return value == pendingNew || value == pendingCancel || value == pendingReplace
}

// accept makes a pending request the order's current one, and reports whether it was an amendment.
func accept(o *routing.Order, r *routing.Request) (amended bool) {
	if o.Resolve(r.Number); r.ClOrdID != "" {
		o.Current, o.ClOrdID = r.Number, r.ClOrdID
	}
	if o.Labels = r.Over(o.Labels); r.Kind == venue.KindAmend {
		o.Terms, o.Revision = r.Terms, o.Revision+1
	}
	return r.Kind == venue.KindAmend
}

// learn takes an order's quantities and status from a report. The position goes
// by CumQty, so a fill that is reported twice counts once, and one that is missed
// counts with the next report.
func (t turn) learn(m *wire.Message, o *routing.Order, amended bool) {
	replayed := m.Flag(wire.PossResend)
	corrected := !replayed && (m.Is(wire.ExecType, tradeCorrected) || m.Is(wire.ExecType, tradeBroken))
	if filled, ok := m.Quantity(wire.CumQty).Ceil(); ok && (filled > o.Filled || corrected) {
		price, err := spec.ParsePrice(m.Text(wire.LastPx))
		if err != nil {
			price, _ = spec.ParsePrice(m.Text(wire.AvgPx)) // zero will do: it is only for an average
		} else if m.Is(wire.ExecType, trade) {
			_ = t.table.Venue.Execute(t.now, venue.SetReference{Symbol: o.Symbol, Price: price}, t.out) // it may have expired
		}
		o.Traded, o.Filled = filled-o.Filled, filled
		o.Notional = o.Notional.Plus(price, o.Traded)
	}
	leaves, _ := m.Quantity(wire.LeavesQty).Ceil()
	switch status, ended := endings[m.Text(wire.OrdStatus)]; {
	case ended && (!replayed || o.Status == venue.Working):
		o.Status = status
	case m.Is(wire.OrdStatus, doneForDay) && !o.Lasts(t.table.Venue.Today()+1):
		o.Status = venue.Expired
	case leaves > 0 && (amended || corrected) && t.table.Request(o.Current) != nil:
		o.Status = venue.Working
	}
	if o.Status == venue.Working && leaves > 0 && !replayed {
		o.Quantity = o.Filled + leaves
	}
	if price, err := spec.ParsePrice(m.Text(wire.Price)); err == nil && o.Type == validate.MarketToLimit {
		o.Price = price
	}
	if !m.Is(wire.OrderID, fixapp.NoOrderID) {
		o.UpstreamID = cmp.Or(m.Text(wire.OrderID), o.UpstreamID)
	}
	if t.out.Dialect(o.Session) == t.Dialect {
		o.SecondaryID = cmp.Or(m.Text(wire.SecondaryOrderID), o.SecondaryID)
	} else if t.Dialect == fixapp.FIX44 {
		o.SecondaryID = fixapp.SecondaryOrderID(&o.Order)
	}
}

// clientIDs is the edits that give a report its owner's ids, as the order stood before it.
func (t turn) clientIDs(m *wire.Message, o *routing.Order, r *routing.Request) []wire.Edit {
	id, orig := o.ClOrdID, ""
	if r != nil && r.ClOrdID != "" {
		id = r.ClOrdID
		if before := t.requestOf(m.Text(wire.OrigClOrdID)); before != nil {
			orig = before.ClOrdID
		} else if m.Has(wire.OrigClOrdID) {
			orig = o.ClOrdID
		}
	}
	return []wire.Edit{{Tag: wire.ClOrdID, Value: id}, {Tag: wire.OrigClOrdID, Value: orig}, {Tag: wire.OrdStatusReqID}}
}

func (t turn) relayExecution(m *wire.Message, o *routing.Order, edits []wire.Edit) {
	fill := m.Is(wire.ExecType, trade) || m.Is(wire.ExecType, tradeCorrected) || m.Is(wire.ExecType, tradeBroken)
	subject := sequencer.Subject{Owner: o.Owner, Account: o.Account, Fill: fill}
	t.out.Execution(subject, m.Flag(wire.PossResend), func(d fixapp.Dialect, b wire.Body, _ bool) (wire.Type, wire.Body) {
		return wire.ExecutionReport, fixapp.Relay{From: t.Dialect, To: d, Edits: edits, Order: &o.Order}.Report(b, m)
	})
}

func (t turn) cancelReject(m *wire.Message) {
	found, r := t.subjectOf(m)
	if r == nil || r.Kind == venue.KindNew || !found.Awaits(r.Number) {
		t.Log.Warn().Str("cl_ord_id", m.Text(wire.ClOrdID)).Msg("the upstream refused a change that was not pending")
		return
	}
	o := *found
	t.changeRefused(&o, r, "")
	t.emit(&o)
	if id := cmp.Or(r.ClOrdID, r.Cause); id != "" {
		edits := []wire.Edit{{Tag: wire.ClOrdID, Value: id}, {Tag: wire.OrigClOrdID, Value: t.origOf(r, &o)}}
		relay := fixapp.Relay{From: t.Dialect, To: t.out.Dialect(o.Session), Edits: edits, Order: &o.Order}
		t.out.Send(string(o.Session), wire.OrderCancelReject, relay.Report(nil, m))
	}
	t.pursue(o.ID)
}

func (t turn) origOf(r *routing.Request, o *routing.Order) string {
	if after := t.table.Request(r.After); after != nil && r.ClOrdID != "" {
		return after.ClOrdID
	}
	return o.ClOrdID
}

func (t turn) changeRefused(o *routing.Order, r *routing.Request, code validate.Code) {
	if o.Awaits(r.Number) {
		o.Resolve(r.Number)
		t.cancelRefused(r, o, code)
	}
}

// fail answers a request that was sent upstream and will get no answer there, unless it has had one.
func (t turn) fail(r *routing.Request, refusal *validate.Refusal) {
	if r == nil || !t.table.Order(r.Order).Awaits(r.Number) {
		return
	}
	o := *t.table.Order(r.Order)
	if t.changeRefused(&o, r, refusal.Code); r.Kind == venue.KindNew {
		o.Status = venue.Rejected
	}
	t.emit(&venue.Refused{Owner: r.Owner, Kind: r.Kind, ClOrdID: r.ClOrdID, Symbol: o.Symbol, Side: o.Side, Refusal: *refusal})
	t.emit(&o)
	if id := cmp.Or(r.ClOrdID, r.Cause); r.Kind == venue.KindNew {
		t.execute(t.occasion(&o), &venue.Execution{What: venue.OrderRefused, Order: o.Order, Refusal: refusal})
	} else if id != "" {
		change := &venue.Change{Request: venue.Request{Owner: r.Owner, ClOrdID: id}, OrigClOrdID: t.origOf(r, &o)}
		t.out.ReportOn(t.occasion(&o), &venue.ChangeRefusal{Change: change, Kind: r.Kind, Order: o.Order, Refusal: refusal})
	}
	t.pursue(o.ID)
}
