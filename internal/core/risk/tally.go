package risk

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fixcall/fixcall/spec"
)

// sheet is a map as a sorted list. An account holds few instruments, and among
// thousands of accounts, reaching them through maps costs more than the rest of the checks.
type sheet[K cmp.Ordered, V any] []line[K, V]

type line[K cmp.Ordered, V any] struct {
	key   K
	value V
}

func (s sheet[K, V]) find(key K) (at int, found bool) {
	const few = 4 // among which it is quicker to look at each
	for i := range min(len(s), few) {
		if s[i].key == key {
			return i, true
		}
	}
	return sort.Find(len(s), func(i int) int { return cmp.Compare(key, s[i].key) })
}

// get is the zero value for a key that is not there.
func (s sheet[K, V]) get(key K) (value V) {
	if at, found := s.find(key); found {
		value = s[at].value
	}
	return value
}

// open is the index of a key's line, which it makes if need be.
func (s *sheet[K, V]) open(key K) int {
	at, found := s.find(key)
	if !found {
		*s = slices.Insert(*s, at, line[K, V]{key: key})
	}
	return at
}

// tally is the exposures of one account, or of a whole firm.
type tally struct {
	orders   int64
	products sheet[spec.Product, productTally]
}

type productTally struct {
	Use
	symbols sheet[string, Exposure]
}

func (t *tally) add(h *Holding, change Exposure) {
	i := t.products.open(h.Product)
	p := &t.products[i].value
	j := p.symbols.open(h.Symbol)
	e := &p.symbols[j].value
	next := e.Plus(change)
	p.Use, *e, t.orders = p.moved(*e, next), next, t.orders+change.Orders
	if next != (Exposure{}) {
		return
	}
	if p.symbols = slices.Delete(p.symbols, j, j+1); len(p.symbols) == 0 {
		t.products = slices.Delete(t.products, i, i+1)
	}
}

// use is what an entry counts in a holding's place, and the holding's own part in that. The tally may be nil.
func (t *tally) use(l *Limit, h *Holding) (use Use, e Exposure) {
	if t == nil {
		return use, e
	}
	p := t.products.get(h.Product)
	if use, e = p.Use, p.symbols.get(h.Symbol); l.Symbol != "" {
		use = Use{}.moved(Exposure{}, e)
	} else if l.Product == "" {
		use.Orders = t.orders
	}
	return use, e
}

// most is the greatest use of an entry in any place. The tally may be nil.
func (t *tally) most(l *Limit) (most Use) {
	if t == nil {
		return most
	}
	for _, p := range t.products {
		switch {
		case l.Product != "" && l.Product != p.key:
		case l.Symbol == Each:
			for _, s := range p.value.symbols {
				most = most.or(Use{}.moved(Exposure{}, s.value))
			}
		default:
			use, _ := t.use(l, &Holding{Product: p.key, Symbol: l.Symbol})
			most = most.or(use)
		}
	}
	return most
}
