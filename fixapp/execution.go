package fixapp

import (
	"cmp"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func (d Dialect) executionReport(b wire.Body, on Occasion, x *venue.Execution) wire.Body {
	o := &x.Order
	b = on.appendOrderID(b, o.ID).Text(wire.ClOrdID, o.ClOrdID).Text(wire.OrigClOrdID, x.OrigClOrdID).Text(wire.OrdStatusReqID, x.StatusID)
	if on.ExecID == "" {
		b = b.Int(wire.ExecID, int64(x.ID))
	}
	status := ordStatus(o)
	if d == EntryPoint && x.What == venue.OrderAmended && o.Status == venue.Working {
		status = "5"
	} else if x.Unacknowledged {
		status = "A"
	}
	b = b.Text(wire.ExecID, on.ExecID).Text(wire.ExecType, execType(x)).Text(wire.OrdStatus, status).
		Text(wire.Account, o.Account).Text(wire.Symbol, o.Symbol)
	b = d.terms(sides.write(append(b, o.Security...), o.Side), x)
	if x.What == venue.OrderTraded {
		b = d.fill(b, x)
	}
	b = b.Int(wire.LeavesQty, o.Leaves()).Int(wire.CumQty, o.Filled)
	if o.Filled == 0 || d == EntryPoint {
		b = b.Int(wire.AvgPx, 0)
	} else {
		b = wire.AppendDecimal(b, wire.AvgPx, o.AveragePrice(), x.Decimals)
	}
	if b = d.explanation(b.Time(wire.TransactTime, on.At), x); d == EntryPoint {
		b = b.Text(wire.SecondaryOrderID, cmp.Or(on.SecondaryOrderID, SecondaryOrderID(o))).Text(wire.Memo, o.Memo)
	}
	// Parties go last: QuickFIX/Go clients lose the fields that follow PartySubIDs.
	if d == FIX44 && on.Entered != FIX44 {
		return appendStandardParties(b, o.Parties)
	}
	return append(b, o.Parties...)
}

func (d Dialect) terms(b wire.Body, x *venue.Execution) wire.Body {
	switch o := &x.Order; {
	case x.Asked != nil:
		return d.kind(b.Text(wire.OrderQty, x.Asked.Quantity).Text(wire.Price, x.Asked.Price), x.Asked.Type, x.Asked.TimeInForce, x.Asked.ExpireDate)
	case o.Status == venue.Rejected:
		return b
	default:
		if b = b.Int(wire.OrderQty, o.Quantity); o.Type != validate.Market {
			b = wire.AppendDecimal(b, wire.Price, o.Price, x.Decimals)
		}
		return d.kind(b, o.Type, o.TimeInForce, o.ExpireDate)
	}
}

func (d Dialect) kind(b wire.Body, t validate.OrderType, life validate.TimeInForce, expires spec.Date) wire.Body {
	return timesInForce[d].write(orderTypes.write(b, t), life).Text(wire.ExpireDate, Date(expires))
}

// Date is a date as FIX writes it, and "" for none.
func Date(date spec.Date) string {
	if date == 0 {
		return ""
	}
	return date.At(12 * time.Hour).Format("20060102")
}

func (d Dialect) fill(b wire.Body, x *venue.Execution) wire.Body {
	b = wire.AppendDecimal(b.Int(wire.LastQty, x.Fill.Quantity), wire.LastPx, x.Fill.Price, x.Decimals)
	b = b.Int(wire.SecondaryExecID, int64(x.Fill.Trade))
	const added, removed = 1, 2
	aggressor := "N"
	switch x.Fill.Aggressor {
	case 0:
	case x.Order.Side:
		b, aggressor = b.Int(wire.LastLiquidityInd, removed), "Y"
	default:
		b = b.Int(wire.LastLiquidityInd, added)
	}
	if d == FIX44 {
		return b
	}
	return b.Int(wire.UniqueTradeID, int64(x.Fill.Trade)).Text(wire.AggressorIndicator, aggressor).
		Int(wire.NoContraBrokers, 1).Text(wire.ContraBroker, string(x.Fill.Contra))
}

// The values of ExecRestatementReason that are sent.
const (
	marketOption = 8
	otherReason  = 99
)

// endings says why an order ended unasked.
var endings = map[venue.EndReason]struct {
	restatement int64 // zero for none
	text        string
}{
	venue.MassCancelled: {0, "cancelled by a mass cancel"},
	venue.Unfilled:      {0, "cancelled: what a market, IOC or FOK order cannot trade does not rest"},
	venue.DayEnded:      {0, "expired: the trading day has ended"},
	venue.Matured:       {0, "expired: the instrument's last trading day has passed"},
	venue.CallBegan:     {marketOption, "cancelled: orders from before the call do not enter it"},
	venue.CallEnded:     {marketOption, "cancelled: orders left after the call do not rest"},
	venue.RulesChanged:  {marketOption, "cancelled: the tick, the price limits or the listing changed, and the order is no longer valid"},
	venue.Killed:        {marketOption, "cancelled: the firm's kill switch was thrown"},
	venue.Dismissed:     {marketOption, "cancelled: the session no longer enters orders for its firm"},
	venue.Lost:          {otherReason, "cancelled: the upstream no longer knows the order; check it with that venue"},
	venue.SelfTrade:     {otherReason, "cancelled: it would have traded with an order of the same investor"},
	venue.OnDisconnect:  {otherReason, "cancelled on disconnect"},
	venue.OnLogout:      {otherReason, "cancelled on logout"},
	venue.OnEither:      {otherReason, "cancelled on disconnect or logout"},
}

// explanation says why an order was refused, or why it ended unasked.
func (d Dialect) explanation(b wire.Body, x *venue.Execution) wire.Body {
	if x.Refusal != nil {
		reason := d.reason(x.Refusal.Code, ordRejReason)
		if d == EntryPoint && x.InCall && x.Refusal.Code == validate.Unsupported {
			reason = b3TypeInCall
		}
		return d.text(b.Int(wire.OrdRejReason, reason), x.Refusal.Error())
	}
	if x.What != venue.OrderEnded {
		return b
	}
	restatement, text := d.ending(x.Reason)
	if restatement != 0 {
		b = b.Int(wire.ExecRestatementReason, restatement)
	}
	return b.Text(wire.Text, text)
}

func (d Dialect) ending(reason venue.EndReason) (restatement int64, text string) {
	ending := endings[reason]
	if own := b3Restatements[reason]; d == EntryPoint && own != 0 {
		return own, ending.text
	}
	return ending.restatement, ending.text
}

func execType(x *venue.Execution) string {
	switch x.What {
	case venue.OrderAccepted:
		return "0"
	case venue.OrderRefused:
		return "8"
	case venue.OrderAmended:
		return "5"
	case venue.OrderTraded:
		return "F"
	case venue.OrderEnded:
		return ordStatus(&x.Order)
	default:
		return "I"
	}
}

func ordStatus(o *venue.Order) string {
	switch {
	case o.Status == venue.Filled:
		return "2"
	case o.Status == venue.Cancelled:
		return "4"
	case o.Status == venue.Expired:
		return "C"
	case o.Status == venue.Rejected:
		return "8"
	case o.Filled > 0:
		return "1"
	default:
		return "0"
	}
}
