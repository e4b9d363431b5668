package session

import (
	"bytes"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/internal/wire"
)

func TestLibraryLogsWhatItSends(t *testing.T) {
	b := loggedOn(t)
	msg := quickfix.NewMessage() // used twice, as session.outgoing is
	msg.Header.SetString(tag(wire.MsgType), string(wire.ExecutionReport))
	for _, body := range []string{"37=1|", "37=2|"} {
		setBody(msg, soh(body))
		b.must(quickfix.SendToTarget(msg, b.id))
	}
	b.send(wire.TestRequest, 2, "112=T|")
	sent := [][]byte{b.expect(wire.ExecutionReport, 2, "37=1|"), b.expect(wire.ExecutionReport, 3, "37=2|"), b.expect(wire.Heartbeat, 4)}
	b.send(wire.ResendRequest, 3, "7=3|16=0|")
	sent = append(sent, b.expect(wire.ExecutionReport, 3), b.expect(wire.SequenceReset, 4))

	logged := b.await("OnOutgoing", len(sent))
	if !slices.EqualFunc(logged, sent, func(c call, raw []byte) bool { return bytes.Equal(c.raw, raw) }) {
		t.Fatalf("it sent %q, but the log holds %v", sent, logged)
	}
	for i, saved := range b.await("Save", 3) {
		if &saved.raw[0] != &logged[i].raw[0] {
			t.Errorf("the log was given a copy of %q", saved.raw)
		}
	}
}

func TestLibraryIgnoresFailedWrites(t *testing.T) {
	b := accepting(t)
	b.on("Validate", func(c call) error { return c.conn.SetWriteDeadline(time.Unix(1, 0)) })
	b.logOn(1000)
	for seq := 2; seq <= 4; seq++ {
		b.send(wire.TestRequest, seq, "112=T|")
		b.await("OnOutgoing", seq)
	}
	if from := b.seen("Validate")[0].conn.RemoteAddr(); from.String() != b.conn.LocalAddr().String() {
		t.Errorf("the validator saw a connection from %v, not %v", from, b.conn.LocalAddr())
	}
	b.wantCalls("OnLogon", "OnLog")
	b.must(b.conn.CloseWrite())
	b.expectEnd() // with nothing before it
}

// waitsForLock reports whether a goroutine comes to wait for a mutex before it makes a call.
func (b *bare) waitsForLock(goroutine, before string) bool {
	stacks := make([]byte, 1<<20)
	made := func() bool {
		return slices.ContainsFunc(b.seen(before), func(c call) bool { return c.goroutine == goroutine })
	}
	return eventually(func() bool {
		_, stack, waiting := strings.Cut(string(stacks[:runtime.Stack(stacks, true)]), goroutine+"[sync.Mutex.Lock")
		stack, _, _ = strings.Cut(stack, "\n\n")
		return waiting && !strings.Contains(stack, "(*spy)") || made()
	}) && !made()
}

func TestLibraryStoresAndSendsUnderOneLock(t *testing.T) {
	b := loggedOn(t)
	b.on("Save 8", func(call) error {
		b.forget()
		b.send(wire.TestRequest, 2, "112=T|")
		if !b.waitsForLock(b.await("FromAdmin", 1)[0].goroutine, "NextSender") {
			t.Error("it numbered a Heartbeat while a report was being stored")
		}
		return nil
	})
	b.must(b.report())
	b.expect(wire.ExecutionReport, 2)
	b.expect(wire.Heartbeat, 3)
	b.await("IncrTarget", 1)

	b.on("Save 8", nil)
	tester, logging, excluded := goroutine(), make(chan struct{}), make(chan bool, 1)
	b.on("OnOutgoing B", func(call) error {
		b.forget()
		close(logging)
		excluded <- b.waitsForLock(tester, "NextSender")
		return nil
	})
	b.must(b.submit(wire.News, "148=N|"))
	b.expect(wire.News, 4)
	select {
	case <-logging:
	case <-time.After(patience):
		t.Fatal("the message was not logged")
	}
	if b.must(b.report()); !<-excluded {
		t.Error("it numbered a report while a message was being logged")
	}
}

func TestLibraryCallsBackOutsideItsLock(t *testing.T) {
	b := loggedOn(t)
	for _, name := range []string{"FromApp D", "FromAdmin 1", "FromAdmin 5"} {
		b.on(name, func(call) error { return b.report() })
	}
	b.send(wire.NewOrderSingle, 2, "")
	b.send(wire.TestRequest, 3, "112=T|")
	b.send(wire.Logout, 4, "")
	for i, msgType := range []wire.Type{wire.ExecutionReport, wire.ExecutionReport, wire.Heartbeat, wire.ExecutionReport, wire.Logout} {
		b.expect(msgType, i+2)
	}
}

func TestLibraryKeepsToOneGoroutine(t *testing.T) {
	b := accepting(t)
	b.logOn(1000)
	b.await("IncrTarget", 1)
	b.must(b.report())
	b.send(wire.NewOrderSingle, 2, "")
	b.send(wire.ResendRequest, 3, "7=1|16=0|")
	b.must(b.conn.CloseWrite())
	its, mine := b.await("OnLogout", 1)[0].goroutine, []string{}
	for _, c := range b.seen("") {
		if c.goroutine == goroutine() {
			mine = append(mine, c.name)
		} else if c.goroutine != its && c.name != "Validate" {
			t.Errorf("%s was called on a third goroutine", c.name)
		}
	}
	if want := []string{"NextSender", "ToApp 8", "Save 8"}; !slices.Equal(mine, want) {
		t.Errorf("SendToTarget called %q, not %q", mine, want)
	}
}

