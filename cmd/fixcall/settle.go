package main

import (
	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/tools/settle"
)

type settleFlags struct {
	settle.Job
	date          dateFlag
	asCSV, asJSON bool
}

func settleCommand() *cobra.Command {
	flags := settleFlags{Job: settle.Job{Rounding: settle.HalfUp}}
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
	f.StringVar(&flags.Prices, "prices", "", "a CSV `FILE` of date,symbol and any of settlement,fixing,txc,spot")
	f.StringVar(&flags.Trades, "trades", "", "a CSV `FILE` of account,symbol,side,quantity,price")
	f.StringVar(&flags.Data, "data", "", "take the trades from the journal in a venue's data folder, `DIR`")
	f.StringVar(&flags.Positions, "positions", "", "a CSV `FILE` of account,symbol,quantity, open at the end of the previous trading day")
	f.StringVar(&flags.Carry, "carry", "", "write the positions to carry forward to this `FILE`")
	f.Var(&flags.Locale.Decimal, "decimal", "the files' decimal mark, where they do not show it")
	f.BoolVar(&flags.Locale.DayFirst, "day-first", false, "read 09/03/2026 as 9 March, where the files do not show it")
	f.Var(&flags.Rounding, "rounding", "how each amount comes to the cent")
	f.BoolVar(&flags.asCSV, "csv", false, "write CSV")
	f.BoolVar(&flags.asJSON, "json", false, "write JSON")
	cobra.CheckErr(cmd.MarkFlagRequired("prices"))
	cmd.MarkFlagsOneRequired("trades", "data", "positions")
	cmd.MarkFlagsMutuallyExclusive("trades", "data")
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	return cmd
}

func (f *settleFlags) run(cmd *cobra.Command) error {
	rules, err := loadRulebook(cmd)
	if err != nil {
		return err
	}
	statement, err := f.Run(rules, f.date.orToday(), cmd.ErrOrStderr())
	switch {
	case err != nil:
		return err
	case f.asCSV:
		return statement.WriteCSV(cmd.OutOrStdout())
	case f.asJSON:
		return statement.WriteJSON(cmd.OutOrStdout())
	}
	return statement.WriteTable(cmd.OutOrStdout())
}
