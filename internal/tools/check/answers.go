package check

import (
	"cmp"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/reports"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// answer believes an ExecutionReport or an OrderCancelReject, which may come after later requests have been sent.
func (t *tracker) answer(s *session, m *wire.Message, dialect fixapp.Dialect) {
	report := &t.report
	_ = reports.Read(m, report) // what cannot be read is left out, and is the dictionary's to complain of
	if report.Leg || m.Flag(wire.CopyMsgIndicator) {
		return
	}
	refuses := report.Event == follow.Refused || report.Event == follow.ChangeRefused
	r := s.answered(report, refuses)
	o := s.orderOf(report, r)
	switch {
	case o == nil && (refuses || report.Status == follow.Rejected):
		return
	case o == nil: // it was entered before the log begins, or by a message that could not be read
		o = &order{symbol: fixapp.SymbolOf(m), side: report.Side}
	}
	if o.reported == nil {
		o.reported = &follow.Order{}
		if len(o.standing) > 0 {
			o.reported.State = follow.Sent(o.standing[0].id, o.side, follow.Whole(o.standing[0].terms.Quantity))
		}
	}
	step := o.reported.Follow(report)
	o.reported.Apply(&step.Change)

	news := !step.Stale && !step.Repeat
	switch {
	case refuses:
		o.refuse(r)
		return
	case r != nil:
		r.order = o
		s.grant(r)
	case news && report.Grants() && report.ClOrdID != "" && (len(o.standing) == 0 || s.named(report.ClOrdID) != o):
		asked, _ := dialect.Order(m)
		s.grant(&request{
			order: o, id: report.ClOrdID, account: report.Account, leaves: venue.Working, number: o.place(), date: t.sentOn(m),
			terms: validate.Terms{Type: asked.Type, TimeInForce: asked.TimeInForce, ExpireDate: asked.ExpireDate},
		})
	}
	if report.OrderID != "" {
		s.byOrderID[report.OrderID] = o
	}
	if id := m.Text(wire.SecondaryOrderID); news && id != "" && !report.Event.Adjusts() {
		delete(s.bySecondaryID, o.secondaryID)
		s.bySecondaryID[id], o.secondaryID = o, id
	}
	if report.Event == follow.Traded || m.Flag(wire.WorkingIndicator) {
		o.trigger()
	}
}

// turnedAway takes back the request that a Reject or a BusinessMessageReject names, as a throttle's does.
func (s *session) turnedAway(m *wire.Message) {
	if !m.Is(wire.TargetCompID, s.client) {
		return
	}
	seq, _ := m.Number(wire.RefSeqNum)
	refused := s.sentAs(seq)
	if first := s.ids.of(m.Text(wire.BusinessRejectRefID)).unanswered; len(refused) == 0 && first != nil {
		refused = append(refused, first)
	}
	for _, r := range refused {
		if s.settle(r, false); r.order != nil {
			r.order.refuse(r)
		}
	}
}

// settle notes that a request has had its answer.
func (s *session) settle(r *request, accepted bool) {
	s.ids.of(r.id).remove(r)
	r.answered = true
	if r.guess != nil {
		r.guess.settle(accepted)
	}
}

// place is the number for a request that the log does not show: that of the standing one that it replaces.
func (o *order) place() int32 {
	if len(o.standing) == 0 {
		return 0
	}
	return o.standing[0].number
}

// answered takes out the request that a report answers, if there is one, and settles its verdict.
func (s *session) answered(report *follow.Report, refuses bool) *request {
	id := s.ids.of(report.ClOrdID)
	r := id.first(func(r *request) bool { return r.duplicate && report.Reason == follow.Duplicate })
	if r == nil {
		r = id.first(func(r *request) bool { return s.answers(report, r) })
	}
	if r != nil {
		s.settle(r, !refuses)
	}
	return r
}

// answers reports whether a report under a request's ClOrdID is its answer. Under
// an id that an order already has, most reports are that order's.
func (s *session) answers(report *follow.Report, r *request) bool {
	switch event, known := report.Event, s.byOrderID[report.OrderID]; {
	case event == follow.Refused:
		return !r.keepsID
	case event == follow.ChangeRefused:
		return r.kind != entry
	case r.kind == cancellation:
		return event == follow.WasCancelled
	case r.kind == amendment && (r.keepsID || r.duplicate):
		return event == follow.Replaced || event == follow.WasCancelled && r.keepsID
	case r.kind == entry && known != nil && known != r.order && (r.duplicate || event != follow.Accepted || report.Again):
		return false
	default:
		return report.Grants() || event == follow.WasCancelled
	}
}

// orderOf finds a report's order. It returns nil for one that the log has not shown.
func (s *session) orderOf(report *follow.Report, r *request) *order {
	if r != nil && r.order != nil {
		return r.order
	}
	if o := s.byOrderID[report.OrderID]; o != nil {
		return o
	}
	o := cmp.Or(s.named(report.OrigClOrdID), s.named(report.ClOrdID))
	if o != nil && o.reported != nil && o.reported.Status.Ended() && report.Event == follow.Accepted && !report.Again {
		return nil // the id of an order that has ended is in use again
	}
	return o
}

func (s *session) grant(r *request) {
	id := s.ids.of(r.id)
	if id.names == nil || id.names.number <= r.number || id.names.order != r.order {
		id.names = r
	}
	if r.kind == entry {
		r.leaves = venue.Working // the reports say how a cross's sides end
	}
	r.order.accept(r)
}

// trigger makes a stop the limit order that it is from then on.
func (o *order) trigger() {
	for _, r := range o.standing {
		if r.terms.Type == validate.StopLimit {
			r.terms.Type, r.terms.StopPrice = validate.Limit, 0
		}
	}
}
