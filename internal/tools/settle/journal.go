package settle

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/spec"
)

// ReadJournal adds both sides of each of the day's trades that stands in a venue's journal,
// and gives prices the venue's own. It counts and leaves out the products with no margin terms.
func (d *Day) ReadJournal(source journal.Source, prices *Prices, notice func(text string)) (otherProducts int, err error) {
	err = record.Trades(source, func(at time.Time, t *venue.Traded) error {
		if spec.DateOf(at) != d.date {
			return nil
		}
		d.firms[string(t.Buy.Firm)], d.firms[string(t.Sell.Firm)] = true, true
		err := d.Add(Trade{Position{accountOf(t.Buy), t.Symbol, t.Quantity}, t.Price})
		if err == nil {
			err = d.Add(Trade{Position{accountOf(t.Sell), t.Symbol, -t.Quantity}, t.Price})
		}
		if errors.Is(err, errNoTerms) {
			otherProducts++
		} else if err != nil {
			return fmt.Errorf("trade %v: %w", t.ID, err)
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	if d.firms[string(crowd.Firm)] {
		notice(venue.MadeUp)
	}
	// After the trades, so that a running venue's bust of one is seen in its price.
	keptFrom, err := record.Settlements(source, func(s *venue.Settlement) { prices.venue[Quote{Settlement, s.Symbol, s.Date}] = *s })
	switch since := keptFrom.In(spec.Zone()).Format(time.DateTime); {
	case err != nil || keptFrom.IsZero() || spec.DateOf(keptFrom) < d.date:
	case spec.DateOf(keptFrom) > d.date:
		return 0, fmt.Errorf("what the journal held before %s has been removed, so it no longer has the trades of %v", since, d.date)
	default:
		notice(fmt.Sprintf("what the journal held before %s has been removed, and any trades of the day with it", since))
	}
	return otherProducts, err
}

// leaveOutUnpriced serves a job that settles only a venue's currency futures, with a table of only
// their figures. It leaves out, and counts, the trades in any other product that no file names and that lacks a figure.
func (d *Day) leaveOutUnpriced(prices *Prices, notice func(text string)) (trades int) {
	named := map[spec.Product]bool{}
	for q := range prices.given {
		if !slices.Contains([]Figure{Settlement, Fixing, TxC, Spot}, q.Figure) {
			return 0
		}
		in, _ := d.rules.Instrument(q.Of, d.date) // what is no symbol names no product
		named[in.Product] = true
	}
	for _, p := range d.carried {
		named[d.instruments[p.Symbol].Product] = true
	}
	lacks := map[spec.Product]remarks{}
	for _, t := range d.trades {
		if in := d.instruments[t.Symbol]; in.Margin == nil && !named[in.Product] && (in.Valuation.Legs.Product == "" || !named[in.Valuation.Legs.Product]) {
			if lacks[in.Product] == nil {
				lacks[in.Product] = remarks{}
			}
			trial := calculator{source{d.rules, prices, lacks[in.Product], remarks{}}, HalfUp}
			trial.traded(t, in, d.legs[t.Symbol])
		}
	}
	for _, product := range slices.Sorted(maps.Keys(lacks)) {
		if len(lacks[product]) > 0 {
			notice(fmt.Sprintf("%s is left out: %s", product, strings.Join(lacks[product].sorted(), "; ")))
		}
	}
	sides := len(d.trades)
	d.trades = slices.DeleteFunc(d.trades, func(t Trade) bool { return len(lacks[d.instruments[t.Symbol].Product]) > 0 })
	return (sides - len(d.trades)) / 2
}

// accountOf puts the firm first, since two firms may use the same account
// number. It spells the account as it will be read back from a file of positions.
func accountOf(p venue.Party) string {
	account := strings.TrimSpace(textfile.String([]byte(p.Account)))
	if account == "" {
		return string(p.Firm)
	}
	return string(p.Firm) + "/" + account
}
