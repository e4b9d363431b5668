package venue

import (
	"fmt"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
)

// Origin is how a trade came about.
type Origin uint8

// The origins. The values are stored in the journal.
const (
	Continuous Origin = iota
	Crossed
	InTunnelCall
	InCall
	// InClosingCall is the day's last call. Under the manual schedule, any that no tunnel started is.
	InClosingCall
)

// MarshalText implements [encoding.TextMarshaler].
func (o Origin) MarshalText() ([]byte, error) {
	if o > InClosingCall {
		return []byte("unknown"), nil
	}
	return []byte([...]string{"continuous", "cross", "tunnel_call", "call", "closing_call"}[o]), nil
}

func (o Origin) fixing() bool { return o >= InTunnelCall }

// Traded fills two orders, and sets the instrument's reference price.
type Traded struct {
	ID       TradeID    `json:"id"`
	Symbol   string     `json:"symbol"`
	Price    spec.Price `json:"price"`
	Quantity int64      `json:"quantity"`
	// Aggressor is the side that arrived last, and zero in a fixing or a cross.
	Aggressor spec.Side `json:"aggressor"`
	Buy       Party     `json:"buy"`
	Sell      Party     `json:"sell"`
	Origin    Origin    `json:"origin"`
}

// Party is one side of a trade.
type Party struct {
	Owner
	Order   OrderID `json:"order_id"`
	Account string  `json:"account,omitempty"`
	Exec    ExecID  `json:"exec_id"`
}

func (e *Traded) apply(v *Venue) error {
	buy, _, err := e.fill(v, &e.Buy)
	if err != nil {
		return err
	}
	sell, in, err := e.fill(v, &e.Sell)
	if err != nil {
		return err
	}
	v.keep(e, v.now, buy, sell).before = setter{in.reference, in.referenceTrade}
	on := occasion{what: OrderTraded, price: e.Price, origin: e.Origin}
	v.owe(on, owed{order: buy, exec: e.Buy.Exec, trade: e.ID, contra: sell.client, quantity: e.Quantity})
	v.owe(on, owed{order: sell, exec: e.Sell.Exec, trade: e.ID, contra: buy.client, quantity: e.Quantity})
	in.reference, in.referenceTrade = dated{Price: e.Price, Date: v.today}, e.ID
	in.tape.add(Print{ID: e.ID, At: v.now, Price: e.Price, Quantity: e.Quantity, Aggressor: e.Aggressor})
	if a := &in.average; e.Origin.fixing() {
		v.setAverage(in, Averaged{})
	} else if !a.Until.IsZero() {
		a.Sum, a.Quantity = a.Sum.Plus(e.Price, e.Quantity), a.Quantity+e.Quantity
	}
	return nil
}

func (e *Traded) fill(v *Venue, party *Party) (*order, *instrument, error) {
	o, in, err := v.liveOrder(party.Order)
	if err != nil {
		return nil, nil, err
	}
	if e.Quantity <= 0 || e.Quantity > o.Open || o.parked {
		return nil, nil, fmt.Errorf("order %d has %d open and cannot trade %d", o.ID, o.Open, e.Quantity)
	}
	v.expose(in, o, risk.Filled(o.Side, e.Quantity).Plus(risk.Working(o.Side, o.Open-e.Quantity)).Minus(risk.Working(o.Side, o.Open)))
	in.book.Reduce(&o.Order, e.Quantity)
	// An iceberg that is hit trades what it shows. On arrival and in a fixing, it trades its reserve first.
	if hidden := in.hiddenOf(o); hidden > 0 && e.Aggressor != o.Side.Opposite() {
		in.hide(o, hidden-e.Quantity)
	}
	o.filled, o.notional = o.filled+e.Quantity, o.notional.Plus(e.Price, e.Quantity)
	if o.Open == 0 {
		v.finish(in, o, Filled)
	}
	v.last.raise(Counters{Exec: party.Exec, Trade: e.ID})
	return o, in, nil
}

func (v *Venue) trade(in *instrument, t auction.Trade, aggressor spec.Side, origin Origin) {
	if !origin.fixing() {
		v.beginAverage(in, t.Price)
	}
	buy, sell := v.orderAt(t.Buy), v.orderAt(t.Sell)
	e := &v.traded
	*e = Traded{
		ID: v.last.Trade + 1, Symbol: in.Symbol, Price: t.Price, Quantity: t.Quantity, Aggressor: aggressor, Origin: origin,
		Buy: buy.party(buy.profile, v.nextExec()), Sell: sell.party(sell.profile, v.nextExec()+1),
	}
	v.emit(e)
	v.execute(OrderTraded, e.Buy.Exec, buy, func(x *Execution) { x.Fill = e.seenBy(&e.Buy, &e.Sell) })
	v.execute(OrderTraded, e.Sell.Exec, sell, func(x *Execution) { x.Fill = e.seenBy(&e.Sell, &e.Buy) })
}

func (e *Traded) seenBy(own, contra *Party) Fill {
	return Fill{Trade: e.ID, Price: e.Price, Quantity: e.Quantity, Aggressor: e.Aggressor, Contra: contra.Firm, Origin: e.Origin, Exec: own.Exec}
}

// party is the order as a side of a trade, at a time when it had that profile.
func (o *order) party(then *profile, exec ExecID) Party {
	return Party{Owner: o.client.Owner, Order: o.id(), Account: then.Account, Exec: exec}
}
