package wire

import (
	"strconv"
	"time"
)

// Body is a run of encoded fields. Each method appends one and returns the result.
type Body []byte

func (b Body) tag(tag Tag) Body {
	switch {
	case tag >= 10 && tag < 100:
		return append(b.pair(int(tag)), '=')
	case tag >= 100 && tag < 1000:
		return append(b.triple(int(tag)), '=')
	default:
		return append(strconv.AppendInt(b, int64(tag), 10), '=')
	}
}

// Text appends a field, unless the value is empty. An SOH in the value becomes
// a space, so that text can never turn into a field of its own.
func (b Body) Text(tag Tag, value string) Body {
	if value == "" {
		return b
	}
	b = append(b.tag(tag), value...)
	for i := len(b) - len(value); i < len(b); i++ {
		if b[i] == SOH {
			b[i] = ' '
		}
	}
	return append(b, SOH)
}

// Field appends a field exactly as it is.
func (b Body) Field(f Field) Body { return append(append(b.tag(f.Tag), f.Value...), SOH) }

// Data appends a length field and the data field that it measures.
func (b Body) Data(length Tag, value []byte) Body {
	return b.Int(length, int64(len(value))).Field(Field{Tag: length.dataTag(), Value: value})
}

// Int appends a whole number.
func (b Body) Int(tag Tag, value int64) Body {
	return append(strconv.AppendInt(b.tag(tag), value, 10), SOH)
}

// Flag appends Y or N.
func (b Body) Flag(tag Tag, value bool) Body {
	if value {
		return b.Text(tag, "Y")
	}
	return b.Text(tag, "N")
}

// Decimal is a number that can write itself with at least some decimal places.
type Decimal interface {
	~int64
	Append(dst []byte, decimals int) []byte
}

// AppendDecimal appends a decimal number.
func AppendDecimal[D Decimal](b Body, tag Tag, value D, decimals int) Body {
	return append(value.Append(b.tag(tag), decimals), SOH)
}

// Time appends a UTCTimestamp, to the millisecond.
func (b Body) Time(tag Tag, t time.Time) Body { return append(AppendTime(b.tag(tag), t), SOH) }

// AppendTime appends the value of a UTCTimestamp.
func AppendTime(dst []byte, t time.Time) []byte {
	t = t.UTC()
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	b := Body(dst).pair(year / 100).pair(year).pair(int(month)).pair(day)
	b = append(b, '-').pair(hour)
	b = append(b, ':').pair(minute)
	b = append(b, ':').pair(second)
	return append(b, '.').triple(t.Nanosecond() / 1e6)
}

// pair and triple append the last two and the last three digits of n.
func (b Body) pair(n int) Body   { return append(b, byte('0'+n/10%10), byte('0'+n%10)) }
func (b Body) triple(n int) Body { return append(b, byte('0'+n/100%10)).pair(n) }

// Header is the standard header, less the fields of the framing.
type Header struct {
	Type           Type
	Sender, Target string
	Seq            int
	Time           time.Time
}

// Header appends a header, with its fields in QuickFIX/Go's order.
func (b Body) Header(h Header) Body {
	return b.Text(MsgType, string(h.Type)).Int(MsgSeqNum, int64(h.Seq)).
		Text(SenderCompID, h.Sender).Time(SendingTime, h.Time).Text(TargetCompID, h.Target)
}

// AppendMessage frames fields that begin with MsgType, and appends the message to dst.
func AppendMessage(dst []byte, fields Body) []byte { return AppendVersioned(dst, Version, fields) }

// AppendVersioned is [AppendMessage] for any BeginString.
func AppendVersioned(dst []byte, version string, fields Body) []byte {
	message := append(Body(dst).Text(BeginString, version).Int(BodyLength, int64(len(fields))), fields...)
	sum := checksum(message[len(dst):])
	return append(message.tag(CheckSum).triple(int(sum)), SOH)
}
