package foreign

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// Server is a venue on loopback, with one order session and one drop copy. Each takes any CompIDs.
type Server struct {
	// Orders and Copies are the two addresses.
	Orders, Copies string

	mu           sync.Mutex
	venue        *Venue
	own, copying *session
}

// Serve opens both ports until the test ends. Requests wait in the venue's inbox for [Server.Do].
func Serve(t testing.TB, v *Venue) *Server {
	s := &Server{venue: v, own: &session{venue: v, version: "FIX.4.4"}, copying: &session{venue: v, version: v.Style.Version()}}
	s.Orders, s.Copies = s.listen(t, s.own), s.listen(t, s.copying)
	return s
}

// Do has the venue to itself, and then sends what it said. A session that is away gets that by resend.
func (s *Server) Do(do func(*Venue)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do(s.venue)
	s.own.send(s.venue.Take()...)
	s.copying.send(s.venue.Copies()...)
}

// Drop closes both connections, with no Logout.
func (s *Server) Drop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.own.hangUp()
	s.copying.hangUp()
}

func (s *Server) listen(t testing.TB, to *session) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = listener.Close()
		s.Drop()
	})
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go s.serve(conn, to)
		}
	}()
	return listener.Addr().String()
}

func (s *Server) serve(conn net.Conn, to *session) {
	defer func() { _ = conn.Close() }()
	for in, first := bufio.NewReader(conn), true; ; first = false {
		version, m, err := read(in)
		if err != nil {
			return
		}
		s.mu.Lock()
		if first {
			to.logOn(conn, version, m)
		} else if to.conn == conn {
			to.receive(m)
		}
		s.mu.Unlock()
	}
}

func read(in *bufio.Reader) (version string, m Message, err error) {
	var length int
	if version, err = in.ReadString(1); err == nil {
		_, err = fmt.Fscanf(in, "9=%d\x01", &length)
	}
	if err != nil {
		return "", "", err
	}
	body := make([]byte, length+len("10=000|"))
	_, err = io.ReadFull(in, body)
	return strings.Trim(version, "8=\x01"), Message(strings.ReplaceAll(string(body[:length]), "\x01", "|")), err
}

type session struct {
	venue   *Venue
	version string
	conn    net.Conn
	// compIDs is empty until the first logon, and early has what was said before that.
	compIDs Message
	early   []Message
	// sent has every numbered message, and received is the last number taken in.
	sent     []Message
	received int
	asked    bool
}

func (s *session) hangUp() {
	if s.conn != nil {
		_ = s.conn.Close()
		s.conn = nil
	}
}

func (s *session) logOn(conn net.Conn, version string, m Message) {
	s.hangUp()
	s.conn, s.compIDs, s.asked = conn, Message("").with(49, m.Get(56)).with(56, m.Get(49)), false
	if m.Get(141) == "Y" {
		s.sent, s.received = nil, 0
	}
	var refusal string
	switch {
	case version != s.version:
		refusal = "Incorrect BeginString"
	case s.version == FIXT.Version() && m.Get(1137) == "":
		refusal = "DefaultApplVerID is missing"
	case m.number(34) <= s.received:
		refusal = fmt.Sprintf("MsgSeqNum too low, expecting %d but received %d", s.received+1, m.number(34))
	}
	if refusal != "" {
		s.write(len(s.sent)+1, Message("35=5|").with(58, refusal))
		s.hangUp()
		return
	}
	s.send(Message("35=A|98=0|").with(108, m.Get(108)).with(141, m.Get(141)).with(1137, m.Get(1137)))
	s.receive(m)
	s.send(s.early...)
	s.early = nil
}

func (s *session) receive(m Message) {
	if m.Get(35) == "2" {
		s.resend(m.number(7), m.number(16))
	}
	switch seq := m.number(34); {
	case seq <= s.received:
		return
	case seq > s.received+1:
		if !s.asked {
			s.asked = true
			s.send(Message(fmt.Sprintf("35=2|7=%d|16=0|", s.received+1)))
		}
		return
	}
	s.received, s.asked = s.received+1, false
	switch m.Get(35) {
	case "1":
		s.send(Message("35=0|").with(112, m.Get(112)))
	case "4":
		s.received = m.number(36) - 1
	case "5":
		s.send("35=5|")
		s.hangUp()
	case "0", "2", "3", "A":
	default:
		s.venue.Receive(m)
	}
}

func administrative(m Message) bool {
	return strings.ContainsAny(m.Get(35), "012345A") && len(m.Get(35)) == 1
}

func (s *session) send(messages ...Message) {
	if s.compIDs == "" {
		s.early = append(s.early, messages...)
		return
	}
	for _, m := range messages {
		s.sent = append(s.sent, m)
		s.write(len(s.sent), m)
	}
}

func (s *session) resend(first, last int) {
	if last == 0 || last > len(s.sent) {
		last = len(s.sent)
	}
	for seq := max(first, 1); seq <= last; seq++ {
		m, again := s.sent[seq-1], Message("43=Y|")
		if administrative(m) {
			m = Message("35=4|123=Y|").with(36, strconv.Itoa(seq+1))
		}
		if administrative(m) || !s.venue.has(LateClock) {
			again = again.with(122, timestamp(time.Now().Add(-time.Second)))
		}
		s.write(seq, m.headed(again))
	}
}

func (s *session) write(seq int, m Message) {
	if s.conn == nil {
		return
	}
	now := time.Now()
	_ = s.conn.SetWriteDeadline(now.Add(time.Minute))
	if s.venue.has(LateClock) && !administrative(m) && seq%3 == 0 {
		now = now.Add(-5 * time.Minute)
	}
	if _, err := s.conn.Write(m.headed(s.compIDs.with(34, strconv.Itoa(seq)).with(52, timestamp(now))).Frame(s.version)); err != nil {
		s.hangUp()
	}
}
