package monitor

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/spec"
)

// record is an entry of the monitor's journal. It holds what was received, not
// what was made of it, so that a restart can apply other limits to the same day.
type record struct {
	Received *received `json:"received,omitempty"`
	// Shown is how many items have had their events written out.
	Shown int `json:"shown,omitempty"`
}

// received has a feed's messages and its sequence numbers after them, so that neither is kept without the other.
type received struct {
	Feed    string            `json:"feed"`
	At      time.Time         `json:"at"`
	Items   []feed.Item       `json:"items,omitempty"`
	Numbers fixclient.Numbers `json:"numbers"`
}

// store is the monitor's data folder, open for writing.
type store struct{ *journal.Journal }

func openStore(dir string, log zerolog.Logger, visit func(record) error) (store, error) {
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
		s.Cut(spec.DateOf(time.Now()))
	}
	return s, nil
}

// readStore reads a data folder that a monitor may be writing to.
func readStore(dir string, visit func(record) error) error {
	extent, err := journal.Directory(dir).Replay(decoding(dir, visit))
	if err == nil && extent.End == 0 {
		return fmt.Errorf("no monitor has kept anything in %s", dir)
	}
	return err
}

func decoding(dir string, visit func(record) error) func(journal.Block) error {
	return func(block journal.Block) error {
		return block.Records(func(_ journal.Position, data []byte) error {
			var r record
			if json.Unmarshal(data, &r) != nil {
				return fmt.Errorf("%s is not a monitor's data folder; give the monitor one of its own", dir)
			}
			return visit(r)
		})
	}
}

// add appends a record, which is durable after the next Sync, or in a moment without one.
func (s store) add(r record) error {
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	var batch journal.Batch
	batch.Add(func(dst []byte) []byte { return append(dst, data...) })
	s.Append(batch)
	return nil
}
