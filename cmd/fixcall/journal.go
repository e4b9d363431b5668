package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/jetstream"
	"github.com/fixcall/fixcall/internal/store/journal"
)

func journalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "journal",
		Short: "Read a journal, which a venue may be using, or move it",
		Long: `Read a journal, which a venue may be using, or move it.

verify, dump and trades read the folder that is named as an argument or by --data.
With neither, they read the stream if stream.servers is set, and otherwise the data folder.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	dataFlag(cmd.PersistentFlags())
	cmd.AddCommand(
		journalReader("verify", "Check every record, and rebuild the venue as a start would", verifyJournal),
		journalReader("dump", "Print every record and event, a line of JSON each", record.Dump),
		journalReader("trades", "Print every trade, a line of JSON each", printTrades),
		journalMover("to-stream", "Copy a folder's journal into a new stream", copyToStream),
		journalMover("from-stream", "Copy the stream's journal into a new folder", copyFromStream),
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

// readJournal passes on the journal that the settings name: the stream, unless there is none or a folder was asked for.
func readJournal(ctx context.Context, settings *config.Settings, folder bool, read func(journal.Source) error) error {
	if folder || len(settings.Stream.Servers) == 0 {
		return read(journal.Directory(settings.Data))
	}
	source, err := jetstream.Open(ctx, settings.Stream, newLogger(settings.LogLevel))
	if err != nil {
		return err
	}
	defer source.Close()
	return read(source)
}

func journalReader(name, short string, read func(journal.Source, io.Writer) error) *cobra.Command {
	return journalSubcommand(name, short, func(cmd *cobra.Command, settings *config.Settings, folder bool) error {
		return readJournal(cmd.Context(), settings, folder, func(source journal.Source) error {
			out := bufio.NewWriter(cmd.OutOrStdout())
			return errors.Join(read(source, out), out.Flush())
		})
	})
}

func journalMover(name, short string, move func(context.Context, *config.Settings, zerolog.Logger) (journal.Extent, error)) *cobra.Command {
	return journalSubcommand(name, short, func(cmd *cobra.Command, settings *config.Settings, _ bool) error {
		if len(settings.Stream.Servers) == 0 {
			return errors.New("setting stream.servers is not given; it must list the NATS servers, such as nats://127.0.0.1:4222")
		}
		copied, err := move(untilInterrupted(cmd), settings, newLogger(settings.LogLevel))
		if err == nil {
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "copied %d bytes, up to position %d\n", copied.End-copied.Start, copied.End)
		}
		return err
	})
}

func copyToStream(ctx context.Context, settings *config.Settings, log zerolog.Logger) (copied journal.Extent, err error) {
	dir := journal.Directory(settings.Data)
	if _, err := os.Stat(settings.Data); err != nil {
		return copied, fmt.Errorf("the data folder cannot be read: %w", err)
	}
	// A venue that went on writing to the folder would trade what the stream never hears of.
	lock, err := journal.OpenFiles(dir, log)
	if err != nil {
		return copied, err
	}
	copied, err = jetstream.Import(ctx, dir, settings.Stream, log)
	return copied, errors.Join(err, lock.Close())
}

func copyFromStream(ctx context.Context, settings *config.Settings, log zerolog.Logger) (copied journal.Extent, err error) {
	source, err := jetstream.Open(ctx, settings.Stream, log)
	if err != nil {
		return copied, err
	}
	defer source.Close()
	leader, err := source.Leader()
	if err != nil {
		return copied, err
	}
	if leader != "" {
		log.Warn().Str("leader", leader).Msg("a venue may be serving from the stream; what it does from now on will not be in the copy")
	}
	return journal.Directory(settings.Data).Import(source, log)
}

func verifyJournal(source journal.Source, out io.Writer) error {
	s, err := record.Verify(source)
	if err != nil {
		return err
	}
	report := fmt.Sprintf("ok: %d records in %d bytes, with %d orders and %d trades; a start restores %d open orders\n",
		s.Records, s.End-s.Start, s.Orders, s.Trades, s.OpenOrders)
	if s.Start > 0 {
		report += fmt.Sprintf("the first %d bytes have been removed, and are not counted\n", s.Start)
	}
	if len(s.Torn) > 0 {
		report += fmt.Sprintf("a torn tail of %d bytes follows; a start drops it\n", len(s.Torn))
	}
	_, err = io.WriteString(out, report)
	return err
}

func printTrades(source journal.Source, out io.Writer) error {
	lines := json.NewEncoder(out)
	return record.Trades(source, func(at time.Time, trade *venue.Traded) error {
		return lines.Encode(struct {
			At time.Time `json:"at"`
			*venue.Traded
		}{at, trade})
	})
}
