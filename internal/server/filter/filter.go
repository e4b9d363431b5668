// Package filter is the pre-trade filter: the venue's validation and risk checks
// in front of somebody else's books.
//
// A request that passes is journaled together with the message that carries it
// upstream, and a report from there together with the message that carries it to
// its owner. Each is thus passed on exactly when its MsgSeqNum is consumed, and
// FIX's own recovery does the rest after a crash.
package filter

import (
	"cmp"
	"crypto/rand"
	"iter"
	"strconv"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
)

// Options configures a [Filter].
type Options struct {
	// Upstream is the name of the upstream's session in the ledger.
	Upstream string
	Dialect  fixapp.Dialect
	// Location stands in for a party that an entrypoint upstream needs and a client did not give.
	Location string
	Log      zerolog.Logger
}

// Filter is a [sequencer.Machine]. The sequencer's lock guards it.
type Filter struct {
	Options
	table *routing.Table
	// up says that the upstream is logged on.
	up bool
}

// New makes a filter around a venue that will hold no orders.
func New(v *venue.Venue, options Options) *Filter {
	return &Filter{Options: options, table: routing.New(v)}
}

// Apply implements [sequencer.Machine].
func (f *Filter) Apply(at time.Time, e venue.Event) error { return f.table.Apply(at, e) }

// Snapshot implements [sequencer.Machine].
func (f *Filter) Snapshot() iter.Seq[venue.Event] { return f.table.Snapshot() }

// turn is the filter at one moment.
type turn struct {
	*Filter
	now time.Time
	out *sequencer.Output
}

// begin lets time pass, and forgets what is due to be.
func (f *Filter) begin(now time.Time, out *sequencer.Output) turn {
	_ = f.table.Venue.Execute(now, venue.Tick{}, out) // a tick cannot fail
	t := turn{f, now, out}
	for e := f.table.Excess(); e != nil; e = f.table.Excess() {
		t.emit(e)
	}
	return t
}

// Execute implements [sequencer.Machine].
func (f *Filter) Execute(now time.Time, command venue.Command, m *wire.Message, out *sequencer.Output) error {
	switch c := command.(type) {
	case *venue.NewOrder:
		f.begin(now, out).newOrder(c, m)
	case *venue.Amend:
		f.begin(now, out).amend(c, m)
	case *venue.Cancel:
		f.begin(now, out).cancel(c, m)
	case *venue.MassCancel:
		f.begin(now, out).massCancel(c)
	case *venue.StatusRequest:
		f.begin(now, out).statusRequest(c, m)
	case venue.Abandon:
		f.begin(now, out).abandon(c.Owner)
		return f.table.Venue.Execute(now, c, out)
	case *venue.KillSwitch:
		f.begin(now, out).killSwitch(c)
		return f.table.Venue.Execute(now, c, out)
	case venue.Resume:
		if f.table.Counters.Prefix == "" {
			const prefixLength = 8
			turn{f, now, out}.emit(&routing.Counters{Prefix: rand.Text()[:prefixLength]})
		}
		return f.table.Venue.Execute(now, c, out)
	default:
		return f.table.Venue.Execute(now, c, out)
	}
	return nil
}

func (t turn) emit(e venue.Event) {
	if err := t.table.Apply(t.now, e); err != nil {
		panic("filter: decided on an event that does not apply: " + err.Error())
	}
	t.out.Record(t.now, e)
}

// upstreamID is a request's ClOrdID at the upstream.
func (f *Filter) upstreamID(n routing.Number) string {
	return f.table.Counters.Prefix + "-" + strconv.FormatUint(uint64(n), 10)
}

// requestOf is nil for an id that is not the filter's, or is no longer remembered.
func (f *Filter) requestOf(upstreamID string) *routing.Request {
	digits, own := strings.CutPrefix(upstreamID, f.table.Counters.Prefix+"-")
	if n, err := strconv.ParseUint(digits, 10, 64); own && err == nil {
		return f.table.Request(routing.Number(n))
	}
	return nil
}

// occasion is for a report of the filter's own about an order, which may be nil.
func (t turn) occasion(o *routing.Order) fixapp.Occasion {
	on := fixapp.Occasion{At: t.now, OrderID: fixapp.NoOrderID}
	if o != nil {
		on.OrderID, on.SecondaryOrderID = cmp.Or(o.UpstreamID, fixapp.NoOrderID), o.SecondaryID
	}
	return on
}

// execute sends an ExecutionReport of the filter's own, with an ExecID that the upstream cannot have used.
func (t turn) execute(on fixapp.Occasion, x *venue.Execution) {
	if x.What != venue.OrderStatus {
		id := t.nextExec()
		on.ExecID = t.table.Counters.Prefix + "-E" + strconv.FormatUint(uint64(id), 10)
	}
	if view, err := t.table.Venue.Instrument(x.Order.Symbol); err == nil {
		x.Decimals = view.Rules.Tick.Decimals()
	}
	t.out.ReportOn(on, x)
}

func (t turn) nextExec() venue.ExecID {
	counters := t.table.Counters
	counters.Exec++
	t.emit(&counters)
	return counters.Exec
}
