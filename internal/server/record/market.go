package record

import (
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/codec"
)

var marketFormats = []format{
	stored(8, func(c *codec.Coder, e *venue.InstrumentState) {
		codec.String(c, &e.Symbol)
		codec.String(c, &e.Product)
		codec.String(c, &e.Phase)
		codec.Bool(c, &e.Unfixed)
		codec.Time(c, &e.Call.Ends)
		codec.Int(c, &e.Call.Extensions)
		codec.Bool(c, &e.Call.Random)
		codec.Bool(c, &e.Call.Disturbed)
		codec.Bool(c, &e.Tunnel)
		codec.Int(c, &e.Protections)
	}),
	stored(9, func(c *codec.Coder, e *venue.Delisted) { codec.String(c, &e.Symbol) }),
	stored(10, func(c *codec.Coder, e *venue.ReferenceSet) {
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Price)
		codec.Int(c, &e.Date)
		codec.Uint(c, &e.Trade)
	}),
	stored(11, func(c *codec.Coder, e *venue.Fixed) {
		codec.String(c, &e.Symbol)
		codec.Time(c, &e.At)
		codec.Int(c, &e.Fixing.Price)
		codec.Int(c, &e.Fixing.Quantity)
		codec.Int(c, &e.Fixing.Imbalance)
	}),
	stored(12, func(c *codec.Coder, e *venue.Settlement) {
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Date)
		codec.String(c, &e.Method)
		codec.Int(c, &e.Price)
		codec.Int(c, &e.Valid.Low)
		codec.Int(c, &e.Valid.High)
		codec.Bool(c, &e.Busted)
	}),
	stored(13, func(c *codec.Coder, e *venue.ProductState) {
		codec.String(c, &e.Product)
		codec.String(c, &e.Phase)
		codec.Int(c, &e.StepDate)
		codec.Int(c, &e.StepAt)
		codec.String(c, &e.Stage)
		codec.List(c, &e.Blocks, func(c *codec.Coder, block *[]string) { codec.List(c, block, codec.String) })
		codec.Int(c, &e.Block)
		codec.Time(c, &e.Until)
		codec.String(c, &e.Then)
	}),
	stored(14, func(c *codec.Coder, e *venue.DayBegan) { codec.Int(c, &e.Date) }),
	stored(15, func(c *codec.Coder, e *venue.Released) { codec.String(c, &e.Symbol) }),
	stored(16, func(c *codec.Coder, e *venue.Taped) {
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Volume)
		codec.List(c, &e.Prints, func(c *codec.Coder, p *venue.Print) {
			codec.Uint(c, &p.ID)
			codec.Time(c, &p.At)
			codec.Int(c, &p.Price)
			codec.Int(c, &p.Quantity)
			codec.Uint(c, &p.Aggressor)
		})
	}),
	stored(31, func(c *codec.Coder, e *venue.Averaged) {
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Centre)
		codec.Time(c, &e.Until)
		codec.Int(c, &e.Sum.High)
		codec.Uint(c, &e.Sum.Low)
		codec.Int(c, &e.Quantity)
	}),
	stored(70, func(*codec.Coder, *venue.Simulate) {}),
	stored(65, func(c *codec.Coder, e *venue.Restored) {
		codec.Time(c, &e.From)
		codec.Time(c, &e.Reopened)
	}),
}
