package venue_test

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// twins gives the venue and the naive model the same requests.
type twins struct {
	market
	naive naive
	seen  map[string]int
}

const di1, keptTrades = "DI1F28", 8

func (w *twins) draw(t *rapid.T, side spec.Side) (o naiveOrder, atMarket bool) {
	o = naiveOrder{side: side, quantity: rapid.Int64Range(1, 9).Draw(t, "quantity"), price: w.naive.base() + sign(side)*pick[int64](t, "price", -1, 0, 1, -2, 2, -4, 4, -5, 5, 7)}
	o.life = pick(t, "life", validate.Day, validate.Day, validate.Day, validate.Day, validate.ImmediateOrCancel, validate.FillOrKill)
	o.mode = validate.SelfTrade(rapid.IntRange(1, 4).Draw(t, "mode"))
	switch part := rapid.Int64Range(1, min(o.quantity, 4)).Draw(t, "part"); pick(t, "kind", "limit", "iceberg", "stop", "limit", "iceberg", "minimum", "market") {
	case "iceberg":
		o.shown = part
	case "minimum":
		o.least = part
	case "stop":
		o.life, o.stop = validate.Day, w.naive.base()+sign(side)*pick[int64](t, "stop", 1, 2, 1, 0)
		o.price = o.stop + sign(side)*part
	case "market":
		o.price = 0
		return o, false
	}
	return o, o.stop == 0 && pick(t, "K", false, false, false, false, false, true)
}

func (o *naiveOrder) asked(atMarket bool) validate.Order {
	text := func(n int64) string { return strconv.FormatInt(n, 10) }
	asked := validate.Order{
		Symbol: di1, Side: o.side, Quantity: text(o.quantity), Price: text(o.price), TimeInForce: o.life,
		StopPrice: text(o.stop), Shown: text(o.shown), MinQuantity: text(o.least), SelfTrade: o.mode,
	}
	switch {
	case atMarket:
		asked.Type, asked.Price = validate.MarketToLimit, ""
	case o.stop != 0:
		asked.Type = validate.StopLimit
	case o.price == 0:
		asked.Type = validate.Market
	}
	return asked
}

// refusal prices an order at the market, and judges terms that follow those of was.
func (n *naive) refusal(o *naiveOrder, atMarket bool, was naiveOrder) validate.Code {
	opposite := n.queue(o.side.Opposite())
	switch {
	case was.number != 0 && was.stop == 0 && o.stop != 0,
		n.inCall() && (atMarket || o.stop != 0 || o.least != 0 || o.shown != 0 && o.shown != was.shown || o.life == validate.FillOrKill):
		return validate.Unsupported
	case o.open() <= 0:
		return ""
	case atMarket && len(opposite) == 0, o.stop != 0 && o.stop != was.stop && sign(o.side)*(o.stop-n.base()) <= 0:
		return validate.BadPrice
	case atMarket:
		o.price = opposite[0].price
	}
	if o.stop == 0 && o.price != 0 && (o.price != was.price || was.stop != 0) && sign(o.side)*(o.price-n.base()) > rejectionWidth {
		return validate.PriceBand
	}
	return ""
}

func (o *naiveOrder) request() venue.Request {
	return venue.Request{Owner: venue.Owner{Session: venue.SessionID(o.firm), Firm: o.firm}, ClOrdID: strconv.Itoa(o.number), Convention: venue.EntryPoint}
}

func (n *naive) add(o naiveOrder) *naiveOrder {
	n.orders = append(n.orders, o)
	added := &n.orders[o.number-1]
	n.requeue(added)
	n.say(added, "working")
	return added
}

func (w *twins) enter(t *rapid.T) {
	n := &w.naive
	o, atMarket := w.draw(t, pick(t, "side", spec.Buy, spec.Sell))
	o.number, o.firm, o.investor = len(n.orders)+1, pick[venue.Firm](t, "firm", "1", "2"), pick(t, "investor", "", "I")
	w.do(&venue.NewOrder{Request: o.request(), Order: o.asked(atMarket), Labels: venue.Labels{Investor: o.investor}})
	if code := n.refusal(&o, atMarket, naiveOrder{}); code != "" {
		n.say(&o, code)
		return
	}
	n.watch(func() { n.add(o) })
	n.turn(&n.orders[o.number-1])
	n.cascade()
}

