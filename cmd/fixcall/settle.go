package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/tools/journals"
	"github.com/fixcall/fixcall/internal/tools/settle"
)

type settleFlags struct {
	settle.Job
	date                  dateFlag
	data                  string
	stream, asCSV, asJSON bool
}

func settleCommand() *cobra.Command {
	flags := settleFlags{Job: settle.Job{Rounding: settle.HalfUp}}
	cmd := &cobra.Command{
		Use:   "settle [--trades FILE | --data DIR | --stream] [--positions FILE] [--prices FILE]...",
		Short: "Work out a day's variation margin",
		Long: "Work out each account's variation margin on a day's trades and carried positions,\n" +
			"the settlement of those that expire, and the positions to carry forward.",
		Example: "  fixcall settle --date 2026-03-09 --trades trades.csv --positions 0306.csv --prices PR260309.zip --prices rates.csv --carry 0309.csv",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(cmd) },
	}
	f := cmd.Flags()
	f.Var(&flags.date, "date", "the trading day to settle (default today, in São Paulo)")
	f.StringArrayVar(&flags.Prices, "prices", nil,
		"a `FILE` of B3's prices, or a table of date,symbol and any of settlement,previous,fixing,spot,factor,txc,ptax,di,selic; repeatable")
	f.StringVar(&flags.Trades, "trades", "", "a CSV or .xlsx `FILE` of account,symbol,side,quantity,price")
	f.StringVar(&flags.data, "data", "", "take the trades, and any prices that no file gives, from the journal in a venue's data folder, `DIR`")
	f.BoolVar(&flags.stream, "stream", false, "take them from the stream that the settings name")
	f.StringSliceVar(&flags.Products, "products", nil, "settle only the products with these `CODES`")
	f.StringVar(&flags.Positions, "positions", "", "a CSV or .xlsx `FILE` of account,symbol,quantity, open at the end of the previous trading day")
	f.StringVar(&flags.Carry, "carry", "", "write the positions to carry forward to this `FILE`")
	f.Var(&flags.Locale.Decimal, "decimal", "the files' decimal mark, where they do not show it")
	f.BoolVar(&flags.Locale.DayFirst, "day-first", false, "read 09/03/2026 as 9 March, where the files do not show it")
	f.Var(&flags.Rounding, "rounding", "how each amount comes to the cent")
	f.BoolVar(&flags.asCSV, "csv", false, "write CSV")
	f.BoolVar(&flags.asJSON, "json", false, "write JSON")
	cmd.MarkFlagsOneRequired("trades", "data", "stream", "positions")
	cmd.MarkFlagsMutuallyExclusive("trades", "data", "stream")
	cmd.MarkFlagsMutuallyExclusive("csv", "json")
	return cmd
}

func (f *settleFlags) run(cmd *cobra.Command) error {
	if f.data == "" && !f.stream {
		return f.write(cmd, cmd.OutOrStdout())
	}
	settings, err := loadSettings(cmd)
	switch {
	case err != nil:
		return err
	case strings.Contains(f.data, "://"):
		return errors.New("--data names a folder; for a stream, put its servers in the setting stream.servers, and give --stream")
	case f.stream && len(settings.Stream.Servers) == 0:
		return errors.New("--stream needs the setting stream.servers, which lists the NATS servers")
	}
	settings.Data = f.data
	return journals.Print(cmd.Context(), settings, !f.stream, newLogger(settings.LogLevel), func(source journal.Source, out io.Writer) error {
		f.Journal = source
		return f.write(cmd, out)
	}, cmd.OutOrStdout())
}

func (f *settleFlags) write(cmd *cobra.Command, out io.Writer) error {
	rules, err := loadRulebook(cmd)
	if err != nil {
		return err
	}
	statement, err := f.Run(rules, f.date.orToday(), cmd.ErrOrStderr())
	switch {
	case err != nil:
		return err
	case f.asCSV:
		return statement.WriteCSV(out)
	case f.asJSON:
		return statement.WriteJSON(out)
	}
	return statement.WriteTable(out)
}
