package risk_test

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// The model is docs/risk.md done the slow way. It knows only what clients sent and were told,
// and what anyone can see of the market, and it counts everything afresh for each request.

// FIX's OrdTypes and TimeInForces.
const (
	market, limit, stop, marketToLimit = "1", "2", "4", "K"
	day, gtc, ioc, fok, gtd            = "0", "1", "3", "4", "6"
)

type order struct {
	firm                           risk.Firm
	id, account, symbol            string
	side                           spec.Side
	kind, life, date               string
	price, stop                    spec.Price
	quantity, filled, leaves, show int64
}

type fill struct {
	firm            risk.Firm
	account, symbol string
	net             int64
}

type stamped struct {
	order
	at time.Time
}

type model struct {
	limits  []risk.Limit
	blocked map[risk.Firm]bool
	working map[string]*order // by OrderID
	fills   []fill
	// counted is what each throttle has counted, by the words of its scope, and taken what the repeat guards have.
	counted map[string][]time.Time
	taken   []stamped
}

// request is an order or an amendment, and the market that it meets.
type request struct {
	order
	// old is the order that it amends, or nil.
	old       *order
	wall, now time.Time
	rules     *spec.Instrument
	reference spec.Settlement
	// book is the other side, best first. The filter sees none.
	book []venue.Level
	// priced says that the venue has given a market-to-limit order its price.
	priced bool
	// used is the part of its quantity that is gone. The filter cannot count on what was busted staying so.
	used int64
}

// verdict has the keys that refuse a request or, if none does, the alerts that it raises.
type verdict struct{ refusals, alerts []string }

func (v *verdict) breach(l *risk.Limit, key string) {
	if l.ReportOnly {
		v.alerts = append(v.alerts, "would_refuse "+key)
	} else {
		v.refusals = append(v.refusals, key)
	}
}

func (v *verdict) hold(l *risk.Limit, key string, most *int64, used int64) {
	switch {
	case most == nil:
	case used > *most:
		v.breach(l, key)
	case l.WarnPercent != nil && used > 0 && used*100 >= *most**l.WarnPercent:
		v.alerts = append(v.alerts, "near "+key)
	}
}

func plain(account string) string {
	account = strings.TrimSpace(account)
	if n, err := strconv.ParseUint(account, 10, 64); err == nil {
		return strconv.FormatUint(n, 10)
	}
	return account
}

func productOf(symbol string) spec.Product { return spec.Product(symbol[:3]) }

func covers(l *risk.Limit, o *order) bool {
	return cmp.Or(l.Firm, o.firm) == o.firm && cmp.Or(l.Product, productOf(o.symbol)) == productOf(o.symbol) &&
		(l.Account == "" || l.Account == "*" || plain(l.Account) == plain(o.account)) && (l.Symbol == "" || l.Symbol == "*" || l.Symbol == o.symbol)
}

func (m *model) covering(o *order) (found []*risk.Limit) {
	for i := range m.limits {
		if covers(&m.limits[i], o) {
			found = append(found, &m.limits[i])
		}
	}
	return found
}

// bucket names what an entry counts together with an order.
func bucket(l *risk.Limit, o *order) string {
	words := "firm " + string(o.firm)
	if l.Account != "" {
		words += " account " + plain(o.account)
	}
	return words + " in " + map[bool]string{true: o.symbol, false: string(l.Product)}[l.Symbol != ""]
}

func (r *request) limited() bool { return r.kind == limit || r.kind == stop || r.priced }

func (o *order) ends() string {
	if o.kind == market {
		return ""
	}
	return map[string]string{ioc: "", fok: "", day: "1", gtd: o.date, gtc: "9"}[o.life]
}

func (r *request) yields() bool {
	old := r.old
	if old == nil || plain(old.account) != plain(r.account) || r.quantity > old.quantity || r.open() > old.leaves || r.ends() > old.ends() {
		return false
	}
	if old.kind == stop && (r.kind != stop || r.side.Better(old.stop, r.stop)) {
		return false
	}
	return old.kind == market || r.limited() && !r.side.Better(r.price, old.price)
}

// open is what the request would leave working.
func (r *request) open() int64 { return r.quantity - r.used }

func (r *request) cuts() bool { return r.open() <= 0 || r.yields() && r.quantity < r.old.quantity }

// admit is the kill switch and the throttles.
func (m *model) admit(r *request) (v verdict) {
	if m.blocked[r.firm] {
		return verdict{refusals: []string{"BLOCKED"}}
	}
	buckets := map[string]bool{}
	for _, l := range m.covering(&r.order) {
		if name := bucket(l, &r.order); l.MaxMessagesPerSecond != nil {
			recent := slices.DeleteFunc(slices.Clone(m.counted[name]), func(at time.Time) bool { return r.wall.Sub(at) >= time.Second })
			v.hold(l, "max_messages_per_second", l.MaxMessagesPerSecond, int64(len(recent))+1)
			buckets[name] = true
		}
	}
	for name := range buckets {
		if len(v.refusals) == 0 {
			m.counted[name] = append(m.counted[name], r.wall)
		}
	}
	return v
}

