// Package monitor follows drop copies: it keeps what they send, builds one book
// from all of them, and shows what happens in it.
package monitor

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/internal/tools/monitor/reconcile"
	"github.com/fixcall/fixcall/internal/wire"
)

// Monitor is safe for concurrent use. An output that blocks holds the feeds
// up, and they recover by resend; nothing is queued for it.
type Monitor struct {
	log zerolog.Logger

	mu    sync.Mutex
	out   Output
	book  *book.Book
	store store
	// items counts what has been applied, and shown what of that has been written out.
	items, shown int
	numbers      map[string]fixclient.Numbers
	feeds        []feed.Status
	recent       recent
}

// New returns a monitor with an empty book.
func New(rules book.Rules, out Output, log zerolog.Logger) *Monitor {
	return &Monitor{log: log, out: out, book: book.New(rules), numbers: map[string]fixclient.Numbers{}}
}

// apply puts an item into the book, and gives its events to write.
func (m *Monitor) apply(from string, at time.Time, item feed.Item, write func(Line)) {
	source := book.Source{Feed: from, Line: item.Line}
	var events []book.Event
	if item.Alert != nil {
		alert := *item.Alert
		alert.Time, alert.Source = at, source
		events = m.book.Raise(alert)
	} else {
		events = m.book.Apply(source, item.Raw)
	}
	m.items++
	for i, event := range events {
		m.recent.add(event)
		write(Line{Event: event, Item: m.items, Index: i + 1})
	}
}

// ReadLog takes in a log to its end. Events are written as they come, so the log may be a pipe.
func (m *Monitor) ReadLog(name string, r io.Reader, options feed.LogOptions) error {
	err := feed.ReadLog(flushing{r, m}, options, func(item feed.Item) error {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.apply(name, time.Time{}, item, m.out.Write)
		return nil
	})
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// flushing empties the output before each read, which may be a long wait.
type flushing struct {
	source io.Reader
	*Monitor
}

func (f flushing) Read(p []byte) (int, error) {
	f.mu.Lock()
	err := f.out.Flush()
	f.mu.Unlock()
	if err != nil {
		return 0, err
	}
	return f.source.Read(p)
}

// ReadFolder takes in a data folder without locking it, and writes all of its events.
func (m *Monitor) ReadFolder(dir string) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	return readStore(dir, func(r record) error {
		m.restore(r, m.out.Write)
		return nil
	})
}

func (m *Monitor) restore(r record, write func(Line)) {
	m.shown = max(m.shown, r.Shown)
	if r.Received != nil {
		m.numbers[r.Received.Feed] = r.Received.Numbers
		for _, item := range r.Received.Items {
			m.apply(r.Received.Feed, r.Received.At, item, write)
		}
	}
}

// open carries on from a data folder, and writes again what a crash may have kept from the output.
func (m *Monitor) open(dir string) (err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	var doubtful []Line
	m.store, err = openStore(dir, m.log, func(r record) error {
		m.restore(r, func(l Line) { doubtful = append(doubtful, l) })
		doubtful = slices.DeleteFunc(doubtful, func(l Line) bool { return l.Item <= m.shown })
		return nil
	})
	if err != nil {
		return err
	}
	for _, l := range doubtful {
		l.Again = true
		m.out.Write(l)
	}
	if err = m.flush(); err != nil {
		return errors.Join(err, m.store.Close())
	}
	return nil
}

// flush writes the output out, and then notes that it has.
func (m *Monitor) flush() error {
	if err := m.out.Flush(); err != nil || m.shown == m.items {
		return err
	}
	m.shown = m.items
	return m.store.add(record{Shown: m.shown})
}

// Follow runs the feeds on a data folder until the context ends, one of them fails, or all have finished.
func (m *Monitor) Follow(ctx context.Context, dir string, feeds []fixclient.Session) error {
	if err := m.open(dir); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var running sync.WaitGroup
	errs := make([]error, len(feeds))
	for i, f := range feeds {
		m.mu.Lock()
		numbers := m.numbers[f.Name]
		m.feeds = append(m.feeds, feed.Status{Feed: f.Name, State: fixclient.Connecting})
		m.mu.Unlock()
		running.Go(func() {
			if errs[i] = f.Run(ctx, numbers, sink{m, f.Name}); errs[i] != nil {
				stop()
			}
		})
	}
	running.Wait()
	return errors.Join(append(errs, m.store.Close())...)
}

// Behind says which feeds have not caught up, and why. It is nil if all have.
func (m *Monitor) Behind() (err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, f := range m.feeds {
		if f.State != fixclient.Live {
			err = errors.Join(err, fmt.Errorf("%s did not catch up: it is %s", f.Feed, describeState(f)))
		}
	}
	return err
}

// sink is the monitor as one feed sees it.
type sink struct {
	*Monitor
	name string
}

func (sink) Wants(t wire.Type) bool { return book.Reads(t) }

func (s sink) Keep(items []fixclient.Item, numbers fixclient.Numbers) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := record{Received: &received{Feed: s.name, At: time.Now().UTC().Truncate(time.Millisecond), Numbers: numbers}}
	for _, item := range items {
		r.Received.Items = append(r.Received.Items, feed.ItemOf(item))
	}
	if err := errors.Join(s.store.add(r), s.store.Sync()); err != nil {
		return fmt.Errorf("keeping what %s sent: %w", s.name, err)
	}
	s.restore(r, s.out.Write)
	return s.flush()
}

func (s sink) Tell(state fixclient.State, address, reason string) {
	status := feed.Status{Feed: s.name, State: state, Address: address, Text: reason}
	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.IndexFunc(s.feeds, func(f feed.Status) bool { return f.Feed == status.Feed })
	if s.feeds[at] == status {
		return
	}
	s.feeds[at] = status
	level := zerolog.InfoLevel
	if status.State == fixclient.Down {
		level = zerolog.WarnLevel
	}
	s.log.WithLevel(level).Str("feed", status.Feed).Msg(describeState(status))
	s.out.Write(Line{Event: status})
	_ = s.out.Flush() // it fails again at the next Keep, which ends the feed
}

// Summary is the last event of a run.
type Summary struct {
	book.Counts
	// Reconciled is nil if there was nothing to compare with.
	Reconciled *reconcile.Totals `json:"reconciled,omitempty"`
}

// Kind implements [book.Event].
func (Summary) Kind() book.Kind { return "summary" }

// Conclude writes the positions, the breaks with an OMS's records if there are any, and the summary.
func (m *Monitor) Conclude(records *reconcile.Records) (Summary, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, p := range m.book.Positions() {
		m.out.Write(Line{Event: p})
	}
	summary := Summary{Counts: m.book.Counts()}
	if records != nil {
		breaks, totals := records.Compare(m.book.Fills())
		for _, b := range breaks {
			m.out.Write(Line{Event: b})
		}
		summary.Reconciled = &totals
	}
	m.out.Write(Line{Event: summary})
	return summary, m.out.Flush()
}
