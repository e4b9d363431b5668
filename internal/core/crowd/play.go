package crowd

import (
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// occasion is why the crowd has a turn.
type occasion uint8

const (
	// quoting comes before a client's request, and answering after it.
	quoting occasion = iota
	answering
	unprompted
)

// depth is how many ticks the crowd quotes on each side of the reference.
const depth = 3

var sides = [...]spec.Side{spec.Buy, spec.Sell}

// play is one turn in one instrument.
func (c *Crowd) play(p *pit, why occasion) {
	m, gone := c.venue.Market(p.symbol, depth+1)
	if m.Phase != spec.Call {
		p.call = nil
	}
	switch {
	case gone != nil || m.Phase != spec.Call && c.venue.Now().Sub(p.touched) >= interest:
		c.leave(p.symbol)
	case c.venue.Desk().Blocked(Firm):
	case m.Phase == spec.Call:
		c.playCall(p, &m, why)
	case m.Phase == spec.Continuous:
		switch side := sides[c.random.IntN(len(sides))]; {
		case why == quoting:
		case c.oneIn(2) && (c.take(&m, side) || c.take(&m, side.Opposite())):
		case why == unprompted && c.oneIn(4): // a trade among themselves, which moves the price by a tick
			c.place(&m.Rules, side, m.Rules.Lot, through(&m.InstrumentView, side, 1), validate.ImmediateOrCancel)
		}
		c.quote(p.symbol)
	}
}

func (c *Crowd) oneIn(n int) bool { return c.random.IntN(n) == 0 }

func (c *Crowd) between(least, most int64) int64 { return least + c.random.Int64N(most-least+1) }

// through is the price so many ticks more aggressive than the reference, for a side.
func through(in *venue.InstrumentView, side spec.Side, ticks int64) spec.Price {
	if side == spec.Sell {
		ticks = -ticks
	}
	return inside(&in.Rules, in.Reference.Price) + spec.Price(ticks)*in.Rules.Tick
}

// quote leaves one order on each of the nearest ticks either side of the reference, and no other.
func (c *Crowd) quote(symbol string) {
	in, _ := c.venue.Lookup(symbol) // it has just been seen
	if in.Phase != spec.Continuous {
		return // a trade has breached a tunnel
	}
	c.cancel(symbol, func(o order) bool {
		return o.side.Better(o.price, through(&in, o.side, -1)) || o.side.Better(through(&in, o.side, -depth), o.price)
	})
	for ticks := int64(1); ticks <= depth; ticks++ {
		for _, side := range sides {
			if price := through(&in, side, -ticks); c.own(symbol, side, price) == 0 {
				c.place(&in.Rules, side, c.between(5, 20)*in.Rules.Lot, price, validate.Day)
			}
		}
	}
}

// take trades with some or all of the clients' best level on a side, if that is within reach, and reports whether it tried.
func (c *Crowd) take(m *venue.Market, side spec.Side) bool {
	const reachTicks, reachPercent = 20, 5
	reach := max(reachTicks, int64(max(m.Reference.Price, -m.Reference.Price)/100*reachPercent/m.Rules.Tick))
	levels := m.Buys.Levels
	if side == spec.Sell {
		levels = m.Sells.Levels
	}
	for _, level := range levels {
		lots := (level.Quantity - c.own(m.Rules.Symbol, side, level.Price)) / m.Rules.Lot
		if lots == 0 || side.Better(through(&m.InstrumentView, side, -reach), level.Price) || !inTunnels(&m.Tunnels, level.Price) {
			continue
		}
		c.cancel(m.Rules.Symbol, func(o order) bool { return o.side == side && !side.Better(level.Price, o.price) })
		c.place(&m.Rules, side.Opposite(), c.between((lots+3)/4, (3*lots+3)/4)*m.Rules.Lot, level.Price, validate.ImmediateOrCancel)
		return true
	}
	return false
}

// inTunnels reports whether an order at a price would trade, and neither be refused nor start a call.
func inTunnels(t *venue.Bands, price spec.Price) bool {
	return !slices.ContainsFunc([]*spec.Band{t.Rejection, t.Auction, t.Average}, func(b *spec.Band) bool {
		return b != nil && (price < b.Low || price > b.High)
	})
}

// plan is what the crowd means to do in a call.
type plan struct {
	// pairs is how many more buys and sales it will enter, and sent how many it has.
	pairs, sent int64
	// extensions is how many it wants, and disturbed how many periods it has disturbed to get them.
	extensions, disturbed int
}

// playCall fills the book before the stretch in which a change extends the call, and sometimes trades in that too.
// Each order lapses at the fixing.
func (c *Crowd) playCall(p *pit, m *venue.Market, why occasion) {
	const mostPairs = 16
	in := &m.InstrumentView
	if p.call == nil {
		p.call = &plan{pairs: c.between(mostPairs/2, mostPairs), extensions: c.random.IntN(3) * c.random.IntN(2)}
		idle := p.touched.IsZero() && m.Volume+m.Buys.Total+m.Sells.Total == 0
		if idle && c.oneIn(5) { // some maturities go untraded, and are settled from their neighbours
			*p.call = plan{}
		}
	}
	call, left := p.call, in.Ends.Sub(c.venue.Now())
	send := func(side spec.Side, ticks int64) {
		c.place(&in.Rules, side, c.between(1, 9)*in.Rules.CallLot, through(in, side, ticks), validate.ImmediateOrCancel)
	}
	switch {
	case call.pairs > 0 && call.sent == 0: // so that the book crosses
		send(spec.Buy, c.between(1, 4))
		send(spec.Sell, c.between(1, 4))
	case why != unprompted || in.Ends.IsZero():
		return
	case call.pairs > 0 && left > in.Rules.Call.ExtensionWindow:
		send(spec.Buy, c.between(-6, 2)+c.between(-5, 5))
		send(spec.Sell, c.between(-6, 2)+c.between(-5, 5))
	case left <= min(in.Rules.Call.ExtensionWindow, 10*time.Second) && call.disturbed <= in.Extensions && call.disturbed < call.extensions:
		call.disturbed++
		send(sides[c.random.IntN(len(sides))], 9)
		return
	default:
		return
	}
	call.pairs, call.sent = call.pairs-1, call.sent+1
}