// judge holds a valid request that has been admitted to the other limits. It may give it new terms.
func (m *model) judge(r *request, v *verdict) {
	asked, yields := r.order, r.yields()
	if r.priced {
		asked.price = 0
	}
	m.convert(r)
	for _, l := range m.covering(&r.order) {
		r.value(l, v, yields)
		for key, width := range r.collars(l) {
			r.collar(l, v, key, width, yields)
		}
		if !yields {
			r.single(l, v)
			m.exposure(l, r, v)
		}
		if l.RepeatWindow != nil && r.old == nil {
			m.repeats(l, stamped{asked, r.now}, v)
		}
	}
	guarded := slices.ContainsFunc(m.covering(&r.order), func(l *risk.Limit) bool { return l.RepeatWindow != nil })
	if len(v.refusals) == 0 && guarded && r.old == nil {
		m.taken = append(m.taken, stamped{asked, r.now})
	}
}

func (r *request) single(l *risk.Limit, v *verdict) {
	if l.Restricted {
		v.breach(l, "restricted")
	}
	if l.Accounts != nil && !slices.ContainsFunc(*l.Accounts, func(a string) bool { return plain(a) == plain(r.account) }) {
		v.breach(l, "accounts")
	}
	v.hold(l, "max_order_qty", l.MaxOrderQty, r.quantity)
	v.hold(l, "max_"+r.side.String()+"_qty", map[spec.Side]*int64{spec.Buy: l.MaxBuyQty, spec.Sell: l.MaxSellQty}[r.side], r.quantity)
}

func (m *model) repeats(l *risk.Limit, s stamped, v *verdict) {
	var n int64
	for _, t := range m.taken {
		if t.firm == s.firm && plain(t.account) == plain(s.account) && t.symbol == s.symbol && t.side == s.side && t.kind == s.kind &&
			t.price == s.price && t.stop == s.stop && t.quantity == s.quantity && s.at.Sub(t.at) < time.Duration(*l.RepeatWindow) {
			n++
		}
	}
	v.hold(l, "repeat_window", cmp.Or(l.MaxRepeats, new(int64)), n)
}

// use is the worst cases and the orders that an entry counts together with an order.
func (m *model) use(l *risk.Limit, o *order, working []*order) (u risk.Use) {
	long, short := map[string]int64{}, map[string]int64{}
	together := func(other *order) bool { return covers(l, other) && bucket(l, other) == bucket(l, o) }
	for _, f := range m.fills {
		if together(&order{firm: f.firm, account: f.account, symbol: f.symbol}) {
			long[f.symbol], short[f.symbol] = long[f.symbol]+f.net, short[f.symbol]-f.net
		}
	}
	for _, w := range working {
		if together(w) {
			map[spec.Side]map[string]int64{spec.Buy: long, spec.Sell: short}[w.side][w.symbol] += w.leaves
			u.Orders++
		}
	}
	for _, symbol := range symbols {
		if productOf(symbol) == productOf(o.symbol) {
			u.Long, u.Short = u.Long+max(long[symbol], 0), u.Short+max(short[symbol], 0)
		}
	}
	return u
}

func (m *model) exposure(l *risk.Limit, r *request, v *verdict) {
	next := r.order
	next.leaves = r.open()
	was := m.use(l, &next, m.orders())
	would := m.use(l, &next, append(slices.DeleteFunc(m.orders(), func(o *order) bool { return o == r.old }), &next))
	if would.Long > was.Long {
		v.hold(l, "max_position", l.MaxPosition, would.Long)
		v.hold(l, "max_long", l.MaxLong, would.Long)
	}
	if would.Short > was.Short {
		v.hold(l, "max_position", l.MaxPosition, would.Short)
		v.hold(l, "max_short", l.MaxShort, would.Short)
	}
	if would.Orders > was.Orders {
		v.hold(l, "max_open_orders", l.MaxOpenOrders, would.Orders)
	}
}

func (m *model) orders() (all []*order) {
	for _, o := range m.working {
		all = append(all, o)
	}
	slices.SortFunc(all, func(a, b *order) int { return cmp.Compare(a.id, b.id) })
	return all
}

