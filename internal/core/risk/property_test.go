package risk_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func TestTheVenueAndTheFilterAgreeWithANaiveModel(t *testing.T) {
	histories := 20
	if os.Getenv("FIXCALL_TEST_LONG") != "" {
		histories = 500
	}
	for name, filtering := range map[string]bool{"venue": false, "filter": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			seen := map[string]int{}
			for seed := range histories {
				runHistory(t, uint64(seed), filtering, seen)
			}
			for what := range strings.FieldsSeq(`BLOCKED restricted accounts max_order_qty max_buy_qty max_sell_qty max_order_value collar collar_percent
				max_position max_long max_short max_open_orders max_messages_per_second repeat_window near would_refuse converted yielded fill bust`) {
				if seen[what] < 3 {
					t.Errorf("%s came up only %d times: %v", what, seen[what], seen)
				}
			}
		})
	}
}

// history is random trading at a service, with the model beside it.
type history struct {
	*service
	model
	dice
	seed uint64
	wall time.Time
	// focus is the symbols that most orders are in, last is the last new order, and execs each fill by its ExecID.
	focus []string
	last  order
	execs map[string]fill
	steps []string
	seen  map[string]int
}

func runHistory(t *testing.T, seed uint64, filtering bool, seen map[string]int) {
	h := &history{
		service: newService(t, filtering, 24<<10), dice: dice{rand.New(rand.NewPCG(seed, 0))}, seed: seed, wall: opening, execs: map[string]fill{}, seen: seen,
		model: model{blocked: map[risk.Firm]bool{}, working: map[string]*order{}, counted: map[string][]time.Time{}},
	}
	defer func() { h.stop() }()
	h.focus = append([]string{pick(h.dice, symbols...), pick(h.dice, symbols...)}, symbols...)
	h.last = h.order(symbols[0])
	steps := slices.Concat(
		slices.Repeat([]func(){h.enter, h.enter, h.amend, h.amend, h.amend}, 10), slices.Repeat([]func(){h.repeat, h.cancel, h.changeLimits}, 4),
		[]func(){h.setReference, h.setReference, h.setPosition, h.bust, h.bust, h.kill, h.wait, h.call, h.reload, h.restart})
	for range 400 {
		h.wall = h.wall.Add(pick(h.dice, 0, 50*time.Millisecond, 250*time.Millisecond))
		pick(h.dice, steps...)()
		h.relay()
		h.follow()
		h.compareCounts()
	}
}

func (h *history) say(format string, args ...any) {
	h.steps = append(h.steps, fmt.Sprintf(format, args...))
}

func (h *history) fail(format string, args ...any) {
	limits, _ := json.Marshal(h.model.limits)
	h.tb.Fatalf("seed %d: %s\nunder %s\nafter\n%s", h.seed, fmt.Sprintf(format, args...), limits, strings.Join(h.steps[max(len(h.steps)-25, 0):], "\n"))
}

func (h *history) operate(command venue.Command) {
	h.say("%T %+v", command, command)
	h.check(h.turns.Operate("", command))
}

func (h *history) changeLimits() {
	limits := h.dice.limits()
	if h.chance(50) { // an entry that stays must not lose its count by moving
		limits = append(limits[:1], h.model.limits[:min(len(h.model.limits), 2)]...)
	}
	h.check(risk.Verify(limits, firms, rulebook, spec.DateOf(opening)))
	h.say("new limits")
	h.check(h.turns.Operate("", &venue.LimitsSet{Limits: limits}))
	h.setLimits(limits)
}

// listed draws a symbol that the service takes at present, or returns "".
func (h *history) listed() string {
	symbol := pick(h.dice, h.focus...)
	if _, refusal := h.own.Lookup(symbol); refusal != nil {
		return ""
	}
	return symbol
}

func (h *history) setReference() {
	if symbol := h.listed(); symbol != "" {
		h.operate(venue.SetReference{Symbol: symbol, Price: h.price(symbol) + pick(h.dice, 0, 0, price("0.004"))})
	}
}

