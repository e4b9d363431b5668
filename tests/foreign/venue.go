// Package foreign is somebody else's venue, for testing whatever reads one. It
// knows the true state of its orders, and tells it in the ways that FIX 4.4's
// order state matrices allow and that real venues have, chosen by a seed. It
// imports nothing from the product.
package foreign

import (
	"math/rand/v2"
	"slices"
	"time"
)

// Options narrows what a seed may choose.
type Options struct {
	// Always and Never fix habits. Each of the others is held by half of the seeds.
	Always, Never Habits
	// Style is drawn from the seed if it is empty.
	Style Style
	// Lot divides every fill. Zero is one.
	Lot int
	// Legs has the two legs of each strategy. A buyer of it sells the first and buys the second.
	Legs map[string][2]string
	// Start is the clock's first reading. Zero is a Monday morning in March 2026.
	Start time.Time
}

// Venue does nothing until it is stepped. It is not safe for concurrent use.
type Venue struct {
	Habits Habits
	Style  Style

	options Options
	random  *rand.Rand
	now     time.Time
	day     int

	orders []*order
	fills  []*fill
	// known finds an order by its session and any ClOrdID that is or was in force or pending.
	known map[[2]string]*order

	orderIDs, execIDs, tradeIDs, reportIDs int

	inbox        []Message
	own, copying line
}

// line is what the venue has to say to its sessions, or to its drop copy.
type line struct{ waiting, said []Message }

func (l *line) say(m Message) { l.waiting, l.said = append(l.waiting, m), append(l.said, m) }

func (l *line) take() (waiting []Message) {
	waiting, l.waiting = l.waiting, nil
	return waiting
}

// New returns a venue with no orders.
func New(seed uint64, options Options) *Venue {
	v := &Venue{Style: options.Style, options: options, random: rand.New(rand.NewPCG(seed, 1)), now: options.Start, known: map[[2]string]*order{}}
	v.Habits = (Habits(v.random.Uint64()) | options.Always) & AllHabits &^ options.Never
	if drawn := pick(v.random, Styles...); v.Style == "" {
		v.Style = drawn
	}
	if v.Style == B3 || v.Style == CME || v.has(BustsStayInCumQty) {
		v.Habits &^= BustsReopen
	}
	if v.now.IsZero() {
		v.now = time.Date(2026, time.March, 9, 13, 0, 0, 0, time.UTC)
	}
	v.options.Lot = max(options.Lot, 1)
	return v
}

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

func (v *Venue) has(h Habits) bool { return v.Habits.Has(h) }
func (v *Venue) oneIn(n int) bool  { return v.random.IntN(n) == 0 }

// Receive takes a D, G, F or H, which waits for a step. Its 49, if any, names the session.
func (v *Venue) Receive(request Message) { v.inbox = append(v.inbox, request) }

// Take returns what has been said to the order sessions since the last call, in FIX 4.4.
func (v *Venue) Take() []Message { return v.own.take() }

// Copies returns what has been said to the drop copy since the last call.
func (v *Venue) Copies() []Message { return v.copying.take() }

// Disconnect loses the order sessions' messages that are on their way, as new sequence numbers do.
func (v *Venue) Disconnect() { v.inbox, v.own.waiting = nil, nil }

// Now is the venue's clock.
func (v *Venue) Now() time.Time { return v.now }

// Step does one thing, or finds nothing to do.
func (v *Venue) Step() {
	switch n := v.random.IntN(20); {
	case n < 6:
		v.handleNext()
	case n < 11:
		v.withOrder((*order).busy, v.proceed)
	case n < 15:
		v.withOrder(v.mayTrade, v.trade)
	case n == 15 && v.has(Busts):
		v.withFill(v.bust)
	case n == 16 && v.has(Corrections):
		v.withFill(v.correct)
	case n == 17 && v.has(Restatements):
		v.withOrder((*order).resting, v.restate)
	case n == 18:
		v.withOrder((*order).resting, v.endUnasked)
	case n == 19 && v.has(Replays):
		v.replay(&v.own)
		v.replay(&v.copying)
	}
}

func (v *Venue) withOrder(suits func(*order) bool, do func(*order)) {
	if suitable := slices.DeleteFunc(slices.Clone(v.orders), func(o *order) bool { return !suits(o) }); len(suitable) > 0 {
		do(pick(v.random, suitable...))
	}
}

func (v *Venue) withFill(do func(*fill)) {
	if len(v.fills) == 0 {
		return
	}
	// A venue breaks no trade from before yesterday, nor one whose ExecID it may have used again.
	if f := pick(v.random, v.fills...); !f.busted && (f.day == v.day || f.day == v.day-1 && !v.has(DailyIDs)) {
		do(f)
	}
}

func (v *Venue) replay(l *line) {
	if len(l.said) == 0 {
		return
	}
	// A status has no ExecID to be known by, and a refusal of a change has none at all.
	switch m := pick(v.random, l.said...); {
	case m.Get(17) == "0":
	case m.Get(17) != "" && v.oneIn(3):
		l.waiting = append(l.waiting, m)
	default:
		l.waiting = append(l.waiting, m.headed("97=Y|"))
	}
}

// Settle answers every request, and tells whatever it has kept back. It trades nothing.
func (v *Venue) Settle() {
	for len(v.inbox) > 0 {
		v.handleNext()
	}
	for _, o := range v.orders {
		for o.busy() {
			v.proceed(o)
		}
		if o.untold != nil {
			v.tellOwner(*o.untold)
			o.untold = nil
		}
	}
}

// NextDay expires the day's orders, moves the clock on, and restates those that last (H.1).
func (v *Venue) NextDay() {
	v.Settle()
	for _, o := range v.orders {
		if o.resting() && !o.lasts {
			v.tell(v.end(o, "C"))
		}
	}
	v.now, v.day = v.now.AddDate(0, 0, 1), v.day+1
	if v.own.said, v.copying.said = nil, nil; v.has(DailyIDs) {
		v.execIDs, v.tradeIDs = 0, 0
	}
	for _, o := range v.orders {
		if o.resting() {
			v.tell(v.fact(o, "D").adding("378=1|"))
		}
	}
}
