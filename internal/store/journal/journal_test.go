package journal

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/spec"
)

var day = spec.NewDate(2026, time.March, 9)

func batchOf(records ...string) (b Batch) {
	for _, r := range records {
		b.Add(func(dst []byte) []byte { return append(dst, r...) })
	}
	return b
}

func collect(into *[]string) func(Block) error {
	return func(b Block) error {
		return b.Records(func(_ Position, r []byte) error {
			*into = append(*into, string(r))
			return nil
		})
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// open returns a folder's journal, and the records that loading it gave.
func open(t testing.TB, dir Directory) (j *Journal, loaded []string) {
	store, err := OpenFiles(dir, zerolog.Nop())
	must(t, err)
	end, err := store.Load(collect(&loaded))
	must(t, err)
	if j = New(store, end, func(time.Duration) {}); end == 0 {
		j.Cut(day)
	}
	return j, loaded
}

// The promises that both stores keep are tested in package stream.
func TestArchivesAndTheOlderSnapshotStayUsable(t *testing.T) {
	dir := Directory(t.TempDir())
	j, _ := open(t, dir)
	old := j.Append(batchOf("old"))
	for n := range spec.Date(3) {
		snapshot := &Snapshot{Cut: j.Cut(day + n), Day: day + n, Describe: func(put func(Batch)) { put(batchOf(fmt.Sprint("state ", int(n)))) }}
		j.Append(batchOf(fmt.Sprint("after ", int(n))))
		must(t, j.Save(snapshot))
	}
	must(t, j.Close())

	j, loaded := open(t, dir)
	record, err := j.Read(old)
	if must(t, errors.Join(err, j.Close())); !slices.Equal(loaded, []string{"state 2", "after 2"}) || string(record) != "old" {
		t.Errorf("loaded %q, and read %q from the archive", loaded, record)
	}
	snapshots, _ := dir.list(snapshotSuffix)
	must(t, os.Remove(snapshots[1].path))
	j, loaded = open(t, dir)
	if must(t, j.Close()); !slices.Equal(loaded, []string{"state 1", "after 1", "after 2"}) {
		t.Errorf("without the newest snapshot, loaded %q", loaded)
	}
}

// segment is three blocks, and the offset of the last.
func segment() (data []byte, last int) {
	for i, records := range [][]string{{"a"}, {"b", "c"}, {"d", "e"}} {
		last = len(data)
		data = append(data, append(beginBlock(nil, Position(last), day*spec.Date(max(1-i, 0))), batchOf(records...)...).sealed()...)
	}
	return data, last
}

func TestEveryFlippedByteIsDamageUnlessItIsInTheLastBlock(t *testing.T) {
	data, last := segment()
	for i := range data {
		var got []string
		data[i] ^= 0x10
		sound, err := file{path: "f"}.readBlocks(data, true, collect(&got))
		data[i] ^= 0x10
		switch damage, damaged := errors.AsType[*DamageError](err); {
		case i < last && (!damaged || damage.Offset > i):
			t.Errorf("byte %d flipped: got %v", i, err)
		case i >= last && !errors.Is(err, ErrNewerFormat) && (err != nil || sound != last || len(got) != 3):
			t.Errorf("byte %d of the last block flipped: read %q, %v", i, got, err)
		}
	}
}

func TestEveryCutOfTheLastBlockIsATornTail(t *testing.T) {
	data, last := segment()
	for size := last; size < len(data); size++ {
		var got []string
		if sound, err := (file{}).readBlocks(data[:size], true, collect(&got)); err != nil || sound != last || len(got) != 3 {
			t.Errorf("cut at %d: read %q, %v", size, got, err)
		}
		if _, err := (file{}).readBlocks(data[:size], false, collect(&got)); (err == nil) != (size == last) {
			t.Errorf("cut at %d, in a file that is not the last: %v", size, err)
		}
	}
}

// FuzzBlocks holds that what the reader accepts is exactly what the writer would have written.
func FuzzBlocks(f *testing.F) {
	data, last := segment()
	f.Add(data)
	f.Add(data[:last+9])
	f.Fuzz(func(t *testing.T, data []byte) {
		var rewritten []byte
		sound, err := file{}.readBlocks(data, true, func(b Block) error {
			var records []string
			err := collect(&records)(b)
			again := append(beginBlock(nil, b.Position(), b.Day()), batchOf(records...)...)
			copy(again[versionAt:sizeAt], b[versionAt:]) // an older one is read too
			rewritten = append(rewritten, again.sealed()...)
			return err
		})
		if !slices.Equal(rewritten, data[:sound]) || err == nil && sound == 0 {
			t.Fatalf("accepted %q, which rewrites as %q", data[:sound], rewritten)
		}
	})
}

func TestASnapshotOfManyPiecesIsOneBlock(t *testing.T) {
	dir := Directory(t.TempDir())
	j, _ := open(t, dir)
	var want []string
	for n := range 7 {
		want = append(want, strings.Repeat(fmt.Sprint(n), 400<<10))
	}
	snapshot := &Snapshot{Cut: j.Cut(day), Day: day, Describe: func(put func(Batch)) {
		for _, record := range want {
			put(batchOf(record))
		}
	}}
	must(t, errors.Join(j.Save(snapshot), j.Close()))

	stored, err := dir.Snapshot()
	whole, gathered := snapshot.Block()
	j, loaded := open(t, dir)
	if must(t, errors.Join(err, gathered, j.Close())); !slices.Equal(loaded, want) || !slices.Equal(stored, whole) {
		t.Errorf("loaded %d records of %d, from a block of %d bytes that should have %d", len(loaded), len(want), len(stored), len(whole))
	}
}
