package bench

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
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

// connection starts from 1, never recovers, and parses no message.
type connection struct{ fixclient.Conn }

func (t *Target) logOn(name string) (*connection, error) {
	c := &connection{fixclient.Conn{Endpoint: fixclient.Endpoint{Sender: name, Target: t.CompID, TLS: t.TLS}, Patience: t.Patience}}
	err := c.Connect(context.Background(), t.Address)
	if failed, ok := errors.AsType[*net.OpError](err); ok && failed.Op == "dial" {
		return nil, fmt.Errorf("no acceptor answers at %s: %w", t.Address, err)
	}
	if err == nil {
		c.Queue(wire.Logon, fixclient.Logon{Heartbeat: 30 * time.Second, Reset: true, Password: t.Password}.Body())
		if _, err = c.await(wire.Logon); err == nil {
			return c, nil
		}
		_ = c.Close() // the first error is the one to tell
	}
	return nil, fmt.Errorf("%s could not log on: %w", name, err)
}

func typeOf(raw []byte) wire.Type { return wire.Type(wire.Peek(raw, wire.MsgType)) }

// await sends what is queued, and reads up to a message of a type.
func (c *connection) await(wanted wire.Type) ([]byte, error) {
	for {
		if err := c.Flush(); err != nil {
			return nil, err
		}
		raw, err := c.Next()
		if err != nil || typeOf(raw) == wanted {
			return raw, err
		}
		if err := c.attend(raw); err != nil {
			return nil, err
		}
	}
}

// attend answers a TestRequest, and fails on anything that spoils a run.
func (c *connection) attend(raw []byte) error {
	switch msgType := typeOf(raw); msgType {
	case wire.TestRequest:
		c.End(c.Begin(wire.Heartbeat, time.Now()).Text(wire.TestReqID, string(wire.Peek(raw, wire.TestReqID))))
	case wire.Logout, wire.Reject, wire.BusinessMessageReject, wire.ResendRequest, wire.MarketDataRequestReject:
		_, name := wire.FIX44().Describe(wire.Field{Tag: wire.MsgType, Value: []byte(msgType)})
		return fmt.Errorf("the acceptor sent a %s: %q", name, wire.Peek(raw, wire.Text))
	default:
	}
	return nil
}
