package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fixcall/fixcall/internal/tools/monitor"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/internal/tools/monitor/reconcile"
)

// The exit statuses of monitor, after 0 for nothing amiss.
const (
	monitorFoundFault   = 1
	monitorInconclusive = 2
)

type monitorFlags struct {
	session monitorSessionFlags
	rules   book.Rules
	compare reconcile.Options
	date    dateFlag

	logs                  []string
	data, reconcile       string
	timeout               time.Duration
	once, offline         bool
	asJSON, plain, strict bool
}

func monitorCommand() *cobra.Command {
	flags := monitorFlags{rules: book.Rules{Burst: book.Burst{Count: 10, Within: 10 * time.Second}}}
	cmd := &cobra.Command{
		Use:   "monitor",
		Short: "Follow a drop copy: positions, alerts and reconciliation",
		Long: "Log on to FIX 4.4 drop copies, or read logs of them, and build orders and positions from that alone.\n" +
			"The exit status is 1 if a reconciliation finds a break, and 2 if nothing can be concluded.",
		Example: "  fixcall monitor --position-limit 'symbol=FRC*,max=1000'\n" +
			"  fixcall monitor --connect 127.0.0.1:9878 --session BROKER1 --reconcile fills.csv\n" +
			"  fixcall monitor --log dropcopy.log.gz --json",
		RunE: func(cmd *cobra.Command, args []string) error {
			switch summary, err := flags.run(cmd, args); {
			case err != nil:
				return exitError{code: monitorInconclusive, err: err}
			case summary.Reconciled != nil && summary.Reconciled.Breaks > 0, flags.strict && len(summary.Alerts) > 0:
				return exitError{code: monitorFoundFault}
			default:
				return nil
			}
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	flags.session.register(f)
	f.StringVar(&flags.data, "data", filepath.Join("data", "monitor"), "`folder` that keeps what the drop copies sent")
	f.BoolVar(&flags.once, "once", false, "catch up, report and exit")
	f.DurationVar(&flags.timeout, "timeout", time.Minute, "how long catching up may take, with --once or --reconcile")
	f.BoolVar(&flags.offline, "offline", false, "read the data folder, even of a running monitor, and do not log on")
	f.StringArrayVar(&flags.logs, "log", nil, "read this FIX log `file`, or - for standard input, and do not log on; may be repeated")
	f.BoolVar(&flags.compare.Log.IgnoreFraming, "ignore-framing", false, "in a log, count a report with a wrong BodyLength or CheckSum")
	f.BoolVar(&flags.compare.Log.IgnoreSequence, "ignore-sequence", false, "in a log, do not look for gaps in MsgSeqNum")
	f.Var(&flags.rules.Limits, "position-limit", "alert past this net position, as 500 or 'account=*,symbol=FRC*,max=500'; may be repeated")
	f.Var(&flags.rules.Burst, "refusals", "alert on so many refusals to one session in so long, or off")
	f.BoolVar(&flags.strict, "fail-on-alert", false, "exit with 1 if there has been any alert")
	f.StringVar(&flags.reconcile, "reconcile", "", "catch up, compare with an OMS's fills in this CSV or FIX log `file`, and exit")
	f.StringSliceVar(&flags.compare.Sessions, "session", nil, "reconcile only the fills of these order-entry `sessions`")
	f.StringSliceVar(&flags.compare.Accounts, "account", nil, "reconcile only the fills of these `accounts`")
	f.Var(&flags.date, "date", "reconcile only the fills of this trade date")
	f.BoolVar(&flags.compare.ByTerms, "by-terms", false, "match fills by symbol, side, quantity and price, where the OMS has identifiers of its own")
	f.Var(&flags.compare.Decimal, "decimal", "a CSV's decimal mark, where the file does not show it")
	f.BoolVar(&flags.compare.DayFirst, "day-first", false, "read 09/03/2026 in a CSV as 9 March")
	f.BoolVar(&flags.asJSON, "json", false, "write a line of JSON for each event")
	f.BoolVar(&flags.plain, "plain", false, "write lines of text on a terminal too, in place of the live view")
	return cmd
}

func (f *monitorFlags) check(cmd *cobra.Command, args []string) error {
	given := cmd.Flags().Changed
	switch {
	case len(args) > 0:
		return fmt.Errorf("monitor takes only flags; to read %s, put --log or --reconcile before it", args[0])
	case len(f.logs) > 0 && f.offline, given("connect") && (len(f.logs) > 0 || f.offline):
		return errors.New("give only one of --connect, --log and --offline")
	case given("reconcile") && f.reconcile == "":
		return errors.New("--reconcile needs a file")
	case given("config"):
		return errors.New("monitor reads no settings file; everything is a flag")
	case f.timeout <= 0:
		return errors.New("--timeout must be more than zero")
	}
	for _, name := range []string{"session", "account", "date", "by-terms", "decimal", "day-first"} {
		if given(name) && f.reconcile == "" {
			return fmt.Errorf("--%s has an effect only with --reconcile", name)
		}
	}
	return nil
}

func (f *monitorFlags) run(cmd *cobra.Command, args []string) (summary monitor.Summary, err error) {
	if err := f.check(cmd, args); err != nil {
		return summary, err
	}
	f.compare.Date, f.once = f.date.Date, f.once || f.reconcile != ""
	var records *reconcile.Records
	if f.reconcile != "" {
		if records, err = f.readRecords(); err != nil {
			return summary, err
		}
	}
	live := len(f.logs) == 0 && !f.offline
	viewing := live && !f.once && !f.asJSON && !f.plain && term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("TERM") != "dumb"
	out, log := f.output(cmd, live, viewing)
	m := monitor.New(f.rules, out, log)
	switch {
	case live:
		err = f.follow(untilInterrupted(cmd), m, viewing)
	case f.offline:
		err = m.ReadFolder(f.data)
	default:
		err = f.readLogs(m)
	}
	if err != nil {
		_ = out.Flush() // what came before the error is still worth having
		return summary, err
	}
	return m.Conclude(records)
}

func (f *monitorFlags) output(cmd *cobra.Command, live, viewing bool) (monitor.Output, zerolog.Logger) {
	log := newLogger("info")
	if f.asJSON {
		return monitor.NewJSON(cmd.OutOrStdout()), log
	}
	if viewing && term.IsTerminal(int(os.Stderr.Fd())) {
		log = zerolog.Nop()
	}
	text := monitor.NewText(cmd.OutOrStdout())
	text.Trades, text.Hushed = live && !f.once, viewing
	return text, log
}

func (f *monitorFlags) readRecords() (*reconcile.Records, error) {
	file, err := openOrders([]string{f.reconcile})
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	records, err := reconcile.Read(file, file.Name(), f.compare)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name(), err)
	}
	return records, nil
}

func (f *monitorFlags) readLogs(m *monitor.Monitor) error {
	for _, path := range f.logs {
		file, err := openOrders([]string{path})
		if err != nil {
			return err
		}
		if err := errors.Join(m.ReadLog(file.Name(), file, f.compare.Log), file.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (f *monitorFlags) follow(ctx context.Context, m *monitor.Monitor, viewing bool) error {
	feeds, err := f.session.feeds(feed.Feed{Once: f.once})
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	var view sync.WaitGroup
	defer view.Wait()
	defer stop()
	if viewing {
		view.Go(func() { m.Watch(ctx, os.Stdout) })
	}
	if f.once {
		defer time.AfterFunc(f.timeout, stop).Stop()
	}
	if err := m.Follow(ctx, f.data, feeds); err != nil || !f.once {
		return err
	}
	return m.Behind()
}
