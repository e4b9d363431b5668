package session

import (
	"crypto/rand"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"
	qfconfig "github.com/quickfixgo/quickfix/config"

	"github.com/fixcall/fixcall/internal/wire"
)

// patience bounds a wait that only a failure uses up.
const patience = 30 * time.Second

// bare is one session of the library with none of this package around it, and its counterparty.
type bare struct {
	*spy
	t       *testing.T
	id      quickfix.SessionID
	address string
	stop    func()
	input   input
	conn    *net.TCPConn
	scanner *wire.Scanner
}

func newBare(t *testing.T) *bare {
	b := &bare{
		t: t, id: quickfix.SessionID{BeginString: wire.Version, SenderCompID: "LIBRARY", TargetCompID: rand.Text()},
		spy: &spy{hooks: map[string]func(call) error{}, nextIn: 1, nextOut: 1, stored: map[int][]byte{}},
	}
	t.Cleanup(func() { b.wantCalls("", "unexpected") })
	return b
}

func (b *bare) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// listen takes a free port, and makes it the session's address.
func (b *bare) listen() *net.TCPListener {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	b.must(err)
	b.t.Cleanup(func() { _ = listener.Close() })
	b.address = listener.Addr().String()
	return listener
}

func (b *bare) settings(hostKey, portKey string, more map[string]string) *quickfix.Settings {
	host, port, _ := net.SplitHostPort(b.address)
	settings, own := quickfix.NewSettings(), (&session{id: b.id}).settings()
	settings.GlobalSettings().Set(hostKey, host)
	settings.GlobalSettings().Set(portKey, port)
	for key, value := range more {
		own.Set(key, value)
	}
	_, err := settings.AddSession(own)
	b.must(err)
	return settings
}

func (b *bare) newAcceptor() (*quickfix.Acceptor, error) {
	return quickfix.NewAcceptor(b.spy, b.spy, b.settings(qfconfig.SocketAcceptHost, qfconfig.SocketAcceptPort, nil), spyLogs{b.spy})
}

// accepting starts an acceptor and makes the test parallel, in that order: a new
// session sleeps to the next whole second, and so all sleep through the same one.
func accepting(t *testing.T) *bare {
	b := newBare(t)
	for tries := 1; b.stop == nil; tries++ {
		b.must(b.listen().Close())
		acceptor, err := b.newAcceptor()
		b.must(err)
		acceptor.SetConnectionValidator(b.spy)
		if err = acceptor.Start(); err == nil {
			b.stop, b.input = acceptor.Stop, inputOf(acceptor, b.id)
		} else if b.must(quickfix.UnregisterSession(b.id)); tries == 5 { // another process keeps taking the port
			t.Fatal(err)
		}
	}
	t.Cleanup(b.stop)
	t.Parallel()
	return b
}

// loggedOn is an acceptor that has had message 1 and sent its own, with no calls noted yet.
func loggedOn(t *testing.T) *bare {
	b := accepting(t)
	b.logOn(1000)
	b.expect(wire.Logon, 1)
	b.await("IncrTarget", 1)
	b.forget()
	return b
}

func (b *bare) forget() {
	b.wantCalls("", "unexpected")
	b.locked(func() { b.calls = nil })
}

func (b *bare) use(conn net.Conn, err error) {
	b.must(err)
	b.t.Cleanup(func() { _ = conn.Close() })
	b.must(conn.SetDeadline(time.Now().Add(patience)))
	b.conn, b.scanner = conn.(*net.TCPConn), wire.NewScanner(conn, 1<<16)
}

// logOn connects, and sends a Logon that resets the numbers.
func (b *bare) logOn(heartBtInt int64) {
	b.use(net.Dial("tcp", b.address))
	b.send(wire.Logon, 1, string(wire.Body("98=0|141=Y|").Int(wire.HeartBtInt, heartBtInt)))
}

func (b *bare) header(msgType wire.Type, seq int) wire.Header {
	return wire.Header{Type: msgType, Sender: b.id.TargetCompID, Target: b.id.SenderCompID, Seq: seq, Time: time.Now()}
}

func soh(fields string) wire.Body { return wire.Body(strings.ReplaceAll(fields, "|", "\x01")) }

func framed(h wire.Header, fields string) []byte {
	return wire.AppendMessage(nil, append(wire.Body(nil).Header(h), soh(fields)...))
}

func (b *bare) write(raw []byte) {
	b.t.Helper()
	_, err := b.conn.Write(raw)
	b.must(err)
}

// send is the counterparty's.
func (b *bare) send(msgType wire.Type, seq int, fields string) {
	b.t.Helper()
	b.write(framed(b.header(msgType, seq), fields))
}

// submit gives the library a message to send.
func (b *bare) submit(msgType wire.Type, fields string) error {
	msg := quickfix.NewMessage()
	msg.Header.SetString(tag(wire.MsgType), string(msgType))
	setBody(msg, soh(fields))
	return quickfix.SendToTarget(msg, b.id)
}

func (b *bare) report() error { return b.submit(wire.ExecutionReport, "37=1|") }

// expect reads the library's next message, whose length and sum must be right.
func (b *bare) expect(msgType wire.Type, seq int, fields ...string) []byte {
	b.t.Helper()
	raw, err := b.scanner.Next()
	b.must(err)
	for _, want := range append(fields, string(wire.Body(nil).Text(wire.MsgType, string(msgType)).Int(wire.MsgSeqNum, int64(seq)))) {
		if !strings.Contains(string(raw), string(soh("|"+want))) {
			b.t.Fatalf("%s lacks %q", wire.Display(nil, raw), want)
		}
	}
	return slices.Clone(raw)
}

func (b *bare) expectEnd() {
	b.t.Helper()
	if raw, err := b.scanner.Next(); !errors.Is(err, io.EOF) {
		b.t.Fatalf("got %q and %v, not the end of the connection", raw, err)
	}
}

func eventually(holds func() bool) bool {
	tick := time.NewTicker(2 * time.Millisecond)
	defer tick.Stop()
	for deadline := time.Now().Add(patience); !holds(); <-tick.C {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// await waits until there have been so many calls of a name.
func (b *bare) await(name string, count int) []call {
	b.t.Helper()
	if !eventually(func() bool { return len(b.seen(name)) >= count }) {
		b.t.Fatalf("there were not %d calls of %s in: %s", count, name, b.trace(""))
	}
	return b.seen(name)
}

// trace lists the names of the calls seen, with a run of NextTarget, which only reads, given once.
func (b *bare) trace(prefixes ...string) string {
	var names []string
	for _, c := range b.seen(prefixes...) {
		names = append(names, c.name)
	}
	return strings.Join(slices.CompactFunc(names, func(x, y string) bool { return x == "NextTarget" && y == "NextTarget" }), ", ")
}

func (b *bare) wantCalls(want string, prefixes ...string) {
	b.t.Helper()
	if got := b.trace(prefixes...); got != want {
		b.t.Errorf("the library's calls were\n%s\nnot\n%s", got, want)
	}
}
