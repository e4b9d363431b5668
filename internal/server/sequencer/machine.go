package sequencer

import (
	"iter"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// Machine is what the turns drive: the venue, or a filter that is built around one.
type Machine interface {
	// Execute runs a command. The message is the client's that it came from, or nil.
	Execute(now time.Time, command venue.Command, m *wire.Message, out *Output) error
	Apply(at time.Time, e venue.Event) error
	// Freeze fixes the state for a snapshot, most of which is read while turns go on. See [venue.Venue.Freeze].
	Freeze() (atOnce, later iter.Seq[venue.Event])
}

// exchange is the venue by itself.
type exchange struct{ *venue.Venue }

func (e exchange) Execute(now time.Time, command venue.Command, _ *wire.Message, out *Output) error {
	return e.Venue.Execute(now, command, holding{out})
}
