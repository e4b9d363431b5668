package ledger

import (
	"slices"

	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// Transaction is an outcome and its reports, which become durable together.
// It can be used again after [Ledger.Commit].
type Transaction struct {
	Outcome
	// events is what [Transaction.Spill] has taken from Events, and batches the reports' records. A great
	// fixing or mass cancel has many of them, since growing one would copy it again and again.
	events, batches []journal.Batch
	filled          journal.Position // the length of the batches, but for the last
	reports         []stagedReport
	encoder         encoder
	// These are for [Transaction.frame].
	head      outcomeHead
	headBatch journal.Batch
	all       []journal.Batch
	// audiences holds the sessions of recent reports, which the next ones mostly repeat.
	audiences map[string][]*Report
}

type stagedReport struct {
	offset journal.Position
	// audience has only To and Copies. cached is nil if the report is to be read back from the journal.
	audience, cached *Report
	// mark is set, in place of those, for a step of a hold.
	mark Record
}

const batchBytes = 1 << 20

// Spill sets Events aside if they are many. Call it after adding one.
func (t *Transaction) Spill() {
	if len(t.Events) > batchBytes {
		t.events, t.Events = append(t.events, t.Events), newBatch()
	}
}

func newBatch() journal.Batch { return make(journal.Batch, 0, batchBytes+batchBytes/16) }

// outcomeHead writes an outcome's record as far as its events' bytes, which are to follow it as they are.
type outcomeHead struct {
	*Outcome
	eventBytes uint64
}

func (r *outcomeHead) code(c *codec.Coder) {
	r.codeCause(c)
	codec.Uint(c, &r.eventBytes)
}

// stage encodes a record, and returns its offset from the end of the outcome.
func (t *Transaction) stage(r Record) journal.Position {
	if t.batches == nil {
		t.batches = make([]journal.Batch, 1)
	}
	if last := t.batches[len(t.batches)-1]; len(last) > batchBytes {
		t.filled, t.batches = t.filled+journal.Position(len(last)), append(t.batches, newBatch())
	}
	return t.filled + t.encoder.add(&t.batches[len(t.batches)-1], r)
}

// Add stages a report, and keeps none of its memory.
func (t *Transaction) Add(r *Report) {
	staged := stagedReport{offset: t.stage(r), audience: t.audienceOf(r)}
	if len(t.reports) < maxCachedReports {
		staged.cached = new(*r)
		staged.cached.To, staged.cached.Copies, staged.cached.Body = staged.audience.To, staged.audience.Copies, slices.Clone(r.Body)
	}
	t.reports = append(t.reports, staged)
}

func (t *Transaction) audienceOf(r *Report) *Report {
	const remembered = 4
	var first string
	if len(r.To) > 0 {
		first = r.To[0]
	}
	known := t.audiences[first]
	for _, a := range known {
		if slices.Equal(a.To, r.To) && slices.Equal(a.Copies, r.Copies) {
			return a
		}
	}
	if t.audiences == nil {
		t.audiences = map[string][]*Report{}
	}
	a := &Report{To: slices.Clone(r.To), Copies: slices.Clone(r.Copies)}
	t.audiences[first] = append(known[max(len(known)+1-remembered, 0):], a)
	return a
}

// Commit journals a transaction and queues its reports, unless it is empty.
func (l *Ledger) Commit(t *Transaction) {
	if t.Seq == 0 && t.Action == "" && len(t.Events) == 0 && len(t.events) == 0 && len(t.reports) == 0 {
		return
	}
	outcomeBytes := t.frame()
	l.mu.Lock()
	base := l.journal.Append(t.all...) + outcomeBytes
	_ = l.apply(0, &t.Outcome) // an outcome always applies
	for _, r := range t.reports {
		if r.mark != nil {
			_ = l.apply(base+r.offset, r.mark) // and so does a mark
		} else {
			l.enqueue(base+r.offset, r.audience, r.cached)
		}
	}
	l.mu.Unlock()
	t.reset()
}

// frame gathers all that is to be appended, and returns the length of the outcome's record.
func (t *Transaction) frame() journal.Position {
	t.events, t.head = append(t.events, t.Events), outcomeHead{Outcome: &t.Outcome}
	for _, events := range t.events {
		t.head.eventBytes += uint64(len(events))
	}
	t.headBatch = t.headBatch[:0]
	t.encoder.add(&t.headBatch, &t.head, t.events...)
	t.all = append(append(append(t.all, t.headBatch), t.events...), t.batches...)
	return journal.Position(len(t.headBatch)) + journal.Position(t.head.eventBytes)
}

func (t *Transaction) reset() {
	clear(t.reports)
	clear(t.events)
	clear(t.all)
	t.Outcome, t.filled, t.reports, t.events, t.all = Outcome{Events: small(t.Events)}, 0, small(t.reports), t.events[:0], t.all[:0]
	if t.batches != nil {
		clear(t.batches[1:])
		t.batches = append(t.batches[:0], small(t.batches[0]))
	}
}

// small empties a buffer for reuse, or lets it go if a great turn has swollen it.
func small[S ~[]E, E any](buffer S) S {
	if cap(buffer) > 1<<16 {
		return nil
	}
	return buffer[:0]
}
