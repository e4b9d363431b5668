package settle

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/spec"
)

// Job names the inputs of a day's settlement, any of which may be empty. Carry is written.
type Job struct {
	Trades, Positions, Carry string
	Prices                   []string
	Journal                  journal.Source
	Products                 []string
	Locale                   csvfile.Locale
	Rounding                 Rounding
}

// Run settles a day, and says in notes what it left out, and which figures did not come plainly from one file.
func (j *Job) Run(rules *spec.Rulebook, date spec.Date, notes io.Writer) (*Statement, error) {
	input := Input{j.Locale, func(text string) { _, _ = fmt.Fprintln(notes, text) }}
	day, err := NewDay(rules, date)
	if err != nil {
		return nil, err
	}
	prices := NewPrices()
	if err := j.gather(day, prices, input); err != nil {
		return nil, err
	}
	statement, err := day.Settle(prices, j.Rounding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmp.Or(strings.Join(j.Prices, ", "), "with no --prices"), err)
	}
	for _, text := range statement.notices {
		input.Notice(text)
	}
	if j.Carry != "" {
		err = j.writeCarry(statement)
	}
	return statement, err
}

func (j *Job) gather(day *Day, prices *Prices, input Input) (err error) {
	for _, code := range j.Products {
		product := spec.Product(strings.ToUpper(strings.TrimSpace(code)))
		if day.Products = append(day.Products, product); !slices.Contains(day.rules.Products(), product) {
			return fmt.Errorf("--products: %q is not a product's trading code, such as FRC", code)
		}
	}
	if j.Positions != "" {
		err = day.ReadPositions(j.Positions, input)
	}
	if err == nil && j.Trades != "" {
		var otherDays int
		if otherDays, err = day.ReadTrades(j.Trades, input); otherDays > 0 {
			input.Notice(fmt.Sprintf("%s: trades of other days left out: %d", j.Trades, otherDays))
		}
	}
	for _, path := range j.Prices {
		if err == nil {
			err = prices.Read(path, input)
		}
	}
	if errors.Is(err, csvfile.ErrAmbiguous) {
		return fmt.Errorf("%w; or state the files' style with --decimal or --day-first", err)
	}
	if err != nil || j.Journal == nil {
		return err
	}
	leftOut, err := day.ReadJournal(j.Journal, prices, input.Notice)
	if err == nil && len(j.Prices) == 1 && len(j.Products) == 0 {
		leftOut += day.leaveOutUnpriced(prices, input.Notice)
	}
	if leftOut > 0 {
		input.Notice(fmt.Sprintf("trades in products with no prices or no margin terms left out: %d", leftOut))
	}
	return err
}

// writeCarry will not replace an input, without which the day could not be settled again.
func (j *Job) writeCarry(statement *Statement) error {
	if target, err := os.Stat(j.Carry); err == nil {
		for _, path := range append([]string{j.Positions, j.Trades}, j.Prices...) {
			if input, err := os.Stat(path); err == nil && os.SameFile(input, target) {
				return fmt.Errorf("--carry would overwrite the input %s; name another file", path)
			}
		}
	}
	var content bytes.Buffer
	if err := statement.WritePositions(&content); err != nil {
		return err
	}
	return os.WriteFile(j.Carry, content.Bytes(), 0o600)
}
