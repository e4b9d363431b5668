package book

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// Burst is how many refusals to one session, within how long, earn an alert. The zero Burst is none.
type Burst struct {
	Count  int
	Within time.Duration
}

// Set reads such text as "10/5s", or "off", as a command-line flag.
func (b *Burst) Set(text string) error {
	if text == "off" {
		*b = Burst{}
		return nil
	}
	count, within, _ := strings.Cut(text, "/")
	n, countErr := strconv.Atoi(count)
	d, withinErr := time.ParseDuration(within)
	if countErr != nil || withinErr != nil || n < 1 || d <= 0 {
		return fmt.Errorf("%s is not a count and a time, such as 10/5s, or off", textfile.Quote(text))
	}
	*b = Burst{Count: n, Within: d}
	return nil
}

func (b Burst) String() string { return fmt.Sprintf("%d/%v", b.Count, b.Within) }

// Type names the flag's value in help.
func (Burst) Type() string { return "count/time" }

// refusalWindow holds the times of a session's last refusals, up to a burst's count.
type refusalWindow struct {
	times    []time.Time
	bursting bool
}

// refusalKey is what a refusal and its replay have in common.
type refusalKey struct {
	Symbol, OrderID, ClOrdID, ExecID string
	UnixNano                         int64
}

type sighting struct {
	Road road
	Day  int
}

// refuse takes in a refusal, which may also show what has become of an order. It returns false for a replay.
func (b *Book) refuse(r *report) bool {
	key := refusalKey{r.Contract.Symbol, r.OrderID, r.ClOrdID, r.ExecID, r.At.UnixNano()}
	if first, seen := b.kept.Refusals[key]; seen && (r.ExecID != "" || r.Resent || first.Road != r.road()) {
		return false
	}
	b.kept.Refusals[key] = sighting{r.road(), b.kept.Day}
	b.kept.Counts.Refusals++
	b.events = append(b.events, Refusal{Time: r.At, Holding: r.holding(), ClOrdID: r.ClOrdID, Text: r.Text})
	b.checkBurst(r)

	// One that has no OrderID is about an order only while that awaits its answer: else it is of a duplicate.
	o := b.named(name{orderID, r.Contract.Symbol, r.OrderID}, r)
	if r.Event == follow.ChangeRefused {
		if o = b.parent(r); o != nil && !slices.Contains(b.orders[name{clOrdID, r.Session, r.OrigClOrdID}], o) {
			o = nil
		}
	} else if pending := b.named(name{clOrdID, r.Session, r.ClOrdID}, r); o == nil && pending != nil && pending.Status == follow.Pending {
		o = pending
	}
	if o != nil {
		b.follow(o, r)
	}
	return true
}

// checkBurst goes by the reports' own times, so that a backlog read at once is no burst.
func (b *Book) checkBurst(r *report) {
	burst, w := b.rules.Burst, b.refusals[r.Session]
	if burst.Count == 0 {
		return
	}
	if w == nil {
		w = new(refusalWindow)
		b.refusals[r.Session] = w
	}
	if n := len(w.times); n > 0 && r.At.Sub(w.times[n-1]) > burst.Within {
		w.bursting = false
	}
	w.times = append(w.times, r.At)
	w.times = w.times[max(len(w.times)-burst.Count, 0):]
	was := w.bursting
	if w.bursting = len(w.times) == burst.Count && r.At.Sub(w.times[0]).Abs() <= burst.Within; w.bursting && !was {
		b.alert(r, RefusalBurst, "%s had %d refusals within %v, the last %s", textfile.Printable(r.Session), burst.Count, burst.Within, textfile.Quote(r.Text))
	}
}