func (h *history) setPosition() {
	f := fill{pick(h.dice, firms...), pick(h.dice, accounts...), h.listed(), 10 * (h.Int64N(9) - 4)}
	if f.symbol == "" {
		return
	}
	h.operate(&venue.SetPositions{Positions: []risk.Position{{Holding: risk.Holding{Firm: f.firm, Account: f.account, Symbol: f.symbol}, Net: f.net}}})
	h.fills = append(slices.DeleteFunc(h.fills, func(g fill) bool {
		return g.firm == f.firm && plain(g.account) == plain(f.account) && g.symbol == f.symbol
	}), f)
}

func (h *history) kill() {
	firm, thrown := pick(h.dice, firms...), h.chance(25)
	h.operate(&venue.KillSwitch{Firm: firm, Thrown: thrown})
	h.blocked[firm] = thrown
}

func (h *history) wait() { h.check(h.turns.Advance("", pick(h.dice, time.Second, 59*time.Second))) }

func (h *history) bust() {
	h.atExchange(venue.Bust{Trade: venue.TradeID(1 + h.IntN(len(h.execs)/2+1))})
}

func (h *history) call() {
	symbol, phase := pick(h.dice, symbols...), pick(h.dice, spec.Call, spec.Continuous, spec.Continuous)
	h.say("%s goes to %s", symbol, phase)
	h.atExchange(venue.SetPhase{Symbol: symbol, Phase: phase})
}

// reload brings an instrument file that lacks a row, or none.
func (h *history) reload() {
	h.options.Rules = pick(h.dice, rulebook, rulebook.With(spec.ReferenceData{Listings: map[string]spec.Listing{"EUPK26": {}}}))
	h.say("a reload, of the whole file: %t", h.options.Rules == rulebook)
	h.check(h.turns.Operate("", venue.UseRules{Rules: h.options.Rules}))
}

// restart may change the partition too.
func (h *history) restart() {
	h.stop()
	h.options.Products, h.wall = pick(h.dice, nil, nil, []spec.Product{"EUP", "FRC"}), h.wall.Add(time.Second)
	h.say("a restart, for %v", h.options.Products)
	h.start()
}

func (h *history) enter() {
	h.last = h.order(pick(h.dice, h.focus...))
	h.repeat()
}

func (h *history) repeat() { h.propose(request{order: h.last}) }

func (h *history) amend() {
	if len(h.working) == 0 {
		return
	}
	r := request{old: pick(h.dice, h.orders()...)}
	if r.used = r.old.filled; h.behind == nil {
		r.used = r.old.quantity - r.old.leaves
	}
	if r.order = *r.old; r.kind == marketToLimit { // it has rested
		r.kind = limit
	}
	for range 1 + h.IntN(2) {
		h.vary(&r.order)
	}
	if r.kind == marketToLimit { // FIX 4.4 has no such amendment
		r.kind, r.price = limit, r.old.price
	}
	h.propose(r)
}

func (h *history) cancel() {
	if len(h.working) > 0 {
		o := pick(h.dice, h.orders()...)
		h.say("cancel %s", o.id)
		h.send(o.firm, written("F", fmt.Sprintf("11=%05d|41=%s|55=%s|54=%d|", h.sent, o.id, o.symbol, o.side)), h.wall)
	}
}

func (r *request) message() *wire.Message {
	fields := fmt.Sprintf("11=%s|55=%s|54=%d|38=%d|40=%s|59=%s|", r.id, r.symbol, r.side, r.quantity, r.kind, r.life)
	add := func(given bool, tag int, value string) {
		if given {
			fields += fmt.Sprintf("%d=%s|", tag, value)
		}
	}
	add(r.account != "", 1, r.account)
	add(r.limited(), 44, r.price.String())
	add(r.kind == stop, 99, r.stop.String())
	add(r.life == gtd, 432, r.date)
	add(r.show > 0, 111, fmt.Sprint(r.show))
	if r.old == nil {
		return written("D", fields)
	}
	return written("G", fields+"41="+r.old.id+"|")
}

