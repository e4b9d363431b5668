package venue

import (
	"iter"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// books is where an instrument's live orders are. Each is in one of the first three, with all
// that it has open. A stop or an iceberg may also have a mark in one of the last three.
type books struct {
	book    auction.Book
	onClose auction.Book // until their call
	unseen  auction.Book // stops, until their turn

	// hidden has what the icebergs do not show, so the public sees book less hidden.
	hidden auction.Book
	// triggers has each waiting stop at its stop price, and on the other side: a stop buy is set off
	// by just those prices that a sale would accept. due has the triggered ones, in one queue.
	triggers, due auction.Book
	marks         map[OrderID]*mark
	open          int // how many orders there are
	// hadImmediate is set once any of them has been an immediate one. Without it, a fixing need not look for those.
	hadImmediate bool
	// earliestNanos is at or before the time at which each of them took its place.
	earliestNanos int64
}

type mark struct {
	auction.Order
	in *auction.Book
}

func (b *books) bookOf(o *order) *auction.Book {
	switch {
	case !o.parked:
		return &b.book
	case o.awaitsClose():
		return &b.onClose
	default:
		return &b.unseen
	}
}

// place puts an order at the back of its queue, with so much open and so much of that hidden.
func (b *books) place(o *order, open, hidden int64) {
	if b.open == 1 || o.sinceNanos < b.earliestNanos {
		b.earliestNanos = o.sinceNanos
	}
	o.Open, b.hadImmediate = open, b.hadImmediate || o.immediate()
	switch b.bookOf(o).Add(&o.Order); {
	case o.orderType == validate.StopLimit:
		b.mark(&b.triggers, auction.Order{ID: o.ID, Side: o.Side.Opposite(), Price: o.stopPrice, Open: 1})
	case o.parked && !o.awaitsClose():
		b.mark(&b.due, auction.Order{ID: o.ID, Side: spec.Buy, Market: true, Open: 1})
	default:
		b.hide(o, hidden)
	}
}

// lift takes an order out of the books, and returns what it had open.
func (b *books) lift(o *order) (open int64) {
	open = o.Open
	b.bookOf(o).Remove(&o.Order)
	b.unmark(o)
	return open
}

func (b *books) mark(in *auction.Book, at auction.Order) {
	if b.marks == nil {
		b.marks = map[OrderID]*mark{}
	}
	m := &mark{at, in}
	b.marks[OrderID(at.ID)] = m
	in.Add(&m.Order)
}

func (b *books) unmark(o *order) {
	if m := b.marks[o.id()]; m != nil {
		m.in.Remove(&m.Order)
		delete(b.marks, o.id())
	}
}

// hide sets how much of an order in the book is hidden.
func (b *books) hide(o *order, quantity int64) {
	if b.unmark(o); quantity > 0 {
		b.mark(&b.hidden, auction.Order{ID: o.ID, Side: o.Side, Price: o.Price, Open: quantity})
	}
}

func (b *books) hiddenOf(o *order) int64 {
	if o.shown == 0 || b.marks[o.id()] == nil {
		return 0
	}
	return b.marks[o.id()].Open
}

// reserve is what is hidden of an open quantity when a whole part is shown.
func reserve(open, shown int64) int64 {
	if shown == 0 {
		return 0
	}
	return max(open-shown, 0)
}

// shownLevel is what the public sees of one of the book's levels.
func (b *books) shownLevel(side spec.Side, price spec.Price, open int64) Level {
	for at, hidden := range b.hidden.LevelsFrom(side, price, false) {
		if at == price {
			open -= hidden
		}
		break
	}
	return Level{price, open}
}

// shownWilling is what the public sees of the demand at a price, or of the supply.
func (b *books) shownWilling(side spec.Side, price spec.Price) int64 {
	return b.book.Willing(side, price) - b.hidden.Willing(side, price)
}

// shownFixing leaves out of a fixing's imbalance what is hidden. What would trade is no secret.
func (b *books) shownFixing(f auction.Fixing) auction.Fixing {
	if f.Imbalance > 0 {
		f.Imbalance = max(f.Imbalance-b.hidden.Willing(spec.Buy, f.Price), 0)
	} else if f.Imbalance < 0 {
		f.Imbalance = min(f.Imbalance+b.hidden.Willing(spec.Sell, f.Price), 0)
	}
	return f
}

// first is the order with priority on a side, or nil.
func first(book *auction.Book, side spec.Side) *auction.Order {
	if book.Quantity(side) > 0 {
		for o := range book.Orders(side) {
			return o
		}
	}
	return nil
}

// orderAt is the order that has a place in a book.
func (v *Venue) orderAt(place *auction.Order) *order { return v.orders.Get(OrderID(place.ID)) }

// resting yields an instrument's orders in priority: the book's, those on close, the waiting stops and the triggered ones.
func (v *Venue) resting(in *instrument) iter.Seq[*order] {
	return v.ordersIn(&in.book, &in.onClose, &in.triggers, &in.due)
}

// ordersIn yields the buys and then the sells of each book in turn.
func (v *Venue) ordersIn(books ...*auction.Book) iter.Seq[*order] {
	return func(yield func(*order) bool) {
		for _, book := range books {
			for _, side := range [...]spec.Side{spec.Buy, spec.Sell} {
				for o := range book.Orders(side) {
					if !yield(v.orderAt(o)) {
						return
					}
				}
			}
		}
	}
}

// stateOf is a live order's whole state.
func (b *books) stateOf(o *order) Order {
	s := o.state()
	s.Hidden = b.hiddenOf(o)
	return s
}
