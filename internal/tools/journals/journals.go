// Package journals prints what a journal holds, and copies one between a folder and a stream.
package journals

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

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/jetstream"
	"github.com/fixcall/fixcall/internal/store/journal"
)

// Printer writes out something of a journal.
type Printer func(journal.Source, io.Writer) error

// read opens the journal that the settings name: the stream, unless there is none or the folder is asked for.
func read(ctx context.Context, settings *config.Settings, folder bool, log zerolog.Logger, use func(journal.Source) error) error {
	if folder || len(settings.Stream.Servers) == 0 {
		return use(journal.Directory(settings.Data))
	}
	stream, err := jetstream.Open(ctx, settings.Stream, log)
	if err != nil {
		return err
	}
	defer stream.Close()
	return use(stream)
}

// Print writes out the stream's journal, or the data folder's if there is no stream or that is asked for.
func Print(ctx context.Context, settings *config.Settings, folder bool, log zerolog.Logger, write Printer, w io.Writer) error {
	out := bufio.NewWriter(w)
	return errors.Join(read(ctx, settings, folder, log, func(source journal.Source) error { return write(source, out) }), out.Flush())
}

// ToStream copies the data folder's journal into a new stream.
func ToStream(ctx context.Context, settings *config.Settings, log zerolog.Logger) (copied journal.Extent, err error) {
	dir := journal.Directory(settings.Data)
	if _, err := os.Stat(settings.Data); err != nil {
		return copied, fmt.Errorf("the data folder cannot be read: %w", err)
	}
	if err := dir.CheckServable(); err != nil {
		return copied, err
	}
	// A venue that went on writing to the folder would trade what the stream never hears of.
	lock, err := journal.OpenFiles(dir, log)
	if err != nil {
		return copied, err
	}
	copied, err = jetstream.Import(ctx, dir, settings.Stream, log)
	return copied, errors.Join(err, lock.Close())
}

// FromStream copies the stream's journal into a new data folder.
func FromStream(ctx context.Context, settings *config.Settings, log zerolog.Logger) (copied journal.Extent, err error) {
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

// Verify checks every record, and says what a start would restore.
func Verify(source journal.Source, out io.Writer) error {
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

// Trades writes a line of JSON for each trade.
func Trades(source journal.Source, out io.Writer) error {
	lines := json.NewEncoder(out)
	return record.Trades(source, func(at time.Time, trade *venue.Traded) error {
		return lines.Encode(struct {
			At time.Time `json:"at"`
			*venue.Traded
		}{at, trade})
	})
}
