package risk

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/fixcall/fixcall/validate"
)

const throttleKey Key = "max_messages_per_second"

// lane is the messages that a throttle counts together. It does not depend on the
// entry's place or value, so no change of the limits starts a count afresh.
type lane struct {
	shape
	Holding
}

// second is the arrivals of the last second, oldest first, in nanoseconds.
type second struct{ arrivals []int64 }

func (s *second) count(now time.Time) int64 {
	// An arrival in the future was before the clock was set back, and counts no more.
	for n := now.UnixNano(); len(s.arrivals) > 0 && time.Duration(n-s.arrivals[0]).Abs() >= time.Second; {
		s.arrivals = s.arrivals[1:]
	}
	return int64(len(s.arrivals))
}

// traffic is a firm's lanes.
type traffic struct {
	lanes map[lane]*second
	// busy is how many were left by the last sweep.
	busy int
}

// sweep drops the idle lanes whenever there are twice as many, since a client can make up accounts.
func (f *traffic) sweep(now time.Time) {
	const few = 1024
	if len(f.lanes) > max(2*f.busy, few) {
		maps.DeleteFunc(f.lanes, func(_ lane, s *second) bool { return s.count(now) == 0 })
		f.busy = len(f.lanes)
	}
}

// admit is the kill switch and the throttles.
func (t *trial) admit(rules []*rule) {
	if t.firm.blocked {
		t.refusal = validate.Blocked.Refuse("firm %s's kill switch is thrown; only cancels and cuts are taken until an operator resets it", t.Firm)
		return
	}
	t.firm.sweep(t.Received)
	var room [8]*second
	passed := room[:0]
	for _, r := range rules {
		if r.MaxMessagesPerSecond == nil {
			continue
		}
		by := shape{account: r.Account != "", product: r.Product != "" || r.Symbol != "", symbol: r.Symbol != ""}
		s := entry(&t.firm.lanes, lane{by, by.of(&t.Holding)})
		n := s.count(t.Received)
		t.measure(r, throttleKey, r.MaxMessagesPerSecond, n+1, func(at level) string {
			if at == near {
				return fmt.Sprintf("the last second has had %d", n+1)
			}
			return fmt.Sprintf("the last second has had %d; send it again later, with a new ClOrdID", n)
		})
		if !slices.Contains(passed, s) {
			passed = append(passed, s)
		}
	}
	for i := 0; i < len(passed) && t.refusal == nil; i++ {
		passed[i].arrivals = append(passed[i].arrivals, t.Received.UnixNano())
	}
}
