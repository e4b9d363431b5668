package fixapp

import (
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// The values of MassCancelRequestType that are supported.
const (
	oneSymbol = "1"
	allOrders = "7"
)

func massCancel(m *wire.Message, request venue.Request) *venue.MassCancel {
	c := massScope(m, request, m.Text(wire.MassCancelRequestType))
	switch {
	case c.Echo != oneSymbol && c.Echo != allOrders:
		c.Fault = validate.Unsupported.Refuse("MassCancelRequestType (530) %s is not supported; send 1 (one symbol) or 7 (all orders)", c.Echo)
	case c.Echo == oneSymbol && c.Symbol == "":
		c.Fault = validate.Unsupported.Refuse("MassCancelRequestType (530) 1 needs a Symbol (55)")
	case c.Echo == allOrders && c.Symbol != "":
		c.Fault = validate.Unsupported.Refuse("MassCancelRequestType (530) 7 is for every symbol; drop Symbol (55), or send 1")
	}
	return c
}

// The only values of MassActionType and MassActionScope that are supported.
const (
	cancelOrders   = "3"
	tradingSession = "6"
)

func massAction(m *wire.Message, request venue.Request) *venue.MassCancel {
	c := massScope(m, request, string(wire.OrderMassActionRequest))
	if !m.Is(wire.MassActionType, cancelOrders) || !m.Is(wire.MassActionScope, tradingSession) {
		c.Fault = validate.Unsupported.Refuse("send MassActionType (1373) 3 and MassActionScope (1374) 6; Symbol and Side may narrow it")
	}
	return c
}

func massScope(m *wire.Message, request venue.Request, echo string) *venue.MassCancel {
	c := &venue.MassCancel{Request: request, Echo: echo, Side: sides.read(m)}
	if !m.Is(wire.Symbol, noSymbol) {
		c.Symbol = m.Text(wire.Symbol)
	}
	c.Fault = sides.fault(m, c.Side)
	return c
}

func (d Dialect) massCancelResult(b wire.Body, at time.Time, r *venue.MassCancelResult) (wire.Type, wire.Body) {
	b = sides.write(b.Text(wire.ClOrdID, r.ClOrdID).Text(wire.Symbol, r.Symbol), r.Side).Time(wire.TransactTime, at)
	switch {
	case r.Refusal != nil:
		b = d.text(b, r.Refusal.Error())
	case r.Kept > 0:
		b = d.text(b, r.KeptBecause.Code.Refuse("%d left working; for the first, %s", r.Kept, r.KeptBecause.Text).Error())
		fallthrough
	default:
		b = b.Int(wire.TotalAffectedOrders, int64(r.Cancelled))
	}
	id, reason := "M"+strconv.FormatUint(uint64(r.ID), 10), massRejectReason(r.Refusal)

	if r.Echo == string(wire.OrderMassActionRequest) {
		if b = b.Text(wire.MassActionReportID, id); r.Refusal != nil {
			return wire.OrderMassActionReport, b.Text(wire.MassActionResponse, "0").Text(wire.MassActionRejectReason, reason)
		}
		return wire.OrderMassActionReport, b.Text(wire.MassActionResponse, "1").Text(wire.MassActionType, cancelOrders).Text(wire.MassActionScope, tradingSession)
	}
	if b = b.Text(wire.OrderID, id).Text(wire.MassCancelRequestType, r.Echo); r.Refusal != nil {
		return wire.OrderMassCancelReport, b.Text(wire.MassCancelResponse, "0").Text(wire.MassCancelRejectReason, reason)
	}
	return wire.OrderMassCancelReport, b.Text(wire.MassCancelResponse, r.Echo)
}

// massRejectReason is empty for "other": the field is one character, so FIX 4.4's own 99 cannot be sent in it.
func massRejectReason(refusal *validate.Refusal) string {
	switch {
	case refusal == nil:
		return ""
	case refusal.Code == validate.Unsupported:
		return "0"
	case refusal.Code == validate.UnknownSymbol || refusal.Code == validate.Expired:
		return "1"
	default:
		return ""
	}
}
