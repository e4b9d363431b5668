package filter_test

import (
	"bytes"
	"iter"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// reader follows a filter in a table of its own, and reads that table's snapshots slowly, between the filter's events.
type reader struct {
	*testing.T
	table     *routing.Table
	random    *rand.Rand
	encoder   record.Encoder
	want, got ledger.Outcome
	next      func() (venue.Event, bool)
	compared  int
}

func (r *reader) Event(at time.Time, e venue.Event) {
	if err := r.table.Apply(at, e); err != nil {
		r.Errorf("%T: %v", e, err)
	}
	switch n := r.random.IntN(20); {
	case r.next == nil:
		r.begin()
	case n == 0:
		r.read(r.random.IntN(60))
	case n < 3:
		r.read(1)
	}
}

func (*reader) Request(wire.Type, time.Duration) {}

// freeze puts the first part of a snapshot in an outcome, and returns the rest.
func (r *reader) freeze(into *ledger.Outcome) iter.Seq[venue.Event] {
	into.Events = nil
	atOnce, later := r.table.Freeze()
	for e := range atOnce {
		r.encoder.Append(into, into.At, e)
	}
	return later
}

func (r *reader) begin() {
	for e := range r.freeze(&r.want) {
		r.encoder.Append(&r.want, r.want.At, e)
	}
	r.next, _ = iter.Pull(r.freeze(&r.got)) // it is read to its end
}

func (r *reader) read(events int) {
	for ; events > 0 && r.next != nil; events-- {
		if e, more := r.next(); more {
			r.encoder.Append(&r.got, r.got.At, e)
		} else if r.next, r.compared = nil, r.compared+1; !bytes.Equal(r.got.Events, r.want.Events) {
			r.Errorf("snapshot %d has changed with the table", r.compared)
		}
	}
}

func TestASnapshotReadBetweenTurnsIsOfOneMoment(t *testing.T) {
	t.Parallel()
	const seeds = 30
	compared := 0
	for seed := range uint64(seeds) {
		h := newHistory(t, seed)
		r := &reader{T: t, table: routing.New(venue.New(options(nil, 1000))), random: rand.New(rand.NewPCG(seed, 4))}
		h.stop()
		h.dir, h.remembered, h.observers = journal.Directory(t.TempDir()), []int{2, 1000}[seed%2], []sequencer.Observer{r}
		h.start()
		for range 400 {
			h.step()
			h.carry()
		}
		h.stop()
		if r.read(1 << 30); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
		compared += r.compared
	}
	if compared < 2*seeds {
		t.Errorf("only %d snapshots were compared", compared)
	}
}
