package session

import (
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// confirmAfter is how long after a write a message from the client vouches for it.
const confirmAfter = time.Second

// receipt judges how far a client has received its messages. FIX has no
// acknowledgment, and needs none while the numbers run on: the client asks for
// what it lacks. The judgment matters only at a reset, when what it leaves in
// doubt is sent again with PossResend.
//
// What is written counts as delivered at once, and is put back in doubt if the
// connection breaks.
type receipt struct {
	written   int
	delivered int
	// confirmed was written well before the client was last heard from, and
	// inherited was delivered before this connection.
	confirmed, inherited int

	candidate   int // the next to be confirmed
	candidateAt time.Time
	writtenAt   time.Time

	// behind says that the client may lack messages from before its logon, and has
	// not had its say. awaited is the end of a resend that is under way.
	behind  bool
	awaited int

	paused    bool // until the answer to a Logon, since the numbers may be reset
	loggedOut bool
	gone      bool
}

func (r *receipt) loggedOn(seq, delivered int, now time.Time) {
	*r = receipt{
		delivered: delivered, confirmed: delivered, inherited: delivered, candidate: delivered, candidateAt: now,
		behind: delivered < seq-1, gone: r.gone, loggedOut: r.loggedOut, awaited: r.awaited,
	}
	if r.awaited > 0 { // it asked before it was answered
		r.awaited = seq
	}
	r.wrote(seq, now)
}

func (r *receipt) wrote(seq int, now time.Time) {
	r.written, r.writtenAt = seq, now
	r.catchUp()
}

func (r *receipt) resent(through int, now time.Time) {
	if r.writtenAt = now; through >= r.awaited {
		r.awaited = 0
	}
	r.catchUp()
}

func (r *receipt) catchUp() {
	if !r.behind && r.awaited == 0 && !r.gone {
		r.delivered = r.written
	}
}

func (r *receipt) heard(m *wire.Message, now time.Time) {
	switch m.Type() {
	case wire.Logon:
		r.paused, r.awaited = true, 0
		return
	case wire.Logout:
		r.loggedOut = true
	case wire.ResendRequest:
		r.asked(m)
	default:
	}
	if r.paused {
		return
	}
	r.behind = false
	r.catchUp()
	if now.Sub(r.writtenAt) >= confirmAfter {
		r.candidate = r.delivered
	}
	if now.Sub(r.candidateAt) >= confirmAfter {
		r.confirmed, r.candidate, r.candidateAt = r.candidate, r.delivered, now
	}
}

// asked takes a client at its word that it lacks the messages from BeginSeqNo on.
func (r *receipt) asked(m *wire.Message) {
	first, _ := m.Number(wire.BeginSeqNo)
	last, _ := m.Number(wire.EndSeqNo)
	if r.paused {
		r.awaited = 1
		return
	}
	if last == 0 || last > r.written {
		last = r.written
	}
	if first < 1 || first > last {
		return
	}
	r.awaited = max(r.awaited, last)
	for _, mark := range []*int{&r.delivered, &r.confirmed, &r.candidate, &r.inherited} {
		*mark = min(*mark, first-1)
	}
}

func (r *receipt) end(how Ending) {
	switch {
	case how == Stalled:
		r.delivered = r.inherited
	case how == Broken && !r.loggedOut:
		r.delivered = r.confirmed
	}
}
