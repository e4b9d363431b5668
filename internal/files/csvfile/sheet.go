package csvfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/files/workbook"
)

// readWorkbook finds the one sheet that has the header.
func readWorkbook(r io.Reader, layouts []Layout) (*Reader, error) {
	archive, err := textfile.ReadArchive(r)
	if err != nil {
		return nil, err
	}
	if !workbook.Is(archive) {
		return nil, errors.New("this is a zip archive; extract the file from it")
	}
	book, err := workbook.Open(archive)
	if err != nil {
		return nil, err
	}
	var (
		found     *Reader
		foundName string
		misses    []string
	)
	for _, name := range book.Sheets() {
		sheet, err := book.Sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %s: %w", textfile.Quote(name), err)
		}
		reader := &Reader{source: &sheetRows{sheet: sheet}, style: style{from1904: book.From1904}}
		switch err := reader.findHeader(layouts); {
		case err == nil && found != nil:
			return nil, fmt.Errorf("the sheets %s and %s both have the columns; hide or remove one", textfile.Quote(foundName), textfile.Quote(name))
		case err == nil:
			found, foundName = reader, name
		case errors.Is(err, errNoHeader):
			misses = append(misses, fmt.Sprintf("sheet %s: %v", textfile.Quote(name), err))
		case !errors.Is(err, errEmpty):
			return nil, fmt.Errorf("sheet %s: %w", textfile.Quote(name), err)
		}
	}
	switch {
	case found != nil:
		return found, nil
	case misses == nil:
		return nil, errors.New("the workbook has no sheet in view with anything on it")
	}
	return nil, errors.New(strings.Join(misses, "; "))
}

// sheetRows is the source of a sheet's records.
type sheetRows struct {
	sheet   *workbook.Sheet
	pending *record
	failure error
}

func (s *sheetRows) next() (record, bool) {
	if again := s.pending; again != nil {
		s.pending = nil
		return *again, true
	}
	for s.failure == nil {
		var row workbook.Row
		if row, s.failure = s.sheet.Next(); row.Number == 0 || s.failure != nil {
			break
		}
		for i, cell := range row.Cells {
			row.Cells[i] = trim(cell)
		}
		if cells := withoutTrailingBlanks(row.Cells); len(cells) > 0 {
			return record{line: row.Number, cells: cells, plain: row.Plain}, true
		}
	}
	return record{}, false
}

func (s *sheetRows) readings() (text string, ways []record) {
	if rec, ok := s.next(); ok {
		return strings.Join(rec.cells[:min(len(rec.cells), 20)], " | "), []record{rec}
	}
	return "", nil
}

func (s *sheetRows) adopt(way record, isRow bool) {
	if isRow {
		s.pending = &way
	}
}

func (s *sheetRows) err() error { return s.failure }
