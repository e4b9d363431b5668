package filter

import (
	"maps"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// What is to be done about an order is in the journal. When to try again is not: a
// restart or a logon tries at once. The waits are on the wall clock, as the connection is.

const (
	patrolEvery = 100 * time.Millisecond
	// mostRetries bounds the orders that one patrol tries again, which spares the upstream's throttle.
	mostRetries = 50
	// longestPause is the most between two tries, and so about how long an order outlives a call that locked it.
	longestPause = 2 * time.Second
	// mostTries is how many inquiries may go unanswered, or cancels be put off, before an operator is told.
	mostTries = 3
)

// chase is how far the filter has got with an order that is in doubt, or doomed.
type chase struct {
	// by is the request whose id the unanswered inquiry named, or zero, and through the order's Through when that was sent.
	by, through                routing.Number
	inquiries, waits, refusals int
	// lapseAt is zero unless an inquiry has been answered, and has left requests pending.
	inquireAt, lapseAt, cancelAt time.Time
	alerted                      bool
}

// deadline is when a request should have been answered.
type deadline struct {
	request routing.Number
	at      time.Time
}

func pause(tries int) time.Duration { return min(patrolEvery<<min(tries, 10), longestPause) }

// pursue does what is due about an order, and reports whether it sent anything.
func (t turn) pursue(o *routing.Order) (sent bool) {
	doomed := o.Doom != "" && t.cancellable(o)
	if !doomed && !o.InDoubt {
		delete(t.chases, o.ID)
		return false
	}
	c := t.chases[o.ID]
	if c == nil {
		c = new(chase)
		t.chases[o.ID] = c
	}
	if !t.up {
		return false
	}
	if !c.lapseAt.IsZero() && !t.wall.Before(c.lapseAt) {
		t.lapse(o, c)
	}
	if o.InDoubt && !t.wall.Before(c.inquireAt) {
		if sent = c.inquiries < mostTries; sent {
			t.inquire(o, c, o.Current)
		} else {
			t.giveUp(o, "the upstream does not answer status requests")
		}
	}
	onItsWay := slices.ContainsFunc(o.Pending, func(n routing.Number) bool { return t.table.Request(n).Reason != "" })
	return doomed && !onItsWay && !t.wall.Before(c.cancelAt) && t.sendCancel(o, o.Doom, "") || sent
}

// patrol does whatever time alone has made due.
func (t turn) patrol() {
	if t.watchFeed(); !t.up {
		return
	}
	for ; len(t.deadlines) > 0 && !t.wall.Before(t.deadlines[0].at); t.deadlines = t.deadlines[1:] {
		t.overdueThrough = max(t.overdueThrough, t.deadlines[0].request)
		if r := t.table.Request(t.deadlines[0].request); r != nil && t.table.Order(r.Order).Awaits(r.Number) {
			t.overdue(t.table.Order(r.Order), r)
		}
	}
	if today := t.table.Venue.Today(); today != t.patrolled {
		t.patrolled = today
		t.doubtOutlived(today)
	}
	retries := 0
	for _, n := range slices.Sorted(maps.Keys(t.chases)) {
		if o := t.table.Order(n); o == nil {
			delete(t.chases, n)
		} else if retries < mostRetries && t.pursue(o) {
			retries++
		}
	}
}

// overdue answers for the upstream if nothing can come of a request any more, and otherwise asks it.
func (t turn) overdue(o *routing.Order, r *routing.Request) {
	if !t.cancellable(o) || r.Kind == venue.KindAmend && r.Number < o.Current {
		t.answerFor(o, r)
		return
	}
	t.alert(routing.Unanswered, o, "has had no answer to a request for %v; its status is asked for", t.Patience)
	t.doubt(o, routing.Doubt{Through: r.Number})
	t.pursue(o)
}

// doubtOutlived is for an upstream that lets orders expire without a word.
func (t turn) doubtOutlived(today spec.Date) {
	for _, o := range t.table.Open(routing.Everyone) {
		if spec.DateOf(o.Since) == today || o.Status != venue.Working {
			continue
		}
		if _, expired := t.table.Venue.Lookup(o.Symbol); expired != nil || !o.Lasts(today) {
			t.doubt(o, routing.Doubt{})
			t.pursue(o)
		}
	}
}

// resume starts every wait afresh, and does at once what was waiting for the upstream.
func (t turn) resume() {
	t.up, t.deadlines = true, nil
	clear(t.chases)
	for _, o := range t.table.Remembered(func(o *routing.Order) bool { return o.Open() || o.InDoubt }) {
		for _, n := range o.Pending {
			t.await(n)
		}
		t.pursue(o)
	}
}

func (t turn) await(n routing.Number) {
	t.deadlines = append(t.deadlines, deadline{n, t.wall.Add(t.Patience)})
}
