package record

import (
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/store/codec"
)

var routingFormats = []format{
	stored(21, func(c *codec.Coder, e *routing.Counters) {
		codec.String(c, &e.Prefix)
		codec.Uint(c, &e.Request)
		codec.Uint(c, &e.Exec)
	}),
	stored(22, func(c *codec.Coder, e *routing.Request) {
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
	}),
	stored(23, func(c *codec.Coder, e *routing.Order) {
		codec.String(c, &e.Product)
		codec.Uint(c, &e.Current)
		codec.List(c, &e.Pending, codec.Uint)
		codec.String(c, &e.UpstreamID)
		codec.String(c, &e.SecondaryID)
		codec.String(c, &e.Doom)
		codec.Bool(c, &e.InDoubt)
		codec.Int(c, &e.Traded)
		order(c, &e.Order)
	}),
	stored(24, func(*codec.Coder, *routing.Doubted) {}),
	stored(25, func(c *codec.Coder, e *routing.Forgot) {
		owner(c, &e.Owner)
		codec.Int(c, &e.Keep)
	}),
}
