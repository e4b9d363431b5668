package record

import (
	"encoding/json"
	"io"
	"reflect"
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// history visits every record that a journal still holds.
func history(source journal.Source, visit func(journal.Position, ledger.Record) error) (journal.Extent, error) {
	return source.History(func(b journal.Block) error {
		return b.Records(func(at journal.Position, data []byte) error {
			r, err := ledger.Decode(data)
			if err != nil {
				return err
			}
			return visit(at, r)
		})
	})
}

// eventsOf visits a record's events, if it is an outcome.
func eventsOf(r ledger.Record, visit func(time.Time, venue.Event) error) error {
	if outcome, ok := r.(*ledger.Outcome); ok {
		return Events(outcome, visit)
	}
	return nil
}

// Trades visits every trade in a journal that has not been busted, oldest first, with its
// market time. It needs no lock, so a venue may be running.
func Trades(source journal.Source, visit func(at time.Time, trade *venue.Traded) error) error {
	// A bust comes after its trade, so the journal is read twice, and the second time only as far as the first.
	busted := map[venue.TradeID]bool{}
	read, err := history(source, func(_ journal.Position, r ledger.Record) error {
		return eventsOf(r, func(_ time.Time, e venue.Event) error {
			if bust, ok := e.(*venue.Busted); ok {
				busted[bust.ID] = true
			}
			return nil
		})
	})
	if err != nil {
		return err
	}
	_, err = history(source, func(position journal.Position, r ledger.Record) error {
		return eventsOf(r, func(at time.Time, e venue.Event) error {
			if trade, ok := e.(*venue.Traded); ok && position < read.End && !busted[trade.ID] {
				return visit(at.In(spec.Zone()), trade)
			}
			return nil
		})
	})
	return err
}

// Dump writes a line of JSON for each record, and after an outcome, for each of its events.
func Dump(source journal.Source, w io.Writer) error {
	type line struct {
		Position journal.Position `json:"position"`
		At       time.Time        `json:"at,omitzero"`
		Kind     string           `json:"kind"`
		Record   ledger.Record    `json:"record,omitempty"`
		Event    venue.Event      `json:"event,omitempty"`
		Body     string           `json:"body,omitempty"`
	}
	out := json.NewEncoder(w)
	_, err := history(source, func(position journal.Position, r ledger.Record) error {
		l := line{Position: position, Kind: reflect.TypeOf(r).Elem().Name(), Record: r}
		if report, ok := r.(*ledger.Report); ok {
			l.Body = string(wire.Display(nil, report.Body))
		}
		if err := out.Encode(l); err != nil {
			return err
		}
		return eventsOf(r, func(at time.Time, e venue.Event) error {
			return out.Encode(line{Position: position, At: at.In(spec.Zone()), Kind: reflect.TypeOf(e).Elem().Name(), Event: e})
		})
	})
	return err
}

// Summary is what [Verify] found.
type Summary struct {
	journal.Extent
	Records, Orders, Trades int
	// OpenOrders is how many orders a start would restore.
	OpenOrders int
}

// Verify checks every record's checksum and layout, and then rebuilds the venue
// and the sessions as a start would. It changes nothing.
func Verify(source journal.Source) (s Summary, err error) {
	s.Extent, err = history(source, func(_ journal.Position, r ledger.Record) error {
		s.Records++
		return eventsOf(r, func(_ time.Time, e venue.Event) error {
			switch e := e.(type) {
			case *venue.Accepted:
				s.Orders++
			case *venue.Traded:
				s.Trades++
			case *routing.Request:
				if e.Kind == venue.KindNew {
					s.Orders++
				}
			case *routing.Sent:
				if e.Kind == venue.KindNew {
					s.Orders++
				}
			case *routing.Progressed:
				if e.Contracts > 0 {
					s.Trades++
				}
			case *routing.Order:
				if e.Traded > 0 {
					s.Trades++
				}
			}
			return nil
		})
	})
	if err != nil {
		return s, err
	}
	state := NewState()
	_, err = source.Replay(ledger.New(ledger.Options{}, state.Replay).Load)
	s.OpenOrders = state.Venue.OpenOrders() + len(state.Open(routing.Everyone))
	return s, err
}
