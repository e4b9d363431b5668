package main

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fixcall/fixcall/internal/tools/check"
	"github.com/fixcall/fixcall/spec"
)

type checkFlags struct {
	check.Options
	date              dateFlag
	call, all, asJSON bool
}

func checkCommand() *cobra.Command {
	var flags checkFlags
	cmd := &cobra.Command{
		Use:   "check [FILE]",
		Short: "Validate a FIX log or a table of orders",
		Long: "Validate a FIX log, or a CSV or .xlsx of symbol,side,quantity,price, by the venue's rules.\n" +
			"With no FILE, or with -, it reads standard input.\n" +
			"The exit status is 0 if every order is valid, 1 if some are not, and 2 if they could not be checked.",
		Example: "  fixcall check FIX.4.4-BROKER1-FIXCALL.messages.log.gz\n  fixcall check orders.csv --date 2026-03-09 --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			faults, err := flags.run(cmd, args)
			return verdict(faults == 0, err)
		},
	}
	f := cmd.Flags()
	f.Var(&flags.date, "date", "the trading date (default each FIX message's own, and today for a CSV)")
	f.BoolVar(&flags.call, "call", false, "judge the orders as entered during a call")
	f.BoolVar(&flags.all, "all", false, "list the valid orders too")
	f.BoolVar(&flags.asJSON, "json", false, "write a line of JSON for each order")
	f.Var(&flags.Decimal, "decimal", "a CSV's decimal mark, where the file does not show it")
	f.Var(&flags.Dialect, "dialect", "a log's dialect (default what each session shows)")
	f.BoolVar(&flags.IgnoreFraming, "ignore-framing", false, "pass a wrong BodyLength or CheckSum, as in a log that was edited")
	f.BoolVar(&flags.IgnoreCustomTags, "ignore-custom-tags", false, "pass over tags that the dialect does not define")
	return cmd
}

func (f *checkFlags) run(cmd *cobra.Command, args []string) (faults int, err error) {
	if f.Rules, err = loadRulebook(cmd); err != nil {
		return 0, err
	}
	f.Date, f.Today, f.Phase = f.date.Date, spec.DateOf(time.Now()), spec.Continuous
	f.Notice = func(text string) { cmd.PrintErrln(text) }
	if f.call {
		f.Phase = spec.Call
	}
	switch {
	case len(args) > 1:
		return 0, fmt.Errorf("check takes one file, and was given %d", len(args))
	case len(args) == 0 && term.IsTerminal(int(os.Stdin.Fd())):
		return 0, errors.New("name a file, or pipe one to standard input")
	}
	return check.File(append(args, "-")[0], f.Options, f.style(), cmd.OutOrStdout())
}

func (f *checkFlags) style() check.Style {
	switch {
	case f.asJSON:
		return check.JSON
	case f.all:
		return check.Everything
	}
	return check.Faults
}
