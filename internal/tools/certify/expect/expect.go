// Package expect compares a FIX message with what was expected of it, and names
// each difference as the dictionary does.
package expect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// Field is what a field must be: any one of some values. Numbers are compared
// as numbers, so 4.8 is 4.80.
type Field struct {
	Tag wire.Tag
	// Role, unless it is zero, picks the PartyID that has that PartyRole.
	Role   int
	Values []string
	// Not turns the expectation round: the field must be none of the values.
	Not bool
}

// Two values have a meaning of their own.
const (
	Absent  = ""
	Present = "*"
)

// Is expects one of the values.
func Is[Value ~string](tag wire.Tag, values ...Value) Field {
	f := Field{Tag: tag}
	for _, value := range values {
		f.Values = append(f.Values, string(value))
	}
	return f
}

// Number expects a whole number.
func Number(tag wire.Tag, n int) Field { return Is(tag, strconv.Itoa(n)) }

// PartyIs expects the party in a role.
func PartyIs(role int, id string) Field {
	return Field{Tag: wire.PartyID, Role: role, Values: []string{id}}
}

// Party is the first PartyID that has a role, or "".
func Party(m *wire.Message, role int) (id string) {
	for _, f := range m.Fields {
		if f.Tag == wire.PartyID {
			id = string(f.Value)
		} else if f.Tag == wire.PartyRole && string(f.Value) == strconv.Itoa(role) {
			return id
		}
	}
	return Absent
}

func (f Field) in(m *wire.Message) string {
	if f.Role != 0 {
		return Party(m, f.Role)
	}
	return m.Text(f.Tag)
}

func (f Field) allows(got string) bool {
	return f.Not != slices.ContainsFunc(f.Values, func(want string) bool {
		return want == got || want == Present && got != Absent || SameNumber(want, got)
	})
}

// SameNumber reports whether two texts are decimal numbers, and equal.
func SameNumber(a, b string) bool {
	x, errX := spec.ParsePrice(a)
	y, errY := spec.ParsePrice(b)
	return errX == nil && errY == nil && x == y
}

// Message returns nil if a message is of a type and has the fields, and otherwise a [*report.Failure].
func Message(m *wire.Message, msgType wire.Type, fields ...Field) error {
	if m.Type() != msgType {
		return Failure(m, difference(m, Is(wire.MsgType, msgType)))
	}
	var differences []report.Difference
	for _, f := range fields {
		if !f.allows(f.in(m)) {
			differences = append(differences, difference(m, f))
		}
	}
	if differences == nil {
		return nil
	}
	return Failure(m, differences...)
}

// Failure says how a message is not as expected.
func Failure(m *wire.Message, differences ...report.Difference) *report.Failure {
	return &report.Failure{Cause: Summary(m) + " is not as expected", Differences: differences}
}

// Summary names a message by its type and its number, with its Text if it has one.
func Summary(m *wire.Message) string {
	summary := fmt.Sprintf("%s %s", TypeName(m.Type()), wire.AppendEscaped(nil, m.Get(wire.MsgSeqNum)))
	if m.Has(wire.Text) {
		summary += fmt.Sprintf(` ("%s")`, wire.AppendEscaped(nil, m.Get(wire.Text)))
	}
	return summary
}

