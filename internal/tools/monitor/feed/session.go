package feed

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"time"

	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/wire"
)

const (
	// tick is how often a silent connection's timers are looked at.
	tick         = 50 * time.Millisecond
	logonTimeout = 10 * time.Second
	logoutWait   = 2 * time.Second
	readBytes    = 256 << 10
)

// errFinished ends a connection that has done what it was asked.
var errFinished = errors.New("finished")

// session is what outlasts a connection.
type session struct {
	Feed
	sink         Sink
	in           sequence
	out          int
	kept         Numbers
	everLoggedOn bool
	connection
}

type connection struct {
	address  string
	stream   stream
	message  wire.Message
	outbound []byte
	// now is when the last read returned.
	now                time.Time
	opened             time.Time
	heardAt, spokeAt   time.Time
	leftAt, complained time.Time
	loggedOn, probed   bool
	recovery           recovery
	catchUp            catchUp
}

// connect runs one connection. It returns nil only if there is no need of another.
func (s *session) connect(ctx context.Context, address string) error {
	s.connection = connection{address: address}
	conn, err := s.dial(ctx, address)
	if err != nil {
		return err
	}
	defer conn.Close() //nolint:errcheck // everything sent on it can be asked for again
	s.now = time.Now()
	s.opened, s.heardAt = s.now, s.now
	s.logOn()
	for buffer := make([]byte, readBytes); ; {
		if failed := s.flush(conn); failed != nil && (err == nil || errors.As(failed, new(fatalError))) {
			err = failed
		}
		switch {
		case errors.As(err, new(fatalError)):
			return err
		case err != nil && !s.leftAt.IsZero():
			return nil
		case err != nil:
			return err
		}
		if err = s.read(conn, buffer); err == nil {
			err = s.watch(ctx.Err() != nil)
		}
	}
}

// flush keeps what has been received, and the numbers of what is to be sent, and only then sends it.
func (s *session) flush(conn net.Conn) error {
	if items, numbers := s.in.take(), (Numbers{In: s.in.last, Out: s.out}); len(items) > 0 || numbers != s.kept {
		if err := s.sink.Keep(s.Name, items, numbers); err != nil {
			return fatalError{err}
		}
		s.kept = numbers
	}
	if s.catchUp.done && !s.catchUp.told {
		s.catchUp.told = true
		s.tell(Live)
	}
	if len(s.outbound) == 0 {
		return nil
	}
	_ = conn.SetWriteDeadline(time.Now().Add(logonTimeout)) // if it is closed, the write says so
	_, err := conn.Write(s.outbound)
	s.outbound = s.outbound[:0]
	return err
}

func (s *session) tell(state State) {
	s.sink.Tell(Status{Feed: s.Name, State: state, Address: s.address})
}

// read takes in whatever arrives within a tick.
func (s *session) read(conn net.Conn, buffer []byte) error {
	_ = conn.SetReadDeadline(time.Now().Add(tick)) // if it is closed, the read says so
	n, readErr := conn.Read(buffer)
	s.now, s.stream.pending = time.Now(), append(s.stream.pending, buffer[:n]...)
	for {
		raw, err := s.stream.next(s.now, s.patience())
		if errors.Is(err, wire.ErrIncomplete) {
			break
		}
		if err != nil {
			s.garbled(err)
		} else if err := s.receive(raw); err != nil {
			return err
		}
	}
	switch {
	case errors.Is(readErr, os.ErrDeadlineExceeded):
		return nil
	case readErr != nil && !s.loggedOn:
		return fmt.Errorf("the connection ended before the Logon was answered; check the CompIDs, and whether the port wants TLS: %w", readErr)
	case errors.Is(readErr, io.EOF):
		return errors.New("the other side closed the connection")
	default:
		return readErr
	}
}

// patience is how long the other side may take over something that it has been asked.
func (s *session) patience() time.Duration { return min(s.Heartbeat, logonTimeout) }

// garbled alerts at most once a second, so that noise cannot fill the disk. The
// gap that the message leaves is found by the next one.
func (s *session) garbled(why error) {
	if s.loggedOn && s.now.Sub(s.complained) >= time.Second {
		s.complained = s.now
		s.in.raise(book.Alertf(book.BadMessage, "a message after number %d was ignored, and will be asked for again: %v", s.in.last, why))
	}
	s.catchUp.doubt(s.now)
}

