// Package record is the journal's encoding of the venue's events, and the ways
// of reading a journal without running a venue.
package record

import (
	"fmt"
	"iter"
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/codec"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
)

// kind names a type of event. The values are stored, and are never reused.
type kind uint8

const (
	kindAccepted kind = iota + 1
	kindRefused
	kindAmended
	kindTraded
	kindEnded
	kindSpent
	kindCounters
	kindInstrumentState
	kindDelisted
	kindReferenceSet
	kindFixed
	kindSettlement
	kindProductState
	kindDayBegan
	kindReleased
	kindTaped
	kindLimitsSet
	kindKillSwitch
	kindPositionSet
	kindGuarded
	kindRoutingCounters
	kindRoutingRequest
	kindRoutingOrder
	kindDoubted
	kindForgot
)

func blank(k kind) venue.Event {
	switch k {
	case kindAccepted:
		return new(venue.Accepted)
	case kindRefused:
		return new(venue.Refused)
	case kindAmended:
		return new(venue.Amended)
	case kindTraded:
		return new(venue.Traded)
	case kindEnded:
		return new(venue.Ended)
	case kindSpent:
		return new(venue.Spent)
	case kindCounters:
		return new(venue.Counters)
	case kindInstrumentState:
		return new(venue.InstrumentState)
	case kindDelisted:
		return new(venue.Delisted)
	case kindReferenceSet:
		return new(venue.ReferenceSet)
	case kindFixed:
		return new(venue.Fixed)
	case kindSettlement:
		return new(venue.Settlement)
	case kindProductState:
		return new(venue.ProductState)
	case kindDayBegan:
		return new(venue.DayBegan)
	case kindReleased:
		return new(venue.Released)
	case kindTaped:
		return new(venue.Taped)
	case kindLimitsSet:
		return new(venue.LimitsSet)
	case kindKillSwitch:
		return new(venue.KillSwitch)
	case kindPositionSet:
		return new(venue.PositionSet)
	case kindGuarded:
		return new(venue.Guarded)
	case kindRoutingCounters:
		return new(routing.Counters)
	case kindRoutingRequest:
		return new(routing.Request)
	case kindRoutingOrder:
		return new(routing.Order)
	case kindForgot:
		return new(routing.Forgot)
	case kindDoubted:
		return new(routing.Doubted)
	default:
		return nil
	}
}

// Encoder appends events to an outcome.
type Encoder struct{ fields, envelope codec.Coder }

// Append adds an event as its kind, its time relative to the outcome's, and its fields.
func (e *Encoder) Append(o *ledger.Outcome, at time.Time, event venue.Event) {
	e.fields, e.envelope = codec.Writer(e.fields.Data()[:0]), codec.Writer(o.Events)
	k, offset := code(&e.fields, event), at.Sub(o.At)
	fields := e.fields.Data()
	codec.Uint(&e.envelope, &k)
	codec.Int(&e.envelope, &offset)
	codec.Bytes(&e.envelope, &fields)
	o.Events, e.envelope = e.envelope.Data(), codec.Coder{}
}

// Events visits an outcome's events. Each is good only during its visit.
func Events(o *ledger.Outcome, visit func(time.Time, venue.Event) error) error {
	var (
		fields codec.Coder
		// A snapshot is long runs of these two, which are read one over the other.
		last     venue.Event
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
		if k != lastKind || k != kindAccepted && k != kindSpent {
			last, lastKind = blank(k), k
		}
		event := last
		if event == nil {
			return fmt.Errorf("an event of kind %d was %w", k, journal.ErrNewerFormat)
		}
		fields = codec.Reader(data)
		if code(&fields, event); fields.Finish() != nil {
			return fmt.Errorf("%T: %w", event, fields.Finish())
		}
		if err := visit(o.At.Add(offset), event); err != nil {
			return err
		}
	}
	return nil
}

// Describe puts a snapshot's events as outcomes.
func Describe(now time.Time, snapshot iter.Seq[venue.Event], put func(*ledger.Outcome)) {
	const chunkBytes = 1 << 20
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
