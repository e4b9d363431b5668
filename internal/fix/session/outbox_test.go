package session

import (
	"bytes"
	"errors"
	"testing"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// scriptedJournal runs during in the middle of its next sync, which covers only what came before.
type scriptedJournal struct {
	end, durable journal.Position
	syncs        int
	during       func()
	err          error
}

func (j *scriptedJournal) End() journal.Position { return j.end }

func (j *scriptedJournal) SyncThrough(at journal.Position) (journal.Position, error) {
	if at > j.durable && j.err == nil {
		covered, during := j.end, j.during
		if j.during = nil; during != nil {
			during()
		}
		j.durable, j.syncs = covered, j.syncs+1
	}
	return j.durable, j.err
}

func TestAMessageWaitsForWhatWasJournaledBeforeItAndNoMore(t *testing.T) {
	j := new(scriptedJournal)
	o := newOutbox(j)
	record := func(message string) {
		j.end++
		o.put([]byte(message))
	}
	expect := func(want string, syncs int) {
		t.Helper()
		taken, err := o.take(nil)
		if got := string(bytes.Join(taken, nil)); got != want || err != nil || j.syncs != syncs {
			t.Fatalf("took %q (%v) after %d syncs, want %q after %d", got, err, j.syncs, want, syncs)
		}
	}
	record("a")
	record("b")
	j.during = func() { record("c") }
	expect("ab", 1)
	expect("c", 2)

	record("d")
	j.durable = j.end // by another session's sync
	record("e")
	expect("d", 2)
	o.close()
	expect("e", 3)
	expect("", 3)
}

func TestNothingLeavesOnceTheJournalHasFailed(t *testing.T) {
	j := &scriptedJournal{end: 1, err: errors.New("the disk is full")}
	o := newOutbox(j)
	o.put(make([]byte, maxOutboxBytes+1))
	if taken, err := o.take(nil); len(taken) > 0 || !errors.Is(err, j.err) {
		t.Fatalf("took %d messages, with %v", len(taken), err)
	}
	o.put([]byte("this would block if the first were still held"))
}
