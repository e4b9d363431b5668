package session

import (
	"encoding/base64"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// noHeartbeats stands in for a HeartBtInt of zero, on which the library disconnects.
const noHeartbeats = 10 * 365 * 24 * time.Hour

// seal hides a message's SOHs, each of which the library would make room for as a field.
var seal = base64.RawStdEncoding

// envelope builds the fields that the library gets for a client's message: a
// header and session-level fields that are sure to be well formed, and the
// message itself, sealed, as XmlData. A Logon goes without the latter, and so without its password.
func (s *session) envelope(b wire.Body, m *wire.Message, raw []byte, seq int) wire.Body {
	msgType := m.Type()
	b = b.Text(wire.MsgType, string(msgType)).Int(wire.MsgSeqNum, int64(seq))
	// A header field that is missing or malformed gets a stand-in, so that the message is
	// rejected in its turn, by the dictionary. So does any that would cost an upstream's report.
	if s.initiated() && msgType != wire.Logon {
		b = b.Text(wire.SenderCompID, s.id.TargetCompID).Text(wire.TargetCompID, s.id.SenderCompID)
	} else {
		b = copyOr(copyOr(b, m, wire.SenderCompID, s.id.TargetCompID), m, wire.TargetCompID, s.id.SenderCompID)
	}
	sent, ok := wire.ParseTime(m.Get(wire.SendingTime))
	if !ok {
		sent = time.Now()
	}
	b = b.Time(wire.SendingTime, sent)
	if m.Flag(wire.PossDupFlag) {
		b = b.Text(wire.PossDupFlag, "Y")
		if first, ok := wire.ParseTime(m.Get(wire.OrigSendingTime)); s.initiated() {
			b = b.Time(wire.OrigSendingTime, sent)
		} else if ok {
			b = b.Time(wire.OrigSendingTime, first)
		}
	}
	if msgType == wire.Logon {
		seconds, _ := m.Number(wire.HeartBtInt)
		if seconds == 0 {
			seconds = int(noHeartbeats / time.Second)
		}
		return copyFlag(b.Int(wire.EncryptMethod, 0).Int(wire.HeartBtInt, int64(seconds)), m, wire.ResetSeqNumFlag)
	}

	b = append(seal.AppendEncode(append(copyRoute(b, m), "213="...), raw), wire.SOH)
	switch msgType {
	case wire.TestRequest:
		return b.Text(wire.TestReqID, m.Text(wire.TestReqID))
	case wire.ResendRequest:
		return copyNumber(copyNumber(b, m, wire.BeginSeqNo), m, wire.EndSeqNo)
	case wire.SequenceReset:
		return copyNumber(copyFlag(b, m, wire.GapFillFlag), m, wire.NewSeqNo)
	default:
		return b
	}
}

// copyRoute copies the fields that say whom a message is from and for, which the library reverses on a Reject.
func copyRoute(b wire.Body, m *wire.Message) wire.Body {
	for _, f := range m.Fields {
		if f.Tag.Routes() && len(f.Value) > 0 {
			b = b.Field(f)
		}
	}
	return b
}

func copyOr(b wire.Body, m *wire.Message, t wire.Tag, standIn string) wire.Body {
	if value := m.Get(t); len(value) > 0 {
		return b.Field(wire.Field{Tag: t, Value: value})
	}
	return b.Text(t, standIn)
}

func copyFlag(b wire.Body, m *wire.Message, t wire.Tag) wire.Body {
	if m.Flag(t) {
		return b.Text(t, "Y")
	}
	return b
}

func copyNumber(b wire.Body, m *wire.Message, t wire.Tag) wire.Body {
	if n, ok := m.Number(t); ok {
		return b.Int(t, int64(n))
	}
	return b
}
