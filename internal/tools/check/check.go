// Package check holds a file of orders to the venue's rules, with no venue
// running. It reads FIX logs and tables, and tells them apart by their content.
package check

import (
	"fmt"
	"io"
	"strings"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// The codes for input that a venue would not get as far as refusing.
const (
	// BadFraming is a wrong BodyLength or CheckSum, or a message cut short.
	BadFraming validate.Code = "BAD_FRAMING"
	// BadMessage is a message that the dictionary does not allow.
	BadMessage validate.Code = "BAD_MESSAGE"
	// BadRow is a CSV row whose cells cannot be told apart.
	BadRow validate.Code = "BAD_ROW"
)

// Options says what to hold the orders to.
type Options struct {
	Rules *spec.Rulebook
	// Phase is the phase that every instrument is taken to be in.
	Phase spec.Phase
	// Date is the trading date. If it is zero, a FIX message has the date of its
	// SendingTime, and a CSV row has Today.
	Date, Today spec.Date

	// Decimal is a CSV file's decimal mark, if the user has stated it.
	Decimal csvfile.Mark
	// Notice is told of what is passed over in a table.
	Notice  func(text string)
	Dialect Dialect
	// IgnoreFraming passes a wrong BodyLength or CheckSum, as in a log that has been edited.
	IgnoreFraming bool
	// IgnoreCustomTags passes over tags that the dialect does not define.
	IgnoreCustomTags bool
}

// Verdict is the outcome for one order, cross, amendment or cancel, or for another message that is at fault.
type Verdict struct {
	Line   int
	Symbol string
	// Refusal is nil if the order is valid.
	Refusal *validate.Refusal
}

// Run gives each verdict to report, in the order of the file. It fails only if
// the file cannot be read or report fails: a bad line is a verdict.
func Run(r io.Reader, options Options, report func(Verdict) error) error {
	in, err := textfile.Decode(r)
	if err != nil {
		return err
	}
	layout := orderLayout(options)
	notCSV := csvfile.Sniff(in, layout)
	if notCSV == nil {
		return checkCSV(in, layout, newRules(options), report)
	}
	messages, err := checkLog(in, newRules(options), report)
	if err == nil && messages == 0 {
		return fmt.Errorf("found no FIX message, and as CSV: %w", notCSV)
	}
	return err
}

// maxCachedSymbols is above the number of derivatives that B3 lists. A full cache is emptied.
const maxCachedSymbols = 1 << 14

// rules answers for each symbol once, since a file repeats a few many times.
type rules struct {
	Options
	cache map[symbolOn]*lookup
}

type symbolOn struct {
	symbol string
	date   spec.Date
}

type lookup struct {
	spec.Instrument
	refusal *validate.Refusal
}

func newRules(options Options) *rules { return &rules{options, map[symbolOn]*lookup{}} }

func (r *rules) instrument(symbol string, on spec.Date) (*spec.Instrument, *validate.Refusal) {
	found := r.cache[symbolOn{symbol, on}]
	if found == nil {
		if len(r.cache) == maxCachedSymbols {
			clear(r.cache)
		}
		symbol = strings.Clone(symbol) // not the line that it came from
		found = &lookup{}
		found.Instrument, found.refusal = validate.Symbol(r.Rules, symbol, on)
		if len(symbol) <= maxSymbolBytes {
			r.cache[symbolOn{symbol, on}] = found
		}
	}
	return &found.Instrument, found.refusal
}

// newOrder is what the venue does with an order's terms.
func (r *rules) newOrder(o validate.Order, convention venue.Convention, on spec.Date) (terms validate.Terms, refusal *validate.Refusal) {
	instrument, refusal := r.instrument(o.Symbol, on)
	if refusal == nil {
		terms, refusal = validate.NewOrder(instrument, r.phaseFor(o), o)
	}
	if refusal == nil {
		refusal = convention.Check(instrument, terms)
	}
	return held(terms, o, refusal), refusal
}

// phaseFor takes an order for the auction to have been sent during one.
func (r *rules) phaseFor(o validate.Order) spec.Phase {
	if o.TimeInForce == validate.AtAuction {
		return spec.Call
	}
	return r.Phase
}
