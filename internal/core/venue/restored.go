package venue

import (
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Restored says that the history goes on from a backup, and that what was done after that is lost.
// As an event, it closes the venue or, once it has Reopened, opens it.
type Restored struct {
	// From is the market time at which the backup ends.
	From     time.Time `json:"from"`
	Reopened time.Time `json:"reopened,omitzero"`
}

func (e *Restored) apply(v *Venue) error {
	v.gap = *e
	v.changeAll()
	return nil
}

// Closed reports whether the venue has been restored and awaits [Reopen]. Until then it is as good as
// stopped: it takes no order or amendment, no call ends and no timetable moves. Each phase is kept, and shown as closed.
func (v *Venue) Closed() bool { return !v.gap.From.IsZero() && v.gap.Reopened.IsZero() }

// LastIDs is the last id given of each kind.
func (v *Venue) LastIDs() Counters { return v.last }

func (v *Venue) shown(phase spec.Phase) spec.Phase {
	if v.Closed() && phase != spec.Halted {
		return spec.Closed
	}
	return phase
}

// Reopen ends the closure that follows a restore, as [Resume] ends a stop.
type Reopen struct{}

func (Reopen) run(v *Venue) error {
	if !v.Closed() {
		return conflict("nothing is waiting to reopen: this is only for after fixcall journal restore")
	}
	v.emit(&Restored{From: v.gap.From, Reopened: v.now})
	v.giveGrace()
	return nil
}

// Bars is the refusal, if any, that a restore brings on a client's command. Resent says that it
// is marked as perhaps sent before, and made, which is seldom called, gives the time that it bears.
//
// The venue has forgotten the ClOrdIDs of the lost stretch, so it cannot tell whether it has acted on such a request.
func (v *Venue) Bars(command Command, resent bool, made func() time.Time) *validate.Refusal {
	const waryFor = 24 * time.Hour
	if v.gap.From.IsZero() || !v.Closed() && v.now.Sub(v.gap.Reopened) > waryFor {
		return nil
	}
	switch command.(type) {
	case *NewOrder, *Amend, *Cross:
	default:
		return nil
	}
	switch at := made(); {
	case resent || !v.Closed() && at.After(v.gap.From.Add(-time.Minute)) && at.Before(v.gap.Reopened.Truncate(time.Second)):
		return validate.DuplicateID.Refuse("this request may have been acted on before the journal was restored from a backup; reconcile it, and if it was not, send a new one")
	case v.Closed():
		return validate.Phase.Refuse("the journal has been restored from a backup, and only cancels are taken until the operator reopens")
	default:
		return nil
	}
}
