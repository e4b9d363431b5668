// Package book builds orders and positions from a drop copy's messages alone,
// and says what in them cannot be right. It has no clock and does no I/O, so
// the same messages always give the same events.
package book

import (
	"fmt"
	"maps"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

const tradeCaptureReport wire.Type = "AE"

// Reads reports whether [Book.Apply] has any use for a type of message.
func Reads(t wire.Type) bool {
	return t == wire.ExecutionReport || t == wire.OrderCancelReject || t == tradeCaptureReport
}

// Rules says what to alert on, beyond what is wrong on any feed.
type Rules struct {
	Limits Limits
	Burst  Burst
}

// Counts sums up a book.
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

// Book is not safe for concurrent use. It grows with the reports that it has seen.
type Book struct {
	rules     Rules
	counts    Counts
	seen      map[identity]sighting
	orders    map[orderKey]*order
	fills     []*Fill
	positions map[Holding]*position
	exposures map[exposure]int64
	refusals  map[string]*refusalWindow

	message      wire.Message
	events       []Event
	toldCaptures bool
}

// identity is what a report and its replay have in common. An ExecID alone is not
// enough: it may start again each day, in each partition and for each instrument.
type identity struct {
	symbol, orderID, id string
	day                 spec.Date
	action              action
}

type sighting struct {
	feed     string
	unixNano int64
	side     spec.Side
	quantity int64
	price    spec.Price
}

// New returns an empty book.
func New(rules Rules) *Book {
	return &Book{
		rules: rules, counts: Counts{Alerts: map[Code]int{}}, seen: map[identity]sighting{}, orders: map[orderKey]*order{},
		positions: map[Holding]*position{}, exposures: map[exposure]int64{}, refusals: map[string]*refusalWindow{},
	}
}

// Counts returns the totals so far.
func (b *Book) Counts() Counts {
	counts := b.counts
	counts.Alerts = maps.Clone(counts.Alerts)
	return counts
}

// Raise counts an alert that was found outside the book. The result is good until the next call.
func (b *Book) Raise(alert Alert) []Event {
	b.counts.Alerts[alert.Code]++
	b.events = append(b.events[:0], alert)
	return b.events
}

// Apply takes in a message, and returns what came of it, which is good until the next call.
func (b *Book) Apply(from Source, raw []byte) []Event {
	b.events = b.events[:0]
	m := &b.message
	fault := m.Parse(raw)
	if !Reads(m.Type()) {
		return nil
	}
	r := readNames(from, m)
	if m.Type() == tradeCaptureReport {
		if !b.toldCaptures {
			b.alert(r, BadMessage, "the feed carries TradeCaptureReports (35=AE), which are not counted")
		}
		b.toldCaptures = true
		return b.events
	}
	var unusable error
	if r.action != refused && (r.action != answered || r.OrderID != "") {
		unusable = r.readTerms(m)
	}
	if unusable != nil {
		b.alert(r, BadMessage, "an ExecutionReport is not counted: %v", unusable)
		return b.events
	}
	if b.replayed(r) {
		b.counts.Replays++
		return b.events
	}
	b.counts.Reports++
	if fault != nil {
		b.alert(r, BadMessage, "a report is counted as far as it can be read: %v", fault)
	}
	// A refusal echoes whatever was wrong with its request.
	if err := r.readProgress(m); err != nil && r.action != refused {
		b.alert(r, BadMessage, "a report is counted as far as it can be read: %v", err)
	}
	b.take(r, m.Type())
	return b.events
}

func (b *Book) take(r *report, msgType wire.Type) {
	switch r.action {
	case refused:
		b.refuse(r)
		// A refused duplicate or amendment bears the OrderID of an order that it leaves as it was.
		if o := b.orders[r.orderKey()]; o != nil && r.status == Rejected && msgType == wire.ExecutionReport && r.ClOrdID == o.ClOrdID {
			b.advance(o, r)
		}
	case traded:
		b.trade(r)
	case busted, corrected:
		b.adjust(r)
	default:
		if o := b.order(r); o != nil {
			b.advance(o, r)
		}
	}
}

// replayed reports whether the report has been taken in before, and remembers it.
func (b *Book) replayed(r *report) bool {
	id := identity{symbol: r.Symbol, orderID: r.OrderID, id: r.ExecID, day: r.day, action: r.action}
	nameless := r.ExecID == "" || r.ExecID == "0"
	if nameless || r.action == refused {
		id.id = fmt.Sprint(r.ExecID, " ", r.ClOrdID, " ", r.execType, " ", r.Time.UnixNano())
	}
	now := sighting{feed: r.Feed, unixNano: r.Time.UnixNano(), side: r.Side, quantity: r.Quantity, price: r.Price}
	first, seen := b.seen[id]
	switch {
	case !seen:
		b.seen[id] = now
		return false
	case nameless && !r.again && first.feed == r.Feed:
		return false
	case first.side != now.side || first.quantity != now.quantity || first.price != now.price:
		b.alert(r, Conflict, "ExecID %s came again as %v %d at %v; the first, %v %d at %v, stands",
			textfile.Quote(r.ExecID), now.side, now.quantity, now.price, first.side, first.quantity, first.price)
	case first.unixNano != now.unixNano && r.day != 0 && first.feed == r.Feed && !r.again:
		b.alert(r, Conflict, "ExecID %s came again with another TransactTime; the first stands", textfile.Quote(r.ExecID))
	}
	return true
}

func (b *Book) alert(r *report, code Code, format string, args ...any) {
	b.counts.Alerts[code]++
	b.events = append(b.events, Alert{
		Time: r.Time, Code: code, Text: fmt.Sprintf(format, args...), Holding: r.Holding, OrderID: r.OrderID, ExecID: r.ExecID, Source: r.Source,
	})
}
