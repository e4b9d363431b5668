package journals

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/user"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/jetstream"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/spec"
)

// Backup copies the journal that the settings name, which a venue may be using, into a new folder.
func Backup(ctx context.Context, settings *config.Settings, into string, log zerolog.Logger) (copied journal.Extent, err error) {
	err = read(ctx, settings, false, log, func(source journal.Source) error {
		copied, err = journal.Directory(into).Import(source, log, journal.Directory.LabelBackup)
		return err
	})
	return copied, err
}

// Restored is what a restore came to.
type Restored struct {
	// Ends is the market time of the last thing that the journal knows, and zero if it knows nothing.
	Ends time.Time
	// LastID is what each kind of id goes on from.
	LastID  uint64
	Working []venue.Order
	// upstream is nil for a venue, and otherwise gives an order's ids at the filter's upstream.
	upstream func(venue.OrderID) (orderID, clOrdID string)
}

// Restore makes a journal that has lost its end fit to serve. With a backup, which it
// only reads, it copies that to where the settings say. Without, it takes what is there.
func Restore(ctx context.Context, settings *config.Settings, backup string, log zerolog.Logger) (*Restored, error) {
	r, data := new(Restored), journal.Directory(settings.Data)
	change := func(store journal.Store) error { return r.carryOn(store, settings, log) }
	inFolder := func(dir journal.Directory) error {
		if held, err := dir.HoldsJournal(); err != nil || !held {
			return errors.Join(err, fmt.Errorf("%s holds no journal; name the backup to restore", dir))
		}
		files, err := journal.OpenFiles(dir, log)
		if err != nil {
			return err
		}
		return errors.Join(files.Amend(change), files.Close())
	}
	switch streamed := len(settings.Stream.Servers) > 0; {
	case backup == "" && streamed:
		return r, jetstream.Amend(ctx, settings.Stream, log, change)
	case backup == "":
		return r, inFolder(data)
	case !streamed:
		_, err := data.Import(journal.Directory(backup), log, inFolder)
		return r, err
	}
	// The stream gets the journal with the restore in it, so that no venue can start from it without.
	if err := os.MkdirAll(settings.Data, 0o700); err != nil {
		return r, fmt.Errorf("making the data folder: %w", err)
	}
	aside, err := os.MkdirTemp(settings.Data, "restore.tmp")
	if err != nil {
		return r, err
	}
	if _, err = journal.Directory(aside).Import(journal.Directory(backup), log, inFolder); err == nil {
		err = jetstream.Restore(ctx, journal.Directory(aside), settings.Stream, log)
	}
	return r, errors.Join(err, os.RemoveAll(aside))
}

// idEpoch is when ids would have begun if one had been given each microsecond. No venue gives
// them that fast, so that count is above all that were lost, those after an earlier restore too.
var idEpoch = time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)

// carryOn journals the restore. Market time stays where it was: what has fallen due is for the start to do.
func (r *Restored) carryOn(store journal.Store, settings *config.Settings, log zerolog.Logger) (err error) {
	state := record.NewState()
	book := ledger.New(ledger.Options{Synced: func(time.Duration) {}, Log: log}, state.Replay)
	begun := cmp.Or(settings.Clock, time.Now())
	if err := book.Open(store, spec.DateOf(begun)); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	if r.Ends = state.Venue.Now(); !r.Ends.IsZero() {
		begun = r.Ends
	}

	last := state.Venue.LastIDs()
	r.LastID = uint64(max(time.Since(idEpoch).Microseconds(), 0))
	if r.LastID <= max(uint64(last.Order), uint64(last.Exec), uint64(last.Trade), uint64(state.Counters.Request), uint64(state.Counters.Exec)) {
		return fmt.Errorf("this machine's clock says %s, which is behind the journal's ids; set it right", time.Now().Format(time.RFC3339))
	}
	events := []venue.Event{&venue.Restored{From: begun}}
	if state.Filters() {
		events = append(events, &routing.Counters{Prefix: state.Counters.Prefix, Request: routing.Number(r.LastID), Exec: venue.ExecID(r.LastID)}, &routing.Doubted{})
		r.upstream = func(id venue.OrderID) (string, string) {
			return state.Order(id).UpstreamID, state.Name(state.Order(id).Current)
		}
	} else {
		events = append(events, &venue.Counters{Order: venue.OrderID(r.LastID), Exec: venue.ExecID(r.LastID), Trade: venue.TradeID(r.LastID)})
	}
	t := ledger.Transaction{Outcome: ledger.Outcome{At: begun, Action: "restore" + byWhom()}}
	for _, e := range events {
		new(record.Encoder).Append(&t.Outcome, begun, e)
	}
	book.Commit(&t)

	for _, session := range settings.Sessions {
		book.Session(string(session.CompID)) // it may have first logged on after the backup
	}
	for _, name := range book.Names() {
		// A filter's upstream, whose name no CompID could be, is never sent an order twice.
		book.Session(name).Restore(!strings.Contains(name, ">"))
	}
	r.Working = state.Working()
	return nil
}

func byWhom() string {
	if who, err := user.Current(); err == nil {
		return " by " + who.Username
	}
	return ""
}
