// Command fixcall is a FIX 4.4 venue and validator for B3's listed derivatives.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	root := &cobra.Command{
		Use:           "fixcall",
		Short:         "A FIX 4.4 venue and validator for B3's listed derivatives",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.PersistentFlags().String("config", "", "settings `file` (default: $FIXCALL_CONFIG, or "+defaultSettingsFile+" if there is one)")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return exitError{code: 2, err: fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())}
	})
	root.AddCommand(
		demoCommand(),
		serveCommand(),
		filterCommand(),
		ctlCommand(),
		specCommand(),
		checkCommand(),
		settleCommand(),
		monitorCommand(),
		certifyCommand(),
		journalCommand(),
		benchCommand(),
		initCommand(),
		dictionaryCommand(),
		passwordCommand(),
		tokenCommand(),
		versionCommand(),
	)

	err := root.Execute()
	if err == nil {
		return
	}
	exit, ok := errors.AsType[exitError](err)
	if !ok {
		exit = exitError{code: 1, err: err}
	}
	if exit.err != nil {
		fmt.Fprintln(os.Stderr, "fixcall:", exit.err)
	}
	os.Exit(exit.code)
}

// exitError ends the program with a status, and with a message if err is set.
type exitError struct {
	code int
	err  error
}

func (e exitError) Error() string { return fmt.Sprintf("exit status %d: %v", e.code, e.err) }

// untilInterrupted ends at the first SIGINT or SIGTERM. A second one kills the process.
func untilInterrupted(cmd *cobra.Command) context.Context {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx
}

// verdict gives the exit status: 0 for a pass, 1 for a failure, 2 for no verdict.
func verdict(passed bool, err error) error {
	switch {
	case err != nil:
		return exitError{code: 2, err: err}
	case !passed:
		return exitError{code: 1}
	default:
		return nil
	}
}
