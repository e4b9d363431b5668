package venue_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/record"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "7", "rapid.checks": "150", "rapid.steps": "80"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var symbols = []string{"FRCK26", "FROK26", "DI1F28"}

func pick[T any](t *rapid.T, label string, from ...T) T {
	return rapid.SampledFrom(from).Draw(t, label)
}

// market is random trading at a desk.
type market struct {
	*desk
	requests int
}

func (m *market) request(owner venue.Owner) venue.Request {
	m.requests++
	return venue.Request{Owner: owner, ClOrdID: fmt.Sprint(m.requests)}
}

func drawOrder(t *rapid.T, side spec.Side, symbol string) validate.Order {
	o := written(fmt.Sprintf("%v %d00 %s %s", side, pick(t, "lots", 1, 2, 3), symbol, pick(t, "price", "4.80", "4.81", "4.82", "4.79", "market")))
	o.TimeInForce = pick(t, "time in force", validate.Day, validate.Day, validate.Day, validate.GoodTillCancel, validate.ImmediateOrCancel, validate.FillOrKill)
	if o.Type == validate.Market {
		o.Type, o.TimeInForce = pick(t, "type", validate.Market, validate.MarketToLimit), pick(t, "life", o.TimeInForce, validate.Day, validate.AtAuction, validate.AtClose)
		return o
	}
	switch pick(t, "condition", "", "", "", "stop", "iceberg", "minimum") {
	case "stop":
		o.Type, o.StopPrice = validate.StopLimit, o.Price
	case "iceberg":
		o.Shown = "50"
	case "minimum":
		o.MinQuantity = "100"
	}
	return o
}

func (m *market) enter(t *rapid.T) {
	m.do(&venue.NewOrder{
		Request: m.request(pick(t, "owner", firm1, firm2)), Labels: venue.Labels{Account: pick(t, "account", "", "X", "Y"), Investor: pick(t, "investor", "", "", "I")},
		Order: drawOrder(t, pick(t, "side", spec.Buy, spec.Sell), pick(t, "symbol", symbols...)),
	})
}

func (m *market) live() (orders []venue.Order) {
	for event := range m.Snapshot() {
		if e, ok := event.(*venue.Accepted); ok {
			orders = append(orders, e.Order)
		}
	}
	return orders
}

func (m *market) change(t *rapid.T) {
	orders := m.live()
	if len(orders) == 0 {
		t.Skip()
	}
	o := orders[rapid.IntRange(0, len(orders)-1).Draw(t, "order")]
	change := venue.Change{Request: m.request(o.Owner), OrigClOrdID: o.ClOrdID}
	if pick(t, "cancel", false, false, true) {
		m.do(&venue.Cancel{Change: change, Symbol: o.Symbol, Side: o.Side})
	} else {
		m.do(&venue.Amend{Change: change, Order: drawOrder(t, o.Side, o.Symbol), Labels: venue.Labels{Account: pick(t, "account", "", "Y")}})
	}
}

func (m *market) operate(t *rapid.T) {
	symbol, phase := pick(t, "symbol", symbols...), pick(t, "phase", slices.Concat([]spec.Phase{spec.Call, spec.Continuous}, spec.Phases())...)
	_ = m.Execute(m.now, pick[venue.Command](t, "command", // one that fails changes nothing
		venue.SetPhase{Symbol: symbol, Phase: phase}, venue.SetPhase{Symbol: symbol, Phase: phase},
		venue.SetProductPhase{Product: spec.Product(symbol[:3]), Phase: phase},
		venue.SetReference{Symbol: symbol, Price: price("4.8")}, &venue.MassCancel{Request: m.request(firm1), Scope: venue.Scope{Symbol: symbol}},
	), m.desk)
}

func (m *market) actions() map[string]func(*rapid.T) {
	durations := []time.Duration{time.Second, 35 * time.Second, 35 * time.Second, 3 * time.Minute, 7 * time.Hour}
	return map[string]func(*rapid.T){
		"enter": m.enter, "enter more": m.enter, "enter yet more": m.enter, "change": m.change, "operate": m.operate,
		"wait":    func(t *rapid.T) { m.wait(pick(t, "wait", durations...)) },
		"restart": func(t *rapid.T) { m.restart(pick(t, "away", durations...)) },
	}
}

func snapshotOf(v *venue.Venue) (outcomes []ledger.Outcome) {
	record.Describe(v.Now(), v.Snapshot(), func(o *ledger.Outcome) {
		outcomes = append(outcomes, ledger.Outcome{At: o.At, Events: slices.Clone(o.Events)})
	})
	return outcomes
}

// checkRecovery holds both ways of rebuilding the venue, under no rules at all, to the venue itself.
func (m *market) checkRecovery(t *rapid.T) {
	snapshot, bare := snapshotOf(m.Venue), venue.Options{RememberedIDs: m.RememberedIDs, RememberedTrades: m.RememberedTrades}
	for name, rebuilt := range map[string]*venue.Venue{"journal": m.replayed(bare, m.journal), "snapshot": m.replayed(bare, snapshot...)} {
		if !bytes.Equal(snapshotOf(rebuilt)[0].Events, snapshot[0].Events) {
			t.Fatalf("the venue rebuilt from its %s differs", name)
		}
	}
}

// checkBooks holds that only a book that awaits its fixing is crossed, or has an order that cannot rest.
func (m *market) checkBooks(t *rapid.T) {
	unfixed := map[string]bool{}
	for event := range m.Snapshot() {
		if e, ok := event.(*venue.InstrumentState); ok {
			unfixed[e.Symbol] = e.Unfixed
		}
	}
	orders := slices.DeleteFunc(m.live(), func(o venue.Order) bool { return unfixed[o.Symbol] || o.Parked })
	for _, a := range orders {
		if a.Type == validate.Market || a.TimeInForce == validate.ImmediateOrCancel || a.TimeInForce == validate.FillOrKill || a.Leaves() <= 0 {
			t.Fatalf("%+v is resting", a)
		}
		for _, b := range orders {
			if a.Symbol == b.Symbol && a.Side == spec.Buy && b.Side == spec.Sell && a.Price >= b.Price {
				t.Fatalf("%+v crosses %+v", a, b)
			}
		}
	}
}

func TestBooksStayUncrossedAndRecoveryIsExact(t *testing.T) {
	trades, tunnels := 0, rulesFrom(t, `defaults: {tunnels: {auction: 0.01, average: 0.01, protection: 0.01}}`)
	rapid.Check(t, func(t *rapid.T) {
		m := &market{desk: newDesk(t, func(d *desk) { d.options.RememberedIDs = 10 }, pick(t, "schedule", func(*desk) {}, func(*desk) {}, onTimetable),
			pick(t, "rules", func(*desk) {}, tunnels))}
		actions := m.actions()
		actions[""] = m.checkBooks
		actions["bust"] = m.bust // not among the others, since it can take a position past its limit
		t.Repeat(actions)
		m.checkRecovery(t)
		for event := range m.Snapshot() {
			if e, ok := event.(*venue.Counters); ok {
				trades += int(e.Trade)
			}
		}
	})
	if trades < 30 {
		t.Errorf("only %d trades were made", trades)
	}
}
