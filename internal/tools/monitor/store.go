package monitor

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/spec"
)

// record is an entry of the monitor's journal. Within a day it holds what was
// received, not what was made of it, so that a restart can apply other limits.
type record struct {
	Received *received `json:"received,omitempty"`
	// Shown is how many items have had their events written out.
	Shown  int     `json:"shown,omitempty"`
	Opened *opened `json:"opened,omitempty"`
	Rolled *rolled `json:"rolled,omitempty"`
	// Queued is an alert for the webhook, and Posted says that the oldest is done with.
	Queued json.RawMessage `json:"queued,omitempty"`
	Posted bool            `json:"posted,omitempty"`
	// Down takes the place of [progress.Down].
	Down map[string]bool `json:"down,omitempty"`
}

// received has a feed's messages and its sequence numbers after them, so that neither is kept without the other.
type received struct {
	Feed    string            `json:"feed"`
	At      time.Time         `json:"at"`
	Items   []feed.Item       `json:"items,omitempty"`
	Numbers fixclient.Numbers `json:"numbers"`
}

// opened is a file of opening positions.
type opened struct {
	File string    `json:"file"`
	At   time.Time `json:"at"`
	book.Opening
}

// rolled is the first record of each day but the first. It has all that is carried, so that no earlier day is needed.
type rolled struct {
	progress
	Book []byte `json:"book"`
}

// progress is what the records so far come to, besides the book.
type progress struct {
	// At is the latest time on any of them.
	At time.Time `json:"at"`
	// Items counts what has been applied.
	Items   int                          `json:"items"`
	Numbers map[string]fixclient.Numbers `json:"numbers"`
	// Opening is a digest of the last opening positions.
	Opening string `json:"opening,omitempty"`
	Outbox  outbox `json:"outbox"`
	// Down says of each feed whether the webhook was last told that it is down.
	Down map[string]bool `json:"down,omitempty"`
}

// store is the monitor's data folder, open for writing. The zero store keeps nothing.
type store struct{ *journal.Journal }

func openStore(dir string, today spec.Date, log zerolog.Logger, visit func(record) error) (store, error) {
	files, err := journal.OpenFiles(journal.Directory(dir), log)
	if err != nil {
		return store{}, err
	}
	end, err := files.Load(decoding(dir, visit))
	if err != nil {
		return store{}, errors.Join(err, files.Close())
	}
	s := store{journal.New(files, end, func(time.Duration) {})}
	if end == 0 {
		s.Cut(today)
	}
	return s, nil
}

// readStore reads a data folder that a monitor may be writing to: today's records, or with history every day's.
func readStore(dir string, history bool, visit func(record) error) error {
	held, err := journal.Directory(dir).HoldsJournal()
	switch {
	case err != nil:
	case !held:
		err = fmt.Errorf("no monitor has kept anything in %s; name its folder with --data", dir)
	case history:
		_, err = journal.Directory(dir).History(decoding(dir, visit))
	default:
		_, err = journal.Directory(dir).Replay(decoding(dir, visit))
	}
	return err
}

func decoding(dir string, visit func(record) error) func(journal.Block) error {
	return func(block journal.Block) error {
		return block.Records(func(_ journal.Position, data []byte) error {
			var r record
			if json.Unmarshal(data, &r) != nil {
				return fmt.Errorf("%s is not a monitor's data folder; give the monitor one of its own with --data", dir)
			}
			return visit(r)
		})
	}
}

// add appends a record, which is durable after the next Sync, or in a moment without one. That Sync also gives any error.
func (s store) add(r record) {
	if s.Journal == nil {
		return
	}
	data, err := json.Marshal(r)
	if err != nil {
		s.Fail(err)
		return
	}
	var batch journal.Batch
	batch.Add(func(dst []byte) []byte { return append(dst, data...) })
	s.Append(batch)
}

// roll begins a day's file, and archives the earlier ones. Its snapshot is empty,
// and only marks where a start begins: a crash before that is saved leaves yesterday to be read again.
func (s store) roll(day spec.Date, carried *rolled) error {
	cut := s.Cut(day)
	s.add(record{Rolled: carried})
	if err := s.Sync(); err != nil {
		return err
	}
	return s.Save(&journal.Snapshot{Cut: cut, Day: day, Describe: func(func(journal.Batch)) {}})
}
