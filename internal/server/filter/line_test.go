package filter_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

var (
	now    = spec.NewDate(2026, time.March, 9).At(10 * time.Hour)
	rules  = spec.Default()
	client = venue.Owner{Session: "OMS", Firm: "1"}
)

type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

// line is a filter on a real journal, with both of its ends and its wall clock in the test's hands.
type line struct {
	t          tester
	dir        journal.Directory
	limits     []risk.Limit
	settings   filter.Options
	remembered int
	observers  []sequencer.Observer

	turns    *sequencer.Sequencer
	filter   *filter.Filter
	upstream filter.Upstream
	wall     time.Time
	seq      int
}

func options(limits []risk.Limit, remembered int) venue.Options {
	return venue.Options{Rules: rules, Limits: limits, Random: rand.New(rand.NewPCG(1, 1)), MaxOpenOrders: 100, RememberedIDs: remembered}
}

func newLine(t tester, dir string, settings filter.Options, limits ...risk.Limit) *line {
	l := &line{t: t, dir: journal.Directory(dir), limits: limits, settings: settings, remembered: 1000, wall: now}
	l.settings.Upstream, l.settings.Wall = "up", func() time.Time { return l.wall }
	l.start()
	return l
}

func (l *line) check(err error) {
	if l.t.Helper(); err != nil {
		l.t.Fatalf("%v", err)
	}
}

func (l *line) start() {
	store, err := journal.OpenFiles(l.dir, zerolog.Nop())
	l.check(err)
	l.turns, err = sequencer.Start(store, sequencer.Options{
		Venue: options(l.limits, l.remembered), Frozen: now, Sessions: []sequencer.Session{{Owner: client}}, Observers: l.observers,
		Ledger: ledger.Options{SnapshotBytes: 16 << 10, Synced: func(time.Duration) {}},
		Filter: func(v *venue.Venue) sequencer.Machine {
			l.filter = filter.New(v, l.settings)
			return l.filter
		},
	})
	l.check(err)
	l.turns.Ledger().Session("up").SetOnline(true)
	l.turns.Ledger().Session("OMS").SetOnline(true)
	l.upstream = l.filter.Application(l.turns)
	l.upstream.Arrive(nil)
}

func (l *line) stop() {
	l.turns.Stop()
	l.check(l.turns.Ledger().Close())
}

func (l *line) restart() {
	l.stop()
	l.start()
}

// reset is a logon with new sequence numbers.
func (l *line) reset() {
	l.upstream.Depart(false)
	l.upstream.Forget()
	l.upstream.Arrive(nil)
}

func (l *line) pass(d time.Duration) {
	l.wall = l.wall.Add(d)
	l.upstream.Patrol()
}

// parse reads fields that each end in |.
func parse(fields string) *wire.Message { return wire.Fields(strings.ReplaceAll(fields, "|", "\x01")) }

func shown(m *wire.Message) string {
	var body wire.Body
	for _, f := range m.Fields {
		body = body.Field(f)
	}
	return strings.ReplaceAll(string(body), "\x01", "|")
}

// ask is a message from the client, and tell one from the upstream.
func (l *line) ask(fields string) {
	l.seq++
	l.turns.Applications()["OMS"].Handle(parse(fields), l.seq, l.wall)
}

func (l *line) tell(fields string) { l.upstream.Handle(parse(fields), 0, l.wall) }

// collect takes what the filter has queued for a session.
func (l *line) collect(session string) (messages []*wire.Message) {
	for queue := l.turns.Ledger().Session(session); ; queue.Skip(1) {
		_, r, err := queue.Next()
		if l.check(err); r == nil {
			return messages
		}
		header := wire.Body(nil).Text(wire.MsgType, string(r.Type))
		if r.PossResend {
			header = header.Text(wire.PossResend, "Y")
		}
		messages = append(messages, wire.Fields(string(append(header, r.Body...))))
	}
}

func (l *line) look(see func(*venue.Venue)) {
	l.check(l.turns.View(func(v *venue.Venue) error {
		see(v)
		return nil
	}))
}

func (l *line) holdings() (all map[risk.Holding]risk.Exposure) {
	l.look(func(v *venue.Venue) { all = maps.Collect(v.Desk().Holdings("1")) })
	return all
}

// reference is "none" if there is none.
func (l *line) reference(symbol string) (price string) {
	l.look(func(v *venue.Venue) {
		view, _ := v.Lookup(symbol)
		price = map[bool]string{true: "none", false: view.Reference.Price.String()}[view.Reference.Date == 0]
	})
	return price
}

// alerts is their codes, oldest first.
func (l *line) alerts() (codes string) {
	l.look(func(*venue.Venue) {
		for _, alert := range l.filter.Alerts() {
			codes = fmt.Sprint(alert.Code, " ", codes)
		}
	})
	return strings.TrimSpace(codes)
}
