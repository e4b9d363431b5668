package venue_test

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// naive is one instrument's rules as the manual words them, a trade at a time, in whole points and with
// no index. It makes no plan: it trades, and takes it all back if that was not enough.
type naive struct {
	now    time.Time
	orders []naiveOrder // every one there has been, by its number less one
	trades []naiveTrade
	clock  int // gives places in queues
	lines  []string

	// opening is the operator's reference, which trades before the one numbered openedAt do not outrank.
	opening, openedAt int64
	// centre is the average tunnel's, or zero. The period being summed ends at until.
	centre, sum, summed int64
	until               time.Time

	call naiveCall // zero in continuous trading
}

type naiveOrder struct {
	number                   int
	firm                     venue.Firm
	side                     spec.Side
	price, stop              int64 // zero for a market order, and for one that is not waiting
	quantity, filled, busted int64
	shown, showing, least    int64
	life                     validate.TimeInForce
	investor                 string
	mode                     validate.SelfTrade
	place                    int
	due, done                bool // due is triggered, and not yet in the book
}

type naiveTrade struct {
	buy, sell       int
	price, quantity int64
	busted          bool
}

type naiveCall struct {
	ends                    time.Time
	extensions, protections int
	disturbed               bool
}

const (
	point = 100_000_000 // as a price

	naiveRules = `rules: [{products: [DI1], tick: 1, call: {cancel: free, amend: free}, tunnels: {rejection: 6, auction: 3, average: 4, protection: 4}}]`

	rejectionWidth, auctionWidth, averageWidth, protectionWidth = 6, 3, 4, 4
)

func (o *naiveOrder) open() int64 { return o.quantity - o.filled - o.busted }

func (o *naiveOrder) inBook() bool { return !o.done && o.stop == 0 && !o.due }

// sign makes a bolder price a greater one.
func sign(side spec.Side) int64 { return map[spec.Side]int64{spec.Buy: 1, spec.Sell: -1}[side] }

func (o *naiveOrder) accepts(price int64) bool {
	return o.price == 0 || sign(o.side)*(o.price-price) >= 0
}

func (o *naiveOrder) showPart() { o.showing = min(cmp.Or(o.shown, o.open()), o.open()) }

func (n *naive) say(o *naiveOrder, what any) {
	n.lines = append(n.lines, fmt.Sprint(o.number, " ", what))
}

func (n *naive) requeue(o *naiveOrder) {
	n.clock++
	o.place = n.clock
	o.showPart()
}

func (n *naive) end(o *naiveOrder, reason venue.EndReason) {
	o.done = true
	n.say(o, reason)
}

func (n *naive) inCall() bool { return !n.call.ends.IsZero() }

// those lists the orders that have a rank, lowest first and then by place.
func (n *naive) those(rank func(*naiveOrder) (int64, bool)) (found []*naiveOrder) {
	for i := range n.orders {
		if _, ok := rank(&n.orders[i]); ok && !n.orders[i].done {
			found = append(found, &n.orders[i])
		}
	}
	slices.SortFunc(found, func(a, b *naiveOrder) int {
		rankA, _ := rank(a)
		rankB, _ := rank(b)
		return cmp.Or(cmp.Compare(rankA, rankB), cmp.Compare(a.place, b.place))
	})
	return found
}

func (n *naive) queue(side spec.Side) []*naiveOrder {
	return n.those(func(o *naiveOrder) (int64, bool) {
		return cmp.Or(-sign(side)*o.price, -point), o.side == side && o.inBook()
	})
}

func (n *naive) base() int64 {
	for _, t := range slices.Backward(n.trades[n.openedAt:]) {
		if !t.busted {
			return t.price
		}
	}
	return n.opening
}

func (n *naive) averageCentre() int64 { return cmp.Or(n.centre, n.base()*point) }

func (n *naive) forgetAverage() { n.centre, n.sum, n.summed, n.until = 0, 0, 0, time.Time{} }

func apart(a, b int64) int64 { return max(a-b, b-a) }

func (n *naive) breaches(price int64) bool {
	return apart(price, n.base()) > auctionWidth || apart(price*point, n.averageCentre()) > averageWidth*point
}

func (n *naive) trade(a, b *naiveOrder, price, quantity int64) {
	if a.side == spec.Sell {
		a, b = b, a
	}
	if n.until.IsZero() {
		n.centre, n.until = n.averageCentre(), n.now.Truncate(15*time.Second).Add(15*time.Second)
	}
	n.sum, n.summed = n.sum+price*quantity, n.summed+quantity
	n.trades = append(n.trades, naiveTrade{buy: a.number, sell: b.number, price: price, quantity: quantity})
	for _, o := range []*naiveOrder{a, b} {
		o.filled += quantity
		o.done = o.open() == 0
		n.say(o, fmt.Sprintf("fills %d at %d", quantity, price))
	}
}

