package sequencer

import (
	"errors"
	"time"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/marketdata"
	"github.com/fixcall/fixcall/internal/wire"
)

// simulation is the venue with simulated participants in front of it.
type simulation struct {
	exchange
	crowd *crowd.Crowd
}

func (s simulation) Execute(now time.Time, command venue.Command, m *wire.Message, out *Output) error {
	if _, resuming := command.(venue.Resume); resuming {
		return errors.Join(s.crowd.Execute(now, command, out), s.crowd.Execute(now, &venue.Simulate{}, out))
	}
	if m != nil && m.Type() == wire.MarketDataRequest {
		for _, symbol := range marketdata.Symbols(m) {
			s.crowd.Watch(now, symbol, out)
		}
	}
	return s.crowd.Execute(now, command, out)
}

// Simulated reports whether simulated participants trade on the venue.
func (s *Sequencer) Simulated() bool { return s.simulated }

// checkSimulation keeps made-up prices and real orders out of one journal.
func (s *Sequencer) checkSimulation() error {
	switch {
	case s.simulated && !s.venue.Simulated() && s.venue.HasHadOrders():
		return errors.New("the journal has orders from a run that was not simulated, and must not get made-up prices; give --simulate a journal of its own, as with --data simulated")
	case !s.simulated && s.venue.Simulated():
		return errors.New("the journal is a simulation's, and its prices are made up; start with --simulate, or with another --data folder")
	default:
		return nil
	}
}
