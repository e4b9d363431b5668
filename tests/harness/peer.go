package harness

import (
	"fmt"
	"net"
	"strings"
	"testing"
	"time"
)

// Peer is somebody else's drop copy or venue, which a test scripts message by message.
type Peer struct {
	t        *testing.T
	listener *net.TCPListener
}

// Listen opens a peer's port on loopback.
func Listen(t *testing.T) Peer {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return Peer{t, listener}
}

// Address is where the peer listens.
func (p Peer) Address() string { return p.listener.Addr().String() }

// StartMonitor runs a monitor under the CompID that a client addresses.
func (p Peer) StartMonitor(args ...string) *Monitor {
	return StartMonitor(p.t, p.t.TempDir(), append([]string{"--connect", p.Address(), "--sender", "FIXCALL", "--target", "PEER"}, args...)...)
}

// Accept takes the next connection, on which the peer's CompID is PEER.
func (p Peer) Accept() *Client {
	p.t.Helper()
	Check(p.t, p.listener.SetDeadline(time.Now().Add(Patience)))
	conn, err := p.listener.Accept()
	Check(p.t, err)
	p.t.Cleanup(func() { _ = conn.Close() })
	return NewClient(p.t, "PEER", conn)
}

// Logon takes a connection, and answers its Logon under the given number.
func (p Peer) Logon(seq int) *Client {
	p.t.Helper()
	c := p.Accept()
	c.Expect("35=A")
	c.NextOut = seq
	c.Send("A", LogonFields)
	return c
}

// ScriptedUpstream is somebody else's venue, and a filter in front of it with a client.
func ScriptedUpstream(t *testing.T, more, settings string) (peer Peer, up *Client, f *Venue, c *Client) {
	peer = Listen(t)
	f = NewFilter(t, peer.Address(), more, settings)
	f.Launch()
	up = AnswerFilter(peer, "34=1|141=Y", 1)
	up.EntryPoint = strings.Contains(more, "dialect: entrypoint")
	f.AwaitServing().AwaitUpstream("up")
	c = f.Logon("BROKER1")
	c.Dictionary = nil
	return peer, up, f, c
}

// AnswerFilter takes a filter's connection, checks its Logon's fields, and answers under the given number.
func AnswerFilter(peer Peer, logon string, seq int) *Client {
	up := peer.Accept()
	up.Name, up.Target, up.Dictionary, up.NextOut = "FIXCALL", "BROKER7", nil, seq
	if up.Expect("35=A|58=|"+logon).Get(141) == "Y" {
		up.Send("A", LogonFields, "141=Y")
	} else {
		up.Send("A", LogonFields)
	}
	return up
}

// ReportOn is the body of an upstream's report on an order, with the fields that say what happened.
func ReportOn(order Message, fields string) string {
	return fmt.Sprintf("37=X-%s|11=%[1]s|55=%s|54=%s|6=0|%s", order.Get(11), order.Get(55), order.Get(54), fields)
}

// AwaitFromMonitor reads on to a message that matches, and answers each TestRequest on the way.
func AwaitFromMonitor(c *Client, fields string) {
	c.T.Helper()
	for deadline := time.Now().Add(Patience); time.Now().Before(deadline); {
		m := c.Next()
		if m.Matches(fields) {
			return
		}
		if m.Matches("35=1") {
			c.Send("0", "112="+m.Get(112))
		}
	}
	c.T.Fatalf("the monitor did not send %s", fields)
}

// FinishMonitor lets a monitor with --once catch up and log out.
func FinishMonitor(c *Client) {
	c.T.Helper()
	AwaitFromMonitor(c, "35=5")
	c.Send("5")
}
