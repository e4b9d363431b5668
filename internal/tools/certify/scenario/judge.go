package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
)

// awaited is an expectation with its placeholders filled in.
type awaited struct {
	expectation
	clOrdID, origClOrdID string
	wanted               []expect.Field
	keep                 map[string]wire.Tag
}

// resolve works out what an expectation means in this run, for this session's dialect and this venue's claims.
func (s *session) resolve(e expectation) (a awaited, err error) {
	fill := func(t template) string {
		text, problem := s.run.fill(t, s)
		err = cmp.Or(err, problem)
		return text
	}
	a = awaited{expectation: e, clOrdID: fill(e.about), origClOrdID: fill(e.original), keep: map[string]wire.Tag{}}
	strict := s.run.claims(ownChoices)
	for _, f := range e.fields {
		if f.choice && !strict {
			continue
		}
		value := fill(f.value)
		switch name, keeps := strings.CutPrefix(string(f.value), "?"); {
		case keeps:
			a.keep[name], value = f.tag, expect.Present
		case f.value == automatic && s.entryPoint():
			value = cmp.Or(refusals[e.code].b3, expect.Present)
		case f.value == automatic && f.tag == wire.OrdRejReason:
			value = refusals[e.code].order
		case f.value == automatic:
			value = refusals[e.code].change
		case s.entryPoint() && e.kind != "" && f.tag == wire.AvgPx:
			value = "0"
		case s.entryPoint() && e.kind == replaced && f.tag == wire.OrdStatus && (value == "0" || value == "1"):
			value = string(replaced)
		}
		values := strings.Split(value, "|")
		if !strict {
			values = append(values, f.also...)
		}
		a.wanted = append(a.wanted, expect.Field{Tag: f.tag, Role: int(f.role), Values: values, Not: f.not})
	}
	return a, err
}

// concerns reports whether a message is the one to judge, right or wrong.
func (s *session) concerns(a *awaited, m *wire.Message) bool {
	switch {
	case s.background(m) && (m.Type() != a.msgType || a.kind != "" && a.kind != kindOf(m)):
		return false
	case a.clOrdID == "" || !m.Has(wire.ClOrdID) || m.Is(wire.ClOrdID, a.clOrdID):
		return true
	default: // a change that is answered under the order's old ClOrdID
		return a.origClOrdID != "" && a.sameKind(m) && m.Is(wire.ClOrdID, a.origClOrdID) &&
			slices.Contains([]string{"", a.origClOrdID, a.clOrdID}, m.Text(wire.OrigClOrdID))
	}
}

func (a *awaited) sameKind(m *wire.Message) bool {
	return m.Type() == a.msgType && (a.msgType != wire.ExecutionReport || slices.Contains(strings.Split(string(a.kind), "|"), string(kindOf(m))))
}

// expect takes the message that a step waits for, which must be one of the options.
func (s *session) expect(options ...expectation) error {
	all := make([]awaited, len(options))
	for i, e := range options {
		var err error
		if all[i], err = s.resolve(e); err != nil {
			return err
		}
	}
	m, err := s.await(expect.TypeName(all[0].msgType), func(m *wire.Message) bool {
		return slices.ContainsFunc(all, func(a awaited) bool { return s.concerns(&a, m) })
	})
	if err != nil {
		return s.blame(&all[0], err)
	}
	var nearest error
	for i, a := range all {
		if err = s.judge(&a, m); err == nil {
			return nil
		} else if i == 0 || m.Type() == a.msgType && m.Type() != all[0].msgType {
			nearest = err
		}
	}
	return nearest
}

func (s *session) judge(a *awaited, m *wire.Message) error {
	strict, wanted := s.run.claims(ownChoices), a.wanted
	switch kind := kindOf(m); {
	case !strict && a.kind == refused && (m.Type() == wire.BusinessMessageReject || m.Type() == wire.Reject):
		return s.judgeRejection(m)
	case !strict && a.kind == accepted && (kind == traded || s.orders.immediate(a.clOrdID) && (kind == cancelled || kind == expired)):
		// FIX lets a venue leave out the acknowledgment of an order that trades or ends at once.
		s.inbox, wanted = slices.Insert(s.inbox, 0, m), nil
	}
	if err := expect.Message(m, a.msgType, wanted...); err != nil {
		return err
	}
	// The codes in Text are this program's, so only a venue with its API is held to them.
	if code := string(a.code) + ":"; a.code != "" && strict && s.run.API != nil && !strings.HasPrefix(m.Text(wire.Text), code) {
		return expect.Failure(m, report.Difference{Field: "Text (58)", Expected: code + " and a sentence", Received: fmt.Sprintf("%+q", m.Get(wire.Text))})
	}
	for name, tag := range a.keep {
		s.run.kept[name] = m.Text(tag)
	}
	if a.kind == taken {
		s.mayFill[m.Text(wire.OrderID)] = m
		s.inbox = slices.DeleteFunc(s.inbox, s.optional)
	}
	return nil
}

// judgeRejection takes a BusinessMessageReject or a Reject as the refusal of the
// last request, unless it says that the request was not understood.
func (s *session) judgeRejection(m *wire.Message) error {
	const unsupportedType, badValue, badFormat, other = "3", "5", "6", "99"
	if m.Type() == wire.Reject {
		return expect.Message(m, wire.Reject, expect.Number(wire.RefSeqNum, s.lastOut), expect.Is(wire.SessionRejectReason, badValue, badFormat, other, expect.Absent))
	}
	return expect.Message(m, m.Type(), expect.Is(wire.RefSeqNum, fmt.Sprint(s.lastOut), expect.Absent),
		expect.Field{Tag: wire.BusinessRejectReason, Values: []string{unsupportedType}, Not: true})
}

func (s *session) expectResent(number template) error {
	seq, err := s.run.number(number, s)
	if err != nil {
		return err
	}
	original := s.received[seq]
	if original == nil {
		return fmt.Errorf("%s has not received a message numbered %d", s.Sender, seq)
	}
	m, err := s.take(original.Type(), anyMessage)
	if err != nil {
		return err
	}
	return expect.Resent(m, original)
}

// expectNews checks that the News since the last such step names each of some
// symbols. With none, there must have been no News.
func (s *session) expectNews(symbols []template) error {
	if err := s.catchUp(); err != nil {
		return err
	}
	isNews := func(m *wire.Message) bool { return m.Type() == wire.News }
	news := slices.DeleteFunc(slices.Clone(s.inbox), func(m *wire.Message) bool { return !isNews(m) })
	if s.inbox = slices.DeleteFunc(s.inbox, isNews); len(symbols) == 0 && len(news) > 0 {
		return fmt.Errorf("expected no News, but received %s", expect.Summary(news[0]))
	}
	for _, t := range symbols {
		symbol, err := s.run.fill(t, s)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(news, func(m *wire.Message) bool { return strings.Contains(string(expect.Body(m)), symbol) }) {
			return fmt.Errorf("expected News that names %s, but received %s", symbol, expect.List(news))
		}
	}
	return nil
}
