package venue

import (
	"cmp"
	"math/bits"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

type (
	// SessionID is the CompID of a client's session.
	SessionID string
	// Firm is a participant.
	Firm = risk.Firm
	// OrderID is the venue's name for an order. A refused order has none, which is zero.
	OrderID uint64
	// ExecID names one report of a change to an order.
	ExecID uint64
	// TradeID names a trade, and is the same for both sides.
	TradeID uint64
)

// Owner is who entered an order. Nobody else can see or touch it.
type Owner struct {
	Session SessionID `json:"session"`
	Firm    Firm      `json:"firm"`
}

// Compare orders owners by session, and then by firm.
func (o Owner) Compare(other Owner) int {
	return cmp.Or(cmp.Compare(o.Session, other.Session), cmp.Compare(o.Firm, other.Firm))
}

// Labels is what a client attaches to an order and gets back on its reports.
type Labels struct {
	Account string `json:"account,omitempty"`
	// Investor is one of the parties. Orders with the same one do not trade continuously with each other.
	Investor string `json:"investor,omitempty"`
	// Parties, Security and Memo are opaque to the venue.
	Parties  string `json:"parties,omitempty"`
	Security string `json:"security,omitempty"`
	Memo     string `json:"memo,omitempty"`
}

// Over fills the labels that an amendment leaves out from the order's own.
func (l Labels) Over(old Labels) Labels {
	if l.Parties == "" {
		l.Parties, l.Investor = old.Parties, old.Investor
	}
	l.Account, l.Security, l.Memo = cmp.Or(l.Account, old.Account), cmp.Or(l.Security, old.Security), cmp.Or(l.Memo, old.Memo)
	return l
}

// Status is where an order stands.
type Status uint8

// The statuses. The values are stored in the journal.
const (
	Working Status = iota
	Filled
	Cancelled
	Expired
	Rejected
)

// Order is a copy of an order's state.
type Order struct {
	ID OrderID `json:"id"`
	Owner
	ClOrdID string    `json:"cl_ord_id"`
	Symbol  string    `json:"symbol"`
	Side    spec.Side `json:"side"`
	validate.Terms
	Labels
	Status   Status   `json:"status"`
	Filled   int64    `json:"filled"`
	Notional Notional `json:"-"`
	// Since is when the order took its place in the queue.
	Since time.Time `json:"since,omitzero"`
	// Revision counts the amendments.
	Revision int32 `json:"revision,omitempty"`
	// Parked says that it waits outside the book for the day's last call.
	Parked bool `json:"parked,omitempty"`
}

// Leaves is the quantity that can still trade.
func (o *Order) Leaves() int64 {
	if o.Status != Working {
		return 0
	}
	return o.Quantity - o.Filled
}

// AveragePrice is the mean price of the fills, to the nearest hundred-millionth.
func (o *Order) AveragePrice() spec.Price { return o.Notional.per(o.Filled) }

// Notional is an exact sum of prices times quantities, in 128 bits.
type Notional struct {
	High int64
	Low  uint64
}

// Plus adds a fill.
func (n Notional) Plus(price spec.Price, quantity int64) Notional {
	if quantity < 0 { // a trade that was broken
		price, quantity = -price, -quantity
	}
	high, low := bits.Mul64(uint64(price), uint64(quantity))
	if price < 0 {
		high -= uint64(quantity)
	}
	low, carry := bits.Add64(n.Low, low, 0)
	return Notional{High: n.High + int64(high+carry), Low: low}
}

// per divides by a quantity, rounding a half away from zero.
func (n Notional) per(quantity int64) spec.Price {
	if quantity == 0 {
		return 0
	}
	if n.High < 0 {
		low, borrow := bits.Sub64(0, n.Low, 0)
		return -Notional{High: -n.High - int64(borrow), Low: low}.per(quantity)
	}
	n = n.Plus(1, quantity/2)
	if n.High >= quantity { // only an upstream's corrections can leave such a sum
		return spec.MaxPrice
	}
	mean, _ := bits.Div64(uint64(n.High), n.Low, uint64(quantity))
	return spec.Price(mean)
}

// profile is what a client's orders tend to have in common, and so share one copy of. It never changes.
type profile struct {
	client *client
	symbol string
	Labels
}

// order is the compact form in which the venue holds an [Order].
type order struct {
	auction.Order
	*profile
	clOrdID     string
	quantity    int64
	filled      int64
	notional    Notional
	sinceNanos  int64
	expireDate  spec.Date
	revision    int32
	parked      bool
	orderType   validate.OrderType
	timeInForce validate.TimeInForce
	status      Status
}

func (v *Venue) newOrder(s *Order) *order {
	o := &order{
		Order:   auction.Order{ID: uint64(s.ID), Side: s.Side, Open: s.Leaves()},
		profile: v.client(s.Owner).share(s.Symbol, s.Labels), clOrdID: s.ClOrdID,
		filled: s.Filled, notional: s.Notional, status: s.Status, revision: s.Revision, parked: s.Parked,
	}
	if !s.Since.IsZero() {
		o.sinceNanos = s.Since.UnixNano()
	}
	o.setTerms(s.Terms)
	return o
}

func (o *order) id() OrderID { return OrderID(o.ID) }

func (o *order) terms() validate.Terms {
	return validate.Terms{Price: o.Price, Quantity: o.quantity, Type: o.orderType, TimeInForce: o.timeInForce, ExpireDate: o.expireDate}
}

func (o *order) setTerms(t validate.Terms) {
	o.Price, o.quantity, o.orderType, o.timeInForce = t.Price, t.Quantity, t.Type, t.TimeInForce
	o.Market, o.expireDate = t.Type == validate.Market, t.ExpireDate
}

// immediate reports whether the order gets one chance to trade: on arrival, or at the fixing.
func (o *order) immediate() bool {
	return !o.parked && (o.Market || o.timeInForce == validate.ImmediateOrCancel || o.timeInForce == validate.FillOrKill)
}

func (o *order) inBook() bool { return !o.parked }

func (o *order) state() Order {
	s := Order{
		ID: o.id(), Owner: o.client.Owner, ClOrdID: o.clOrdID, Symbol: o.symbol, Side: o.Side,
		Terms: o.terms(), Labels: o.Labels, Status: o.status, Filled: o.filled, Notional: o.notional,
		Revision: o.revision, Parked: o.parked,
	}
	if o.sinceNanos != 0 {
		s.Since = time.Unix(0, o.sinceNanos)
	}
	return s
}

// String names the status.
func (s Status) String() string {
	if s > Rejected {
		return "unknown"
	}
	return [...]string{"working", "filled", "cancelled", "expired", "rejected"}[s]
}

// MarshalText implements [encoding.TextMarshaler].
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }
