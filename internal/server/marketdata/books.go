package marketdata

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// MaxDepth is the most levels a side that are sent, and what a full book means.
const MaxDepth = 100

// rejectReason is a value of MDReqRejReason, or empty for none.
type rejectReason string

const (
	unknownSymbol         rejectReason = "0"
	duplicateRequest      rejectReason = "1"
	insufficientBandwidth rejectReason = "2"
	unsupportedDepth      rejectReason = "5"
	unsupportedBook       rejectReason = "7"
	unsupportedEntryType  rejectReason = "8"
)

// book is one instrument as one request sees it.
type book struct {
	id, symbol  string
	depth       int
	kinds       string
	incremental bool

	// What has been sent.
	shown                 []entry
	version               venue.Version
	firstTrade, lastTrade venue.TradeID
	decimals              int
	// warning goes on each entry of a snapshot, unless it is empty.
	warning string
}

func valuesOf(m *wire.Message, tag wire.Tag) (values []string) {
	for _, f := range m.Fields {
		if f.Tag == tag {
			values = append(values, string(f.Value))
		}
	}
	return values
}

// Symbols is the instruments of a MarketDataRequest, each named by its symbol or by its product and month.
func Symbols(m *wire.Message) (symbols []string) {
	for end, i := len(m.Fields), len(m.Fields)-1; i >= 0; i-- {
		if m.Fields[i].Tag == wire.Symbol { // which begins an entry of the group
			symbols, end = append(symbols, fixapp.SymbolOf(&wire.Message{Fields: m.Fields[i:end]})), i
		}
	}
	slices.Reverse(symbols)
	return symbols
}

func (f *Feed) answerBooks(v *venue.Venue, m *wire.Message, send Send) {
	const fullRefresh = "0"
	depth, _ := m.Number(wire.MarketDepth)
	if depth == 0 || depth > MaxDepth {
		depth = MaxDepth
	}
	asked := book{id: m.Text(wire.MDReqID), depth: depth, kinds: strings.Join(valuesOf(m, wire.MDEntryType), ""), incremental: !m.Is(wire.MDUpdateType, fullRefresh)}
	symbols := Symbols(m)
	if m.Is(wire.SubscriptionRequestType, unsubscribe) && f.has(m.Type(), asked.id) {
		f.remove(m.Type(), asked.id)
		return
	}
	if reason, err := f.checkBooks(v, m, &asked, symbols); err != nil {
		send(wire.MarketDataRequestReject, wire.Body(nil).Text(wire.MDReqID, asked.id).Text(wire.MDReqRejReason, string(reason)).Text(wire.Text, err.Error()))
		return
	}
	for i, symbol := range symbols {
		if slices.Contains(symbols[:i], symbol) {
			continue
		}
		b := asked
		b.symbol = symbol
		last := b.look(v).last
		if len(last) > 0 {
			b.firstTrade = b.lastTrade
		}
		send(b.snapshot(last))
		if m.Is(wire.SubscriptionRequestType, subscribe) {
			f.add(v, subscription{request: m.Type(), id: b.id, symbol: symbol, update: b.update})
		}
	}
}

func (f *Feed) checkBooks(v *venue.Venue, m *wire.Message, asked *book, symbols []string) (rejectReason, error) {
	switch _, whole := m.Number(wire.MarketDepth); {
	case m.Is(wire.SubscriptionRequestType, unsubscribe):
		return "", validate.Unsupported.Refuse("no subscription has that MDReqID")
	case f.has(m.Type(), asked.id):
		return duplicateRequest, duplicateID()
	case len(f.subscriptions)+len(symbols) > MaxSubscriptions:
		return insufficientBandwidth, tooMany()
	case !whole:
		return unsupportedDepth, validate.Unsupported.Refuse("MarketDepth (264) must be 0 or more")
	case m.Is(wire.AggregatedBook, "N"):
		return unsupportedBook, validate.Unsupported.Refuse("the book is sent by price level; drop AggregatedBook (266), or send Y")
	case asked.kinds == "" || strings.Trim(asked.kinds, offered) != "":
		return unsupportedEntryType, validate.Unsupported.Refuse("each MDEntryType (269) must be one of %s", strings.Join(strings.Split(offered, ""), ", "))
	case len(symbols) == 0:
		return unknownSymbol, validate.UnknownSymbol.Refuse("the request names no instrument")
	}
	for _, symbol := range symbols {
		if _, err := v.Instrument(symbol); err != nil {
			return unknownSymbol, err
		}
	}
	return "", nil
}

