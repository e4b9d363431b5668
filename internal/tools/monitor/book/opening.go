package book

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/spec"
)

// Opening is the positions with which a day begins.
type Opening struct {
	// Date, unless it is zero, is the trade date that they open: they have every earlier fill in them.
	Date spec.Date `json:"date,omitzero"`
	Held []Held    `json:"held"`
}

// Held is one opening position.
type Held struct {
	Session  string          `json:"session,omitempty"`
	Account  string          `json:"account,omitempty"`
	Contract follow.Contract `json:"contract"`
	Net      follow.Quantity `json:"net"`
}

// CanOpen says why the book cannot open a trade date, if it cannot.
func (b *Book) CanOpen(date spec.Date) error {
	if date != 0 && date <= b.kept.Carried {
		return fmt.Errorf("the fills of %v have been carried into a later day, so %v can no longer be opened", b.kept.Carried, date)
	}
	return nil
}

// Open puts positions in the place of those that the day began with. The day's fills stay on top of them.
func (b *Book) Open(from Source, at time.Time, opening Opening) []Event {
	b.events = b.events[:0]
	b.kept.Opened = max(b.kept.Opened, opening.Date)
	maps.DeleteFunc(b.kept.Positions, func(_ holder, p *position) bool { return p.Unclaimed })
	for _, p := range b.kept.Positions {
		p.Net, p.Tallies = follow.Quantity{}, slices.DeleteFunc(p.Tallies, func(t tally) bool { return b.inOpening(t.Date) })
		for _, t := range p.Tallies {
			p.Net = p.Net.Plus(t.Change)
		}
	}
	b.reindex()
	known, written := b.holders(), map[follow.Contract]contractID{}
	for _, held := range opening.Held {
		if written[held.Contract] == 0 {
			b.kept.LastContract++
			written[held.Contract] = b.kept.LastContract
			b.kept.Contracts[b.kept.LastContract] = &contract{Contract: held.Contract, Label: Series(held.Contract), Written: true}
			b.listLookalike(b.kept.LastContract)
		}
		b.hold(holder{held.Session, held.Account, written[held.Contract]}, held.Net)
	}
	r := &report{Source: from, At: at}
	reported := slices.DeleteFunc(slices.Sorted(maps.Keys(b.kept.Contracts)), func(id contractID) bool { return b.kept.Contracts[id].Written })
	for _, id := range reported {
		b.adopt(id)
	}
	for _, id := range reported {
		b.suspect(r, id)
	}
	for _, h := range known {
		b.claim(h)
	}
	// Each sum that is now past its limit has an alert, as though from nothing.
	clear(b.exposures)
	b.moved = b.moved[:0]
	for _, h := range b.holders() {
		b.moved = append(b.moved, movement{holder: h, change: b.kept.Positions[h].Net})
	}
	b.checkLimits(r)
	return b.events
}

func (b *Book) inOpening(date spec.Date) bool { return date != 0 && date < b.kept.Opened }

func (b *Book) holders() []holder {
	return slices.SortedFunc(maps.Keys(b.kept.Positions), func(x, y holder) int {
		return cmp.Or(b.holding(x).compare(b.holding(y)), cmp.Compare(x.Contract, y.Contract))
	})
}

// hold adds to an opening position.
func (b *Book) hold(h holder, net follow.Quantity) {
	if b.kept.Positions[h] == nil {
		b.kept.Positions[h] = &position{Unclaimed: true}
		b.await(h)
	}
	b.kept.Positions[h].Net, b.moved = b.kept.Positions[h].Net.Plus(net), append(b.moved, movement{holder: h, change: net})
}

// await lists an opening position for its contract to adopt, or else for its holder to claim.
func (b *Book) await(h holder) {
	if c := b.kept.Contracts[h.Contract]; c.Written {
		b.written[c.Symbol] = append(b.written[c.Symbol], h)
	} else {
		b.unclaimed[h.claimKey()] = append(b.unclaimed[h.claimKey()], h)
	}
}

func (b *Book) transfer(from, to holder) {
	net := b.kept.Positions[from].Net
	delete(b.kept.Positions, from)
	b.moved = append(b.moved, movement{holder: from, change: net.Negated(), leaving: true})
	b.hold(to, net)
}

// adopt moves to a contract the opening positions that are in it, however their file spelled it.
func (b *Book) adopt(id contractID) {
	c := b.kept.Contracts[id].Contract
	for _, symbol := range append(Tickers(c), strings.ToUpper(c.Symbol)) {
		if len(b.written[symbol]) == 0 {
			continue
		}
		b.written[symbol] = slices.DeleteFunc(b.written[symbol], func(h holder) bool {
			_, surely := Fits(b.kept.Contracts[h.Contract].Contract, c)
			if surely {
				b.transfer(h, holder{h.Session, h.Account, id})
			}
			return surely
		})
	}
}

// claimKey is what an opening position has in common with its holder.
type claimKey struct {
	account  string
	contract contractID
}

func (h holder) claimKey() claimKey {
	return claimKey{csvfile.Key(norm.NFC.String(h.Account)), h.Contract}
}

// claim gives a holder its opening positions, however their file spelled its account. One with no session goes to the first that trades it.
func (b *Book) claim(h holder) {
	key := h.claimKey()
	b.kept.Positions[h].Unclaimed = false
	b.unclaimed[key] = slices.DeleteFunc(b.unclaimed[key], func(opening holder) bool {
		own := opening.Session == "" || opening.Session == h.Session
		if own && opening != h {
			b.transfer(opening, h)
		}
		return own
	})
	if len(b.unclaimed[key]) == 0 {
		delete(b.unclaimed, key)
	}
}
