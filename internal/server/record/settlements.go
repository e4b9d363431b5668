package record

import (
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
)

// Settlements visits every change of a settlement price in a journal, oldest first. If
// the journal's beginning has been removed, it returns the market time of what is now first.
func Settlements(source journal.Source, visit func(*venue.Settlement)) (keptFrom time.Time, err error) {
	extent, err := history(source, func(_ journal.Position, r ledger.Record) error {
		return eventsOf(r, func(at time.Time, e venue.Event) error {
			if keptFrom.IsZero() {
				keptFrom = at
			}
			if settlement, ok := e.(*venue.Settlement); ok {
				visit(settlement)
			}
			return nil
		})
	})
	if extent.Start == 0 {
		return time.Time{}, err
	}
	return keptFrom, err
}
