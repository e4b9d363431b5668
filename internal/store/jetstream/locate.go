package jetstream

import (
	"context"
	"errors"
	"io"

	"github.com/synadia-io/orbit.go/jetstreamext"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// ReadAt implements [journal.Store].
func (s *Store) ReadAt(into []byte, at journal.Position) (n int, err error) {
	last, err := s.locate(s.term, at, s.seq.Load())
	if err != nil {
		return 0, err
	}
	for n < len(into) {
		if at == last.Block+journal.Position(last.Size) {
			return n, io.EOF
		}
		p, err := s.pieceAt(s.term, last.seqOf(at))
		if err != nil {
			return n, err
		}
		copied := copy(into[n:], p.data[(at-last.Block)%pieceBytes:])
		n, at = n+copied, at+journal.Position(copied)
	}
	return n, nil
}

// seqOf is the message that holds a position within the piece's block.
func (p *piece) seqOf(at journal.Position) uint64 {
	return p.seq - uint64(p.Offset/pieceBytes) + uint64(at-p.Block)/pieceBytes
}

func (r *remote) pieceAt(ctx context.Context, seq uint64) (*piece, error) {
	if p := r.cache.get(seq); p != nil {
		return p, nil
	}
	pieces, err := r.window(ctx, seq)
	if err != nil {
		return nil, err
	}
	if pieces[0].seq != seq {
		return nil, journal.ErrGone
	}
	return pieces[0], nil
}

// A window reads ahead, since a resend goes on to ask for what follows.
const windowMessages, windowBytes = 64, 512 << 10

// window fetches and caches a run of messages, from a sequence that the stream is known to have reached.
func (r *remote) window(ctx context.Context, from uint64) (pieces []*piece, err error) {
	err = r.retry(ctx, "reading", func(ctx context.Context) (err error) {
		if pieces, err = r.fetch(ctx, from, windowMessages, jetstreamext.GetBatchMaxBytes(windowBytes)); err == nil && len(pieces) == 0 {
			err = errors.New("a replica lacks messages that the stream has acknowledged")
		}
		return err
	})
	for _, p := range pieces {
		r.cache.add(p)
	}
	return pieces, err
}

// locate finds the last piece of the block that holds a position, among the
// messages up to lastSeq. Voided pieces claim the same position, but come
// earlier: the one sought is the last message whose Block is not beyond it.
//
// Searching the stream itself saves an index, which would grow with the journal.
func (r *remote) locate(ctx context.Context, at journal.Position, lastSeq uint64) (*piece, error) {
	low, high := r.cache.around(at)
	if low == nil {
		low = new(piece)
	}
	if high == nil {
		high = &piece{seq: lastSeq + 1}
	}
	for round := 0; !low.completes() || at >= low.Block+journal.Position(low.Size); round++ {
		if low.seq+1 >= high.seq {
			return nil, journal.ErrGone
		}
		// Guessing by proportion is quick, and halving every other round bounds the worst case.
		share := 0.5
		if round%2 == 0 && high.Block > at {
			share = float64(at-low.Block) / float64(high.Block-low.Block)
		}
		skip := max(int64(share*float64(high.seq-low.seq))-windowMessages/4, 1)
		from := min(low.seq+uint64(skip), high.seq-1)
		pieces, err := r.window(ctx, from)
		if err != nil {
			return nil, err
		}
		if pieces[0].seq > from { // all before it has been trimmed
			low = &piece{seq: pieces[0].seq - 1}
		}
		for _, p := range pieces {
			if p.Block > at {
				high = p
				break
			}
			low = p
		}
	}
	return low, nil
}
