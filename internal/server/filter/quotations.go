package filter

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/fix/reports"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// quotation is what one message says of one instrument.
type quotation struct {
	trade, settlement *spec.Price
	// withdrawn says that a trade was deleted or changed, or could not be read.
	withdrawn bool
}

func (t turn) marketData(m *wire.Message) {
	const unsupportedEntryType = "8"
	asked, _, _ := strings.Cut(m.Text(wire.MDReqID), " ")
	switch w := t.feed.watched[asked]; {
	case m.Flag(wire.PossDupFlag) || m.Flag(wire.PossResend): // a price that is sent again is an old one
	case m.Type() == wire.MarketDataRequestReject && w != nil && m.Is(wire.MDReqRejReason, unsupportedEntryType) && !w.tradesOnly:
		w.tradesOnly, w.subscribed, w.askedAt = true, false, time.Time{}
		t.ask(asked, w)
	case m.Type() == wire.MarketDataRequestReject:
		t.feedRefused(asked, m.Text(wire.Text))
	case m.Type() == wire.MarketDataSnapshot || m.Type() == wire.MarketDataIncremental:
		said := t.quotations(m, asked)
		for _, symbol := range slices.Sorted(maps.Keys(said)) {
			t.quote(symbol, said[symbol], m)
		}
	}
}

// quotations reads the entries for the instruments that are followed. One with no symbol has the last one's, or else the request's.
func (t turn) quotations(m *wire.Message, symbol string) map[string]*quotation {
	const added = "0"
	first, said := wire.MDUpdateAction, map[string]*quotation{}
	if m.Type() == wire.MarketDataSnapshot {
		if first = wire.MDEntryType; t.feed.watched[symbol] == nil {
			symbol = m.Text(wire.Symbol)
		}
		said[symbol] = new(quotation)
	}
	for start := range m.Fields {
		if m.Fields[start].Tag != first {
			continue
		}
		entry := wire.Message{Fields: m.Fields[start:]}
		if length := slices.IndexFunc(entry.Fields[1:], func(f wire.Field) bool { return f.Tag == first }); length >= 0 {
			entry.Fields = entry.Fields[:length+1]
		}
		if first == wire.MDUpdateAction {
			symbol = cmp.Or(entry.Text(wire.Symbol), symbol)
		}
		said[symbol] = cmp.Or(said[symbol], new(quotation))
		price, unreadable := reports.Price(entry.Text(wire.MDEntryPx))
		switch q, stands := said[symbol], unreadable == nil && cmp.Or(entry.Text(wire.MDUpdateAction), added) == added; {
		case entry.Is(wire.MDEntryType, tradeEntry) && stands:
			q.trade, q.withdrawn = &price, false
		case entry.Is(wire.MDEntryType, settlementEntry) && unreadable == nil && !entry.Is(wire.MDUpdateAction, "2"):
			q.settlement = &price
		case entry.Is(wire.MDEntryType, tradeEntry) || !entry.Has(wire.MDEntryType):
			q.withdrawn = true
		}
	}
	maps.DeleteFunc(said, func(symbol string, _ *quotation) bool { return t.feed.watched[symbol] == nil })
	return said
}

// quote moves the reference to what the market data says. An operator's stands until that changes.
func (t turn) quote(symbol string, q *quotation, m *wire.Message) {
	w, whole := t.feed.watched[symbol], m.Type() == wire.MarketDataSnapshot
	price := q.trade
	if price == nil && (whole || !w.traded) {
		price = q.settlement
	}
	view, expired := t.table.Venue.Lookup(symbol)
	switch {
	case expired != nil:
		return
	case q.withdrawn: // only a snapshot can say which trade is the last now
		if !whole {
			w.askedAt = time.Time{}
			t.ask(symbol, w)
		}
		return
	case price != nil && (!w.priced || *price != w.price):
		if !w.priced {
			w.displaced = view.Reference
		}
		if !t.setReference(symbol, *price) {
			return
		}
	case price == nil && whole && w.priced && view.Reference.Price == w.price:
		t.restoreReference(symbol, w.displaced)
	}
	if price != nil {
		w.price, w.priced, w.traded = *price, true, q.trade != nil
	} else if whole {
		w.priced, w.traded = false, false
	}
	// A message that has waited in a queue is as old as when it was sent.
	w.heardAt = t.wall
	if sent := reports.Time(m, wire.SendingTime); !sent.IsZero() && sent.Before(t.wall) {
		w.heardAt = sent
	}
	w.alerted = w.alerted && t.wall.Sub(w.heardAt) > t.MaxAge
}
