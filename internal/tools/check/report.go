package check

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/validate"
)

const (
	// maxSymbolBytes is how much of a symbol is shown. No real one comes near.
	maxSymbolBytes = 40
	flushBytes     = 32 << 10

	tableRow = "%8v  %-14s  %-15s  %s\n"
)

// Style is a way to write verdicts.
type Style uint8

// The styles.
const (
	// Faults is a table of what is not valid, then a summary by code.
	Faults Style = iota
	// Everything is the same table with the valid orders too.
	Everything
	// JSON is a line for each verdict.
	JSON
)

// Report writes verdicts as they come, in whole lines, and keeps only their counts.
type Report struct {
	out     io.Writer
	style   Style
	pending bytes.Buffer
	encoder *json.Encoder

	rows, valid, faults int
	byCode              map[validate.Code]int
}

// NewReport starts a report. Call [Report.Flush] at the end.
func NewReport(out io.Writer, style Style) *Report {
	r := &Report{out: out, style: style, byCode: map[validate.Code]int{}}
	r.encoder = json.NewEncoder(&r.pending)
	return r
}

// Faults counts the verdicts that were not valid.
func (r *Report) Faults() int { return r.faults }

type jsonLine struct {
	Line   int           `json:"line"`
	Symbol string        `json:"symbol"`
	OK     bool          `json:"ok"`
	Code   validate.Code `json:"code"`
	Text   string        `json:"text"`
}

// Add writes one verdict.
func (r *Report) Add(v Verdict) error {
	line := jsonLine{Line: v.Line, Symbol: v.Symbol[:min(len(v.Symbol), maxSymbolBytes)], OK: v.Refusal == nil}
	if line.OK {
		r.valid++
	} else {
		line.Code, line.Text = v.Refusal.Code, v.Refusal.Text
		r.faults++
		r.byCode[line.Code]++
	}
	switch {
	case r.style == JSON:
		if err := r.encoder.Encode(line); err != nil {
			return err
		}
	case r.style == Everything || !line.OK:
		r.addRow(line)
	}
	if r.pending.Len() < flushBytes {
		return nil
	}
	return r.Flush()
}

func (r *Report) addRow(line jsonLine) {
	if r.rows++; r.rows == 1 {
		fmt.Fprintf(&r.pending, tableRow, "line", "symbol", "code", "text")
	}
	fmt.Fprintf(&r.pending, tableRow, line.Line, textfile.Printable(line.Symbol), cmp.Or(line.Code, "ok"), textfile.Printable(line.Text))
}

// Summarise ends a table with the count of each code. It is for a file that was read to its end.
func (r *Report) Summarise() {
	if r.style == JSON {
		return
	}
	if r.rows > 0 {
		r.pending.WriteByte('\n')
	}
	fmt.Fprintf(&r.pending, "%d checked: %d valid, %d not\n", r.valid+r.faults, r.valid, r.faults)
	commonestFirst := func(a, b validate.Code) int { return cmp.Or(cmp.Compare(r.byCode[b], r.byCode[a]), cmp.Compare(a, b)) }
	for _, code := range slices.SortedFunc(maps.Keys(r.byCode), commonestFirst) {
		fmt.Fprintf(&r.pending, "%8d  %s\n", r.byCode[code], code)
	}
}

// Flush writes what is waiting.
func (r *Report) Flush() error {
	_, err := r.pending.WriteTo(r.out)
	return err
}
