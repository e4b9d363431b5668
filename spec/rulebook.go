package spec

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// Rulebook answers questions about the rules on any date. It never changes, and
// is safe for concurrent use.
type Rulebook struct {
	calendar calendar
	defaults terms
	products map[Product][]*series // a product's first series is its main one
	families []*series             // the series that match roots by pattern
	undated  map[string]*series    // by symbol
	rows     int                   // of every series together

	reference ReferenceData
	listed    map[*series][]string // the instrument file's symbols, in maturity order
}

// Instrument returns the rules in force for a symbol on a date. It fails if the
// symbol is malformed, unknown, not listed or an exercise, with a sentence that
// says how to mend it. An expired symbol is no error: see [Instrument.Expired].
func (r *Rulebook) Instrument(symbol string, on Date) (Instrument, error) {
	s, parts := r.identify(symbol, on)
	if s == nil {
		return Instrument{}, r.whyUnknown(symbol, parts, on)
	}
	t := r.termsOf(s, on, parts.maturity)
	if t.tick == 0 {
		return Instrument{}, fmt.Errorf("%s has no tick in force on %s; the rules of %s start later", symbol, on, s.product)
	}
	dates := t.dates(parts.maturity, r.calendar)
	listing, isListed := r.reference.Listings[symbol]
	instrument := Instrument{
		Symbol:         symbol,
		Product:        s.product,
		Tick:           t.tickOf(parts.maturity, on, r.calendar),
		Signed:         t.signed,
		Band:           r.band(symbol, on),
		Lot:            cmp.Or(listing.Lot, t.lot),
		CallLot:        cmp.Or(t.callLot, listing.Lot, t.lot),
		MinShownLots:   t.minShownLots,
		Tunnels:        t.tunnels,
		Maturity:       parts.maturity,
		Expiry:         cmp.Or(listing.Expiry, dates.expiry),
		LastTradingDay: cmp.Or(listing.LastTradingDay, dates.lastTradingDay),
		Settlement:     r.settlement(symbol, on),
		Source:         t.tickSource,
	}
	if parts.kind == future {
		instrument.Curve = parts.root
	}
	instrument.SettlementTick = cmp.Or(t.settlementTick, instrument.Tick)
	instrument.Call, _ = r.CallRules(s.product, on)
	instrument.Date, instrument.Margin = on, t.marginOf(&instrument, dates)
	instrument.Valuation = t.valuationOf(&instrument)

	switch {
	case isListed && on < listing.FirstTradingDay:
		return Instrument{}, fmt.Errorf("%s is not listed yet; it trades from %s", symbol, listing.FirstTradingDay)
	case isListed:
		return instrument, nil
	case parts.kind == twoLegs && parts.farLeg <= parts.maturity:
		return Instrument{}, fmt.Errorf("%s's second maturity is not after its first; name the nearer one first", symbol)
	case !t.hasMonth(parts.maturity) || !t.hasMonth(parts.farLeg):
		return Instrument{}, fmt.Errorf("%s names a month in which %s has no maturity; its months are %s", symbol, s.product, t.months)
	case len(r.listed[s]) > 0 && !instrument.Expired(on):
		return Instrument{}, fmt.Errorf("%s is not in B3's instrument file; choose a listed symbol, or load a newer file", symbol)
	}
	return instrument, nil
}

func (t *terms) hasMonth(maturity Date) bool {
	return maturity == 0 || strings.Contains(t.months, monthCode(maturity))
}

// Products lists every product, in alphabetical order. Stock futures are the
// one product STOCK, and their rolls STOCK_ROLL.
func (r *Rulebook) Products() []Product { return slices.Sorted(maps.Keys(r.products)) }

// CallRules returns a product's call procedure on a date, or false if the product is unknown.
func (r *Rulebook) CallRules(p Product, on Date) (CallRules, bool) {
	all := r.products[p]
	if len(all) == 0 {
		return CallRules{}, false
	}
	call := r.termsOf(all[0], on, 0).call
	call.Blocks = slices.Clone(call.Blocks)
	return call, true
}

// Listed returns the maturities still trading that a product's call includes,
// in maturity order: its futures in B3's instrument file if that has any, else
// those of its listing rule, else none.
func (r *Rulebook) Listed(p Product, on Date) []string {
	all := r.products[p]
	if len(all) == 0 || all[0].kind != future {
		return nil
	}
	candidates := r.listed[all[0]]
	if len(candidates) == 0 {
		candidates = r.termsOf(all[0], on, 0).listing.symbols(p, on)
	}
	var trading []string
	for _, symbol := range candidates {
		if instrument, err := r.Instrument(symbol, on); err == nil && !instrument.Expired(on) {
			trading = append(trading, symbol)
		}
	}
	return trading
}

// symbols applies the rule from the current month, whether or not that still trades.
func (l listingRule) symbols(p Product, on Date) []string {
	if l == (listingRule{}) {
		return nil
	}
	var symbols []string
	for n := range max(l.months, 12*max(l.quarterlyToYear, l.januaryToYear)+12) + 1 {
		maturity := addMonths(on, n)
		year, month, _ := maturity.Civil()
		ahead := year - on.Year()
		if n <= l.months || month%3 == 1 && ahead <= l.quarterlyToYear || month == time.January && ahead <= l.januaryToYear {
			symbols = append(symbols, futureSymbol(string(p), maturity))
		}
	}
	return symbols
}
