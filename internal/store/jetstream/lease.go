package jetstream

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const leaseKey = "leader"

// claim is the lease's value. One with no holder is free.
type claim struct {
	Holder string `json:"holder"`
	// Term is how long others must see the claim unchanged before they replace it.
	Term     time.Duration `json:"term_ns"`
	revision uint64
}

// lease is a key that its holder keeps rewriting, each time naming the revision
// that it replaces. The holder counts its term from before a write, and others
// from after they see it, so no two machines' clocks are ever compared.
type lease struct {
	store jetstream.KeyValue
	own   claim
	lost  func(error)

	// seen is the latest claim known, and since is when it began to be watched.
	seen  claim
	since time.Time

	validUntil atomic.Pointer[time.Time]
	releasing  chan struct{}
	released   sync.Once
	keeping    sync.WaitGroup
}

func newLease(r *remote, writer uint64, lost func(error)) *lease {
	host, _ := os.Hostname() // it is only for people to read
	own := claim{Holder: fmt.Sprintf("%s/%d/%x", host, os.Getpid(), writer), Term: r.Lease}
	return &lease{store: r.leases, own: own, lost: lost, releasing: make(chan struct{})}
}

// readClaim may be answered by a replica that is behind.
func readClaim(ctx context.Context, store jetstream.KeyValue) (c claim, err error) {
	entry, err := store.Get(ctx, leaseKey)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return c, nil
	}
	if err != nil {
		return c, err
	}
	_ = json.Unmarshal(entry.Value(), &c) // what is not a claim binds nobody
	c.revision = entry.Revision()
	return c, nil
}

// attempt bounds one request, so that several fit in a term.
func (l *lease) attempt(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, l.own.Term/3)
}

func (l *lease) read(ctx context.Context) (claim, error) {
	ctx, cancel := l.attempt(ctx)
	defer cancel()
	return readClaim(ctx, l.store)
}

// write replaces the claim last seen.
func (l *lease) write(ctx context.Context, c claim) (err error) {
	ctx, cancel := l.attempt(ctx)
	defer cancel()
	value, _ := json.Marshal(c) // it has only a string and a number
	// A tenth is given up, for clocks that run at different rates.
	until := time.Now().Add(c.Term - c.Term/10)
	if l.seen.revision == 0 {
		c.revision, err = l.store.Create(ctx, leaseKey, value)
	} else {
		c.revision, err = l.store.Update(ctx, leaseKey, value, l.seen.revision)
	}
	if err == nil {
		l.seen = c
		l.validUntil.Store(&until)
	}
	return err
}

// contest takes the lease if it is free or has run out, and then keeps renewing
// it. A failure starts the wait again: if NATS was out, the holder could not renew either.
func (l *lease) contest(ctx context.Context) (won bool) {
	c, err := l.read(ctx)
	if err != nil {
		l.since = time.Now()
		return false
	}
	if c != l.seen {
		l.seen, l.since = c, time.Now()
	}
	if c.Holder != l.own.Holder && time.Since(l.since) < c.Term {
		return false
	}
	if l.write(ctx, l.own) != nil {
		l.since = time.Now()
		return false
	}
	l.keeping.Go(l.keep)
	return true
}

// fresh reports whether another's claim was renewed a moment ago.
func (l *lease) fresh() bool { return time.Since(l.since) < l.seen.Term/3 }

func (l *lease) keep() {
	ctx := context.Background()
	for {
		select {
		case <-l.releasing:
			l.validUntil.Store(nil)
			_ = l.write(ctx, claim{}) // if it fails, the lease runs out
			return
		case <-time.After(l.own.Term / 6):
		}
		if !l.renew(ctx) {
			l.validUntil.Store(nil)
			l.lost(fmt.Errorf("%w: it holds the lease", ErrDeposed))
			return
		}
	}
}

// renew returns false only if the lease is known to have passed to another.
func (l *lease) renew(ctx context.Context) bool {
	failure := l.write(ctx, l.own)
	if failure == nil {
		return true
	}
	switch c, err := l.read(ctx); {
	case err != nil:
		return true
	case c.Holder != l.own.Holder:
		return c.revision <= l.seen.revision && !wrongSequence(failure)
	case c.revision > l.seen.revision: // a renewal was stored, and its acknowledgment lost
		l.seen = c
	}
	return true
}

// valid reports whether no other process can have taken the lease yet.
func (l *lease) valid() bool {
	until, now := l.validUntil.Load(), time.Now()
	// The monotonic clock stands still while a machine is suspended, so the wall clock must agree.
	return until != nil && now.Before(*until) && now.Round(0).Before(*until)
}

// release frees the lease, if it is held.
func (l *lease) release() {
	l.released.Do(func() { close(l.releasing) })
	l.keeping.Wait()
}