// List names the last few of some messages, and says of a report what kind it is and whose.
func List(messages []*wire.Message) string {
	const most = 4
	var names []string
	if len(messages) > most {
		names, messages = []string{fmt.Sprintf("%d others", len(messages)-most)}, messages[len(messages)-most:]
	}
	for _, m := range messages {
		words := []string{Summary(m)}
		for _, tag := range []wire.Tag{wire.ExecType, wire.ClOrdID, wire.TestReqID, wire.Headline} {
			if m.Has(tag) {
				words = append(words, fmt.Sprintf("%d=%s", tag, show(tag, m.Text(tag))))
			}
		}
		names = append(names, strings.Join(words, " "))
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

// Invalid says how a message breaks its dialect's dictionary.
func Invalid(m *wire.Message, dialect config.Dialect, fault *wire.Fault) error {
	return fmt.Errorf("%s is not valid %s: %w", Summary(m), DialectName(dialect), fault)
}

// DialectName is for people.
func DialectName(dialect config.Dialect) string {
	if dialect == config.EntryPoint {
		return "EntryPoint"
	}
	return "FIX 4.4"
}

// Dictionary is what a dialect's messages are held to.
func Dictionary(dialect config.Dialect) *wire.Dictionary {
	if dialect == config.EntryPoint {
		return wire.EntryPoint()
	}
	return wire.FIX44()
}

// describe names a field and its value, as FIX 4.4 does or else as EntryPoint does.
func describe(tag wire.Tag, value string) (name, meaning string) {
	f := wire.Field{Tag: tag, Value: []byte(value)}
	if name, meaning = wire.FIX44().Describe(f); name == "" {
		return wire.EntryPoint().Describe(f)
	}
	return name, meaning
}

// TradeID is what both sides' reports of a trade have in common, in either dialect.
func TradeID(fill *wire.Message) string {
	return cmp.Or(fill.Text(wire.UniqueTradeID), fill.Text(wire.SecondaryExecID))
}

// TypeName is the dictionary's name for a type of message.
func TypeName(t wire.Type) string {
	_, name := wire.FIX44().Describe(wire.Field{Tag: wire.MsgType, Value: []byte(t)})
	return cmp.Or(name, "35="+string(wire.AppendEscaped(nil, []byte(t))))
}

func difference(m *wire.Message, f Field) report.Difference {
	expected := make([]string, len(f.Values))
	for i, value := range f.Values {
		if expected[i] = show(f.Tag, value); value == Present {
			expected[i] = "any value"
		}
	}
	if f.Not {
		expected[0] = "anything but " + expected[0]
	}
	field := fmt.Sprintf("tag %d", f.Tag)
	if name, _ := describe(f.Tag, ""); name != "" {
		field = fmt.Sprintf("%s (%d)", name, f.Tag)
	}
	if f.Role != 0 {
		field += " in PartyRole " + show(wire.PartyRole, strconv.Itoa(f.Role))
	}
	return report.Difference{Field: field, Expected: strings.Join(expected, " or "), Received: show(f.Tag, f.in(m))}
}

func show(tag wire.Tag, value string) string {
	shown := cmp.Or(string(wire.AppendEscaped(nil, []byte(value))), "nothing")
	if _, meaning := describe(tag, value); meaning != "" {
		shown += " (" + meaning + ")"
	}
	return shown
}

// Body is a message's fields without those that change when it is sent again.
func Body(m *wire.Message) (body wire.Body) {
	for _, f := range m.Fields {
		switch f.Tag {
		case wire.BeginString, wire.BodyLength, wire.CheckSum, wire.MsgType, wire.SenderCompID, wire.TargetCompID,
			wire.MsgSeqNum, wire.SendingTime, wire.OrigSendingTime, wire.PossDupFlag, wire.PossResend:
		default:
			body = body.Field(f)
		}
	}
	return body
}

// Resent checks that a message is a faithful second sending of another.
func Resent(m, original *wire.Message) error {
	err := Message(m, original.Type(), Is(wire.MsgSeqNum, original.Text(wire.MsgSeqNum)), Is(wire.PossDupFlag, "Y"),
		Is(wire.OrigSendingTime, original.Text(wire.SendingTime)))
	if err != nil {
		return err
	}
	// Sorted, since an engine may order the fields afresh.
	fields := func(m *wire.Message) []string {
		return slices.Sorted(strings.SplitSeq(string(wire.Display(nil, Body(m))), "|"))
	}
	if was, now := fields(original), fields(m); !slices.Equal(was, now) {
		return Failure(m, report.Difference{Field: "the body", Expected: only(was, now), Received: only(now, was)})
	}
	return nil
}

// only lists the fields that the other message lacks.
func only(fields, other []string) string {
	fields = slices.DeleteFunc(slices.Clone(fields), func(f string) bool { return slices.Contains(other, f) })
	return cmp.Or(strings.Join(fields, "|"), "nothing")
}
