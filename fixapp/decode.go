package fixapp

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Decode turns a message that has passed the dictionary into a command. It
// returns nil for a type that is not a request about orders. The command shares
// no memory with the message.
func (d Dialect) Decode(m *wire.Message, from venue.Owner, received time.Time) venue.Command {
	request := venue.Request{
		Owner: from, ClOrdID: m.Text(wire.ClOrdID), Convention: d.convention(), PossResend: m.Flag(wire.PossResend), Received: received,
	}
	side := SideOf(m)
	switch m.Type() {
	case wire.NewOrderSingle:
		c := &venue.NewOrder{Request: request, Labels: d.labels(m)}
		c.Order, c.Fault = d.Order(m)
		return c
	case wire.OrderCancelReplaceRequest:
		c := &venue.Amend{Change: change(m, request), Labels: d.labels(m), KeepType: !m.Has(wire.OrdType), KeepTimeInForce: !m.Has(wire.TimeInForce)}
		c.Order, c.Fault = d.Order(m)
		return c
	case wire.OrderCancelRequest:
		request.Fault = d.fault(m)
		return &venue.Cancel{Change: change(m, request), Symbol: m.Text(wire.Symbol), Side: side}
	case wire.OrderStatusRequest:
		return &venue.StatusRequest{Request: request, OrderID: orderID(m), Symbol: m.Text(wire.Symbol), Side: side, StatusID: m.Text(wire.OrdStatusReqID)}
	case wire.OrderMassCancelRequest:
		return massCancel(m, request)
	case wire.OrderMassActionRequest:
		return massAction(m, request)
	default:
		return nil
	}
}

// Order reads what an order or an amendment asks for, and any refusal that its fields earn.
func (d Dialect) Order(m *wire.Message) (o validate.Order, fault *validate.Refusal) {
	o.Symbol, o.Quantity, o.Price = m.Text(wire.Symbol), m.Text(wire.OrderQty), m.Text(wire.Price)
	o.Side, o.Type, o.TimeInForce = sides.read(m), orderTypes.read(m), timesInForce[d].read(m)
	if value := m.Get(wire.ExpireDate); value != nil {
		date, _ := wire.ParseDate(value) // the dictionary has checked it
		o.ExpireDate = spec.NewDate(date.Date())
	}
	return o, cmp.Or(d.fault(m), sides.fault(m, o.Side), orderTypes.fault(m, o.Type), timesInForce[d].fault(m, o.TimeInForce), unsupportedField(m))
}

func change(m *wire.Message, request venue.Request) venue.Change {
	c := venue.Change{Request: request, OrigClOrdID: m.Text(wire.OrigClOrdID), OrderID: orderID(m), Memo: m.Text(wire.Memo)}
	if c.OrderID == 0 && m.Has(wire.SecondaryOrderID) {
		c.OrderID, c.Revision = readSecondaryOrderID(m.Text(wire.SecondaryOrderID))
	}
	return c
}

// strangeOrderID is no order's.
const strangeOrderID venue.OrderID = math.MaxUint64

// orderID is zero if the client names none.
func orderID(m *wire.Message) venue.OrderID {
	if !m.Has(wire.OrderID) || m.Is(wire.OrderID, NoOrderID) {
		return 0
	}
	if id, err := strconv.ParseUint(m.Text(wire.OrderID), 10, 64); err == nil {
		return venue.OrderID(id)
	}
	return strangeOrderID
}

// labels keeps what is to be echoed as it was encoded.
func (d Dialect) labels(m *wire.Message) venue.Labels {
	labels := venue.Labels{Account: m.Text(wire.Account)}
	labels.Parties, labels.Investor = readParties(m)
	if d == EntryPoint {
		var security wire.Body
		for _, tag := range [...]wire.Tag{wire.SecurityID, wire.SecurityIDSource, wire.SecurityExchange} {
			security = security.Text(tag, m.Text(tag))
		}
		labels.Security, labels.Memo = string(security), m.Text(wire.Memo)
	}
	return labels
}
