// Package csvfile reads tables as people and spreadsheets save them: a workbook, or
// CSV in any common encoding and with any common separator, under a title, with headers
// in English or Portuguese and numbers in either country's style. What could be read
// two ways is an error, never a guess. Memory does not grow with a CSV file.
package csvfile

import (
	"bufio"
	"bytes"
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

// maxRows bounds [Reader.Each], whose callers keep what they read.
const maxRows = 2_000_000

// Reader reads the rows under a header.
type Reader struct {
	source source
	layout Layout
	header []string
	index  map[*Column]int
	style  style

	sums map[*Column]float64
	// held are rows read ahead: what may be the closing totals, then the row that showed they were not.
	held []Row
}

// source is a text file or a sheet. It passes over blank lines.
type source interface {
	// readings splits the next line in each way that it could be, or none at the end.
	readings() (text string, ways []record)
	// adopt settles on one of those. If it is a row and no header, next gives it again.
	adopt(way record, isRow bool)
	next() (record, bool)
	err() error
}

type record struct {
	line  int
	cells []string
	// separator is zero in a sheet, where plain marks the cells that are stored as numbers.
	separator byte
	plain     []bool
	err       error
}

// oleHeader starts an .xls workbook, and an .xlsx that has a password.
const oleHeader = "\xd0\xcf\x11\xe0"

// NewReader finds the header. Of several layouts it takes the first that fits, which [Reader.Has] tells.
func NewReader(r io.Reader, layouts ...Layout) (*Reader, error) {
	in, err := textfile.Decode(r)
	switch {
	case err != nil:
		return nil, err
	case textfile.IsArchive(in):
		return readWorkbook(in, layouts)
	case textfile.StartsWith(in, oleHeader):
		return nil, errors.New("this is an .xls workbook, or one with a password; save it as .xlsx with none, or as CSV")
	}
	reader := &Reader{source: newRecords(in)}
	if err := reader.findHeader(layouts); err != nil {
		return nil, err
	}
	return reader, nil
}

// Sniff says why decoded input is not for [NewReader], or nil if it is. It consumes nothing.
func Sniff(in *bufio.Reader, layouts ...Layout) error {
	if textfile.IsArchive(in) || textfile.StartsWith(in, oleHeader) {
		return nil
	}
	head, _ := in.Peek(in.Size()) // a failed read fails again for whoever reads next
	_, err := NewReader(bytes.NewReader(head), layouts...)
	return err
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
func (r *Reader) Err() error { return r.source.err() }

// Each gives every row to take, and stops at the first that is malformed or
// that take refuses. The error names the line.
func (r *Reader) Each(take func(Row) error) error {
	rows := 0
	for row := range r.Rows() {
		if rows++; rows > maxRows {
			return fmt.Errorf("the table has over %d rows, which is the limit", maxRows)
		}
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

// ReadFile is [Reader.Each] over a file. The error and the notices name the file.
func ReadFile(path string, layout Layout, take func(Row) error) error {
	if notice := layout.Notice; notice != nil {
		layout.Notice = func(text string) { notice(path + ": " + text) }
	}
	return textfile.Read(os.Open, path, func(file *os.File) error {
		reader, err := NewReader(file, layout)
		if err != nil {
			return err
		}
		return reader.Each(take)
	})
}

// next holds back what looks like totals, until it knows whether anything follows.
func (r *Reader) next() (Row, bool) {
	for len(r.held) == 0 || r.held[len(r.held)-1].isTotals && len(r.held) <= maxTotalsRows {
		row, ok := r.read()
		if !ok {
			for _, totals := range r.held {
				r.layout.Notice(fmt.Sprintf("line %d is a row of totals, and was passed over", totals.Line))
			}
			r.held = nil
			return Row{}, false
		}
		r.held = append(r.held, row)
	}
	row := r.held[0]
	r.held = slices.Delete(r.held, 0, 1)
	return row, true
}

func (r *Reader) read() (Row, bool) {
	for {
		rec, ok := r.source.next()
		if !ok {
			return Row{}, false
		}
		filled := withoutTrailingBlanks(rec.cells)
		if rec.err == nil && r.isFiller(filled) {
			continue
		}
		row := Row{Line: rec.line, Err: rec.err, cells: rec.cells, plain: rec.plain, reader: r}
		if row.Err == nil {
			row.isTotals = r.layout.Notice != nil && r.isTotals(row)
			row.Err = r.checkWidth(rec, len(filled))
		}
		if len(row.cells) > len(r.header) {
			row.cells = slices.Clone(row.cells[:len(r.header)]) // rows are held, and a line may have thousands
		}
		if row.Err == nil && !row.isTotals {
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
// In a sheet they cannot.
func (r *Reader) checkWidth(rec record, filled int) error {
	cells := rec.cells
	short := len(cells) < len(r.header)
	splitNumber := rec.separator == ',' && hasAdjacentIntegers(cells)
	if rec.separator == 0 || filled <= len(r.header) && (!short || r.layout.ShortRows && !splitNumber) {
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
			if !row.isPlain(c) {
				r.style.learnNumber(row.Text(c))
			}
		case Dates:
			r.style.learnDate(row.Text(c))
		case Words:
		}
	}
	if r.layout.Notice != nil {
		r.addUp(row)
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
