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
	stored(19, func(c *codec.Coder, e *venue.PositionSet) {
		codec.String(c, &e.Firm)
		codec.String(c, &e.Account)
		codec.String(c, &e.Product)
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Net)
	}),
	stored(20, func(c *codec.Coder, e *venue.Guarded) {
		owner(c, &e.Owner)
		codec.Uint(c, &e.On)
		codec.Int(c, &e.After)
		codec.Bool(c, &e.Tripped)
	}),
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
