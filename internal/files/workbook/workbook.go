// Package workbook reads the cells of an .xlsx workbook, within limits. It gives
// a number as it is stored, whatever the locale and format that show it.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

// Is reports whether an archive is a workbook of any kind.
func Is(archive *textfile.Archive) bool {
	return has(archive, "[Content_Types].xml") || has(archive, "mimetype")
}

func has(archive *textfile.Archive, name string) bool {
	return slices.ContainsFunc(archive.File, func(part *zip.File) bool { return part.Name == name })
}

// Book is an open workbook. It is all in memory, and needs no closing.
type Book struct {
	// From1904 says that its dates count from 1904, as on old Macs.
	From1904 bool

	file       *excelize.File
	numerals   map[string]bool
	hasPercent bool
}

// Open checks a workbook against the limits, and opens it.
func Open(archive *textfile.Archive) (book *Book, err error) {
	switch {
	case has(archive, "mimetype"):
		return nil, errors.New("this is an OpenDocument file; save it as .xlsx or CSV")
	case archive.Unpacked > maxBytes:
		return nil, fmt.Errorf("the workbook unpacks to over %s, which is the limit; save the sheet as CSV", textfile.Size(maxBytes))
	}
	s := survey{numerals: map[string]bool{}}
	for _, part := range archive.File {
		if !isXML(part) {
			continue
		}
		if err := s.part(part); err != nil {
			return nil, fmt.Errorf("%s: %w", textfile.Printable(part.Name), err)
		}
	}
	if s.sharedBytes() > maxBytes {
		return nil, fmt.Errorf("the workbook's cells hold over %s of text, which is the limit; save the sheet as CSV", textfile.Size(maxBytes))
	}
	defer damaged(&err)
	file, err := excelize.OpenReader(bytes.NewReader(archive.Content), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	properties, err := file.GetWorkbookProps()
	return &Book{properties.Date1904 != nil && *properties.Date1904, file, s.numerals, hasPercent(file)}, err
}

// damaged keeps a fault of the library's from ending a venue that reloads a file.
func damaged(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the workbook is damaged: %v", cause)
	}
}

// hasPercent reports whether any cell may be shown as a percentage.
func hasPercent(file *excelize.File) bool {
	if file.Styles.CellXfs == nil {
		return false
	}
	for _, style := range file.Styles.CellXfs.Xf {
		if id := style.NumFmtID; id != nil && (*id == 9 || *id == 10) { // 0% and 0.00%
			return true
		}
	}
	if file.Styles.NumFmts != nil {
		for _, format := range file.Styles.NumFmts.NumFmt {
			if strings.Contains(format.FormatCode, "%") {
				return true
			}
		}
	}
	return false
}

// Sheets names the sheets that are not hidden.
func (b *Book) Sheets() []string {
	return slices.DeleteFunc(b.file.GetSheetList(), func(name string) bool {
		visible, err := b.file.GetSheetVisible(name)
		return err == nil && !visible
	})
}

// Sheet reads a sheet's rows in turn.
type Sheet struct {
	book *Book
	// shown runs beside stored where a format could change what a number means.
	stored, shown *excelize.Rows
	number        int
}

// Sheet starts before a sheet's first row.
func (b *Book) Sheet(name string) (sheet *Sheet, err error) {
	defer damaged(&err)
	sheet = &Sheet{book: b}
	if sheet.stored, err = b.file.Rows(name); err == nil && b.hasPercent {
		sheet.shown, err = b.file.Rows(name)
	}
	return sheet, err
}

// Row is a row's cells, up to its last that is filled.
type Row struct {
	// Number counts from 1. It is 0 after the last row.
	Number int
	Cells  []string
	// Plain marks the cells that hold a number, written as digits and a point.
	// Others hold text, or a number that is shown as a percentage or has lost digits.
	Plain []bool
}

// Next reads a row, hidden or not. A formula has the value that it was saved with.
func (s *Sheet) Next() (row Row, err error) {
	defer damaged(&err)
	if !s.stored.Next() {
		return Row{}, s.stored.Error()
	}
	s.number++
	var shown []string
	if s.shown != nil && s.shown.Next() {
		shown, err = s.shown.Columns()
	}
	cells, storedErr := s.stored.Columns(excelize.Options{RawCellValue: true})
	row = Row{s.number, cells, make([]bool, len(cells))}
	for i, cell := range cells {
		switch n, isNumber := parseNumber(cell); {
		case !isNumber || s.book.numerals[cell]:
		case i < len(shown) && strings.Contains(shown[i], "%"):
			cells[i] = shown[i]
		case math.Abs(n) >= 1e15:
			cells[i] = strconv.FormatFloat(n, 'E', -1, 64)
		default:
			// A spreadsheet works to 15 digits, and stores 4.805 as 4.8049999999999997.
			n, _ = parseNumber(strconv.FormatFloat(n, 'g', 15, 64))
			cells[i], row.Plain[i] = strconv.FormatFloat(n, 'f', -1, 64), true
		}
	}
	return row, cmp.Or(storedErr, err)
}

const maxNumeralBytes = 64

func parseNumber(text string) (float64, bool) {
	if text == "" || len(text) > maxNumeralBytes || strings.Trim(text, "0123456789.eE+-") != "" {
		return 0, false
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil
}
