package session

import (
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// LogoutGrace is how long a client has to read a Logout, and to answer it or close.
const LogoutGrace = 1500 * time.Millisecond

// Link is one client connection's way to and from the library. One goroutine
// calls Receive and Flush, and another Take and Written.
type Link struct {
	session *session
	inner   *net.TCPConn
	outbox  *outbox
	// greeting is the application's fields for the answer to the Logon.
	greeting wire.Message
	// calling says that the Logon was this side's, and has not been answered.
	calling bool

	message  wire.Message
	fields   wire.Body
	buffered []byte

	queued   atomic.Int64 // the messages that the library has yet to take
	written  atomic.Int64 // the last sequence number that has gone to the client
	farewell atomic.Pointer[string]
	hungUp   atomic.Bool
	probeDue atomic.Bool

	logoutSeq int           // of the client's Logout
	parted    chan struct{} // closed by the client's Logout, or by its hanging up
	part      func()

	late lateLogout // only the library's goroutine uses it

	mu      sync.Mutex
	receipt receipt
}

func newLink(s *session, inner *net.TCPConn) *Link {
	l := &Link{session: s, inner: inner, outbox: newOutbox(s.ledger), receipt: receipt{paused: true}, parted: make(chan struct{})}
	l.part = sync.OnceFunc(func() { close(l.parted) })
	l.written.Store(int64(s.ledger.Status().NextOut - 1))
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
		if r.heard(m, time.Now()) && !l.session.initiated() { // an order is never sent again
			l.probeDue.Store(true)
			l.session.ledger.Wake()
		}
	})
	if msgType == wire.Logout {
		l.heardLogout(seq, m.Text(wire.Text))
	}
	switch {
	case l.farewell.Load() != nil && msgType == wire.Logout:
		l.Flush()
		l.HangUp()
	case l.farewell.Load() != nil && (msgType.Admin() || !l.session.initiated()): // an upstream's report still counts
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
	l.queued.Add(1)
}

// Flush passes on what has been received. It blocks while the session is busy.
func (l *Link) Flush() {
	if len(l.buffered) > 0 {
		_, _ = l.inner.Write(l.buffered) // if the library has gone, Take says so
		l.buffered = l.buffered[:0]
	}
}

// Take waits for the library's next messages for the client, until all that lies behind them is durable.
// It returns none once the session has ended, or with the journal's error. The last ones, and their slice, are used again.
func (l *Link) Take(last [][]byte) ([][]byte, error) { return l.outbox.take(last) }

// Writing says that the messages are about to be written to the client's socket.
func (l *Link) Writing(messages [][]byte) {
	now := time.Now()
	l.note(func(r *receipt) {
		for _, raw := range messages {
			if wire.Type(wire.Peek(raw, wire.MsgType)) != wire.Logon {
				r.writing(raw, now)
				continue
			}
			seq, _ := wire.Number(wire.Peek(raw, wire.MsgSeqNum))
			seconds, _ := wire.Number(wire.Peek(raw, wire.HeartBtInt))
			r.loggedOn(seq, l.session.ledger.Status().Delivered, time.Duration(seconds)*time.Second, now)
		}
	})
}

// Written says that they have been, which makes room for more.
func (l *Link) Written() {
	s, before := l.session, int(l.written.Load())
	l.note(func(r *receipt) { l.written.Store(int64(r.written)) })
	if backlog := s.ledger.Status().NextOut - 1 - before; backlog >= min(maxPolled, s.engine.BacklogMessages) {
		s.ledger.Wake() // the sender may have stopped for want of it
	}
}

// note updates the receipt, and the ledger with it.
func (l *Link) note(update func(*receipt)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	was := l.receipt.delivered
	if update(&l.receipt); l.receipt.delivered != was {
		l.session.ledger.Deliver(l.receipt.delivered)
	}
}

// Evict logs the client out with an explanation, and passes on no more of its requests.
func (l *Link) Evict(text string) {
	if l.farewell.CompareAndSwap(nil, &text) {
		l.session.ledger.Wake()
		time.AfterFunc(LogoutGrace, l.HangUp)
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
	if l.receipt.logout != 0 { // the caller's goroutine alone sets it
		select {
		case <-l.parted:
		case <-time.After(LogoutGrace):
		}
	}
}

// Close ends the session and frees it for another connection, once both goroutines are done.
// If the client asked for the Logout, shut is called in between. It must close the
// client's connection, and report whether the client closed its own end cleanly.
func (l *Link) Close(shut func() bool) {
	s := l.session
	l.HangUp()
	_ = l.inner.Close()           // the library has finished with it
	s.ledger.Consume(l.logoutSeq) // if the library had left before it came
	s.link.Store(nil)
	if !s.engine.stopping.Load() {
		s.application.Depart(l.receipt.leftFirst)
	}
	if l.receipt.leftFirst && !s.initiated() && shut() {
		l.note((*receipt).closed)
	}
	s.vacancy <- struct{}{}
	_, _ = s.ledger.SyncThrough(s.ledger.End()) // for what the client is now known to have. A failure stops the venue by itself
}
