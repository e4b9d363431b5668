package journal

// SyncThrough returns once everything before a position is durable, and says how much is by then.
func (j *Journal) SyncThrough(at Position) (durable Position, err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.syncTo(min(at, j.end))
	return j.durable, j.err
}
