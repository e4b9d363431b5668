package filter_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"
	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/journal"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "11", "rapid.checks": "40", "rapid.steps": "150", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var (
	now       = spec.NewDate(2026, time.March, 9).At(10 * time.Hour)
	rules     = spec.Default()
	client    = venue.Owner{Session: "OMS", Firm: "1"}
	atVenue   = venue.Owner{Session: "FILTER", Firm: "1"}
	firmLimit = risk.Limit{MaxPosition: new(int64(80))}
	limits    = []risk.Limit{firmLimit, {Account: "A", MaxPosition: new(int64(40))}}
)

// line is a filter on a real journal, and a venue behind it. Messages between
// the two wait, in both directions, for as long as the test likes.
type line struct {
	t        *rapid.T
	dir      journal.Directory
	turns    *sequencer.Sequencer
	upstream filter.Upstream
	venue    *venue.Venue
	held     []risk.Limit

	requests, reports []*wire.Message
	sent              int
	ids               map[string]string // each ClOrdID's side
	unanswered        map[string]bool
}

func options(limits []risk.Limit, remembered int) venue.Options {
	return venue.Options{Rules: rules, Limits: limits, Random: rand.New(rand.NewPCG(1, 1)), MaxOpenOrders: 100, RememberedIDs: remembered}
}

func (l *line) check(err error) {
	if err != nil {
		l.t.Fatal(err)
	}
}

func (l *line) start(remembered int) {
	store, err := journal.OpenFiles(l.dir, zerolog.Nop())
	l.check(err)
	var f *filter.Filter
	l.turns, err = sequencer.Start(store, sequencer.Options{
		Venue: options(limits, remembered), Frozen: now, Sessions: []sequencer.Session{{Owner: client}},
		Ledger: ledger.Options{SnapshotBytes: 16 << 10, Synced: func(time.Duration) {}},
		Filter: func(v *venue.Venue) sequencer.Machine {
			f = filter.New(v, filter.Options{Upstream: "up"})
			return f
		},
	})
	l.check(err)
	l.turns.Ledger().Session("up").SetOnline(true)
	l.turns.Ledger().Session("OMS").SetOnline(true)
	l.upstream = f.Application(l.turns)
	l.upstream.Arrive(nil)
}

func (l *line) stop() {
	l.turns.Stop()
	l.check(l.turns.Ledger().Close())
}

func message(msgType wire.Type, body wire.Body) *wire.Message {
	var m wire.Message
	_ = m.Parse(append(wire.Body(nil).Text(wire.MsgType, string(msgType)), body...))
	return &m
}

// collect takes what the filter has queued for a session.
func (l *line) collect(session string) (messages []*wire.Message) {
	for queue := l.turns.Ledger().Session(session); ; queue.Skip(1) {
		_, r, err := queue.Next()
		if l.check(err); r == nil {
			return messages
		}
		messages = append(messages, message(r.Type, r.Body))
	}
}

func pick[T any](t *rapid.T, from ...T) T { return rapid.SampledFrom(from).Draw(t, "") }

func (l *line) request(t *rapid.T) {
	l.sent++
	id, orig, msgType := fmt.Sprint(l.sent), fmt.Sprint(l.sent-rapid.IntRange(1, 5).Draw(t, "")), pick[wire.Type](t, "D", "G", "G", "F")
	if l.ids[id], l.unanswered[id] = l.ids[orig], true; msgType == "D" || l.ids[id] == "" {
		l.ids[id] = pick(t, "1", "2")
	}
	fields := fmt.Sprintf("11=%s|41=%s|55=FRCF28|54=%s|40=2|44=%s|38=%d0|1=%s|", id, orig, l.ids[id], pick(t, "4.80", "4.81"), pick(t, 1, 2, 4), pick(t, "A", "B"))
	l.turns.Applications()["OMS"].Handle(message(msgType, wire.Body(strings.ReplaceAll(fields, "|", "\x01"))), l.sent, now)
}

func (*line) Record(time.Time, venue.Event) {}

func (l *line) Report(at time.Time, r venue.Report) {
	if x, ok := r.(*venue.Execution); !ok || x.Order.Owner == atVenue {
		l.reports = append(l.reports, message(fixapp.FIX44.Encode(nil, fixapp.Occasion{At: at}, r)))
	}
}

