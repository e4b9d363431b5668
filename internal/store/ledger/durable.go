package ledger

import "github.com/fixcall/fixcall/internal/store/journal"

// End is the position after everything recorded so far, for any session.
func (s *Session) End() journal.Position { return s.ledger.journal.End() }

// SyncThrough returns once everything before a position is durable, and says how much is by then.
func (s *Session) SyncThrough(at journal.Position) (durable journal.Position, err error) {
	return s.ledger.journal.SyncThrough(at)
}
