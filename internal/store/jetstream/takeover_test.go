package jetstream

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// standBy loads a store in the background, and passes on each record and then the outcome.
func standBy(s *Store) (records chan string, loaded chan error) {
	records, loaded = make(chan string, 100), make(chan error, 1)
	go func() {
		_, err := s.Load(func(b journal.Block) error {
			return b.Records(func(_ journal.Position, r []byte) error {
				records <- string(r)
				return nil
			})
		})
		loaded <- err
	}()
	return records, loaded
}

func commit(t *testing.T, j *journal.Journal, record string) journal.Position {
	t.Helper()
	at := j.Append(batchOf(record))
	must(t, j.Sync())
	return at
}

func TestOnlyTheFenceIsNeededToStopAnOldLeader(t *testing.T) {
	t.Parallel()
	settings := newJournal(natstest.Start(t, 3, ""))
	old := join(t, settings)
	j, _ := load(t, old)
	commit(t, j, "acknowledged")
	old.lease.release() // behind the store's back, so that it goes on believing that it leads

	next, loaded := load(t, join(t, settings))
	j.Append(batchOf("too late"))
	if err := j.Sync(); !errors.Is(err, ErrDeposed) {
		t.Fatalf("the old leader's write gave %v", err)
	}
	commit(t, next, "new")
	same(t, "loaded", loaded, "acknowledged")
	same(t, "the history", history(t, reader(t, settings)), "acknowledged", "new")
}

func TestAStandbyFollowsUntilTheLeaseRunsOut(t *testing.T) {
	t.Parallel()
	settings := newJournal(natstest.Start(t, 1, ""))
	old := join(t, settings)
	j, _ := load(t, old)
	// The leader's term binds the standby, whatever its own.
	settings.Lease /= 3
	standby := join(t, settings)
	records, loaded := standBy(standby)
	commit(t, j, "followed")
	same(t, "the standby's record", []string{await(t, "a record", records)}, "followed")
	select {
	case err := <-loaded:
		t.Fatalf("the standby stopped following a live leader: %v", err)
	case <-time.After(old.Lease * 3 / 2):
	}

	old.leasing.Conn().Close()
	if must(t, await(t, "the takeover", loaded)); old.Leading() {
		t.Error("the old leader still claims to lead")
	}
}

func TestAnIdleLeaderLearnsThatItIsDeposed(t *testing.T) {
	t.Parallel()
	s := join(t, newJournal(natstest.Start(t, 1, "")))
	_, err := s.Load(ignore)
	must(t, err)
	ended := make(chan error, 1)
	s.OnEnd(func(err error) { ended <- err })
	_, err = s.leases.PutString(t.Context(), leaseKey, `{"holder":"another"}`)
	must(t, err)
	if err := await(t, "the term's end", ended); !errors.Is(err, ErrDeposed) || s.Leading() {
		t.Errorf("the term ended with %v, and Leading is %v", err, s.Leading())
	}
}

func TestALoadThatOutlastsTheTermStillLeads(t *testing.T) {
	t.Parallel()
	settings := newJournal(natstest.Start(t, 1, ""))
	j, _ := load(t, join(t, settings))
	must(t, j.Close())

	slow := join(t, settings)
	_, err := slow.Load(func(journal.Block) error {
		time.Sleep(settings.Lease * 3 / 4) // for each of two blocks
		return nil
	})
	if must(t, err); !slow.Leading() {
		t.Error("the lease ran out during the load")
	}
}

func TestAnAppendWhoseAcknowledgmentWasLostIsStoredOnce(t *testing.T) {
	t.Parallel()
	settings := newJournal(natstest.Start(t, 3, ""))
	s := join(t, settings)
	end, err := s.Load(ignore)
	must(t, err)
	j := journal.New(repeating{s}, end, func(time.Duration) {})
	j.Cut(day)
	great := noise(2 * pieceBytes)
	commit(t, j, "once")
	commit(t, j, great)
	same(t, "the history", history(t, reader(t, settings)), "once", great)
}

// repeating writes each block, forgets that it has, and writes it again.
type repeating struct{ *Store }

func (r repeating) Write(b journal.Block) error {
	before := r.seq.Load()
	err := r.Store.Write(b)
	r.seq.Store(before)
	return errors.Join(err, r.Store.Write(b))
}

func TestABlockThatItsLeaderLeftUnfinishedIsVoid(t *testing.T) {
	t.Parallel()
	settings := newJournal(natstest.Start(t, 1, ""))
	old := join(t, settings)
	j, _ := load(t, old)
	commit(t, j, "whole")
	must(t, j.Close())
	dying := join(t, settings)
	end, err := dying.Load(ignore)
	must(t, err)
	for offset := range uint32(2) {
		unfinished := &piece{pieceHeader: pieceHeader{Block: end, Size: 3 * pieceBytes, Offset: offset * pieceBytes}, data: []byte(noise(pieceBytes))}
		must(t, dying.append(t.Context(), dying.pieceSubject(), unfinished))
	}
	must(t, dying.Close())
	if extent, err := reader(t, settings).History(ignore); err != nil || len(extent.Torn) != 2*pieceBytes {
		t.Fatalf("the torn tail has %d bytes: %v", len(extent.Torn), err)
	}

	j, loaded := load(t, join(t, settings))
	same(t, "loaded", loaded, "whole")
	great := noise(pieceBytes + 1)
	at := commit(t, j, great)
	checkpoint(t, j, "state")
	must(t, j.Close())

	j, _ = load(t, join(t, settings))
	got, err := j.Read(at)
	must(t, err)
	same(t, "the record in the void block's place", []string{string(got)}, great)
	same(t, "the history", history(t, reader(t, settings)), "whole", great)
}

func TestAStandbyMovesToAMuchNewerSnapshot(t *testing.T) {
	t.Parallel()
	settings := newJournal(natstest.Start(t, 1, ""))
	j, _ := load(t, join(t, settings))
	standby := join(t, settings)
	standby.reloadBytes = 1000
	records, loaded := standBy(standby)
	commit(t, j, "followed")
	await(t, "a record", records)
	checkpoint(t, j, "state")
	commit(t, j, noise(1000))
	if err := await(t, "the load's end", loaded); !errors.Is(err, ErrReload) {
		t.Fatalf("the load ended with %v", err)
	}
}

func TestAWriteOutwaitsAnOutageUntilTheProcessIsToldToStop(t *testing.T) {
	t.Parallel()
	cluster := natstest.Start(t, 1, "")
	ctx, stop := context.WithCancel(bounded(t))
	defer stop()
	s, err := Join(ctx, newJournal(cluster), t.TempDir(), zerolog.Nop())
	must(t, err)
	j, _ := load(t, s)
	commit(t, j, "before")

	cluster[0].Kill()
	j.Append(batchOf("during"))
	cluster[0].Start()
	must(t, j.Sync())
	same(t, "the history", history(t, reader(t, s.Stream)), "before", "during")

	cluster[0].Kill()
	j.Append(batchOf("never"))
	stop()
	refused(t, j.Close(), "appending")
}