// survey gives a request the market that it meets.
func (h *history) survey(r *request) (open, listed bool) {
	m, err := h.own.Market(r.symbol, 100)
	r.wall, r.now, r.rules, r.reference = h.wall, h.turns.Now(), &m.Rules, m.Reference
	r.book = map[spec.Side][]venue.Level{spec.Buy: m.Sells.Levels, spec.Sell: m.Buys.Levels}[r.side]
	for i, left := 0, r.quantity; r.kind == marketToLimit && i < len(r.book) && left > 0; i++ {
		r.price, r.priced = r.book[i].Price, true
		for _, o := range h.working {
			if o.symbol == r.symbol && o.side != r.side && o.price == r.price && o.kind != stop {
				left -= o.leaves
			}
		}
	}
	return m.Phase == spec.Continuous, err == nil
}

// propose sends a request, and holds what comes of it to the model.
func (h *history) propose(r request) {
	r.id, h.alerts = fmt.Sprintf("%05d", h.sent), nil
	m := r.message()
	open, listed := h.survey(&r)
	h.say("firm %s sends %s, meeting %v and %v", r.firm, wire.Display(nil, wire.Body(nil).Edited(m)), r.reference.Price, r.book)
	h.send(r.firm, m, h.wall)
	forwarded, reports := h.relay(), h.collect(string(r.firm))
	defer h.read(r.firm, reports)
	taken, code, key := outcome(reports[slices.IndexFunc(reports, func(m *wire.Message) bool { return m.Is(wire.ClOrdID, r.id) })], forwarded)
	if !listed {
		return
	}

	// The rules are not on trial here, so a request is taken to be invalid if the service says so. A cut that is invalid is throttled.
	stopped := code == validate.Throttled || code == validate.Blocked
	invalid := taken == nil && !stopped && code != validate.RiskLimit
	var v verdict
	if invalid || !r.cuts() || stopped && !r.surelyValid(open) {
		v = h.admit(&r)
	}
	asked := r.order
	if len(v.refusals) == 0 && !invalid && r.open() > 0 {
		h.judge(&r, &v)
	}
	switch slices.Sort(v.alerts); {
	case invalid && len(v.refusals) == 0:
	case taken == nil && slices.Contains(v.refusals, key):
		h.seen[key]++
	case taken == nil || len(v.refusals) > 0:
		h.fail("the service says %q, and the model %q", key, v.refusals)
	case !slices.Equal(slices.Sorted(slices.Values(h.alerts)), v.alerts):
		h.fail("the alerts are %q, and the model's %q", h.alerts, v.alerts)
	default:
		h.compareTerms(&r, asked, taken)
	}
}

// surelyValid reports whether nothing but its limits could be held against a cut.
func (r *request) surelyValid(open bool) bool {
	return open && r.show == 0 && (r.kind == limit || r.kind == market && r.life == day) && r.old.kind != stop && (r.price > 0 || r.rules.Signed)
}

// outcome is the message that shows the terms on which a request was taken, or else why it was not.
func outcome(answer *wire.Message, forwarded []*wire.Message) (taken *wire.Message, code validate.Code, key string) {
	if len(forwarded) > 0 {
		return forwarded[0], "", ""
	}
	if answer.Type() == wire.ExecutionReport && !answer.Is(wire.ExecType, "8") {
		return answer, "", ""
	}
	words := strings.Fields(answer.Text(wire.Text))
	code = validate.Code(strings.TrimSuffix(words[0], ":"))
	if code == validate.Throttled || code == validate.RiskLimit {
		return nil, code, words[1]
	}
	return nil, code, string(code)
}

func (h *history) compareTerms(r *request, asked order, taken *wire.Message) {
	got := orderOf(r.firm, taken)
	if r.open() > 0 && (got.kind != r.kind || got.life != r.life || r.limited() && got.price != r.price) {
		h.fail("it was taken as %+v, and by the model as %+v", got, r.order)
	}
	for what, so := range map[string]bool{"converted": asked.kind != r.kind, "yielded": r.yields()} {
		if so {
			h.seen[what]++
		}
	}
	for _, alert := range h.alerts {
		h.seen[strings.Fields(alert)[0]]++
	}
}

