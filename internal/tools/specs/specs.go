// Package specs shows the tick, lots and dates in force for symbols.
package specs

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// entry has either an error or the rules.
type entry struct {
	Symbol string `json:"symbol"`
	Error  string `json:"error,omitempty"`
	*terms
}

type terms struct {
	Product spec.Product `json:"product"`
	Tick    spec.Price   `json:"tick"`
	Lot     int64        `json:"lot"`
	CallLot int64        `json:"call_lot"`
	// Expiry is null where no rule is known, and LastTradingDay where trading never ends.
	Expiry         *spec.Date  `json:"expiry"`
	LastTradingDay *spec.Date  `json:"last_trading_day"`
	Expired        bool        `json:"expired"`
	Settlement     *spec.Price `json:"settlement,omitempty"`
	Low            *spec.Price `json:"low,omitempty"`
	High           *spec.Price `json:"high,omitempty"`
	Source         string      `json:"source"`
}

// Show writes a table, or a line of JSON, for each symbol.
func Show(w io.Writer, rules *spec.Rulebook, symbols []string, on spec.Date, asJSON bool) (allKnown bool, err error) {
	var answers []entry
	allKnown = true
	for _, symbol := range symbols {
		answer := entry{Symbol: strings.ToUpper(symbol)}
		if instrument, err := rules.Instrument(answer.Symbol, on); err != nil {
			answer.Error, allKnown = err.Error(), false
		} else {
			answer.terms = termsOf(&instrument, on)
		}
		answers = append(answers, answer)
	}
	if !asJSON {
		return allKnown, writeTable(w, answers)
	}
	for _, answer := range answers {
		err = cmp.Or(err, json.NewEncoder(w).Encode(answer))
	}
	return allKnown, err
}

func termsOf(i *spec.Instrument, on spec.Date) *terms {
	rules := &terms{
		Product: i.Product, Tick: i.Tick, Lot: i.Lot, CallLot: i.CallLot, Source: i.Source,
		Expiry: nilIf(i.Expiry, 0), LastTradingDay: nilIf(i.LastTradingDay, 0), Expired: i.Expired(on),
	}
	if i.Settlement != nil {
		rules.Settlement = &i.Settlement.Price
	}
	if i.Band != nil {
		rules.Low, rules.High = nilIf(i.Band.Low, -spec.MaxPrice), nilIf(i.Band.High, spec.MaxPrice)
	}
	return rules
}

func nilIf[T comparable](value, none T) *T {
	if value == none {
		return nil
	}
	return &value
}

func writeTable(w io.Writer, answers []entry) error {
	var page bytes.Buffer
	for i, a := range answers {
		if i > 0 {
			page.WriteByte('\n')
		}
		fmt.Fprintln(&page, textfile.Printable(a.Symbol))
		if a.terms == nil {
			fmt.Fprintf(&page, "  unknown: %s\n", a.Error)
			continue
		}
		fmt.Fprintf(&page, "  tick\t%v (%s)\n  lot\t%d, and %d in a call\n", a.Tick, a.Source, a.Lot, a.CallLot)
		page.WriteString(a.dates())
		for _, price := range []struct {
			name  string
			value *spec.Price
		}{{"settlement price", a.Settlement}, {"lower limit", a.Low}, {"upper limit", a.High}} {
			if price.value != nil {
				fmt.Fprintf(&page, "  %s\t%s\n", price.name, price.value.Format(a.Tick.Decimals()))
			}
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := page.WriteTo(table); err != nil {
		return err
	}
	return table.Flush()
}

func (r *terms) dates() string {
	if r.LastTradingDay == nil {
		return "  expiry\tnone\n"
	}
	last, expiry := r.LastTradingDay.String(), "no rule is known, so it is taken to trade to the end of its month"
	if r.Expired {
		last += " (it no longer trades)"
	}
	if r.Expiry != nil {
		expiry = r.Expiry.String()
	}
	return fmt.Sprintf("  last trading day\t%s\n  expiry\t%s\n", last, expiry)
}
