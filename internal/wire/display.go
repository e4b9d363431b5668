package wire

import (
	"bytes"
	"fmt"
)

// Display appends a message as one line of plain ASCII, with | for SOH, and its
// values escaped as by [AppendEscaped]. Passwords and credentials are masked.
func Display(dst, raw []byte) []byte {
	if line, ok := displayPlain(dst, raw); ok {
		return line
	}
	var m Message
	fault := m.Parse(raw)
	for _, f := range m.Fields {
		if !f.Tag.secret() {
			dst = append(AppendEscaped(Body(dst).tag(f.Tag), f.Value), '|')
			continue
		}
		if dst = append(Body(dst).tag(f.Tag), "***|"...); fault != nil {
			// The rest of a secret of the wrong length could pass for further fields.
			return append(dst, "..."...)
		}
	}
	return dst
}

// displayPlain is the quick way, for a message with nothing to mask or escape.
func displayPlain(dst, raw []byte) ([]byte, bool) {
	dst = append(dst, raw...)
	for rest := dst[len(dst)-len(raw):]; len(rest) > 0; {
		tag, i := leadingTag(rest)
		for i < len(rest) && plain(rest[i]) {
			i++
		}
		if tag == 0 || tag.secret() || i == len(rest) || rest[i] != SOH {
			return nil, false
		}
		rest[i], rest = '|', rest[i+1:]
	}
	return dst, true
}

// AppendEscaped appends text with each byte that is not printable ASCII, and
// each | and \, written as \xNN.
func AppendEscaped(dst, text []byte) []byte {
	for _, b := range text {
		if plain(b) {
			dst = append(dst, b)
		} else {
			dst = fmt.Appendf(dst, `\x%02x`, b)
		}
	}
	return dst
}

func plain(b byte) bool { return b >= ' ' && b <= '~' && b != '|' && b != '\\' }

func (t Tag) secret() bool {
	const secureData = 91
	return t == Password || t == RawData || t == secureData || t == NewPassword
}

// FromDisplay turns each | of a message that a person typed into SOH.
func FromDisplay(text string) []byte { return bytes.ReplaceAll([]byte(text), []byte("|"), []byte{SOH}) }
