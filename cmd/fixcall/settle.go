package main

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/tools/settle"
)

type settleFlags struct {
	date                                   dateFlag
	trades, data, positions, prices, carry string
	locale                                 csvfile.Locale
	rounding                               settle.Rounding
	asCSV, asJSON                          bool
}

func settleCommand() *cobra.Command {
	flags := settleFlags{rounding: settle.HalfUp}
	cmd := &cobra.Command{
		Use:   "settle --prices FILE [--trades FILE | --data DIR] [--positions FILE]",
		Short: "Work out a day's variation margin for EUP and CAN",
		Long: "Work out each account's variation margin on a day's trades and carried positions in EUP and CAN,\n" +
			"the settlement of those that expire, and the positions to carry forward.",
		Example: "  fixcall settle --date 2026-03-09 --trades trades.csv --positions 0306.csv --prices prices.csv --carry 0309.csv",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(cmd) },
	}
	f := cmd.Flags()
	f.Var(&flags.date, "date", "the trading day to settle (default today, in São Paulo)")
	f.StringVar(&flags.prices, "prices", "", "a CSV `FILE` of date,symbol and any of settlement,fixing,txc,spot")
	f.StringVar(&flags.trades, "trades", "", "a CSV `FILE` of account,symbol,side,quantity,price")
	f.StringVar(&flags.data, "data", "", "take the trades from the journal in a venue's data folder, `DIR`")
	f.StringVar(&flags.positions, "positions", "", "a CSV `FILE` of account,symbol,quantity, open at the end of the previous trading day")
	f.StringVar(&flags.carry, "carry", "", "write the positions to carry forward to this `FILE`")
	f.Var(&flags.locale.Decimal, "decimal", "the files' decimal mark, where they do not show it")
	f.BoolVar(&flags.locale.DayFirst, "day-first", false, "read 09/03/2026 as 9 March, where the files do not show it")
	f.Var(&flags.rounding, "rounding", "how each amount comes to the cent")
	f.BoolVar(&flags.asCSV, "csv", false, "write CSV")
	f.BoolVar(&flags.asJSON, "json", false, "write JSON")
	cobra.CheckErr(cmd.MarkFlagRequired("prices"))
	cmd.MarkFlagsOneRequired("trades", "data", "positions")
	cmd.MarkFlagsMutuallyExclusive("trades", "data")
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	return cmd
}

func (f *settleFlags) run(cmd *cobra.Command) error {
	day, err := f.gather(cmd)
	if err != nil {
		return err
	}
	prices, err := settle.ReadPrices(f.prices, f.locale)
	if err != nil {
		return err
	}
	statement, err := day.Settle(prices, f.rounding)
	if err != nil {
		return fmt.Errorf("%s: %w", f.prices, err)
	}
	if f.carry != "" {
		if err := f.writeCarry(statement); err != nil {
			return err
		}
	}
	return f.writer(statement)(cmd.OutOrStdout())
}

func (f *settleFlags) gather(cmd *cobra.Command) (*settle.Day, error) {
	rules, err := loadRulebook(cmd)
	if err != nil {
		return nil, err
	}
	day, err := settle.NewDay(rules, f.date.orToday())
	if err == nil && f.positions != "" {
		err = day.ReadPositions(f.positions, f.locale)
	}
	if err == nil && f.trades != "" {
		var otherDays int
		if otherDays, err = day.ReadTrades(f.trades, f.locale); otherDays > 0 {
			cmd.PrintErrf("%s: trades of other days left out: %d\n", f.trades, otherDays)
		}
	}
	if err == nil && f.data != "" {
		var otherProducts int
		if otherProducts, err = day.ReadJournal(journal.Directory(f.data)); otherProducts > 0 {
			cmd.PrintErrf("%s: trades in products with no margin terms left out: %d\n", f.data, otherProducts)
		}
	}
	return day, err
}

// writeCarry will not replace an input, without which the day could not be settled again.
func (f *settleFlags) writeCarry(statement *settle.Statement) error {
	if target, err := os.Stat(f.carry); err == nil {
		for _, path := range []string{f.positions, f.trades, f.prices} {
			if input, err := os.Stat(path); err == nil && os.SameFile(input, target) {
				return fmt.Errorf("--carry would overwrite the input %s; name another file", path)
			}
		}
	}
	var content bytes.Buffer
	if err := statement.WritePositions(&content); err != nil {
		return err
	}
	return os.WriteFile(f.carry, content.Bytes(), 0o600)
}

func (f *settleFlags) writer(statement *settle.Statement) func(io.Writer) error {
	switch {
	case f.asCSV:
		return statement.WriteCSV
	case f.asJSON:
		return statement.WriteJSON
	}
	return statement.WriteTable
}
