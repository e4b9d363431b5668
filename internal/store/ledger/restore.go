package ledger

import (
	"maps"
	"slices"
	"time"
)

// Names lists the sessions that the ledger knows.
func (l *Ledger) Names() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Sorted(maps.Keys(l.sessions))
}

// Restore voids the session's numbers, which went on after the backup that the ledger has been loaded
// from. Whatever waits may have been sent meanwhile. With again it is sent marked so, and otherwise it is dropped.
func (s *Session) Restore(again bool) {
	s.Reset(time.Time{})
	if waiting := s.Status().Waiting; !again && waiting > 0 {
		s.Skip(waiting)
	}
	defer s.lock().unlock()
	s.ledger.record(&Restored{Session: s.name})
}
