package check

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/files/logscan"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// logReader judges a log's messages.
type logReader struct {
	tracker
	queue    queue
	sessions map[string]*session // by the two CompIDs, in order
	message  wire.Message        // reused from one to the next

	// other is the version of the log's first messages, until one is of FIX 4.4.
	other   string
	sawOurs bool
}

// checkLog returns the number of messages of any type that it found.
func checkLog(r io.Reader, rules *rules, report func(Verdict) error) (messages int, err error) {
	log := logReader{tracker: tracker{rules: rules}, queue: queue{report: report}, sessions: map[string]*session{}}
	messages, err = logscan.Scan(r, func(m logscan.Message) error {
		log.read(m)
		if !log.sawOurs {
			return nil // the verdicts wait, since one sentence may do for them all
		}
		return log.queue.release(maxWaiting)
	})
	if !log.sawOurs && log.other != "" {
		once := BadMessage.Refuse("the log is of %s, and only %s can be checked; none of its %d messages was", textfile.Quote(log.other), wire.Version, messages)
		log.queue.waiting = []*finding{{Verdict: Verdict{Line: log.queue.waiting[0].Line, Refusal: once}}}
	}
	return messages, cmp.Or(log.queue.release(0), err)
}

var wrongVersion = BadMessage.Refuse("BeginString (8) must be %s", wire.Version)

// read gives no verdict on a sound message that is not an order, a cross, an amendment or a cancel.
func (l *logReader) read(found logscan.Message) {
	m := &l.message
	fault := m.Parse(found.Raw)
	if found.Whole && m.Type() == wire.Logon && dropMasked(m) {
		found.Fault, fault = nil, nil // its lengths and its CheckSum are of the password that was there
	}
	version, _, ends := bytes.Cut(bytes.TrimPrefix(found.Raw, []byte("8=")), []byte{wire.SOH})
	ours := string(version) == wire.Version
	if l.sawOurs = l.sawOurs || ours; ends && !ours && l.other == "" {
		l.other = string(version)
	}

	var refusal *validate.Refusal
	readable := found.Whole && fault == nil && ours
	s := l.session(m, readable)
	dialect := s.dialectOf(m, l.Dialect)
	if readable {
		fault = l.hold(m, dialect, s)
	}
	switch {
	case found.Fault != nil && (!found.Whole || !l.IgnoreFraming):
		refusal = BadFraming.Refuse("%v", found.Fault)
	case fault != nil:
		refusal = BadMessage.Refuse("%s", fault.Text)
	case !ours:
		refusal = wrongVersion
	}
	// An answer says what the venue did, whatever else is wrong with it.
	switch kind := m.Type(); {
	case !readable:
	case kind == wire.ExecutionReport || kind == wire.OrderCancelReject:
		l.answer(s, m, dialect)
	case kind == wire.Reject || kind == wire.BusinessMessageReject:
		s.turnedAway(m)
	}
	if refusal != nil {
		l.queue.add(&finding{Verdict: Verdict{found.Line, m.Text(wire.Symbol), refusal}})
	} else if f := l.request(s, m, dialect); f != nil {
		f.Line = found.Line
		l.queue.add(f)
	}
}

// dropMasked takes out the passwords that a log has as asterisks, and reports whether there were any.
func dropMasked(m *wire.Message) bool {
	isMasked := func(f wire.Field) bool {
		return (f.Tag == wire.Password || f.Tag == wire.NewPassword || f.Tag == wire.RawData) && len(f.Value) > 0 && len(bytes.Trim(f.Value, "*")) == 0
	}
	if !slices.ContainsFunc(m.Fields, isMasked) {
		return false
	}
	m.Fields = slices.DeleteFunc(m.Fields, func(f wire.Field) bool { return isMasked(f) || f.Tag == wire.RawDataLength || f.Tag == wire.RawData })
	return true
}

// hold holds a message to its dictionary. Until a session has shown its dialect, what is no request may be of either.
func (l *logReader) hold(m *wire.Message, dialect fixapp.Dialect, s *session) *wire.Fault {
	check := (*wire.Dictionary).Check
	if l.IgnoreCustomTags {
		check = (*wire.Dictionary).CheckKnown
	}
	fault := check(dialect.Dictionary(), m)
	if fault != nil && l.Dialect == Either && s.dialect == Either && !isRequest(m) && check(wire.EntryPoint(), m) == nil {
		return nil
	}
	return fault
}

// session is the same in both directions. That of a message that cannot be read is not kept.
func (l *logReader) session(m *wire.Message, readable bool) *session {
	a, b := m.Get(wire.SenderCompID), m.Get(wire.TargetCompID)
	if bytes.Compare(a, b) > 0 {
		a, b = b, a
	}
	key := append(append(append(make([]byte, 0, 64), a...), wire.SOH), b...)
	if !readable {
		return new(session)
	}
	s := l.sessions[string(key)]
	if s == nil {
		s = newSession()
		l.sessions[string(key)] = s
	}
	return s
}
