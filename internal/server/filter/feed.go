package filter

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// The reference price can follow the upstream's market data: its last trade, or
// with none its settlement price. Silence cannot tell a quiet market from a dead
// feed, so a snapshot is asked for whenever half the greatest age has passed in it.

// mostWatched bounds the instruments that are followed. Collars refuse any more.
const mostWatched = 1000

// The values of MDEntryType and SubscriptionRequestType that are used.
const (
	tradeEntry, settlementEntry = "2", "6"
	snapshotOnly, subscription  = "0", "1"
)

// feed is the market data that the filter follows. None of it is stored but the reference prices.
type feed struct {
	up      bool
	watched map[string]*watch
	// requests numbers them.
	requests int
}

// watch is one instrument's market data.
type watch struct {
	// tradesOnly says that the upstream has refused to send settlement prices.
	subscribed, tradesOnly      bool
	watchedAt, heardAt, askedAt time.Time
	// price is the last that the feed gave if priced, and traded says that it was a trade's. displaced is the reference from before any.
	price          spec.Price
	priced, traded bool
	displaced      spec.Settlement
	alerted        bool
}

// feedUp subscribes to the instruments of the settings, those with an open order, and any followed before.
func (t turn) feedUp() {
	if t.feed.up = true; t.MaxAge == 0 {
		return
	}
	for _, w := range t.feed.watched {
		w.subscribed, w.askedAt = false, time.Time{}
	}
	for _, name := range t.Symbols {
		for _, symbol := range append(t.table.Venue.Rules.Listed(spec.Product(name), t.table.Venue.Today()), name) {
			t.watch(symbol)
		}
	}
	for _, o := range t.table.Open(routing.Everyone) {
		t.watch(o.Symbol)
	}
	t.watchFeed()
}

// watch is nil for a symbol that is no instrument's, or one too many.
func (t turn) watch(symbol string) *watch {
	if t.feed.watched[symbol] == nil && len(t.feed.watched) < mostWatched {
		if _, unknown := t.table.Venue.Lookup(symbol); unknown == nil {
			t.feed.watched[symbol] = &watch{watchedAt: t.wall}
		}
	}
	return t.feed.watched[symbol]
}

// watchFeed asks again for whatever has been silent, and tells an operator once a reference is too old.
func (t turn) watchFeed() {
	for _, symbol := range slices.Sorted(maps.Keys(t.feed.watched)) {
		w := t.feed.watched[symbol]
		if t.wall.Sub(w.heardAt) < t.MaxAge/2 {
			continue
		}
		if _, expired := t.table.Venue.Lookup(symbol); expired != nil {
			delete(t.feed.watched, symbol)
			continue
		}
		if t.ask(symbol, w); t.wall.Sub(w.watchedAt) > t.MaxAge && t.wall.Sub(w.heardAt) > t.MaxAge {
			t.feedFailed(symbol, w, "none has come for "+t.MaxAge.String())
		}
	}
}

// ask subscribes, or asks for a snapshot, unless it has just done so.
func (t turn) ask(symbol string, w *watch) {
	if !t.feed.up || t.wall.Sub(w.askedAt) < t.MaxAge/2 {
		return
	}
	const topOfBook, incremental = 1, 1
	t.feed.requests++
	body := wire.Body(nil).Text(wire.MDReqID, symbol+" "+strconv.Itoa(t.feed.requests))
	if w.subscribed {
		body = body.Text(wire.SubscriptionRequestType, snapshotOnly).Int(wire.MarketDepth, topOfBook)
	} else {
		body = body.Text(wire.SubscriptionRequestType, subscription).Int(wire.MarketDepth, topOfBook).Int(wire.MDUpdateType, incremental)
	}
	if w.tradesOnly {
		body = body.Int(wire.NoMDEntryTypes, 1).Text(wire.MDEntryType, tradeEntry)
	} else {
		body = body.Int(wire.NoMDEntryTypes, 2).Text(wire.MDEntryType, tradeEntry).Text(wire.MDEntryType, settlementEntry)
	}
	body, w.subscribed, w.askedAt = body.Int(wire.NoRelatedSym, 1).Text(wire.Symbol, symbol), true, t.wall
	if t.Feed != nil {
		t.Feed(body)
	} else {
		t.out.Send(t.Upstream, wire.MarketDataRequest, body)
	}
}

// staleness says why an instrument's reference is not to be trusted, or is "". It starts following one that is new.
func (t turn) staleness(symbol string) string {
	if t.MaxAge == 0 {
		return ""
	}
	switch w := t.watch(symbol); {
	case w == nil:
		return fmt.Sprintf("%s's market data is not followed, since that of %d instruments is", symbol, mostWatched)
	case w.heardAt.IsZero():
		t.ask(symbol, w)
		return symbol + "'s market data has been asked for, and has yet to come; try again"
	case t.wall.Sub(w.heardAt) > t.MaxAge:
		return fmt.Sprintf("%s's last market data is %v old, and max_age is %v", symbol, t.wall.Sub(w.heardAt).Round(time.Millisecond), t.MaxAge)
	default:
		return ""
	}
}

// vouch lets an operator's reference stand for as long as the feed's would.
func (t turn) vouch(c venue.SetReference) {
	if t.MaxAge == 0 {
		return
	}
	if w := t.watch(c.Symbol); w != nil {
		w.heardAt, w.displaced = t.wall, spec.Settlement{Price: c.Price, Date: t.table.Venue.Today()}
	}
}

func (t turn) feedFailed(symbol string, w *watch, why string) {
	if !w.alerted {
		w.alerted = true
		t.raise(routing.Alert{Code: routing.NoMarketData, Symbol: symbol}, "%s has no market data, so its collars refuse: %s", symbol, why)
	}
}

// feedRefused has a subscription tried again. With no symbol, it is each that has not been answered.
func (t turn) feedRefused(symbol, why string) {
	for _, name := range slices.Sorted(maps.Keys(t.feed.watched)) {
		if w := t.feed.watched[name]; name == symbol || symbol == "" && w.heardAt.IsZero() {
			w.subscribed = !w.heardAt.IsZero() // or else it was the subscription that failed
			t.feedFailed(name, w, "the upstream refused the request: "+why)
		}
	}
}
