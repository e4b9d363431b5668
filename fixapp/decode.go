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
	return d.DecodeOver(nil, m, from, received)
}

// DecodeOver is [Dialect.Decode], but reads a new order into spare, unless that is nil.
func (d Dialect) DecodeOver(spare *venue.NewOrder, m *wire.Message, from venue.Owner, received time.Time) venue.Command {
	request := venue.Request{
		Owner: from, ClOrdID: m.Text(wire.ClOrdID), Convention: d.convention(), PossResend: m.Flag(wire.PossResend), Received: received,
	}
	switch m.Type() {
	case wire.NewOrderSingle:
		if spare == nil {
			spare = new(venue.NewOrder)
		}
		*spare = d.newOrder(m, request)
		return spare
	case wire.NewOrderCross:
		return d.cross(m, request)
	case wire.OrderCancelReplaceRequest:
		c := &venue.Amend{Change: change(m, request), Labels: d.labels(m), KeepType: !m.Has(wire.OrdType), KeepTimeInForce: !m.Has(wire.TimeInForce)}
		c.Order, c.Fault = d.Order(m)
		return c
	case wire.OrderCancelRequest:
		request.Fault = cmp.Or(d.fault(m), d.unsupportedField(m))
		return &venue.Cancel{Change: change(m, request), Symbol: SymbolOf(m), Side: SideOf(m), Account: m.Text(wire.Account)}
	case wire.OrderStatusRequest:
		request.Fault = d.unsupportedField(m)
		return &venue.StatusRequest{
			Request: request, OrderID: orderID(m), Symbol: SymbolOf(m), Side: SideOf(m),
			Account: m.Text(wire.Account), StatusID: m.Text(wire.OrdStatusReqID),
		}
	case wire.OrderMassCancelRequest:
		return d.massCancel(m, request)
	case wire.OrderMassActionRequest:
		return d.massAction(m, request)
	case wire.OrderMassStatusRequest:
		return d.massStatus(m, request)
	default:
		return nil
	}
}

func (d Dialect) newOrder(m *wire.Message, request venue.Request) venue.NewOrder {
	c := venue.NewOrder{Request: request, Labels: d.labels(m)}
	c.Order, c.Fault = d.Order(m)
	return c
}

// Order reads what an order or an amendment asks for, and any refusal that its fields earn.
func (d Dialect) Order(m *wire.Message) (o validate.Order, fault *validate.Refusal) {
	o.Symbol, o.Side, o.Type, o.TimeInForce = SymbolOf(m), sides.read(m), orderTypes.read(m), timesInForce[d].read(m)
	for _, f := range m.Fields {
		switch f.Tag {
		case wire.OrderQty:
			o.Quantity = string(f.Value)
		case wire.Price:
			o.Price = string(f.Value)
		case wire.StopPx:
			o.StopPrice = string(f.Value)
		case wire.MaxFloor:
			o.Shown = string(f.Value)
		case wire.MinQty:
			o.MinQuantity = string(f.Value)
		case wire.ExpireDate:
			o.ExpireDate = dateOf(f.Value)
		default:
		}
	}
	if d == EntryPoint {
		o.SelfTrade = selfTrades.read(m)
	}
	return o, cmp.Or(d.fault(m), sides.fault(m, o.Side), orderTypes.fault(m, o.Type), timesInForce[d].fault(m, o.TimeInForce), d.unsupportedField(m))
}

// SideOf reads a message's side, which need not be one that is supported.
func SideOf(m *wire.Message) spec.Side { return sides.read(m) }

// dateOf reads a date that the dictionary has checked.
func dateOf(value []byte) spec.Date {
	date, _ := wire.ParseDate(value)
	return spec.NewDate(date.Date())
}

// cross reads each side as an order of its own, with the fields that the two share.
func (d Dialect) cross(m *wire.Message, request venue.Request) venue.Command {
	c := &venue.Cross{ID: m.Text(wire.CrossID), AtBest: d == EntryPoint && m.Has(wire.CrossedIndicator)}
	entries, shared := d.Dictionary().Entries(m, wire.NoSides)
	for i, entry := range entries {
		request.ClOrdID = entry.Text(wire.ClOrdID)
		side := &wire.Message{Fields: append(entry.Fields, shared.Fields...)} // an entry has no room to spare, so this copies
		c.Sides[i] = d.newOrder(side, request)
		c.Sides[i].Fault = cmp.Or(c.Sides[i].Fault, d.crossFault(side))
	}
	if len(entries) == 1 {
		c.Sides[0].Fault = validate.Unsupported.Refuse("a cross has both sides; send NoSides (552) 2")
		return &c.Sides[0]
	}
	return c
}

func (d Dialect) crossFault(side *wire.Message) *validate.Refusal {
	const allOrNone, neither, notFromDMA = "1", "0", 2504
	switch {
	case !side.Is(wire.CrossType, allOrNone) || !side.Is(wire.CrossPrioritization, neither):
		return validate.Unsupported.Refuse("a cross trades whole or not at all; send CrossType (549) 1 and CrossPrioritization (550) 0")
	case d == EntryPoint && partyIn(side, roleLocation) == "DMA":
		refusal := validate.Unsupported.Refuse("a cross cannot be sent from the location DMA")
		refusal.B3Code = notFromDMA
		return refusal
	default:
		return nil
	}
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
