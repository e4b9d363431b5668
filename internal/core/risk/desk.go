package risk

import (
	"iter"
	"maps"
	"slices"

	"github.com/fixcall/fixcall/spec"
)

// Desk is the limits, and what each firm has against them. It counts whether or
// not there is a limit, so that one set later starts from the truth. The zero
// Desk is ready to use. It is not safe for concurrent use.
type Desk struct {
	limits []Limit
	firms  map[Firm]*firm
}

type firm struct {
	blocked bool
	// whole nets the accounts against each other. An account with nothing is dropped.
	whole    tally
	accounts map[string]*tally
	// recent is the throttles' windows, by the index of their limit.
	recent map[int]*window
}

func (d *Desk) firm(name Firm) *firm { return entry(&d.firms, name) }

// entry is a map's value for a key. It makes the value, and the map, if need be.
func entry[K comparable, V any](m *map[K]*V, key K) *V {
	value := (*m)[key]
	if value == nil {
		if value = new(V); *m == nil {
			*m = map[K]*V{}
		}
		(*m)[key] = value
	}
	return value
}

// Limits is the limits in force. The caller must not change them.
func (d *Desk) Limits() []Limit { return d.limits }

// SetLimits replaces the limits. Orders that are already working stay.
func (d *Desk) SetLimits(limits []Limit) {
	d.limits = limits
	for _, f := range d.firms {
		clear(f.recent)
	}
}

// Block throws or resets a firm's kill switch.
func (d *Desk) Block(name Firm, blocked bool) { d.firm(name).blocked = blocked }

// Blocked reports whether a firm's kill switch is thrown.
func (d *Desk) Blocked(name Firm) bool { return d.firms[name] != nil && d.firms[name].blocked }

// Firms lists the firms that the desk has heard of.
func (d *Desk) Firms() []Firm { return slices.Sorted(maps.Keys(d.firms)) }

// Add counts a change of exposure.
func (d *Desk) Add(h Holding, change Exposure) {
	if change == (Exposure{}) {
		return
	}
	d.firm(h.Firm).whole.add(&h, change)
	d.AddToAccount(h, change)
}

// AddToAccount counts a change against an account alone. It is for an order
// that may be moving there, and that its firm counts already.
func (d *Desk) AddToAccount(h Holding, change Exposure) {
	f := d.firm(h.Firm)
	account := entry(&f.accounts, h.Account)
	if account.add(&h, change); len(account.products) == 0 {
		delete(f.accounts, h.Account)
	}
}

// SetPosition replaces the net of an account's fills in an instrument.
func (d *Desk) SetPosition(h Holding, net int64) {
	_, e, _ := d.firm(h.Firm).accounts[h.Account].at(&h)
	d.Add(h, Exposure{Net: net - e.Net})
}

// CloseOut drops every position in an instrument that has expired.
func (d *Desk) CloseOut(product spec.Product, symbol string) {
	for name, f := range d.firms {
		for account := range f.accounts {
			d.SetPosition(Holding{Firm: name, Account: account, Product: product, Symbol: symbol}, 0)
		}
	}
}

// Holdings yields a firm's exposures by account, product and symbol.
func (d *Desk) Holdings(name Firm) iter.Seq2[Holding, Exposure] {
	return func(yield func(Holding, Exposure) bool) {
		f := d.firms[name]
		if f == nil {
			return
		}
		for _, account := range slices.Sorted(maps.Keys(f.accounts)) {
			products := f.accounts[account].products
			for _, product := range slices.Sorted(maps.Keys(products)) {
				for _, symbol := range slices.Sorted(maps.Keys(products[product].symbols)) {
					if !yield(Holding{Firm: name, Account: account, Product: product, Symbol: symbol}, *products[product].symbols[symbol]) {
						return
					}
				}
			}
		}
	}
}

// tallyFor is what a limit is measured against, and nil if that is nothing.
func (f *firm) tallyFor(l *Limit) *tally {
	if l.Account == "" {
		return &f.whole
	}
	return f.accounts[l.Account]
}

// UseOf is how much of a limit a firm has used. Where the limit names no
// product, Long and Short are those of the product that comes closest.
func (d *Desk) UseOf(l *Limit, name Firm) (most Use) {
	f := d.firms[name]
	if f == nil || f.tallyFor(l) == nil {
		return most
	}
	for code, p := range f.tallyFor(l).products {
		if l.Product == "" || l.Product == code {
			most = Use{Long: max(most.Long, p.Long), Short: max(most.Short, p.Short), Orders: most.Orders + p.Orders}
		}
	}
	return most
}
