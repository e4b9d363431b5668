package jetstream

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// fourSnapshots writes a journal, and returns the position of its first record.
func fourSnapshots(t *testing.T, store journal.Store) journal.Position {
	t.Helper()
	j, _ := load(t, store)
	oldest := commit(t, j, "oldest")
	for n := range 4 {
		checkpoint(t, j, fmt.Sprint("state ", n))
		commit(t, j, fmt.Sprint("after ", n))
	}
	must(t, j.Close())
	return oldest
}

func TestTrimmingKeepsWhatTwoSnapshotsNeed(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 1, "")
	settings := newJournal(cluster)
	settings.Retain = time.Nanosecond
	s := join(t, settings)
	behind := &cursor{visit: ignore}
	oldest := fourSnapshots(t, s)

	r := reader(t, settings)
	same(t, "the history", history(t, r), "after 2", "after 3")
	if _, err := r.advance(t.Context(), behind); !errors.Is(err, ErrReload) {
		t.Errorf("a reader that was left behind got %v", err)
	}
	all, err := r.listSnapshots(t.Context())
	if must(t, err); len(all) != 2 {
		t.Fatalf("%d snapshots are kept", len(all))
	}
	_, err = r.snapshots.PutString(t.Context(), all[0].name(), "damaged")
	must(t, err)
	j, loaded := load(t, join(t, settings))
	same(t, "loaded without the newest snapshot", loaded, "state 2", "after 2", "after 3")
	if _, err := j.Read(oldest); !errors.Is(err, journal.ErrGone) {
		t.Errorf("reading a trimmed record gave %v", err)
	}
}

func TestAJournalMovesToFilesAndBack(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 1, "")
	first, second, dir := newJournal(cluster), newJournal(cluster), journal.Directory(t.TempDir())
	first.Retain = time.Nanosecond // so that it does not begin at position 0
	oldest := fourSnapshots(t, join(t, first))

	out, err := dir.Import(reader(t, first), zerolog.Nop())
	must(t, err)
	in, err := Import(t.Context(), dir, second, zerolog.Nop())
	if must(t, err); in.Start != out.Start || in.End != out.End || in.Start == 0 {
		t.Errorf("copied %v out and %v in", out, in)
	}
	same(t, "the history", history(t, reader(t, second)), "after 2", "after 3")
	j, loaded := load(t, join(t, second))
	same(t, "loaded", loaded, "state 3", "after 3")
	if _, err := j.Read(oldest); !errors.Is(err, journal.ErrGone) {
		t.Errorf("reading what was never copied gave %v", err)
	}

	_, err = dir.Import(reader(t, first), zerolog.Nop())
	refused(t, err, "holds a journal already")
	_, err = Import(t.Context(), dir, first, zerolog.Nop())
	refused(t, err, "holds a journal already")
}

// breaking is a source whose history fails after three blocks.
type breaking struct{ journal.Source }

func (b breaking) History(visit func(journal.Block) error) (journal.Extent, error) {
	blocks := 0
	return b.Source.History(func(block journal.Block) error {
		if blocks++; blocks > 3 {
			return errors.New("cut short")
		}
		return visit(block)
	})
}

func TestACopyThatWasCutShortIsNeverServed(t *testing.T) {
	t.Parallel()
	settings, files := newJournal(natstest.Start(t, 1, "")), inFiles(t)
	fourSnapshots(t, files.store())
	whole := history(t, files.source())

	_, err := Import(t.Context(), breaking{files.source()}, settings, zerolog.Nop())
	refused(t, err, "cut short")
	_, err = join(t, settings).Load(ignore)
	refused(t, err, "run it again")
	_, err = Import(t.Context(), files.source(), settings, zerolog.Nop())
	must(t, err)
	same(t, "the stream", history(t, reader(t, settings)), whole...)

	dir := journal.Directory(t.TempDir())
	_, err = dir.Import(breaking{reader(t, settings)}, zerolog.Nop())
	refused(t, err, "cut short")
	_, err = dir.History(ignore)
	refused(t, err, "holds no journal")
	_, err = dir.Import(reader(t, settings), zerolog.Nop())
	must(t, err)
	same(t, "the folder", history(t, dir), whole...)
}

func TestATamperedStreamIsNotServed(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 1, "")
	js, ctx := cluster.Client(t), t.Context()
	for complaint, tamper := range map[string]func(*Reader) error{
		"is no part of a journal": func(r *Reader) error {
			_, err := js.Publish(ctx, r.pieceSubject(), []byte("junk"))
			return err
		},
		"from which its snapshot continues": func(r *Reader) error { return js.DeleteStream(ctx, r.Name) },
		"has been purged": func(r *Reader) error {
			return errors.Join(r.blocks.Purge(ctx), js.DeleteObjectStore(ctx, r.Name))
		},
		"but the journal has reached 0": func(r *Reader) error {
			return errors.Join(r.blocks.Purge(ctx, jetstream.WithPurgeKeep(3)), js.DeleteObjectStore(ctx, r.Name))
		},
	} {
		settings := newJournal(cluster)
		fourSnapshots(t, join(t, settings))
		must(t, tamper(reader(t, settings)))
		_, err := join(t, settings).Load(ignore)
		refused(t, err, complaint)
	}
}

func TestALeaderStopsIfTheStreamLosesWhatItAcknowledged(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 1, "")
	s, js := join(t, newJournal(cluster)), cluster.Client(t)
	j, _ := load(t, s)
	commit(t, j, "acknowledged")
	must(t, js.DeleteStream(t.Context(), s.Name))
	join(t, s.Stream) // makes it anew
	j.Append(batchOf("next"))
	refused(t, j.Sync(), "has lost messages")
}

func TestUnsuitableServersAndStreamsAreRefused(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 1, "")
	joining := func(settings config.Stream) error {
		_, err := Join(bounded(t), settings, t.TempDir(), zerolog.Nop())
		return err
	}
	settings := newJournal(cluster)
	_, err := Open(t.Context(), settings, zerolog.Nop())
	refused(t, err, "no journal of that name")
	settings.Replicas = 3
	refused(t, joining(settings), "set stream.replicas to 1")

	_, err = cluster.Client(t).CreateStream(t.Context(), jetstream.StreamConfig{Name: settings.Name, MaxAge: time.Hour})
	must(t, err)
	refused(t, joining(settings), "its replicas are 1")
	settings.Replicas = 1
	refused(t, joining(settings), "deletes messages by itself")
	refused(t, joining(newJournal(natstest.Start(t, 1, "max_payload: 64KB"))), "max_payload is 65536")
}

func TestAFullStreamHoldsWritesUntilThereIsRoom(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 3, "")
	s, js := join(t, newJournal(cluster)), cluster.Client(t)
	j, _ := load(t, s)
	commit(t, j, "fits")
	limit := func(bytes int64) {
		limited := s.blocks.CachedInfo().Config
		limited.MaxBytes = bytes
		_, err := js.UpdateStream(bounded(t), limited)
		must(t, err)
	}
	limit(10_000)
	great, synced := noise(20_000), make(chan error, 1)
	j.Append(batchOf(great))
	go func() { synced <- j.Sync() }()
	for s.Leading() {
		select {
		case err := <-synced:
			t.Fatalf("a write that does not fit ended with %v", err)
		case <-time.After(pollInterval):
		}
	}
	limit(-1)
	must(t, await(t, "the write", synced))
	same(t, "the history", history(t, reader(t, s.Stream)), "fits", great)
}
