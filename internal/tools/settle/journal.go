package settle

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/spec"
)

// ReadJournal adds both sides of each of the day's trades that stands in a venue's
// journal, and gives prices the venue's own. It leaves out the products with no margin terms.
func (d *Day) ReadJournal(source journal.Source, prices *Prices, notice func(text string)) error {
	otherProducts := 0
	err := record.Trades(source, func(at time.Time, t *venue.Traded) error {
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
		return err
	}
	if otherProducts > 0 {
		notice(fmt.Sprintf("trades in products with no margin terms left out: %d", otherProducts))
	}
	// After the trades, so that a running venue's bust of one is seen in its price.
	keptFrom, err := record.Settlements(source, func(s *venue.Settlement) { prices.venue[Quote{Settlement, s.Symbol, s.Date}] = *s })
	switch since := keptFrom.In(spec.Zone()).Format(time.DateTime); {
	case err != nil || keptFrom.IsZero() || spec.DateOf(keptFrom) < d.date:
	case spec.DateOf(keptFrom) > d.date:
		return fmt.Errorf("what the journal held before %s has been removed, so it no longer has the trades of %v", since, d.date)
	default:
		notice(fmt.Sprintf("what the journal held before %s has been removed, and any trades of the day with it", since))
	}
	return err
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
