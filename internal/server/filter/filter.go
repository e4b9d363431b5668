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
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// Options configures a [Filter].
type Options struct {
	// Upstream is the name of the upstream's session in the ledger.
	Upstream string
	Dialect  fixapp.Dialect
	// Location stands in for a party that an entrypoint upstream needs and a client did not give.
	Location string
	// Patience is how long the upstream has to answer before it is asked for the order's status.
	// Grace is how long after that answer it may still act on a change that it has had in a queue.
	Patience, Grace time.Duration

	// MaxAge, unless it is zero, has the reference prices follow market data, and is the most
	// that they may be behind. Symbols is the instruments and products to ask for at once.
	MaxAge  time.Duration
	Symbols []string
	// Feed, if set, sends a MarketDataRequest on a session of its own. It must not block.
	Feed func(wire.Body)

	// Wall is the wall clock, or nil for the system's.
	Wall func() time.Time
	Log  zerolog.Logger
}

// DefaultPatience stands in for none.
const DefaultPatience = 30 * time.Second

// Filter is a [sequencer.Machine]. The sequencer's lock guards it.
type Filter struct {
	Options
	table *routing.Table
	// up says that the upstream is logged on.
	up bool

	chases    map[routing.Number]*chase
	deadlines []deadline // soonest first
	// overdueThrough is the last request whose deadline has passed.
	overdueThrough routing.Number
	patrolled      spec.Date
	feed           feed
	unreadTypes    map[wire.Type]bool

	// These are used again for each request or report.
	proposal proposal
	hearing  hearing
	sent     routing.Sent
	progress routing.Progressed
	edits    []wire.Edit
	body     wire.Body
}

// New makes a filter around a venue that will hold no orders.
func New(v *venue.Venue, options Options) *Filter {
	if options.Patience = cmp.Or(options.Patience, DefaultPatience); options.Wall == nil {
		options.Wall = time.Now
	}
	return &Filter{
		Options: options, table: routing.New(v),
		chases: map[routing.Number]*chase{}, feed: feed{watched: map[string]*watch{}}, unreadTypes: map[wire.Type]bool{},
	}
}

// Apply implements [sequencer.Machine].
func (f *Filter) Apply(at time.Time, e venue.Event) error { return f.table.Apply(at, e) }

// Freeze implements [sequencer.Machine].
func (f *Filter) Freeze() (atOnce, later iter.Seq[venue.Event]) { return f.table.Freeze() }

// turn is the filter at one moment.
type turn struct {
	*Filter
	// now is market time, which may be frozen, and wall is not.
	now, wall time.Time
	out       *sequencer.Output
}

// begin lets time pass, and forgets what is due to be.
func (f *Filter) begin(now time.Time, out *sequencer.Output) turn {
	_ = f.table.Venue.Execute(now, venue.Tick{}, out) // a tick cannot fail
	t := turn{f, now, f.Wall(), out}
	for e := f.table.Excess(); e != nil; e = f.table.Excess() {
		t.emit(e)
	}
	return t
}

// Execute implements [sequencer.Machine].
func (f *Filter) Execute(now time.Time, command venue.Command, m *wire.Message, out *sequencer.Output) error {
	if _, resuming := command.(venue.Resume); resuming { // no timer may fire before it
		if f.table.Counters.Prefix == "" {
			const prefixLength = 8
			turn{Filter: f, now: now, out: out}.emit(&routing.Counters{Prefix: rand.Text()[:prefixLength]})
		}
		return f.table.Venue.Execute(now, command, out)
	}
	if t := f.begin(now, out); !t.request(command, m) {
		return t.operate(command)
	}
	return nil
}

// request reports whether the command was a client's, and so has been dealt with.
func (t turn) request(command venue.Command, m *wire.Message) bool {
	switch c := command.(type) {
	case *venue.NewOrder:
		t.newOrder(c, m)
	case *venue.Cross:
		t.cross(c, m)
	case *venue.Amend:
		t.amend(c, m)
	case *venue.Cancel:
		t.cancel(c, m)
	case *venue.MassCancel:
		t.massCancel(c)
	case *venue.StatusRequest:
		t.statusRequest(c, m)
	case *venue.MassStatus:
		t.massStatus(c)
	default:
		return false
	}
	return true
}

// operate does to the filter's orders what a command does to a venue's. The venue inside does the rest.
func (t turn) operate(command venue.Command) error {
	switch c := command.(type) {
	case CancelOrder:
		return t.cancelOrder(c.OrderID)
	case venue.Abandon:
		t.abandon(c.Owner)
	case *venue.Guarded:
		t.guard(c)
	case *venue.KillSwitch:
		t.killSwitch(c)
	case *venue.Dismiss:
		t.dismiss(c)
	}
	err := t.table.Venue.Execute(t.now, command, t.out)
	if c, sets := command.(venue.SetReference); sets && err == nil {
		t.vouch(c)
	}
	return err
}

func (t turn) emit(e venue.Event) {
	if err := t.table.Apply(t.now, e); err != nil {
		panic("filter: decided on an event that does not apply: " + err.Error())
	}
	t.out.Record(t.now, e)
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

// send passes an upstream's report to an order's owner, if it has one, and to the drop copies.
func (t turn) send(m *wire.Message, o *venue.Order, edits []wire.Edit) {
	t.out.Relay(m, fixapp.Relay{From: t.Dialect, Edits: edits, Order: o})
}
