package sequencer

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/spec"
)

// clock is market time: the wall clock, or a frozen one that an operator moves.
type clock struct {
	frozen atomic.Pointer[time.Time]
}

func (c *clock) set(frozen time.Time) {
	if !frozen.IsZero() {
		c.frozen.Store(&frozen)
	}
}

func (c *clock) now() time.Time {
	if frozen := c.frozen.Load(); frozen != nil {
		return *frozen
	}
	return time.Now().Round(0)
}

// continueFrom keeps market time from going back before the journal's last entry.
func (c *clock) continueFrom(last time.Time, log zerolog.Logger) error {
	const tolerated = time.Minute // a correction of the wall clock; the venue waits it out
	switch ahead := last.Sub(c.now()); {
	case c.frozen.Load() != nil && ahead > 0:
		log.Warn().Time("market_time", last.In(spec.Zone())).Msg("the frozen clock continues from the journal, which is ahead of --clock")
		c.set(last)
	case ahead > tolerated:
		return fmt.Errorf("the journal has reached %s, which is in the future; start with --clock, or with another --data folder",
			last.In(spec.Zone()).Format(time.RFC3339))
	}
	return nil
}

// Frozen reports whether market time moves only by [Sequencer.Advance].
func (s *Sequencer) Frozen() bool { return s.clock.frozen.Load() != nil }

// Advance moves a frozen clock, firing each timer at its own time, and returns
// once that is durable.
func (s *Sequencer) Advance(action string, by time.Duration) error {
	const lastYear = 2099 // a symbol's year has two digits
	return s.reported(s.Turn(ledger.Outcome{Action: action}, func(now time.Time, out *Output) error {
		to := now.Add(by)
		switch {
		case !s.Frozen():
			return venue.ConflictError("the clock is not frozen; start the venue with --clock to move it")
		case to.Year() > lastYear:
			return venue.ConflictError(fmt.Sprintf("the clock cannot pass the year %d", lastYear))
		}
		s.clock.set(to)
		out.transaction.At = to
		return s.machine.Execute(to, venue.Tick{}, nil, out)
	}))
}

// setAlarm arranges a turn at the venue's next deadline. The caller holds the lock.
func (s *Sequencer) setAlarm() {
	// Timers ignore changes of the wall clock, so none is trusted for long.
	const longest = 10 * time.Second
	deadline := s.venue.Deadline()
	if with, simulated := s.machine.(simulation); simulated {
		deadline = with.crowd.Deadline()
	}
	if s.Frozen() || deadline.Equal(s.alarmed) {
		return
	}
	if s.alarmed = deadline; s.alarm != nil {
		s.alarm.Stop()
	}
	s.alarm = time.AfterFunc(min(time.Until(deadline), longest), func() {
		_ = s.Turn(ledger.Outcome{}, func(now time.Time, out *Output) error { // it fails only once stopped
			s.alarmed = time.Time{}
			return s.machine.Execute(now, venue.Tick{}, nil, out)
		})
	})
}
