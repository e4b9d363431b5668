package risk

import (
	"time"

	"github.com/fixcall/fixcall/validate"
)

// window is the arrivals of the last second, oldest first, in nanoseconds.
type window struct{ arrivals []int64 }

func (w *window) count(now time.Time) int64 {
	// An arrival in the future was before the clock was set back, and counts no more.
	for n := now.UnixNano(); len(w.arrivals) > 0 && time.Duration(n-w.arrivals[0]).Abs() >= time.Second; {
		w.arrivals = w.arrivals[1:]
	}
	return int64(len(w.arrivals))
}

// Admit is the first check of an order or an amendment: the kill switch, and
// the throttles, which count it if they let it by. A cancel needs no admission.
func (d *Desk) Admit(h Holding, received time.Time) *validate.Refusal {
	f := d.firm(h.Firm)
	if f.blocked {
		return validate.Blocked.Refuse("firm %s's kill switch is thrown; only cancels are taken until an operator resets it", h.Firm)
	}
	var room [8]*window
	passed := room[:0]
	for i := range d.limits {
		l := &d.limits[i]
		if l.MaxMessagesPerSecond == nil || !l.covers(&h) {
			continue
		}
		w := entry(&f.recent, i)
		if n := w.count(received); n >= *l.MaxMessagesPerSecond {
			return validate.Throttled.Refuse("max_messages_per_second is %d for %s, and the last second has had %d; send it again later, with a new ClOrdID",
				*l.MaxMessagesPerSecond, l.scope(&h), n)
		}
		passed = append(passed, w)
	}
	for _, w := range passed {
		w.arrivals = append(w.arrivals, received.UnixNano())
	}
	return nil
}
