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
	if v.orders.Get(e.ID) != nil || e.Leaves() <= e.Hidden || e.Side != spec.Buy && e.Side != spec.Sell {
		return fmt.Errorf("order %d is already live, has no side or has nothing open", e.ID)
	}
	o := v.newOrder(&e.Order)
	v.orders.Put(e.ID, o)
	o.client.enter(o)
	in.open++
	v.place(in, o, o.Open, e.Hidden)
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
	open := e.Quantity - o.used()
	if open < 0 || !e.Requeued && (open > o.Open || o.movedBy(e.Terms)) {
		return fmt.Errorf("order %d cannot take the terms %+v", e.ID, e.Terms)
	}
	v.withdraw(in, o)
	showing := o.Open - in.hiddenOf(o)
	if e.Requeued || open == 0 {
		in.lift(o)
	} else {
		in.bookOf(o).Reduce(&o.Order, o.Open-open)
	}
	p := *o.profile
	p.Labels, o.parked = e.Labels, o.awaitsClose() || e.Type == validate.StopLimit
	o.set(&p, e.Terms)
	o.revision++
	in.hadImmediate = in.hadImmediate || o.immediate()
	v.expose(in, o, risk.Working(o.Side, open))
	v.rename(o, e.ClOrdID)
	switch {
	case open == 0 && o.busted > 0: // less stands than its quantity, and perhaps nothing
		v.finish(in, o, Cancelled)
	case open == 0:
		v.finish(in, o, Filled)
	case e.Requeued:
		v.requeue(in, o, open)
	case !o.parked:
		in.hide(o, reserve(open, min(showing, e.Shown)))
	}
	v.last.raise(Counters{Exec: e.Exec})
	return nil
}

// requeue gives an order that has been lifted a new place. An iceberg shows a whole part.
func (v *Venue) requeue(in *instrument, o *order, open int64) {
	o.sinceNanos = v.now.UnixNano()
	v.place(in, o, open, reserve(open, int64(o.shown)))
}

// Queued puts an order at the back of the book's queue: a triggered stop whose turn has come,
// or an iceberg that is refilled, which alone is reported.
type Queued struct {
	ID   OrderID `json:"id"`
	Exec ExecID  `json:"exec_id,omitempty"`
}

func (e *Queued) apply(v *Venue) error {
	o, in, err := v.liveOrder(e.ID)
	if err != nil {
		return err
	}
	open := in.lift(o)
	if o.parked = false; o.shown != 0 {
		o.revision++
	}
	v.requeue(in, o, open)
	v.last.raise(Counters{Exec: e.Exec})
	return nil
}

// EndReason says why an order ended before it was filled.
type EndReason string

// The reasons.
const (
	Requested     EndReason = "requested"
	MassCancelled EndReason = "mass_cancel"
	// Unfilled is the rest of a market, immediate-or-cancel or fill-or-kill order, or one whose minimum cannot trade.
	Unfilled     EndReason = "unfilled"
	CallBegan    EndReason = "call_began"
	CallEnded    EndReason = "call_ended"
	RulesChanged EndReason = "rules_changed"
	DayEnded     EndReason = "day_ended"
	Matured      EndReason = "matured"
	// SelfTrade is an arriving order that would have traded with its own investor.
	SelfTrade EndReason = "self_trade"
	// SelfTradeResting is a resting order that an arriving one of its investor's has cancelled.
	SelfTradeResting EndReason = "self_trade_resting"
	// AuctionEnded is the rest of an on-auction or on-close order, under [EntryPoint].
	AuctionEnded EndReason = "auction_ended"
	ByExchange   EndReason = "exchange"
	Killed       EndReason = "kill_switch"
	// Lost is an order that a filter's upstream has forgotten.
	Lost EndReason = "lost"
	// The last three are named for what their session's [Guard] was set to catch.
	OnDisconnect EndReason = "disconnect"
	OnLogout     EndReason = "logout"
	OnEither     EndReason = "disconnect_or_logout"
)

func (r EndReason) status() Status {
	if r == DayEnded || r == Matured || r == AuctionEnded {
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
	in.lift(o)
	if e.ClOrdID != "" {
		v.rename(o, e.ClOrdID)
	}
	v.finish(in, o, e.Reason.status())
	v.owe(occasion{what: OrderEnded, reason: e.Reason}, owed{order: o, exec: e.Exec})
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
	o := v.restore(&e.Order, e.Order.Filled > 0)
	o.client.spend(e.ClOrdID, o, v.RememberedIDs)
	v.last.raise(Counters{Exec: e.Exec})
	return nil
}

// Counters is the last id given of each kind. As an event, it opens a snapshot, or spends the ExecID of a report that changes nothing.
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

// liveOrder returns the order that an event is about to change.
func (v *Venue) liveOrder(id OrderID) (*order, *instrument, error) {
	o := v.orders.Get(id)
	if o == nil {
		return nil, nil, fmt.Errorf("order %d is not live", id)
	}
	v.frozen.spare(o)
	in, err := v.changing(o.symbol)
	return o, in, err
}

func (v *Venue) rename(o *order, clOrdID string) {
	was := o.clOrdID
	o.clOrdID = clOrdID
	o.client.ids.Put(clOrdID, o)
	o.client.retire(was, o, v.RememberedIDs)
}

// finish retires an order that has left its book.
func (v *Venue) finish(in *instrument, o *order, status Status) {
	o.status = status
	v.orders.Delete(o.id())
	in.open--
	o.client.open--
	o.client.retire(o.clOrdID, o, v.RememberedIDs)
}
