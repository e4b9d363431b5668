package session

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestReportsWaitOnlyWhileAQueueIsLong(t *testing.T) {
	for name, c := range map[string]struct {
		queue, taken int
		last         pace
		want         time.Duration
	}{
		"a short queue":            {longQueue, 1, pace{messages: 100}, 0},
		"half of a long one taken": {201, 101, pace{messages: 100}, 0},
		"one that has stopped":     {201, 100, pace{messages: 100}, longestRound},
		"a quiet session":          {201, 100, pace{messages: 1}, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			l, began := new(Link), time.Now()
			l.queued.Store(int64(c.queue))
			for range c.taken {
				l.dequeued()
			}
			if c.last.awaitRound(); time.Since(began) != c.want {
				t.Errorf("%s: reports waited %v, want %v", name, time.Since(began), c.want)
			}
			time.Sleep(2 * longestRound) // on the test's own clock
			if present.Load() != nil {
				t.Errorf("%s: the round never ended", name)
			}
		})
	}
}
