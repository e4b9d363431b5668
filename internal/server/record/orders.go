package record

import (
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/validate"
)

var orderFormats = []format{
	stored(1, func(c *codec.Coder, e *venue.Accepted) {
		codec.Uint(c, &e.Exec)
		order(c, &e.Order)
	}),
	stored(2, func(c *codec.Coder, e *venue.Refused) {
		owner(c, &e.Owner)
		codec.String(c, &e.Kind)
		codec.String(c, &e.ClOrdID)
		codec.String(c, &e.OrigClOrdID)
		codec.String(c, &e.Symbol)
		codec.Uint(c, &e.Side)
		codec.String(c, &e.Code)
		codec.String(c, &e.Text)
		codec.Uint(c, &e.Exec)
	}),
	stored(3, func(c *codec.Coder, e *venue.Amended) {
		codec.Uint(c, &e.ID)
		codec.String(c, &e.ClOrdID)
		codec.Bool(c, &e.Requeued)
		codec.Uint(c, &e.Exec)
		terms(c, &e.Terms, &e.Labels)
	}),
	stored(4, func(c *codec.Coder, e *venue.Traded) {
		codec.Uint(c, &e.ID)
		codec.String(c, &e.Symbol)
		codec.Int(c, &e.Price)
		codec.Int(c, &e.Quantity)
		codec.Uint(c, &e.Aggressor)
		party(c, &e.Buy)
		party(c, &e.Sell)
	}),
	stored(5, func(c *codec.Coder, e *venue.Ended) {
		codec.Uint(c, &e.ID)
		codec.String(c, &e.ClOrdID)
		codec.String(c, &e.Reason)
		codec.Uint(c, &e.Exec)
	}),
	stored(6, func(c *codec.Coder, e *venue.Spent) {
		codec.String(c, &e.ClOrdID)
		codec.Uint(c, &e.Exec)
		order(c, &e.Order)
	}),
	stored(7, func(c *codec.Coder, e *venue.Counters) {
		codec.Uint(c, &e.Order)
		codec.Uint(c, &e.Exec)
		codec.Uint(c, &e.Trade)
	}),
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
