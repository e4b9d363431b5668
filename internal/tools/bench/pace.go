package bench

import (
	"context"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// period is the time in which requests are sent.
type period struct {
	ctx      context.Context
	start    time.Time
	duration time.Duration // zero for no end
}

func (p *period) includes(t time.Time) bool {
	return p.ctx.Err() == nil && (p.duration == 0 || t.Sub(p.start) < p.duration)
}

// pace sends each request when it is due, whatever has been answered. The traders take turns.
func pace(p *period, rate float64, traders []*trader) {
	for sending := true; sending; {
		sending = false
		next := time.Now().Add(time.Hour)
		for i, t := range traders {
			due, more := t.sendDue(func(sent int64) time.Time {
				return p.start.Add(time.Duration(float64(sent*int64(len(traders))+int64(i)) / rate * float64(time.Second)))
			})
			if sending = sending || more; more && due.Before(next) {
				next = due
			}
		}
		if sending {
			sleepUntil(p.ctx, next)
		}
	}
}

// sendDue sends what is due by now, and says when the next request is, if there is one.
func (t *trader) sendDue(dueAfter func(sent int64) time.Time) (due time.Time, more bool) {
	const maxBurst = 1024
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.sending {
		return due, false
	}
	due = dueAfter(t.sent)
	for now, n := time.Now(), 0; t.more(due) && !due.After(now) && n < maxBurst; n, due = n+1, dueAfter(t.sent) {
		t.send(now, due)
	}
	if !t.sending { // the answer wakes the reader, which may have nothing else to wait for
		t.End(t.Begin(wire.TestRequest, time.Now()).Text(wire.TestReqID, "end"))
	}
	if t.Flush() != nil {
		t.sending = false
		_ = t.Close() // the reader reports it
	}
	return due, t.sending
}

// sleepUntil may return early, but is late by as little as the system allows.
func sleepUntil(ctx context.Context, due time.Time) {
	const coarse = 2 * time.Millisecond
	wait := time.Until(due)
	if wait <= coarse {
		if wait > 0 {
			nap(wait)
		}
		return
	}
	select {
	case <-ctx.Done():
	case <-time.After(wait - coarse):
	}
}
