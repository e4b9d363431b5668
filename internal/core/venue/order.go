package venue

import (
	"cmp"
	"math/bits"
	"time"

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
	// Revision counts the amendments, and an iceberg's refills.
	Revision int32 `json:"revision,omitempty"`
	// Parked says that it waits outside the book: for the day's last call, for its
	// trigger or, once triggered, for its turn.
	Parked bool `json:"parked,omitempty"`
	// Convention is that of the request that entered it.
	Convention Convention `json:"convention,omitempty"`
	// Busted has been taken off Filled, and does not trade again.
	Busted int64 `json:"busted,omitempty"`
	// Hidden is the part of an iceberg that the book does not show. A report leaves it zero.
	Hidden int64 `json:"hidden,omitempty"`
}

// Leaves is the quantity that can still trade.
func (o *Order) Leaves() int64 {
	if o.Status != Working {
		return 0
	}
	return o.Quantity - o.Filled - o.Busted
}

// Waiting reports whether it is a stop that has not been triggered, or an on-close order before its call.
func (o *Order) Waiting() bool {
	return o.Type == validate.StopLimit || o.Parked && o.TimeInForce == validate.AtClose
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

// String names the status.
func (s Status) String() string {
	if s > Rejected {
		return "unknown"
	}
	return [...]string{"working", "filled", "cancelled", "expired", "rejected"}[s]
}

// MarshalText implements [encoding.TextMarshaler].
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }
