package jetstream

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// backEnd is one place for a journal, which can be opened again and again.
type backEnd struct {
	store  func() journal.Store
	source func() journal.Source
}

func inFiles(t *testing.T) backEnd {
	dir := journal.Directory(t.TempDir())
	return backEnd{
		store: func() journal.Store {
			store, err := journal.OpenFiles(dir, zerolog.Nop())
			must(t, err)
			return store
		},
		source: func() journal.Source { return dir },
	}
}

func onStream(t *testing.T, cluster natstest.Cluster) backEnd {
	settings := newJournal(cluster)
	return backEnd{
		store:  func() journal.Store { return join(t, settings) },
		source: func() journal.Source { return reader(t, settings) },
	}
}

// TestContract holds both stores to the same promises.
func TestContract(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 3, "")
	for name, test := range map[string]func(*testing.T, backEnd){
		"concurrent appends are durable and readable": concurrentAppends,
		"a start replays from the newest snapshot":    newestSnapshotIsUsed,
		"great blocks and snapshots come back whole":  greatBlocks,
		"any old record is found by its position":     oldRecords,
	} {
		t.Run("files/"+name, func(t *testing.T) { test(t, inFiles(t)) })
		t.Run("stream/"+name, func(t *testing.T) { test(t, onStream(t, cluster)) })
	}
}

func concurrentAppends(t *testing.T, b backEnd) {
	j, _ := load(t, b.store())
	var writers sync.WaitGroup
	for w := range 8 {
		writers.Go(func() {
			for i := range 25 {
				want := fmt.Sprint(w, strings.Repeat("x", i*40))
				if got, err := j.Read(j.Append(batchOf(want))); err != nil || string(got) != want {
					t.Errorf("read %q, %v; want %q", got, err, want)
				}
			}
		})
	}
	writers.Wait()
	kept := history(t, b.source())
	if must(t, j.Close()); len(kept) != 200 {
		t.Errorf("%d records were kept", len(kept))
	}
}

func newestSnapshotIsUsed(t *testing.T, b backEnd) {
	j, _ := load(t, b.store())
	old := j.Append(batchOf("old"))
	for n := range 3 {
		checkpoint(t, j, fmt.Sprint("state ", n))
		j.Append(batchOf(fmt.Sprint("after ", n)))
	}
	must(t, j.Close())

	var replayed []string
	_, err := b.source().Replay(collect(&replayed))
	must(t, err)
	j, loaded := load(t, b.store())
	record, err := j.Read(old)
	must(t, errors.Join(err, j.Close()))
	same(t, "loaded", loaded, "state 2", "after 2")
	same(t, "replayed", replayed, loaded...)
	same(t, "read", []string{string(record)}, "old")
	same(t, "the history", history(t, b.source()), "old", "after 0", "after 1", "after 2")
}

func greatBlocks(t *testing.T, b backEnd) {
	// Each is beyond NATS's usual max_payload, and the records straddle the pieces.
	state, records := noise(3<<20), []string{noise(pieceBytes - 100), "small", noise(2 << 20), noise(700), noise(pieceBytes)}
	j, _ := load(t, b.store())
	checkpoint(t, j, state)
	first := j.Append(batchOf(records...))
	must(t, j.Close())

	j, loaded := load(t, b.store())
	same(t, "loaded", loaded, slices.Concat([]string{state}, records)...)
	checkpoint(t, j, "later")
	must(t, j.Close())

	j, _ = load(t, b.store())
	for i := range slices.Backward(records) {
		got, err := j.Read(first + journal.Position(len(batchOf(records[:i]...))))
		must(t, err)
		same(t, "read", []string{string(got)}, records[i])
	}
	must(t, j.Close())
}

func oldRecords(t *testing.T, b backEnd) {
	written := map[journal.Position]string{}
	for range 3 {
		j, _ := load(t, b.store())
		for range 150 {
			record := noise(1 + rand.IntN(1<<rand.IntN(16)))
			written[j.Append(batchOf(record))] = record
			must(t, j.Sync())
		}
		checkpoint(t, j, "state")
		must(t, j.Close())
	}
	j, _ := load(t, b.store())
	for at, want := range written {
		got, err := j.Read(at)
		must(t, err)
		same(t, fmt.Sprint("the record at ", at), []string{string(got)}, want)
	}
	must(t, j.Close())
}

// load continues a store, and returns the records that loading it gave.
func load(t *testing.T, store journal.Store) (j *journal.Journal, loaded []string) {
	t.Helper()
	end, err := store.Load(collect(&loaded))
	must(t, err)
	if j = journal.New(store, end, func(time.Duration) {}); end == 0 {
		j.Cut(day)
	}
	return j, loaded
}

// checkpoint saves a snapshot that has one record.
func checkpoint(t *testing.T, j *journal.Journal, state string) {
	t.Helper()
	snapshot := &journal.Snapshot{Cut: j.Cut(day), Day: day, Describe: func(put func(journal.Batch)) { put(batchOf(state)) }}
	snapshot.Need.From = j.End()
	must(t, j.Save(snapshot))
}

func history(t *testing.T, source journal.Source) (records []string) {
	t.Helper()
	_, err := source.History(collect(&records))
	must(t, err)
	return records
}
