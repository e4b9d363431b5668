package risk

import (
	"iter"
	"maps"
	"slices"
)

// Position is the net of an account's fills in an instrument: contracts bought less contracts sold.
type Position struct {
	Holding
	Net int64 `json:"net"`
}

// Net is the position of a holding.
func (d *Desk) Net(h Holding) int64 {
	_, e := d.read(h.Firm).accounts[Account(h.Account)].use(&Limit{}, &h)
	return e.Net
}

// SetPosition replaces a position.
func (d *Desk) SetPosition(h Holding, net int64) {
	h.Account = Account(h.Account)
	delete(d.spelt, h)
	d.Add(h, Exposure{Net: net - d.Net(h)})
}

// SetAsSpelt replaces the part of a position that came under one spelling of its account.
// It reads the journals of a release that took each spelling for another account.
func (d *Desk) SetAsSpelt(h Holding, net int64) {
	whole := h
	whole.Account = Account(h.Account)
	var parts spellings
	if found := d.spelt[whole]; found != nil {
		parts = *found
	}
	part := parts.nets[h.Account]
	if h == whole {
		part = d.Net(h) - parts.total
	}
	d.Add(h, Exposure{Net: net - part})
}

type spellings struct {
	total int64
	nets  map[string]int64
}

func (s *spellings) add(spelling string, change int64) {
	if s.nets == nil {
		s.nets = map[string]int64{}
	}
	s.total += change
	s.nets[spelling] += change
}

// Positions lists every position but those that are flat, by firm, account, product and symbol.
func (d *Desk) Positions() (all []Position) {
	for _, name := range d.Firms() {
		for h, e := range d.Holdings(name) {
			if e.Net != 0 {
				all = append(all, Position{h, e.Net})
			}
		}
	}
	return all
}

// Holdings yields a firm's exposures by account, product and symbol.
func (d *Desk) Holdings(name Firm) iter.Seq2[Holding, Exposure] {
	return func(yield func(Holding, Exposure) bool) {
		f := d.read(name)
		for _, account := range slices.Sorted(maps.Keys(f.accounts)) {
			for _, p := range f.accounts[account].products {
				for _, s := range p.value.symbols {
					if !yield(Holding{Firm: name, Account: account, Product: p.key, Symbol: s.key}, s.value) {
						return
					}
				}
			}
		}
	}
}
