package record

import (
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/codec"
)

var riskFormats = []format{
	stored(17, func(c *codec.Coder, e *venue.LimitsSet) {
		codec.Bool(c, &e.Configured)
		codec.List(c, &e.Limits, func(c *codec.Coder, l *risk.Limit) { codec.Nested(c, func(c *codec.Coder) { limit(c, l) }) })
	}),
	stored(18, func(c *codec.Coder, e *venue.KillSwitch) {
		codec.String(c, &e.Firm)
		codec.Bool(c, &e.Thrown)
	}),
	stored(19, func(c *codec.Coder, e *venue.PositionSet) { position(c, &e.Position) }),
	stored(20, func(c *codec.Coder, e *venue.Guarded) {
		owner(c, &e.Owner)
		codec.Uint(c, &e.On)
		codec.Int(c, &e.After)
		codec.Bool(c, &e.Tripped)
		codec.Bool(c, &e.Lapsed)
	}),
	stored(40, func(c *codec.Coder, e *venue.PositionsSet) {
		codec.List(c, &e.Positions, position)
		codec.Bool(c, &e.Expired)
	}),
	stored(41, func(c *codec.Coder, e *venue.Alerted) {
		codec.String(c, &e.Firm)
		codec.String(c, &e.Kind)
		codec.String(c, &e.Limit)
		codec.String(c, &e.Scope)
		codec.String(c, &e.Text)
		codec.Int(c, &e.Count)
		codec.Time(c, &e.At)
	}),
	stored(42, func(c *codec.Coder, e *venue.Remembered) {
		codec.Time(c, &e.At)
		codec.String(c, &e.Firm)
		codec.String(c, &e.Account)
		codec.String(c, &e.Symbol)
		codec.Uint(c, &e.Side)
		codec.Int(c, &e.Price)
		codec.Int(c, &e.StopPrice)
		codec.Int(c, &e.Quantity)
		codec.Uint(c, &e.Type)
	}),
}

func position(c *codec.Coder, p *risk.Position) {
	codec.String(c, &p.Firm)
	codec.String(c, &p.Account)
	codec.String(c, &p.Product)
	codec.String(c, &p.Symbol)
	codec.Int(c, &p.Net)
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
	codec.String(c, &l.Symbol)
	accounts(c, &l.Accounts)
	codec.Optional(c, &l.MaxBuyQty)
	codec.Optional(c, &l.MaxSellQty)
	codec.Optional(c, &l.CollarFloorTicks)
	codec.Bool(c, &l.CollarAggressiveOnly)
	codec.Bool(c, &l.CollarMarketAsLimit)
	codec.Optional(c, &l.RepeatWindow)
	codec.Optional(c, &l.MaxRepeats)
	codec.Optional(c, &l.WarnPercent)
	codec.Bool(c, &l.ReportOnly)
}

// accounts codes a flag and, if it is set, a list, which allows nothing if it is empty.
func accounts(c *codec.Coder, list **[]string) {
	given := *list != nil
	if codec.Bool(c, &given); !given {
		return
	}
	if *list == nil {
		*list = &[]string{}
	}
	codec.List(c, *list, codec.String)
}
