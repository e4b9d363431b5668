package fixapp

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Occasion is what a message needs besides its report.
type Occasion struct {
	At time.Time
	// Answers is the MsgSeqNum of the request being dealt with.
	Answers int
	// Request is that request, if the report comes of it and is for its sender.
	Request *wire.Message
	// Entered is the dialect in which the order was entered.
	Entered Dialect
	// Copy says that the message is for a drop copy.
	Copy bool
	// Simulated has a fill say that its price is made up.
	Simulated bool
	// These ids, if set, are sent in place of the report's own.
	OrderID, SecondaryOrderID, ExecID string
}

// Encode appends the body of the message that carries a report, and returns its type.
func (d Dialect) Encode(b wire.Body, on Occasion, report venue.Report) (wire.Type, wire.Body) {
	switch r := report.(type) {
	case *venue.Execution:
		if d.throttles(on, r.Refusal) {
			return wire.BusinessMessageReject, d.throttled(b, on, wire.NewOrderSingle, r.Order.ClOrdID, r.Refusal)
		}
		return wire.ExecutionReport, d.executionReport(b, &on, r)
	case *venue.ChangeRefusal:
		if d.throttles(on, r.Refusal) {
			return wire.BusinessMessageReject, d.throttled(b, on, wire.OrderCancelReplaceRequest, r.ClOrdID, r.Refusal)
		}
		return wire.OrderCancelReject, d.cancelReject(b, &on, r)
	case *venue.MassCancelResult:
		return d.massCancelResult(b, on, r)
	case *venue.News:
		return wire.News, news(b, on.At, r)
	default:
		panic(fmt.Sprintf("fixapp: no message for %T", report))
	}
}

// labelled is an order with the labels that a report of it carries. Those of an order that is
// not known are the request's, and a cancel's own go over the order's.
func (on *Occasion) labelled(o *venue.Order) *venue.Order {
	if on.Request == nil {
		return o
	}
	var labels venue.Labels
	switch request := on.Request.Type(); {
	case o.Status == venue.Rejected && o.Labels == (venue.Labels{}) && request != wire.NewOrderCross:
		labels = on.Entered.labels(on.Request)
	case request == wire.OrderCancelRequest && on.Entered == EntryPoint:
		labels = EntryPoint.CancelLabels(on.Request).Over(o.Labels)
	case request == wire.OrderMassActionRequest:
		labels = venue.Labels{Echo: venue.Echo(picked(on.Request, []wire.Tag{wire.ExecRestatementReason}))}.Over(o.Labels)
	default:
		return o
	}
	o = new(*o)
	o.Labels = labels
	return o
}

// The values of BusinessRejectReason that are sent.
const (
	unsupportedMessageType = 3
	throttleExceeded       = 8
)

// RefuseMessage appends the body of a BusinessMessageReject for a message whose
// type the session does not take.
func RefuseMessage(b wire.Body, m *wire.Message, refusal *validate.Refusal) wire.Body {
	return b.Text(wire.RefSeqNum, m.Text(wire.MsgSeqNum)).Text(wire.RefMsgType, string(m.Type())).
		Text(wire.BusinessRejectRefID, m.Text(wire.ClOrdID)).Int(wire.BusinessRejectReason, unsupportedMessageType).
		Text(wire.Text, refusal.Error())
}

// throttles reports whether a refusal is sent as a BusinessMessageReject.
func (d Dialect) throttles(on Occasion, refusal *validate.Refusal) bool {
	return d == EntryPoint && on.Entered == EntryPoint && on.Answers != 0 && refusal != nil && refusal.Code == validate.Throttled
}

func (d Dialect) throttled(b wire.Body, on Occasion, request wire.Type, clOrdID string, refusal *validate.Refusal) wire.Body {
	if on.Request != nil {
		request, b = on.Request.Type(), b.Text(wire.Memo, on.Request.Text(wire.Memo))
	}
	b = b.Int(wire.RefSeqNum, int64(on.Answers)).Text(wire.RefMsgType, string(request)).Text(wire.BusinessRejectRefID, clOrdID)
	return d.text(b.Int(wire.BusinessRejectReason, throttleExceeded), refusal.Error())
}

func (d Dialect) text(b wire.Body, text string) wire.Body { return b.Text(wire.Text, d.cut(text)) }

// cut makes a Text no longer than the dialect allows.
func (d Dialect) cut(text string) string {
	const longest = 250
	if d == EntryPoint && len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "")
	}
	return text
}

// Date is a date as FIX writes it, and "" for none.
func Date(date spec.Date) string {
	if date == 0 {
		return ""
	}
	return date.At(12 * time.Hour).Format("20060102")
}

func (on *Occasion) appendOrderID(b wire.Body, id venue.OrderID) wire.Body {
	if id == 0 || on.OrderID != "" {
		return b.Text(wire.OrderID, cmp.Or(on.OrderID, NoOrderID))
	}
	return b.Int(wire.OrderID, int64(id))
}

// appendB3s appends what each of B3's reports on an order has, and FIX 4.4's need not.
func (on *Occasion) appendB3s(b wire.Body, o *venue.Order, memo string) wire.Body {
	return b.Text(wire.SecondaryOrderID, cmp.Or(on.SecondaryOrderID, SecondaryOrderID(o))).
		Text(wire.TradeDate, Date(spec.DateOf(on.At))).Text(wire.Memo, memo)
}

func (d Dialect) cancelReject(b wire.Body, on *Occasion, r *venue.ChangeRefusal) wire.Body {
	responseTo := "1"
	if r.Kind == venue.KindAmend {
		responseTo = "2"
	}
	o := on.labelled(&r.Order)
	b = on.appendOrderID(b, o.ID).Text(wire.ClOrdID, r.ClOrdID).Text(wire.OrigClOrdID, cmp.Or(r.OrigClOrdID, o.ClOrdID, NoOrderID)).
		Text(wire.OrdStatus, ordStatus(o)).Time(wire.TransactTime, on.At).
		Text(wire.CxlRejResponseTo, responseTo).Int(wire.CxlRejReason, d.reason(r.Refusal, cxlRejReason))
	if b = d.text(b, r.Refusal.Error()); d == FIX44 {
		return b.Text(wire.Account, r.Order.Account)
	}
	b = on.appendB3s(d.side(d.appendLabels(b, wire.OrderCancelReject, o, on.Copy), o.Side), o, cmp.Or(r.Memo, o.Memo))
	owned := *o
	owned.Owner = r.Owner
	return d.appendParties(b, &owned, on.Entered)
}

func news(b wire.Body, at time.Time, r *venue.News) wire.Body {
	b = b.Time(wire.OrigTime, at).Text(wire.Headline, r.Headline)
	if len(r.Symbols) > 0 {
		b = b.Int(wire.NoRelatedSym, int64(len(r.Symbols)))
	}
	for _, symbol := range r.Symbols {
		b = b.Text(wire.Symbol, symbol)
	}
	return b.Int(wire.NoLinesOfText, 1).Text(wire.Text, r.Text)
}