// setLimits forgets the orders that the longest window no longer spans, counting back from each firm's last.
func (m *model) setLimits(limits []risk.Limit) {
	for _, inForce := range [][]risk.Limit{m.limits, limits} {
		var longest time.Duration
		for _, l := range inForce {
			longest = max(longest, time.Duration(*cmp.Or(l.RepeatWindow, new(risk.Window))))
		}
		last := map[risk.Firm]time.Time{}
		for _, t := range m.taken {
			last[t.firm] = t.at
		}
		m.taken = slices.DeleteFunc(m.taken, func(t stamped) bool { return last[t.firm].Sub(t.at) >= longest })
	}
	m.limits = limits
}

func abs(p spec.Price) spec.Price { return max(p, -p) }

// collars is the width of each of an entry's collars.
func (r *request) collars(l *risk.Limit) map[string]spec.Price {
	widths := map[string]spec.Price{}
	if l.Collar != nil {
		widths["collar"] = *l.Collar
	}
	if l.CollarPercent != nil {
		share := new(big.Int).Mul(big.NewInt(int64(abs(r.reference.Price))), big.NewInt(int64(*l.CollarPercent)))
		floor := cmp.Or(l.CollarFloorTicks, new(int64(min(*l.CollarPercent, 1))))
		widths["collar_percent"] = max(spec.Price(share.Quo(share, big.NewInt(100e8)).Int64()), spec.Price(*floor)*r.rules.Tick)
	}
	return widths
}

// convert walks in from far away, a tick at a time, to the first price that every collar takes.
func (m *model) convert(r *request) {
	enforced := slices.DeleteFunc(m.covering(&r.order), func(l *risk.Limit) bool { return l.ReportOnly })
	if r.kind == limit || r.kind == stop || r.reference.Date == 0 || !slices.ContainsFunc(enforced, func(l *risk.Limit) bool { return l.CollarMarketAsLimit }) {
		return
	}
	outward := map[spec.Side]spec.Price{spec.Buy: 1, spec.Sell: -1}[r.side]
	edge := r.reference.Price.Floor(r.rules.Tick) + 200*outward*r.rules.Tick
	for _, l := range enforced {
		for _, width := range r.collars(l) {
			for (edge-r.reference.Price)*outward > width {
				edge -= outward * r.rules.Tick
			}
		}
	}
	if r.priced && !r.side.Better(r.price, edge) || r.old != nil && (r.old.kind == market || r.side.Better(r.old.price, edge)) {
		return
	}
	if r.kind == market && r.life != fok {
		r.life = ioc
	}
	r.kind, r.price = limit, edge
}

func (r *request) collar(l *risk.Limit, v *verdict, key string, width spec.Price, yields bool) {
	known, away := r.reference.Date != 0, abs(r.price-r.reference.Price)
	wasInside := yields && known && r.old.kind != market && abs(r.old.price-r.reference.Price) <= width
	switch {
	case yields && (l.CollarAggressiveOnly || !wasInside || away <= width):
	case known && l.ReportOnly && l.CollarMarketAsLimit && (!r.limited() || r.priced):
	case !known || !r.limited():
		v.breach(l, key)
	case !l.CollarAggressiveOnly || r.side.Better(r.price, r.reference.Price):
		v.hold(l, key, new(int64(width)), int64(away))
	}
}

// worth is the most that an order is worth at any price that it can be seen to trade at, rounded up.
func (r *request) worth(o *order, limited bool) (most *big.Rat) {
	var prices []spec.Price
	if r.reference.Date != 0 {
		prices = append(prices, r.reference.Price)
	}
	for i, left := 0, o.quantity; i < len(r.book) && left > 0; i++ {
		prices, left = append(prices, r.book[i].Price), left-r.book[i].Quantity
	}
	if limited {
		prices = append(slices.DeleteFunc(prices, func(p spec.Price) bool { return o.side.Better(p, o.price) }), o.price)
	}
	for _, price := range prices {
		points, _ := r.rules.Valuation.Points(price)
		value := r.rules.Valuation.Worth(points).Rat()
		if value.Mul(value, big.NewRat(o.quantity, 1)); most == nil || value.Cmp(most) > 0 {
			most = value
		}
	}
	return most
}

func (r *request) value(l *risk.Limit, v *verdict, yields bool) {
	if l.MaxOrderValue == nil {
		return
	}
	value := r.worth(&r.order, r.limited())
	if yields {
		if old := r.worth(r.old, r.old.kind != market); old == nil || value.Cmp(old) <= 0 {
			return
		}
	}
	safeSide := map[bool]spec.Side{true: spec.Sell, false: spec.Buy}[r.rules.Valuation.Interest != ""]
	if blind := r.reference.Date == 0 && len(r.book) == 0; blind && !yields && (!r.limited() || r.side != safeSide) {
		v.breach(l, "max_order_value")
		return
	}
	up := new(big.Int).Add(value.Num(), new(big.Int).Sub(value.Denom(), big.NewInt(1)))
	v.hold(l, "max_order_value", l.MaxOrderValue, up.Quo(up, value.Denom()).Int64())
}
