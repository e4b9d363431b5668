package session

import (
	"io"
	"net"
	"reflect"
	"sync"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"
	qfconfig "github.com/quickfixgo/quickfix/config"

	"github.com/fixcall/fixcall/internal/wire"
)

// hangUp ends the library's input, and waits for it to close.
func (b *bare) hangUp() {
	_ = b.conn.CloseWrite() // it may have closed first
	_, _ = io.Copy(io.Discard, b.conn)
}

func TestLibraryLogsOnInOrder(t *testing.T) {
	b := accepting(t)
	b.on("ToAdmin A", func(c call) error {
		c.message.Body.SetString(tag(wire.Text), "hello")
		return nil
	})
	const order = "FromAdmin A, Reset, ToAdmin A, Reset, Save A, OnOutgoing A, OnLogon, IncrTarget"
	check := func() {
		b.expect(wire.Logon, 1, "58=hello|")
		b.await("IncrTarget", 1)
		b.wantCalls(order, "FromAdmin", "Reset", "ToAdmin", "Save", "OnOutgoing", "OnLog", "IncrTarget")
		b.forget()
	}
	b.logOn(1000)
	check()
	b.send(wire.Logon, 1, "98=0|108=1000|141=Y|") // within a session
	check()
}

func TestLibraryNeedsAHeartBtInt(t *testing.T) {
	b := accepting(t)
	b.logOn(int64(noHeartbeats / time.Second))
	b.expect(wire.Logon, 1, "108=315360000|")
	b.send(wire.TestRequest, 2, "112=T|")
	b.expect(wire.Heartbeat, 2, "112=T|")
	b.hangUp()
	b.forget()
	b.logOn(0)
	b.await("OnLogout", 1)
}

func TestLibraryFinishesBeforeItCloses(t *testing.T) {
	b := loggedOn(t)
	b.on("OnLogout", func(call) error { return b.report() })
	b.send(wire.NewOrderSingle, 2, "")
	b.send(wire.TestRequest, 3, "112=T|")
	b.hangUp()
	b.wantCalls("FromApp D, OnOutgoing 0, OnLogout, Save 8", "FromApp", "OnOutgoing", "OnLogout", "Save 8")

	b.use(net.Dial("tcp", b.address))
	b.send(wire.Logon, 4, "98=0|108=1000|")
	b.send(wire.TestRequest, 5, "112=T|")
	b.expect(wire.Logon, 4)
	b.expect(wire.Heartbeat, 5)
}

func TestLibraryLogsOutUnanswered(t *testing.T) {
	b := loggedOn(t)
	b.must(b.submit(wire.Logout, "58=bye|"))
	b.expect(wire.Logout, 2)
	b.send(wire.TestRequest, 2, "112=T|")
	b.expect(wire.Heartbeat, 3)
	b.stop()
	b.wantCalls("ToAdmin 5, ToAdmin 0, ToAdmin 5, OnLogout", "ToAdmin", "OnLogout")
	b.expect(wire.Logout, 4)
	b.expectEnd()
}

func TestLibraryRegistersSessionsGlobally(t *testing.T) {
	b := newBare(t)
	b.listen() // so the port is taken
	acceptor, err := b.newAcceptor()
	b.must(err)
	if acceptor.Start() == nil {
		t.Fatal("it started on a port that is taken")
	}
	if _, err = b.newAcceptor(); err == nil {
		t.Error("a failed start left no session registered")
	}
	_, qualified := b.newInitiator()
	b.must(quickfix.UnregisterSession(qualified))
	b.must(quickfix.UnregisterSession(b.id))
	_, err = b.newAcceptor()
	b.must(err)
	b.must(quickfix.UnregisterSession(b.id))
}

func (b *bare) newInitiator() (*quickfix.Initiator, quickfix.SessionID) {
	id := b.id
	id.Qualifier = "initiator"
	initiator, err := quickfix.NewInitiator(b.spy, b.spy, b.settings(qfconfig.SocketConnectHost, qfconfig.SocketConnectPort, map[string]string{
		qfconfig.SessionQualifier: id.Qualifier, qfconfig.HeartBtInt: "1000", qfconfig.ReconnectInterval: "10ms", qfconfig.RefreshOnLogon: "Y",
		qfconfig.LogonTimeout: "1000", // so that a stall ends nothing
	}), spyLogs{b.spy})
	b.must(err)
	return initiator, id
}

// initiating is like accepting. Each Refresh waits to be released, and fails once the test stops it.
func initiating(t *testing.T) (b *bare, accept, release func()) {
	b = newBare(t)
	listener, released := b.listen(), make(chan bool, 1)
	b.on("Refresh", func(call) error {
		if !<-released {
			return net.ErrClosed
		}
		return nil
	})
	initiator, id := b.newInitiator()
	b.must(initiator.Start())
	b.id, b.stop = id, sync.OnceFunc(func() { close(released); initiator.Stop() })
	t.Cleanup(b.stop)
	t.Parallel()
	b.must(listener.SetDeadline(time.Now().Add(patience)))
	return b, func() { b.use(listener.Accept()) }, func() { released <- true }
}

func TestLibraryInitiatesInOrder(t *testing.T) {
	b, accept, release := initiating(t)
	accept()
	b.await("Refresh", 1)
	b.locked(func() { b.nextOut = 7 })
	release()
	b.expect(wire.Logon, 7)
	b.must(b.report())
	b.must(b.conn.CloseWrite())
	b.expectEnd()

	accept()
	b.await("Refresh", 2)
	b.on("ToAdmin A", func(c call) error {
		c.message.Body.SetBool(tag(wire.ResetSeqNumFlag), true)
		return nil
	})
	release()
	b.expect(wire.Logon, 1, "141=Y|")
	b.send(wire.Logon, 1, "98=0|108=1000|141=Y|")
	b.await("IncrTarget", 1)
	b.wantCalls("Refresh, Save A, OnLogout, Refresh, Reset, Save A, OnLogon", "Refresh", "Reset", "Save A", "OnLog")
}

func TestLibraryStopsAfterAFailedRefresh(t *testing.T) {
	b, accept, _ := initiating(t)
	accept()
	b.await("Refresh", 1)
	b.stop()
	b.wantCalls("Refresh", "Refresh", "NextSender", "Save", "Reset")
}

func TestLibraryAbandonsItsReader(t *testing.T) {
	b := loggedOn(t)
	abandoned := make(chan reflect.Value, 1)
	b.on("event "+disconnected, func(call) error {
		abandoned <- b.input.channel()
		return nil
	})
	b.write(append(framed(b.header(wire.Logout, 2), ""), framed(b.header(wire.Heartbeat, 3), "")...))
	b.expect(wire.Logout, 2)
	b.expectEnd()
	messages := <-abandoned
	if _, left := messages.Recv(); !left {
		t.Error("the reader was left with nothing")
	}
	if _, left := messages.Recv(); left {
		t.Error("the reader did not end with its connection")
	}
}
