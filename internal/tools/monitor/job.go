package monitor

import (
	"context"
	"errors"
	"os"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/term"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/reconcile"
)

// Job is one run of the monitor, which writes to standard output.
type Job struct {
	Rules book.Rules
	// Logs are read if there are any, and the Data folder if Offline is set. Otherwise the Feeds are followed into that folder.
	Logs    []string
	Data    string
	Offline bool
	Feeds   func() ([]fixclient.Session, error)
	// Once ends the run when the feeds have caught up, which they must within Timeout.
	Once    bool
	Timeout time.Duration
	// Reconcile names a file of an OMS's fills, or is empty.
	Reconcile string
	Compare   reconcile.Options
	// JSON and Plain each take the place of a terminal's live view.
	JSON, Plain bool
}

// Run takes in the reports, and concludes. It asks for a context only once it has feeds to follow.
func (j *Job) Run(interrupted func() context.Context, log zerolog.Logger) (summary Summary, err error) {
	var records *reconcile.Records
	if j.Reconcile != "" {
		err = textfile.Read(textfile.Open, j.Reconcile, func(file *os.File) (err error) {
			records, err = reconcile.Read(file, file.Name(), j.Compare)
			return err
		})
		if err != nil {
			return summary, err
		}
	}
	live := len(j.Logs) == 0 && !j.Offline
	viewing := live && !j.Once && !j.JSON && !j.Plain && term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("TERM") != "dumb"
	out, log := j.output(log, live, viewing)
	m := New(j.Rules, out, log)
	switch {
	case live:
		err = j.follow(interrupted(), m, viewing)
	case j.Offline:
		err = m.ReadFolder(j.Data)
	default:
		err = j.readLogs(m)
	}
	if err != nil {
		_ = out.Flush() // what came before the error is still worth having
		return summary, err
	}
	return m.Conclude(records)
}

func (j *Job) output(log zerolog.Logger, live, viewing bool) (Output, zerolog.Logger) {
	if j.JSON {
		return NewJSON(os.Stdout), log
	}
	if viewing && term.IsTerminal(int(os.Stderr.Fd())) {
		log = zerolog.Nop()
	}
	text := NewText(os.Stdout)
	text.Trades, text.Hushed = live && !j.Once, viewing
	return text, log
}

func (j *Job) readLogs(m *Monitor) error {
	for _, path := range j.Logs {
		file, err := textfile.Open(path)
		if err != nil {
			return err
		}
		if err := errors.Join(m.ReadLog(file.Name(), file, j.Compare.Log), file.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) follow(ctx context.Context, m *Monitor, viewing bool) error {
	feeds, err := j.Feeds()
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
	if j.Once {
		defer time.AfterFunc(j.Timeout, stop).Stop()
	}
	if err := m.Follow(ctx, j.Data, feeds); err != nil || !j.Once {
		return err
	}
	return m.Behind()
}
