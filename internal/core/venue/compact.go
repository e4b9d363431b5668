package venue

import (
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// profile is what a client's orders tend to have in common, and so share one copy of. It never
// changes. The terms that few orders have are here too, where they cost the others nothing.
type profile struct {
	client *client
	symbol string
	Labels
	stopPrice          spec.Price
	shown, minQuantity int32 // no quantity reaches a billion
	expireDate         spec.Date
	selfTrade          validate.SelfTrade
	convention         Convention
}

// order is the compact form in which the venue holds an [Order]. Its Open is all that it can still trade.
type order struct {
	auction.Order
	*profile
	clOrdID     string
	quantity    int64
	filled      int64
	notional    Notional
	sinceNanos  int64
	placedAt    int32 // its index in [Venue.placed]
	revision    int32
	busted      int32
	parked      bool
	orderType   validate.OrderType
	timeInForce validate.TimeInForce
	status      Status
}

func (v *Venue) newOrder(s *Order) *order {
	o := &order{
		Order: auction.Order{ID: uint64(s.ID), Side: s.Side, Open: s.Leaves()}, clOrdID: s.ClOrdID,
		filled: s.Filled, busted: int32(s.Busted), notional: s.Notional, status: s.Status, revision: s.Revision, parked: s.Parked,
	}
	if !s.Since.IsZero() {
		o.sinceNanos = s.Since.UnixNano()
	}
	o.set(&profile{client: v.client(s.Owner), symbol: s.Symbol, Labels: s.Labels, convention: s.Convention}, s.Terms)
	return o
}

// set gives an order its terms, and the shared profile that is p with those terms. It changes p.
func (o *order) set(p *profile, t validate.Terms) {
	o.Price, o.quantity, o.orderType, o.timeInForce = t.Price, t.Quantity, t.Type, t.TimeInForce
	o.Market, p.expireDate = t.Type == validate.Market, t.ExpireDate
	p.stopPrice, p.shown, p.minQuantity, p.selfTrade = t.StopPrice, int32(t.Shown), int32(t.MinQuantity), t.SelfTrade
	o.profile = p.client.share(p)
}

func (o *order) id() OrderID { return OrderID(o.ID) }

func (o *order) terms() validate.Terms {
	return validate.Terms{
		Price: o.Price, Quantity: o.quantity, Type: o.orderType, TimeInForce: o.timeInForce, ExpireDate: o.expireDate,
		StopPrice: o.stopPrice, Shown: int64(o.shown), MinQuantity: int64(o.minQuantity), SelfTrade: o.selfTrade,
	}
}

// used is the part of the quantity that has traded, whether or not its trades still stand.
func (o *order) used() int64 { return o.filled + int64(o.busted) }

// immediate reports whether the order gets one chance to trade: on arrival, or at the fixing.
func (o *order) immediate() bool {
	return !o.parked && (o.Market || o.timeInForce == validate.ImmediateOrCancel || o.timeInForce == validate.FillOrKill)
}

func (o *order) inBook() bool { return !o.parked }

// awaitsClose reports whether it is an on-close order whose call has not begun.
func (o *order) awaitsClose() bool { return o.parked && o.timeInForce == validate.AtClose }

func (o *order) state() Order {
	s := Order{
		ID: o.id(), Owner: o.client.Owner, ClOrdID: o.clOrdID, Symbol: o.symbol, Side: o.Side,
		Terms: o.terms(), Labels: o.Labels, Status: o.status, Filled: o.filled, Notional: o.notional,
		Revision: o.revision, Parked: o.parked, Convention: o.convention, Busted: int64(o.busted),
	}
	if o.sinceNanos != 0 {
		s.Since = time.Unix(0, o.sinceNanos)
	}
	return s
}
