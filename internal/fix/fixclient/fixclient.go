// Package fixclient is a bare FIX 4.4 connection for the program's own simulated
// brokers. It numbers and frames messages, and leaves recovery to its user.
package fixclient

import (
	"context"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// Conn is a logged-on session. Sending is safe for concurrent use, and one goroutine may read.
type Conn struct {
	net.Conn
	scanner *wire.Scanner
	message wire.Message

	mu      sync.Mutex
	header  wire.Header
	fields  wire.Body
	pending []byte
}

// Logon is how to log on.
type Logon struct {
	Address, Sender, Target, Password string
}

// Dial connects, and logs on with both sequences reset and no heartbeats to keep.
func Dial(ctx context.Context, logon Logon) (*Conn, error) {
	const maxMessageBytes, patience = 1 << 20, 10 * time.Second
	socket, err := (&net.Dialer{Timeout: patience}).DialContext(ctx, "tcp", logon.Address)
	if err != nil {
		return nil, err
	}
	c := &Conn{Conn: socket, scanner: wire.NewScanner(socket, maxMessageBytes), header: wire.Header{Sender: logon.Sender, Target: logon.Target}}
	_ = socket.SetDeadline(time.Now().Add(patience)) // if it is closed, the write says so
	err = c.Send(wire.Logon, wire.Body(nil).Int(wire.EncryptMethod, 0).Int(wire.HeartBtInt, 3600).
		Text(wire.ResetSeqNumFlag, "Y").Text(wire.Password, logon.Password))
	if err == nil {
		_, err = c.Next()
	}
	if err != nil {
		_ = socket.Close() // the first error is the one to tell
		return nil, fmt.Errorf("logging on as %s: %w", logon.Sender, err)
	}
	return c, socket.SetDeadline(time.Time{})
}

// Queue numbers a message, which goes with the next [Conn.Flush].
func (c *Conn) Queue(msgType wire.Type, body wire.Body) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.header.Type, c.header.Seq, c.header.Time = msgType, c.header.Seq+1, time.Now()
	c.fields = append(c.fields[:0].Header(c.header), body...)
	c.pending = wire.AppendMessage(c.pending, c.fields)
}

// Flush writes the queued messages.
func (c *Conn) Flush() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	_, err := c.Write(c.pending)
	c.pending = c.pending[:0]
	return err
}

// Send writes a message.
func (c *Conn) Send(msgType wire.Type, body wire.Body) error {
	c.Queue(msgType, body)
	return c.Flush()
}

// Next reads a message, which is good until the next call. It answers a
// TestRequest itself, and turns a Logout or a Reject into an error.
func (c *Conn) Next() (*wire.Message, error) {
	raw, err := c.scanner.Next()
	if err != nil {
		return nil, err
	}
	m := &c.message
	if fault := m.Parse(raw); fault != nil {
		return nil, fault
	}
	switch m.Type() {
	case wire.TestRequest:
		err = c.Send(wire.Heartbeat, wire.Body(nil).Text(wire.TestReqID, m.Text(wire.TestReqID)))
	case wire.Logout:
		err = fmt.Errorf("logged out: %q", m.Get(wire.Text))
	case wire.Reject:
		err = fmt.Errorf("message %q was rejected: %q", m.Get(wire.RefSeqNum), m.Get(wire.Text))
	default:
	}
	return m, err
}
