package journal

import (
	"errors"
	"math"
	"os"

	"github.com/fixcall/fixcall/spec"
)

// Snapshot is the state at a cut. It is stored as one block.
type Snapshot struct {
	Cut  Position
	Day  spec.Date
	Need Need
	// LikelyBytes spares [Snapshot.Block] from growing, which would copy it all.
	LikelyBytes int64
	// Describe puts its records, and is called once at most. Put keeps none of their memory.
	Describe func(put func(Batch))
}

// Save stores a snapshot. Calls must not overlap.
func (j *Journal) Save(s *Snapshot) error {
	if _, err := j.SyncThrough(s.Cut + 1); err != nil {
		return err
	}
	return j.store.SaveSnapshot(s)
}

var errHugeSnapshot = errors.New("the state is larger than a block's 4 GB")

// Block gathers the whole snapshot in memory.
func (s *Snapshot) Block() (Block, error) {
	block := beginBlock(make([]byte, 0, s.LikelyBytes), s.Cut, s.Day)
	s.Describe(func(records Batch) { block = append(block, records...) })
	if int64(len(block)) > math.MaxUint32 {
		return nil, errHugeSnapshot
	}
	return block.sealed(), nil
}

// writeTo fills a file a piece at a time. Syncing each keeps the journal's own syncs from waiting behind the whole.
func (s *Snapshot) writeTo(f *os.File) (err error) {
	const pieceBytes = 1 << 20
	var piece []byte
	size := int64(blockHeaderBytes)
	flush := func() {
		if err == nil && len(piece) > 0 {
			err = writeDurably(f, piece, size)
		}
		size, piece = size+int64(len(piece)), piece[:0]
	}
	s.Describe(func(records Batch) {
		if piece = append(piece, records...); len(piece) >= pieceBytes {
			flush()
		}
	})
	switch flush(); {
	case err != nil:
		return err
	case size > math.MaxUint32:
		return errHugeSnapshot
	default:
		return writeDurably(f, beginBlock(nil, s.Cut, s.Day).sealedAt(size), 0)
	}
}
