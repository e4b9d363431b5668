package risk

import (
	"fmt"
	"maps"
	"slices"
)

// Desk is the limits, and what each firm has against them. It counts whether or
// not there is a limit, so that one set later starts from the truth. It takes an
// account in any spelling. The zero Desk is ready to use. It is not safe for concurrent use.
type Desk struct {
	limits []Limit
	index  index
	firms  map[Firm]*firm
	// spelt is the part of each position that came under another spelling of its account.
	spelt map[Holding]*spellings
}

type firm struct {
	blocked bool
	// whole nets the accounts against each other. An account with nothing is dropped.
	whole    tally
	accounts map[string]*tally
	traffic
	history
	alerts []Alert
}

func (d *Desk) firm(name Firm) *firm { return entry(&d.firms, name) }

// read is [Desk.firm] for a caller that changes nothing.
func (d *Desk) read(name Firm) *firm {
	if f := d.firms[name]; f != nil {
		return f
	}
	return new(firm)
}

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

// Limits is the limits in force. Nobody may change them.
func (d *Desk) Limits() []Limit { return d.limits }

// SetLimits replaces the limits. Working orders stay, and so does what the throttles and the repeat guards have counted.
func (d *Desk) SetLimits(limits []Limit) {
	d.limits, d.index = limits, newIndex(limits)
	for _, f := range d.firms {
		f.trim(d.index.memory)
	}
}

// Block throws or resets a firm's kill switch.
func (d *Desk) Block(name Firm, blocked bool) { d.firm(name).blocked = blocked }

// Blocked reports whether a firm's kill switch is thrown.
func (d *Desk) Blocked(name Firm) bool { return d.read(name).blocked }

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
	spelling := h.Account
	if h.Account = Account(spelling); h.Account != spelling && change.Net != 0 {
		entry(&d.spelt, h).add(spelling, change.Net)
	}
	f := d.firm(h.Firm)
	account := entry(&f.accounts, h.Account)
	if account.add(&h, change); len(account.products) == 0 {
		delete(f.accounts, h.Account)
	}
}

// UseOf is how much of a limit a firm has used. Where the entry holds several
// accounts, products or instruments each by itself, it is the most that any has.
func (d *Desk) UseOf(l *Limit, name Firm) (most Use) {
	f := d.read(name)
	switch l.Account {
	case "":
		return f.whole.most(l)
	case Each:
		for _, account := range f.accounts {
			most = most.or(account.most(l))
		}
		return most
	default:
		return f.accounts[Account(l.Account)].most(l)
	}
}

// Exceeded says which of an entry's limits each firm is over already.
func (d *Desk) Exceeded(l *Limit) (excesses []string) {
	for _, name := range d.Firms() {
		if l.Firm != "" && l.Firm != name {
			continue
		}
		use, scope := d.UseOf(l, name), l.scope(&Holding{Firm: name, Account: l.Account, Product: l.Product, Symbol: l.Symbol})
		compare := func(key Key, most *int64, used int64) {
			if most != nil && used > *most {
				excesses = append(excesses, fmt.Sprintf("%s is %d for %s, and %d is in use already; no order will be cancelled", key, *most, scope, used))
			}
		}
		compare("max_position", l.MaxPosition, max(use.Long, use.Short))
		compare("max_long", l.MaxLong, use.Long)
		compare("max_short", l.MaxShort, use.Short)
		compare("max_open_orders", l.MaxOpenOrders, use.Orders)
	}
	return excesses
}
