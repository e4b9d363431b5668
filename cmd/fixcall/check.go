package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fixcall/fixcall/internal/tools/check"
	"github.com/fixcall/fixcall/spec"
)

// The exit statuses of check, after 0 for a file that is all valid.
const (
	someNotValid = 1
	unreadable   = 2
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
		Short: "Validate a FIX log or a CSV of orders",
		Long: "Validate a FIX log, or a CSV of symbol,side,quantity,price, by the venue's rules.\n" +
			"With no FILE, or with -, it reads standard input.\n" +
			"The exit status is 0 if every order is valid, 1 if some are not, and 2 if they could not be checked.",
		Example: "  fixcall check FIX.4.4-BROKER1-FIXCALL.messages.log.gz\n  fixcall check orders.csv --date 2026-03-09 --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			faults, err := flags.run(cmd, args)
			switch {
			case err != nil:
				return exitError{code: unreadable, err: err}
			case faults > 0:
				return exitError{code: someNotValid}
			}
			return nil
		},
	}
	f := cmd.Flags()
	f.Var(&flags.date, "date", "the trading date (default each FIX message's own, and today for a CSV)")
	f.BoolVar(&flags.call, "call", false, "judge the orders as entered during a call")
	f.BoolVar(&flags.all, "all", false, "list the valid orders too")
	f.BoolVar(&flags.asJSON, "json", false, "write a line of JSON for each order")
	f.Var(&flags.Decimal, "decimal", "a CSV's decimal mark, where the file does not show it")
	f.BoolVar(&flags.IgnoreFraming, "ignore-framing", false, "pass a wrong BodyLength or CheckSum, as in a log that was edited")
	f.BoolVar(&flags.IgnoreCustomTags, "ignore-custom-tags", false, "pass over tags that FIX 4.4 does not define")
	return cmd
}

func (f *checkFlags) run(cmd *cobra.Command, args []string) (faults int, err error) {
	if f.Rules, err = loadRulebook(cmd); err != nil {
		return 0, err
	}
	f.Date, f.Today, f.Phase = f.date.Date, spec.DateOf(time.Now()), spec.Continuous
	if f.call {
		f.Phase = spec.Call
	}
	file, err := openOrders(args)
	if err != nil {
		return 0, err
	}
	defer file.Close() //nolint:errcheck // only read

	in, out := withProgress(file, cmd.OutOrStdout())
	report := check.NewReport(out, f.style())
	if err = check.Run(in, f.Options, report.Add); err != nil {
		err = fmt.Errorf("%s: %w", file.Name(), err)
	} else {
		report.Summarise()
	}
	return report.Faults(), cmp.Or(err, report.Flush())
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

func openOrders(args []string) (*os.File, error) {
	switch {
	case len(args) > 1:
		return nil, fmt.Errorf("check takes one file, and was given %d", len(args))
	case len(args) == 0 && term.IsTerminal(int(os.Stdin.Fd())):
		return nil, errors.New("name a file, or pipe one to standard input")
	case len(args) == 0 || args[0] == "-":
		return os.Stdin, nil
	}
	return os.Open(args[0])
}

// withProgress shows a bar on a terminal while a long file is read.
func withProgress(file *os.File, out io.Writer) (io.Reader, io.Writer) {
	const longFileBytes = 8 << 20
	info, err := file.Stat()
	if err != nil || info.Size() < longFileBytes || !term.IsTerminal(int(os.Stderr.Fd())) {
		return file, out
	}
	bar := progressbar.NewOptions64(info.Size(),
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("checking"), progressbar.OptionShowBytes(true),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	reader := progressbar.NewReader(file, bar)
	return &reader, underBar{out, bar}
}

// underBar clears the bar before each write, since both may share the terminal.
type underBar struct {
	io.Writer
	bar *progressbar.ProgressBar
}

func (w underBar) Write(p []byte) (int, error) {
	_ = w.bar.Clear() // a bar that cannot be drawn is no reason to stop
	return w.Writer.Write(p)
}
