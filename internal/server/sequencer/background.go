package sequencer

import (
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/ledger"
)

// Two jobs are too long for one turn, and are done a piece at a time between the
// others: writing down a snapshot, and encoding the reports of a great fixing.

const (
	// greatFixing is the size of book whose reports would hold the turn for milliseconds.
	greatFixing = 2000
	// toldAtOnce is how many of those reports a turn makes, and turnsToASync how many such turns share a sync.
	toldAtOnce   = 256
	turnsToASync = 16
)

// freeze fixes the state that a snapshot is to have. The caller has the turn, and describe takes its own.
func (s *Sequencer) freeze() (describe func(put func(*ledger.Outcome))) {
	now := s.venue.Now()
	atOnce, later := s.machine.Freeze()
	var first []ledger.Outcome
	record.Describe(now, atOnce, func(o *ledger.Outcome) {
		first = append(first, ledger.Outcome{At: o.At, Events: slices.Clone(o.Events)})
	})
	return func(put func(*ledger.Outcome)) {
		for i := range first {
			put(&first[i])
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		record.Describe(now, later, func(o *ledger.Outcome) {
			s.mu.Unlock()
			defer s.mu.Lock()
			put(o)
		})
	}
}

// holding is the venue's sink. It keeps a place in the sessions' queues for the reports that are owed.
type holding struct{ *Output }

func (h holding) Report(at time.Time, report venue.Report) {
	owing, ok := report.(*venue.Owing)
	if !ok {
		h.Output.Report(at, report)
		return
	}
	var names []string
	for _, session := range owing.Sessions {
		names = append(names, string(session))
	}
	for i := range h.copies {
		names = append(names, h.copies[i].name())
	}
	h.transaction.Hold(names)
}

// startTelling sees to it that the reports which are owed get made. The caller has the turn.
func (s *Sequencer) startTelling() {
	if s.told != nil || !s.venue.Owes() {
		return
	}
	s.told = make(chan struct{})
	go func(told chan struct{}) {
		defer close(told)
		for turns := 1; s.tellSome(); turns++ {
			if turns%turnsToASync == 0 { // or they would pile up until a turn had to wait for them all
				_ = s.ledger.Sync() // a failure stops the venue by itself
			}
		}
	}(s.told)
}

// tellSome takes one turn, and reports whether there is more to tell.
func (s *Sequencer) tellSome() (more bool) {
	err := s.Turn(ledger.Outcome{}, func(_ time.Time, out *Output) error {
		out.transaction.Overdue()
		s.venue.Tell(toldAtOnce, out)
		if more = s.venue.Owes(); !more {
			out.transaction.Release()
			s.told = nil
		}
		return nil
	})
	return more && err == nil
}

// awaitTold returns once no report is owed, or turns have stopped.
func (s *Sequencer) awaitTold() {
	s.mu.Lock()
	told := s.told
	s.mu.Unlock()
	if told != nil {
		<-told
	}
}

// reported is [Sequencer.durably] for a turn that may have had a fixing, whose reports it waits for too.
func (s *Sequencer) reported(err error) error {
	s.awaitTold()
	return s.durably(err)
}