// sweep trades an arriving order for as long as it can, and says what stopped it.
func (n *naive) sweep(o *naiveOrder) (ownOrder, breach bool) {
	for !o.done {
		queue := n.queue(o.side.Opposite())
		if len(queue) == 0 || !o.accepts(queue[0].price) {
			break
		}
		resting := queue[0]
		if o.investor != "" && o.investor == resting.investor && o.mode != validate.AllowSelfTrade {
			if o.mode == validate.CancelResting || o.mode == validate.CancelBoth {
				n.end(resting, venue.SelfTradeResting)
			}
			if o.mode != validate.CancelResting {
				return true, false
			}
			continue
		}
		if n.breaches(resting.price) {
			return false, true
		}
		quantity := min(o.open(), resting.showing)
		n.trade(o, resting, resting.price, quantity)
		o.showPart()
		if resting.showing -= quantity; resting.showing == 0 && !resting.done {
			n.requeue(resting)
			n.say(resting, "refilled")
		}
	}
	return false, false
}

func (n *naive) turn(o *naiveOrder) {
	if n.inCall() || !o.inBook() {
		return
	}
	least, filled, before, orders := min(o.least, o.open()), o.filled, *n, slices.Clone(n.orders)
	if o.life == validate.FillOrKill {
		least = o.open()
	}
	ownOrder, breach := n.sweep(o)
	short := o.filled-filled < least
	if short {
		*n = before
		copy(n.orders, orders)
	}
	switch {
	case ownOrder:
		n.end(o, venue.SelfTrade)
	case breach && !short:
		n.call = naiveCall{ends: n.now.Add(time.Minute)}
	case short || !o.done && o.immediate():
		n.end(o, venue.Unfilled)
	}
	n.trigger(n.trades[len(before.trades):])
}

func (o *naiveOrder) immediate() bool {
	return o.price == 0 || o.life == validate.ImmediateOrCancel || o.life == validate.FillOrKill
}

func (n *naive) trigger(trades []naiveTrade) {
	for _, t := range trades {
		for _, side := range []spec.Side{spec.Buy, spec.Sell} {
			for _, o := range n.those(func(o *naiveOrder) (int64, bool) {
				return sign(side) * o.stop, o.side == side && o.stop != 0 && sign(side)*(t.price-o.stop) >= 0
			}) {
				o.stop, o.due = 0, true
				n.requeue(o)
				n.say(o, "triggered")
			}
		}
	}
}

func (n *naive) cascade() {
	if due := n.those(func(o *naiveOrder) (int64, bool) { return 0, o.due }); len(due) > 0 {
		due[0].due = false
		n.requeue(due[0])
		n.turn(due[0])
		n.cascade()
	}
}

// fixing leaves the price to a book made afresh, which the auction package holds to brute force.
func (n *naive) fixing() (auction.Fixing, []auction.Trade) {
	var book auction.Book
	for _, o := range slices.Concat(n.queue(spec.Buy), n.queue(spec.Sell)) {
		book.Add(&auction.Order{ID: uint64(o.number), Side: o.side, Price: spec.Price(o.price), Market: o.price == 0, Open: o.open()})
	}
	f := book.Fix(auction.Pricing{Tick: 1, Low: 1, High: 1000, Reference: spec.Price(n.base()), HasReference: true})
	return f, book.Allocate(f)
}

func (n *naive) conditions() string {
	f, trades := n.fixing()
	fills := map[uint64]int64{}
	for _, t := range trades {
		fills[t.Buy.ID], fills[t.Sell.ID] = fills[t.Buy.ID]+t.Quantity, fills[t.Sell.ID]+t.Quantity
	}
	return fmt.Sprint(f, fills)
}

// watch does what may earn the call an extension.
func (n *naive) watch(do func()) {
	if !n.inCall() || n.call.ends.Sub(n.now) > 15*time.Second || n.call.extensions == 2 {
		do()
		return
	}
	before := n.conditions()
	do()
	n.call.disturbed = n.call.disturbed || before != n.conditions()
}

// tick lets a second pass.
func (n *naive) tick() {
	if n.now = n.now.Add(time.Second); n.now.Equal(n.until) {
		n.centre, n.sum, n.summed, n.until = (n.sum*point+n.summed/2)/n.summed, 0, 0, time.Time{}
	}
	if !n.now.Equal(n.call.ends) {
		return
	}
	switch f, _ := n.fixing(); {
	case n.call.disturbed:
		n.call.ends, n.call.extensions, n.call.disturbed = n.now.Add(30*time.Second), n.call.extensions+1, false
	case f.Quantity > 0 && apart(int64(f.Price), n.base()) > protectionWidth && n.call.protections < 3:
		n.call.ends, n.call.protections = n.now.Add(time.Minute), n.call.protections+1
	default:
		n.fix()
	}
}

func (n *naive) fix() {
	_, trades := n.fixing()
	for _, t := range trades {
		buy, sell := &n.orders[t.Buy.ID-1], &n.orders[t.Sell.ID-1]
		n.trade(buy, sell, int64(t.Price), t.Quantity)
		buy.showing, sell.showing = min(buy.showing, buy.open()), min(sell.showing, sell.open())
		n.forgetAverage()
	}
	for _, o := range slices.Concat(n.queue(spec.Buy), n.queue(spec.Sell)) {
		if o.immediate() {
			n.end(o, venue.Unfilled)
		}
	}
	n.call = naiveCall{}
	n.trigger(n.trades[len(n.trades)-len(trades):])
	n.cascade()
}
