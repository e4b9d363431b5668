package fixclient

import (
	"fmt"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// maxRequests is how often a gap is asked for in vain before it is given up.
const maxRequests = 3

// recovery is the progress of a resend.
type recovery struct {
	// highest is the highest number seen on this connection, and awaited what it was at the last request.
	highest, awaited int
	// reached is how far the sequence had got at movedAt.
	reached  int
	movedAt  time.Time
	requests int
}

// recover asks for what is missing, and reports whether nothing is.
func (s *session) recover() bool {
	r := &s.recovery
	if s.in.Last >= r.highest {
		return true
	}
	if s.in.Last > r.reached {
		r.reached, r.movedAt, r.requests = s.in.Last, s.now, 0
	}
	if s.in.Last < r.awaited && s.now.Sub(r.movedAt) < s.patience() {
		return false
	}
	if r.requests >= maxRequests && s.in.Gapped() {
		// Silence may be a dead connection, which the next one makes good.
		if s.heardAt.After(r.movedAt) {
			s.in.GiveUp(s.in.firstHeld().seq, 0, fmt.Sprintf("%d resend requests brought nothing that could be read", maxRequests))
			r.awaited = 0
		}
		return false
	}
	r.awaited, r.movedAt, r.requests = r.highest, s.now, r.requests+1
	s.send(wire.ResendRequest, wire.Body(nil).Int(wire.BeginSeqNo, int64(s.in.Last+1)).Int(wire.EndSeqNo, 0))
	return false
}

// jump takes a SequenceReset that is not a gap fill, with which the other side admits a loss.
func (s *session) jump(m *wire.Message) {
	switch next, _ := m.Number(wire.NewSeqNo); {
	case next == 0:
		s.garbled(wire.GarbledError("a SequenceReset has no NewSeqNo (36)"))
	case next > s.in.Last+1:
		s.in.GiveUp(next, 0, "the other side moved past with a SequenceReset")
	case next <= s.in.Last:
		s.startAgain(next-1, fmt.Sprintf("the other side went back to number %d", next))
	}
}

// fillGap answers a ResendRequest. A session sends only session messages, which are never sent again.
func (s *session) fillGap(m *wire.Message) {
	first, _ := m.Number(wire.BeginSeqNo)
	last, _ := m.Number(wire.EndSeqNo)
	if last == 0 || last > s.conn.Out {
		last = s.conn.Out
	}
	if first < 1 || first > last {
		return
	}
	s.queue(s.conn.header(wire.SequenceReset, first, s.now).Text(wire.PossDupFlag, "Y").Time(wire.OrigSendingTime, s.now).
		Text(wire.GapFillFlag, "Y").Int(wire.NewSeqNo, int64(last+1)))
	// A request that was behind the gap may have been dropped with it.
	s.catchUp.marker = ""
}

// quiet is how long a session must bring no report before it is asked whether it has more.
const quiet = 200 * time.Millisecond

// catchUp judges when the other side has sent its backlog, which FIX has no
// message for. Either a lull is followed by the answer to a TestRequest, or,
// on a session too busy for a lull, a report arrives of something that happened after the logon.
type catchUp struct {
	// logonTime is by the other side's clock.
	logonTime           time.Time
	busyAt, askedAt     time.Time
	marker              string
	reached, done, told bool
}

func (c *catchUp) begin(logon *wire.Message, now time.Time) {
	c.logonTime, _ = wire.ParseTime(logon.Get(wire.SendingTime))
	c.busyAt = now
}

func (c *catchUp) doubt(now time.Time) { c.busyAt, c.marker = now, "" }

// heard takes the bytes of a message that is wanted, in which TransactTime may be that of another that it wraps.
func (c *catchUp) heard(m *wire.Message, wanted []byte, now time.Time) {
	switch {
	case m.Type() == wire.Heartbeat && c.marker != "" && m.Is(wire.TestReqID, c.marker):
		c.reached = true
	case wanted != nil:
		c.doubt(now)
		happened, ok := wire.ParseTime(wire.Peek(wanted, wire.TransactTime))
		sent, _ := wire.ParseTime(m.Get(wire.SendingTime))
		// A venue on a simulated clock may date its reports in the future.
		c.reached = c.reached || ok && happened.After(c.logonTime) && sent.Sub(happened).Abs() < time.Second
	}
}

// checkCaughtUp is for when no gap is open.
func (s *session) checkCaughtUp() {
	switch c := &s.catchUp; {
	case c.reached:
		c.done = true
	case s.now.Sub(c.busyAt) >= quiet && (c.marker == "" || s.now.Sub(c.askedAt) > s.patience()):
		c.marker, c.askedAt = "caught-up-"+strconv.Itoa(s.conn.Out), s.now
		s.send(wire.TestRequest, wire.Body(nil).Text(wire.TestReqID, c.marker))
	}
}
