package ledger

import (
	"math"

	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// A great fixing's reports are journaled after its outcome, a few at a time. Meanwhile a hold
// keeps their place in each session's queue. No snapshot is taken during one, so none records
// it, and the reports that it puts out of their order in the journal all follow the same cut.

// Held makes later reports for the sessions wait behind those that are owed to them.
type Held struct {
	Sessions []string `json:"sessions"`
}

func (*Held) kind() kind { return kindHeld }

func (r *Held) code(c *codec.Coder) { codec.List(c, &r.Sessions, codec.String) }

// Overdue says that the reports from here to the next outcome were owed, and so are not held.
type Overdue struct{}

func (*Overdue) kind() kind { return kindOverdue }

func (*Overdue) code(*codec.Coder) {}

// Released ends the hold, since nothing more is owed.
type Released struct{}

func (*Released) kind() kind { return kindReleased }

func (*Released) code(*codec.Coder) {}

// Hold stages a [Held].
func (t *Transaction) Hold(sessions []string) { t.mark(&Held{Sessions: sessions}) }

// Overdue stages an [Overdue].
func (t *Transaction) Overdue() { t.mark(&Overdue{}) }

// Release stages a [Released].
func (t *Transaction) Release() { t.mark(&Released{}) }

func (t *Transaction) mark(r Record) {
	t.reports = append(t.reports, stagedReport{offset: t.stage(r), mark: r})
}

// untilReleased is the restoredAt of a session that was restored during a hold: what it is still owed may have been sent too.
const untilReleased journal.Position = math.MaxUint64

func (l *Ledger) applyHeld(r *Held) {
	l.holding = true
	for _, name := range r.Sessions {
		l.session(name).holding = true
	}
}

func (l *Ledger) applyReleased(at journal.Position) {
	l.holding, l.overdue = false, false
	for _, s := range l.sessions {
		for _, e := range s.held {
			s.waiting.push(e)
		}
		if s.restoredAt == untilReleased {
			s.restoredAt = at
		}
		s.holding, s.held = false, nil
		s.Wake()
	}
}
