package session

import (
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

const (
	// maxClockSkew is the library's limit on the age of a SendingTime.
	maxClockSkew = 120 * time.Second
	// vacancyWait lets a client reconnect while its last connection is still being taken down.
	vacancyWait = 750 * time.Millisecond
)

var errNotTaking = errors.New("the venue is not taking logons; try again")

// Attach connects an authenticated client to its session, and passes on its
// Logon. If it refuses, the session is as it was, and the error is for the client.
func (e *Engine) Attach(compID string, logon *wire.Message) (*Link, error) {
	s, _ := e.find(compID)
	if s == nil {
		return nil, errNotTaking
	}
	s.admitting.RLock()
	defer s.admitting.RUnlock()
	if _, served := e.find(compID); !served {
		return nil, errNotTaking
	}
	if err := s.checkLogon(logon); err != nil {
		return nil, err
	}
	// With no link, the last connection has logged out, and has only to close.
	for waiting := true; waiting; {
		select {
		case <-s.vacancy:
			waiting = false
		case <-time.After(vacancyWait):
			if s.link.Load() != nil {
				return nil, fmt.Errorf("%s is already logged on", compID)
			}
		}
	}
	l, err := s.connect(logon)
	if err != nil {
		s.vacancy <- struct{}{}
	}
	return l, err
}

func (s *session) checkLogon(m *wire.Message) error {
	if fault := s.application.Check(m); fault != nil {
		return fault
	}
	seq, _ := m.Number(wire.MsgSeqNum)
	sent, _ := wire.ParseTime(m.Get(wire.SendingTime))
	switch _, whole := m.Number(wire.HeartBtInt); {
	case !s.addresses(m):
		return errors.New("the CompIDs are not this session's")
	case !whole:
		return errors.New("HeartBtInt (108) must not be negative")
	case !m.Is(wire.EncryptMethod, "0"):
		return errors.New("EncryptMethod (98) must be 0")
	case time.Since(sent).Abs() >= maxClockSkew:
		return fmt.Errorf("SendingTime (52) must be within %g seconds of the present, which is %s UTC",
			maxClockSkew.Seconds(), time.Now().UTC().Format("20060102-15:04:05"))
	case seq == 0 || seq != 1 && m.Flag(wire.ResetSeqNumFlag):
		return errors.New("MsgSeqNum (34) must be at least 1, and exactly 1 with ResetSeqNumFlag (141)")
	default:
		return nil
	}
}

// addresses reports whether a message has the CompIDs of the session's other side.
func (s *session) addresses(m *wire.Message) bool {
	return m.Is(wire.SenderCompID, s.id.TargetCompID) && m.Is(wire.TargetCompID, s.id.SenderCompID)
}

func (s *session) connect(logon *wire.Message) (*Link, error) {
	seq, _ := logon.Number(wire.MsgSeqNum)
	now, status := s.engine.Now(), s.ledger.Status()
	due := status.Began.IsZero() || s.engine.resetDue(status.Began, now)
	switch {
	case logon.Flag(wire.ResetSeqNumFlag):
	case status.Void && seq > 1:
		// Taken as a gap, this would have the client resend orders that may have traded.
		return nil, fmt.Errorf("the journal has been restored from a backup, so MsgSeqNum starts at 1, not %d; reconcile your orders and fills", seq)
	case !due && seq < status.NextIn:
		return nil, fmt.Errorf("MsgSeqNum too low, expecting %d but received %d", status.NextIn, seq)
	case due && status.NextIn > 1 && seq >= status.NextIn:
		// Taken as a gap, this would have the client resend yesterday's orders.
		return nil, fmt.Errorf("the daily reset has passed, so MsgSeqNum starts at 1, not %d", seq)
	}
	inner, err := net.DialTimeout("tcp", s.address, time.Second)
	if err != nil || s.engine.stopping.Load() {
		s.log.Warn().Err(err).Msg("the FIX engine is not taking connections")
		if err == nil {
			_ = inner.Close() // nothing was sent on it
		}
		return nil, errNotTaking
	}
	if due {
		s.pause(func() { s.ledger.Reset(now) })
	}
	l := newLink(s, inner.(*net.TCPConn))
	_ = l.greeting.Parse(s.application.Arrive(logon)) // it was encoded by this program
	s.link.Store(l)
	l.relay(logon, nil, seq)
	return l, nil
}

// resetDue reports whether the daily reset has come round since a session's last.
func (e *Engine) resetDue(began, now time.Time) bool {
	if e.ResetAt == nil {
		return false
	}
	today := spec.DateOf(now)
	last := today.At(*e.ResetAt)
	if last.After(now) {
		last = (today - 1).At(*e.ResetAt)
	}
	return began.Before(last)
}

// evictAtResets logs out each session whose reset is due. The reset itself waits
// for its next logon, so one that is missed during a stop is not lost.
func (e *Engine) evictAtResets() {
	tick := time.NewTicker(time.Second / 2)
	defer tick.Stop()
	for {
		select {
		case <-e.done:
			return
		case <-tick.C:
		}
		now := e.Now()
		for _, s := range e.all() {
			if l := s.link.Load(); l != nil && e.resetDue(s.ledger.Status().Began, now) {
				l.Evict("it is time for the daily reset; log on again with MsgSeqNum 1")
			}
		}
	}
}
