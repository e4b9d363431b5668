package venue

import (
	"cmp"
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// MaxIDBytes bounds a ClOrdID, and so the memory that a spent one holds.
const MaxIDBytes = 64

// Convention is a way of naming and amending orders.
type Convention uint8

// The conventions.
const (
	// Standard is FIX 4.4's: each request has a new ClOrdID, and names its order by the last one.
	Standard Convention = iota
	// EntryPoint is B3's. A ClOrdID need only be unique among live orders, the
	// order's id outranks it, and an amendment below what has filled is a cancel.
	// A market order with the rest as a limit trades at one price only.
	EntryPoint
)

// Check holds valid terms to what the convention alone asks.
func (c Convention) Check(in *spec.Instrument, t validate.Terms) *validate.Refusal {
	if last := cmp.Or(in.Expiry, in.LastTradingDay); c == EntryPoint && last != 0 && t.ExpireDate > last {
		return numbered(7021, validate.Expired.Refuse("the order's ExpireDate %v is after %s's expiry; send %v or earlier, or GTC", t.ExpireDate, in.Symbol, last))
	}
	return nil
}

// numbered gives a refusal B3's own number.
func numbered(code int, r *validate.Refusal) *validate.Refusal {
	r.B3Code = code
	return r
}

// Request is what every client's command carries.
type Request struct {
	Owner
	ClOrdID    string
	Convention Convention
	// PossResend says that the client may have sent this before. If it has, it
	// gets the order's status and nothing is done again.
	PossResend bool
	// Received is on the wall clock, which throttles go by even when market time is frozen.
	Received time.Time
	// Fault, if set, is the refusal that the request earned before it became a command.
	Fault *validate.Refusal
}

// Base is the request itself, which lets a caller reach it in any client's command.
func (r *Request) Base() *Request { return r }

// Use is how a request's own ClOrdID has been used before.
type Use uint8

// The uses.
const (
	Unused Use = iota
	// UsedUp was refused, replaced or finished, or names the order being changed.
	UsedUp
	// InUse names some other live order.
	InUse
)

// Objection is the refusal, if any, that a request earns whatever it is for.
func (r *Request) Objection(use Use) *validate.Refusal {
	switch {
	case use == InUse || use == UsedUp && r.Convention == Standard:
		return validate.DuplicateID.Refuse("this session has already used that ClOrdID; give each request a new one")
	case len(r.ClOrdID) > MaxIDBytes:
		return validate.Unsupported.Refuse("the ClOrdID has %d bytes; at most %d are taken", len(r.ClOrdID), MaxIDBytes)
	default:
		return r.Fault
	}
}

// useOf says how an id that found an order was used, for a request about a target that may be nil.
func useOf(clOrdID string, used, target *order) Use {
	switch {
	case used == nil:
		return Unused
	case used != target && used.status == Working && used.clOrdID == clOrdID:
		return InUse
	default:
		return UsedUp
	}
}

// UnknownOrder is the refusal of a request that names no order of its session.
func UnknownOrder() *validate.Refusal {
	return validate.UnknownOrder.Refuse("this session has no order with that id")
}
