package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

func specCommand() *cobra.Command {
	var (
		date   dateFlag
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "spec SYMBOL...",
		Short: "Show the tick, lots and dates in force for symbols",
		Long: "Show the tick, lots and dates in force for symbols, and the document that sets the tick.\n" +
			"The exit status is 1 if any symbol is unknown.",
		Example: "  fixcall spec FRCF28 DOLF30C007800\n  fixcall spec EUPZ25 --date 2025-11-14 --json",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, symbols []string) error {
			rules, err := loadRulebook(cmd)
			if err != nil {
				return err
			}
			answers, known := lookUpSymbols(rules, symbols, date.orToday())
			write := writeSpecTable
			if asJSON {
				write = writeSpecJSON
			}
			if err := write(cmd.OutOrStdout(), answers); err != nil || known {
				return err
			}
			return exitError{code: 1}
		},
	}
	cmd.Flags().Var(&date, "date", "the trading date (default today, in São Paulo)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write a line of JSON for each symbol")
	return cmd
}

// dateFlag is a date on the command line, or zero if none is given.
type dateFlag struct{ spec.Date }

func (f *dateFlag) Set(text string) error { return f.UnmarshalText([]byte(text)) }

func (*dateFlag) Type() string { return "YYYY-MM-DD" }

func (f *dateFlag) String() string {
	if f.Date == 0 {
		return ""
	}
	return f.Date.String()
}

func (f *dateFlag) orToday() spec.Date {
	if f.Date == 0 {
		return spec.DateOf(time.Now())
	}
	return f.Date
}

// specAnswer has either an error or the rules.
type specAnswer struct {
	Symbol string `json:"symbol"`
	Error  string `json:"error,omitempty"`
	*specRules
}

type specRules struct {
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

func lookUpSymbols(rules *spec.Rulebook, symbols []string, on spec.Date) (answers []specAnswer, allKnown bool) {
	allKnown = true
	for _, symbol := range symbols {
		answer := specAnswer{Symbol: strings.ToUpper(symbol)}
		if instrument, err := rules.Instrument(answer.Symbol, on); err != nil {
			answer.Error, allKnown = err.Error(), false
		} else {
			answer.specRules = specRulesOf(&instrument, on)
		}
		answers = append(answers, answer)
	}
	return answers, allKnown
}

func specRulesOf(i *spec.Instrument, on spec.Date) *specRules {
	rules := &specRules{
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

func writeSpecJSON(w io.Writer, answers []specAnswer) error {
	encoder := json.NewEncoder(w)
	for _, answer := range answers {
		if err := encoder.Encode(answer); err != nil {
			return err
		}
	}
	return nil
}

func writeSpecTable(w io.Writer, answers []specAnswer) error {
	var page bytes.Buffer
	for i, a := range answers {
		if i > 0 {
			page.WriteByte('\n')
		}
		fmt.Fprintln(&page, textfile.Printable(a.Symbol))
		if a.specRules == nil {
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

func (r *specRules) dates() string {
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
