package ledger

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// A machine copies whatever it changes until its snapshot has been described.
func TestASnapshotThatCannotBeSavedIsStillDescribedOnce(t *testing.T) {
	dir := t.TempDir()
	store, err := journal.OpenFiles(journal.Directory(dir), zerolog.Nop())
	if err != nil {
		t.Fatal(err)
	}
	l := New(Options{Synced: func(time.Duration) {}, SnapshotBytes: 1 << 20}, nil)
	if err := errors.Join(l.Open(store, 1), os.Mkdir(filepath.Join(dir, "journal", "new.snapshot.tmp"), 0o700)); err != nil {
		t.Fatal(err)
	}
	described := 0
	l.Checkpoint(2, func() func(func(*Outcome)) {
		return func(put func(*Outcome)) {
			described++
			put(&Outcome{Events: []byte("state")})
		}
	})
	err = l.Close()
	if saved, _ := journal.Directory(dir).Snapshot(); described != 1 || saved != nil || err != nil {
		t.Errorf("it was described %d times, %d bytes were saved, and the ledger closed with %v", described, len(saved), err)
	}
}
