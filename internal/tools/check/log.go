package check

import (
	"io"

	"github.com/fixcall/fixcall/internal/files/logscan"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// logReader judges a log's messages.
type logReader struct {
	*rules
	dictionary *wire.Dictionary
	orders     *tracker
	message    wire.Message // reused from one to the next
}

// checkLog returns the number of messages of any type that it found.
func checkLog(r io.Reader, rules *rules, report func(Verdict) error) (messages int, err error) {
	log := logReader{rules: rules, dictionary: wire.FIX44(), orders: newTracker(rules)}
	return logscan.Scan(r, func(m logscan.Message) error {
		var refusal *validate.Refusal
		if m.Fault != nil && (!m.Whole || !rules.IgnoreFraming) {
			refusal = BadFraming.Refuse("%v", m.Fault)
		}
		verdict, ok := log.judge(m.Raw, refusal)
		if !ok {
			return nil
		}
		verdict.Line = m.Line
		return report(verdict)
	})
}

// judge returns false for a sound message that is not an order, an amendment or a cancel.
func (l *logReader) judge(raw []byte, refusal *validate.Refusal) (Verdict, bool) {
	m := &l.message
	fault := m.Parse(raw)
	switch {
	case refusal != nil:
	case fault != nil:
	case !m.Is(wire.BeginString, wire.Version):
		fault = wire.BadValue.At(wire.BeginString, "BeginString (8) must be %s", wire.Version)
	case l.IgnoreCustomTags:
		fault = l.dictionary.CheckKnown(m)
	default:
		fault = l.dictionary.Check(m)
	}
	if refusal == nil && fault != nil {
		refusal = BadMessage.Refuse("%s", fault.Text)
	}
	if refusal != nil {
		return Verdict{Symbol: m.Text(wire.Symbol), Refusal: refusal}, true
	}
	return l.orders.follow(m)
}