func (l *line) deliverRequest(*rapid.T) {
	if len(l.requests) > 0 {
		l.check(l.venue.Execute(now, fixapp.FIX44.Decode(l.requests[0], atVenue, now), l))
		l.requests = l.requests[1:]
	}
}

func (l *line) deliverReport(*rapid.T) {
	if len(l.reports) > 0 {
		l.upstream.Handle(l.reports[0], 0, now)
		l.reports = l.reports[1:]
	}
}

func (l *line) tradeAgainst(t *rapid.T) {
	l.sent++
	l.check(l.venue.Execute(now, &venue.NewOrder{
		Request: venue.Request{Owner: venue.Owner{Session: "OTHER", Firm: "2"}, ClOrdID: fmt.Sprint(l.sent)},
		Order:   validate.Order{Symbol: "FRCF28", Side: pick(t, spec.Buy, spec.Sell), Type: validate.Market, Quantity: "20"},
	}, l))
}

// reset loses everything that is on its way, as new sequence numbers do.
func (l *line) reset(*rapid.T) {
	l.requests, l.reports = nil, nil
	l.upstream.Depart(false)
	l.upstream.Forget()
	l.upstream.Arrive(nil)
}

// observe moves messages onto the line, and holds the position at the venue to the limits.
func (l *line) observe(t *rapid.T) {
	l.requests = append(l.requests, l.collect("up")...)
	for _, m := range l.collect("OMS") {
		delete(l.unanswered, m.Text(wire.ClOrdID))
		if m.Is(wire.ExecType, "I") { // after a reset, it answers for the chain so far
			delete(l.unanswered, m.Text(wire.OrigClOrdID))
		}
	}
	for _, limit := range l.held {
		if use := l.venue.Desk().UseOf(&limit, "1"); max(use.Long, use.Short) > *limit.MaxPosition {
			t.Fatalf("the venue has %+v under %+v", use, limit)
		}
	}
}

func TestDelaysAndRestartsNeverTakeAPositionPastItsLimit(t *testing.T) {
	root, runs, traded := t.TempDir(), 0, 0
	rapid.Check(t, func(t *rapid.T) {
		runs++
		l := &line{t: t, dir: journal.Directory(fmt.Sprint(root, "/", runs)), venue: venue.New(options(nil, 1000)), ids: map[string]string{}, unanswered: map[string]bool{}, held: limits}
		l.check(l.venue.Execute(now, venue.Resume{}, l))
		l.start(1000)
		defer l.stop()
		rarely := func(do func(*rapid.T)) func(*rapid.T) {
			return func(t *rapid.T) {
				if rapid.IntRange(0, 9).Draw(t, "") == 5 {
					do(t)
				}
			}
		}
		actions := map[string]func(*rapid.T){
			"": l.observe, "request": l.request, "deliver a request": l.deliverRequest, "deliver a report": l.deliverReport,
			"deliver another": l.deliverReport, "trade": l.tradeAgainst,
			"restart": rarely(func(t *rapid.T) {
				l.stop()
				l.start(pick(t, 1, 1000))
			}),
		}
		if pick(t, false, true) {
			// A status report does not say which account a missed fill was on.
			actions["reset"], l.held = rarely(l.reset), limits[:1]
		}
		t.Repeat(actions)

		for l.observe(t); len(l.requests)+len(l.reports) > 0; l.observe(t) {
			l.deliverRequest(t)
			l.deliverReport(t)
		}
		if len(l.unanswered) > 0 {
			t.Fatalf("requests were never answered: %v", l.unanswered)
		}
		l.check(l.turns.View(func(v *venue.Venue) error {
			got, want := maps.Collect(v.Desk().Holdings("1")), maps.Collect(l.venue.Desk().Holdings("1"))
			if v.Desk().UseOf(&firmLimit, "1") != l.venue.Desk().UseOf(&firmLimit, "1") || actions["reset"] == nil && !maps.Equal(got, want) {
				return fmt.Errorf("the filter counts %v and the venue %v", got, want)
			}
			return nil
		}))
		market, _ := l.venue.Market("FRCF28", 0)
		traded += len(market.Prints)
	})
	if traded < 10 {
		t.Errorf("only %d trades were made", traded)
	}
}
