package risk_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/fixapp"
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
	opening  = spec.NewDate(2026, time.March, 9).At(10 * time.Hour)
	rulebook = spec.Default()
)

// service is a venue on a real journal, or a filter on one with a venue behind it. Each firm has a session of its own name.
type service struct {
	tb            testing.TB
	dir           journal.Directory
	snapshotBytes int64
	options       venue.Options
	turns         *sequencer.Sequencer
	// own is the venue inside the service. Nothing but the test moves it.
	own    *venue.Venue
	sent   int
	alerts []string

	// These are a filter's.
	behind   *venue.Venue
	upstream filter.Upstream
	reports  []*wire.Message
}

func venueOptions() venue.Options {
	return venue.Options{Rules: rulebook, Random: rand.New(rand.NewPCG(1, 1)), MaxOpenOrders: 100_000, RememberedIDs: 1000}
}

func newService(tb testing.TB, filtering bool, snapshotBytes int64) *service {
	s := &service{tb: tb, dir: journal.Directory(tb.TempDir()), snapshotBytes: snapshotBytes, options: venueOptions()}
	if filtering {
		s.behind = venue.New(venueOptions())
		s.check(s.behind.Execute(opening, venue.Resume{}, s))
	}
	s.start()
	return s
}

func (s *service) check(err error) {
	if err != nil {
		s.tb.Helper()
		s.tb.Fatal(err)
	}
}

const upstreamName = "up"

func (s *service) start() {
	store, err := journal.OpenFiles(s.dir, zerolog.Nop())
	s.check(err)
	options := sequencer.Options{
		Venue: s.options, Frozen: opening, Observers: []sequencer.Observer{s},
		Ledger: ledger.Options{SnapshotBytes: s.snapshotBytes, Synced: func(time.Duration) {}},
	}
	for _, firm := range firms {
		options.Sessions = append(options.Sessions, sequencer.Session{Owner: venue.Owner{Session: venue.SessionID(firm), Firm: firm}})
	}
	var f *filter.Filter
	if s.behind != nil {
		options.Filter = func(v *venue.Venue) sequencer.Machine {
			f = filter.New(v, filter.Options{Upstream: upstreamName})
			return f
		}
	}
	s.turns, err = sequencer.Start(store, options)
	s.check(err)
	s.check(s.turns.View(func(v *venue.Venue) error {
		s.own = v
		return nil
	}))
	for _, firm := range firms {
		s.turns.Ledger().Session(string(firm)).SetOnline(true)
	}
	if f != nil {
		s.turns.Ledger().Session(upstreamName).SetOnline(true)
		s.upstream = f.Application(s.turns)
		s.upstream.Arrive(nil)
	}
}

func (s *service) stop() {
	s.turns.Stop()
	s.check(s.turns.Ledger().Close())
}

// Event implements [sequencer.Observer].
func (s *service) Event(_ time.Time, e venue.Event) {
	if alert, ok := e.(*venue.Alerted); ok {
		s.alerts = append(s.alerts, string(alert.Kind)+" "+string(alert.Limit))
	}
}

func (*service) Request(wire.Type, time.Duration) {}

// Record implements [venue.Sink], for the venue behind a filter.
func (*service) Record(time.Time, venue.Event) {}

func (s *service) Report(at time.Time, r venue.Report) {
	s.reports = append(s.reports, message(fixapp.FIX44.Encode(nil, fixapp.Occasion{At: at}, r)))
}

func message(msgType wire.Type, body wire.Body) *wire.Message {
	var m wire.Message
	_ = m.Parse(append(wire.Body(nil).Text(wire.MsgType, string(msgType)), body...))
	return &m
}

func written(msgType wire.Type, fields string) *wire.Message {
	return message(msgType, wire.Body(strings.ReplaceAll(fields, "|", "\x01")))
}

func (s *service) send(firm risk.Firm, m *wire.Message, received time.Time) {
	s.sent++
	s.turns.Applications()[string(firm)].Handle(m, s.sent, received)
}

// collect takes what the service has queued for a session.
func (s *service) collect(session string) (messages []*wire.Message) {
	for queue := s.turns.Ledger().Session(session); ; queue.Skip(1) {
		_, r, err := queue.Next()
		if s.check(err); r == nil {
			return messages
		}
		messages = append(messages, message(r.Type, r.Body))
	}
}

// relay carries messages between a filter and its venue until both are quiet. It returns those that went up.
func (s *service) relay() (forwarded []*wire.Message) {
	for s.behind != nil {
		requests := s.collect(upstreamName)
		if forwarded = append(forwarded, requests...); len(requests)+len(s.reports) == 0 {
			break
		}
		for _, m := range requests {
			s.check(s.behind.Execute(s.turns.Now(), fixapp.FIX44.Decode(m, venue.Owner{Session: "FILTER", Firm: "9"}, opening), s))
		}
		for ; len(s.reports) > 0; s.reports = s.reports[1:] {
			s.upstream.Handle(s.reports[0], 0, opening)
		}
	}
	return forwarded
}

// atExchange runs a command where the books are. One that does not suit their state changes nothing.
func (s *service) atExchange(command venue.Command) {
	if s.behind != nil {
		_ = s.behind.Execute(s.turns.Now(), command, s)
	} else {
		_ = s.turns.Operate("", command)
	}
}