func (s *session) receive(raw []byte) error {
	m := &s.message
	_ = m.Parse(raw) // the book tells of a fault in a message that matters
	s.heardAt, s.probed = s.now, false
	seq, ok := m.Number(wire.MsgSeqNum)
	switch {
	case !s.loggedOn:
		if err := s.loggedOnBy(m, seq); err != nil {
			return err
		}
	case !ok || seq == 0:
		s.garbled(errors.New("it has no MsgSeqNum (34)"))
		return nil
	case !m.Is(wire.SenderCompID, s.Target) || !m.Is(wire.TargetCompID, s.Sender):
		s.garbled(errors.New("its CompIDs are not this session's"))
		return nil
	case m.Type() == wire.SequenceReset && !m.Flag(wire.GapFillFlag):
		s.jump(m)
		return nil
	case m.Type() == wire.Logon && m.Flag(wire.ResetSeqNumFlag):
		s.startAgain(0, "the other side reset the sequence numbers")
		s.out = 0
		s.send(wire.Logon, s.logonBody(true))
	case seq <= s.in.last && !m.Flag(wire.PossDupFlag):
		// Whether its numbers have gone back shows at the next logon.
		s.in.add(number(m, raw, seq, 0))
		return fmt.Errorf("message %d came after %d, with no PossDupFlag", seq, s.in.last)
	}
	s.recovery.highest = max(s.recovery.highest, seq)
	s.catchUp.heard(m, s.now)
	if seq <= s.in.last+1 || !s.in.full() {
		s.in.add(number(m, raw, seq, 0))
	}
	return s.answer(m)
}

// answer acts on a session message at once, even one that is ahead of a gap.
func (s *session) answer(m *wire.Message) error {
	switch m.Type() {
	case wire.TestRequest:
		s.send(wire.Heartbeat, wire.Body(nil).Text(wire.TestReqID, m.Text(wire.TestReqID)))
	case wire.ResendRequest:
		s.fillGap(m)
	case wire.Reject:
		s.in.raise(book.Alertf(book.BadMessage, "the other side rejected a message of the monitor's: %s", s.reason(m)))
	case wire.Logout:
		if s.leftAt.IsZero() {
			s.send(wire.Logout, nil)
		}
		return fmt.Errorf("logged out by the other side: %s", s.reason(m))
	default:
	}
	return nil
}

// watch does what has fallen due.
func (s *session) watch(stopping bool) error {
	silence := s.now.Sub(s.heardAt)
	switch {
	case !s.loggedOn && (stopping || s.now.Sub(s.opened) > logonTimeout):
		return errors.New("the Logon was not answered")
	case !s.loggedOn:
		return nil
	case !s.leftAt.IsZero():
		if s.now.Sub(s.leftAt) > logoutWait {
			return errFinished
		}
		return nil
	case silence > 3*s.Heartbeat:
		return fmt.Errorf("nothing was heard for %v", silence.Round(time.Second))
	case silence > s.Heartbeat*6/5 && !s.probed:
		s.probed = true
		s.send(wire.TestRequest, wire.Body(nil).Text(wire.TestReqID, "silence"))
	case s.now.Sub(s.spokeAt) >= s.Heartbeat:
		s.send(wire.Heartbeat, nil)
	}
	if s.recover() {
		s.checkCaughtUp()
	}
	if stopping || s.Once && s.catchUp.done {
		s.leftAt = s.now
		s.send(wire.Logout, nil)
	}
	return nil
}

func (s *session) send(msgType wire.Type, body wire.Body) {
	s.out++
	s.queue(msgType, s.out, body)
}

func (s *session) queue(msgType wire.Type, seq int, body wire.Body) {
	header := wire.Header{Type: msgType, Sender: s.Sender, Target: s.Target, Seq: seq, Time: s.now}
	s.outbound, s.spokeAt = wire.AppendMessage(s.outbound, append(wire.Body(nil).Header(header), body...)), s.now
}
