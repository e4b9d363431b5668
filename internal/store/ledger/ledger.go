// Package ledger keeps, in one journal, what each request came to and where each
// FIX session stands: its sequence numbers, the reports that wait for it, and
// those it may ask for again. QuickFIX's message store is a view of it.
//
// As in the venue, every change is a record, and applying the records again
// rebuilds the same state.
package ledger

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/spec"
)

// Options configures a ledger.
type Options struct {
	// SnapshotBytes is how much journal is written between snapshots, at least.
	SnapshotBytes int64
	// Prunes says that the store deletes old history, and so must be told what the sessions need.
	Prunes bool
	// Synced is told how long each write to the store took.
	Synced func(took time.Duration)
	Log    zerolog.Logger
}

// Ledger is safe for concurrent use.
type Ledger struct {
	Options
	journal *journal.Journal
	replay  func(*Outcome) error

	mu       sync.Mutex
	sessions map[string]*Session
	batch    journal.Batch
	encoder  encoder
	sent     Sent // used again for each
	// holding lasts from a [Held] to a [Released], and overdue from an [Overdue] to the next outcome.
	holding, overdue bool

	// cut is the last snapshot's, and shelved where the journal ended when full pages were last stored.
	cut, shelved  journal.Position
	day           spec.Date
	snapshotBytes atomic.Int64
	saving        sync.Mutex // held while a snapshot is being saved
}

// New makes an empty ledger. Loading passes each past outcome to replay.
func New(options Options, replay func(*Outcome) error) *Ledger {
	return &Ledger{Options: options, replay: replay, sessions: map[string]*Session{}}
}

// Open loads a store and continues it. It closes the store if it fails.
func (l *Ledger) Open(store journal.Store, today spec.Date) error {
	end, err := store.Load(l.Load)
	if err != nil {
		_ = store.Close() // the first error is the one to tell
		return err
	}
	if l.journal = journal.New(store, end, l.Synced); end == 0 {
		l.cut, l.day = l.journal.Cut(today), today
	}
	return nil
}

// Load applies a snapshot or a block.
func (l *Ledger) Load(b journal.Block) error {
	if l.day == 0 {
		l.cut = b.Position()
	}
	l.day = max(l.day, b.Day())
	return b.Records(func(at journal.Position, data []byte) error {
		r, err := Decode(data)
		if err != nil {
			return err
		}
		if outcome, ok := r.(*Outcome); ok {
			if err := l.replay(outcome); err != nil {
				return err
			}
		}
		return l.apply(at, r)
	})
}

func (l *Ledger) apply(at journal.Position, record Record) error {
	switch r := record.(type) {
	case *Outcome:
		if l.overdue = false; r.Seq != 0 {
			l.session(r.Session).NextIn = r.Seq + 1
		}
	case *Report:
		l.enqueue(at, r, nil)
	case *Sent:
		return l.session(r.Session).applySent(r.Entry)
	case *Received:
		l.session(r.Session).NextIn = r.N
	case *Delivered:
		l.session(r.Session).Delivered = r.N
	case *Skipped:
		return l.session(r.Session).dropWaiting(r.N)
	case *Reset:
		return l.session(r.Session).applyReset(r)
	case *Renumbered:
		return l.session(r.Session).applyRenumbered(r)
	case *Restored:
		s := l.session(r.Session)
		if s.restoredAt = at; s.holding {
			s.restoredAt = untilReleased
		}
	case *Held:
		l.applyHeld(r)
	case *Overdue:
		l.overdue = true
	case *Released:
		l.applyReleased(at)
	case *sessionState:
		l.session(r.name).state = r.state
	}
	return nil
}

// record appends and applies one record. The caller holds the lock.
func (l *Ledger) record(r Record) journal.Position {
	l.batch = l.batch[:0]
	l.encoder.add(&l.batch, r)
	at := l.journal.Append(l.batch)
	if err := l.apply(at, r); err != nil {
		l.journal.Fail(fmt.Errorf("the ledger has lost its way: %w", err))
	}
	return at
}

// Session returns a session's part of the ledger, which is empty if the name is new.
func (l *Ledger) Session(name string) *Session {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.session(name)
}

func (l *Ledger) session(name string) *Session {
	s := l.sessions[name]
	if s == nil {
		s = &Session{ledger: l, name: name, wake: make(chan struct{}, 1)}
		s.NextIn, s.NextOut = 1, 1
		l.sessions[name] = s
	}
	return s
}

// maxCachedReports bounds the waiting reports that a connected session keeps in
// memory. Any more are read back from the journal when their turn comes.
const maxCachedReports = 16384

func (l *Ledger) enqueue(at journal.Position, r, cached *Report) {
	for _, names := range [...][]string{r.To, r.Copies} {
		for _, name := range names {
			s, e := l.session(name), Entry{Report: at}
			if s.holding && !l.overdue {
				s.held = append(s.held, e)
				continue
			}
			if s.online && s.waiting.length < maxCachedReports {
				e.cached = cached
			}
			s.waiting.push(e)
			s.Wake()
		}
	}
}

// Sync returns once everything recorded so far is durable.
func (l *Ledger) Sync() error { return l.journal.Sync() }

// Fail stops everything from becoming durable, and so from being acknowledged.
func (l *Ledger) Fail(err error) { l.journal.Fail(err) }

// Failed is closed once nothing can become durable. [Ledger.Sync] says why.
func (l *Ledger) Failed() <-chan struct{} { return l.journal.Failed() }

// Close waits for a snapshot in progress, and closes the journal.
func (l *Ledger) Close() error {
	l.saving.Lock()
	defer l.saving.Unlock()
	return l.journal.Close()
}