func (b *book) wants(k kind) bool { return strings.IndexByte(b.kinds, byte(k)) >= 0 }

// tape is what has become of an instrument's trades between two looks.
type tape struct {
	// busted has only those that the subscriber may have been sent.
	added, busted []entry
	// last is the latest that stands, if any does.
	last []entry
}

// look brings what is shown up to date.
func (b *book) look(v *venue.Venue) (t tape) {
	if v.Simulated() {
		b.warning = venue.MadeUp
	}
	market, err := v.Market(b.symbol, b.depth)
	if err == nil { // one that has expired has nothing to show
		b.decimals = market.Rules.Tick.Decimals()
	}
	b.shown = slices.DeleteFunc(entriesOf(&market), func(e entry) bool { return !b.wants(e.kind) })
	if !b.wants(trade) {
		return t
	}
	for _, bust := range market.Busts {
		if bust.Since > b.version && b.firstTrade <= bust.ID && bust.ID <= b.lastTrade {
			t.busted = append(t.busted, tradeEntry(bust.Print))
		}
	}
	for _, p := range market.Prints {
		if p.ID > b.lastTrade {
			t.added, b.firstTrade, b.lastTrade = append(t.added, tradeEntry(p)), cmp.Or(b.firstTrade, p.ID), p.ID
		}
	}
	if n := len(market.Prints); n > 0 {
		t.last = []entry{tradeEntry(market.Prints[n-1])}
	}
	b.version = market.Version
	return t
}

func (b *book) snapshot(trades []entry) (wire.Type, wire.Body) {
	body := wire.Body(nil).Text(wire.MDReqID, b.id).Text(wire.Symbol, b.symbol).Int(wire.NoMDEntries, int64(len(b.shown)+len(trades)))
	for _, e := range slices.Concat(b.shown, trades) {
		body = e.appendValues(body.Text(wire.MDEntryType, string(e.kind)), b.decimals).Text(wire.Text, b.warning)
	}
	return wire.MarketDataSnapshot, body
}

func (b *book) update(v *venue.Venue) (wire.Type, wire.Body) {
	was := b.shown
	switch t := b.look(v); {
	case len(t.added)+len(t.busted) == 0 && slices.Equal(was, b.shown):
		return "", nil
	case b.incremental:
		return b.changes(was, t)
	case len(t.added) == 0 && len(t.busted) > 0: // a snapshot cannot take a trade back, so it says which is now the last
		return b.snapshot(t.last)
	default:
		return b.snapshot(t.added)
	}
}

// changes is the update from what was shown. Deletions come first, so that a book never grows past its depth.
func (b *book) changes(was []entry, t tape) (wire.Type, wire.Body) {
	const added, changed, deleted = "0", "1", "2"
	var (
		entries wire.Body
		count   int64
	)
	put := func(action string, e entry) {
		entries = entries.Text(wire.MDUpdateAction, action).Text(wire.MDEntryType, string(e.kind)).Text(wire.MDEntryID, b.symbol+":"+e.id()).Text(wire.Symbol, b.symbol)
		entries, count = e.appendValues(entries, b.decimals), count+1
	}
	before, after := byKey(was), byKey(b.shown)
	for _, e := range slices.Concat(was, t.busted) {
		if _, stays := after[e.key()]; !stays {
			put(deleted, e)
		}
	}
	for _, e := range slices.Concat(b.shown, t.added) {
		if old, existed := before[e.key()]; !existed {
			put(added, e)
		} else if old != e {
			put(changed, e)
		}
	}
	return wire.MarketDataIncremental, append(wire.Body(nil).Text(wire.MDReqID, b.id).Int(wire.NoMDEntries, count), entries...)
}
