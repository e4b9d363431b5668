package jetstream

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/journal"
)

var (
	// ErrDeposed says that another process has taken over the journal.
	ErrDeposed = errors.New("another process has taken the lead")
	// ErrReload says that a reader should begin again, from the newest snapshot.
	ErrReload = errors.New("the journal must be loaded afresh")
)

// Store is the [journal.Store] on JetStream. It leads for one term at most.
// While NATS cannot answer, its calls wait.
type Store struct {
	*remote
	lease  *lease
	writer uint64
	// reloadBytes is how far a standby follows before it moves to a newer snapshot.
	reloadBytes journal.Position
	importing   bool
	// impatient says that a load fails if it would have to stand by.
	impatient bool

	// standby ends when the process is told to stop, and term when it is deposed.
	standby, term context.Context
	endTerm       context.CancelCauseFunc

	// seq is the stream's last message, once the store leads.
	seq     atomic.Uint64
	stalled atomic.Bool
}

// Join waits for NATS and opens the journal there, which it makes if need be. It keeps a
// high-water mark in the folder, and refuses a stream that has lost what that says it had.
// The context's end interrupts Join and [Store.Load]. Other calls then go on
// working, so that the venue can stop in good order, but no longer outwait an outage.
func Join(ctx context.Context, settings config.Stream, folder string, log zerolog.Logger) (*Store, error) {
	const stoppingPatience = 2 * time.Second
	m, err := openMark(folder, settings.Name, log)
	if err != nil {
		return nil, err
	}
	s, err := newStore(ctx, settings, 0, log)
	if err != nil {
		m.close()
		return nil, err
	}
	s.mark = m
	if err := s.checkMark(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	context.AfterFunc(ctx, func() { s.patience.Store(int64(stoppingPatience)) })
	return s, nil
}

func newStore(ctx context.Context, settings config.Stream, patience time.Duration, log zerolog.Logger) (*Store, error) {
	r, err := attach(ctx, settings, true, patience, log)
	if err != nil {
		return nil, err
	}
	s := &Store{remote: r, writer: rand.Uint64(), reloadBytes: 1 << 30}
	s.term, s.endTerm = context.WithCancelCause(context.Background())
	standby, interrupt := context.WithCancelCause(ctx)
	s.OnEnd(interrupt)
	s.standby, s.lease = standby, newLease(r, s.writer, s.endTerm)
	return s, nil
}

// Load implements [journal.Store], and is the standby: it follows the stream for
// as long as another process leads. It returns once it holds the lease and has
// fenced off every earlier leader.
func (s *Store) Load(visit func(journal.Block) error) (journal.Position, error) {
	ctx := s.standby
	c, err := s.fromSnapshot(ctx, visit)
	if err != nil {
		return 0, err
	}
	if err := s.follow(ctx, c); err != nil {
		return 0, err
	}
	for {
		if err := s.catchUp(ctx, c); err != nil {
			return 0, err
		}
		// A message that lands first is the old leader's last word: take it, and try again.
		if err := s.fence(ctx, c.seq, c.End); !errors.Is(err, errOvertaken) {
			return c.End, err
		}
	}
}

// follow returns when it has won the lease, for which it tries only when it has
// caught up: a process that is still loading must not keep a ready one waiting.
func (s *Store) follow(ctx context.Context, c *cursor) error {
	reloadAt, leader := c.End+s.reloadBytes, claim{}
	for ; ; pause(ctx) {
		if err := s.catchUp(ctx, c); err != nil || s.lease.contest(ctx) {
			return err
		}
		if seen := s.lease.seen; seen.Holder != leader.Holder && seen.Holder != "" {
			s.log.Info().Str("leader", seen.Holder).Msg("following")
			leader = seen
		} else if s.impatient && seen.Holder != "" && seen.revision > leader.revision {
			return fmt.Errorf("a venue is serving from stream %s, as %s; stop it and its standbys first", s.Name, seen.Holder)
		}
		// The leader's snapshots move its lists of reports out of memory. A standby gains that only by loading one.
		if c.End >= reloadAt && s.lease.fresh() {
			if reloadAt = c.End + s.reloadBytes; s.hasSnapshotAfter(ctx, c.Start) {
				return fmt.Errorf("there is a much newer snapshot: %w", ErrReload)
			}
		}
	}
}

// catchUp reads what a replica has.
func (s *Store) catchUp(ctx context.Context, c *cursor) (err error) {
	for more := true; more && err == nil; {
		more, err = s.advance(ctx, c)
	}
	if err == nil && c.importing {
		return s.unfinishedImport()
	}
	return err
}

// Leading reports whether the lease is certainly still held, and the stream is taking writes.
func (s *Store) Leading() bool { return s.term.Err() == nil && s.lease.valid() && !s.stalled.Load() }

// OnEnd arranges a call, with the reason, when the store is deposed or closed.
func (s *Store) OnEnd(tell func(error)) {
	context.AfterFunc(s.term, func() { tell(context.Cause(s.term)) })
}

// Close implements [journal.Store]. It gives up the lease, so that a standby need not wait it out.
func (s *Store) Close() error {
	s.endTerm(errors.New("the stream is closed"))
	s.lease.release()
	if s.disconnect(); s.mark != nil {
		s.mark.close()
	}
	return nil
}
