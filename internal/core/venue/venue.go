// Package venue is the exchange as a pure state machine. Commands go in, with
// the time; events and reports come out. It has no goroutine, clock, socket or
// FIX tag in it.
//
// A command only decides. Every change of state is an [Event] passed through
// [Venue.Apply], which consults no rule and no setting, so applying the
// recorded events again rebuilds the same venue under any later configuration.
package venue

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/fixcall/fixcall/internal/core/chunked"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
)

// Options is what a venue decides by.
type Options struct {
	Rules *spec.Rulebook
	// Products is the partition that the venue serves. With none, it is every product.
	Products []spec.Product
	// Limits is the risk limits of the settings. [Resume] puts them in force if they have changed.
	Limits []risk.Limit
	// Timetable is nil for the manual schedule.
	Timetable *Timetable
	// Random draws the end of each call's last extension.
	Random *rand.Rand
	// ResumeGrace is the least time that a call has left after [Resume].
	ResumeGrace time.Duration
	// MaxOpenOrders bounds each session's live orders. One more is refused.
	MaxOpenOrders int
	// RememberedIDs bounds each session's spent ClOrdIDs. Past it, the oldest is forgotten.
	RememberedIDs int
	// RememberedTrades bounds the day's trades that can be listed and busted. Zero means [UsualRememberedTrades].
	RememberedTrades int
	// GreatFixing, unless it is zero, is the size of book from which a fixing leaves its reports to [Venue.Tell].
	GreatFixing int
}

// Command is a request from a client or an operator, or the passing of time.
type Command interface{ run(v *Venue) error }

// Sink receives what a command does, in order. It must not keep the values.
type Sink interface {
	Record(at time.Time, e Event)
	Report(at time.Time, r Report)
}

// Venue is one exchange. It is not safe for concurrent use.
type Venue struct {
	Options
	now   time.Time
	today spec.Date
	last  Counters
	// simulated says that its prices are made up.
	simulated bool
	gap       Restored // zero unless the journal has ever been restored

	clients     map[Owner]*client
	orders      chunked.Index[OrderID, order] // the live ones
	instruments map[string]*instrument
	products    map[spec.Product]*product
	deals       deals
	// placed lists the orders as they took their places, and so gives the priority of every
	// queue without a walk along any. It also has places that have since been left.
	placed chunked.Queue[*order]
	frozen *frozen // nil unless a snapshot is being read
	debt   debt
	// unadmitted spares [Venue.lookup] from working out the same rules again and again.
	unadmitted unadmitted
	// restored is the finished orders of a snapshot that trades may refer to, until [Resume].
	restored map[OrderID]*order

	desk       risk.Desk
	configured []risk.Limit // the settings' limits, when they were last put in force

	// changes counts changes to what the public can see, and allChanged is the
	// last one that may have touched every instrument.
	changes, allChanged Version

	deadline time.Time // zero when it must be worked out again
	sink     Sink

	// These are used again for each of their kind.
	execution Execution
	accepted  Accepted
	traded    Traded
	ended     Ended
	proposed  risk.Proposal
	plan      plan
}

// New makes an empty venue. Apply any history, then execute [Resume] first.
func New(options Options) *Venue {
	return &Venue{
		Options:     options,
		clients:     map[Owner]*client{},
		instruments: map[string]*instrument{},
		products:    map[spec.Product]*product{},
	}
}

// Execute fires each timer due by now, at its own time, and then runs the
// command. Time never moves back. Only an operator's command can fail: a
// client is answered with a report.
func (v *Venue) Execute(now time.Time, command Command, sink Sink) error {
	v.sink = sink
	if _, resuming := command.(Resume); !resuming {
		v.runTimers(now)
	}
	v.Advance(now)
	err := command.run(v)
	v.runTimers(v.now)
	return err
}

// Now is the time of the last command or event.
func (v *Venue) Now() time.Time { return v.now }

// Today is the market date.
func (v *Venue) Today() spec.Date { return v.today }

// Apply makes a recorded event part of the state. It fails if the event does
// not follow from those before it.
func (v *Venue) Apply(at time.Time, e Event) error {
	v.Advance(at)
	return e.apply(v)
}

// Advance moves the time forward without firing a timer, as replay must.
func (v *Venue) Advance(now time.Time) {
	if now.After(v.now) {
		v.now = now
	}
}

func (v *Venue) emit(e Event) {
	if err := e.apply(v); err != nil {
		panic(fmt.Sprintf("venue: decided on %T, which does not apply: %v", e, err))
	}
	v.sink.Record(v.now, e)
}

func (v *Venue) report(r Report) {
	v.debt.overtaken = true
	v.sink.Report(v.now, r)
}

// Foreign is embedded by the events of a state machine that shares a venue's journal.
type Foreign struct{}

func (Foreign) apply(*Venue) error { return errors.New("the journal is a filter's, not a venue's") }

// ConflictError says that an operator's command does not suit the present state.
type ConflictError string

func (e ConflictError) Error() string { return string(e) }

func conflict(format string, args ...any) error { return ConflictError(fmt.Sprintf(format, args...)) }