func (w *twins) drawWorking(t *rapid.T) *naiveOrder {
	working := w.naive.those(func(*naiveOrder) (int64, bool) { return 0, true })
	if len(working) == 0 {
		t.Skip()
	}
	return working[rapid.IntRange(0, len(working)-1).Draw(t, "order")]
}

func (w *twins) amend(t *rapid.T) {
	n, o := &w.naive, w.drawWorking(t)
	was, next := *o, *o
	drawn, atMarket := w.draw(t, o.side)
	next.quantity, next.least = o.filled+o.busted+drawn.quantity, 0
	if pick(t, "only the quantity", true, false) {
		atMarket = false
	} else {
		next.price, next.stop, next.shown, next.least, next.life, next.mode = drawn.price, drawn.stop, drawn.shown, drawn.least, drawn.life, drawn.mode
	}
	w.do(&venue.Amend{Change: venue.Change{Request: o.request(), OrderID: venue.OrderID(o.number)}, Order: next.asked(atMarket)})
	if code := n.refusal(&next, atMarket, was); code != "" {
		n.say(o, code)
		return
	}
	n.watch(func() {
		*o = next
		o.showing = min(o.showing, o.open(), cmp.Or(o.shown, point))
		if o.price != was.price || o.stop != was.stop || o.quantity > was.quantity || cmp.Or(o.shown, point) > cmp.Or(was.shown, point) {
			n.requeue(o)
		}
		n.say(o, "working")
	})
	n.turn(o)
	n.cascade()
}

func (w *twins) cancel(t *rapid.T) {
	o := w.drawWorking(t)
	w.do(venue.CancelOrder{ID: venue.OrderID(o.number)})
	w.naive.watch(func() { w.naive.end(o, venue.ByExchange) })
}

func (w *twins) cross(t *rapid.T) {
	n, atBest := &w.naive, rapid.Bool().Draw(t, "at best")
	buy := naiveOrder{number: len(n.orders) + 1, firm: "1", side: spec.Buy, quantity: 2, price: n.base() + pick[int64](t, "price", 0, 1, -1, 4)}
	sell := buy
	sell.number, sell.side = buy.number+1, spec.Sell
	w.do(&venue.Cross{ID: strconv.Itoa(buy.number), AtBest: atBest, Sides: [2]venue.NewOrder{
		{Request: buy.request(), Order: buy.asked(false)}, {Request: sell.request(), Order: sell.asked(false)},
	}})
	var code validate.Code
	switch {
	case n.inCall():
		code = validate.Phase
	case slices.ContainsFunc(n.orders, func(o naiveOrder) bool {
		return o.inBook() && o.accepts(buy.price) && (!atBest || o.price != buy.price)
	}):
		code = validate.BadPrice
	case n.breaches(buy.price):
		code = validate.PriceBand
	default:
		n.add(buy)
		n.add(sell)
		n.trade(&n.orders[buy.number-1], &n.orders[sell.number-1], buy.price, buy.quantity)
		n.trigger(n.trades[len(n.trades)-1:])
		n.cascade()
		w.seen["cross"]++
		return
	}
	n.say(&buy, code)
	n.say(&sell, code)
}

func (w *twins) bust(t *rapid.T) {
	n := &w.naive
	back := pick(t, "trades back", 0, 0, 1, 2, keptTrades-1, keptTrades)
	if back >= len(n.trades) {
		t.Skip()
	}
	trade := &n.trades[len(n.trades)-1-back]
	err := w.Execute(w.now, venue.Bust{Trade: venue.TradeID(len(n.trades) - back)}, w.desk)
	if refused := trade.busted || back >= keptTrades; refused != (err != nil) {
		t.Fatalf("the bust of %+v gave %v", trade, err)
	} else if refused {
		return
	}
	n.watch(func() { trade.busted = true })
	n.forgetAverage()
	for _, o := range []*naiveOrder{&n.orders[trade.buy-1], &n.orders[trade.sell-1]} {
		o.filled, o.busted = o.filled-trade.quantity, o.busted+trade.quantity
		n.say(o, fmt.Sprintf("loses %d at %d", trade.quantity, trade.price))
	}
}

func (w *twins) pass(t *rapid.T) {
	seconds := pick(t, "seconds", 50, 10, 25, 70)
	w.wait(time.Duration(seconds) * time.Second)
	for range seconds {
		w.naive.tick()
	}
}

