// Package book builds orders and positions from a drop copy's messages alone,
// and says what in them cannot be right. It finds each report's order and leaves
// the rest to the follower. It has no clock and does no I/O, so the same
// messages always give the same events.
package book

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

const (
	tradeCaptureReport wire.Type = "AE"
	// wrapper is XMLnonFIX, in which CME's drop copy carries each message.
	wrapper wire.Type = "n"
)

// Reads reports whether [Book.Apply] has any use for a type of message.
func Reads(t wire.Type) bool {
	return t == wire.ExecutionReport || t == wire.OrderCancelReject || t == wire.BusinessMessageReject || t == tradeCaptureReport || t == wrapper
}

// Rules says what to alert on, beyond what is wrong on any feed.
type Rules struct {
	Limits Limits
	Burst  Burst
}

// Counts sums up all that a book has taken in, on every day.
type Counts struct {
	Reports int `json:"reports"`
	Replays int `json:"replays"`
	Orders  int `json:"orders"`
	Working int `json:"working"`
	// Fills leaves out those that were busted.
	Fills    int          `json:"fills"`
	Refusals int          `json:"refusals"`
	Alerts   map[Code]int `json:"alerts"`
}

// Book is not safe for concurrent use. It grows with the reports that it has seen, until a [Book.Roll].
type Book struct {
	rules Rules
	kept  state
	indexes
	refusals map[string]*refusalWindow

	// These are reused from one message to the next.
	message wire.Message
	report  report
	events  []Event
	// moved is the changes that have yet to be held to the limits.
	moved []movement
}

// New returns an empty book.
func New(rules Rules) *Book {
	b := &Book{rules: rules, kept: newState(), refusals: map[string]*refusalWindow{}}
	b.reindex()
	return b
}

// Counts returns the totals so far.
func (b *Book) Counts() Counts {
	counts := b.kept.Counts
	counts.Alerts = maps.Clone(counts.Alerts)
	return counts
}

// Raise counts an alert that was found outside the book. Lost says that
// messages may have gone unread. The result is good until the next call.
func (b *Book) Raise(alert Alert, lost bool) []Event {
	b.kept.Counts.Alerts[alert.Code]++
	if b.events = append(b.events[:0], alert); lost {
		b.kept.Doubts = append(b.kept.Doubts, Doubt{Alert: alert, Day: b.kept.Day})
	}
	return b.events
}

// Apply takes in a message, and returns what came of it, which is good until the next call.
func (b *Book) Apply(from Source, raw []byte) []Event {
	b.events = b.events[:0]
	m := &b.message
	fault := m.Parse(raw)
	r := &b.report
	*r = report{Source: from, Sender: m.Text(wire.SenderCompID), Target: m.Text(wire.TargetCompID)}
	if m.Type() == wrapper {
		r.readEnvelope(m)
		inner, err := unwrap(m, fault)
		if err != nil {
			b.doubt(r, BadMessage, "a wrapped message (35=n) is not counted: %v", err)
			return b.events
		}
		fault, r.Wrapped = m.Parse(inner), true
	}
	if !Reads(m.Type()) {
		return nil
	}
	if r.readEnvelope(m); fault != nil {
		b.alert(r, BadMessage, "a report is counted as far as it can be read: %v", fault)
	}
	b.kept.Busy = true
	if m.Type() == tradeCaptureReport {
		b.capture(r, m)
	} else {
		b.execution(r, m)
	}
	b.checkLimits(r)
	return b.events
}

// execution takes in an ExecutionReport, an OrderCancelReject or a BusinessMessageReject.
func (b *Book) execution(r *report, m *wire.Message) {
	fault := r.read(m)
	if r.Event == follow.Refused || r.Event == follow.ChangeRefused {
		b.tally(b.refuse(r))
		return
	}
	if r.Event == follow.Answered && r.OrderID == "" {
		b.tally(true)
		return
	}
	b.noteFull(r)
	b.completeSymbol(r)
	o := b.find(r)
	if o != nil && r.Side == 0 && !m.Has(wire.Side) {
		r.Side = o.Side
	}
	if err := r.unusable(m, fault); err != nil {
		b.doubt(r, BadMessage, "an ExecutionReport is not counted: %v", err)
		return
	}
	fresh := b.take(o, r)
	if b.tally(fresh); fresh && fault != nil {
		b.alert(r, BadMessage, "a report is counted as far as it can be read: %v", fault)
	}
}

// take reports whether a report had anything new. Its order is nil if it is not known.
func (b *Book) take(o *order, r *report) (fresh bool) {
	switch {
	case r.Event == follow.Traded:
		return b.trade(o, r)
	case r.Event.Adjusts():
		return b.adjust(o, r)
	case r.Leg:
		return true
	case o != nil:
		return b.follow(o, r)
	case r.OrderID == "" && (r.Event != follow.Received || r.ClOrdID == "") || b.forgotten(r):
		return true
	default:
		return b.follow(b.begin(r), r)
	}
}

func (b *Book) tally(fresh bool) {
	if fresh {
		b.kept.Counts.Reports++
	} else {
		b.kept.Counts.Replays++
	}
}

func (b *Book) alert(r *report, code Code, format string, args ...any) Alert {
	alert := Alert{
		Time: r.At, Code: code, Text: fmt.Sprintf(format, args...), Holding: r.holding(), OrderID: r.OrderID, ExecID: r.shownID(), Source: r.Source,
	}
	b.kept.Counts.Alerts[code]++
	b.events = append(b.events, alert)
	return alert
}

// Doubt is an alert that leaves the fills in question.
type Doubt struct {
	Alert
	// Date is the report's trade date, if it has one, and Day the book's.
	Date spec.Date
	Day  int
}

func (b *Book) doubt(r *report, code Code, format string, args ...any) {
	b.kept.Doubts = append(b.kept.Doubts, Doubt{b.alert(r, code, format, args...), r.Date, b.kept.Day})
}

// Doubts lists why [Book.Fills] may be short or wrong. It leaves out a gap in CumQty that has since been filled.
func (b *Book) Doubts() []Doubt {
	doubts := slices.Clone(b.kept.Doubts)
	for _, o := range b.kept.Orders {
		if o.Gap != nil && o.Unseen.Sign() > 0 {
			doubts = append(doubts, *o.Gap)
		}
	}
	return doubts
}
