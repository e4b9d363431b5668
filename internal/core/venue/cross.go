package venue

import (
	"cmp"
	"strings"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Cross trades two orders of one session with each other, whole or not at all.
type Cross struct {
	// ID is unique among the session's crosses of the day.
	ID    string
	Sides [2]NewOrder
	// AtBest says that it has a purpose that lets it trade at the best bid or offer.
	AtBest bool
}

// Base is the request of the first side.
func (c *Cross) Base() *Request { return &c.Sides[0].Request }

// Objection is the refusal, if any, that a cross earns whatever the market.
func (c *Cross) Objection() *validate.Refusal {
	a, b := &c.Sides[0], &c.Sides[1]
	plain := func(o *NewOrder) bool {
		unconditional := strings.Trim(o.Shown+o.MinQuantity, "0.") == "" // zero means none
		return unconditional && o.Type == validate.Limit && o.Symbol == a.Symbol && o.Price == a.Price
	}
	bought, unreadA := spec.ParsePrice(a.Quantity)
	sold, unreadB := spec.ParsePrice(b.Quantity)
	switch {
	case a.Fault != nil || b.Fault != nil:
		return cmp.Or(a.Fault, b.Fault)
	case c.ID == "" || len(c.ID) > MaxIDBytes:
		return validate.Unsupported.Refuse("the CrossID has %d bytes; from 1 to %d are taken", len(c.ID), MaxIDBytes)
	case a.Side != b.Side.Opposite():
		return validate.Unsupported.Refuse("a cross needs one side that buys and one that sells")
	case !plain(a) || !plain(b):
		return validate.Unsupported.Refuse("a cross is two plain limit orders at one price, with no minimum or shown quantity")
	case a.ClOrdID == b.ClOrdID:
		return validate.DuplicateID.Refuse("the two sides have the same ClOrdID; give each its own")
	case bought != sold && unreadA == nil && unreadB == nil: // validation names what is wrong with any other
		return validate.BadQuantity.Refuse("the sides are for %v and %v; a cross buys what it sells", bought, sold)
	case a.sameInvestor(&b.Labels) && (a.SelfTrade != validate.AllowSelfTrade || b.SelfTrade != validate.AllowSelfTrade):
		return validate.Unsupported.Refuse("both sides are for the same investor, who cannot trade with itself")
	default:
		return nil
	}
}

// SpentAs is the name under which the CrossID is remembered. No ClOrdID has such a byte.
func (c *Cross) SpentAs() string { return "\x01" + c.ID }

func (c *Cross) run(v *Venue) error {
	owner := v.client(c.Base().Owner)
	used := [...]*order{owner.find(c.Sides[0].ClOrdID), owner.find(c.Sides[1].ClOrdID)}
	if used[0] != nil && used[1] != nil && c.Base().PossResend {
		for i := range c.Sides {
			v.repeat(&c.Sides[i].Request, c.Sides[i].Symbol, c.Sides[i].Side, used[i])
		}
		return nil
	}
	var proposals [2]risk.Proposal
	in, refusal := c.check(v, owner, used, &proposals)
	if refusal != nil {
		for i := range c.Sides {
			side := &c.Sides[i]
			if side.Objection(useOf(side.ClOrdID, used[i], nil)) == nil {
				used[i] = nil // the id at fault is not this side's
			}
			side.refuse(v, used[i], refusal)
		}
		return nil
	}
	in = v.admit(in)
	v.emit(&Spent{ClOrdID: c.SpentAs(), Order: Order{Owner: owner.Owner, Symbol: in.Symbol, Status: Rejected}})
	buy, sell := c.Sides[0].accept(v, in, &proposals[0]), c.Sides[1].accept(v, in, &proposals[1])
	if buy.Side == spec.Sell {
		buy, sell = sell, buy
	}
	v.trade(in, auction.Trade{Buy: &buy.Order, Sell: &sell.Order, Price: buy.Price, Quantity: buy.Open}, 0, Crossed)
	v.trigger(in, buy.Price)
	v.admitStops(in)
	return nil
}

func (c *Cross) check(v *Venue, owner *client, used [2]*order, proposals *[2]risk.Proposal) (in *instrument, refusal *validate.Refusal) {
	if refusal = c.Objection(); refusal != nil {
		return nil, refusal
	}
	if owner.find(c.SpentAs()) != nil {
		return nil, validate.DuplicateID.Refuse("this session has already used that CrossID today; give each cross a new one")
	}
	for i := range c.Sides {
		if in, refusal = c.Sides[i].check(v, owner, used[i], &proposals[i]); refusal != nil {
			return nil, refusal
		}
	}
	price, tunnels := proposals[0].Price, in.tunnels()
	if in.Phase == spec.Call {
		return nil, numbered(7046, validate.Phase.Refuse("%s is in a call; a cross is taken only in continuous trading", in.Symbol))
	}
	for _, side := range [...]spec.Side{spec.Buy, spec.Sell} {
		if best := first(&in.book, side); best != nil && best.Accepts(price) && (!c.AtBest || best.Price != price) {
			return nil, validate.BadPrice.Refuse("%s is not inside the spread: the best order to %v %s is at %s. A cross trades at the best price only with a purpose (2523)",
				in.rules.Format(price), side, in.Symbol, in.rules.Format(best.Price))
		}
	}
	if !tunnels.pass(price) {
		return nil, numbered(2505, validate.PriceBand.Refuse("a trade at %s would be outside %s's tunnels, and a cross cannot start a call", in.rules.Format(price), in.Symbol))
	}
	return in, nil
}
