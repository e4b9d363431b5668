package journal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Directory is a data folder, which can be read while a venue is writing to it.
type Directory string

const (
	segmentSuffix  = ".journal"
	snapshotSuffix = ".snapshot"
)

// file is a segment, which runs from one cut to the next, or a snapshot.
type file struct {
	path     string
	day      string
	position Position
}

func (d Directory) live() string    { return filepath.Join(string(d), "journal") }
func (d Directory) archive() string { return filepath.Join(string(d), "archive") }

func (d Directory) fileFor(b Block, suffix string) file {
	name := fmt.Sprintf("%v_%020d%s", b.Day(), b.Position(), suffix)
	return file{path: filepath.Join(d.live(), name), day: b.Day().String(), position: b.Position()}
}

// list finds the live and archived files of a kind, oldest first.
func (d Directory) list(suffix string) ([]file, error) {
	var files []file
	for _, root := range []string{d.live(), d.archive()} {
		// The separator makes a root that is a symbolic link count as a folder.
		err := filepath.WalkDir(root+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
			name, ofKind := strings.CutSuffix(filepath.Base(path), suffix)
			day, digits, _ := strings.Cut(name, "_")
			if position, bad := strconv.ParseUint(digits, 10, 64); ofKind && bad == nil {
				files = append(files, file{path: path, day: day, position: Position(position)})
			}
			return err
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	slices.SortStableFunc(files, func(a, b file) int { return cmp.Compare(a.position, b.position) })
	return slices.CompactFunc(files, func(a, b file) bool { return a.position == b.position }), nil
}

// HoldsJournal reports whether a journal has been begun in the folder.
func (d Directory) HoldsJournal() (bool, error) {
	segments, err := d.list(segmentSuffix)
	return len(segments) > 0, err
}

// DamageError says where a file of the journal cannot be read.
type DamageError struct {
	Path   string
	Offset int
	Err    error
}

func (e *DamageError) Error() string {
	return fmt.Sprintf("%s, offset %d: %v", e.Path, e.Offset, e.Err)
}

func (e *DamageError) Unwrap() error { return e.Err }

func (f file) damage(offset int, err error) error {
	if within, ok := errors.AsType[offsetError](err); ok {
		offset += within.offset
	}
	return &DamageError{Path: f.path, Offset: offset, Err: err}
}

// Replay implements [Source].
func (d Directory) Replay(visit func(Block) error) (Extent, error) {
	snapshots, err := d.list(snapshotSuffix)
	if err != nil {
		return Extent{}, err
	}
	segments, err := d.list(segmentSuffix)
	if err != nil {
		return Extent{}, err
	}
	var from Position
	if len(snapshots) > 0 {
		newest := snapshots[len(snapshots)-1]
		if from, err = newest.position, newest.readSnapshot(visit); err != nil {
			return Extent{}, err
		}
	} else if len(segments) == 0 {
		return Extent{}, nil
	}
	first := slices.IndexFunc(segments, func(f file) bool { return f.position == from })
	if first < 0 {
		return Extent{}, fmt.Errorf("%s: the journal file that begins at position %d is missing", d.live(), from)
	}
	return readSegments(segments[first:], visit)
}

// History implements [Source]. It includes the archives.
func (d Directory) History(visit func(Block) error) (Extent, error) {
	segments, err := d.list(segmentSuffix)
	if err == nil && len(segments) == 0 {
		err = fmt.Errorf("%s holds no journal", d)
	}
	if err != nil {
		return Extent{}, err
	}
	return readSegments(segments, visit)
}

// Snapshot implements [Source].
func (d Directory) Snapshot() (newest Block, err error) {
	snapshots, err := d.list(snapshotSuffix)
	if err != nil || len(snapshots) == 0 {
		return nil, err
	}
	err = snapshots[len(snapshots)-1].readSnapshot(func(b Block) error {
		newest = b
		return nil
	})
	return newest, err
}

func (f file) readSnapshot(visit func(Block) error) error {
	data, err := os.ReadFile(f.path)
	if err != nil {
		return err
	}
	block, err := CheckBlock(data, f.position)
	if err == nil {
		err = visit(block)
	}
	if err != nil {
		return f.damage(0, err)
	}
	return nil
}

func readSegments(segments []file, visit func(Block) error) (Extent, error) {
	extent := Extent{Start: segments[0].position, End: segments[0].position}
	for i, f := range segments {
		if f.position != extent.End {
			return extent, f.damage(0, fmt.Errorf("it begins at position %d, but the file before it ends at %d", f.position, extent.End))
		}
		data, err := os.ReadFile(f.path)
		if err != nil {
			return extent, err
		}
		sound, err := f.readBlocks(data, i == len(segments)-1, visit)
		if err != nil {
			return extent, err
		}
		extent.End, extent.Torn = f.position+Position(sound), data[sound:]
	}
	return extent, nil
}

// readBlocks visits a segment's blocks and returns their length. Only the last
// block of the last segment can be torn, and never a segment's first, which is
// in place before the file has its name.
func (f file) readBlocks(data []byte, last bool, visit func(Block) error) (int, error) {
	offset := 0
	for offset == 0 || offset < len(data) {
		at := f.position + Position(offset)
		block, err := CheckBlock(data[offset:], at)
		if err != nil && last && offset > 0 && !errors.Is(err, ErrNewerFormat) && !blockFollows(data[offset:], at) {
			break
		}
		if err == nil {
			err = visit(block)
		}
		if err != nil {
			return offset, f.damage(offset, err)
		}
		offset += len(block)
	}
	return offset, nil
}

// blockFollows reports whether a later block was begun, which proves that the
// one at the start of data had been made durable.
func blockFollows(data []byte, at Position) bool {
	for offset := 1; offset < len(data); offset++ {
		next := bytes.Index(data[offset:], []byte(magic))
		if next < 0 {
			break
		}
		offset += next
		if _, err := checkHeader(data[offset:], at+Position(offset)); err == nil {
			return true
		}
	}
	return false
}
