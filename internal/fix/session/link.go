package session

import (
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// logoutGrace is how long a client has to read the venue's Logout and answer it.
const logoutGrace = 1500 * time.Millisecond

// Link is one client connection's way to and from the library. One goroutine
// calls Receive and Flush, and another Take and Written.
type Link struct {
	session *session
	inner   *net.TCPConn
	outbox  outbox
	// greeting is the application's fields for the answer to the Logon.
	greeting wire.Message
	// calling says that the Logon was this side's, and has not been answered.
	calling bool

	message  wire.Message
	fields   wire.Body
	buffered []byte

	written  atomic.Int64 // the last sequence number that has gone to the client
	farewell atomic.Pointer[string]
	hungUp   atomic.Bool

	logoutSent bool
	leftFirst  bool          // the client's Logout was not an answer to one
	logoutSeq  int           // of the client's Logout
	parted     chan struct{} // closed by the client's Logout, or by its hanging up
	part       func()

	mu      sync.Mutex
	receipt receipt
}

func newLink(s *session, inner *net.TCPConn) *Link {
	l := &Link{session: s, inner: inner, receipt: receipt{paused: true}, parted: make(chan struct{})}
	l.part = sync.OnceFunc(func() { close(l.parted) })
	l.written.Store(int64(s.ledger.Status().NextOut - 1))
	l.outbox.changed.L = &l.outbox.mu
	go func() {
		_, _ = io.Copy(io.Discard, inner) // however it ends, the library has finished with the connection
		l.outbox.close()
	}()
	return l
}

// Unanswered reports whether this side's Logon got none in return. Ask once the link is closed.
func (l *Link) Unanswered() bool { return l.calling }

// Receive takes a framed message from the client. [Link.Flush] passes it on.
func (l *Link) Receive(raw []byte) {
	m := &l.message
	fault := m.Parse(raw)
	seq, numbered := m.Number(wire.MsgSeqNum)
	msgType := m.Type()
	l.note(func(r *receipt) {
		r.heard(m, time.Now())
		l.leftFirst = l.leftFirst || msgType == wire.Logout && !l.logoutSent
	})
	if msgType == wire.Logout {
		l.heardLogout(seq, m.Text(wire.Text))
	}
	switch {
	case l.farewell.Load() != nil:
		if msgType == wire.Logout {
			l.HangUp()
		}
	case !m.Is(wire.BeginString, wire.Version):
		l.Evict("BeginString (8) must be " + wire.Version)
	case !numbered:
		l.Evict("MsgSeqNum (34) is missing, or is not a whole number up to 2147483647")
	case msgType == wire.Logon && l.calling:
		l.calling = false
		l.relay(m, raw, seq)
	case msgType == wire.Logon && (fault != nil || !m.Flag(wire.ResetSeqNumFlag) || l.session.checkLogon(m) != nil):
		l.Evict("the session is logged on; a further Logon must be sound, with ResetSeqNumFlag (141) Y and MsgSeqNum 1")
	default:
		l.relay(m, raw, seq)
	}
}

func (l *Link) heardLogout(seq int, text string) {
	if !l.calling { // a refusal's number may belong to no session
		l.logoutSeq = seq
	}
	if text != "" {
		l.session.log.Info().Str("text", text).Bool("refused", l.calling).Msg("received a Logout")
	}
	l.part()
}

func (l *Link) relay(m *wire.Message, raw []byte, seq int) {
	l.fields = l.session.envelope(l.fields[:0], m, raw, seq)
	l.buffered = wire.AppendMessage(l.buffered, l.fields)
}

// Flush passes on what has been received. It blocks while the session is busy.
func (l *Link) Flush() {
	if len(l.buffered) > 0 {
		_, _ = l.inner.Write(l.buffered) // if the library has gone, Take says so
		l.buffered = l.buffered[:0]
	}
}

// Take waits for the library's next messages for the client, and returns none
// once the session has ended. It reuses the slice that it last returned.
func (l *Link) Take(last [][]byte) [][]byte { return l.outbox.take(last) }

// Written says that the messages have been written to the client's socket.
func (l *Link) Written(messages [][]byte) {
	now := time.Now()
	l.note(func(r *receipt) {
		for _, raw := range messages {
			seq, _ := wire.Number(wire.Peek(raw, wire.MsgSeqNum))
			switch msgType := wire.Type(wire.Peek(raw, wire.MsgType)); {
			case msgType == wire.Logon:
				r.loggedOn(seq, l.session.ledger.Status().Delivered, now)
			case msgType == wire.SequenceReset:
				next, _ := wire.Number(wire.Peek(raw, wire.NewSeqNo))
				r.resent(next-1, now)
			case seq <= r.written:
				r.resent(seq, now)
			default:
				r.wrote(seq, now)
				l.logoutSent = msgType == wire.Logout
			}
		}
		l.written.Store(int64(r.written))
	})
	l.session.ledger.Wake()
}

// note updates the receipt, and the ledger with it.
func (l *Link) note(update func(*receipt)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	was := l.receipt.delivered
	if update(&l.receipt); l.receipt.delivered != was && !l.receipt.paused {
		l.session.ledger.Deliver(l.receipt.delivered)
	}
}

// Evict logs the client out with an explanation, and passes on no more of its messages.
func (l *Link) Evict(text string) {
	if l.farewell.CompareAndSwap(nil, &text) {
		l.session.ledger.Wake()
		time.AfterFunc(logoutGrace, l.HangUp)
	}
}

// HangUp says that no more will come from the client. The library still deals
// with what has been flushed, and then ends the session.
func (l *Link) HangUp() {
	if l.hungUp.CompareAndSwap(false, true) {
		l.note(func(r *receipt) { r.gone = true })
		_ = l.inner.CloseWrite() // it fails only if the library has closed first
		l.part()
	}
}

// AwaitLogout gives the client time to answer a Logout, once the session has ended. As
// an acceptor, the library does not wait for that.
func (l *Link) AwaitLogout() {
	if l.logoutSent {
		select {
		case <-l.parted:
		case <-time.After(logoutGrace):
		}
	}
}

// Ending is how a client's connection ended, which says how much it is sure to have read.
type Ending uint8

// The endings.
const (
	// Broken may have lost what was written last.
	Broken Ending = iota
	// Closed was closed by the client, with nothing unread.
	Closed
	// Stalled stopped reading, at some unknown point.
	Stalled
)

// Close frees the session for another connection, once both goroutines are done.
func (l *Link) Close(how Ending) {
	l.HangUp()
	_ = l.inner.Close() // the library has finished with it
	l.note(func(r *receipt) { r.end(how) })
	l.session.ledger.Consume(l.logoutSeq) // if the library had left before it came
	l.session.link.Store(nil)
	if !l.session.engine.stopping.Load() {
		l.session.application.Depart(l.leftFirst)
	}
	l.session.vacancy <- struct{}{}
}
