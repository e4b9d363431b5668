package settle

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/spec"
)

// Job names the files of a day's settlement. All but Prices may be empty. Data is a venue's folder, and Carry is written.
type Job struct {
	Trades, Data, Positions, Prices, Carry string
	Locale                                 csvfile.Locale
	Rounding                               Rounding
}

// Run settles a day, and says in notes which trades it left out.
func (j *Job) Run(rules *spec.Rulebook, date spec.Date, notes io.Writer) (*Statement, error) {
	day, err := j.gather(rules, date, notes)
	if err != nil {
		return nil, err
	}
	prices, err := ReadPrices(j.Prices, j.Locale)
	if err != nil {
		return nil, err
	}
	statement, err := day.Settle(prices, j.Rounding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", j.Prices, err)
	}
	if j.Carry != "" {
		err = j.writeCarry(statement)
	}
	return statement, err
}

func (j *Job) gather(rules *spec.Rulebook, date spec.Date, notes io.Writer) (*Day, error) {
	day, err := NewDay(rules, date)
	if err == nil && j.Positions != "" {
		err = day.ReadPositions(j.Positions, j.Locale)
	}
	if err == nil && j.Trades != "" {
		var otherDays int
		if otherDays, err = day.ReadTrades(j.Trades, j.Locale); otherDays > 0 {
			_, _ = fmt.Fprintf(notes, "%s: trades of other days left out: %d\n", j.Trades, otherDays)
		}
	}
	if err == nil && j.Data != "" {
		var otherProducts int
		if otherProducts, err = day.ReadJournal(journal.Directory(j.Data)); otherProducts > 0 {
			_, _ = fmt.Fprintf(notes, "%s: trades in products with no margin terms left out: %d\n", j.Data, otherProducts)
		}
	}
	return day, err
}

// writeCarry will not replace an input, without which the day could not be settled again.
func (j *Job) writeCarry(statement *Statement) error {
	if target, err := os.Stat(j.Carry); err == nil {
		for _, path := range []string{j.Positions, j.Trades, j.Prices} {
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
