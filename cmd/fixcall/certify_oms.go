package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/tools/certify/oms"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

type certifyOMSFlags struct {
	options         oms.Options
	files           report.Files
	script, pattern string
	list, stay      bool
}

func certifyOMSCommand() *cobra.Command {
	var f certifyOMSFlags
	cmd := &cobra.Command{
		Use:   "oms",
		Short: "Take a broker's OMS through the steps of onboarding",
		Long: `Run a venue for one OMS, say what to do at each step, and grade the OMS's messages.
Progress is kept: run it again to take up the steps that have not been passed.
With --script b3 it rehearses B3's own script, in the entrypoint dialect; that is not B3's certificate.
Exit status: 0 certified, 1 not certified, 2 could not be run.`,
		Example: `  fixcall certify oms --html oms.html
  fixcall certify oms --script b3
  fixcall certify oms --run recovery/gap`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return verdict(f.run(cmd)) },
	}
	flags := cmd.Flags()
	settingFlag(flags, "fix", "fix.listen", "`address` for the OMS to connect to (default 127.0.0.1:9878)")
	settingFlag(flags, "http", "http.listen", "`address` for the API and the progress (default 127.0.0.1:9880)")
	settingFlag(flags, "clock", "clock", "the market's RFC 3339 `time`, which chooses the maturity (default now)")
	certifyReportFlags(flags, &f.files)
	flags.StringVar(&f.script, "script", "onboarding", "the `steps` to take: onboarding, in the fix44 dialect, or b3, in entrypoint")
	flags.StringVar(&f.options.OMS, "oms", "BROKER1", "the OMS's `CompID`")
	flags.StringVar(&f.options.Data, "data", "certification", "`folder` of the progress and of the venue's journal")
	flags.StringVar(&f.pattern, "run", "", "take the steps whose ids match this regular `expression`, passed or not")
	flags.BoolVar(&f.list, "list", false, "list the steps")
	flags.IntVar(&f.options.Attempts, "attempts", 3, "how many times to try a step before going on")
	flags.DurationVar(&f.options.Patience, "timeout", 10*time.Minute, "how long the OMS has for each instruction")
	flags.BoolVar(&f.stay, "stay", false, "after the last step, keep the venue open until interrupted")
	return cmd
}

func (f *certifyOMSFlags) run(cmd *cobra.Command) (certified bool, err error) {
	if f.options.Script, err = oms.ScriptNamed(f.script); err != nil {
		return false, err
	}
	steps, err := certifyChoose(slices.Clone(f.options.Script.Steps), f.pattern, func(s oms.Step) string { return s.ID })
	if err != nil {
		return false, err
	}
	if f.list {
		for _, s := range steps {
			_, _ = fmt.Fprintf(cmd.OutOrStdout(), "%-30s  %s [%s]\n", s.ID, s.Task, s.Rule)
		}
		return true, nil
	}
	if f.options.Attempts < 1 || f.options.Patience <= 0 {
		return false, errors.New("--attempts and --timeout must be above zero")
	}
	if f.options.Settings, err = loadSettings(cmd); err != nil {
		return false, err
	}
	f.options.Out, f.options.Log = cmd.OutOrStdout(), newLogger("error")
	if f.pattern == "" {
		steps = nil
	}
	return oms.Certify(untilInterrupted(cmd), f.options, steps, f.files, f.stay)
}
