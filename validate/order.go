package validate

import "github.com/fixcall/fixcall/spec"

// OrderType says how an order is priced.
type OrderType uint8

// The order types.
const (
	Limit OrderType = iota
	// Market rests in a call, and is immediate-or-cancel outside one.
	Market
	// MarketToLimit trades as a market order, and what is left rests at its last
	// trade's price. It is refused in a call.
	MarketToLimit
	// StopLimit waits, unseen, until a trade reaches its stop price, and is a limit order from then on.
	StopLimit
)

// SelfTrade says what happens when an arriving order meets one of its own investor.
type SelfTrade uint8

// The ways of preventing a self-trade. The zero SelfTrade is unstated, and acts as CancelAggressor.
const (
	AllowSelfTrade SelfTrade = iota + 1
	CancelAggressor
	CancelResting
	CancelBoth
)

// TimeInForce says how long an order lives.
type TimeInForce uint8

// The times in force.
const (
	Day TimeInForce = iota
	// ImmediateOrCancel waits for the fixing in a call.
	ImmediateOrCancel
	// FillOrKill is refused in a call.
	FillOrKill
	// GoodTillCancel outlives the day.
	GoodTillCancel
	// GoodTillDate lasts through its ExpireDate.
	GoodTillDate
	// AtAuction is for a market order that is sent during a call.
	AtAuction
	// AtClose is for a market order that waits for the day's last call.
	AtClose
)

// Order is an order, or an amendment's new terms, as a client wrote it. The
// numbers are decimal text, and empty if they were not given.
type Order struct {
	Symbol      string
	Side        spec.Side
	Type        OrderType
	TimeInForce TimeInForce
	Quantity    string
	Price       string
	// ExpireDate goes with [GoodTillDate] alone.
	ExpireDate spec.Date
	// StopPrice goes with [StopLimit] alone. With any other type, zero means none.
	StopPrice string
	// Shown is the most of an iceberg that the book shows at a time, and
	// MinQuantity the least that must trade on arrival. Zero means none.
	Shown, MinQuantity string
	SelfTrade          SelfTrade
}

// Terms is what a valid order asks for.
type Terms struct {
	// Price is zero for a market order, and for [MarketToLimit] until it meets a book.
	Price       spec.Price  `json:"price"`
	Quantity    int64       `json:"quantity"`
	Type        OrderType   `json:"type"`
	TimeInForce TimeInForce `json:"time_in_force"`
	ExpireDate  spec.Date   `json:"expire_date,omitzero"`
	// StopPrice is zero unless the type is [StopLimit].
	StopPrice spec.Price `json:"stop_price,omitzero"`
	// Shown is zero unless it is an iceberg.
	Shown       int64     `json:"shown,omitzero"`
	MinQuantity int64     `json:"min_quantity,omitzero"`
	SelfTrade   SelfTrade `json:"self_trade,omitzero"`
}

// Lasts reports whether the order may still be working on a later day.
func (t Terms) Lasts(until spec.Date) bool {
	return t.TimeInForce == GoodTillCancel || t.TimeInForce == GoodTillDate && until <= t.ExpireDate
}

// Symbol finds the rules of an instrument that trades on the given date.
func Symbol(rules *spec.Rulebook, symbol string, on spec.Date) (spec.Instrument, *Refusal) {
	instrument, err := rules.Instrument(symbol, on)
	if err != nil {
		return instrument, UnknownSymbol.Refuse("%v", err)
	}
	if instrument.Expired(on) {
		return instrument, Expired.Refuse("%s's last trading day was %v; use a later maturity", symbol, instrument.LastTradingDay)
	}
	return instrument, nil
}

// NewOrder checks an order against its instrument's rules in a phase.
func NewOrder(instrument *spec.Instrument, phase spec.Phase, o Order) (Terms, *Refusal) {
	return o.terms(instrument, phase, 0)
}

