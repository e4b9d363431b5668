package risk

import (
	"slices"
	"time"
)

// rule is an entry of the limits, made ready for use.
type rule struct {
	Limit
	// rank is its place in the list. Of the entries that an order breaks, the first is named.
	rank    int
	allowed map[string]bool
}

// shape says which parts of a scope are named.
type shape struct{ firm, account, product, symbol bool }

func (s shape) of(h *Holding) (address Holding) {
	if s.firm {
		address.Firm = h.Firm
	}
	if s.account {
		address.Account = h.Account
	}
	if s.product {
		address.Product = h.Product
	}
	if s.symbol {
		address.Symbol = h.Symbol
	}
	return address
}

// index finds the entries that cover an order, at a cost that does not grow with those that do not.
type index struct {
	// byShape has each entry under the parts that its scope names.
	byShape []shelf
	// memory is the longest repeat window.
	memory time.Duration
}

type shelf struct {
	shape
	rules map[Holding][]rule
}

func (l *Limit) address() Holding {
	return Holding{Firm: l.Firm, Account: Account(named(l.Account)), Product: l.Product, Symbol: named(l.Symbol)}
}

func newIndex(limits []Limit) (x index) {
	for i := range limits {
		r := rule{Limit: limits[i], rank: i}
		if r.Accounts != nil {
			r.allowed = map[string]bool{}
			for _, account := range *r.Accounts {
				r.allowed[Account(account)] = true
			}
		}
		if r.RepeatWindow != nil {
			x.memory = max(x.memory, time.Duration(*r.RepeatWindow))
		}
		address := r.address()
		s := shape{r.Firm != "", named(r.Account) != "", r.Product != "", address.Symbol != ""}
		at := slices.IndexFunc(x.byShape, func(other shelf) bool { return other.shape == s })
		if at < 0 {
			at, x.byShape = len(x.byShape), append(x.byShape, shelf{s, map[Holding][]rule{}})
		}
		x.byShape[at].rules[address] = append(x.byShape[at].rules[address], r)
	}
	return x
}

// covering appends the entries that cover a holding, in their order.
func (x *index) covering(found []*rule, h *Holding) []*rule {
	for _, s := range x.byShape {
		rules := s.rules[s.of(h)]
		for i := range rules {
			found = append(found, &rules[i])
		}
	}
	slices.SortFunc(found, func(a, b *rule) int { return a.rank - b.rank })
	return found
}
