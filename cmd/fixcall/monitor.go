package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

type monitorFlags struct {
	session monitorSessionFlags
	monitor.Job
	date, openingDate    dateFlag
	webhook, webhookFile string
	strict               bool
}

func monitorCommand() *cobra.Command {
	var flags monitorFlags
	flags.Rules.Burst = book.Burst{Count: 10, Within: 10 * time.Second}
	cmd := &cobra.Command{
		Use:   "monitor",
		Short: "Follow a drop copy: positions, alerts and reconciliation",
		Long: "Log on to FIX drop copies, or read logs of them, and build orders and positions from that alone.\n" +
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
	f.BoolVar(&flags.History, "history", false, "with --offline, read the archived days too")
	f.Var(&flags.RollAt, "roll-at", "São Paulo time at which positions are carried into a new day and the old one is archived, or off")
	f.StringVar(&flags.OpeningFile, "opening", "", "begin the day with the positions in this CSV or .xlsx `file`")
	f.Var(&flags.openingDate, "opening-date", "the trade date that those positions open; earlier fills are in them already")
	f.StringArrayVar(&flags.Logs, "log", nil, "read this FIX log `file`, or - for standard input, and do not log on; may be repeated")
	f.BoolVar(&flags.Compare.Log.IgnoreFraming, "ignore-framing", false, "in a log, count a report with a wrong BodyLength or CheckSum")
	f.BoolVar(&flags.Compare.Log.IgnoreSequence, "ignore-sequence", false, "in a log, do not look for gaps in MsgSeqNum")
	f.Var(&flags.Rules.Limits, "position-limit", "alert past this net position, as 500 or 'account=*,symbol=FRC*,max=500'; may be repeated")
	f.Var(&flags.Rules.Burst, "refusals", "alert on so many refusals to one session in so long, or off")
	f.BoolVar(&flags.strict, "fail-on-alert", false, "exit with 1 if there has been any alert")
	f.StringVar(&flags.webhook, "webhook", "", "post each alert to this `URL`, as JSON")
	f.StringVar(&flags.webhookFile, "webhook-file", "", "a `file` that holds that URL, where it is a secret")
	f.StringVar(&flags.Metrics, "metrics", "", "serve Prometheus metrics at `host:port`/metrics")
	f.StringVar(&flags.Reconcile, "reconcile", "", "catch up, compare with an OMS's fills in this CSV, .xlsx or FIX log `file`, and exit")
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
	case given("webhook") && given("webhook-file"):
		return errors.New("give only one of --webhook and --webhook-file")
	case len(slices.DeleteFunc(append([]string{f.Reconcile, f.OpeningFile}, f.Logs...), func(path string) bool { return path != "-" })) > 1:
		return errors.New("only one of --log, --opening and --reconcile can read standard input")
	case given("config"):
		return errors.New("monitor reads no settings file; everything is a flag")
	case f.Timeout <= 0:
		return fmt.Errorf("--timeout must be more than zero, not %v", f.Timeout)
	}
	for _, name := range []string{"reconcile", "opening", "webhook", "webhook-file", "metrics"} {
		if given(name) && cmd.Flag(name).Value.String() == "" {
			return fmt.Errorf("--%s needs a value", name)
		}
	}
	for _, rule := range []struct {
		flags, when string
		holds       bool
	}{
		{"session account date by-terms", "with --reconcile", f.Reconcile != ""},
		{"decimal day-first", "with --reconcile or --opening", f.Reconcile+f.OpeningFile != ""},
		{"opening-date", "with --opening", f.OpeningFile != ""},
		{"history", "with --offline", f.Offline},
		{"webhook webhook-file metrics", "without --offline", !f.Offline},
		{"roll-at", "without --log and --offline", len(f.Logs) == 0 && !f.Offline},
	} {
		for name := range strings.FieldsSeq(rule.flags) {
			if given(name) && !rule.holds {
				return fmt.Errorf("--%s has an effect only %s", name, rule.when)
			}
		}
	}
	return nil
}

// hook is nil if there is no webhook.
func (f *monitorFlags) hook() (*monitor.Webhook, error) {
	flag, address := "--webhook", f.webhook
	if f.webhookFile != "" {
		const maxBytes = 8 << 10
		text, err := textfile.ReadFile(f.webhookFile, maxBytes)
		if err != nil {
			return nil, fmt.Errorf("--webhook-file: %w", err)
		}
		flag, address = "--webhook-file", strings.Trim(string(text), "\ufeff \t\r\n")
	} else if address == "" {
		return nil, nil
	}
	hook, err := monitor.NewWebhook(address)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return hook, nil
}

func (f *monitorFlags) run(cmd *cobra.Command, args []string) (summary monitor.Summary, err error) {
	if err := f.check(cmd, args); err != nil {
		return summary, err
	}
	if f.Webhook, err = f.hook(); err != nil {
		return summary, err
	}
	f.Compare.Date, f.OpeningDate, f.Once = f.date.Date, f.openingDate.Date, f.Once || f.Reconcile != ""
	f.Feeds = func() ([]fixclient.Session, error) { return f.session.feeds(fixclient.Session{Once: f.Once}) }
	return f.Run(func() context.Context { return untilInterrupted(cmd) }, newLogger("info"))
}
