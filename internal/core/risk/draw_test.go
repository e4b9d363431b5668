package risk_test

import (
	"math/rand/v2"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
)

var (
	firms = []risk.Firm{"1", "2"}
	// The symbols are two maturities of a price, a rate, and a spread that trades on both sides of zero.
	symbols  = []string{"EUPJ26", "EUPK26", "DI1F28", "FRCF28"}
	centres  = map[string]spec.Price{"EUPJ26": price("1170"), "EUPK26": price("1170"), "DI1F28": price("13"), "FRCF28": 0}
	accounts = []string{"1001", "01001", "1001 ", "2002", " 002002", "abc"}
)

func price(text string) spec.Price {
	p, err := spec.ParsePrice(text)
	if err != nil {
		panic(err)
	}
	return p
}

// dice draws the parts of a history.
type dice struct{ *rand.Rand }

func pick[T any](d dice, from ...T) T { return from[d.IntN(len(from))] }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

// price is near enough to its symbol's centre for orders to meet, and collars to matter.
func (d dice) price(symbol string) spec.Price {
	return centres[symbol] + spec.Price(d.IntN(9)-4)*price("0.05")
}

func (d dice) limits() []risk.Limit {
	limits := make([]risk.Limit, 1+d.IntN(3))
	for i := range limits {
		l := &limits[i]
		l.Firm, l.Account = pick[risk.Firm](d, "", "", "1"), pick(d, "", "", "*", "*", "1001", "02002")
		l.Product, l.Symbol = pick[spec.Product](d, "", "", "", "EUP", "DI1", "FRC"), pick(d, "", "", "*")
		if d.chance(15) {
			l.Product, l.Symbol = "", pick(d, symbols...)
		}
		d.bound(l)
		if d.chance(30) {
			l.WarnPercent = new(pick[int64](d, 50, 80, 100))
		}
		l.ReportOnly = d.chance(15)
	}
	return limits
}

// bound gives an entry one limit.
func (d dice) bound(l *risk.Limit) {
	some := func(values ...int64) *int64 { return new(pick(d, values...)) }
	collar := func() { l.CollarAggressiveOnly, l.CollarMarketAsLimit = d.chance(40), d.chance(50) }
	pick(d,
		func() { l.Restricted, l.Symbol, l.Product = true, pick(d, symbols...), "" },
		func() { l.Account, l.Accounts = "", pick(d, &[]string{"1001", "2002"}, &[]string{"001001", "abc"}) },
		func() { l.MaxOrderQty = some(20, 30) },
		func() { l.MaxBuyQty, l.MaxSellQty = some(10, 30), some(20, 40) },
		// Each of these is what 20 or 30 contracts are worth at about the centre.
		func() { l.Product, l.Symbol, l.MaxOrderValue = "EUP", "", some(234_000, 351_010) },
		func() { l.Product, l.Symbol, l.MaxOrderValue = "", "DI1F28", some(1_603_000, 2_402_000) },
		func() { l.Collar = new(pick(d, 0, price("0.1"), price("0.12"))); collar() },
		func() {
			l.CollarPercent, l.CollarFloorTicks = new(pick(d, 0, price("0.01"), price("0.7"))), pick(d, nil, nil, some(0, 5))
			if *l.CollarPercent > price("0.01") {
				l.Product, l.Symbol = pick[spec.Product](d, "DI1", "FRC"), ""
			}
			collar()
		},
		func() { l.MaxPosition = some(30, 60) },
		func() { l.MaxLong, l.MaxShort = some(0, 30, 60), some(0, 30, 60) },
		func() { l.MaxOpenOrders = some(1, 3) },
		func() { l.MaxMessagesPerSecond = some(1, 3) },
		func() {
			l.RepeatWindow, l.MaxRepeats = new(risk.Window(pick(d, time.Second, time.Minute))), pick(d, nil, some(1))
		},
	)()
}

func (d dice) order(symbol string) order {
	o := order{
		firm: pick[risk.Firm](d, "1", "1", "2"), symbol: symbol, side: pick(d, spec.Buy, spec.Sell),
		kind: limit, life: day, price: d.price(symbol), quantity: 10 * (1 + d.Int64N(4)),
	}
	if d.chance(85) {
		o.account = pick(d, accounts...)
	}
	if d.chance(40) {
		d.vary(&o)
	}
	return o
}

// vary changes one field.
func (d dice) vary(o *order) {
	pick(d,
		func() { o.quantity = 10 * (1 + d.Int64N(5)) },
		func() { o.quantity = max(o.quantity-10, 10) },
		func() { o.price = d.price(o.symbol) },
		func() { o.account = pick(d, accounts...) },
		func() { o.life, o.date = pick(d, day, gtc, gtd, gtd, ioc, fok), pick(d, "20260310", "20260311") },
		func() { o.kind, o.life = pick(d, market, marketToLimit, limit), day },
		func() { o.kind, o.life = pick(d, market, marketToLimit, limit), day },
		func() { o.kind, o.stop = stop, o.price },
		func() { o.stop = d.price(o.symbol) },
		func() { o.show = 10 },
	)()
	if o.kind == market || o.kind == marketToLimit {
		o.price = 0
	}
	if o.kind != stop {
		o.stop = 0
	}
	if o.life != gtd {
		o.date = ""
	}
}
