package session

import (
	"cmp"
	"errors"
	"net"
	"runtime/debug"
	"slices"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/internal/wire"
)

// callbacks is the engine as one acceptor or initiator of the library sees it: its
// application, its store factory and its connection validator.
type callbacks struct {
	*Engine
	own map[string]*session
}

func (c callbacks) of(id quickfix.SessionID) *session { return c.own[id.TargetCompID] }

func (c callbacks) Create(id quickfix.SessionID) (quickfix.MessageStore, error) {
	return store{c.of(id)}, nil
}

// Validate admits only the connection that [Engine.Attach] made for the session.
func (c callbacks) Validate(conn net.Conn, id quickfix.SessionID) error {
	if s := c.of(id); s != nil {
		if l := s.link.Load(); l != nil && l.inner.LocalAddr().String() == conn.RemoteAddr().String() {
			// Its messages are taken from its log. This fails its own writes, which it ignores.
			return conn.SetWriteDeadline(time.Unix(1, 0))
		}
	}
	return errors.New("the connection did not come through the door")
}

func (callbacks) OnCreate(quickfix.SessionID) {}

func (c callbacks) OnLogon(id quickfix.SessionID) {
	s := c.of(id)
	s.gap = gap{}
	s.held.Store(false)
	s.open.Store(true)
	s.ledger.Wake()
	s.log.Info().Msg("logged on")
}

func (c callbacks) OnLogout(id quickfix.SessionID) {
	s := c.of(id)
	s.open.Store(false)
	s.ledger.SetOnline(false)
	s.log.Info().Msg("logged out")
}

func (c callbacks) FromAdmin(msg *quickfix.Message, id quickfix.SessionID) quickfix.MessageRejectError {
	s := c.of(id)
	if msg.IsMsgTypeOf(string(wire.Logon)) { // it was checked before it was put in its envelope
		s.seq, _ = msg.Header.GetInt(tag(wire.MsgSeqNum))
		s.pause(func() { s.open.Store(false) }) // a reset may follow
		s.ledger.SetOnline(true)
		return nil
	}
	return s.receive(msg, func(m *wire.Message) {
		switch m.Type() {
		case wire.TestRequest, wire.Logout:
			s.flush() // so that the answer follows the reports of all that came before
		case wire.ResendRequest:
			s.pause(func() { s.held.Store(true) })
		case wire.SequenceReset:
			if s.initiated() {
				s.skip(m)
			}
		case wire.Reject:
			s.log.Warn().Str("seq", m.Text(wire.RefSeqNum)).Str("text", m.Text(wire.Text)).Msg("the other side rejected a message")
			s.application.Handle(m, s.seq, msg.ReceiveTime)
		default:
		}
	})
}

func (c callbacks) FromApp(msg *quickfix.Message, id quickfix.SessionID) quickfix.MessageRejectError {
	s := c.of(id)
	return s.receive(msg, func(m *wire.Message) { s.application.Handle(m, s.seq, msg.ReceiveTime) })
}

// receive opens an envelope and, if the message in it is sound, handles it.
func (s *session) receive(envelope *quickfix.Message, handle func(*wire.Message)) (reject quickfix.MessageRejectError) {
	defer func() {
		if cause := recover(); cause != nil {
			s.log.Error().Interface("panic", cause).Bytes("stack", debug.Stack()).Msg("a message could not be handled")
			reject = rejection(wire.OtherReason.At(0, "the message could not be handled"))
			if s.initiated() {
				s.seq = 0 // so it is not counted, and is asked for again
			}
		}
	}()
	s.seq, _ = envelope.Header.GetInt(tag(wire.MsgSeqNum))
	sealed, _ := envelope.Header.GetBytes(tag(wire.XMLData))
	s.opened, _ = seal.AppendDecode(s.opened[:0], sealed) // it was sealed here
	m := &s.inbound
	if fault := s.check(m, m.Parse(s.opened)); fault != nil {
		return rejection(fault)
	}
	handle(m)
	return nil
}

// check applies the dictionary, and the rules of FIX's session layer that the library leaves out.
func (s *session) check(m *wire.Message, parsing *wire.Fault) *wire.Fault {
	if s.initiated() {
		s.overlook(m, parsing)
		return checkNumbers(m)
	}
	if parsing != nil {
		return parsing
	}
	return cmp.Or(s.application.Check(m), checkPossDup(m), checkNumbers(m))
}

