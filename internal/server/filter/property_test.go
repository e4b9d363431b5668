package filter_test

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func TestMain(m *testing.M) {
	checks := map[bool]string{true: "40", false: "1000"}[os.Getenv("FIXCALL_TEST_LONG") == ""]
	for name, value := range map[string]string{"rapid.seed": "11", "rapid.checks": checks, "rapid.steps": "150", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var (
	atVenue = venue.Owner{Session: "FILTER", Firm: "1"}
	limits  = []risk.Limit{
		{MaxPosition: new(int64(120))}, {Symbol: "*", MaxLong: new(int64(80)), MaxOpenOrders: new(int64(6))}, {Account: "*", MaxPosition: new(int64(50))},
		{Account: "7", Symbol: "FRCF28", MaxShort: new(int64(30))},
	}
	// ofFirm is those that do not depend on which account had a fill.
	ofFirm = limits[:2]
)

// delays is a filter, and our own venue behind it. Messages between the two
// wait, in both directions, for as long as the test likes.
type delays struct {
	*line
	venue *venue.Venue
	held  []risk.Limit

	requests, reports []*wire.Message
	sent              int
	ids               map[string]string // each ClOrdID's side and symbol
	unanswered        map[string]bool
}

func message(msgType wire.Type, body wire.Body) *wire.Message {
	return wire.Fields(string(append(wire.Body(nil).Text(wire.MsgType, string(msgType)), body...)))
}

func pick[T any](t *rapid.T, from ...T) T { return rapid.SampledFrom(from).Draw(t, "") }

func (l *delays) request(t *rapid.T) {
	l.sent++
	id, orig, msgType := fmt.Sprint(l.sent), fmt.Sprint(l.sent-rapid.IntRange(1, 5).Draw(t, "")), pick[wire.Type](t, "D", "G", "G", "F")
	if l.ids[id], l.unanswered[id] = l.ids[orig], true; msgType == "D" || l.ids[id] == "" {
		l.ids[id] = fmt.Sprintf("54=%s|55=%s", pick(t, "1", "2"), pick(t, "FRCF28", "FRCF28", "FRCF29"))
	}
	terms := fmt.Sprintf("44=%s|38=%d0|59=%s|%s", pick(t, "4.80", "4.81"), pick(t, 1, 2, 4, 6), pick(t, "0", "1"), pick(t, "40=2|", "40=2|", "40=2|111=10|", "40=4|99=4.80|"))
	if msgType != "F" {
		terms += pick(t, "1=A|", "1=A |", "1=7|", "1=07|", "")
	}
	l.ask(fmt.Sprintf("35=%s|11=%s|41=%s|%s|%s", msgType, id, orig, l.ids[id], terms))
}

func (*delays) Record(time.Time, venue.Event) {}

func (l *delays) Report(at time.Time, r venue.Report) {
	if x, ok := r.(*venue.Execution); !ok || x.Order.Owner == atVenue {
		l.reports = append(l.reports, message(fixapp.FIX44.Encode(nil, fixapp.Occasion{At: at}, r)))
	}
}

func (l *delays) deliverRequest(*rapid.T) {
	if len(l.requests) > 0 {
		l.check(l.venue.Execute(now, fixapp.FIX44.Decode(l.requests[0], atVenue, now), l))
		l.requests = l.requests[1:]
	}
}

func (l *delays) deliverReport(*rapid.T) {
	if len(l.reports) > 0 {
		l.upstream.Handle(l.reports[0], 0, now)
		l.reports = l.reports[1:]
	}
}

func (l *delays) tradeAgainst(t *rapid.T) {
	l.sent++
	l.check(l.venue.Execute(now, &venue.NewOrder{
		Request: venue.Request{Owner: venue.Owner{Session: "OTHER", Firm: "2"}, ClOrdID: fmt.Sprint(l.sent)},
		Order:   validate.Order{Symbol: pick(t, "FRCF28", "FRCF29"), Side: pick(t, spec.Buy, spec.Sell), Type: validate.Market, Quantity: "20"},
	}, l))
}

// lose loses everything that is on its way, as new sequence numbers do.
func (l *delays) lose(*rapid.T) {
	l.requests, l.reports = nil, nil
	l.reset()
}

// observe moves messages onto the line, and holds the position at the venue to the limits.
func (l *delays) observe(t *rapid.T) {
	l.requests = append(l.requests, l.collect("up")...)
	for _, m := range l.collect("OMS") {
		delete(l.unanswered, m.Text(wire.ClOrdID))
		if m.Is(wire.ExecType, "I") { // after a reset, it answers for the chain so far
			delete(l.unanswered, m.Text(wire.OrigClOrdID))
		}
	}
	over := func(used int64, most *int64) bool { return most != nil && used > *most }
	for _, limit := range l.held {
		use := l.venue.Desk().UseOf(&limit, "1")
		if over(max(use.Long, use.Short), limit.MaxPosition) || over(use.Long, limit.MaxLong) || over(use.Short, limit.MaxShort) || over(use.Orders, limit.MaxOpenOrders) {
			t.Fatalf("the venue has %+v under %+v", use, limit)
		}
	}
}

func TestDelaysAndRestartsNeverTakeAPositionPastItsLimit(t *testing.T) {
	t.Parallel()
	root, runs, traded := t.TempDir(), 0, 0
	rapid.Check(t, func(t *rapid.T) {
		runs++
		l := &delays{
			line: newLine(t, fmt.Sprint(root, "/", runs), filter.Options{}, limits...), venue: venue.New(options(nil, 1000)),
			ids: map[string]string{}, unanswered: map[string]bool{}, held: limits,
		}
		l.check(l.venue.Execute(now, venue.Resume{}, l))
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
				l.remembered = pick(t, 1, 1000)
				l.restart()
			}),
			"reload": rarely(func(*rapid.T) { l.check(l.turns.Operate("limits", &venue.LimitsSet{Limits: slices.Clone(limits)})) }),
		}
		if pick(t, false, true) {
			// A status report does not say which account a missed fill was on.
			actions["reset"], l.held = rarely(l.lose), ofFirm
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
			if v.Desk().UseOf(&limits[0], "1") != l.venue.Desk().UseOf(&limits[0], "1") || actions["reset"] == nil && !maps.Equal(got, want) {
				return fmt.Errorf("the filter counts %v and the venue %v", got, want)
			}
			return nil
		}))
		market, _ := l.venue.Market("FRCF28", 0)
		traded += len(market.Prints)
	})
	if traded < 10 && !testing.Short() { // -short runs a fifth of the histories
		t.Errorf("only %d trades were made", traded)
	}
}
