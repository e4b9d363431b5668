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
	stored(4, traded),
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
	stored(26, func(c *codec.Coder, e *venue.Triggered) {
		codec.Uint(c, &e.ID)
		codec.Int(c, &e.Price)
		codec.Uint(c, &e.Exec)
	}),
	stored(27, func(c *codec.Coder, e *venue.Queued) {
		codec.Uint(c, &e.ID)
		codec.Uint(c, &e.Exec)
	}),
	stored(28, func(c *codec.Coder, e *venue.Busted) {
		codec.Uint(c, &e.BuyExec)
		codec.Uint(c, &e.SellExec)
		traded(c, &e.Traded)
	}),
	stored(29, func(c *codec.Coder, e *venue.Kept) {
		codec.Time(c, &e.At)
		codec.Bool(c, &e.Busted)
		codec.Int(c, &e.Before.Price)
		codec.Int(c, &e.Before.Date)
		codec.Uint(c, &e.Before.Trade)
		traded(c, &e.Traded)
	}),
	stored(30, func(c *codec.Coder, e *venue.Finished) { order(c, &e.Order) }),
	stored(32, func(c *codec.Coder, e *venue.Deferring) { codec.Bool(c, &e.On) }),
	stored(33, func(c *codec.Coder, e *venue.Told) { codec.Int(c, &e.Reports) }),
}

// traded comes last in each event that has it, so that it can grow.
func traded(c *codec.Coder, e *venue.Traded) {
	codec.Uint(c, &e.ID)
	codec.String(c, &e.Symbol)
	codec.Int(c, &e.Price)
	codec.Int(c, &e.Quantity)
	codec.Uint(c, &e.Aggressor)
	party(c, &e.Buy)
	party(c, &e.Sell)
	if codec.Uint(c, &e.Origin); e.Origin == venue.Continuous && e.Aggressor == 0 {
		e.Origin = venue.InCall // a fixing from before origins were stored
	}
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
	firstTerms(c, &o.Terms, &o.Labels)
	codec.Uint(c, &o.Convention)
	codec.Int(c, &o.Busted)
	codec.Int(c, &o.Hidden)
	laterTerms(c, &o.Terms, &o.Labels)
}

func terms(c *codec.Coder, t *validate.Terms, l *venue.Labels) {
	firstTerms(c, t, l)
	laterTerms(c, t, l)
}

// laterTerms comes last in each event that has it, so that it can grow.
func laterTerms(c *codec.Coder, t *validate.Terms, l *venue.Labels) {
	codec.Int(c, &t.StopPrice)
	codec.Int(c, &t.Shown)
	codec.Int(c, &t.MinQuantity)
	codec.Uint(c, &t.SelfTrade)
	codec.String(c, &l.Route)
	codec.String(c, &l.Echo)
	codec.Bool(c, &l.NoAccount)
}

func firstTerms(c *codec.Coder, t *validate.Terms, l *venue.Labels) {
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
