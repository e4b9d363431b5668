package ledger

import (
	"errors"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// need finds the oldest report that a client has not shown to have read. It leaves out the
// sessions that have been given no [Due], since nobody is served on them. The caller holds the lock.
func (l *Ledger) need(names []string) journal.Need {
	need := journal.Need{From: l.journal.End()}
	for _, name := range names {
		s := l.sessions[name]
		if s.due.Load() == nil {
			continue
		}
		if from := min(l.firstKept(&s.sent, s.Delivered), l.firstKept(&s.waiting, -1)); from < need.From {
			need = journal.Need{From: from, Session: name}
		}
	}
	return need
}

// firstKept is the position of a list's first report with a number above seq, or the journal's end. Reports are
// listed in the order of their positions, and a page is stored after its reports, so nothing before it is needed.
func (l *Ledger) firstKept(reports *list, seq int) journal.Position {
	for _, p := range reports.pages {
		if p.from == p.to || p.lastSeq <= seq {
			continue
		}
		entries, err := l.entries(p)
		if err != nil && !errors.Is(err, journal.ErrGone) {
			return 0
		}
		for _, e := range entries {
			if e.Seq > seq {
				return e.Report
			}
		}
	}
	return l.journal.End()
}
