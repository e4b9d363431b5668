package fixclient

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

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
	Session
	to           Receiver
	conn         Conn
	in           Sequence
	kept         Numbers
	everLoggedOn bool
	connection
}

type connection struct {
	address string
	message wire.Message
	// incompleteAt is when the bytes at the front began to wait for the rest of their message.
	incompleteAt time.Time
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
	dialling, cancel := context.WithTimeout(ctx, connectTimeout)
	err := s.conn.Connect(dialling, address)
	cancel()
	switch {
	case errors.As(err, new(*tls.CertificateVerificationError)):
		return fmt.Errorf("%w; see --tls-ca, and the host's name in --connect", err)
	case errors.As(err, new(tls.RecordHeaderError)):
		return fmt.Errorf("%w; the port may not want --tls", err)
	case err != nil:
		return fmt.Errorf("%w; see --connect", err)
	}
	defer s.conn.Close() //nolint:errcheck // everything sent on it can be asked for again
	s.now = time.Now()
	s.opened, s.heardAt = s.now, s.now
	s.conn.in.Grow(readBytes)
	s.logOn(s.Reset)
	for {
		if failed := s.flush(); failed != nil && (err == nil || errors.As(failed, new(fatalError))) {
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
		if err = s.read(); err == nil {
			err = s.watch(ctx.Err() != nil)
		}
	}
}

// flush keeps what has been received, and the numbers of what is to be sent, and only then sends it.
func (s *session) flush() error {
	if items, numbers := s.in.Take(), (Numbers{In: s.in.Last, Out: s.conn.Out}); len(items) > 0 || numbers != s.kept {
		if err := s.to.Keep(items, numbers); err != nil {
			return fatalError{err}
		}
		s.kept = numbers
	}
	if s.catchUp.done && !s.catchUp.told {
		s.catchUp.told = true
		s.to.Tell(Live, s.address, "")
	}
	return s.conn.Flush()
}

// read takes in whatever arrives within a tick.
func (s *session) read() error {
	_ = s.conn.socket.SetReadDeadline(time.Now().Add(tick)) // if it is closed, the read says so
	readErr := s.conn.in.Fill()
	for s.now = time.Now(); ; {
		raw, err := s.next()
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
		return fmt.Errorf("the connection ended before the Logon was answered; check --sender, --target and --fix-version, and whether the port wants --tls or --tls-cert: %w", readErr)
	case errors.Is(readErr, io.EOF):
		return errors.New("the other side closed the connection")
	default:
		return readErr
	}
}

// next is [Conn.Buffered], but gets past a BodyLength that is too large, since hanging
// up would only bring the same message again. A message that has been incomplete
// for too long, with another behind it, is taken to have a false length.
func (s *session) next() ([]byte, error) {
	raw, err := s.conn.Buffered()
	switch waiting := s.conn.Waiting(); {
	case errors.Is(err, wire.ErrTooLarge):
		s.conn.in.Skip()
	case errors.Is(err, wire.ErrIncomplete):
		if s.incompleteAt.IsZero() || len(waiting) == 0 {
			s.incompleteAt = s.now
			return nil, err
		}
		if s.now.Sub(s.incompleteAt) <= s.patience() || !bytes.Contains(waiting[1:], []byte("8=FIX")) {
			return nil, err
		}
		s.conn.in.Skip()
		err = wire.GarbledError("BodyLength is more than the message's length")
	}
	s.incompleteAt = time.Time{}
	return raw, err
}

// patience is how long the other side may take over something that it has been asked.
func (s *session) patience() time.Duration { return min(s.Heartbeat, logonTimeout) }

// garbled alerts at most once a second, so that noise cannot fill the disk. The
// gap that the message leaves is found by the next one.
func (s *session) garbled(why error) {
	if s.loggedOn && s.now.Sub(s.complained) >= time.Second {
		s.complained = s.now
		s.in.raise(Garbled, "a message after number %d was ignored, and will be asked for again: %v", s.in.Last, why)
	}
	s.catchUp.doubt(s.now)
}

func (s *session) receive(raw []byte) error {
	m := &s.message
	_ = m.Parse(raw) // the receiver tells of a fault in a message that matters
	s.heardAt, s.probed = s.now, false
	seq, ok := m.Number(wire.MsgSeqNum)
	var item Item
	if s.to.Wants(m.Type()) {
		item.Raw = bytes.Clone(raw)
	}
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
		s.logOn(true)
	case seq <= s.in.Last && !m.Flag(wire.PossDupFlag):
		// Whether its numbers have gone back shows at the next logon.
		s.in.Add(m, item)
		return fmt.Errorf("message %d came after %d, with no PossDupFlag", seq, s.in.Last)
	}
	s.recovery.highest = max(s.recovery.highest, seq)
	s.catchUp.heard(m, item.Raw, s.now)
	if seq <= s.in.Last+1 || !s.in.Full() {
		s.in.Add(m, item)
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
		s.in.raise(Rejected, "%s", s.reason(m))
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
		return errors.New("the Logon was not answered; check --sender, --target and --fix-version, and whether the port wants --tls")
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
	s.queue(append(s.conn.Begin(msgType, s.now), body...))
}

func (s *session) queue(fields wire.Body) {
	s.conn.End(fields)
	s.spokeAt = s.now
}
