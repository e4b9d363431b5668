package main

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/files/passfile"
	"github.com/fixcall/fixcall/internal/server"
	"github.com/fixcall/fixcall/internal/tools/certify/exchange"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/tools/certify/scenario"
)

type certifyVenueFlags struct {
	target                             scenario.Target
	files                              report.Files
	folder, pattern, passwords, fixCAs string
	profile, export                    string
	sessions                           []string
	list, remote                       bool
}

func certifyVenueCommand() *cobra.Command {
	var f certifyVenueFlags
	cmd := &cobra.Command{
		Use:   "venue --fix ADDR",
		Short: "Drive a FIX 4.4 acceptor through scenarios",
		Long: `Drive a FIX 4.4 acceptor through scenarios. It sends real orders, resets its
sessions' sequence numbers and cancels their orders, so use a test venue.
Exit status: 0 passed, 1 failed, 2 could not be run.`,
		Example: `  fixcall certify venue --fix 127.0.0.1:9878 --http 127.0.0.1:9880 --html venue.html
  fixcall certify venue --fix 127.0.0.1:5001 --profile venue.yaml
  fixcall certify venue --list --run '^frc/'`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return verdict(f.run(cmd)) },
	}
	flags := cmd.Flags()
	flags.StringVar((*string)(&f.target.Address), "fix", "", "`address` of the acceptor")
	settingFlag(flags, "http", "http.listen", "`address` of its HTTP API; without it, what needs phases or the clock is skipped")
	certifyReportFlags(flags, &f.files)
	flags.StringVar(&f.profile, "profile", "", "YAML `file` that describes another venue: its symbol, price, tick, lot, sessions, dialect and features")
	flags.StringVar(&f.export, "export", "", "write the built-in scenarios to this `folder` for editing, and send nothing")
	flags.StringVar(&f.folder, "scenarios", "", "run the .txt files in this `folder` in place of the built-in scenarios")
	flags.StringVar(&f.pattern, "run", "", "run only the scenarios whose names match this regular `expression`")
	flags.BoolVar(&f.list, "list", false, "list the scenarios and their rules, and send nothing")
	flags.BoolVar(&f.remote, "allow-remote", false, "allow an address beyond loopback")
	flags.StringVar(&f.target.CompID, "comp-id", "FIXCALL", "the acceptor's `CompID`")
	flags.StringSliceVar(&f.sessions, "sessions", []string{"BROKER1", "BROKER2"}, "`CompIDs` of the order-entry sessions A and B, of two firms; a profile needs only one")
	flags.StringVar((*string)(&f.target.Dialect), "dialect", "", "the sessions' `dialect`, fix44 or entrypoint, if there is no --http to tell (default fix44)")
	flags.StringVar(&f.target.DropCopy, "drop-copy", "DROPCOPY1", "`CompID` of a drop copy of both firms, or \"\" for none")
	flags.StringVar(&f.passwords, "passwords", "", "`file` with a CompID, a space and a password on each line")
	flags.StringVar(&f.fixCAs, "fix-ca", "", "use TLS for FIX, trusting the certificates in this PEM `file`")
	flags.String("ca", "", "use HTTPS for the API, trusting the certificates in this PEM `file`")
	flags.DurationVar(&f.target.Patience, "timeout", 5*time.Second, "how long to wait for each message")
	return cmd
}

