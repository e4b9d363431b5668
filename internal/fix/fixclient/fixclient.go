// Package fixclient is the program's one FIX client, in two layers. A [Conn]
// dials, numbers and frames, and leaves what the messages mean to its user. A
// [Session] adds recovery: sequence checks, resends, heartbeats and reconnecting.
//
// It is not QuickFIX/Go's initiator, because a reader must store the sequence
// number in one write with the messages that it covers, a certifier must break
// the rules on purpose, and some malformed messages crash that library.
package fixclient

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

const maxMessageBytes = 1 << 20

// Endpoint is who speaks to whom, and how.
type Endpoint struct {
	// Version is the BeginString, or empty for [wire.Version].
	Version        string
	Sender, Target string
	// TLS is nil for plain TCP.
	TLS *tls.Config
}

func (e *Endpoint) version() string { return cmp.Or(e.Version, wire.Version) }

// Conn is one connection at a time, with numbers that run on from each to the
// next. One goroutine may read while another writes, and any may close it.
type Conn struct {
	Endpoint
	// Patience bounds connecting, each write and each [Conn.Next]. Zero is no bound.
	Patience time.Duration
	// Out is the last MsgSeqNum used.
	Out int
	// Queued is what the next [Conn.Flush] writes. Bytes appended to it go as they are, and use no number.
	Queued []byte

	socket net.Conn
	in     *wire.Scanner
	fields wire.Body
}

// Connect opens a connection, and drops whatever was queued for the last one.
func (c *Conn) Connect(ctx context.Context, address string) error {
	dialer := &net.Dialer{Timeout: c.Patience}
	dial := dialer.DialContext
	if c.TLS != nil {
		dial = (&tls.Dialer{NetDialer: dialer, Config: c.TLS}).DialContext
	}
	socket, err := dial(ctx, "tcp", address)
	if err == nil {
		c.socket, c.in, c.Queued = socket, wire.NewScanner(socket, maxMessageBytes), nil
	}
	return err
}

// Close ends the connection, with no Logout.
func (c *Conn) Close() error { return c.socket.Close() }

// Begin numbers a message and returns its header, for the caller to append to
// and pass to [Conn.End]. The pair reuses its buffers, and so allocates nothing.
func (c *Conn) Begin(msgType wire.Type, now time.Time) wire.Body {
	c.Out++
	return c.header(msgType, c.Out, now)
}

func (c *Conn) header(msgType wire.Type, seq int, now time.Time) wire.Body {
	return c.fields[:0].Header(wire.Header{Type: msgType, Sender: c.Sender, Target: c.Target, Seq: seq, Time: now})
}

// End frames a message, which goes with the next [Conn.Flush].
func (c *Conn) End(fields wire.Body) {
	c.fields, c.Queued = fields, wire.AppendVersioned(c.Queued, c.version(), fields)
}

// Queue is [Conn.Begin] and [Conn.End] for a body that is already built.
func (c *Conn) Queue(msgType wire.Type, body wire.Body) {
	c.End(append(c.Begin(msgType, time.Now()), body...))
}

// Flush writes what is queued, if anything is.
func (c *Conn) Flush() (err error) {
	if len(c.Queued) > 0 {
		_ = c.socket.SetWriteDeadline(c.deadline()) // if it is closed, the write says so
		_, err = c.socket.Write(c.Queued)
		c.Queued = c.Queued[:0]
	}
	return err
}

// Send queues a message and flushes.
func (c *Conn) Send(msgType wire.Type, body wire.Body) error {
	c.Queue(msgType, body)
	return c.Flush()
}

func (c *Conn) deadline() time.Time {
	if c.Patience == 0 {
		return time.Time{}
	}
	return time.Now().Add(c.Patience)
}

// Next reads a message, unparsed, as [wire.Scanner.Next] does. It may be called again after a timeout.
func (c *Conn) Next() ([]byte, error) { return c.NextBy(c.deadline()) }

// NextBy is [Conn.Next] with a deadline of the caller's.
func (c *Conn) NextBy(deadline time.Time) ([]byte, error) {
	_ = c.socket.SetReadDeadline(deadline) // if it is closed, the read says so
	return c.in.Next()
}

// Buffered is like [Conn.Next], but returns [wire.ErrIncomplete] rather than read.
func (c *Conn) Buffered() ([]byte, error) { return c.in.Buffered() }

// Waiting is what has been read of a message that is not yet whole.
func (c *Conn) Waiting() []byte { return c.in.Waiting() }

// Dial is for the program's own simulated brokers. It logs on with both
// sequences reset and no heartbeats to keep, and sets no Patience for what follows.
func Dial(ctx context.Context, address string, e Endpoint) (*Conn, error) {
	c := &Conn{Endpoint: e, Patience: logonTimeout}
	if err := c.Connect(ctx, address); err != nil {
		return nil, err
	}
	err := c.Send(wire.Logon, Logon{Heartbeat: time.Hour, Reset: true}.Body())
	if err == nil {
		err = c.Receive(new(wire.Message))
	}
	if err != nil {
		_ = c.Close() // the first error is the one to tell
		return nil, fmt.Errorf("logging on as %s: %w", e.Sender, err)
	}
	c.Patience = 0
	return c, nil
}

// Receive parses the next message into m, which is good until the next read. It
// answers a TestRequest itself, and turns a Logout or a Reject into an error.
func (c *Conn) Receive(m *wire.Message) error {
	raw, err := c.Next()
	if err != nil {
		return err
	}
	if fault := m.Parse(raw); fault != nil {
		return fault
	}
	switch m.Type() {
	case wire.TestRequest:
		return c.Send(wire.Heartbeat, wire.Body(nil).Text(wire.TestReqID, m.Text(wire.TestReqID)))
	case wire.Logout:
		return fmt.Errorf("logged out: %q", m.Get(wire.Text))
	case wire.Reject:
		return fmt.Errorf("message %q was rejected: %q", m.Get(wire.RefSeqNum), m.Get(wire.Text))
	default:
		return nil
	}
}
