package workbook

import (
	"archive/zip"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/fixcall/fixcall/internal/files/xmlfile"
)

// A workbook is unpacked whole. Its sheets are then streamed, and its other parts parsed into memory.
const (
	maxBytes  = 128 << 20
	maxSheets = 100
	// maxCells counts the empty cells before a row's last.
	maxCells = 5_000_000
	// maxElements bounds the XML other than rows, cells and their values: strings, styles and the like.
	maxElements = 1_000_000
)

// survey reads every part before the library does, which sets no limit on their
// XML, takes a sheet that is cut short for a whole one, and does not tell numbers from text.
type survey struct {
	sheets, cells, elements int
	// numerals holds each text of the workbook that reads as a number.
	numerals map[string]bool

	column int    // of the row's last cell so far
	text   string // of the string or the cell being read
}

// isXML leaves out pictures and the like.
func isXML(part *zip.File) bool {
	return slices.Contains([]string{".xml", ".rels"}, strings.ToLower(path.Ext(part.Name)))
}

func (s *survey) part(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close() //nolint:errcheck // only read
	return xmlfile.Walk(content, s.element)
}

func (s *survey) element(e *xmlfile.Element) error {
	switch e.Name() {
	case "row":
		s.cells, s.column = s.cells+1, 0
	case "c":
		column, _, _ := excelize.CellNameToCoordinates(e.Attribute("r")) // with none, it is the next
		column = max(column, s.column+1)
		s.cells, s.column = s.cells+column-s.column, column
		s.endText(e.Attribute("t") == "str" || e.Attribute("t") == "inlineStr")
	case "si":
		s.endText(true)
	case "t", "v":
		if len(s.text) < maxNumeralBytes {
			s.text += string(e.Text)
		}
	case "sheet":
		s.sheets++
	case "Relationship":
		if target := e.Attribute("Target"); isRead(e.Attribute("Type")) && !strings.HasSuffix(strings.ToLower(target), ".xml") {
			return fmt.Errorf("the part %q is not XML; save the workbook as .xlsx", target)
		}
	}
	if name := e.Name(); name != "row" && name != "c" && (!e.In("c") && !e.In("is") || name == "r") {
		s.elements++
	}
	switch {
	case s.sheets > maxSheets:
		return fmt.Errorf("the workbook has over %d sheets, which is the limit", maxSheets)
	case s.cells > maxCells:
		return fmt.Errorf("the workbook has over %d cells, which is the limit; save the sheet as CSV", maxCells)
	case s.elements > maxElements:
		return fmt.Errorf("the workbook's strings and styles have over %d elements, which is the limit; save the sheet as CSV", maxElements)
	}
	return nil
}

// isRead reports whether the library follows a relationship, to a part that must then have been surveyed.
func isRead(relationship string) bool {
	return slices.Contains([]string{"officeDocument", "worksheet"}, path.Base(relationship))
}

func (s *survey) endText(isText bool) {
	if _, isNumeral := parseNumber(s.text); isText && isNumeral {
		s.numerals[s.text] = true
	}
	s.text = ""
}
