package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
)

func (s *session) logOn(reset bool) (*wire.Message, error) {
	if err := s.connect(); err != nil {
		return nil, err
	}
	logon := fixclient.Logon{Heartbeat: 30 * time.Second, Reset: reset}
	if err := s.send(wire.Logon, s.withPassword(logon.Body())); err != nil {
		return nil, err
	}
	m, err := s.take(wire.Logon, func(m *wire.Message) bool { return m.Type().Admin() })
	if err == nil && m.Type() != wire.Logon {
		err = fmt.Errorf("the venue answered %s's Logon with %s", s.Sender, expect.Summary(m))
	}
	return m, err
}

// start logs on with both sequences reset, and discards what is left over from before.
func (s *session) start() error {
	s.Out, s.scripted, s.inbox = 0, false, nil
	if _, err := s.logOn(true); err != nil {
		return err
	}
	err := s.catchUp()
	s.inbox, s.passedOver = nil, nil
	return err
}

// retry gives a venue time to notice that the session's last connection has gone.
func (s *session) retry(attempt func() error) (err error) {
	for _, pause := range []time.Duration{0, 100 * time.Millisecond, time.Second} {
		time.Sleep(pause)
		if err = attempt(); !errors.Is(err, errClosed) {
			break
		}
	}
	return err
}

// resume logs on with the numbers running on, and asks for what it has missed.
func (s *session) resume() error {
	expected, sent := s.nextIn, s.Out
	var logon *wire.Message
	err := s.retry(func() (err error) {
		s.Out = sent // a Logon that was turned away took no number
		logon, err = s.logOn(false)
		return err
	})
	if err != nil {
		return err
	}
	switch seq, _ := logon.Number(wire.MsgSeqNum); {
	case seq < expected:
		return expect.Message(logon, wire.Logon, expect.Number(wire.MsgSeqNum, expected))
	case seq > expected:
		s.gapEnd = seq - 1
		err = s.send(wire.ResendRequest, wire.Body(nil).Int(wire.BeginSeqNo, int64(expected)).Int(wire.EndSeqNo, int64(seq-1)))
	}
	if err == nil {
		err = s.catchUp()
	}
	s.inbox = slices.DeleteFunc(s.inbox, func(m *wire.Message) bool { return m.Flag(wire.GapFillFlag) })
	return err
}

// catchUp reads everything that the venue sent before its answer to a TestRequest.
func (s *session) catchUp() error {
	id := "sync" + strconv.Itoa(s.Out+1)
	if err := s.send(wire.TestRequest, wire.Body(nil).Text(wire.TestReqID, id)); err != nil {
		return err
	}
	m, err := s.await("the Heartbeat that answers its TestRequest", func(m *wire.Message) bool {
		return m.Type() == wire.Heartbeat && m.Has(wire.TestReqID) || m.Type() == wire.Logout || m.Type() == wire.ResendRequest
	})
	if i := slices.IndexFunc(s.inbox, func(m *wire.Message) bool { return m.Type() == wire.Heartbeat }); i >= 0 && errors.Is(err, errLate) {
		m, err = s.inbox[i], nil // it lacks the TestReqID
	}
	if err != nil {
		return err
	}
	return expect.Message(m, wire.Heartbeat, expect.Is(wire.TestReqID, id))
}

func (s *session) expectNothing() error {
	if err := s.catchUp(); err != nil {
		return err
	}
	if i := slices.IndexFunc(s.inbox, func(m *wire.Message) bool { return !s.background(m) }); i >= 0 {
		return fmt.Errorf("expected nothing, but %s received %s", s.Sender, expect.List(s.inbox[i:i+1]))
	}
	return nil
}

// expectClose allows a Reject and a Logout before the end, and answers the Logout.
func (s *session) expectClose() error {
	s.scripted = true
	for {
		if s.gotLogout && s.loggedOn && !s.sentLogout {
			_ = s.send(wire.Logout, nil) // the venue need not wait for it
		}
		m, err := s.await("the venue to close the connection", func(m *wire.Message) bool { return !s.background(m) })
		switch {
		case errors.Is(err, errClosed):
			_ = s.disconnect() // the other end has gone
			return nil
		case err != nil:
			return err
		case m.Type() != wire.Logout && m.Type() != wire.Reject:
			return fmt.Errorf("expected the venue to close the connection, but %s received %s", s.Sender, expect.Summary(m))
		}
		s.passedOver = append(s.passedOver, m)
	}
}

func (s *session) logOut() error {
	if err := s.send(wire.Logout, nil); err != nil {
		return err
	}
	if _, err := s.await("Logout", func(m *wire.Message) bool { return m.Type() == wire.Logout }); err != nil {
		return err
	}
	// Most venues now close the connection, and some take no new logon until they have.
	s.readWhatHasCome()
	return s.disconnect()
}
