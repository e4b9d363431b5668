package jetstream

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/synadia-io/orbit.go/jetstreamext"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// storedSnapshot is an object, which is named for its cut.
type storedSnapshot struct {
	cut   journal.Position
	bytes int
}

func (s storedSnapshot) name() string { return strconv.FormatUint(uint64(s.cut), 10) }

// transfer bounds the time that the snapshot may take to move.
func (s storedSnapshot) transfer(ctx context.Context) (context.Context, context.CancelFunc) {
	const slowestBytesPerSecond = 4 << 20
	return context.WithTimeout(ctx, time.Duration(5+s.bytes/slowestBytesPerSecond)*time.Second)
}

// listSnapshots returns them newest first.
func (r *remote) listSnapshots(ctx context.Context) (all []storedSnapshot, err error) {
	objects, err := r.snapshots.List(ctx)
	if errors.Is(err, jetstream.ErrNoObjectsFound) {
		return nil, nil
	}
	for _, o := range objects {
		if cut, bad := strconv.ParseUint(o.Name, 10, 64); bad == nil {
			all = append(all, storedSnapshot{journal.Position(cut), int(o.Size)})
		}
	}
	slices.SortFunc(all, func(a, b storedSnapshot) int { return cmp.Compare(b.cut, a.cut) })
	return all, err
}

func (r *remote) awaitSnapshots(ctx context.Context) (all []storedSnapshot, err error) {
	err = r.retry(ctx, "listing snapshots", func(ctx context.Context) (err error) {
		all, err = r.listSnapshots(ctx)
		return err
	})
	return all, err
}

func (r *remote) hasSnapshotAfter(ctx context.Context, at journal.Position) bool {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	all, _ := r.listSnapshots(ctx) // it will be asked again
	return len(all) > 0 && all[0].cut > at
}

// newestSnapshot passes over one that cannot be read, as when its writer died
// partway. It returns nil if that leaves none.
func (r *remote) newestSnapshot(ctx context.Context) (journal.Block, error) {
	all, err := r.awaitSnapshots(ctx)
	for _, stored := range all {
		block, err := r.getSnapshot(ctx, stored)
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err == nil || errors.Is(err, journal.ErrNewerFormat) {
			return block, err
		}
		r.log.Warn().Str("snapshot", stored.name()).Err(err).Msg("a snapshot cannot be read; replaying from before it")
	}
	return nil, err
}

func (r *remote) getSnapshot(ctx context.Context, stored storedSnapshot) (journal.Block, error) {
	ctx, cancel := stored.transfer(ctx)
	defer cancel()
	r.transfers.Add(1)
	defer r.transfers.Add(-1)
	data, err := r.snapshots.GetBytes(ctx, stored.name())
	if err != nil {
		return nil, err
	}
	return journal.CheckBlock(data, stored.cut)
}

// SaveSnapshot implements [journal.Store]. It keeps the snapshot before this one
// too, and trims the stream of what is older than both, than the need and than stream.retain.
func (s *Store) SaveSnapshot(state *journal.Snapshot) error {
	b, err := state.Block()
	if err == nil {
		err = s.putSnapshot(b)
	}
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(s.term, 2*attemptTimeout)
	defer cancel()
	if err := s.tidy(ctx, state.Need); err != nil {
		s.log.Warn().Err(err).Msg("old snapshots and messages were not deleted; the next snapshot will try again")
	}
	return nil
}

func (s *Store) putSnapshot(b journal.Block) error {
	stored := storedSnapshot{b.Position(), len(b)}
	ctx, cancel := stored.transfer(s.term)
	defer cancel()
	s.transfers.Add(1)
	defer s.transfers.Add(-1)
	_, err := s.snapshots.Put(ctx, jetstream.ObjectMeta{Name: stored.name()}, paced{bytes.NewReader(b)})
	return err
}

// paced yields 64 MB a second at most. The object store sends without waiting for
// acknowledgments, and would crowd out the appends or overflow a server's queue.
type paced struct{ io.Reader }

func (p paced) Read(into []byte) (int, error) {
	const bytesPerMicrosecond = 64
	n, err := p.Reader.Read(into)
	time.Sleep(time.Duration(n/bytesPerMicrosecond) * time.Microsecond)
	return n, err
}

func (s *Store) tidy(ctx context.Context, need journal.Need) error {
	const kept = 2
	all, err := s.listSnapshots(ctx)
	if err != nil || len(all) < kept {
		return err
	}
	if err := s.deleteSnapshots(ctx, all[kept:]); err != nil || s.Retain == 0 {
		return err
	}
	return s.trim(ctx, all[kept-1].cut, need, time.Now().Add(-s.Retain))
}

func (s *Store) deleteSnapshots(ctx context.Context, doomed []storedSnapshot) error {
	for _, stored := range doomed {
		if err := s.snapshots.Delete(ctx, stored.name()); err != nil {
			return fmt.Errorf("deleting snapshot %s: %w", stored.name(), err)
		}
	}
	return nil
}

// trim makes the stream begin at the last cut that is after neither position, nor a time.
func (s *Store) trim(ctx context.Context, replayFrom journal.Position, need journal.Need, horizon time.Time) error {
	const cutsAtOnce = 256
	cuts, err := s.fetch(ctx, 1, cutsAtOnce, jetstreamext.GetBatchSubject(s.cutSubject()), jetstreamext.GetBatchMaxBytes(16<<20))
	if err != nil || len(cuts) == 0 {
		return err
	}
	cuts = slices.DeleteFunc(cuts[1:], func(cut *piece) bool { return cut.Block > replayFrom || cut.stored.After(horizon) })
	if len(cuts) > 0 && cuts[len(cuts)-1].Block > need.From {
		s.log.Warn().Str("session", need.Session).Msg("history is kept past stream.retain, for reports that a session has not shown to have read")
	}
	for _, cut := range slices.Backward(cuts) {
		if cut.Block > need.From {
			continue
		}
		last, err := s.locate(ctx, cut.Block, s.seq.Load())
		if err != nil {
			return err
		}
		if last.seqOf(cut.Block) == cut.seq { // otherwise a fence voided it
			return s.blocks.Purge(ctx, jetstream.WithPurgeSequence(cut.seq))
		}
	}
	return nil
}
