package bench

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// Target is the acceptor under load.
type Target struct {
	Address, CompID string
	// Password is every session's. TLS is nil for plain TCP.
	Password string
	TLS      *tls.Config
	// Patience is how long the acceptor may be silent while it owes an answer.
	Patience time.Duration
}

// connection is the least of a FIX session: it starts from 1, and never recovers.
// Reading is for one goroutine, and so is writing.
type connection struct {
	*Target
	name string
	conn net.Conn
	in   *wire.Scanner

	seq         int
	fields, out wire.Body
}

func (t *Target) logOn(name string) (*connection, error) {
	conn, err := net.DialTimeout("tcp", t.Address, t.Patience)
	if err != nil {
		return nil, fmt.Errorf("no acceptor answers at %s: %w", t.Address, err)
	}
	if t.TLS != nil {
		conn = tls.Client(conn, t.TLS)
	}
	const maxMessageBytes, heartbeatSeconds = 1 << 20, 30
	c := &connection{Target: t, name: name, conn: conn, in: wire.NewScanner(conn, maxMessageBytes)}
	c.queue(c.begin(wire.Logon, time.Now()).Int(wire.EncryptMethod, 0).Int(wire.HeartBtInt, heartbeatSeconds).Text(wire.ResetSeqNumFlag, "Y").Text(wire.Password, t.Password))
	if err = c.flush(); err == nil {
		_, err = c.await(wire.Logon)
	}
	if err != nil {
		c.close()
		return nil, fmt.Errorf("%s could not log on: %w", name, err)
	}
	return c, nil
}

func (c *connection) begin(msgType wire.Type, now time.Time) wire.Body {
	c.seq++
	return c.fields[:0].Header(wire.Header{Type: msgType, Sender: c.name, Target: c.CompID, Seq: c.seq, Time: now})
}

func (c *connection) queue(fields wire.Body) {
	c.fields, c.out = fields, wire.AppendMessage(c.out, fields)
}

func (c *connection) flush() (err error) {
	if len(c.out) > 0 {
		_ = c.conn.SetWriteDeadline(time.Now().Add(c.Patience)) // if it is closed, the write says so
		_, err = c.conn.Write(c.out)
		c.out = c.out[:0]
	}
	return err
}

func (c *connection) next() ([]byte, error) {
	_ = c.conn.SetReadDeadline(time.Now().Add(c.Patience)) // if it is closed, the read says so
	return c.in.Next()
}

func typeOf(raw []byte) wire.Type { return wire.Type(wire.Peek(raw, wire.MsgType)) }

// await reads up to a message of a type.
func (c *connection) await(wanted wire.Type) ([]byte, error) {
	for {
		raw, err := c.next()
		if err != nil || typeOf(raw) == wanted {
			return raw, err
		}
		if err := errors.Join(c.attend(raw), c.flush()); err != nil {
			return nil, err
		}
	}
}

// attend answers a TestRequest, and fails on anything that spoils a run.
func (c *connection) attend(raw []byte) error {
	switch msgType := typeOf(raw); msgType {
	case wire.TestRequest:
		c.queue(c.begin(wire.Heartbeat, time.Now()).Text(wire.TestReqID, string(wire.Peek(raw, wire.TestReqID))))
	case wire.Logout, wire.Reject, wire.BusinessMessageReject, wire.ResendRequest, wire.MarketDataRequestReject:
		_, name := wire.FIX44().Describe(wire.Field{Tag: wire.MsgType, Value: []byte(msgType)})
		return fmt.Errorf("the acceptor sent a %s: %q", name, wire.Peek(raw, wire.Text))
	default:
	}
	return nil
}

func (c *connection) sendLogout() error {
	c.queue(c.begin(wire.Logout, time.Now()))
	return c.flush()
}

func (c *connection) close() { _ = c.conn.Close() } // nothing is owed to it
