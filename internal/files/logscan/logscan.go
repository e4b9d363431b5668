// Package logscan picks FIX messages out of a log, whatever surrounds them on
// a line and whatever stands in for SOH.
package logscan

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"slices"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
)

const (
	messageStart = "8=FIX"
	// maxLineBytes bounds a message. A longer line, such as a raw capture with
	// no line ends, is read in pieces that break between messages.
	maxLineBytes = 1 << 20
	// maxDelimiterBytes leaves room for stand-ins for SOH such as \u0001 and " | ".
	maxDelimiterBytes = 6
)

// Message is a message as it was found.
type Message struct {
	Line int
	// Raw has SOH between its fields. It is good only during its visit.
	Raw []byte
	// Fault says what is wrong with the framing, if anything is.
	Fault error
	// Whole says that the message reaches its CheckSum, right or wrong.
	Whole bool
}

// Scan visits each message of decoded text, badly framed ones too, and returns how many it found.
func Scan(r io.Reader, visit func(Message) error) (messages int, err error) {
	var f framer
	lines := textfile.NewLines(r, maxLineBytes, messageStart+".")
	for lines.Next() {
		for rest, delimiter := findMessage(lines.Bytes(), 0); rest != nil; messages++ {
			m, used := f.frame(rest, delimiter)
			m.Line = lines.Number()
			if err := visit(m); err != nil {
				return messages, err
			}
			rest, delimiter = findMessage(rest, used)
		}
	}
	return messages, lines.Err()
}

// findMessage returns the line from the first message at or after from, or nil,
// and what that message has in place of SOH.
func findMessage(line []byte, from int) (rest, delimiter []byte) {
	for {
		at := bytes.Index(line[from:], []byte(messageStart))
		if at < 0 {
			return nil, nil
		}
		at += from
		from = at + len(messageStart)
		delimiter, next := afterBeginString(line[from:])
		endsAnotherTag := at > 0 && isDigit(line[at-1]) // as in 58=FIX is down
		switch {
		case bytes.HasPrefix(next, []byte("9=")) && len(delimiter) > 0:
			return line[at:], delimiter
		case endsAnotherTag:
		case startsField(next) || len(delimiter) == 0 && len(next) > 0 || bytes.ContainsAny(delimiter, "\x01|^"):
			return line[at:], delimiter // a broken message, which must not pass for prose
		}
	}
}