func checkPossDup(m *wire.Message) *wire.Fault {
	if !m.Flag(wire.PossDupFlag) || m.Type() == wire.SequenceReset {
		return nil
	}
	sent, _ := wire.ParseTime(m.Get(wire.SendingTime))
	switch first, present := wire.ParseTime(m.Get(wire.OrigSendingTime)); {
	case !present:
		return wire.TagMissing.At(wire.OrigSendingTime, "OrigSendingTime (122) is required when PossDupFlag (43) is Y")
	case first.After(sent):
		return wire.BadSendingTime.At(wire.OrigSendingTime, "OrigSendingTime (122) is later than SendingTime (52)")
	default:
		return nil
	}
}

func checkNumbers(m *wire.Message) *wire.Fault {
	number := func(t wire.Tag) int { n, _ := m.Number(t); return n }
	switch t := m.Type(); {
	case t == wire.ResendRequest && number(wire.BeginSeqNo) == 0:
		return wire.BadValue.At(wire.BeginSeqNo, "BeginSeqNo (7) must be at least 1")
	case t == wire.ResendRequest && number(wire.EndSeqNo) != 0 && number(wire.EndSeqNo) < number(wire.BeginSeqNo):
		return wire.BadValue.At(wire.EndSeqNo, "EndSeqNo (16) must be 0, or not less than BeginSeqNo (7)")
	case t == wire.SequenceReset && m.Flag(wire.GapFillFlag) && number(wire.NewSeqNo) <= number(wire.MsgSeqNum):
		return wire.BadValue.At(wire.NewSeqNo, "NewSeqNo (36) must be greater than the gap fill's own MsgSeqNum")
	default:
		return nil
	}
}

func rejection(f *wire.Fault) quickfix.MessageRejectError {
	if f.Tag == 0 {
		return quickfix.NewMessageRejectError(f.Text, int(f.Reason), nil)
	}
	return quickfix.NewMessageRejectError(f.Text, int(f.Reason), new(tag(f.Tag)))
}

func tag(t wire.Tag) quickfix.Tag { return quickfix.Tag(t) }

func (c callbacks) ToAdmin(msg *quickfix.Message, id quickfix.SessionID) {
	s := c.of(id)
	text, _ := msg.Body.GetString(tag(wire.Text))
	switch msgType, _ := msg.MsgType(); wire.Type(msgType) {
	case wire.Logon:
		if seconds, _ := msg.Body.GetInt(tag(wire.HeartBtInt)); seconds == int(noHeartbeats/time.Second) {
			msg.Body.SetInt(tag(wire.HeartBtInt), 0)
		}
		if l := s.link.Load(); l != nil {
			for _, f := range l.greeting.Fields {
				msg.Body.SetBytes(tag(f.Tag), f.Value)
			}
		}
	case wire.Logout:
		s.open.Store(false)
		if text != "" {
			s.log.Warn().Str("text", text).Msg("logging the client out")
		} else if c.stopping.Load() {
			msg.Body.SetString(tag(wire.Text), "the venue is shutting down")
		}
	case wire.Reject:
		seq, _ := msg.Body.GetInt(tag(wire.RefSeqNum))
		reason, _ := msg.Body.GetInt(tag(wire.SessionRejectReason))
		s.log.Debug().Int("seq", seq).Str("text", text).Msg("rejected a message")
		// The library does not count these as received, so a rejected order would be resent and go live.
		if r := wire.RejectReason(reason); r == wire.CompIDProblem || r == wire.BadSendingTime {
			s.ledger.Consume(seq)
		}
	default:
	}
}

// ToApp gives a resent message all that follows the library's header, which it was
// never shown: it would lose the repeats of a group, and fail on an SOH in a data field.
func (c callbacks) ToApp(msg *quickfix.Message, id quickfix.SessionID) error {
	if msg.Header.Has(tag(wire.PossDupFlag)) {
		appendToResend(msg, c.of(id).resending)
	}
	return nil
}

// appendToResend passes fields within the header's last, since the library writes no body but the one that it parsed.
func appendToResend(msg *quickfix.Message, fields wire.Body) {
	first, _ := msg.Header.GetBytes(tag(wire.OrigSendingTime))
	value := slices.Concat(first, []byte{wire.SOH}, fields)
	msg.Header.SetBytes(tag(wire.OrigSendingTime), value[:len(value)-1])
}
