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

// ReadJournal adds both sides of each of the day's trades in a venue's data
// folder. It counts and leaves out those in products with no margin terms.
func (d *Day) ReadJournal(dir journal.Directory) (otherProducts int, err error) {
	err = record.Trades(dir, func(at time.Time, t *venue.Traded) error {
		if spec.DateOf(at) != d.date {
			return nil
		}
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
	return otherProducts, err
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
