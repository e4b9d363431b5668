package jetstream

import (
	"context"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/synadia-io/orbit.go/jetstreamext"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// cursor reads the stream in order, and joins its pieces into blocks.
type cursor struct {
	// Torn holds the pieces of an unfinished block.
	journal.Extent
	visit func(journal.Block) error
	// seq is the last message taken.
	seq uint64
	// floating says that the first block may have any position.
	floating bool
	// importing says that the last message belongs to an unfinished import.
	importing bool
}

func (c *cursor) take(p *piece) error {
	if c.floating && !p.isFence() {
		c.Start, c.End, c.floating = p.Block, p.Block, false
	}
	if c.seq, c.importing = p.seq, p.Importing; p.isFence() {
		c.Torn = nil
	}
	if !c.floating && (p.Block != c.End || int(p.Offset) != len(c.Torn)) {
		return fmt.Errorf("it belongs at position %d, but the journal has reached %d", p.Block+journal.Position(p.Offset), c.End+journal.Position(len(c.Torn)))
	}
	if c.Torn = append(c.Torn, p.data...); !p.completes() {
		return nil
	}
	block, err := journal.CheckBlock(c.Torn, c.End)
	if err != nil {
		return err
	}
	c.End, c.Torn = block.End(), nil
	return c.visit(block)
}

// advance takes the next messages, and reports whether they filled a batch, so that more are likely to wait.
func (r *remote) advance(ctx context.Context, c *cursor) (bool, error) {
	const batchMessages, batchBytes = 1024, 4 << 20
	var pieces []*piece
	err := r.retry(ctx, "reading", func(ctx context.Context) (err error) {
		pieces, err = r.fetch(ctx, c.seq+1, batchMessages, jetstreamext.GetBatchMaxBytes(batchBytes))
		return err
	})
	if err != nil {
		return false, err
	}
	bytes := 0
	for _, p := range pieces {
		if bytes += len(p.data); p.seq != c.seq+1 {
			return false, r.explainGap(ctx, c.seq+1)
		}
		if err := c.take(p); err != nil {
			return false, fmt.Errorf("stream %s, message %d: %w", r.Name, p.seq, err)
		}
		r.cache.add(p)
		r.mark.raise(p)
	}
	return len(pieces) == batchMessages || bytes > batchBytes/2, nil
}

func (r *remote) explainGap(ctx context.Context, missing uint64) error {
	state, err := r.state(ctx)
	switch {
	case err != nil:
		return err
	case state.FirstSeq > missing:
		return fmt.Errorf("stream %s was trimmed while it was being read: %w", r.Name, ErrReload)
	default:
		return fmt.Errorf("stream %s: message %d is missing", r.Name, missing)
	}
}

// fetch returns up to count messages, from the first at or after a sequence. Any
// replica may answer: what it has is committed, but it may not have everything.
func (r *remote) fetch(ctx context.Context, from uint64, count int, options ...jetstreamext.GetBatchOpt) (pieces []*piece, err error) {
	messages, err := jetstreamext.GetBatch(ctx, r.bulk, r.Name, count, append(options, jetstreamext.GetBatchSeq(from))...)
	if err != nil {
		return nil, err
	}
	for m, err := range messages {
		if errors.Is(err, jetstreamext.ErrNoMessages) {
			return pieces, nil
		}
		if errors.Is(err, jetstreamext.ErrBatchUnsupported) {
			return nil, final{fmt.Errorf("one of the NATS servers is too old; %s", versionAdvice)}
		}
		if err != nil {
			return nil, err
		}
		p, err := decodePiece(m)
		if err != nil {
			return nil, final{err}
		}
		pieces = append(pieces, p)
	}
	if len(pieces) == 0 {
		return nil, nats.ErrTimeout
	}
	return pieces, nil
}

// fromStart returns a cursor at the oldest message that the stream still has.
func (r *remote) fromStart(ctx context.Context, visit func(journal.Block) error) (*cursor, error) {
	state, err := r.state(ctx)
	if err == nil && state.Msgs == 0 && state.LastSeq > 0 {
		err = fmt.Errorf("stream %s has been purged, and its journal is gone; to begin a new one, choose another stream.name", r.Name)
	}
	return &cursor{visit: visit, seq: max(state.FirstSeq, 1) - 1}, err
}

// fromSnapshot visits the newest snapshot, and returns a cursor at its cut.
func (r *remote) fromSnapshot(ctx context.Context, visit func(journal.Block) error) (*cursor, error) {
	snapshot, err := r.newestSnapshot(ctx)
	if err != nil {
		return nil, err
	}
	if snapshot == nil {
		return r.fromStart(ctx, visit)
	}
	state, err := r.state(ctx)
	if err != nil {
		return nil, err
	}
	cut := snapshot.Position()
	last, err := r.locate(ctx, cut, state.LastSeq)
	if errors.Is(err, journal.ErrGone) {
		err = fmt.Errorf("stream %s lacks the block at position %d, from which its snapshot continues; %s", r.Name, cut, restoreAdvice)
	}
	if err != nil {
		return nil, err
	}
	if err := visit(snapshot); err != nil {
		return nil, fmt.Errorf("stream %s, snapshot %d: %w", r.Name, cut, err)
	}
	return &cursor{Extent: journal.Extent{Start: cut, End: cut}, visit: visit, seq: last.seqOf(cut) - 1}, nil
}