// afterBeginString skips the rest of the version, and splits off what comes before the next digit.
func afterBeginString(text []byte) (delimiter, next []byte) {
	start := 0
	for start < len(text) && (isDigit(text[start]) || text[start] == '.' || text[start] == 'T') {
		start++
	}
	text = text[start:]
	if len(text) > 0 && text[0] == '=' { // the delimiters have been stripped
		return nil, text
	}
	for _, escape := range []string{`\x01`, `\001`, `\u0001`} {
		if bytes.HasPrefix(text, []byte(escape)) {
			return text[:len(escape)], text[len(escape):]
		}
	}
	end := 0
	for end < min(len(text), maxDelimiterBytes) && !isDigit(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

// framer reuses its memory from message to message.
type framer struct{ restored []byte }

// frame cuts out the message at the start of text, and says how many bytes of text it took.
func (f *framer) frame(text, delimiter []byte) (m Message, used int) {
	if len(delimiter) == 1 && delimiter[0] == wire.SOH {
		if n, err := wire.Frame(text, maxLineBytes); err == nil {
			return Message{Raw: text[:n], Whole: true}, n
		}
	}
	if n, ok := f.swap(text, delimiter); ok {
		return Message{Raw: f.restored[:n], Whole: true}, n
	}
	head, rest := f.unwrap(text, delimiter)
	following, _ := findMessage(text, max(len(text)-len(rest), len(messageStart)))
	used = len(text) - len(following)
	if len(delimiter) == 0 {
		return Message{Fault: errors.New("the fields have nothing between them; copy the log in a way that keeps SOH")}, used
	}
	m.Raw, m.Whole = restore(head, rest[:len(rest)-len(following)], delimiter)
	f.restored = m.Raw
	_, err := wire.Frame(m.Raw, maxLineBytes)
	if err != nil {
		plain := unescape(m.Raw)
		if _, stillWrong := wire.Frame(plain, maxLineBytes); stillWrong == nil {
			m.Raw, err = plain, nil
		}
	}
	garbled, isGarbled := errors.AsType[wire.GarbledError](err)
	switch {
	case !m.Whole:
		m.Fault = errors.New("the message ends before its CheckSum (10)")
	case isGarbled:
		m.Fault = errors.New(string(garbled))
	case err != nil:
		m.Fault = errors.New("BodyLength (9) is more than the message's length")
	}
	return m, used
}

// unwrap restores text to the end of a message that it carries in XmlData (213), as CME's drop copy does.
// That one's BeginString and CheckSum must not pass for the next message's start, or for this one's end.
func (f *framer) unwrap(text, delimiter []byte) (head, rest []byte) {
	inner, own := findMessage(text, len(messageStart))
	before := text[:len(text)-len(inner)]
	opened := bytes.HasSuffix(bytes.TrimSuffix(before, []byte("<RTRF>")), slices.Concat(delimiter, []byte("213=")))
	end := bytes.Index(inner, slices.Concat(own, []byte("10="))) + len(own) + len("10=000")
	if !opened || len(delimiter) == 0 || len(own) == 0 || end < len(own)+len("10=000") || end > len(inner) {
		return f.restored[:0], text
	}
	head, _ = restore(f.restored[:0], before, delimiter)
	head, _ = restore(head, inner[:end], own)
	return head, bytes.TrimPrefix(inner[end:], own)
}

// swap is the quick way for a short line with a one-byte delimiter: it takes each
// one for an SOH, which is right if the CheckSum then is.
func (f *framer) swap(text, delimiter []byte) (n int, ok bool) {
	const longest = 512
	if len(delimiter) != 1 || len(text) > longest {
		return 0, false
	}
	f.restored = append(f.restored[:0], text...)
	restored, stand := f.restored, delimiter[0]
	for i, b := range restored {
		if b == stand {
			b = wire.SOH
		}
		restored[i] = b
	}
	n, err := wire.Frame(restored, longest)
	return n, err == nil
}

// unescape undoes [wire.AppendEscaped], with which the venue's own log is written.
func unescape(text []byte) (plain []byte) {
	const escape = `\x`
	for {
		before, rest, found := bytes.Cut(text, []byte(escape))
		if plain, text = append(plain, before...), rest; !found {
			return plain
		}
		if decoded, err := hex.AppendDecode(plain, rest[:min(2, len(rest))]); err == nil && len(rest) >= 2 {
			plain, text = decoded, rest[2:]
		} else {
			plain = append(plain, escape...)
		}
	}
}

// restore appends text up to its CheckSum, with SOH for each delimiter that
// starts a field; any other is part of a value. It reports whether there was a
// CheckSum, whose own delimiter a log may have trimmed.
func restore(dst, text, delimiter []byte) (raw []byte, whole bool) {
	for {
		value, rest, found := bytes.Cut(text, delimiter)
		dst, text = append(dst, value...), rest
		switch {
		case !found:
			return dst, false
		case bytes.HasPrefix(rest, []byte("10=")):
			end := len("10=")
			for end < len(rest) && isDigit(rest[end]) {
				end++
			}
			return append(append(append(dst, wire.SOH), rest[:end]...), wire.SOH), true
		case startsField(rest):
			dst = append(dst, wire.SOH)
		default:
			dst = append(dst, delimiter...)
		}
	}
}

func startsField(text []byte) bool {
	for i, b := range text {
		if !isDigit(b) {
			return b == '=' && i > 0
		}
	}
	return false
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
