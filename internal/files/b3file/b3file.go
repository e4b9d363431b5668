// Package b3file reads B3's daily files: the instrument file, the price reports
// and the file of trade information; and beside them a plain table of prices and limits.
package b3file

import (
	"bufio"
	"fmt"

	"github.com/fixcall/fixcall/spec"
)

// maxEntries bounds the listings, the prices and the limits that are kept, each. B3 lists about 100,000 instruments.
const maxEntries = 500_000

var errTooMany = fmt.Errorf("the files hold over %d instruments or prices, which is the limit", maxEntries)

// Files names the files to read. Each may be gzipped or in a zip archive.
type Files struct {
	// Instruments is an InstrumentsConsolidatedFile, or empty.
	Instruments string
	// Prices are B3's files of prices, or plain tables, told apart by their
	// content. For a symbol in several, the later file wins.
	Prices []string
	// Notice is told of what is passed over.
	Notice func(text string)
}

// Load reads all the files or none: with an error, which names the file and the
// line, it returns no data.
func Load(files Files) (spec.ReferenceData, error) {
	r := reference{ReferenceData: spec.ReferenceData{
		Listings:    map[string]spec.Listing{},
		Settlements: map[string]spec.Settlement{},
		OtherDays:   map[string][]spec.Settlement{},
		Limits:      map[string][]spec.Limits{},
	}}
	if files.Instruments != "" {
		notice := about(files.Instruments, files.Notice)
		if err := readFile(files.Instruments, func(in *bufio.Reader) error { return readInstruments(in, r.Listings, notice) }); err != nil {
			return spec.ReferenceData{}, fmt.Errorf("instrument file: %w", err)
		}
	}
	for _, path := range files.Prices {
		if err := ReadPrices(path, r.plainTable(files.Notice), r.add); err != nil {
			return spec.ReferenceData{}, fmt.Errorf("price file: %w", err)
		}
	}
	return r.ReferenceData, nil
}

// about makes notices name their file.
func about(path string, notice func(string)) func(string) {
	if notice == nil {
		return nil
	}
	return func(text string) { notice(path + ": " + text) }
}
