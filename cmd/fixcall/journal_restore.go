package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/tools/journals"
	"github.com/fixcall/fixcall/spec"
)

func backupCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "backup FOLDER",
		Short: "Copy the journal, from the stream or the data folder, into a new folder",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			settings, err := loadSettings(cmd)
			if err != nil {
				return err
			}
			copied, err := journals.Backup(untilInterrupted(cmd), settings, args[0], newLogger(settings.LogLevel))
			if err != nil {
				return err
			}
			return tellCopied(cmd, copied)
		},
	}
}

func restoreCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "restore [BACKUP]",
		Short: "Go on from a backup, or from a journal that has lost its end",
		Long: `Go on from a backup, or from a journal that has lost its end. Stop the venue first.

BACKUP is a folder, and is only read. It is copied into the stream if stream.servers
is set, and otherwise into the data folder, which must hold no journal. Without it,
whatever that stream or folder holds is taken as it is, even a stream that is empty.

Whatever was done after the journal's end is given up. So the venue or filter then:
  - takes only cancels, until fixcall ctl reopen;
  - gives out ids above all that it can have given;
  - has each session start again from MsgSeqNum 1;
  - refuses, for a day, an order that may have been sent before.

The working orders are printed as CSV, to reconcile with the brokers.`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			settings, err := loadSettings(cmd)
			if err != nil {
				return err
			}
			backup := ""
			if len(args) > 0 {
				backup = args[0]
			}
			r, err := journals.Restore(untilInterrupted(cmd), settings, backup, newLogger(settings.LogLevel))
			if err != nil {
				return err
			}
			if r.Ends.IsZero() {
				cmd.PrintErrln("The journal was empty: every order and position is lost.")
			} else {
				cmd.PrintErrf("Restored as of %s, with %d working orders.\n", r.Ends.In(spec.Zone()).Format(time.RFC3339), len(r.Working))
			}
			cmd.PrintErrf("Ids go on from %d. Start it, reconcile, and then run: fixcall ctl reopen\n", r.LastID)
			return r.WriteWorking(cmd.OutOrStdout())
		},
	}
}
