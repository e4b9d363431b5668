package scenario

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fixcall/fixcall/internal/wire"
)

// header is the fields that a scenario may replace or leave out. They are filled in as a message is sent.
func header() fields {
	return fields{is(wire.BeginString, wire.Version), is(wire.SenderCompID, automatic), is(wire.TargetCompID, automatic),
		is(wire.MsgSeqNum, automatic), is(wire.SendingTime, "{now}")}
}

// automatic cannot be written in a scenario, which has no control characters.
const automatic template = "\x00"

// request sends a scenario's message. It numbers it, unless the scenario has, or has garbled it.
func (s *session) request(q request, how damage) (err error) {
	fill := func(t template) string {
		text, problem := s.run.fill(t, s)
		err = cmp.Or(err, problem)
		return text
	}
	version, seq, numbered := "", 0, false
	head, body := wire.Body(nil).Field(wire.Field{Tag: wire.MsgType, Value: []byte(q.msgType)}), wire.Body(nil)
	automatics := map[wire.Tag]string{wire.SenderCompID: s.Sender, wire.TargetCompID: s.run.CompID, wire.MsgSeqNum: strconv.Itoa(s.Out + 1)}
	parties := map[PartyRole]string{}
	for role, id := range q.parties {
		parties[role] = fill(id)
	}
	for _, f := range q.fields {
		value := fill(f.value)
		if f.value == automatic {
			value, numbered = automatics[f.tag], numbered || f.tag == wire.MsgSeqNum
		}
		switch one := (wire.Field{Tag: f.tag, Value: []byte(value)}); {
		case f.tag == wire.BeginString:
			version = value
		case header().index(f.tag) >= 0:
			head = head.Field(one)
		default:
			body = body.Field(one)
		}
		switch f.tag {
		case wire.MsgSeqNum:
			seq, _ = strconv.Atoi(value) // a scenario may send nonsense here
		case wire.ClOrdID: // of which a cross has one for each side
			if s.run.sentIDs[value] = true; q.takesParties() {
				body = append(body, s.parties(parties)...)
			}
		default:
		}
	}
	if err != nil {
		return err
	}
	if q.msgType == wire.Logon && q.fields.index(wire.Password) < 0 && q.fields.index(wire.RawData) < 0 {
		body = s.withPassword(body)
	}
	if s.lastOut = seq; numbered && how == intact {
		s.Out++
	}
	s.scripted = s.scripted || q.msgType.Admin() || !numbered || how != intact
	raw := frame(version, append(head, body...), how)
	if m := new(wire.Message); q.givesTerms() && m.Parse(raw) == nil && s.orders.sent[m.Text(wire.ClOrdID)] == nil {
		s.orders.sent[m.Text(wire.ClOrdID)] = m
	}
	s.Queued = append(s.Queued, raw...)
	return s.write(q.msgType)
}

func (q *request) givesTerms() bool {
	return q.msgType == wire.NewOrderSingle || q.msgType == wire.OrderCancelReplaceRequest
}

// takesParties reports whether a request is of a type that has Parties, and the scenario has not written them out.
func (q *request) takesParties() bool {
	return (q.givesTerms() || slices.Contains([]wire.Type{wire.OrderCancelRequest, wire.NewOrderCross}, q.msgType)) && q.fields.index(wire.NoPartyIDs) < 0
}

// withPassword adds the session's password to a Logon, in the dialect's field.
func (s *session) withPassword(logon wire.Body) wire.Body {
	password := s.run.Passwords[s.Sender]
	if s.entryPoint() && password != "" {
		return logon.Data(wire.RawDataLength, []byte(password))
	}
	return logon.Text(wire.Password, password)
}