func (w *twins) refer(t *rapid.T) {
	n := &w.naive
	reference := n.base() + pick[int64](t, "move", -2, 2)
	w.do(venue.SetReference{Symbol: di1, Price: spec.Price(reference * point)})
	n.watch(func() { n.opening, n.openedAt = reference, int64(len(n.trades)) })
	n.forgetAverage()
}

func same[T any](t *rapid.T, what string, got, want T) {
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("%s: the venue has\n%v\nand the model\n%v", what, got, want)
	}
}

func (w *twins) compare(t *rapid.T) {
	n := &w.naive
	same(t, "the reports", slices.DeleteFunc(w.lines, func(line string) bool { return strings.Contains(line, " call ") }), n.lines)
	for _, line := range n.lines {
		w.seen[strings.Fields(line)[1]]++
	}
	last := map[venue.OrderID]venue.Order{}
	for _, x := range w.executions {
		last[x.Order.ID] = x.Order
	}
	delete(last, 0)
	for id, got := range last {
		o := n.orders[id-1]
		same(t, "an order's last report", []any{got.Filled, got.Status != venue.Working, got.Leaves()}, []any{o.filled, o.done, map[bool]int64{false: o.open()}[o.done]})
	}
	w.lines, w.executions, n.lines = nil, nil, nil

	market, _ := w.Market(di1, 100)
	same(t, "the call", []any{market.Ends.Unix(), market.TunnelCall, market.Reference.Price}, []any{n.call.ends.Unix(), n.inCall(), n.base()})
	w.seen["extension"] += n.call.extensions
	w.seen["protection"] += n.call.protections
	for side, depth := range map[spec.Side]venue.Depth{spec.Buy: market.Buys, spec.Sell: market.Sells} {
		got, want, total := map[int64]int64{0: depth.Market}, map[int64]int64{0: 0}, int64(0)
		for _, level := range depth.Levels {
			got[int64(level.Price/point)] = level.Quantity
		}
		for _, o := range n.queue(side) {
			want[o.price], total = want[o.price]+o.showing, total+o.showing
		}
		same(t, "what is shown", []any{got, depth.Total}, []any{want, total})
	}
	w.compareTotals(t, market.Volume)
}

// compareTotals holds the volume, the positions and the working quantities that the risk desk counts.
func (w *twins) compareTotals(t *rapid.T, volume int64) {
	got, want := map[string]int64{"volume": 2 * volume}, map[string]int64{}
	for _, firm := range w.Desk().Firms() {
		for _, e := range w.Desk().Holdings(firm) {
			got[string(firm)+" net"], got[string(firm)+" buy"], got[string(firm)+" sell"] = e.Net, e.Buying, e.Selling
		}
	}
	for _, o := range w.naive.orders {
		want["volume"] += o.filled
		if want[string(o.firm)+" net"] += sign(o.side) * o.filled; !o.done {
			want[string(o.firm)+" "+o.side.String()] += o.open()
		}
	}
	for _, totals := range []map[string]int64{got, want} {
		maps.DeleteFunc(totals, func(_ string, n int64) bool { return n == 0 })
	}
	same(t, "the totals", got, want)
}

func TestOrderTypesBustsAndTunnelsAgreeWithANaiveModel(t *testing.T) {
	rules, seen := rulesFrom(t, naiveRules), map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		d := newDesk(t, rules, func(d *desk) {
			d.options.Products, d.options.RememberedIDs, d.options.RememberedTrades, d.options.ResumeGrace = []spec.Product{"DI1"}, 4, keptTrades, 0
		})
		d.do(venue.SetReference{Symbol: di1, Price: 500 * point})
		w := &twins{market: market{desk: d}, naive: naive{now: d.now, opening: 500}, seen: seen}
		t.Repeat(map[string]func(*rapid.T){
			"": w.compare, "amend": w.amend, "bust": w.bust, "pass": w.pass,
			"add": w.enter, "add more": w.enter, "enter": w.enter, "enter more": w.enter, "enter yet more": w.enter,
			"other": func(t *rapid.T) { pick(t, "action", w.cross, w.cancel, w.refer)(t) },
			"restart": func(t *rapid.T) {
				pick(t, "from", func() { d.restart(0) }, d.restartFromSnapshot)()
			},
		})
		w.checkRecovery(t)
	})
	for what := range strings.FieldsSeq("triggered refilled loses cross self_trade self_trade_resting unfilled exchange extension protection PRICE_BAND") {
		if seen[what] < 5 && !testing.Short() { // -short runs a fifth of the histories
			t.Errorf("%q came up only %d times", what, seen[what])
		}
	}
}
