package ledger

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/wire"
)

func TestAGreatOutcomeIsOneRecordBeforeItsReports(t *testing.T) {
	dir := journal.Directory(t.TempDir())
	var want, replayed [][]byte
	open := func() *Ledger {
		l := New(Options{Synced: func(time.Duration) {}}, func(o *Outcome) error {
			replayed = append(replayed, slices.Clone(o.Events))
			return nil
		})
		store, err := journal.OpenFiles(dir, zerolog.Nop())
		if err != nil || l.Open(store, 1) != nil {
			t.Fatalf("the ledger does not open (%v)", err)
		}
		return l
	}
	l := open()
	var tx Transaction
	// The first ends just as a piece spills, and the second fills a block.
	for _, pieces := range []int{4, 21, 1} {
		var all []byte
		for n := range pieces {
			events := bytes.Repeat([]byte{byte(n)}, batchBytes/2+1)
			all, tx.Events = append(all, events...), append(tx.Events, events...)
			tx.Spill()
		}
		want = append(want, all)
		tx.Add(&Report{To: []string{"S"}, Body: wire.Body{byte(pieces)}})
		l.Commit(&tx)
	}
	var bodies []byte
	for s := l.Session("S"); s.Status().Waiting > 0; s.Skip(1) {
		_, r, err := s.Next() // from the journal, since the session is not online
		if err != nil {
			t.Fatal(err)
		}
		bodies = append(bodies, r.Body...)
	}
	if err := errors.Join(l.Close(), open().Close()); err != nil || !slices.EqualFunc(replayed, want, bytes.Equal) || !bytes.Equal(bodies, []byte{4, 21, 1}) {
		t.Errorf("replayed %d outcomes, which should be as they were committed, and read the reports %v (%v)", len(replayed), bodies, err)
	}
}
