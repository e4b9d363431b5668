package harness

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix/datadictionary"
)

// Client is one connection. It holds every message that it reads to a dictionary.
type Client struct {
	T testing.TB
	// Name and Target are the CompIDs.
	Name, Target string
	Conn         net.Conn
	in           *bufio.Reader
	// NextOut and NextIn are the sequence numbers to send and to expect.
	NextOut, NextIn int
	Dictionary      *datadictionary.DataDictionary
	// EntryPoint says that the other end speaks that dialect, and is held to [HoldToB3] as well.
	EntryPoint bool
}

// Dial opens a connection to the FIX port, which the test's end closes.
func (v *Venue) Dial() net.Conn {
	v.T.Helper()
	conn, err := net.DialTimeout("tcp", v.FIX, Patience)
	Check(v.T, err)
	v.T.Cleanup(func() { _ = conn.Close() })
	return conn
}

// Connect makes a client that has not logged on. It knows an entrypoint session from the venue's settings.
func (v *Venue) Connect(name string) *Client {
	v.T.Helper()
	c := NewClient(v.T, name, v.Dial())
	c.EntryPoint = regexp.MustCompile(`comp_id: ` + regexp.QuoteMeta(name) + `,[^}]*dialect: entrypoint`).MatchString(v.Settings)
	return c
}

// NewClient makes a client on a connection, with the stock dictionary and new sequence numbers.
func NewClient(t testing.TB, name string, conn net.Conn) *Client {
	return &Client{T: t, Name: name, Target: "FIXCALL", Conn: conn, in: bufio.NewReader(conn), NextOut: 1, NextIn: 1, Dictionary: StockDictionary()}
}

// LogonFields is the body of a plain Logon. No test lasts long enough for a Heartbeat to come unasked.
const LogonFields = "98=0|108=600"

// Logon makes a client on a session that is new, or is to be reset with 141=Y.
func (v *Venue) Logon(name string, extra ...string) *Client {
	v.T.Helper()
	c := v.Connect(name)
	c.Send("A", append([]string{LogonFields}, extra...)...)
	c.Expect("35=A|34=1")
	return c
}

// Reconnect logs on again with the same sequence numbers, and returns the venue's Logon.
func (c *Client) Reconnect(v *Venue, extra ...string) Message {
	c.T.Helper()
	c.HangUp()
	c.Conn = v.Dial()
	c.in = bufio.NewReader(c.Conn)
	c.Send("A", append([]string{LogonFields}, extra...)...)
	return c.Expect("35=A")
}

// HangUp closes the connection without a Logout.
func (c *Client) HangUp() { _ = c.Conn.Close() }

// Header is the fields before the body.
func (c *Client) Header(msgType string, seq int) string {
	return fmt.Sprintf("35=%s|49=%s|56=%s|34=%d|52=%s|", msgType, c.Name, c.Target, seq, Timestamp(time.Now()))
}

// Compose frames the next message. Any header fields must come first.
func (c *Client) Compose(msgType string, fields ...string) string {
	c.NextOut++
	return Frame(c.Header(msgType, c.NextOut-1) + strings.Join(append(fields, ""), "|"))
}

// Write sends bytes as they are.
func (c *Client) Write(raw string) {
	c.T.Helper()
	Check(c.T, c.Conn.SetWriteDeadline(time.Now().Add(Patience)))
	_, err := io.WriteString(c.Conn, raw)
	Check(c.T, err)
}

// Send numbers, frames and writes a message.
func (c *Client) Send(msgType string, fields ...string) {
	c.T.Helper()
	c.Write(c.Compose(msgType, fields...))
}

// Read returns the next message, or the error that ended the connection.
func (c *Client) Read() (Message, error) {
	c.T.Helper()
	_ = c.Conn.SetReadDeadline(time.Now().Add(Patience)) // if it is closed, the read says so
	m, err := ReadMessage(c.in)
	if errors.Is(err, errBadFrame) || errors.Is(err, os.ErrDeadlineExceeded) {
		c.T.Fatalf("%s: %v", c.Name, err)
	}
	if err != nil {
		return "", err
	}
	c.NextIn = max(c.NextIn, m.Number(34)+1)
	if c.EntryPoint {
		HoldToB3(c.T, m)
	}
	if c.Dictionary == nil {
		return m, nil
	}
	if err := Validate(m, c.Dictionary); err != nil {
		c.T.Fatalf("%s got a message that its dictionary refuses: %v\n%s", c.Name, err, m)
	}
	return m, nil
}

// Next returns the next message, which must come.
func (c *Client) Next() Message {
	c.T.Helper()
	m, err := c.Read()
	if err != nil {
		c.T.Fatalf("%s: the connection ended: %v", c.Name, err)
	}
	return m
}

// Expect reads the next message, which must match.
func (c *Client) Expect(fields string) Message {
	c.T.Helper()
	m := c.Next()
	if !m.Matches(fields) {
		c.T.Fatalf("%s expected %s and got\n%s", c.Name, fields, m)
	}
	return m
}

// Drain returns what the venue had for the client, using a TestRequest as a marker.
func (c *Client) Drain() (messages []Message) {
	c.T.Helper()
	marker := "112=marker" + strconv.Itoa(c.NextOut)
	c.Send("1", marker)
	for m := c.Next(); !m.Matches("35=0|" + marker); m = c.Next() {
		messages = append(messages, m)
	}
	return messages
}

// ExpectNothing checks that the other side has nothing more for the client.
func (c *Client) ExpectNothing() {
	c.T.Helper()
	if messages := c.Drain(); len(messages) > 0 {
		c.T.Fatalf("%s expected nothing and got %d messages, the first\n%s", c.Name, len(messages), messages[0])
	}
}

// ExpectClosed checks that the connection ends before another message.
func (c *Client) ExpectClosed() {
	c.T.Helper()
	if m, err := c.Read(); err == nil {
		c.T.Fatalf("%s expected the connection to end and got\n%s", c.Name, m)
	}
}

// Logout exchanges Logouts and hangs up.
func (c *Client) Logout() {
	c.T.Helper()
	c.Send("5")
	c.Expect("35=5")
	c.ExpectClosed()
	c.HangUp()
}

// Skim reads n messages without the dictionary, which is slow, and returns them.
func (c *Client) Skim(n int) (messages []Message) {
	c.T.Helper()
	dictionary := c.Dictionary
	c.Dictionary = nil
	defer func() { c.Dictionary = dictionary }()
	for range n {
		messages = append(messages, c.Next())
	}
	return messages
}

// LogonEntryPoint makes a client of that dialect.
func (v *Venue) LogonEntryPoint(name string, extra ...string) (*Client, Message) {
	v.T.Helper()
	c := v.Connect(name)
	c.Dictionary, c.EntryPoint = EntryPointDictionary(), true
	c.Send("A", append([]string{LogonFields}, extra...)...)
	return c, c.Expect("35=A")
}

// RefusesLogon checks that a Logon gets a Logout whose text begins with why, and loses its connection.
func (v *Venue) RefusesLogon(name, fields, why string) {
	v.T.Helper()
	c := v.Connect(name)
	c.Send("A", fields)
	c.Expect("35=5|34=1|58=" + why + "*")
	c.ExpectClosed()
	c.HangUp()
}
