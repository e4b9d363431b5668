package venue_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// desk drives a venue, and keeps its journal and a line for each report.
type desk struct {
	t       failer
	options venue.Options
	*venue.Venue
	now        time.Time
	journal    ledger.Outcome
	encoder    record.Encoder
	lines      []string
	trades     []venue.Traded // those that stand
	last       venue.Execution
	executions []venue.Execution
}

var (
	monday = spec.NewDate(2026, time.March, 9)
	firm1  = venue.Owner{Session: "A", Firm: "1"}
	firm2  = venue.Owner{Session: "B", Firm: "2"}
)

func newDesk(t failer, adjust ...func(*desk)) *desk {
	d := &desk{t: t, now: monday.At(10 * time.Hour), options: venue.Options{
		Rules: spec.Default(), Random: rand.New(rand.NewPCG(1, 2)), ResumeGrace: 30 * time.Second, MaxOpenOrders: 1000, RememberedIDs: 1000,
	}}
	for _, a := range adjust {
		a(d)
	}
	d.journal.At = d.now
	d.restart(0)
	return d
}

func rulesFrom(t *testing.T, yaml string) func(*desk) {
	path := filepath.Join(t.TempDir(), "rules.yaml")
	if err := os.WriteFile(path, []byte(yaml), 0o600); err != nil {
		t.Fatal(err)
	}
	rules, err := spec.Load(spec.Options{Files: []string{path}})
	if err != nil {
		t.Fatal(err)
	}
	return func(d *desk) { d.options.Rules = rules }
}

// replayed is a venue with no rules at all, rebuilt from outcomes.
func (d *desk) replayed(options venue.Options, outcomes ...ledger.Outcome) *venue.Venue {
	v := venue.New(options)
	for i := range outcomes {
		if err := record.Events(&outcomes[i], v.Apply); err != nil {
			d.t.Fatalf("replay: %v", err)
		}
	}
	return v
}

// restart rebuilds the venue from its journal, after a time away.
func (d *desk) restart(away time.Duration) {
	d.Venue, d.now = d.replayed(d.options, d.journal), d.now.Add(away)
	d.do(venue.Resume{})
}

// restartFromSnapshot rebuilds the venue from a snapshot, with which its journal then begins.
func (d *desk) restartFromSnapshot() {
	d.journal = snapshotOf(d.Venue)[0]
	d.restart(0)
}

func (d *desk) Record(at time.Time, e venue.Event) {
	d.encoder.Append(&d.journal, at, e)
	switch e := e.(type) {
	case *venue.Traded:
		d.trades = append(d.trades, *e)
	case *venue.Busted:
		d.trades = slices.DeleteFunc(d.trades, func(t venue.Traded) bool { return t.ID == e.ID })
	}
}

func (d *desk) Report(at time.Time, report venue.Report) {
	line := ""
	switch r := report.(type) {
	case *venue.Execution:
		d.last, d.executions = *r, append(d.executions, *r)
		switch line = r.Order.ClOrdID + " "; {
		case r.Refusal != nil:
			line += string(r.Refusal.Code)
		case r.What == venue.OrderTraded:
			line += fmt.Sprintf("fills %d at %v", r.Fill.Quantity, r.Fill.Price)
		case r.What == venue.OrderBusted:
			line += fmt.Sprintf("loses %d at %v", r.Fill.Quantity, r.Fill.Price)
		case r.What == venue.OrderTriggered:
			line += "triggered"
		case r.What == venue.OrderRefilled:
			line += "refilled"
		case r.What == venue.OrderEnded:
			line += string(r.Reason)
		default:
			line += r.Order.Status.String()
		}
	case *venue.ChangeRefusal:
		line = r.ClOrdID + " " + string(r.Refusal.Code)
	case *venue.MassCancelResult:
		line = fmt.Sprintf("%s cancels %d and keeps %d", r.ClOrdID, r.Cancelled, r.Kept)
	case *venue.News:
		line = at.In(spec.Zone()).Format("15:04:05 ") + r.Headline
	}
	d.lines = append(d.lines, line)
}

func (d *desk) do(command venue.Command) {
	d.t.Helper()
	if err := d.Execute(d.now, command, d); err != nil {
		d.t.Fatalf("%+v: %v", command, err)
	}
}

func (d *desk) wait(duration time.Duration) {
	d.now = d.now.Add(duration)
	d.do(venue.Tick{})
}

// written reads such words as "buy 10 FRCF28 4.80", where the price may be "market" or "K".
// Any of "stop=4.79", "show=10", "min=10", "ioc", "fok" and "gtc" may follow.
func written(words string) validate.Order {
	w := strings.Fields(words)
	o := validate.Order{Side: spec.Buy, Quantity: w[1], Symbol: w[2], Price: w[3]}
	if w[0] == "sell" {
		o.Side = spec.Sell
	}
	if unpriced := map[string]validate.OrderType{"market": validate.Market, "K": validate.MarketToLimit}[o.Price]; unpriced != validate.Limit {
		o.Type, o.Price = unpriced, ""
	}
	for _, word := range w[4:] {
		switch name, value, _ := strings.Cut(word, "="); name {
		case "stop":
			o.Type, o.StopPrice = validate.StopLimit, value
		case "show":
			o.Shown = value
		case "min":
			o.MinQuantity = value
		default:
			o.TimeInForce = map[string]validate.TimeInForce{"ioc": validate.ImmediateOrCancel, "fok": validate.FillOrKill, "gtc": validate.GoodTillCancel}[name]
		}
	}
	return o
}

func (d *desk) order(id, words string) {
	d.do(&venue.NewOrder{Request: venue.Request{Owner: firm1, ClOrdID: id}, Order: written(words)})
}

// place enters an order that must be accepted, and forgets its acknowledgment.
func (d *desk) place(id, words string) {
	d.t.Helper()
	before := len(d.lines)
	if d.order(id, words); d.lines[before] != id+" working" {
		d.t.Fatalf("the order to %s got %s", words, d.lines[before])
	}
	d.lines = slices.Delete(d.lines, before, before+1)
}

func changeOf(id, orig string) venue.Change {
	return venue.Change{Request: venue.Request{Owner: firm1, ClOrdID: id}, OrigClOrdID: orig}
}

func (d *desk) cancel(id, orig string, side spec.Side, symbol string) {
	d.do(&venue.Cancel{Change: changeOf(id, orig), Side: side, Symbol: symbol})
}

func (d *desk) phase(symbol string, phase spec.Phase) {
	d.t.Helper()
	d.do(venue.SetPhase{Symbol: symbol, Phase: phase})
}

// expect checks the reports since it was last called.
func (d *desk) expect(lines ...string) {
	d.t.Helper()
	if !slices.Equal(d.lines, lines) {
		d.t.Fatalf("the reports are %q, want %q", d.lines, lines)
	}
	d.lines = nil
}

func (d *desk) view(symbol string) venue.InstrumentView {
	d.t.Helper()
	view, err := d.Instrument(symbol)
	if err != nil {
		d.t.Fatalf("%v", err)
	}
	return view
}

func (d *desk) expectPhase(symbol string, want spec.Phase) {
	d.t.Helper()
	if got := d.view(symbol).Phase; got != want {
		d.t.Fatalf("at %v %s is %s, want %s", d.now, symbol, got, want)
	}
}

func price(text string) spec.Price {
	p, err := spec.ParsePrice(text)
	if err != nil {
		panic(err)
	}
	return p
}
