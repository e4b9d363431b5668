// Package journal is an append-only log of checksummed records, with group
// commit and snapshots. It does not know what the records mean.
package journal

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Store keeps a journal's blocks.
type Store interface {
	// Load visits the newest snapshot, if there is one, and then every block from
	// its position on. It returns where the next block goes. A block is good only
	// during its visit.
	Load(visit func(Block) error) (Position, error)
	// Write returns once the block is durable. Calls do not overlap.
	Write(Block) error
	// ReadAt reads durable bytes, as [io.ReaderAt] does, within one block at least.
	// It returns [ErrGone] if they have been deleted.
	ReadAt(p []byte, at Position) (int, error)
	// SaveSnapshot stores a snapshot whose cut is durable, and may delete what precedes both it and its need.
	SaveSnapshot(*Snapshot) error
	Close() error
}

// Need is the oldest record that may yet be read back, and whom it is kept for. The zero need keeps everything.
type Need struct {
	From    Position
	Session string
}

// ErrGone says that a record was in an archive that has since been removed.
var ErrGone = errors.New("the record's archive has been removed")

var errClosed = errors.New("the journal is closed")

const (
	// maxPendingBytes bounds what waits for the store. Past it, Append waits too.
	maxPendingBytes = 64 << 20
	// fullBlockBytes is the size past which a block takes no more, since growing it would copy it, and is not kept for reuse.
	fullBlockBytes = 4 << 20
	// flushDelay is how long records that nobody is waiting for stay unwritten. It is longer than
	// reports take to gather under load, so that a busy server spends no sync of its own on it.
	flushDelay = 20 * time.Millisecond
	// sealDelay is how long the journal idles before an empty block is put after
	// the last, so that damage to that one cannot pass for a torn write.
	sealDelay = 200 * time.Millisecond
)

// Journal gathers records into blocks, so that one sync serves everyone who is
// waiting. After any failure of the store, nothing becomes durable again.
type Journal struct {
	store  Store
	synced func(took time.Duration)

	mu      sync.Mutex
	written sync.Cond
	pending []Block   // the last one is still open
	spare   [2][]byte // one block fills while another is written
	end     Position
	durable Position
	writing bool
	err     error

	dirty  chan struct{}
	failed chan struct{}
	idle   sync.WaitGroup
}

// New continues a store that has been loaded up to end. It calls synced after each write.
func New(store Store, end Position, synced func(took time.Duration)) *Journal {
	j := &Journal{store: store, synced: synced, end: end, durable: end, dirty: make(chan struct{}, 1), failed: make(chan struct{})}
	j.written.L = &j.mu
	j.idle.Go(j.flushWhenIdle)
	return j
}

// Append adds batches to one block, and returns the position of the first. They
// are durable after the next [Journal.Sync].
func (j *Journal) Append(batches ...Batch) Position {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.end-j.durable > maxPendingBytes {
		j.syncTo(j.end)
	}
	at := j.append(batches...)
	select {
	case j.dirty <- struct{}{}:
	default:
	}
	return at
}

func (j *Journal) append(batches ...Batch) Position {
	if len(j.pending) == 0 || len(j.pending[len(j.pending)-1]) > fullBlockBytes {
		j.begin(0)
	}
	at, open := j.end, &j.pending[len(j.pending)-1]
	for _, batch := range batches {
		j.end += Position(len(batch))
	}
	if j.err == nil {
		*open = slices.Grow(*open, int(j.end-at))
		for _, batch := range batches {
			*open = append(*open, batch...)
		}
	}
	return at
}

func (j *Journal) begin(day spec.Date) {
	j.pending = append(j.pending, beginBlock(j.spare[0], j.end, day))
	j.spare = [2][]byte{j.spare[1]}
	j.end += blockHeaderBytes
}

// Cut starts a block at which a snapshot can be taken, and returns its position.
// A new journal must begin with one.
func (j *Journal) Cut(day spec.Date) Position {
	j.mu.Lock()
	defer j.mu.Unlock()
	at := j.end
	j.begin(day)
	return at
}

// End is the position after everything appended so far.
func (j *Journal) End() Position {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.end
}

// Sync returns once everything appended so far is durable.
func (j *Journal) Sync() error {
	_, err := j.SyncThrough(^Position(0))
	return err
}

// SyncThrough returns once everything before a position is durable, and says how much is by then.
func (j *Journal) SyncThrough(at Position) (durable Position, err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.syncTo(min(at, j.end))
	return j.durable, j.err
}

// syncTo makes the first caller the writer for all; the rest wait their turn.
func (j *Journal) syncTo(target Position) {
	for j.durable < target && j.err == nil {
		if j.writing {
			j.written.Wait()
			continue
		}
		block := j.pending[0].sealed()
		j.pending, j.writing = append(j.pending[:0], j.pending[1:]...), true
		j.mu.Unlock()
		began := time.Now()
		err := j.store.Write(block)
		j.synced(time.Since(began))
		j.mu.Lock()

		if j.writing = false; err != nil {
			j.fail(fmt.Errorf("the journal cannot be written: %w", err))
		} else if j.durable = block.End(); cap(block) <= fullBlockBytes {
			j.spare = [2][]byte{block, j.spare[0]}
		}
		j.written.Broadcast()
	}
}

func (j *Journal) flushWhenIdle() {
	seal := time.NewTimer(sealDelay)
	defer seal.Stop()
	for {
		select {
		case <-j.failed:
			return
		case <-j.dirty:
			mark := j.End()
			time.Sleep(flushDelay)
			_, _ = j.SyncThrough(mark) // a failure closes j.failed
			seal.Reset(sealDelay)
		case <-seal.C:
			j.seal()
		}
	}
}

// seal puts an empty block after the last.
func (j *Journal) seal() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.syncTo(j.end); j.end > 0 {
		j.append()
		j.syncTo(j.end)
	}
}

// Read returns the record at a position.
func (j *Journal) Read(at Position) ([]byte, error) {
	if _, err := j.SyncThrough(at + 1); err != nil {
		return nil, err
	}
	const usualBytes = 512
	data := make([]byte, usualBytes)
	n, err := j.store.ReadAt(data, at)
	if size := recordHeaderBytes + int64(order.Uint32(data)); n == len(data) && size > usualBytes && size <= int64(j.End()-at) {
		data = make([]byte, size)
		n, err = j.store.ReadAt(data, at)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	record, err := checkRecord(data[:n])
	if err != nil {
		return nil, fmt.Errorf("the journal is damaged at position %d: %w", at, err)
	}
	return record, nil
}

// Fail stops the journal for a reason found outside it.
func (j *Journal) Fail(err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.fail(err)
}

func (j *Journal) fail(err error) {
	if j.err == nil {
		j.err = err
		close(j.failed)
		j.written.Broadcast()
	}
}

// Failed is closed when nothing more can become durable. [Journal.Sync] says why.
func (j *Journal) Failed() <-chan struct{} { return j.failed }

// Close makes everything durable, and closes the store.
func (j *Journal) Close() error {
	j.seal()
	err := j.Sync()
	j.Fail(errClosed)
	j.idle.Wait()
	return errors.Join(err, j.store.Close())
}
