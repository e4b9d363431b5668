package sequencer

import (
	"errors"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// Cancel on disconnect. The guard is in the journal, and its wait is on the wall
// clock, as the connection is.

func (c *client) Arrive(logon *wire.Message) (echo wire.Body) {
	c.mu.Lock() // a reload may change the session's guard
	guard, echo := c.Dialect.Guard(logon, c.Guard)
	c.mu.Unlock()
	if c.trades() {
		_ = c.Turn(ledger.Outcome{}, func(now time.Time, out *Output) error {
			if c.abandon != nil {
				c.abandon.Stop()
				c.abandon = nil
			}
			return c.machine.Execute(now, &venue.Guarded{Owner: c.Owner, Guard: guard}, nil, out)
		})
	}
	return echo
}

func (c *client) Depart(loggedOut bool) {
	how := venue.Disconnect
	if loggedOut {
		how = venue.Logout
	}
	_ = c.Turn(ledger.Outcome{}, func(now time.Time, out *Output) error {
		c.unsubscribe()
		return c.leave(now, out, how, 0)
	})
}

// execute runs a client's command. One that was still in flight when its guard lapsed is abandoned like the rest.
func (c *client) execute(now time.Time, command venue.Command, m *wire.Message, out *Output) error {
	if err := c.machine.Execute(now, command, m, out); err != nil || !c.venue.GuardOf(c.Owner).Lapsed {
		return err
	}
	return c.machine.Execute(now, venue.Abandon{Owner: c.Owner}, nil, out)
}

// leave trips or clears the guard of a client that has gone. The caller has the turn.
func (c *client) leave(now time.Time, out *Output, how venue.Departure, leastWait time.Duration) error {
	guard := c.venue.GuardOf(c.Owner)
	guard.Tripped = guard.Tripped || guard.On&how != 0
	switch wait := max(guard.After, leastWait); {
	case !guard.Tripped:
		guard = venue.Guard{}
	case wait == 0:
		return c.machine.Execute(now, venue.Abandon{Owner: c.Owner}, nil, out)
	default:
		c.abandonAfter(wait)
	}
	return c.machine.Execute(now, &venue.Guarded{Owner: c.Owner, Guard: guard}, nil, out)
}

func (c *client) abandonAfter(wait time.Duration) {
	var timer *time.Timer
	timer = time.AfterFunc(wait, func() {
		_ = c.Turn(ledger.Outcome{}, func(now time.Time, out *Output) error {
			if c.abandon != timer { // it came back while this waited for its turn
				return nil
			}
			c.abandon = nil
			return c.machine.Execute(now, venue.Abandon{Owner: c.Owner}, nil, out)
		})
	})
	c.abandon = timer
}

// resume starts the machine. The stop disconnected every client, through no fault
// of its own, so each gets at least the grace that a call does.
func (s *Sequencer) resume(now time.Time, out *Output) error {
	err := s.dismiss(func(d *venue.Dismiss) error {
		return errors.Join(s.machine.Execute(now, venue.Resume{Dismiss: d}, nil, out), s.machine.Execute(now, d, nil, out))
	})
	for _, c := range s.clients {
		if err == nil && c.trades() {
			err = c.leave(now, out, venue.Disconnect, s.venue.ResumeGrace)
		}
	}
	s.warnOfGaps()
	return err
}
