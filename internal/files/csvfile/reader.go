// Package csvfile reads CSV as people and spreadsheets save it: in any common
// encoding, with any common separator, under a title, with headers in English
// or Portuguese and numbers in either country's style. What could be read two
// ways is an error, never a guess. Memory does not grow with the file.
package csvfile

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

// lookAheadRows is how many rows are read before the first is given out, to
// learn the file's decimal mark and order of day and month.
const lookAheadRows = 1000

// Reader reads the rows under a header.
type Reader struct {
	records *records
	layout  Layout
	header  []string
	index   map[*Column]int
	style   style
}

// NewReader finds the header, and with it the separator.
func NewReader(r io.Reader, layout Layout) (*Reader, error) {
	in, err := textfile.Decode(r)
	if err != nil {
		return nil, err
	}
	if textfile.StartsWith(in, "PK\x03\x04") || textfile.StartsWith(in, "\xd0\xcf\x11\xe0") {
		return nil, errors.New("this is a workbook or a zip archive; save or extract it as CSV")
	}
	reader := &Reader{records: newRecords(in), layout: layout}
	if err := reader.findHeader(); err != nil {
		return nil, err
	}
	reader.style = style{stated: layout.Locale, customary: customaryMarks[reader.records.separator]}
	return reader, nil
}

// Has reports whether the header names the column.
func (r *Reader) Has(c *Column) bool {
	_, ok := r.index[c]
	return ok
}

// Rows yields each row, malformed ones too. It passes over blank rows, comments
// that start with # and repeats of the header. Call [Reader.Err] afterwards.
func (r *Reader) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		var ahead []Row
		for len(ahead) < lookAheadRows {
			row, ok := r.next()
			if !ok {
				break
			}
			ahead = append(ahead, row)
		}
		for _, row := range ahead {
			if !yield(row) {
				return
			}
		}
		for row, ok := r.next(); ok && yield(row); {
			row, ok = r.next()
		}
	}
}

// Err is the error that cut the rows short, if any.
func (r *Reader) Err() error { return r.records.lines.Err() }

// Each gives every row to take, and stops at the first that is malformed or
// that take refuses. The error names the line.
func (r *Reader) Each(take func(Row) error) error {
	for row := range r.Rows() {
		err := row.Err
		if err == nil {
			err = take(row)
		}
		if err != nil {
			return errors.Join(r.Err(), fmt.Errorf("line %d: %w", row.Line, err))
		}
	}
	return r.Err()
}

// ReadFile is [Reader.Each] over a file. The error names the file.
func ReadFile(path string, layout Layout, take func(Row) error) error {
	return textfile.Read(os.Open, path, func(file *os.File) error {
		reader, err := NewReader(file, layout)
		if err != nil {
			return err
		}
		return reader.Each(take)
	})
}

func (r *Reader) next() (Row, bool) {
	for {
		rec, ok := r.records.next()
		if !ok {
			return Row{}, false
		}
		filled := withoutTrailingBlanks(rec.cells)
		if rec.err == nil && r.isFiller(filled) {
			continue
		}
		row := Row{Line: rec.line, Err: rec.err, cells: rec.cells, reader: r}
		if row.Err == nil {
			row.Err = r.checkWidth(rec.cells, len(filled))
		}
		if row.Err == nil {
			r.learnFrom(row)
		}
		return row, true
	}
}

// isFiller tells a comment from a row that starts with a cell such as #N/A or # 12.
func (r *Reader) isFiller(cells []string) bool {
	return len(cells) == 0 || slices.Equal(cells, r.header) ||
		len(cells) == 1 && cells[0][0] == '#' ||
		len(cells) < len(r.header) && strings.HasPrefix(cells[0], "# ")
}

// checkWidth refuses a row whose cells may have slid out from under their headers.
func (r *Reader) checkWidth(cells []string, filled int) error {
	short := len(cells) < len(r.header)
	splitNumber := r.records.separator == ',' && hasAdjacentIntegers(cells)
	if filled <= len(r.header) && (!short || r.layout.ShortRows && !splitNumber) {
		return nil
	}
	advice := ""
	if splitNumber {
		advice = "; if a number has a decimal comma, put it in quotes"
	}
	return fmt.Errorf("the row has %d cells and the header %d%s", len(cells), len(r.header), advice)
}

func (r *Reader) learnFrom(row Row) {
	for _, c := range r.layout.Columns {
		switch c.Holds {
		case Numbers:
			r.style.learnNumber(row.Text(c))
		case Dates:
			r.style.learnDate(row.Text(c))
		case Words:
		}
	}
}

func hasAdjacentIntegers(cells []string) bool {
	for i := 1; i < len(cells); i++ {
		if isDigits(strings.TrimPrefix(cells[i-1], "-")) && isDigits(cells[i]) {
			return true
		}
	}
	return false
}

func withoutTrailingBlanks(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
