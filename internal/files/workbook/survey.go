package workbook

import (
	"archive/zip"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/files/xmlfile"
)

// A workbook is unpacked whole. Its sheets are then streamed, and its other parts parsed into memory.
const (
	maxBytes  = 128 << 20
	maxSheets = 100
	// maxCells counts the empty cells before a row's last.
	maxCells = 5_000_000
	// maxElements bounds the XML other than rows, cells and their values: strings, styles and the like.
	maxElements    = 1_000_000
	maxFormatBytes = 1 << 10
)

// survey reads every part before the library does, which sets no limit on their
// XML, takes a sheet that is cut short for a whole one, and does not tell numbers from text.
type survey struct {
	sheets, cells, elements int
	// numerals holds each text of the workbook that reads as a number.
	numerals map[string]bool

	// shared has each shared string's length, and how many cells hold it.
	shared []sharedString

	strings int    // in the part so far
	length  int    // of text, of which only the start is kept
	column  int    // of the row's last cell so far
	text    string // of the string or the cell being read
}

type sharedString struct{ length, cells int64 }

func (s *survey) sharedAt(i int) *sharedString {
	if i >= len(s.shared) {
		s.shared = append(s.shared, make([]sharedString, i+1-len(s.shared))...)
	}
	return &s.shared[i]
}

// sharedBytes is the text of the cells that hold a shared string, of which each gets a copy.
func (s *survey) sharedBytes() (total int64) {
	for _, text := range s.shared {
		total += text.length * text.cells
	}
	return total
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
	s.strings, s.text, s.length = 0, "", 0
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
		if i, _ := strconv.Atoi(strings.TrimSpace(s.text)); e.Attribute("t") == "s" && i >= 0 && i < maxElements {
			s.sharedAt(i).cells++
		}
		s.endText(e.Attribute("t") == "str" || e.Attribute("t") == "inlineStr")
	case "si":
		shared := s.sharedAt(s.strings)
		shared.length, s.strings = max(shared.length, int64(s.length)), s.strings+1
		s.endText(true)
	case "t", "v":
		if s.length += len(e.Text); len(s.text) < maxNumeralBytes {
			s.text += string(e.Text)
		}
	case "numFmt":
		if len(e.Attribute("formatCode")) > maxFormatBytes {
			return fmt.Errorf("a number format is over the limit of %s", textfile.Size(maxFormatBytes))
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
	s.text, s.length = "", 0
}
