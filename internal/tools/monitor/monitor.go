// Package monitor follows drop copies: it keeps what they send, builds one book
// from all of them, and shows what happens in it.
package monitor

import (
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
)

// Options is what a monitor does besides following.
type Options struct {
	Rules  book.Rules
	RollAt RollAt
	// Opening is nil, or the positions that were read from OpeningFile.
	Opening     *book.Opening
	OpeningFile string
	// History has a data folder read from its first archived day, with nothing forgotten.
	History bool
	// Webhook is where alerts are posted, if anywhere.
	Webhook *Webhook
}

// Monitor is safe for concurrent use. An output that blocks holds the feeds
// up, and they recover by resend; nothing is queued for it.
type Monitor struct {
	Options
	log zerolog.Logger
	now func() time.Time
	// queued wakes the webhook's sender.
	queued chan struct{}

	mu    sync.Mutex
	out   Output
	book  *book.Book
	store store
	kept  progress
	// shown counts the items that have been written out.
	shown int
	feeds []feed.Status
	// heard is when each feed last sent anything, and outages since when it has not been live.
	heard, outages map[string]time.Time
	// hookFault is why the last post failed, if it did, and unwanted counts the alerts that the webhook refused.
	hookFault error
	unwanted  int
	recent    recent
}

// New returns a monitor with an empty book.
func New(options Options, out Output, log zerolog.Logger) *Monitor {
	return &Monitor{
		Options: options, log: log, now: func() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }, queued: make(chan struct{}, 1),
		out: out, book: book.New(options.Rules), kept: progress{Numbers: map[string]fixclient.Numbers{}},
		heard: map[string]time.Time{}, outages: map[string]time.Time{},
	}
}

// apply puts an item into the book, and gives its events to write.
func (m *Monitor) apply(from string, at time.Time, item feed.Item, write func(Line)) {
	source := book.Source{Feed: from, Line: item.Line}
	if item.Alert == nil {
		m.emit(m.book.Apply(source, item.Raw), write)
		return
	}
	alert := *item.Alert
	alert.Time, alert.Source = at, source
	m.emit(m.book.Raise(alert, item.Lost()), write)
}

// emit numbers one item's events.
func (m *Monitor) emit(events []book.Event, write func(Line)) {
	m.kept.Items++
	for i, event := range events {
		m.recent.add(event)
		write(Line{Event: event, Item: m.kept.Items, Index: i + 1})
	}
}

// write gives a line to the output and, if it is an alert, to the webhook.
func (m *Monitor) write(l Line) {
	if m.out.Write(l); m.Webhook != nil && l.Kind() == book.KindAlert {
		m.queue(l)
	}
}

// ReadLog takes in a log to its end. Events are written as they come, so the log may be a pipe.
func (m *Monitor) ReadLog(name string, r io.Reader, options feed.LogOptions) error {
	m.mu.Lock()
	err := m.takeOpening()
	m.Opening = nil // a further log goes on from this one
	if m.mu.Unlock(); err != nil {
		return err
	}
	err = feed.ReadLog(flushing{r, m}, options, func(item feed.Item) error {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.apply(name, time.Time{}, item, m.write)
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
	if err := readStore(dir, m.History, func(r record) error { return m.restore(r, m.out.Write) }); err != nil {
		return err
	}
	return m.takeOpening()
}

// restore does what a record says, whether it is new or from the data folder.
func (m *Monitor) restore(r record, write func(Line)) error {
	switch m.shown = max(m.shown, r.Shown); {
	case r.Received != nil:
		m.kept.Numbers[r.Received.Feed] = r.Received.Numbers
		m.kept.advance(r.Received.At)
		for _, item := range r.Received.Items {
			m.apply(r.Received.Feed, r.Received.At, item, write)
		}
	case r.Opened != nil:
		m.kept.Opening = digest(r.Opened.Opening)
		m.kept.advance(r.Opened.At)
		m.emit(m.book.Open(book.Source{Feed: r.Opened.File}, r.Opened.At, r.Opened.Opening), write)
	case r.Rolled != nil:
		return m.carry(r.Rolled)
	case r.Queued != nil:
		m.kept.Outbox.add(r.Queued)
	case r.Posted:
		m.kept.Outbox.drop()
	case r.Down != nil:
		m.kept.Down = r.Down
	}
	return nil
}

// advance keeps a clock that is set back from bringing a roll twice.
func (p *progress) advance(at time.Time) {
	if at.After(p.At) {
		p.At = at
	}
}

// keep makes a record durable, if there is a data folder, and only then acts on it.
func (m *Monitor) keep(r record) error {
	if m.store.add(r); m.store.Journal != nil {
		if err := m.store.Sync(); err != nil {
			return err
		}
	}
	return errors.Join(m.restore(r, m.write), m.flush())
}

// open carries on from a data folder, and writes again what a crash may have kept from the output.
func (m *Monitor) open(dir string) (err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	var doubtful []Line
	today, _ := m.RollAt.day(m.now())
	m.store, err = openStore(dir, today, m.log, func(r record) error {
		err := m.restore(r, func(l Line) { doubtful = append(doubtful, l) })
		doubtful = slices.DeleteFunc(doubtful, func(l Line) bool { return l.Item <= m.shown })
		return err
	})
	if err != nil {
		return err
	}
	for _, l := range doubtful {
		l.Again = true
		m.write(l)
	}
	if err = errors.Join(m.flush(), m.rollIfDue(m.now())); err == nil {
		err = m.takeOpening()
	}
	if err != nil {
		return errors.Join(err, m.store.Close())
	}
	return nil
}

// flush writes the output out, and then notes that it has.
func (m *Monitor) flush() error {
	err := m.out.Flush()
	if err == nil && m.shown != m.kept.Items {
		m.shown = m.kept.Items
		m.store.add(record{Shown: m.shown})
	}
	return err
}

// warnOfUnreported names the opening positions that may be misspelled, which nothing tells from those that have not traded.
func (m *Monitor) warnOfUnreported() {
	const most = 20
	if names := m.book.Unreported(); len(names) > 0 {
		m.log.Warn().Int("contracts", len(names)).Strs("first", names[:min(len(names), most)]).
			Msg("some opening positions are in contracts that no report has named; any that is misspelled counts apart from its fills")
	}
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
	m.warnOfUnreported()
	summary := Summary{Counts: m.book.Counts()}
	if records != nil {
		if date := records.Date(); date != 0 && !m.book.Remembers(date) {
			advice := "reconcile it with --offline --history"
			if m.History {
				advice = "its archive is no longer in the data folder"
			}
			return summary, errors.Join(m.out.Flush(), fmt.Errorf("the day of --date %v has been archived; %s", date, advice))
		}
		breaks, totals := records.Compare(m.book.Fills(), m.book.Doubts())
		for _, b := range breaks {
			m.out.Write(Line{Event: b})
		}
		summary.Reconciled = &totals
	}
	m.out.Write(Line{Event: summary})
	return summary, m.out.Flush()
}
