// Package recent keeps the latest ExecutionReports and refusals for people to
// look at. Writing only copies into rings of a fixed size, and never allocates.
package recent

import (
	"sync/atomic"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// Capacity is how many entries of each kind are kept. One more overwrites the oldest.
const Capacity = 512

// Serial numbers the entries of one kind from 1. It starts afresh with the process.
type Serial uint64

// Log is written in the sequencer's turns. Read it in [sequencer.Sequencer.View],
// which both guards it and waits until what was read is durable. The zero Log is empty.
type Log struct {
	reports  ring[Report]
	refusals ring[Refusal]
	changes  atomic.Uint64
}

// Changes rises with every event and report. It can be called at any time.
func (l *Log) Changes() uint64 { return l.changes.Load() }

// Report is an ExecutionReport as its owner is sent it.
type Report struct {
	Serial Serial
	venue.Owner
	size int
	body [768]byte
}

// Body is as much of the report as was kept.
func (r *Report) Body() wire.Body { return r.body[:min(r.size, len(r.body))] }

// Cut says that the report was longer than [Report.Body].
func (r *Report) Cut() bool { return r.size > len(r.body) }

// Report is a [sequencer.Options] Blotter.
func (l *Log) Report(subject sequencer.Subject, body wire.Body) {
	r := l.reports.next()
	r.Serial, r.Owner, r.size = l.reports.last, subject.Owner, len(body)
	copy(r.body[:], body)
	l.changes.Add(1)
}

// Reports copies the reports that came after a serial, oldest first.
func (l *Log) Reports(after Serial) []Report { return l.reports.since(after) }

// Refusal is a refused request.
type Refusal struct {
	Serial Serial
	At     time.Time
	venue.Owner
	Kind            venue.RequestKind
	Code            validate.Code
	ClOrdID, Symbol Name
	size            int
	text            [320]byte
}

// Text is the start of the refusal's sentence, which is usually all of it.
func (r *Refusal) Text() []byte { return r.text[:r.size] }

// Name is the start of a name that a client chose.
type Name struct {
	size int
	text [venue.MaxIDBytes]byte
}

func (n *Name) set(name string) { n.size = copy(n.text[:], name) }

// Bytes is the name, cut to the length that the venue takes.
func (n *Name) Bytes() []byte { return n.text[:n.size] }

// Event implements [sequencer.Observer].
func (l *Log) Event(at time.Time, event venue.Event) {
	if e, ok := event.(*venue.Refused); ok {
		r := l.refusals.next()
		r.Serial, r.At, r.Owner, r.Kind, r.Code = l.refusals.last, at, e.Owner, e.Kind, e.Code
		r.ClOrdID.set(e.ClOrdID)
		r.Symbol.set(e.Symbol)
		r.size = copy(r.text[:], e.Text)
	}
	l.changes.Add(1)
}

// Request implements [sequencer.Observer].
func (*Log) Request(wire.Type, time.Duration) {}

// Refusals copies the refusals that came after a serial, oldest first.
func (l *Log) Refusals(after Serial) []Refusal { return l.refusals.since(after) }

type ring[T Report | Refusal] struct {
	last  Serial
	slots [Capacity]T
}

func (r *ring[T]) next() *T {
	r.last++
	return &r.slots[r.last%Capacity]
}

func (r *ring[T]) since(after Serial) []T {
	entries := make([]T, min(r.last-min(after, r.last), Capacity))
	for i := range entries {
		entries[len(entries)-1-i] = r.slots[(r.last-Serial(i))%Capacity]
	}
	return entries
}
