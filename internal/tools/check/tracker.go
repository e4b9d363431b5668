package check

import (
	"cmp"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// tracker follows each order of a log through its amendments. It takes a valid
// request as accepted, until the venue's own answer in the log says otherwise.
type tracker struct {
	*rules
	sessions map[string]session // by the client's CompID, SOH and the venue's

	// The last SendingTime looked at, to the hour, and its date in the market.
	hour string
	date spec.Date
}

// session holds the ClOrdIDs that a client has used.
type session map[string]use

// use is a ClOrdID's. Its order is nil if the request named none that is known.
type use struct {
	order   *order
	date    spec.Date
	refused bool
}

type order struct {
	symbol  string
	clOrdID string // the last one accepted
	side    spec.Side
	status  venue.Status
	// These bound what it can be amended to.
	expireDate  spec.Date
	orderType   validate.OrderType
	timeInForce validate.TimeInForce
}

// terms has a price only for the sake of an order whose own came from a book that the log does not show.
func (o *order) terms(tick spec.Price) validate.Terms {
	return validate.Terms{Price: tick, Type: o.orderType, TimeInForce: o.timeInForce, ExpireDate: o.expireDate}
}

func newTracker(rules *rules) *tracker {
	return &tracker{rules: rules, sessions: map[string]session{}}
}

// follow takes a message that has passed the dictionary, and reports whether it earns a verdict.
func (t *tracker) follow(m *wire.Message) (Verdict, bool) {
	switch m.Type() {
	case wire.NewOrderSingle, wire.OrderCancelReplaceRequest, wire.OrderCancelRequest:
		return t.request(m), true
	case wire.ExecutionReport:
		t.session(m.Get(wire.TargetCompID), m.Get(wire.SenderCompID)).executed(m)
	case wire.OrderCancelReject:
		t.session(m.Get(wire.TargetCompID), m.Get(wire.SenderCompID)).changeRefused(m)
	default:
	}
	return Verdict{}, false
}

func (t *tracker) session(client, exchange []byte) session {
	key := append(append(append(make([]byte, 0, 64), client...), wire.SOH), exchange...)
	s := t.sessions[string(key)]
	if s == nil {
		s = session{}
		t.sessions[string(key)] = s
	}
	return s
}

func (t *tracker) sentOn(m *wire.Message) spec.Date {
	text := m.Get(wire.SendingTime)
	if hour := text[:len("YYYYMMDD-HH")]; string(hour) != t.hour {
		sent, _ := wire.ParseTime(text) // the dictionary has checked it
		t.hour, t.date = string(hour), spec.DateOf(sent)
	}
	return t.date
}

// request is an order, an amendment or a cancel, in the shape of the one that has the most.
type request struct {
	venue.Amend
	kind wire.Type
}

// decode reads less than the venue would, which spares a long log the rest.
func (r *request) decode(m *wire.Message) {
	r.kind, r.ClOrdID, r.PossResend = m.Type(), m.Text(wire.ClOrdID), m.Flag(wire.PossResend)
	if r.kind != wire.NewOrderSingle {
		r.OrigClOrdID, r.KeepTimeInForce = m.Text(wire.OrigClOrdID), !m.Has(wire.TimeInForce)
	}
	if r.kind == wire.OrderCancelRequest {
		r.Symbol, r.Side = m.Text(wire.Symbol), fixapp.SideOf(m)
	} else {
		r.Order, r.Fault = fixapp.FIX44.Order(m)
	}
}

func (t *tracker) request(m *wire.Message) Verdict {
	r := new(request)
	r.decode(m)
	s, sent := t.session(m.Get(wire.SenderCompID), m.Get(wire.TargetCompID)), t.sentOn(m)
	on := cmp.Or(t.Date, sent)
	verdict := Verdict{Symbol: r.Symbol}
	if earlier, used := s[r.ClOrdID]; used && earlier.date == sent {
		if !r.PossResend && !m.Flag(wire.PossDupFlag) {
			verdict.Refusal = validate.DuplicateID.Refuse("this session has already used that ClOrdID on %v; give each request a new one", sent)
		} else if verdict.Refusal = r.Objection(venue.Unused); verdict.Refusal == nil && r.kind != wire.OrderCancelRequest {
			verdict.Refusal = t.newOrder(r.Order, on) // a repeat changes nothing, but has the same faults
		}
		return verdict
	}

	var o *order
	if verdict.Refusal = r.Objection(venue.Unused); r.kind == wire.NewOrderSingle {
		o = &order{symbol: r.Symbol, side: r.Side, clOrdID: r.ClOrdID, status: venue.Rejected, orderType: r.Type, timeInForce: r.TimeInForce, expireDate: r.ExpireDate}
	} else {
		o = s[r.OrigClOrdID].order
	}
	if verdict.Refusal == nil {
		verdict.Refusal = t.judge(r, o, on)
	}
	if verdict.Refusal == nil {
		o.clOrdID, o.status = r.ClOrdID, venue.Working
		if r.kind == wire.OrderCancelRequest {
			o.status = venue.Cancelled
		}
	}
	s[r.ClOrdID] = use{o, sent, verdict.Refusal != nil}
	return verdict
}

func (t *tracker) judge(r *request, o *order, on spec.Date) *validate.Refusal {
	switch {
	case r.kind == wire.NewOrderSingle:
		return t.newOrder(r.Order, on)
	case o == nil:
		return validate.UnknownOrder.Refuse("no earlier order of this session in the log has that OrigClOrdID")
	case o.status == venue.Rejected:
		return validate.UnknownOrder.Refuse("the order with that OrigClOrdID was refused")
	case o.status != venue.Working:
		return validate.TooLate.Refuse("the order is already %v", o.status)
	case o.clOrdID != r.OrigClOrdID:
		return validate.UnknownOrder.Refuse("that OrigClOrdID is not the order's last accepted ClOrdID; send %s", textfile.Quote(o.clOrdID))
	case r.kind == wire.OrderCancelRequest && (r.Symbol != o.symbol || r.Side != o.side):
		return validate.UnknownOrder.Refuse("the symbol or the side is not the order's, which is to %v %s", o.side, o.symbol)
	case r.kind == wire.OrderCancelRequest:
		return nil
	}
	instrument, refusal := t.instrument(o.symbol, on)
	if refusal == nil {
		// A log does not show the book, so the order is taken to be clear of the theoretical price.
		terms := o.terms(instrument.Tick)
		if terms, refusal = validate.Amendment(instrument, t.Phase, validate.Working{Side: o.side, Terms: terms}, r.Asked(terms)); refusal == nil {
			o.orderType, o.timeInForce, o.expireDate = terms.Type, terms.TimeInForce, terms.ExpireDate
		}
	}
	return refusal
}

// endings gives the values of OrdStatus that end an order.
var endings = map[string]venue.Status{"2": venue.Filled, "4": venue.Cancelled, "8": venue.Rejected, "C": venue.Expired}

// executed learns from an ExecutionReport, which may come after later requests have been sent.
func (s session) executed(m *wire.Message) {
	const isNew, replaced, duplicateOrder = "0", "5", "6"
	u := s[m.Text(wire.ClOrdID)]
	status, ended := endings[string(m.Get(wire.OrdStatus))]
	switch {
	case u.order == nil || m.Is(wire.OrdRejReason, duplicateOrder):
	case ended:
		u.order.status = status
	case u.refused && (m.Is(wire.ExecType, isNew) || m.Is(wire.ExecType, replaced)):
		u.order.clOrdID, u.order.status = m.Text(wire.ClOrdID), venue.Working
	}
}

// changeRefused takes back an amendment or a cancel that an OrderCancelReject refuses.
func (s session) changeRefused(m *wire.Message) {
	const duplicateID = "6"
	o := s[m.Text(wire.ClOrdID)].order
	if o == nil || !m.Is(wire.ClOrdID, o.clOrdID) || m.Is(wire.CxlRejReason, duplicateID) {
		return
	}
	o.clOrdID, o.status = m.Text(wire.OrigClOrdID), venue.Working
	if status, ended := endings[string(m.Get(wire.OrdStatus))]; ended {
		o.status = status
	}
}
