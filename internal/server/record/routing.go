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
	stored(22, request),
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
	stored(50, func(c *codec.Coder, e *routing.Sent) {
		codec.String(c, &e.Symbol)
		codec.String(c, &e.Product)
		codec.Uint(c, &e.Side)
		codec.Uint(c, &e.Convention)
		request(c, &e.Request)
	}),
	stored(51, progressed),
	stored(52, func(c *codec.Coder, e *routing.Marked) {
		codec.Uint(c, &e.ID)
		codec.String(c, &e.Doom)
		doubt(c, &e.Doubt)
	}),
	stored(53, func(c *codec.Coder, e *routing.Followed) {
		codec.Uint(c, &e.ID)
		codec.String(c, &e.UnseenOn)
		doubt(c, &e.Doubt)
		followedState(c, &e.Progress.State)
		codec.List(c, &e.Progress.Fills, followedFill)
		codec.List(c, &e.Progress.Heard, codec.Uint)
	}),
	stored(54, func(c *codec.Coder, e *routing.Quotes) {
		codec.String(c, &e.Symbol)
		codec.List(c, &e.Quotes, func(c *codec.Coder, q *routing.Quote) {
			codec.Uint(c, &q.Order)
			codec.Int(c, &q.Fill)
			codec.Int(c, &q.Price)
			codec.Int(c, &q.Displaced.Price)
			codec.Int(c, &q.Displaced.Date)
		})
	}),
	stored(55, func(c *codec.Coder, e *routing.Alert) {
		codec.Time(c, &e.At)
		codec.String(c, &e.Code)
		codec.String(c, &e.Text)
		codec.String(c, &e.Session)
		codec.String(c, &e.Symbol)
		codec.String(c, &e.OrderID)
		codec.String(c, &e.ClOrdID)
	}),
}

func request(c *codec.Coder, e *routing.Request) {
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
}

func progressed(c *codec.Coder, e *routing.Progressed) {
	codec.Uint(c, &e.ID)
	codec.Uint(c, &e.Answered)
	codec.Bool(c, &e.Granted)
	followedState(c, &e.Change.State)
	codec.Uint(c, &e.Change.Mark)
	if codec.Int(c, &e.Change.Number); e.Change.Number != 0 {
		followedFill(c, &e.Change.Fill)
	}
	codec.Int(c, &e.Contracts)
	codec.Int(c, &e.UnseenAt)
	codec.Int(c, &e.Price)
	codec.Bool(c, &e.Repriced)
	codec.Bool(c, &e.Rests)
	codec.Bool(c, &e.Refilled)
	codec.String(c, &e.SecondaryID)
	codec.Bool(c, &e.Quoted)
	codec.Int(c, &e.Displaced.Price)
	codec.Int(c, &e.Displaced.Date)
}

func doubt(c *codec.Coder, d *routing.Doubt) {
	codec.Bool(c, &d.InDoubt)
	codec.Uint(c, &d.Through)
	codec.Bool(c, &d.Disowned)
}
