package csvfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

const (
	maxLineBytes = 64 << 10
	// maxCellLines is how many lines a quoted cell may span.
	maxCellLines = 20
	// maxLinePieces ends the reading at a line that may have no end: 16 MiB.
	maxLinePieces = 256
)

var (
	errOpenQuote  = errors.New("a quotation mark is never closed")
	errAfterQuote = errors.New("text follows a closing quotation mark")
	errLongLine   = fmt.Errorf("the line is longer than %d bytes", maxLineBytes)
)

// records splits lines into cells. It stands in for encoding/csv, with which one
// unclosed quotation mark would swallow, and hold in memory, the rest of the file.
type records struct {
	lines     *textfile.Lines
	separator byte
	pending   []line // read ahead and put back
	last      line   // the one that readings gave
	failure   error
}

type line struct {
	number  int
	text    string
	tooLong bool
}

func newRecords(r io.Reader) *records {
	return &records{lines: textfile.NewLines(r, maxLineBytes, "")}
}

func (r *records) next() (record, bool) {
	first, ok := r.nextFilledLine()
	if !ok || first.tooLong {
		return record{line: first.number, err: errLongLine}, ok
	}
	cells, err := splitCells(first.text, r.separator)
	if errors.Is(err, errOpenQuote) {
		if joined := r.joinLines(first.text); joined != nil {
			cells, err = joined, nil
		}
	}
	return record{line: first.number, cells: cells, err: err, separator: r.separator}, true
}

func (r *records) readings() (text string, ways []record) {
	l, ok := r.nextFilledLine()
	if !ok {
		return "", nil
	}
	for _, separator := range []byte(separators) {
		cells, _ := splitCells(l.text, separator)
		ways = append(ways, record{line: l.number, cells: withoutTrailingBlanks(cells), separator: separator})
	}
	r.last = l
	return l.text, ways
}

func (r *records) adopt(way record, isRow bool) {
	if r.separator = way.separator; isRow {
		r.unread(r.last)
	}
}

func (r *records) err() error { return cmp.Or(r.failure, r.lines.Err()) }

// joinLines looks for the end of a quoted cell on the following lines. If that
// makes no sound record, it puts them back to be read as rows of their own.
func (r *records) joinLines(text string) []string {
	var taken []line
	for range maxCellLines {
		l, ok := r.nextLine()
		if !ok {
			break
		}
		taken, text = append(taken, l), text+"\n"+l.text
		cells, err := splitCells(text, r.separator)
		if err == nil {
			return cells
		}
		if !errors.Is(err, errOpenQuote) {
			break
		}
	}
	r.unread(taken...)
	return nil
}

func (r *records) unread(lines ...line) { r.pending = slices.Concat(lines, r.pending) }

func (r *records) nextFilledLine() (line, bool) {
	for {
		if l, ok := r.nextLine(); !ok || trim(l.text) != "" {
			return l, ok
		}
	}
}

func (r *records) nextLine() (l line, ok bool) {
	if len(r.pending) > 0 {
		l, r.pending = r.pending[0], r.pending[1:]
		return l, true
	}
	if r.failure != nil || !r.lines.Next() {
		return line{}, false
	}
	l = line{number: r.lines.Number(), text: textfile.String(r.lines.Bytes())}
	for pieces := 1; r.lines.Unfinished() && r.lines.Next(); pieces++ {
		if l.tooLong = true; pieces == maxLinePieces {
			r.failure = fmt.Errorf("line %d is over the limit of %s", l.number, textfile.Size(maxLinePieces*maxLineBytes))
			return line{}, false
		}
	}
	return l, true
}

// splitCells returns the trimmed cells, as far as they are sound.
func splitCells(text string, separator byte) ([]string, error) {
	sep := string(separator)
	cells := make([]string, 0, strings.Count(text, sep)+1)
	for more := true; more; {
		var cell string
		if quoted, ok := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); ok {
			inner, rest, closed := cutQuoted(quoted)
			if !closed {
				return cells, errOpenQuote
			}
			if cell, text, more = strings.Cut(rest, sep); trim(cell) != "" {
				return cells, errAfterQuote
			}
			cell = inner
		} else {
			cell, text, more = strings.Cut(text, sep)
		}
		cells = append(cells, trim(cell))
	}
	return cells, nil
}

// cutQuoted reads up to a closing quotation mark. A doubled one stands for itself.
func cutQuoted(text string) (inner, rest string, closed bool) {
	for end := 0; ; end += 2 {
		at := strings.IndexByte(text[end:], '"')
		if at < 0 {
			return "", "", false
		}
		if end += at; !strings.HasPrefix(text[end+1:], `"`) {
			return strings.ReplaceAll(text[:end], `""`, `"`), text[end+1:], true
		}
	}
}

// trim also drops what cannot be seen: zero-width characters, NUL padding and DOS's end-of-file mark.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == 0 || r == '\x1a' || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
	})
}
