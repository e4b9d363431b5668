// Package b3file reads B3's daily files into reference data: the instrument
// file, the price report, and a plain CSV of prices and limits.
package b3file

import (
	"fmt"
	"io"
	"os"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Files names the files to read. Each may be gzipped or in a zip archive.
type Files struct {
	// Instruments is an InstrumentsConsolidatedFile, or empty.
	Instruments string
	// Prices are price reports (BVBG.187 or BVBG.086) or plain CSV files, told
	// apart by their content. For a symbol in several, the later file wins.
	Prices []string
}

// Load reads all the files or none: with an error, which names the file and the
// line, it returns no data.
func Load(files Files) (spec.ReferenceData, error) {
	data := spec.ReferenceData{
		Listings:    map[string]spec.Listing{},
		Settlements: map[string]spec.Settlement{},
		Limits:      map[string][]spec.Limits{},
	}
	if files.Instruments != "" {
		if err := readFile(files.Instruments, data, readInstruments); err != nil {
			return spec.ReferenceData{}, fmt.Errorf("instrument file: %w", err)
		}
	}
	for _, path := range files.Prices {
		if err := readFile(path, data, readPrices); err != nil {
			return spec.ReferenceData{}, fmt.Errorf("price file: %w", err)
		}
	}
	return data, nil
}

func readFile(path string, data spec.ReferenceData, read func(io.Reader, spec.ReferenceData) error) error {
	return textfile.Read(os.Open, path, func(file *os.File) error {
		return unpack(file, maxNesting, func(r io.Reader) error { return read(r, data) })
	})
}
