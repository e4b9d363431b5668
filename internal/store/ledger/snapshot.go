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
// that state as outcomes, which are saved as they come. It is called once, even if they cannot be.
// Between snapshots, it stores the pages that have filled.
func (l *Ledger) Checkpoint(today spec.Date, freeze func() (describe func(put func(*Outcome)))) {
	end := l.journal.End()
	if end-l.shelved >= shelveEveryBytes {
		l.shelved = end
		l.shelve()
	}
	grown, last := int64(end-l.cut), l.snapshotBytes.Load()
	due := today > l.day || grown >= max(l.SnapshotBytes, last)
	if !due || l.holding || !l.saving.TryLock() {
		return
	}
	snapshot, sessions := l.cutSessions(today)
	snapshot.LikelyBytes = last + grown/3 // events are under a third of the journal
	go l.save(snapshot, sessions, freeze())
}

func (l *Ledger) save(snapshot *journal.Snapshot, batch journal.Batch, describe func(put func(*Outcome))) {
	defer l.saving.Unlock()
	var e encoder
	size, described := len(batch), false
	snapshot.Describe = func(put func(journal.Batch)) {
		put(batch)
		describe(func(o *Outcome) {
			batch = batch[:0]
			e.add(&batch, o)
			size += len(batch)
			put(batch)
		})
		described = true
	}
	err := l.journal.Save(snapshot)
	if !described {
		snapshot.Describe(func(journal.Batch) {})
	}
	if l.snapshotBytes.Store(int64(size)); err != nil {
		l.Log.Error().Err(err).Msg("a snapshot could not be saved; the next start will replay from the one before")
		return
	}
	l.Log.Debug().Int("bytes", size).Msg("saved a snapshot")
}

const shelveEveryBytes = 1 << 20

// shelve stores full pages a few at a time. Left to the cut, they would hold its turn. A connected session's waiting ones are soon to be read.
func (l *Ledger) shelve() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, s := range l.sessions {
		if s.sent.storeFull(l.recordPage); !s.online {
			s.waiting.storeFull(l.recordPage)
		}
	}
}

func (l *Ledger) recordPage(p *Page) journal.Position { return l.record(p) }

// cutSessions cuts the journal, and records the sessions as they stand at the cut.
func (l *Ledger) cutSessions(today spec.Date) (_ *journal.Snapshot, sessions journal.Batch) {
	l.mu.Lock()
	defer l.mu.Unlock()
	names := slices.Sorted(maps.Keys(l.sessions))
	var need journal.Need
	if l.Prunes {
		need = l.need(names)
	}
	for _, name := range names {
		l.sessions[name].waiting.store(l.recordPage)
		l.sessions[name].sent.store(l.recordPage)
	}
	l.cut, l.day = l.journal.Cut(today), today
	for _, name := range names {
		l.encoder.add(&sessions, &sessionState{name: name, state: l.sessions[name].state})
	}
	return &journal.Snapshot{Cut: l.cut, Day: today, Need: need}, sessions
}
