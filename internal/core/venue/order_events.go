package venue

import (
	"fmt"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Event is a change of state that has been decided. The journal stores events.
type Event interface{ apply(v *Venue) error }

// Accepted puts an order in its book. A snapshot uses it too, with no ExecID.
type Accepted struct {
	Order
	Exec ExecID `json:"exec_id"`
}

func (e *Accepted) apply(v *Venue) error {
	in, err := v.changing(e.Symbol)
	if err != nil {
		return err
	}
	if v.orders.get(e.ID) != nil || e.Leaves() <= 0 || e.Side != spec.Buy && e.Side != spec.Sell {
		return fmt.Errorf("order %d is already live, has no side or has nothing open", e.ID)
	}
	o := v.newOrder(&e.Order)
	v.orders.add(o)
	o.client.live[o.clOrdID] = o
	in.bookOf(o).Add(&o.Order)
	v.expose(in, o, risk.Working(o.Side, o.Open))
	v.last.raise(Counters{Order: e.ID, Exec: e.Exec})
	return nil
}

// RequestKind says what a client asked for.
type RequestKind string

// The kinds of request that can be refused.
const (
	KindNew        RequestKind = "new"
	KindAmend      RequestKind = "amend"
	KindCancel     RequestKind = "cancel"
	KindMassCancel RequestKind = "mass_cancel"
)

// Refused records a refusal, which spends the request's ClOrdID.
type Refused struct {
	Owner
	Kind        RequestKind `json:"kind"`
	ClOrdID     string      `json:"cl_ord_id"`
	OrigClOrdID string      `json:"orig_cl_ord_id,omitempty"`
	Symbol      string      `json:"symbol"`
	Side        spec.Side   `json:"side"`
	validate.Refusal
	Exec ExecID `json:"exec_id,omitempty"`
}

func (e *Refused) apply(v *Venue) error {
	v.last.raise(Counters{Exec: e.Exec})
	c := v.client(e.Owner)
	if c.find(e.ClOrdID) != nil || len(e.ClOrdID) > MaxIDBytes {
		return nil
	}
	o := c.find(e.OrigClOrdID)
	if o == nil {
		o = v.noOrder(e.Owner, e.ClOrdID, e.Symbol, e.Side)
	}
	c.spend(e.ClOrdID, o, v.RememberedIDs)
	return nil
}

// noOrder stands in for an order that was refused or never seen.
func (v *Venue) noOrder(owner Owner, clOrdID, symbol string, side spec.Side) *order {
	return v.newOrder(&Order{Owner: owner, ClOrdID: clOrdID, Symbol: symbol, Side: side, Status: Rejected})
}

// Amended gives a live order new terms and a new ClOrdID.
type Amended struct {
	ID      OrderID `json:"id"`
	ClOrdID string  `json:"cl_ord_id"`
	validate.Terms
	Labels
	// Requeued says that the order lost its time priority.
	Requeued bool   `json:"requeued"`
	Exec     ExecID `json:"exec_id"`
}

func (e *Amended) apply(v *Venue) error {
	o, in, err := v.liveOrder(e.ID)
	if err != nil {
		return err
	}
	open := e.Quantity - o.filled
	if open < 0 || !e.Requeued && (open > o.Open || o.repricedBy(e.Terms)) {
		return fmt.Errorf("order %d cannot take the terms %+v", e.ID, e.Terms)
	}
	v.withdraw(in, o)
	if e.Requeued {
		in.bookOf(o).Remove(&o.Order)
	} else {
		in.bookOf(o).Reduce(&o.Order, o.Open-open)
	}
	o.setTerms(e.Terms)
	o.profile, o.revision = o.client.share(o.symbol, e.Labels), o.revision+1
	v.expose(in, o, risk.Working(o.Side, open))
	v.rename(o, e.ClOrdID)
	switch {
	case open == 0:
		v.finish(o, Filled)
	case e.Requeued:
		o.Open, o.sinceNanos = open, v.now.UnixNano()
		in.bookOf(o).Add(&o.Order)
	}
	v.last.raise(Counters{Exec: e.Exec})
	return nil
}

// Traded fills two orders, and sets the instrument's reference price.
type Traded struct {
	ID       TradeID    `json:"id"`
	Symbol   string     `json:"symbol"`
	Price    spec.Price `json:"price"`
	Quantity int64      `json:"quantity"`
	// Aggressor is the side that arrived last, and zero in a fixing.
	Aggressor spec.Side `json:"aggressor"`
	Buy       Party     `json:"buy"`
	Sell      Party     `json:"sell"`
}

// Party is one side of a trade.
type Party struct {
	Owner
	Order   OrderID `json:"order_id"`
	Account string  `json:"account,omitempty"`
	Exec    ExecID  `json:"exec_id"`
}

func (e *Traded) apply(v *Venue) error {
	for _, party := range [...]*Party{&e.Buy, &e.Sell} {
		o, in, err := v.liveOrder(party.Order)
		if err != nil {
			return err
		}
		if e.Quantity <= 0 || e.Quantity > o.Open || o.parked {
			return fmt.Errorf("order %d has %d open and cannot trade %d", o.ID, o.Open, e.Quantity)
		}
		v.expose(in, o, risk.Filled(o.Side, e.Quantity).Plus(risk.Working(o.Side, o.Open-e.Quantity)).Minus(risk.Working(o.Side, o.Open)))
		in.book.Reduce(&o.Order, e.Quantity)
		o.filled, o.notional = o.filled+e.Quantity, o.notional.Plus(e.Price, e.Quantity)
		if o.Open == 0 {
			v.finish(o, Filled)
		}
		if party == &e.Sell {
			in.reference = dated{Price: e.Price, Date: v.today}
			in.tape.add(Print{ID: e.ID, At: v.now, Price: e.Price, Quantity: e.Quantity, Aggressor: e.Aggressor})
		}
		v.last.raise(Counters{Exec: party.Exec, Trade: e.ID})
	}
	return nil
}

// EndReason says why an order ended before it was filled.
type EndReason string

// The reasons.
const (
	Requested     EndReason = "requested"
	MassCancelled EndReason = "mass_cancel"
	// Unfilled is the rest of a market, immediate-or-cancel or fill-or-kill order.
	Unfilled     EndReason = "unfilled"
	CallBegan    EndReason = "call_began"
	CallEnded    EndReason = "call_ended"
	RulesChanged EndReason = "rules_changed"
	DayEnded     EndReason = "day_ended"
	Matured      EndReason = "matured"
	// SelfTrade is an arriving order that would have traded with its own investor.
	SelfTrade EndReason = "self_trade"
	Killed    EndReason = "kill_switch"
	// Lost is an order that a filter's upstream has forgotten.
	Lost EndReason = "lost"
	// The last three are named for what their session's [Guard] was set to catch.
	OnDisconnect EndReason = "disconnect"
	OnLogout     EndReason = "logout"
	OnEither     EndReason = "disconnect_or_logout"
)

func (r EndReason) status() Status {
	if r == DayEnded || r == Matured {
		return Expired
	}
	return Cancelled
}

// Ended cancels or expires a live order.
type Ended struct {
	ID OrderID `json:"id"`
	// ClOrdID is that of the client's cancel, if there was one.
	ClOrdID string    `json:"cl_ord_id,omitempty"`
	Reason  EndReason `json:"reason"`
	Exec    ExecID    `json:"exec_id"`
}

func (e *Ended) apply(v *Venue) error {
	o, in, err := v.liveOrder(e.ID)
	if err != nil {
		return err
	}
	v.withdraw(in, o)
	in.bookOf(o).Remove(&o.Order)
	if e.ClOrdID != "" {
		v.rename(o, e.ClOrdID)
	}
	v.finish(o, e.Reason.status())
	v.last.raise(Counters{Exec: e.Exec})
	return nil
}

// Spent remembers a ClOrdID that is no live order's current one: that of a mass
// cancel, or in a snapshot, any.
type Spent struct {
	ClOrdID string `json:"cl_ord_id"`
	Order   Order  `json:"order"`
	Exec    ExecID `json:"exec_id,omitempty"`
}

func (e *Spent) apply(v *Venue) error {
	o := v.orders.get(e.Order.ID)
	if o == nil {
		o = v.newOrder(&e.Order)
	}
	o.client.spend(e.ClOrdID, o, v.RememberedIDs)
	v.last.raise(Counters{Exec: e.Exec})
	return nil
}

// Counters is the last id given of each kind. As an event, it opens a snapshot.
type Counters struct {
	Order OrderID `json:"order"`
	Exec  ExecID  `json:"exec"`
	Trade TradeID `json:"trade"`
}

func (e *Counters) apply(v *Venue) error {
	v.last.raise(*e)
	return nil
}

func (e *Counters) raise(to Counters) {
	*e = Counters{Order: max(e.Order, to.Order), Exec: max(e.Exec, to.Exec), Trade: max(e.Trade, to.Trade)}
}

func (v *Venue) nextExec() ExecID { return v.last.Exec + 1 }

func (v *Venue) liveOrder(id OrderID) (*order, *instrument, error) {
	o := v.orders.get(id)
	if o == nil {
		return nil, nil, fmt.Errorf("order %d is not live", id)
	}
	in, err := v.changing(o.symbol)
	return o, in, err
}

func (v *Venue) rename(o *order, clOrdID string) {
	c := o.client
	delete(c.live, o.clOrdID)
	c.spend(o.clOrdID, o, v.RememberedIDs)
	o.clOrdID, c.live[clOrdID] = clOrdID, o
}

// finish retires an order that has left its book.
func (v *Venue) finish(o *order, status Status) {
	o.status = status
	v.orders.remove(o.id())
	delete(o.client.live, o.clOrdID)
	o.client.spend(o.clOrdID, o, v.RememberedIDs)
}