func TestLibraryAsksForCreationTimeOnEachPass(t *testing.T) {
	b := loggedOn(t)
	for sent := 1; sent <= 3; sent++ {
		b.must(b.report())
		b.await("OnOutgoing", sent)
	}
	const pass = "CreationTime, OnOutgoing 8"
	if got := b.trace("CreationTime", "OnOutgoing", "Reset"); strings.Count(got, pass) != 3 || strings.Contains(got, "Reset") {
		t.Errorf("its calls were %s", got)
	}
}

func TestLibraryDropsWhatTheStoreRefuses(t *testing.T) {
	b := loggedOn(t)
	b.on("Save 8", func(call) error { return errTaken })
	if err := b.report(); !errors.Is(err, errTaken) {
		t.Errorf("SendToTarget returned %v", err)
	}
	b.send(wire.TestRequest, 2, "112=T|")
	b.expect(wire.Heartbeat, 3)
	b.await("IncrTarget", 1)
	b.wantCalls("OnOutgoing 0", "OnOutgoing")
}

// A header field that the library does not know of, and a group, whose tags repeat.
const awkwardBody = "97=Y|37=1|453=2|448=A|452=1|448=B|452=3|17=9|"

func TestLibraryFramesAsWireDoes(t *testing.T) {
	b := loggedOn(t)
	b.must(b.submit(wire.ExecutionReport, awkwardBody))
	got := b.expect(wire.ExecutionReport, 2)
	sent, _ := wire.ParseTime(wire.Peek(got, wire.SendingTime))
	header := wire.Header{Type: wire.ExecutionReport, Sender: b.id.SenderCompID, Target: b.id.TargetCompID, Seq: 2, Time: sent}
	if want := framed(header, awkwardBody); !bytes.Equal(got, want) {
		t.Errorf("it sent\n%q, not\n%q", got, want)
	}
}

func TestLibraryResendsInOrder(t *testing.T) {
	b := loggedOn(t)
	for seq := 2; seq <= 7; seq++ {
		b.must(b.report())
		b.expect(wire.ExecutionReport, seq)
	}
	b.await("OnOutgoing", 6)
	b.locked(func() { // 2 and 4 are reports, and 6 is a Heartbeat
		b.stored = map[int][]byte{2: b.stored[2], 4: b.stored[4], 6: framed(b.header(wire.Heartbeat, 6), "")}
	})
	b.forget()
	b.send(wire.ResendRequest, 2, "7=2|16=0|")
	b.expect(wire.ExecutionReport, 2, "43=Y|")
	b.expect(wire.SequenceReset, 3, "36=4|")
	b.expect(wire.ExecutionReport, 4, "43=Y|")
	b.expect(wire.SequenceReset, 5, "36=7|")
	b.await("IncrTarget", 1)
	b.wantCalls("FromAdmin 2, visit 8, ToApp 8, OnOutgoing 8, visit 8, ToApp 8, OnOutgoing 4, OnOutgoing 8, visit 0, OnOutgoing 4, NextTarget",
		"FromAdmin", "visit", "ToApp", "OnOutgoing", "NextTarget", "Save")
}

func TestLibraryWritesAResendsHeaderAfterToApp(t *testing.T) {
	b := loggedOn(t)
	b.must(b.submit(wire.ExecutionReport, ""))
	b.expect(wire.ExecutionReport, 2)
	const rest = awkwardBody + "354=8|355=a|10=0|b|"
	b.on("ToApp 8", func(c call) error {
		if !c.message.Header.Has(tag(wire.PossDupFlag)) {
			t.Error("ToApp cannot tell that this is a resend")
		}
		appendToResend(c.message, soh(rest))
		return nil
	})
	b.send(wire.ResendRequest, 2, "7=2|16=2|")
	b.expect(wire.ExecutionReport, 2, "43=Y|", "56="+b.id.TargetCompID+"|122=", rest+"10=")
}

func TestLibraryLeavesAFailedResend(t *testing.T) {
	b := loggedOn(t)
	b.on("Iterate", func(call) error { return errors.New("the client has gone") })
	b.send(wire.ResendRequest, 2, "7=1|16=0|")
	b.expectEnd()
	b.wantCalls("Iterate, OnLogout", "Iterate", "OnLogout", "OnOutgoing")
}

func TestLibraryRestartsItsHeartbeatTimer(t *testing.T) {
	b := accepting(t)
	// A stall can let the timer fire before the report, so one clean try is enough.
	for range 10 {
		b.forget()
		b.logOn(1)
		b.await("OnLogon", 1)
		<-time.After(time.Second / 3) // into the interval
		reported := time.Now()
		b.must(b.report())
		_, _ = b.conn.Write(framed(b.header(wire.Heartbeat, 2), "")) // after a stall it may have left
		eventually(func() bool { return len(b.seen("ToAdmin 0", "OnLogout")) > 0 })
		if time.Since(reported) >= time.Second && b.trace("ToAdmin 0", "OnOutgoing 8", "ToAdmin 1") == "OnOutgoing 8, ToAdmin 0" {
			return
		}
		b.hangUp()
	}
	t.Error("a report never put off the next Heartbeat")
}
