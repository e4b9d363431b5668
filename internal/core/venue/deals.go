package venue

import (
	"cmp"
	"fmt"
	"sort"
	"time"

	"github.com/fixcall/fixcall/internal/core/chunked"
	"github.com/fixcall/fixcall/spec"
)

// UsualRememberedTrades is how many of the day's last trades are kept, unless the options say otherwise.
const UsualRememberedTrades = 100_000

// Trade is one of the day's trades.
type Trade struct {
	Traded
	At     time.Time `json:"at"`
	Busted bool      `json:"busted"`
}

// deal is the compact form in which the venue holds a [Trade], with what a bust needs.
type deal struct {
	id        TradeID
	atNanos   int64
	price     spec.Price
	buy, sell leg
	// before is the reference that the trade replaced.
	before    setter
	quantity  int32
	aggressor spec.Side
	origin    Origin
	busted    bool
}

// leg is one side of a deal. It keeps its order in memory, even once that has finished.
type leg struct {
	order *order
	// then has the account on which it traded.
	then *profile
	exec ExecID
}

// setter is a reference price, and the trade that set it if one did.
type setter struct {
	dated
	trade TradeID
}

func (d *deal) trade() Trade {
	return Trade{At: time.Unix(0, d.atNanos), Busted: d.busted, Traded: Traded{
		ID: d.id, Symbol: d.buy.then.symbol, Price: d.price, Quantity: int64(d.quantity), Aggressor: d.aggressor, Origin: d.origin,
		Buy: d.buy.order.party(d.buy.then, d.buy.exec), Sell: d.sell.order.party(d.sell.then, d.sell.exec),
	}}
}

// deals is the day's last trades.
type deals struct{ chunked.Queue[deal] }

// search counts the deals before an id.
func (s *deals) search(id TradeID) int {
	return sort.Search(s.Len(), func(i int) bool { return s.At(i).id >= id })
}

// find is nil for a trade that is not kept.
func (s *deals) find(id TradeID) *deal {
	if i := s.search(id); i < s.Len() && s.At(i).id == id {
		return s.At(i)
	}
	return nil
}

func (v *Venue) mostDeals() int { return cmp.Or(v.RememberedTrades, UsualRememberedTrades) }

// keep remembers a trade, in place of the oldest if need be.
func (v *Venue) keep(e *Traded, at time.Time, buy, sell *order) *deal {
	if v.deals.Len() == v.mostDeals() {
		v.deals.Drop(1)
	}
	return v.deals.Push(deal{
		id: e.ID, atNanos: at.UnixNano(), price: e.Price, quantity: int32(e.Quantity), aggressor: e.Aggressor, origin: e.Origin,
		buy: legOf(buy, &e.Buy), sell: legOf(sell, &e.Sell),
	})
}

func legOf(o *order, party *Party) leg {
	l := leg{order: o, then: o.profile, exec: party.Exec}
	if o.Account != party.Account { // it has been amended since
		l.then = o.client.share(&profile{client: o.client, symbol: o.symbol, Labels: Labels{Account: party.Account}})
	}
	return l
}

// Kept restores one of the day's trades from a snapshot. Its orders come before it.
type Kept struct {
	Trade
	// Before is the reference that the trade replaced. It has no symbol.
	Before ReferenceSet `json:"before"`
}

func (e *Kept) apply(v *Venue) error {
	buy, sell := v.known(e.Buy.Order), v.known(e.Sell.Order)
	if buy == nil || sell == nil {
		return fmt.Errorf("an order of trade %d is not known", e.ID)
	}
	d := v.keep(&e.Traded, e.At, buy, sell)
	d.busted, d.before = e.Busted, setter{dated{Price: e.Before.Price, Date: e.Before.Date}, e.Before.Trade}
	return nil
}

// Finished restores from a snapshot a finished order that a trade refers to.
type Finished struct{ Order }

func (e *Finished) apply(v *Venue) error {
	v.restore(&e.Order, true)
	return nil
}

func (v *Venue) known(id OrderID) *order { return cmp.Or(v.orders.Get(id), v.restored[id]) }

// restore returns the order that a snapshot describes. One that has traded is made only once, so that a bust reaches it under every name.
func (v *Venue) restore(s *Order, traded bool) *order {
	if o := v.known(s.ID); o != nil {
		return o
	}
	o := v.newOrder(s)
	if traded {
		if v.restored == nil {
			v.restored = map[OrderID]*order{}
		}
		v.restored[s.ID] = o
	}
	return o
}
