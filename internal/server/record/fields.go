package record

import (
	"fmt"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/validate"
)

// code reads or writes an event's fields. This file is the stored format: a
// field may be added at the end of an event, and nothing else may change.
func code(c *codec.Coder, event venue.Event) kind {
	switch e := event.(type) {
	case *venue.Accepted:
		codec.Uint(c, &e.Exec)
		order(c, &e.Order)
		return kindAccepted
	case *venue.Refused:
		owner(c, &e.Owner)
		codec.String(c, &e.Kind)
		codec.String(c, &e.ClOrdID)
		codec.String(c, &e.OrigClOrdID)
		codec.String(c, &e.Symbol)
		codec.Uint(c, &e.Side)
		codec.String(c, &e.Code)
		codec.String(c, &e.Text)
		codec.Uint(c, &e.Exec)
		return kindRefused
	case *venue.Amended:
		codec.Uint(c, &e.ID)
		codec.String(c, &e.ClOrdID)
		codec.Bool(c, &e.Requeued)
		codec.Uint(c, &e.Exec)
		terms(c, &e.Terms, &e.Labels)
		return kindAmended
	case *venue.Traded:
		codec.Uint(c, &e.ID)
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Price)
		codec.Int(c, &e.Quantity)
		codec.Uint(c, &e.Aggressor)
		party(c, &e.Buy)
		party(c, &e.Sell)
		return kindTraded
	case *venue.Ended:
		codec.Uint(c, &e.ID)
		codec.String(c, &e.ClOrdID)
		codec.String(c, &e.Reason)
		codec.Uint(c, &e.Exec)
		return kindEnded
	case *venue.Spent:
		codec.String(c, &e.ClOrdID)
		codec.Uint(c, &e.Exec)
		order(c, &e.Order)
		return kindSpent
	case *venue.Counters:
		codec.Uint(c, &e.Order)
		codec.Uint(c, &e.Exec)
		codec.Uint(c, &e.Trade)
		return kindCounters
	default:
		return codeMarket(c, event)
	}
}

func codeMarket(c *codec.Coder, event venue.Event) kind {
	switch e := event.(type) {
	case *venue.InstrumentState:
		codec.String(c, &e.Symbol)
		codec.String(c, &e.Product)
		codec.String(c, &e.Phase)
		codec.Bool(c, &e.Unfixed)
		codec.Time(c, &e.Call.Ends)
		codec.Int(c, &e.Call.Extensions)
		codec.Bool(c, &e.Call.Random)
		codec.Bool(c, &e.Call.Disturbed)
		return kindInstrumentState
	case *venue.Delisted:
		codec.String(c, &e.Symbol)
		return kindDelisted
	case *venue.ReferenceSet:
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Price)
		codec.Int(c, &e.Date)
		return kindReferenceSet
	case *venue.Fixed:
		codec.String(c, &e.Symbol)
		codec.Time(c, &e.At)
		codec.Int(c, &e.Fixing.Price)
		codec.Int(c, &e.Fixing.Quantity)
		codec.Int(c, &e.Fixing.Imbalance)
		return kindFixed
	case *venue.Settlement:
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Date)
		codec.String(c, &e.Method)
		codec.Int(c, &e.Price)
		codec.Int(c, &e.Valid.Low)
		codec.Int(c, &e.Valid.High)
		return kindSettlement
	case *venue.ProductState:
		codec.String(c, &e.Product)
		codec.String(c, &e.Phase)
		codec.Int(c, &e.StepDate)
		codec.Int(c, &e.StepAt)
		codec.String(c, &e.Stage)
		codec.List(c, &e.Blocks, func(c *codec.Coder, block *[]string) { codec.List(c, block, codec.String) })
		codec.Int(c, &e.Block)
		codec.Time(c, &e.Until)
		codec.String(c, &e.Then)
		return kindProductState
	case *venue.DayBegan:
		codec.Int(c, &e.Date)
		return kindDayBegan
	case *venue.Released:
		codec.String(c, &e.Symbol)
		return kindReleased
	case *venue.Taped:
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Volume)
		codec.List(c, &e.Prints, func(c *codec.Coder, p *venue.Print) {
			codec.Uint(c, &p.ID)
			codec.Time(c, &p.At)
			codec.Int(c, &p.Price)
			codec.Int(c, &p.Quantity)
			codec.Uint(c, &p.Aggressor)
		})
		return kindTaped
	default:
		return codeRisk(c, event)
	}
}

