package jetstream

import (
	"context"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// Import copies a journal into a stream that has none, or only the remains of an
// import that was cut short. No venue will start from the stream until it is complete.
func Import(ctx context.Context, source journal.Source, settings config.Stream, log zerolog.Logger) (extent journal.Extent, err error) {
	snapshot, err := source.Snapshot()
	if err != nil {
		return extent, err
	}
	s, err := newStore(ctx, settings, commandPatience, log)
	if err != nil {
		return extent, err
	}
	defer func() { _ = s.Close() }() // it cannot fail

	// The stream is claimed at the first block, so that a source with none leaves it free.
	extent, err = source.History(func(b journal.Block) error {
		if !s.importing {
			if err := s.beginImport(ctx); err != nil {
				return err
			}
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		return s.Write(b)
	})
	if err == nil && snapshot != nil {
		err = s.putSnapshot(snapshot)
	}
	if err != nil {
		return extent, err
	}
	s.importing = false
	return extent, s.fence(ctx, s.seq.Load(), extent.End)
}

// beginImport needs no lease: whoever else writes meanwhile makes the next append fail.
func (s *Store) beginImport(ctx context.Context) error {
	state, err := s.state(ctx)
	if err != nil {
		return err
	}
	if state.Msgs > 0 {
		last, err := s.pieceAt(ctx, state.LastSeq)
		if err != nil {
			return err
		}
		if onlyFences := last.isFence() && last.Block == 0; !last.Importing && !onlyFences {
			return fmt.Errorf("stream %s holds a journal already; choose another stream.name", s.Name)
		}
	}
	s.importing = true
	if err := s.fence(ctx, state.LastSeq, 0); err != nil {
		return err
	}
	remains, err := s.awaitSnapshots(ctx)
	if err == nil {
		err = s.deleteSnapshots(ctx, remains)
	}
	if err != nil || state.Msgs == 0 {
		return err
	}
	return s.blocks.Purge(ctx, jetstream.WithPurgeSequence(s.seq.Load()))
}

func (r *remote) unfinishedImport() error {
	return fmt.Errorf("stream %s holds a copy that is under way or was cut short; let fixcall journal to-stream finish, or run it again", r.Name)
}