func orderOf(firm risk.Firm, m *wire.Message) *order {
	number := func(tag wire.Tag) int64 { n, _ := m.Number(tag); return int64(n) }
	return &order{
		firm: firm, id: m.Text(wire.ClOrdID), account: m.Text(wire.Account), symbol: m.Text(wire.Symbol), side: spec.Side(number(wire.Side)),
		kind: m.Text(wire.OrdType), life: cmp.Or(m.Text(wire.TimeInForce), day), date: m.Text(wire.ExpireDate),
		price: price(cmp.Or(m.Text(wire.Price), "0")), stop: price(cmp.Or(m.Text(wire.StopPx), "0")),
		quantity: number(wire.OrderQty), filled: number(wire.CumQty), leaves: number(wire.LeavesQty), show: number(wire.MaxFloor),
	}
}

// follow reads whatever the clients have been told.
func (h *history) follow() {
	for _, firm := range firms {
		h.read(firm, h.collect(string(firm)))
	}
}

func (h *history) read(firm risk.Firm, reports []*wire.Message) {
	for _, m := range reports {
		h.say("   %s", wire.Display(nil, wire.Body(nil).Edited(m)))
		if m.Type() != wire.ExecutionReport || m.Is(wire.ExecType, "8") {
			continue
		}
		o := orderOf(firm, m)
		switch quantity, _ := m.Number(wire.LastQty); m.Text(wire.ExecType) {
		case "F":
			f := fill{firm, o.account, o.symbol, map[spec.Side]int64{spec.Buy: 1, spec.Sell: -1}[o.side] * int64(quantity)}
			h.fills, h.execs[m.Text(wire.ExecID)] = append(h.fills, f), f
			h.seen["fill"]++
		case "H":
			f := h.execs[m.Text(wire.ExecRefID)]
			h.fills = append(h.fills, fill{f.firm, f.account, f.symbol, -f.net})
			h.seen["bust"]++
			if working := h.working[m.Text(wire.OrderID)]; working != nil { // the report has the fill's account, which may not be the order's
				o.account = working.account
			}
		}
		if h.working[m.Text(wire.OrderID)] = o; o.leaves == 0 {
			delete(h.working, m.Text(wire.OrderID))
		}
	}
}

// compareCounts holds the desk's positions, and the use that it shows of each entry, to the model's.
func (h *history) compareCounts() {
	want, got, working := map[risk.Holding]int64{}, map[risk.Holding]int64{}, h.orders()
	for _, f := range h.fills {
		want[risk.Holding{Firm: f.firm, Account: plain(f.account), Product: productOf(f.symbol), Symbol: f.symbol}] += f.net
	}
	for _, p := range h.own.Desk().Positions() {
		got[p.Holding] = p.Net
	}
	if maps.DeleteFunc(want, func(_ risk.Holding, net int64) bool { return net == 0 }); !maps.Equal(got, want) {
		h.fail("the positions are %v, and the model's %v", got, want)
	}
	if len(h.model.limits) == 0 || !h.chance(10) {
		return
	}
	l, firm, most := pick(h.dice, h.model.limits...), pick(h.dice, firms...), risk.Use{}
	for _, account := range []string{"", "1001", "2002", "abc"} {
		for _, symbol := range symbols {
			if o := (&order{firm: firm, account: account, symbol: symbol}); covers(&l, o) {
				u := h.use(&l, o, working)
				most = risk.Use{Long: max(most.Long, u.Long), Short: max(most.Short, u.Short), Orders: max(most.Orders, u.Orders)}
			}
		}
	}
	if shown := h.own.Desk().UseOf(&l, firm); cmp.Or(l.Firm, firm) == firm && shown != most {
		h.fail("firm %s's use of %+v is shown as %+v, and is %+v", firm, l, shown, most)
	}
}
