package record

import (
	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/store/codec"
)

// These are in the midst of the filter's events, so a new field of the follower's goes at the end of those.

func followedState(c *codec.Coder, s *follow.State) {
	codec.Uint(c, &s.Status)
	codec.Uint(c, &s.Side)
	codec.String(c, &s.OrderID)
	codec.String(c, &s.ClOrdID)
	codec.Time(c, &s.Time)
	for _, q := range [...]*follow.Quantity{&s.Quantity, &s.Leaves, &s.Traded, &s.Unseen, &s.Undone, &s.Kept, &s.Base} {
		exact(c, q)
	}
	codec.List(c, &s.Early, func(c *codec.Coder, a *follow.Adjustment) {
		codec.String(c, &a.ExecID)
		codec.String(c, &a.RefID)
		tradeIDs(c, &a.TradeIDs)
		codec.Bool(c, &a.Bust)
		exact(c, &a.Quantity)
		codec.Int(c, &a.Price)
		codec.Bool(c, &a.Priced)
		codec.String(c, &a.Account)
		codec.Time(c, &a.Time)
		codec.Bool(c, &a.Aside)
	})
}

func followedFill(c *codec.Coder, f *follow.Fill) {
	codec.String(c, &f.ExecID)
	tradeIDs(c, &f.TradeIDs)
	codec.String(c, &f.Account)
	codec.Uint(c, &f.Side)
	exact(c, &f.Quantity)
	codec.Int(c, &f.Price)
	exact(c, &f.Cumulative)
	codec.Time(c, &f.Time)
	codec.Time(c, &f.Adjusted)
	codec.List(c, &f.Aliases, codec.String)
	codec.Bool(c, &f.Busted)
}

func exact(c *codec.Coder, q *follow.Quantity) {
	codec.Int(c, &q.Floor)
	codec.Int(c, &q.Fraction)
}

func tradeIDs(c *codec.Coder, ids *follow.TradeIDs) {
	codec.String(c, &ids[0])
	codec.String(c, &ids[1])
}
