package venue

import "math"

// Query asks for a page of orders or of trades, newest first.
type Query struct {
	// Firm and Symbol narrow it, if they are set. A trade is the firm's of either side.
	Firm   Firm
	Symbol string
	// Before, if set, leaves out that id and all later ones.
	Before uint64
	// Limit is the most items on the page, and at least one.
	Limit int
}

// Page is the answer to a [Query].
type Page[T any] struct {
	Items []T
	// Next is the Before of the following page, and zero if there is none.
	Next uint64
}

func (q *Query) last() uint64 {
	if q.Before == 0 {
		return math.MaxUint64
	}
	return q.Before - 1
}

func (q *Query) finds(o *order) bool {
	return (q.Firm == "" || q.Firm == o.client.Firm) && (q.Symbol == "" || q.Symbol == o.symbol)
}

// Orders lists the working orders, with the stops and the hidden quantities that the public cannot see.
func (v *Venue) Orders(q Query) (page Page[Order]) {
	for o := range v.orders.Backward(OrderID(q.last())) {
		switch n := len(page.Items); {
		case !q.finds(o):
		case n >= max(q.Limit, 1):
			page.Next = uint64(page.Items[n-1].ID)
			return page
		default:
			page.Items = append(page.Items, v.instruments[o.symbol].stateOf(o))
		}
	}
	return page
}

// Trades lists those of today's trades that are kept, the busted ones too.
func (v *Venue) Trades(q Query) (page Page[Trade]) {
	for i := v.deals.Len() - 1; i >= 0; i-- {
		switch d, n := v.deals.At(i), len(page.Items); {
		case uint64(d.id) > q.last() || !q.finds(d.buy.order) && !q.finds(d.sell.order):
		case n >= max(q.Limit, 1):
			page.Next = uint64(page.Items[n-1].ID)
			return page
		default:
			page.Items = append(page.Items, d.trade())
		}
	}
	return page
}
