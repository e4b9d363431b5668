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

// Write implements [Output].
func (j *JSON) Write(l Line) {
	fields, err := json.Marshal(l.Event)
	if err != nil {
		j.err = err
		return
	}
	line := fmt.Appendf(nil, `{"type":"%s",`, l.Kind())
	if l.Item > 0 {
		line = fmt.Appendf(line, `"id":"%d.%d",`, l.Item, l.Index)
	}
	if l.Again {
		line = append(line, `"again":true,`...)
	}
	line = append(appendInert(line, fields[1:]), '\n')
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
