package auction

import (
	"iter"
	"math"

	"github.com/fixcall/fixcall/spec"
)

// Order is an order's place in a [Book]. While it is in one, only the book may change it.
type Order struct {
	// ID is the caller's name for the order. The book does not read it.
	ID uint64
	// Price is the limit. A market order ignores it.
	Price spec.Price
	// Open is the quantity still to trade.
	Open   int64
	Side   spec.Side
	Market bool

	prev, next *Order
}

// Accepts reports whether the order is willing to trade at the price.
func (o *Order) Accepts(price spec.Price) bool { return o.Market || !o.Side.Better(price, o.Price) }

// Book holds one instrument's orders in priority: market orders, then price,
// then time. The zero Book is empty. It is not safe for concurrent use.
type Book struct {
	levels     levelTree
	market     [2]queue
	marketOpen bySide
}

// Add puts an order with a positive open quantity behind all others at its price.
func (b *Book) Add(o *Order) { b.adjust(o, o.Open).push(o) }

// Reduce takes up to the whole open quantity off an order, which keeps its
// place. An order with nothing left leaves the book.
func (b *Book) Reduce(o *Order, quantity int64) {
	q := b.adjust(o, -quantity)
	if o.Open -= quantity; o.Open > 0 {
		return
	}
	q.unlink(o)
	if q.head == nil && !o.Market {
		b.levels.remove(keyOf(o.Side, o.Price))
	}
}

// Remove takes an order out of the book, leaving its open quantity zero.
func (b *Book) Remove(o *Order) { b.Reduce(o, o.Open) }

// adjust changes the total of the queue that o belongs in, and returns that queue.
func (b *Book) adjust(o *Order, delta int64) *queue {
	if o.Market {
		b.marketOpen = b.marketOpen.plus(on(o.Side, delta))
		return &b.market[index(o.Side)]
	}
	return b.levels.adjust(keyOf(o.Side, o.Price), delta)
}

// Quantity is the total open quantity on a side.
func (b *Book) Quantity(side spec.Side) int64 {
	return b.MarketQuantity(side) + b.levels.total.of(side)
}

// MarketQuantity is the part of [Book.Quantity] that is in market orders.
func (b *Book) MarketQuantity(side spec.Side) int64 { return b.marketOpen.of(side) }

// Orders yields a side's orders in priority. The book must not change meanwhile.
func (b *Book) Orders(side spec.Side) iter.Seq[*Order] {
	return func(yield func(*Order) bool) {
		if b.market[index(side)].each(yield) {
			b.levels.root.each(side, bestKey(side), side == spec.Buy, func(_ key, level *entry) bool { return level.each(yield) })
		}
	}
}

// Levels yields each limit price on a side with its open quantity, best first.
// The book must not change meanwhile.
func (b *Book) Levels(side spec.Side) iter.Seq2[spec.Price, int64] {
	return b.levelsFrom(side, bestKey(side), side == spec.Buy)
}

// LevelsFrom is like [Book.Levels], but begins at a price and goes up or down from there.
func (b *Book) LevelsFrom(side spec.Side, price spec.Price, down bool) iter.Seq2[spec.Price, int64] {
	return b.levelsFrom(side, keyOf(side, price), down)
}

func (b *Book) levelsFrom(side spec.Side, from key, down bool) iter.Seq2[spec.Price, int64] {
	return func(yield func(spec.Price, int64) bool) {
		b.levels.root.each(side, from, down, func(k key, level *entry) bool { return yield(k.price(), level.open.of(side)) })
	}
}

// Willing is the quantity on a side that accepts a price: the demand at it, or the supply.
func (b *Book) Willing(side spec.Side, price spec.Price) int64 {
	below, _, _ := b.levels.cutAt(keyOf(spec.Sell, price), finger{})
	if side == spec.Buy {
		return b.Quantity(spec.Buy) - below.of(spec.Buy)
	}
	return b.MarketQuantity(spec.Sell) + below.of(spec.Sell)
}

// bestKey is beyond the best price that a side can have.
func bestKey(side spec.Side) key {
	if side == spec.Buy {
		return math.MaxInt64
	}
	return math.MinInt64
}

func index(side spec.Side) int { return int(side-spec.Buy) & 1 }

// bySide is a quantity of buys and one of sells.
type bySide struct{ buy, sell int64 }

func on(side spec.Side, quantity int64) bySide {
	if side == spec.Buy {
		return bySide{buy: quantity}
	}
	return bySide{sell: quantity}
}

func (b bySide) of(side spec.Side) int64 {
	if side == spec.Buy {
		return b.buy
	}
	return b.sell
}

func (b bySide) plus(other bySide) bySide { return bySide{b.buy + other.buy, b.sell + other.sell} }

func (b bySide) both() int64 { return b.buy + b.sell }

// queue is the orders at one price, oldest first.
type queue struct{ head, tail *Order }

func (q *queue) push(o *Order) {
	o.prev, o.next = q.tail, nil
	if q.tail == nil {
		q.head = o
	} else {
		q.tail.next = o
	}
	q.tail = o
}

func (q *queue) unlink(o *Order) {
	if o.prev == nil {
		q.head = o.next
	} else {
		o.prev.next = o.next
	}
	if o.next == nil {
		q.tail = o.prev
	} else {
		o.next.prev = o.prev
	}
	o.prev, o.next = nil, nil
}

func (q *queue) each(yield func(*Order) bool) bool {
	for o := q.head; o != nil; o = o.next {
		if !yield(o) {
			return false
		}
	}
	return true
}