// terms checks an order, or an amendment of one that has shown so much at a time until now.
func (o *Order) terms(instrument *spec.Instrument, phase spec.Phase, wasShown int64) (Terms, *Refusal) {
	terms := Terms{Type: o.Type, TimeInForce: o.TimeInForce, ExpireDate: o.ExpireDate, SelfTrade: o.SelfTrade}
	switch {
	case phase != spec.Continuous && phase != spec.Call:
		return terms, Phase.Refuse("%s is %s; orders and amendments are taken in continuous trading and in a call", instrument.Symbol, phase)
	case o.Side != spec.Buy && o.Side != spec.Sell:
		return terms, Unsupported.Refuse("the side must be buy or sell")
	}

	refusal := o.checkKind(instrument, phase)
	switch {
	case refusal != nil:
	case o.Type == StopLimit:
		terms.Price, terms.StopPrice, refusal = o.stopPrices(instrument)
	case given(o.StopPrice):
		refusal = Unsupported.Refuse("StopPx (99) is only for a stop limit order, and cannot be ignored; one that has been triggered is a limit order")
	case o.Type == Limit:
		terms.Price, refusal = Price(instrument, o.Price)
	case given(o.Price):
		refusal = BadPrice.Refuse("a market order has no price; drop %s or send a limit order", shown(o.Price))
	}
	if o.TimeInForce == AtClose {
		phase = spec.Call // it can trade nowhere else, so it takes the call's lot
	}
	if refusal == nil {
		terms.Quantity, refusal = quantity(instrument, phase, o.Quantity)
	}
	if refusal == nil && (given(o.Shown) || given(o.MinQuantity)) {
		refusal = o.checkParts(instrument, phase, &terms, wasShown)
	}
	return terms, refusal
}

// checkKind checks that an order's type and time in force suit each other, and the phase.
func (o *Order) checkKind(instrument *spec.Instrument, phase spec.Phase) *Refusal {
	lasting := o.TimeInForce == GoodTillCancel || o.TimeInForce == GoodTillDate
	switch {
	case o.Type > StopLimit || o.TimeInForce > AtClose || o.SelfTrade > CancelBoth:
		return Unsupported.Refuse("the order type, time in force or self-trade prevention is not one that is offered")
	case phase == spec.Call && o.TimeInForce == FillOrKill:
		return Unsupported.Refuse("fill-or-kill is not taken during %s's call; send Day or IOC", instrument.Symbol).b3(7046)
	case phase == spec.Call && o.Type == MarketToLimit:
		return Unsupported.Refuse("market with the rest as a limit is not taken during %s's call; send a market or a limit order", instrument.Symbol).b3(7046)
	case phase == spec.Call && o.Type == StopLimit:
		return Unsupported.Refuse("a stop order cannot be entered or amended during %s's call; send it afterwards", instrument.Symbol).b3(7046)
	case o.Type == StopLimit && o.TimeInForce == ImmediateOrCancel:
		return Unsupported.Refuse("a stop order cannot be immediate-or-cancel; send Day, GTC or GTD").b3(1016)
	case o.Type == StopLimit && o.TimeInForce == FillOrKill:
		return Unsupported.Refuse("a stop order cannot be fill-or-kill; send Day, GTC or GTD").b3(1018)
	case lasting && o.Type == Market:
		return Unsupported.Refuse("a market order does not rest, so it cannot be good till a date or till cancelled; send Day")
	case o.TimeInForce >= AtAuction && o.Type != Market:
		return Unsupported.Refuse("at the auction and at the close are for market orders; send a limit order as Day or IOC")
	case o.TimeInForce == AtAuction && phase != spec.Call:
		return Phase.Refuse("%s is not in a call; a market-on-auction order is taken only during one", instrument.Symbol)
	case o.TimeInForce == GoodTillDate && o.ExpireDate == 0:
		return Unsupported.Refuse("an order that is good till a date needs that date, in ExpireDate (432)")
	case o.TimeInForce != GoodTillDate && o.ExpireDate != 0:
		return Unsupported.Refuse("ExpireDate (432) is only for an order that is good till a date, and cannot be ignored")
	case o.TimeInForce == GoodTillDate && o.ExpireDate < instrument.Date:
		return Expired.Refuse("the order's ExpireDate %v has passed; send %v or later", o.ExpireDate, instrument.Date)
	default:
		return nil
	}
}
