package wire

import (
	"bytes"
	"cmp"
	"fmt"
)

// RejectReason is a value of SessionRejectReason.
type RejectReason int

// The reasons.
const (
	InvalidTag      RejectReason = 0
	TagMissing      RejectReason = 1
	TagNotOfMessage RejectReason = 2
	NoValue         RejectReason = 4
	BadValue        RejectReason = 5
	BadFormat       RejectReason = 6
	CompIDProblem   RejectReason = 9
	BadSendingTime  RejectReason = 10
	InvalidMsgType  RejectReason = 11
	TagRepeated     RejectReason = 13
	TagOutOfOrder   RejectReason = 14
	GroupOutOfOrder RejectReason = 15
	GroupCount      RejectReason = 16
	OtherReason     RejectReason = 99
)

// Fault is what makes a well-framed message earn a session-level Reject. Its
// text never quotes a value, since a value might be a password.
type Fault struct {
	Reason RejectReason
	// Tag is zero if no one tag is at fault.
	Tag  Tag
	Text string
}

func (f *Fault) Error() string { return f.Text }

// At makes a fault for a tag.
func (r RejectReason) At(tag Tag, format string, args ...any) *Fault {
	return &Fault{Reason: r, Tag: tag, Text: fmt.Sprintf(format, args...)}
}

// Field is one tag and its value.
type Field struct {
	Tag   Tag
	Value []byte
}

// Message is a message's fields in order. They share the bytes that were parsed.
type Message struct {
	Fields []Field
}

// Parse splits a message, or any run of fields, reusing m's memory. It returns
// the first fault, and keeps every field that it can read regardless.
func (m *Message) Parse(raw []byte) *Fault {
	var first *Fault
	m.Fields = m.Fields[:0]
	dataTag, dataBytes := Tag(0), 0
	for len(raw) > 0 {
		tag, valueStart := leadingTag(raw)
		end := valueStart
		if tag != 0 && tag == dataTag {
			if dataBytes < len(raw)-valueStart && raw[valueStart+dataBytes] == SOH {
				end += dataBytes
			} else {
				first = cmp.Or(first, BadValue.At(m.Fields[len(m.Fields)-1].Tag, "tag %d is not as long as the field before it says", tag))
			}
		}
		for end < len(raw) && raw[end] != SOH {
			end++
		}
		value := raw[valueStart:end:end]
		raw, dataTag = raw[min(end+1, len(raw)):], 0
		if tag == 0 {
			first = cmp.Or(first, InvalidTag.At(0, "field %d does not begin with a positive tag number and an equals sign", len(m.Fields)+1))
			continue
		}
		m.Fields = append(m.Fields, Field{Tag: tag, Value: value})
		if data := tag.dataTag(); data != 0 {
			if n, ok := Number(value); ok {
				dataTag, dataBytes = data, n
			}
		}
	}
	return first
}

// Fields splits a run of fields whose faults do not matter, as when this program encoded it.
func Fields[Encoded ~string | ~[]byte](encoded Encoded) *Message {
	m := new(Message)
	_ = m.Parse([]byte(encoded))
	return m
}

// leadingTag reads the tag at the start of a field. It is zero if there is none.
func leadingTag(field []byte) (tag Tag, valueStart int) {
	const maxDigits = 9
	for i, b := range field {
		switch {
		case b == '=' && field[0] != '0':
			return tag, i + 1
		case b-'0' > 9 || i == maxDigits:
			return 0, 0
		}
		tag = tag*10 + Tag(b-'0')
	}
	return 0, 0
}

// Get returns the first value of a tag, or nil if the tag is absent.
func (m *Message) Get(tag Tag) []byte {
	for i := range m.Fields {
		if m.Fields[i].Tag == tag {
			return m.Fields[i].Value
		}
	}
	return nil
}

// Has reports whether the tag is present.
func (m *Message) Has(tag Tag) bool { return m.Get(tag) != nil }

// Text returns a copy of a value, or "" if the tag is absent.
func (m *Message) Text(tag Tag) string { return string(m.Get(tag)) }

// Is reports whether the tag has the given value.
func (m *Message) Is(tag Tag, value string) bool { return string(m.Get(tag)) == value }

// Flag reports whether the tag is Y.
func (m *Message) Flag(tag Tag) bool { return m.Is(tag, "Y") }

// Number reads a value as [Number] does.
func (m *Message) Number(tag Tag) (int, bool) { return Number(m.Get(tag)) }

// Type is the MsgType.
func (m *Message) Type() Type { return Type(m.Get(MsgType)) }

// IsFill reports whether the message tells of a trade, of its correction or of its bust. FIX 4.2's two ExecTypes for a fill count too.
func (m *Message) IsFill() bool {
	execType := m.Get(ExecType)
	return len(execType) == 1 && bytes.ContainsAny(execType, "FGH12")
}

// Peek finds a tag's value without parsing. It is for the header of a message
// that is known to be sound, since a data field could deceive it.
func Peek(raw []byte, tag Tag) []byte {
	var buffer [16]byte
	start := len(buffer) - 1
	for buffer[start] = '='; tag > 0; tag /= 10 {
		start--
		buffer[start] = '0' + byte(tag%10)
	}
	buffer[start-1] = SOH
	_, value, _ := bytes.Cut(raw, buffer[start-1:])
	value, _, _ = bytes.Cut(value, []byte{SOH})
	return value
}
