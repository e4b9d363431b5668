package routing

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// keptQuotes is how many of an instrument's fills can be busted, from the last back, with the reference following.
const keptQuotes = 128

// Quote is a fill that became an instrument's reference price, with the reference that it displaced.
type Quote struct {
	Order     Number          `json:"order"`
	Fill      int             `json:"fill"`
	Price     spec.Price      `json:"price"`
	Displaced spec.Settlement `json:"displaced"`
}

// Quotes restores an instrument's from a snapshot, oldest first.
type Quotes struct {
	venue.Foreign
	Symbol string  `json:"symbol"`
	Quotes []Quote `json:"quotes"`
}

// Requoted is the reference once a fill has been busted or corrected. It is the present one unless that is the fill's price.
func (t *Table) Requoted(o *Order, c *follow.Change, present spec.Settlement) spec.Settlement {
	quotes := t.quotes[o.Symbol]
	if len(quotes) == 0 {
		return present
	}
	if last := &quotes[len(quotes)-1]; last.Order == o.ID && last.Fill == c.Number {
		return last.replaced(present, &c.Fill)
	}
	return present
}

// replaced is what becomes of a reference that came after the quote, once its fill has changed. An operator's stands.
func (q *Quote) replaced(reference spec.Settlement, now *follow.Fill) spec.Settlement {
	switch {
	case reference.Price != q.Price:
		return reference
	case now.Busted:
		return q.Displaced
	default:
		return spec.Settlement{Price: now.Price, Date: reference.Date}
	}
}

func (t *Table) quote(o *Order, e *Progressed) {
	quotes, fill := t.quotes[o.Symbol], &e.Change.Fill
	if e.Quoted {
		t.quotes[o.Symbol] = append(quotes[len(quotes)/keptQuotes:], Quote{o.ID, e.Change.Number, fill.Price, e.Displaced})
		return
	}
	i := slices.IndexFunc(quotes, func(q Quote) bool { return q.Order == o.ID && q.Fill == e.Change.Number })
	if i < 0 {
		return
	}
	if i+1 < len(quotes) {
		quotes[i+1].Displaced = quotes[i].replaced(quotes[i+1].Displaced, fill)
	}
	if quotes[i].Price = fill.Price; fill.Busted {
		t.quotes[o.Symbol] = slices.Delete(quotes, i, i+1)
	}
}
