package session

import (
	"sync"
	"sync/atomic"
	"time"
)

// A sync and a write cost much the same for one report as for a hundred. So while
// messages queue for the library, and wait their turn in any case, reports go out
// in rounds, and the sessions share each round's syncs. With no queue, nothing waits.

const (
	// longQueue is how many of one connection's messages must be waiting for a round to begin.
	longQueue = 64
	// longestRound ends a round whose queue is very long, or has stopped moving.
	longestRound = 8 * time.Millisecond
)

// round lasts until half of the queue that began it has been taken. The other half keeps the library busy during the sync.
type round struct {
	link *Link
	left int64 // only that link's goroutine in the library uses it
	over chan struct{}
	end  func()
}

// present is the round in progress, or nil. It is the whole process's, as the
// cores are: a filter's clients and its upstream make work for each other.
var present atomic.Pointer[round]

// dequeued is told that the library has taken a message.
func (l *Link) dequeued() {
	switch queue, r := l.queued.Add(-1), present.Load(); {
	case r == nil && queue >= longQueue:
		l.beginRound(queue / 2)
	case r != nil && r.link == l:
		if r.left--; r.left == 0 {
			r.end()
		}
	}
}

func (l *Link) beginRound(messages int64) {
	r := &round{link: l, left: messages, over: make(chan struct{})}
	r.end = sync.OnceFunc(func() {
		present.Store(nil)
		close(r.over)
	})
	if present.CompareAndSwap(nil, r) {
		time.AfterFunc(longestRound, r.end)
	}
}

// pace is when a session last sent, and how many messages.
type pace struct {
	at       time.Time
	messages int
}

// awaitRound lets a busy session's reports gather. A quiet one has no others coming, and goes at once.
func (last pace) awaitRound() {
	const several, justNow = 8, time.Millisecond
	if r := present.Load(); r != nil && (last.messages >= several || time.Since(last.at) < justNow) {
		<-r.over
	}
}
