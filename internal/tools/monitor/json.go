package monitor

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"unicode"
	"unicode/utf16"

	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

// Line is an event on its way out.
type Line struct {
	book.Event
	// Item numbers the message that caused the event, and Index the event among
	// that message's. They are zero for what is not a message's doing.
	Item, Index int
	// Again says that the line may have been written before a crash.
	Again bool
}

// Output takes lines. An error in writing one shows at the next Flush.
type Output interface {
	Write(Line)
	Flush() error
}

// JSON writes an object a line.
type JSON struct {
	out *bufio.Writer
	err error
}

// NewJSON returns an output for programs.
func NewJSON(w io.Writer) *JSON { return &JSON{out: bufio.NewWriterSize(w, 64<<10)} }

func (l Line) appendJSON(dst []byte) ([]byte, error) {
	fields, err := json.Marshal(l.Event)
	if err != nil {
		return nil, err
	}
	dst = fmt.Appendf(dst, `{"type":"%s",`, l.Kind())
	if l.Item > 0 {
		dst = fmt.Appendf(dst, `"id":"%d.%d",`, l.Item, l.Index)
	}
	if l.Again {
		dst = append(dst, `"again":true,`...)
	}
	return appendInert(dst, fields[1:]), nil
}

// Write implements [Output].
func (j *JSON) Write(l Line) {
	line, err := l.appendJSON(nil)
	if err != nil {
		j.err = err
		return
	}
	line = append(line, '\n')
	// A write ends at the end of a line, so that a kill leaves no half of one.
	if len(line) > j.out.Available() {
		_ = j.out.Flush()
	}
	_, _ = j.out.Write(line) // the writer keeps its first error for Flush
}

// Flush implements [Output].
func (j *JSON) Flush() error {
	if j.err != nil {
		return j.err
	}
	return j.out.Flush()
}

// appendInert escapes the characters that JSON allows and a terminal would act on.
func appendInert(dst, encoded []byte) []byte {
	for _, r := range string(encoded) {
		switch {
		case r <= '~':
			dst = append(dst, byte(r))
		case unicode.IsGraphic(r):
			dst = append(dst, string(r)...)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				dst = fmt.Appendf(dst, `\u%04x`, unit)
			}
		}
	}
	return dst
}
