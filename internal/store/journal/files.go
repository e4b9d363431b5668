package journal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sort"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"github.com/rs/zerolog"
)

// Files is the [Store] in a local folder. It holds a lock that keeps other processes out.
type Files struct {
	// Retain is how long an archive is kept after its day, or zero for ever. Set it before any other call.
	Retain time.Duration

	dir    Directory
	log    zerolog.Logger
	lock   *flock.Flock
	tail   *os.File // the last segment, open for writing
	tailAt Position

	mu       sync.Mutex
	segments []file
	reader   *os.File // the segment last read from
	readerAt Position
}

// OpenFiles locks a data folder, which it makes if need be.
func OpenFiles(dir Directory, log zerolog.Logger) (*Files, error) {
	if err := os.MkdirAll(dir.live(), 0o700); err != nil {
		return nil, fmt.Errorf("making the data folder: %w", err)
	}
	lock := flock.New(filepath.Join(string(dir), "lock"))
	switch locked, err := lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("locking the data folder: %w", err)
	case !locked:
		return nil, fmt.Errorf("the data folder %s is locked: another fixcall process is using it", dir)
	}
	if err := errors.Join(syncFolder(string(dir)), syncFolder(filepath.Dir(string(dir)))); err != nil {
		log.Warn().Err(err).Msg("the data folder's own entry could not be synced")
	}
	return &Files{dir: dir, log: log, lock: lock}, nil
}

// Load implements [Store]. It cuts off a torn tail, and keeps a copy of it.
func (s *Files) Load(visit func(Block) error) (Position, error) {
	if err := s.dir.CheckServable(); err != nil {
		return 0, err
	}
	return s.load(visit)
}

func (s *Files) load(visit func(Block) error) (Position, error) {
	var lastBlock Block // a folder never reuses a block's memory
	extent, err := s.dir.Replay(func(b Block) error {
		lastBlock = b
		return visit(b)
	})
	if err != nil {
		return 0, fmt.Errorf("the journal cannot be read: %w", err)
	}
	if s.segments, err = s.dir.list(segmentSuffix); err != nil || len(s.segments) == 0 {
		return 0, err
	}
	last := s.segments[len(s.segments)-1]
	if size := int64(extent.End - last.position); len(extent.Torn) > 0 {
		kept := filepath.Join(s.dir.live(), "last.torn")
		if err := errors.Join(os.WriteFile(kept, extent.Torn, 0o600), os.Truncate(last.path, size)); err != nil {
			return 0, fmt.Errorf("dropping the journal's torn tail: %w", err)
		}
		s.log.Warn().Str("file", last.path).Int64("offset", size).Int("bytes", len(extent.Torn)).Str("copy", kept).
			Msg("dropped a torn tail from the journal; nothing in it had been acknowledged")
	}
	if s.tail, err = os.OpenFile(last.path, os.O_WRONLY, 0); err != nil {
		return 0, err
	}
	// The last block may never have reached the disk, and is about to be acted on. A sync alone
	// would not do: after one has failed, the system keeps the pages, and takes them for saved.
	s.tailAt = last.position
	if err := errors.Join(s.extend(lastBlock), syncFolder(s.dir.live())); err != nil {
		return 0, fmt.Errorf("the journal cannot be written: %w", err)
	}
	return extent.End, nil
}

func (s *Files) extend(b Block) error {
	return writeDurably(s.tail, b, int64(b.Position()-s.tailAt))
}

// Write implements [Store]. A cut begins a new file.
func (s *Files) Write(b Block) error {
	if b.Day() == 0 {
		return s.extend(b)
	}
	segment := s.dir.fileFor(b, segmentSuffix)
	if err := s.create(segment.path, func(f *os.File) error { return writeDurably(f, b, 0) }); err != nil {
		return err
	}
	tail, err := os.OpenFile(segment.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if s.tail != nil {
		err = s.tail.Close()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tail, s.tailAt, s.segments = tail, segment.position, append(s.segments, segment)
	return err
}

// create makes a file that has its content from the moment it has its name.
func (s *Files) create(path string, fill func(*os.File) error) error {
	temporary := filepath.Join(s.dir.live(), "new"+filepath.Ext(path)+".tmp")
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	if err := errors.Join(fill(f), f.Close()); err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	if err := os.Rename(temporary, path); err != nil {
		return err
	}
	return syncFolder(s.dir.live())
}

// ReadAt implements [Store].
func (s *Files) ReadAt(p []byte, at Position) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := sort.Search(len(s.segments), func(i int) bool { return s.segments[i].position > at }) - 1
	if i < 0 {
		return 0, ErrGone
	}
	segment := s.segments[i]
	if s.reader == nil || s.readerAt != segment.position {
		s.closeReader()
		f, err := os.Open(segment.path)
		if errors.Is(err, fs.ErrNotExist) {
			return 0, ErrGone
		} else if err != nil {
			return 0, err
		}
		s.reader, s.readerAt = f, segment.position
	}
	n, err := s.reader.ReadAt(p, int64(at-segment.position))
	if n == 0 && errors.Is(err, io.EOF) {
		return 0, ErrGone // it was in a later file
	}
	return n, err
}

func (s *Files) closeReader() {
	if s.reader != nil {
		_ = s.reader.Close() // it was only read
		s.reader = nil
	}
}

// Close implements [Store].
func (s *Files) Close() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closeReader(); s.tail != nil {
		err = s.tail.Close()
	}
	return errors.Join(err, s.lock.Unlock())
}
