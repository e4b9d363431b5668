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
	"github.com/fixcall/fixcall/spec"
)

// lastPosts is how long an interrupted monitor goes on posting alerts.
const lastPosts = 2 * time.Second

// Job is one run of the monitor, which writes to standard output.
type Job struct {
	Options
	// Logs are read if there are any, and the Data folder if Offline is set. Otherwise the Feeds are followed into that folder.
	Logs    []string
	Data    string
	Offline bool
	Feeds   func() ([]fixclient.Session, error)
	// Once ends the run when the feeds have caught up, which they must within Timeout.
	Once    bool
	Timeout time.Duration
	// OpeningDate is that of the OpeningFile, or zero.
	OpeningDate spec.Date
	// Reconcile names a file of an OMS's fills, or is empty.
	Reconcile string
	Compare   reconcile.Options
	// Metrics is the address at which to serve them, or empty.
	Metrics string
	// JSON and Plain each take the place of a terminal's live view.
	JSON, Plain bool
}

// Run takes in the reports, and concludes. It asks for a context only once it has feeds to follow.
func (j *Job) Run(interrupted func() context.Context, log zerolog.Logger) (summary Summary, err error) {
	records, err := j.readFiles(log)
	if err != nil {
		return summary, err
	}
	live := len(j.Logs) == 0 && !j.Offline
	viewing := live && !j.Once && !j.JSON && !j.Plain && term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("TERM") != "dumb"
	out, quieter := j.output(log, live, viewing)
	m := New(j.Options, out, quieter)
	if j.Metrics != "" {
		stop, err := m.serveMetrics(j.Metrics)
		if err != nil {
			return summary, err
		}
		defer stop()
	}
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
	summary, err = m.Conclude(records)
	// Only a data folder keeps them for the next run.
	if unposted := m.unposted(); len(j.Logs) > 0 {
		err = errors.Join(err, unposted)
	} else if unposted != nil && live {
		log.Warn().Msg(unposted.Error())
	}
	return summary, err
}

func (j *Job) readFiles(log zerolog.Logger) (records *reconcile.Records, err error) {
	read := func(path string, take func(*os.File, reconcile.Options) error) error {
		options := j.Compare
		options.Notice = func(text string) { log.Warn().Str("file", path).Msg(text) }
		return textfile.Read(textfile.Open, path, func(file *os.File) error { return take(file, options) })
	}
	if j.OpeningFile != "" {
		err = read(j.OpeningFile, func(file *os.File, options reconcile.Options) error {
			held, err := reconcile.ReadOpening(file, options)
			j.Opening = &book.Opening{Date: j.OpeningDate, Held: held}
			return err
		})
	}
	if j.Reconcile != "" && err == nil {
		err = read(j.Reconcile, func(file *os.File, options reconcile.Options) (err error) {
			records, err = reconcile.Read(file, file.Name(), options)
			return err
		})
	}
	return records, err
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
	defer m.startPosting()(j.Timeout)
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

func (j *Job) follow(interrupted context.Context, m *Monitor, viewing bool) error {
	feeds, err := j.Feeds()
	if err != nil {
		return err
	}
	if err := m.open(j.Data); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(interrupted)
	var view sync.WaitGroup
	if viewing {
		view.Go(func() { m.Watch(ctx, os.Stdout) })
	}
	deadline := time.Now().Add(j.Timeout)
	if j.Once {
		defer time.AfterFunc(j.Timeout, stop).Stop()
	}
	finish := m.startPosting()
	if err = m.follow(ctx, feeds); err == nil && j.Once {
		err = m.behind()
	}
	stop()
	view.Wait()
	if j.Once && interrupted.Err() == nil {
		finish(max(time.Until(deadline), lastPosts))
	} else {
		finish(lastPosts)
	}
	return errors.Join(err, m.store.Close())
}
