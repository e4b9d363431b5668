package book

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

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
		return errors.New("write a count and a time, such as 10/5s, or off")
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

// refuse goes by the reports' own times, so that a backlog read at once is no burst.
func (b *Book) refuse(r *report) {
	b.counts.Refusals++
	b.events = append(b.events, Refusal{Time: r.Time, Holding: r.Holding, ClOrdID: r.ClOrdID, Text: r.text})
	burst, w := b.rules.Burst, b.refusals[r.Session]
	if burst.Count == 0 {
		return
	}
	if w == nil {
		w = new(refusalWindow)
		b.refusals[r.Session] = w
	}
	if n := len(w.times); n > 0 && r.Time.Sub(w.times[n-1]) > burst.Within {
		w.bursting = false
	}
	w.times = append(w.times, r.Time)
	w.times = w.times[max(len(w.times)-burst.Count, 0):]
	was := w.bursting
	if w.bursting = len(w.times) == burst.Count && r.Time.Sub(w.times[0]).Abs() <= burst.Within; w.bursting && !was {
		b.alert(r, RefusalBurst, "%s had %d refusals within %v, the last %s", textfile.Printable(r.Session), burst.Count, burst.Within, textfile.Quote(r.text))
	}
}
