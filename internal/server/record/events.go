// Package record is the journal's encoding of the venue's events, and the ways
// of reading a journal without running a venue.
package record

import (
	"fmt"
	"iter"
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
)

// kind names a type of event. The values are stored, and are never reused.
type kind uint8

// format is how a type of event is stored. One function both reads and writes its
// fields. A field may be added at the end, and nothing else may change.
type format struct {
	kind  kind
	blank func() venue.Event
	code  func(*codec.Coder, venue.Event)
}

func stored[T any, E interface {
	*T
	venue.Event
}](k kind, code func(*codec.Coder, E)) format {
	return format{k, func() venue.Event { return E(new(T)) }, func(c *codec.Coder, e venue.Event) { code(c, e.(E)) }}
}

var byKind, byType = func() (byKind [math.MaxUint8 + 1]*format, byType map[reflect.Type]*format) {
	byType = map[reflect.Type]*format{}
	for _, f := range slices.Concat(orderFormats, marketFormats, riskFormats, routingFormats) {
		if byKind[f.kind] != nil {
			panic(fmt.Sprintf("record: two events are of kind %d", f.kind))
		}
		byKind[f.kind], byType[reflect.TypeOf(f.blank())] = &f, &f
	}
	return byKind, byType
}()

// Encoder appends events to an outcome.
type Encoder struct{ fields, envelope codec.Coder }

// Append adds an event as its kind, its time relative to the outcome's, and its fields.
func (e *Encoder) Append(o *ledger.Outcome, at time.Time, event venue.Event) {
	e.fields, e.envelope = codec.Writer(e.fields.Data()[:0]), codec.Writer(o.Events)
	f, offset := byType[reflect.TypeOf(event)], at.Sub(o.At)
	if f == nil {
		panic(fmt.Sprintf("record: no encoding for %T", event))
	}
	f.code(&e.fields, event)
	fields := e.fields.Data()
	codec.Uint(&e.envelope, &f.kind)
	codec.Int(&e.envelope, &offset)
	codec.Bytes(&e.envelope, &fields)
	o.Events, e.envelope = e.envelope.Data(), codec.Coder{}
}

// Events visits an outcome's events. Each is good only during its visit.
func Events(o *ledger.Outcome, visit func(time.Time, venue.Event) error) error {
	var (
		fields   codec.Coder
		event    venue.Event
		lastKind kind
	)
	for c := codec.Reader(o.Events); len(c.Data()) > 0; {
		var (
			k      kind
			offset time.Duration
			data   []byte
		)
		codec.Uint(&c, &k)
		codec.Int(&c, &offset)
		if codec.Bytes(&c, &data); c.Err() != nil {
			return c.Err()
		}
		f := byKind[k]
		if f == nil {
			return fmt.Errorf("an event of kind %d was %w", k, journal.ErrNewerFormat)
		}
		if k != lastKind || !comesInRuns(event) {
			event, lastKind = f.blank(), k
		}
		fields = codec.Reader(data)
		if f.code(&fields, event); fields.Finish() != nil {
			return fmt.Errorf("%T: %w", event, fields.Finish())
		}
		if err := visit(o.At.Add(offset), event); err != nil {
			return err
		}
	}
	return nil
}

// comesInRuns reports whether a snapshot has long runs of such events, which are read one over the other.
func comesInRuns(event venue.Event) bool {
	switch event.(type) {
	case *venue.Accepted, *venue.Spent:
		return true
	default:
		return false
	}
}

// Describe puts a snapshot's events as outcomes, each small enough to be made within a turn.
func Describe(now time.Time, snapshot iter.Seq[venue.Event], put func(*ledger.Outcome)) {
	const chunkBytes = 64 << 10
	var e Encoder
	o := &ledger.Outcome{At: now}
	for event := range snapshot {
		if e.Append(o, o.At, event); len(o.Events) >= chunkBytes {
			put(o)
			o.Events = o.Events[:0]
		}
	}
	put(o)
}
