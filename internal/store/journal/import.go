package journal

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rs/zerolog"
)

// Import copies a journal into a data folder that has none. The copy is made
// aside, and finish may change it there, so the folder gets all of it or nothing.
func (d Directory) Import(source Source, log zerolog.Logger, finish ...func(Directory) error) (extent Extent, err error) {
	lock, err := OpenFiles(d, log)
	if err != nil {
		return extent, err
	}
	aside := Directory(filepath.Join(string(d), "import.tmp"))
	defer func() { err = errors.Join(err, os.RemoveAll(string(aside)), lock.Close()) }()

	if err := d.checkVacant(); err != nil {
		return extent, err
	}
	if err := errors.Join(os.RemoveAll(string(aside)), os.MkdirAll(aside.live(), 0o700)); err != nil {
		return extent, err
	}
	if extent, err = aside.fill(source); err != nil {
		return extent, err
	}
	if _, err := aside.Replay(func(Block) error { return nil }); err != nil {
		return extent, fmt.Errorf("a venue could not start from the copy: %w", err)
	}
	for _, change := range finish {
		if err := change(aside); err != nil {
			return extent, err
		}
	}
	if err := errors.Join(syncFolder(aside.live()), os.Remove(d.live())); err != nil {
		return extent, err
	}
	return extent, errors.Join(os.Rename(aside.live(), d.live()), syncFolder(string(d)))
}

func (d Directory) checkVacant() error {
	if info, err := os.Lstat(d.live()); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a link, which the copy would replace; copy into a new folder", d.live())
	}
	occupied, err := d.HoldsJournal()
	if occupied {
		err = fmt.Errorf("%s holds a journal already; move it away, or copy into a new folder", d)
	}
	return err
}

// fill writes a source's files, with one sync for each.
func (d Directory) fill(source Source) (Extent, error) {
	// First, so that the history reaches its cut even if a venue is writing.
	snapshot, err := source.Snapshot()
	if err != nil {
		return Extent{}, err
	}
	var out fileSeries
	extent, err := source.History(func(b Block) error {
		if b.Day() != 0 {
			return out.begin(d.fileFor(b, segmentSuffix), b)
		}
		return out.add(b)
	})
	if err == nil && snapshot != nil {
		err = out.begin(d.fileFor(snapshot, snapshotSuffix), snapshot)
	}
	return extent, errors.Join(err, out.finish())
}

// fileSeries writes one file after another.
type fileSeries struct {
	file   *os.File
	buffer *bufio.Writer
}

func (s *fileSeries) begin(f file, first Block) (err error) {
	if err := s.finish(); err != nil {
		return err
	}
	if s.file, err = os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600); err != nil {
		return err
	}
	s.buffer = bufio.NewWriterSize(s.file, 1<<20)
	return s.add(first)
}

func (s *fileSeries) add(b Block) error {
	if s.file == nil {
		return fmt.Errorf("the journal begins at position %d, which is not a cut", b.Position())
	}
	_, err := s.buffer.Write(b)
	return err
}

func (s *fileSeries) finish() error {
	if s.file == nil {
		return nil
	}
	defer func() { s.file = nil }()
	return errors.Join(s.buffer.Flush(), s.file.Sync(), s.file.Close())
}
