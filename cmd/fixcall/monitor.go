package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

type monitorFlags struct {
	session monitorSessionFlags
	monitor.Job
	date   dateFlag
	strict bool
}

func monitorCommand() *cobra.Command {
	var flags monitorFlags
	flags.Rules.Burst = book.Burst{Count: 10, Within: 10 * time.Second}
	cmd := &cobra.Command{
		Use:   "monitor",
		Short: "Follow a drop copy: positions, alerts and reconciliation",
		Long: "Log on to FIX 4.4 drop copies, or read logs of them, and build orders and positions from that alone.\n" +
			"The exit status is 1 if a reconciliation finds a break, and 2 if nothing can be concluded.",
		Example: "  fixcall monitor --position-limit 'symbol=FRC*,max=1000'\n" +
			"  fixcall monitor --connect 127.0.0.1:9878 --session BROKER1 --reconcile fills.csv\n" +
			"  fixcall monitor --log dropcopy.log.gz --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			summary, err := flags.run(cmd, args)
			broken, alerted := summary.Reconciled != nil && summary.Reconciled.Breaks > 0, flags.strict && len(summary.Alerts) > 0
			return verdict(!broken && !alerted, err)
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	flags.session.register(f)
	f.StringVar(&flags.Data, "data", filepath.Join("data", "monitor"), "`folder` that keeps what the drop copies sent")
	f.BoolVar(&flags.Once, "once", false, "catch up, report and exit")
	f.DurationVar(&flags.Timeout, "timeout", time.Minute, "how long catching up may take, with --once or --reconcile")
	f.BoolVar(&flags.Offline, "offline", false, "read the data folder, even of a running monitor, and do not log on")
	f.StringArrayVar(&flags.Logs, "log", nil, "read this FIX log `file`, or - for standard input, and do not log on; may be repeated")
	f.BoolVar(&flags.Compare.Log.IgnoreFraming, "ignore-framing", false, "in a log, count a report with a wrong BodyLength or CheckSum")
	f.BoolVar(&flags.Compare.Log.IgnoreSequence, "ignore-sequence", false, "in a log, do not look for gaps in MsgSeqNum")
	f.Var(&flags.Rules.Limits, "position-limit", "alert past this net position, as 500 or 'account=*,symbol=FRC*,max=500'; may be repeated")
	f.Var(&flags.Rules.Burst, "refusals", "alert on so many refusals to one session in so long, or off")
	f.BoolVar(&flags.strict, "fail-on-alert", false, "exit with 1 if there has been any alert")
	f.StringVar(&flags.Reconcile, "reconcile", "", "catch up, compare with an OMS's fills in this CSV or FIX log `file`, and exit")
	f.StringSliceVar(&flags.Compare.Sessions, "session", nil, "reconcile only the fills of these order-entry `sessions`")
	f.StringSliceVar(&flags.Compare.Accounts, "account", nil, "reconcile only the fills of these `accounts`")
	f.Var(&flags.date, "date", "reconcile only the fills of this trade date")
	f.BoolVar(&flags.Compare.ByTerms, "by-terms", false, "match fills by symbol, side, quantity and price, where the OMS has identifiers of its own")
	f.Var(&flags.Compare.Decimal, "decimal", "a CSV's decimal mark, where the file does not show it")
	f.BoolVar(&flags.Compare.DayFirst, "day-first", false, "read 09/03/2026 in a CSV as 9 March")
	f.BoolVar(&flags.JSON, "json", false, "write a line of JSON for each event")
	f.BoolVar(&flags.Plain, "plain", false, "write lines of text on a terminal too, in place of the live view")
	return cmd
}

func (f *monitorFlags) check(cmd *cobra.Command, args []string) error {
	given := cmd.Flags().Changed
	switch {
	case len(args) > 0:
		return fmt.Errorf("monitor takes only flags; to read %s, put --log or --reconcile before it", args[0])
	case len(f.Logs) > 0 && f.Offline, given("connect") && (len(f.Logs) > 0 || f.Offline):
		return errors.New("give only one of --connect, --log and --offline")
	case given("reconcile") && f.Reconcile == "":
		return errors.New("--reconcile needs a file")
	case given("config"):
		return errors.New("monitor reads no settings file; everything is a flag")
	case f.Timeout <= 0:
		return errors.New("--timeout must be more than zero")
	}
	for _, name := range []string{"session", "account", "date", "by-terms", "decimal", "day-first"} {
		if given(name) && f.Reconcile == "" {
			return fmt.Errorf("--%s has an effect only with --reconcile", name)
		}
	}
	return nil
}

func (f *monitorFlags) run(cmd *cobra.Command, args []string) (summary monitor.Summary, err error) {
	if err := f.check(cmd, args); err != nil {
		return summary, err
	}
	f.Compare.Date, f.Once = f.date.Date, f.Once || f.Reconcile != ""
	f.Feeds = func() ([]fixclient.Session, error) { return f.session.feeds(fixclient.Session{Once: f.Once}) }
	return f.Run(func() context.Context { return untilInterrupted(cmd) }, newLogger("info"))
}
