package session

import (
	"errors"
	"sync/atomic"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// shortcut lets a busy session's reports go from the library's store straight to
// the door, past a queue that costs two changes of goroutine for each message. The
// library numbers and frames one report, and those that are waiting behind it
// follow in the same call, with the next numbers.
//
// Order holds because the library stores and sends under one lock, and because
// nothing takes the shortcut while a message is in that queue. A report still goes
// the long way now and then, since that is what restarts the heartbeat timer.
type shortcut struct {
	// queued is the last message that was left to the queue, until it has been sent.
	queued atomic.Pointer[byte]
	// until is when the next report must go the long way. The library's lock guards it.
	until time.Time
	// These are for framing, and the session's sending lock guards them.
	fields wire.Body
	frames []byte
	framed [][]byte
}

// mostFollowers bounds how long the library's lock is held.
const mostFollowers = 256

// errTaken keeps the library from queueing a message that has taken the shortcut.
var errTaken = errors.New("the message has been sent already")

// offer is given each message as it is stored, and sends it if it may.
func (s *session) offer(message []byte, report bool) error {
	const stretch = 50 * time.Millisecond
	c, l, now := &s.shortcut, s.link.Load(), time.Now()
	if report && l != nil && s.open.Load() && !c.blocked() && now.Before(c.until) {
		c.framed, c.frames = append(c.framed[:0], message), c.frames[:0]
		s.frameFollowers(l, now)
		l.outbox.put(c.framed...)
		return errTaken
	}
	c.until = now.Add(stretch)
	c.queued.Store(&message[0])
	return nil
}

// frameFollowers runs under both the library's lock and the session's sending lock.
func (s *session) frameFollowers(l *Link, now time.Time) {
	c, status := &s.shortcut, s.ledger.Status()
	room := s.engine.BacklogMessages - l.backlog(status.NextOut)
	header := wire.Header{Sender: s.id.SenderCompID, Target: s.id.TargetCompID, Seq: status.NextOut, Time: now}
	for range min(status.Waiting, room, mostFollowers) {
		entry, report, err := s.ledger.Next()
		if err != nil || report == nil {
			return
		}
		header.Type, entry.Seq, entry.SentMillis = report.Type, header.Seq, now.UnixMilli()
		c.fields = s.compose(c.fields[:0].Header(header), entry, report)
		s.ledger.Send(entry)
		start := len(c.frames)
		c.frames = wire.AppendMessage(c.frames, c.fields)
		c.framed = append(c.framed, c.frames[start:])
		header.Seq++
	}
}

// emptiedBy is told of each message that leaves the library's queue, and reports whether it was the last.
func (c *shortcut) emptiedBy(message []byte) bool { return c.queued.CompareAndSwap(&message[0], nil) }

func (c *shortcut) blocked() bool { return c.queued.Load() != nil }