func codeRisk(c *codec.Coder, event venue.Event) kind {
	switch e := event.(type) {
	case *venue.LimitsSet:
		codec.Bool(c, &e.Configured)
		codec.List(c, &e.Limits, func(c *codec.Coder, l *risk.Limit) { codec.Nested(c, func(c *codec.Coder) { limit(c, l) }) })
		return kindLimitsSet
	case *venue.KillSwitch:
		codec.String(c, &e.Firm)
		codec.Bool(c, &e.Thrown)
		return kindKillSwitch
	case *venue.PositionSet:
		codec.String(c, &e.Firm)
		codec.String(c, &e.Account)
		codec.String(c, &e.Product)
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Net)
		return kindPositionSet
	case *venue.Guarded:
		owner(c, &e.Owner)
		codec.Uint(c, &e.On)
		codec.Int(c, &e.After)
		codec.Bool(c, &e.Tripped)
		return kindGuarded
	default:
		return codeRouting(c, event)
	}
}

func codeRouting(c *codec.Coder, event venue.Event) kind {
	switch e := event.(type) {
	case *routing.Counters:
		codec.String(c, &e.Prefix)
		codec.Uint(c, &e.Request)
		codec.Uint(c, &e.Exec)
		return kindRoutingCounters
	case *routing.Request:
		codec.Uint(c, &e.Number)
		codec.Uint(c, &e.Order)
		codec.Uint(c, &e.After)
		owner(c, &e.Owner)
		codec.String(c, &e.Kind)
		codec.String(c, &e.ClOrdID)
		codec.String(c, &e.Reason)
		codec.String(c, &e.Cause)
		codec.Int(c, &e.Spent)
		terms(c, &e.Terms, &e.Labels)
		return kindRoutingRequest
	case *routing.Order:
		codec.String(c, &e.Product)
		codec.Uint(c, &e.Current)
		codec.List(c, &e.Pending, codec.Uint)
		codec.String(c, &e.UpstreamID)
		codec.String(c, &e.SecondaryID)
		codec.String(c, &e.Doom)
		codec.Bool(c, &e.InDoubt)
		codec.Int(c, &e.Traded)
		order(c, &e.Order)
		return kindRoutingOrder
	case *routing.Forgot:
		owner(c, &e.Owner)
		codec.Int(c, &e.Keep)
		return kindForgot
	case *routing.Doubted:
		return kindDoubted
	default:
		panic(fmt.Sprintf("record: no encoding for %T", event))
	}
}

func limit(c *codec.Coder, l *risk.Limit) {
	codec.String(c, &l.Firm)
	codec.String(c, &l.Account)
	codec.String(c, &l.Product)
	codec.Bool(c, &l.Restricted)
	codec.Optional(c, &l.MaxOrderQty)
	codec.Optional(c, &l.MaxOrderValue)
	codec.Optional(c, &l.Collar)
	codec.Optional(c, &l.CollarPercent)
	codec.Optional(c, &l.MaxPosition)
	codec.Optional(c, &l.MaxLong)
	codec.Optional(c, &l.MaxShort)
	codec.Optional(c, &l.MaxOpenOrders)
	codec.Optional(c, &l.MaxMessagesPerSecond)
}

func order(c *codec.Coder, o *venue.Order) {
	codec.Uint(c, &o.ID)
	owner(c, &o.Owner)
	codec.String(c, &o.ClOrdID)
	codec.String(c, &o.Symbol)
	codec.Uint(c, &o.Side)
	codec.Uint(c, &o.Status)
	codec.Int(c, &o.Filled)
	codec.Int(c, &o.Notional.High)
	codec.Uint(c, &o.Notional.Low)
	codec.Time(c, &o.Since)
	codec.Int(c, &o.Revision)
	codec.Bool(c, &o.Parked)
	terms(c, &o.Terms, &o.Labels)
}

// terms comes last in each event that has it, so that it can grow.
func terms(c *codec.Coder, t *validate.Terms, l *venue.Labels) {
	codec.Int(c, &t.Price)
	codec.Int(c, &t.Quantity)
	codec.Uint(c, &t.Type)
	codec.Uint(c, &t.TimeInForce)
	codec.Int(c, &t.ExpireDate)
	codec.String(c, &l.Account)
	codec.String(c, &l.Investor)
	codec.String(c, &l.Parties)
	codec.String(c, &l.Security)
	codec.String(c, &l.Memo)
}

func owner(c *codec.Coder, o *venue.Owner) {
	codec.String(c, &o.Session)
	codec.String(c, &o.Firm)
}

func party(c *codec.Coder, p *venue.Party) {
	owner(c, &p.Owner)
	codec.Uint(c, &p.Order)
	codec.String(c, &p.Account)
	codec.Uint(c, &p.Exec)
}
