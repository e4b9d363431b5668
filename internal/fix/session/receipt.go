package session

import (
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

const (
	// probePrefix begins the TestReqID of a probe, which asks a client to show that it has read this far.
	probePrefix = "READ-"
	// longestDoubt bounds the time for which a report goes without a probe.
	longestDoubt = time.Minute
)

// receipt finds how far a client has read. FIX has no acknowledgment, and needs
// none while the numbers run on: the client asks for what it lacks. It matters at
// a reset, when all that is in doubt is sent again with PossResend.
//
// Written is not delivered: the bytes may lie in a buffer or a load balancer, and
// a client may talk without reading. Only these show that it has read a message,
// and so all before it:
//
//   - It answers a probe, or a Logout.
//   - It asks for a Logout, and closes cleanly once the answer has been written.
//   - It resets a live session after the answer to its own TestRequest, as FIX has it wait for.
type receipt struct {
	written, delivered int
	// patience is how long a report is left in doubt, and doubted when the first
	// was written that no probe follows, or zero.
	patience time.Duration
	doubted  time.Time

	// The numbers of the last of each to be written, or zero.
	probe, testAnswer, logout int
	probeID                   string

	// behind says that the client may lack reports from before its logon, and has not had its say.
	behind    bool
	paused    bool // until the answer to a Logon, since the numbers may be reset
	leftFirst bool // the client's Logout was not an answer to one
	gone      bool
}

func (r *receipt) loggedOn(seq, delivered int, heartbeat time.Duration, now time.Time) {
	*r = receipt{written: seq, delivered: delivered, patience: min(2*heartbeat, longestDoubt), leftFirst: r.leftFirst, gone: r.gone}
	if heartbeat == 0 {
		r.patience = longestDoubt
	}
	if r.behind = delivered < seq-1; r.behind {
		r.doubt(now)
	}
}

func (r *receipt) doubt(now time.Time) {
	if r.doubted.IsZero() {
		r.doubted = now
	}
}

// writing is told of a message before it is written, since its answer could come before the write returns.
func (r *receipt) writing(raw []byte, now time.Time) {
	seq, _ := wire.Number(wire.Peek(raw, wire.MsgSeqNum))
	if seq <= r.written { // a resend
		return
	}
	r.written = seq
	switch msgType := wire.Type(wire.Peek(raw, wire.MsgType)); {
	case !msgType.Admin():
		r.doubt(now)
	case msgType == wire.Logout && !r.gone:
		r.logout = seq
	case msgType == wire.Heartbeat && len(wire.Peek(raw, wire.TestReqID)) > 0:
		r.testAnswer = seq
	case msgType == wire.TestRequest:
		if id := string(wire.Peek(raw, wire.TestReqID)); strings.HasPrefix(id, probePrefix) {
			r.probe, r.probeID = seq, id
		}
	}
}

// heard is told of each of the client's messages, and reports whether it is time for a probe.
func (r *receipt) heard(m *wire.Message, now time.Time) (probe bool) {
	switch msgType := m.Type(); {
	case msgType == wire.Logout:
		r.leftFirst = r.leftFirst || r.logout == 0
		if !r.leftFirst {
			r.confirm(r.logout)
		}
		return false
	case msgType == wire.Logon:
		r.confirm(r.testAnswer)
		r.paused = true
	case msgType == wire.Heartbeat && m.Is(wire.TestReqID, r.probeID):
		r.confirm(r.probe)
	case msgType == wire.ResendRequest && !r.paused:
		// It lacks these, whatever it says next about what was written after them.
		if first, _ := m.Number(wire.BeginSeqNo); first >= 1 && first <= r.written {
			r.delivered, r.probe, r.testAnswer, r.doubted = min(r.delivered, first-1), 0, 0, now
		}
	}
	if r.behind = r.behind && r.paused; r.paused || r.doubted.IsZero() || now.Sub(r.doubted) < r.patience {
		return false
	}
	r.doubted = time.Time{}
	return true
}

func (r *receipt) confirm(seq int) {
	if !r.paused && !r.behind {
		r.delivered = max(r.delivered, seq)
	}
}

// closed is told that the client has closed its end cleanly.
func (r *receipt) closed() {
	if r.leftFirst {
		r.confirm(r.logout)
	}
}
