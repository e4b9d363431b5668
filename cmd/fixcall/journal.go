package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/tools/journals"
)

func journalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "journal",
		Short: "Read a journal, which a venue may be using, back it up, restore it or move it",
		Long: `Read a journal, which a venue may be using, back it up, restore it or move it.

verify, dump and trades read the folder that is named as an argument or by --data.
With neither, they read the stream if stream.servers is set, and otherwise the data folder.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	dataFlag(cmd.PersistentFlags())
	cmd.AddCommand(
		journalReader("verify", "Check every record, and rebuild the venue as a start would", journals.Verify),
		journalReader("dump", "Print every record and event, a line of JSON each", record.Dump),
		journalReader("trades", "Print every trade, a line of JSON each", journals.Trades),
		journalMover("to-stream", "Copy a folder's journal into a new stream", journals.ToStream),
		journalMover("from-stream", "Copy the stream's journal into a new folder", journals.FromStream),
		backupCommand(),
		restoreCommand(),
	)
	return cmd
}

// journalSubcommand takes an argument that names the data folder. It tells run whether a folder was named, in that way or by --data.
func journalSubcommand(name, short string, run func(cmd *cobra.Command, settings *config.Settings, folder bool) error) *cobra.Command {
	return &cobra.Command{
		Use: name + " [FOLDER]", Short: short, Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			settings, err := loadSettings(cmd)
			if err != nil {
				return err
			}
			if len(args) > 0 {
				settings.Data = args[0]
			}
			return run(cmd, settings, len(args) > 0 || cmd.Flag("data").Changed)
		},
	}
}

func journalReader(name, short string, write journals.Printer) *cobra.Command {
	return journalSubcommand(name, short, func(cmd *cobra.Command, settings *config.Settings, folder bool) error {
		return journals.Print(cmd.Context(), settings, folder, newLogger(settings.LogLevel), write, cmd.OutOrStdout())
	})
}

func journalMover(name, short string, move func(context.Context, *config.Settings, zerolog.Logger) (journal.Extent, error)) *cobra.Command {
	return journalSubcommand(name, short, func(cmd *cobra.Command, settings *config.Settings, _ bool) error {
		if len(settings.Stream.Servers) == 0 {
			return errors.New("setting stream.servers is not given; it must list the NATS servers, such as nats://127.0.0.1:4222")
		}
		copied, err := move(untilInterrupted(cmd), settings, newLogger(settings.LogLevel))
		if err != nil {
			return err
		}
		return tellCopied(cmd, copied)
	})
}

func tellCopied(cmd *cobra.Command, copied journal.Extent) error {
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "copied %d bytes, up to position %d\n", copied.End-copied.Start, copied.End)
	return err
}