func (f *certifyVenueFlags) run(cmd *cobra.Command) (passed bool, err error) {
	out := cmd.OutOrStdout()
	if cmd.Flag("export").Changed {
		if f.export == "" {
			return false, errors.New("--export needs a folder")
		}
		files, err := scenario.Export(f.export)
		if err == nil {
			_, _ = fmt.Fprintf(out, "Wrote %d files to %s. Run them with --scenarios.\n", files, f.export)
		}
		return true, err
	}
	if err := f.describe(cmd); err != nil {
		return false, err
	}
	scenarios, err := scenario.Load(f.folder, f.target.Profile)
	if err == nil {
		scenarios, err = certifyChoose(scenarios, f.pattern, func(s *scenario.Scenario) string { return s.Name })
	}
	if err != nil {
		return false, err
	}
	if f.list {
		for _, s := range scenarios {
			_, _ = fmt.Fprintf(out, "%-38s  %s [%s]\n", s.Name, s.Title, s.Rule)
		}
		return true, nil
	}
	if err := f.aim(cmd); err != nil {
		return false, err
	}
	if err := f.files.Check(); err != nil {
		return false, err
	}
	r, err := f.target.Certify(untilInterrupted(cmd), scenarios, f.pattern != "", out)
	if err != nil {
		return false, err
	}
	return r.Good, f.files.Write(r)
}

// describe reads the profile, which stands in for the flags that were not given.
func (f *certifyVenueFlags) describe(cmd *cobra.Command) (err error) {
	t, unset := &f.target, func(flag string) bool { return !cmd.Flag(flag).Changed }
	if unset("profile") {
		return nil
	}
	if t.Profile, err = scenario.LoadProfile(f.profile); err != nil {
		return err
	}
	if unset("comp-id") {
		t.CompID = cmp.Or(t.Profile.CompID, t.CompID)
	}
	if unset("sessions") && len(t.Profile.Sessions) > 0 {
		f.sessions = t.Profile.Sessions
	}
	if unset("drop-copy") {
		t.DropCopy = t.Profile.DropCopy
	}
	t.Dialect = cmp.Or(t.Dialect, config.Dialect(t.Profile.Dialect))
	return nil
}

// aim completes the target from the flags and the settings.
func (f *certifyVenueFlags) aim(cmd *cobra.Command) (err error) {
	t := &f.target
	enough := len(f.sessions) == 2 && f.sessions[0] != f.sessions[1] || len(f.sessions) == 1 && t.Profile != nil
	switch {
	case !enough || slices.Contains(f.sessions, "") || slices.Contains(f.sessions, t.DropCopy):
		return errors.New("--sessions needs two order-entry CompIDs that differ, such as BROKER1,BROKER2; with --profile, one is enough")
	case t.Dialect != "" && t.Dialect != config.FIX44 && t.Dialect != config.EntryPoint:
		return fmt.Errorf("--dialect is %q; it must be fix44 or entrypoint", t.Dialect)
	case t.Patience <= 0:
		return errors.New("--timeout must be above zero")
	}
	if t.A = f.sessions[0]; len(f.sessions) > 1 {
		t.B = f.sessions[1]
	}
	if err := f.checkAddress("--fix", t.Address); err != nil {
		return err
	}
	if flag := cmd.Flag("http"); flag.Changed {
		if err := f.checkAddress("--http", config.Address(flag.Value.String())); err != nil {
			return err
		}
		client, err := apiClient(cmd)
		if err != nil {
			return err
		}
		// A redirection could lead beyond loopback.
		client.HTTP.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
		t.API = &exchange.Operator{Client: client}
	}
	if f.fixCAs != "" {
		if t.TLS, err = server.Trusting(f.fixCAs); err != nil {
			return fmt.Errorf("--fix-ca: %w", err)
		}
	}
	if t.Passwords, err = passfile.ByCompID(f.passwords); err != nil {
		return err
	}
	t.Rules, err = loadRulebook(cmd)
	return err
}

func (f *certifyVenueFlags) checkAddress(flag string, address config.Address) error {
	if _, _, err := net.SplitHostPort(string(address)); err != nil {
		return fmt.Errorf("%s is %q; it must be a host and a port, such as 127.0.0.1:9878", flag, address)
	}
	if !address.Loopback() && !f.remote {
		return fmt.Errorf("%s %s is not on loopback, and the scenarios send real orders; add --allow-remote if it is a test venue", flag, address)
	}
	return nil
}
