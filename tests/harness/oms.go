package harness

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// OMS is a broker's system under load. It keeps its sequence numbers, reconnects
// whenever it is cut off, and recovers by FIX's own means and no others.
type OMS struct {
	t       testing.TB
	Name    string
	address func() string
	random  *rand.Rand
	done    chan struct{}

	mu   sync.Mutex
	conn net.Conn // nil while it is not connected
	// Sent holds each request by sequence number. Session messages are blank.
	Sent []request
	// Received holds each message by sequence number. Gap-filled ones are blank.
	Received []Message
	early    map[int]Message // those behind a gap
	asked    bool            // for a resend of the present gap

	InFlight   int // how many requests it keeps unanswered
	Unanswered map[string]bool
	working    []workingOrder
	Trading    bool
	Varied     bool // it also sends stops, icebergs, minimums and crosses
	Answers    int
	resent     int // reports that came again, and were found unchanged
	heard      string
}

type request struct{ msgType, fields string }

// StartOMS sets a broker trading until the test ends. It asks for the address before each connection.
func StartOMS(t testing.TB, name string, seed uint64, address func() string) *OMS {
	o := &OMS{
		t: t, Name: name, address: address, random: rand.New(rand.NewPCG(seed, 0)), done: make(chan struct{}),
		Sent: make([]request, 1), Received: make([]Message, 1), InFlight: 8, Unanswered: map[string]bool{}, Trading: true,
	}
	var running sync.WaitGroup
	running.Go(o.stayConnected)
	t.Cleanup(func() {
		close(o.done)
		o.With(func() {
			if o.conn != nil {
				_ = o.conn.Close()
			}
		})
		running.Wait()
	})
	return o
}

// With runs a function under the lock that guards the OMS's fields.
func (o *OMS) With(do func()) {
	o.mu.Lock()
	defer o.mu.Unlock()
	do()
}

func (o *OMS) stayConnected() {
	for {
		select {
		case <-o.done:
			return
		case <-time.After(10 * time.Millisecond):
		}
		if conn, err := net.DialTimeout("tcp", o.address(), Patience); err == nil {
			o.converse(conn)
			_ = conn.Close()
		}
	}
}

// silence is how long an OMS waits for a word, with a request unanswered, before it tries another connection.
const silence = 4 * time.Second

func (o *OMS) converse(conn net.Conn) {
	defer o.With(func() { o.conn = nil })
	o.With(func() {
		o.conn, o.early, o.asked = conn, map[int]Message{}, false
		o.send("A", "98=0|108=1")
	})
	for in, loggedOn := bufio.NewReader(conn), false; ; loggedOn = true {
		_ = conn.SetReadDeadline(time.Now().Add(silence))
		m, err := ReadMessage(in)
		if errors.Is(err, errBadFrame) {
			o.t.Error(err)
		}
		select {
		case <-o.done:
			return
		default:
		}
		if err != nil || !loggedOn && m.Get(35) != "A" {
			if strings.Contains(m.Get(58), "too low") {
				o.t.Errorf("%s was refused: %s", o.Name, m)
			}
			return
		}
		o.With(func() { o.receive(m) })
	}
}

func (o *OMS) write(msgType string, seq int, fields string) {
	if o.conn != nil {
		header := fmt.Sprintf("35=%s|49=%s|56=FIXCALL|34=%d|52=%s|", msgType, o.Name, seq, Timestamp(time.Now()))
		_ = o.conn.SetWriteDeadline(time.Now().Add(silence))
		_, _ = io.WriteString(o.conn, Frame(header+fields+"|")) // what is lost will be asked for
	}
}

func (o *OMS) send(msgType, fields string) {
	o.write(msgType, len(o.Sent), fields)
	if isSessionLevel(msgType) {
		o.Sent = append(o.Sent, request{})
	} else {
		o.Sent = append(o.Sent, request{msgType, fields})
	}
}

func (o *OMS) resend(from int) {
	const duplicate = "43=Y|122=20200101-00:00:00|"
	for seq := from; seq < len(o.Sent); seq++ {
		if r := o.Sent[seq]; r.msgType != "" {
			o.write(r.msgType, seq, duplicate+r.fields)
		} else {
			o.write("4", seq, duplicate+"123=Y|36="+strconv.Itoa(seq+1))
		}
	}
}

func isSessionLevel(msgType string) bool {
	return slices.Contains([]string{"A", "0", "1", "2", "3", "4", "5"}, msgType)
}

func isReport(m Message) bool { return m != "" && !isSessionLevel(m.Get(35)) }

func (o *OMS) receive(m Message) {
	seq := m.Number(34)
	if m.Get(35) == "2" {
		o.resend(m.Number(7))
	}
	if seq < len(o.Received) {
		o.compare(m)
	} else if o.early[seq] == "" || m.Get(35) == "4" && !isReport(o.early[seq]) {
		o.early[seq] = m
	}
	for next := o.early[len(o.Received)]; next != ""; next = o.early[len(o.Received)] {
		delete(o.early, len(o.Received))
		o.accept(next)
	}
	if len(o.early) == 0 {
		o.asked = false
	} else if !o.asked {
		o.asked = true
		o.send("2", fmt.Sprintf("7=%d|16=0", len(o.Received)))
	}
	o.Trade()
}

// compare holds a message that has come again to what came the first time.
func (o *OMS) compare(m Message) {
	seq := m.Number(34)
	switch {
	case m.Get(43) != "Y":
		o.t.Errorf("%s: sequence number %d was used again: %s", o.Name, seq, m)
	case m.Get(35) == "4":
		o.fillGap(seq, m.Number(36))
	case Content(m) != Content(o.Received[seq]):
		o.t.Errorf("%s: a report changed from\n%s\nto\n%s", o.Name, o.Received[seq], m)
	default:
		o.resent++
	}
}

func (o *OMS) fillGap(from, to int) {
	for seq := from; seq < to; seq++ {
		if seq == len(o.Received) {
			o.Received = append(o.Received, "")
		}
		if isReport(o.Received[seq]) || isReport(o.early[seq]) {
			o.t.Errorf("%s: report %d was gap-filled", o.Name, seq)
		}
		delete(o.early, seq)
	}
}

// accept takes the next message in sequence.
func (o *OMS) accept(m Message) {
	if m.Get(35) == "4" {
		o.fillGap(m.Number(34), m.Number(36))
		return
	}
	o.Received = append(o.Received, m)
	switch id := m.Get(11); {
	case m.Get(35) == "3":
		o.t.Errorf("%s was sent a Reject: %s", o.Name, m)
	case m.Get(35) == "1":
		o.send("0", "112="+m.Get(112))
	case m.Get(35) == "5":
		o.send("5", "58=goodbye")
	case m.Get(35) == "0" && m.Get(112) != "":
		o.heard = m.Get(112)
	case o.Unanswered[id]:
		delete(o.Unanswered, id)
		if o.Answers++; m.Get(150) == "0" || m.Get(150) == "5" {
			o.working = append(o.working, workingOrder{id, m.Get(54), m.Get(55)})
		}
	}
}
