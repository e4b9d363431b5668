// Package sequencer drives the venue: it gives each command its turn and its
// time, and commits what comes of it to the ledger.
//
// A turn is a lock, taken on the caller's goroutine. A session's message is
// thus in the journal before the session layer looks at the next one, and
// nothing a session does later can overtake it. No turn waits for a client, or
// for a sync.
package sequencer

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// Observer watches the venue at work. It must not block, nor keep what it is shown.
type Observer interface {
	Event(at time.Time, e venue.Event)
	Request(msgType wire.Type, took time.Duration)
}

// Options configures a [Sequencer].
type Options struct {
	Venue  venue.Options
	Ledger ledger.Options
	// Frozen, unless it is zero, is where market time stands until [Sequencer.Advance].
	Frozen   time.Time
	Sessions []Session
	// Filter, if set, builds the machine that is driven in place of the venue.
	Filter func(*venue.Venue) Machine
	// Crowd, if set, draws the moves of simulated participants, who then trade on the venue.
	Crowd     *rand.Rand
	Observers []Observer
	// Blotter, if set, sees the body of each ExecutionReport once, before it is
	// durable. It must not block, nor keep the body.
	Blotter func(Subject, wire.Body)
	// Loaded, if set, may change the sessions, the rules and the limits once the
	// journal has been read. A standby reads it for as long as another process leads.
	Loaded func(*Options)
	Log    zerolog.Logger
}

// Sequencer is safe for concurrent use.
type Sequencer struct {
	ledger    *ledger.Ledger
	clock     clock
	log       zerolog.Logger
	filtering bool
	simulated bool

	mu      sync.Mutex
	options Options
	clients []*client
	venue   *venue.Venue
	machine Machine
	output  Output
	feeds   feeds
	alarm   *time.Timer
	alarmed time.Time     // the deadline for which the alarm is set
	told    chan struct{} // nil unless reports are owed, and closed when they no longer are
	stopped bool
}

// Start rebuilds the venue from a store, which it takes over, and resumes it.
func Start(store journal.Store, options Options) (*Sequencer, error) {
	s := &Sequencer{venue: venue.New(options.Venue), log: options.Log, filtering: options.Filter != nil, simulated: options.Crowd != nil}
	s.machine, s.feeds.subscribers = exchange{s.venue}, map[*client]struct{}{}
	switch {
	case s.filtering:
		s.machine = options.Filter(s.venue)
	case s.simulated:
		s.machine = simulation{exchange{s.venue}, crowd.New(s.venue, options.Crowd)}
	default:
		s.venue.GreatFixing = greatFixing
	}
	s.clock.set(options.Frozen)
	s.ledger = ledger.New(options.Ledger, func(o *ledger.Outcome) error {
		s.venue.Advance(o.At)
		return record.Events(o, s.machine.Apply)
	})
	if err := s.ledger.Open(store, spec.DateOf(s.Now())); err != nil {
		return nil, err
	}
	if options.Loaded != nil {
		options.Loaded(&options)
		s.venue.Rules, s.venue.Limits = options.Venue.Rules, options.Venue.Limits
	}
	s.options = options
	s.seat()
	if err := errors.Join(s.checkSimulation(), s.clock.continueFrom(s.venue.Now(), options.Log)); err != nil {
		return nil, errors.Join(err, s.ledger.Close())
	}
	if err := s.durably(s.Turn(ledger.Outcome{Action: "start"}, s.resume)); err != nil {
		s.Stop()
		_ = s.ledger.Close() // it would repeat the error
		return nil, err
	}
	return s, nil
}

// Ledger is the ledger that the sequencer commits to. Close it after [Sequencer.Stop].
func (s *Sequencer) Ledger() *ledger.Ledger { return s.ledger }

// Now is the market time.
func (s *Sequencer) Now() time.Time { return s.clock.now() }

// Stop ends all turns, once no report is owed.
func (s *Sequencer) Stop() {
	s.awaitTold()
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopped = true; s.alarm != nil {
		s.alarm.Stop()
	}
}

// ErrStopped says that the venue is no longer running.
var ErrStopped = errors.New("the venue has stopped")

// Turn runs do alone, at the present market time, and commits what it did.
func (s *Sequencer) Turn(cause ledger.Outcome, do func(now time.Time, out *Output) error) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopped {
		return ErrStopped
	}
	defer func() {
		// The venue may be half changed, and only the journal can be trusted now.
		if fault := recover(); fault != nil {
			s.stopped, err = true, fmt.Errorf("internal error: %v\n%s", fault, debug.Stack())
			s.ledger.Fail(err)
		}
	}()
	t := &s.output.transaction
	t.At, t.Session, t.Seq = s.Now(), cause.Session, cause.Seq
	if err = do(t.At, &s.output); err == nil {
		t.Action = cause.Action
	}
	s.ledger.Commit(t)
	s.ledger.Checkpoint(s.venue.Today(), s.freeze)
	s.startTelling()
	s.setAlarm()
	s.publish()
	return err
}

// Operate runs an operator's command, and returns once it is durable. The action
// describes it in the journal.
func (s *Sequencer) Operate(action string, command venue.Command) error {
	return s.reported(s.Turn(ledger.Outcome{Action: action}, func(now time.Time, out *Output) error {
		return s.machine.Execute(now, command, nil, out)
	}))
}

// View shows the venue as it is now, and returns once all that was seen is durable.
func (s *Sequencer) View(look func(*venue.Venue) error) error {
	return s.durably(s.Turn(ledger.Outcome{}, func(now time.Time, out *Output) error {
		return errors.Join(s.machine.Execute(now, venue.Tick{}, nil, out), look(s.venue))
	}))
}

func (s *Sequencer) durably(err error) error {
	if failed := s.ledger.Sync(); failed != nil {
		return fmt.Errorf("%w: %w", ErrStopped, failed)
	}
	return err
}
