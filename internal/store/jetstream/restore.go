package jetstream

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// restoredKey is beside the lease, and has the time of the last restore. It outranks every high-water mark from before then.
const restoredKey = "restored"

// Restore is [Import] for a journal that venues are to serve though they have seen a later one.
func Restore(ctx context.Context, source journal.Source, settings config.Stream, log zerolog.Logger) error {
	if _, err := Import(ctx, source, settings, log); err != nil {
		return err
	}
	r, err := attach(ctx, settings, false, commandPatience, log)
	if err != nil {
		return err
	}
	defer r.disconnect()
	return r.noteRestore(ctx)
}

// Amend lets change write to the journal that a stream has left, which venues are then to serve whatever they have seen.
// It fails if one of them is serving.
func Amend(ctx context.Context, settings config.Stream, log zerolog.Logger, change func(journal.Store) error) error {
	existing, err := attach(ctx, settings, false, commandPatience, log)
	if err != nil {
		return err
	}
	existing.disconnect()
	s, err := newStore(ctx, settings, commandPatience, log)
	if err != nil {
		return err
	}
	defer func() { _ = s.Close() }() // it cannot fail
	s.impatient = true
	if err := s.setAsideStranded(ctx); err != nil {
		return err
	}
	if err := change(unclosed{s}); err != nil {
		return err
	}
	return s.noteRestore(ctx)
}

type unclosed struct{ journal.Store }

func (unclosed) Close() error { return nil }

// setAsideStranded renames the snapshots whose cuts the stream has lost. They would pass for its own once it had grown again.
func (s *Store) setAsideStranded(ctx context.Context) error {
	all, err := s.awaitSnapshots(ctx)
	if err != nil {
		return err
	}
	state, err := s.state(ctx)
	if err == nil && state.Msgs == 0 {
		state.LastSeq = 0 // it has been purged
	}
	for i := 0; i < len(all) && err == nil; i++ {
		if _, err = s.locate(ctx, all[i].cut, state.LastSeq); errors.Is(err, journal.ErrGone) {
			name := fmt.Sprintf("stranded-%s-%d", all[i].name(), time.Now().Unix())
			s.log.Warn().Str("object", name).Msg("a snapshot is from beyond the stream's end, and is set aside")
			err = s.snapshots.UpdateMeta(ctx, all[i].name(), jetstream.ObjectMeta{Name: name})
		}
	}
	return err
}

func (r *remote) noteRestore(ctx context.Context) error {
	return r.retry(ctx, "noting the restore", func(ctx context.Context) error {
		_, err := r.leases.PutString(ctx, restoredKey, time.Now().Format(time.RFC3339Nano))
		return err
	})
}

// lastRestore is zero if there has been none.
func (r *remote) lastRestore(ctx context.Context) (at time.Time, err error) {
	err = r.retry(ctx, "asking about restores", func(ctx context.Context) error {
		entry, err := r.leases.Get(ctx, restoredKey)
		if err == nil {
			_ = at.UnmarshalText(entry.Value()) // what is not a time outranks nothing
		} else if !errors.Is(err, jetstream.ErrKeyNotFound) {
			return err
		}
		return nil
	})
	return at, err
}
