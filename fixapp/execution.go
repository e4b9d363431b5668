package fixapp

import (
	"cmp"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func (d Dialect) executionReport(b wire.Body, on *Occasion, x *venue.Execution) wire.Body {
	o := on.labelled(&x.Order)
	b = on.appendOrderID(b, o.ID).Text(wire.ClOrdID, o.ClOrdID).Text(wire.OrigClOrdID, x.OrigClOrdID).Text(wire.OrdStatusReqID, x.StatusID)
	if part := x.Mass; part != nil {
		b = b.Text(wire.MassStatusReqID, part.ID).Int(wire.TotNumReports, int64(part.Total)).Flag(wire.LastRptRequested, part.Last)
	}
	if on.ExecID == "" {
		b = b.Int(wire.ExecID, int64(x.ID))
	}
	b = b.Text(wire.ExecID, on.ExecID).Text(wire.ExecType, execType(x)).Text(wire.OrdStatus, d.status(x))
	b = d.terms(d.side(d.appendLabels(b, wire.ExecutionReport, o, on.Copy), o.Side), x)
	if x.What == venue.OrderTraded || x.What == venue.OrderBusted {
		b = d.fill(b, x)
	}
	b = b.Int(wire.LeavesQty, o.Leaves()).Int(wire.CumQty, o.Filled)
	if o.Filled == 0 || d == EntryPoint {
		b = b.Int(wire.AvgPx, 0)
	} else {
		b = wire.AppendDecimal(b, wire.AvgPx, o.AveragePrice(), x.Decimals)
	}
	if on.Simulated && x.What == venue.OrderTraded {
		b = b.Text(wire.Text, venue.MadeUp)
	}
	if b = d.explanation(b.Time(wire.TransactTime, on.At), x); d == EntryPoint {
		b = on.appendB3s(b, o, o.Memo)
	} else if o.Shown > 0 { // each refill has a new one
		b = b.Text(wire.SecondaryOrderID, cmp.Or(on.SecondaryOrderID, SecondaryOrderID(o)))
	}
	return d.appendParties(b, o, on.Entered)
}

// side appends a side. One that B3 lacks is only ever refused, and goes back as the buy or the sale that it is a kind of.
func (d Dialect) side(b wire.Body, side spec.Side) wire.Body {
	const undisclosed, sellPlus, sellShortExempt = '7', '4', '6'
	switch {
	case side == spec.Buy || side == spec.Sell:
	case d == FIX44:
		side = cmp.Or(side, undisclosed)
	case side >= sellPlus && side <= sellShortExempt:
		side = spec.Sell
	default:
		side = spec.Buy
	}
	return sides.write(b, side)
}

func (d Dialect) terms(b wire.Body, x *venue.Execution) wire.Body {
	o := &x.Order
	if x.Asked != nil {
		var asked wire.Body
		for _, e := range d.termEdits(x.Asked) {
			asked = asked.Text(e.Tag, e.Value)
		}
		return d.Dictionary().Conform(b, wire.ExecutionReport, asked)
	}
	if o.Status == venue.Rejected {
		return b
	}
	unpriced := o.Type == validate.Market || o.Type == validate.MarketToLimit && o.Convention == venue.EntryPoint
	if b = b.Int(wire.OrderQty, o.Quantity); !unpriced {
		b = wire.AppendDecimal(b, wire.Price, o.Price, x.Decimals)
	}
	b = timesInForce[d].write(orderTypes.write(b, o.Type), o.TimeInForce).Text(wire.ExpireDate, Date(o.ExpireDate))
	if o.Type == validate.StopLimit {
		b = wire.AppendDecimal(b, wire.StopPx, o.StopPrice, x.Decimals)
	}
	if b = b.Text(wire.MaxFloor, count(o.Shown)).Text(wire.MinQty, count(o.MinQuantity)); d == EntryPoint {
		b = selfTrades.write(b, o.SelfTrade)
	}
	switch waits := o.Status == venue.Working && o.Waiting(); {
	case x.What == venue.OrderTriggered:
		return b.Flag(wire.WorkingIndicator, true)
	case waits && (d == EntryPoint || o.Type == validate.StopLimit):
		return b.Flag(wire.WorkingIndicator, false)
	default:
		return b
	}
}

// The values of TradingSessionID and TradingSessionSubID that are sent. They are B3's.
const (
	regularSession = "1"
	openPhase      = "17"
	callPhase      = "21"
	closingPhase   = "101"
)

// The values of LastLiquidityInd.
const (
	addedLiquidity   = "1"
	removedLiquidity = "2"
)

// fill appends a trade, as it is made or as it is busted.
func (d Dialect) fill(b wire.Body, x *venue.Execution) wire.Body {
	b = wire.AppendDecimal(b.Int(wire.LastQty, x.Fill.Quantity), wire.LastPx, x.Fill.Price, x.Decimals)
	if b = b.Int(wire.SecondaryExecID, int64(x.Fill.Trade)); d == EntryPoint {
		b = b.Int(wire.UniqueTradeID, int64(x.Fill.Trade)).Int(wire.NoContraBrokers, 1).Text(wire.ContraBroker, string(x.Fill.Contra))
	}
	if x.What == venue.OrderBusted {
		return b.Int(wire.ExecRefID, int64(x.Fill.Exec))
	}
	aggressor := x.Fill.Aggressor == x.Order.Side
	if aggressor {
		b = b.Text(wire.LastLiquidityInd, removedLiquidity)
	} else if x.Fill.Aggressor != 0 {
		b = b.Text(wire.LastLiquidityInd, addedLiquidity)
	}
	phase := openPhase
	switch x.Fill.Origin {
	case venue.InCall, venue.InTunnelCall:
		phase = callPhase
	case venue.InClosingCall:
		phase = closingPhase
	default:
	}
	if d == EntryPoint {
		b = b.Flag(wire.AggressorIndicator, aggressor)
	} else if phase == openPhase {
		return b
	}
	return b.Text(wire.TradingSessionID, regularSession).Text(wire.TradingSessionSubID, phase)
}

// explanation says why an order was refused, or what happened to it unasked.
func (d Dialect) explanation(b wire.Body, x *venue.Execution) wire.Body {
	switch {
	case x.Refusal != nil:
		return d.text(b.Int(wire.OrdRejReason, d.reason(x.Refusal, ordRejReason)), x.Refusal.Error())
	case x.What == venue.OrderEnded:
		return d.appendEnding(b, x.Reason)
	case x.What == venue.OrderRefilled && d == FIX44: // which asks for a reason with each restatement
		return b.Int(wire.ExecRestatementReason, otherReason).Text(wire.Text, "refilled: more of the iceberg is shown")
	default:
		return b
	}
}

// The values of ExecType that are not also an order's status.
const (
	replaced  = "5"
	restated  = "D"
	traded    = "F"
	corrected = "G"
	busted    = "H"
)

// finishedBefore is B3's OrdStatus on the bust of a trade whose order had finished.
const finishedBefore = "Z"

func execType(x *venue.Execution) string {
	switch x.What {
	case venue.OrderAccepted, venue.OrderTriggered:
		return "0"
	case venue.OrderRefused:
		return "8"
	case venue.OrderAmended:
		return replaced
	case venue.OrderRefilled:
		return restated
	case venue.OrderTraded:
		return traded
	case venue.OrderBusted:
		return busted
	case venue.OrderEnded:
		return ordStatus(&x.Order)
	default:
		return "I"
	}
}

// status is the OrdStatus of a report, which at B3 is not always the order's.
func (d Dialect) status(x *venue.Execution) string {
	switch working := x.Order.Status == venue.Working; {
	case d == EntryPoint && x.What == venue.OrderAmended && working:
		return replaced
	case d == EntryPoint && x.What == venue.OrderBusted && !working:
		return finishedBefore
	case x.Unacknowledged:
		return "A"
	default:
		return ordStatus(&x.Order)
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
