package ledger

import (
	"maps"
	"slices"

	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/spec"
)

// Checkpoint takes a snapshot if one is due: on a new day, or once the journal has grown by
// SnapshotBytes and by the size of the last snapshot. The caller must keep [Ledger.Commit] from
// running meanwhile, and freeze fixes its own state. In the background, describe then puts
// that state as outcomes, and the snapshot is saved.
func (l *Ledger) Checkpoint(today spec.Date, freeze func() (describe func(put func(*Outcome)))) {
	grown, last := int64(l.journal.End()-l.cut), l.snapshotBytes.Load()
	due := today > l.day || grown >= max(l.SnapshotBytes, last)
	if !due || l.holding || !l.saving.TryLock() {
		return
	}
	var e encoder
	snapshot, describe := l.cutSessions(today, &e), freeze()

	go func() {
		defer l.saving.Unlock()
		// Events are under a third of the journal, so this is room enough. Growing would copy it all.
		snapshot.Batch = append(make(journal.Batch, 0, last+grown/3), snapshot.Batch...)
		describe(func(o *Outcome) { e.add(&snapshot.Batch, o) })
		l.snapshotBytes.Store(int64(len(snapshot.Batch)))
		if err := l.journal.Save(snapshot); err != nil {
			l.Log.Error().Err(err).Msg("a snapshot could not be saved; the next start will replay from the one before")
			return
		}
		l.Log.Debug().Int("bytes", len(snapshot.Batch)).Msg("saved a snapshot")
	}()
}

// cutSessions cuts the journal, and begins a snapshot with the sessions as they stand at the cut.
func (l *Ledger) cutSessions(today spec.Date, e *encoder) *journal.Snapshot {
	l.mu.Lock()
	defer l.mu.Unlock()
	names := slices.Sorted(maps.Keys(l.sessions))
	var need journal.Need
	if l.Prunes {
		need = l.need(names)
	}
	write := func(p *Page) journal.Position { return l.record(p) }
	for _, name := range names {
		l.sessions[name].waiting.store(write)
		l.sessions[name].sent.store(write)
	}
	l.cut, l.day = l.journal.Cut(today), today
	snapshot := journal.NewSnapshot(l.cut, today, 0)
	snapshot.Need = need
	for _, name := range names {
		e.add(&snapshot.Batch, &sessionState{name: name, state: l.sessions[name].state})
	}
	return snapshot
}
