package spec

import (
	"cmp"
	"maps"
	"slices"
)

// ReferenceData is what B3's daily files say, by symbol. Any map may be nil.
type ReferenceData struct {
	// Listings outranks the derived dates and lots. Once it holds any future of
	// a product, that product's other futures are not listed; options and
	// two-leg symbols likewise.
	Listings map[string]Listing
	// Settlements holds the last settlement prices. One with a zero Date counts
	// as set on the trading day before whichever date is asked about.
	Settlements map[string]Settlement
	// OtherDays holds prices of other days. The latest that is not from after the
	// date asked about serves, if the one in Settlements is.
	OtherDays map[string][]Settlement
	// Limits holds the daily price limits. Of those for the same day, the last wins.
	Limits map[string][]Limits
}

// Listing is an instrument's entry in B3's instrument file. A zero field leaves the rulebook's value.
type Listing struct {
	FirstTradingDay, LastTradingDay, Expiry Date
	Lot                                     int64
}

// Limits is a band and the one day it is for, or every day if Date is zero.
type Limits struct {
	Band Band
	Date Date
}

// With returns a rulebook that has data laid over r's rules, in place of any
// reference data that r has. Symbols of unknown products are ignored.
func (r *Rulebook) With(data ReferenceData) *Rulebook {
	with := *r
	with.reference = ReferenceData{
		Listings:    maps.Clone(data.Listings),
		Settlements: maps.Clone(data.Settlements),
		OtherDays:   map[string][]Settlement{},
		Limits:      map[string][]Limits{},
	}
	for symbol, settlements := range data.OtherDays {
		with.reference.OtherDays[symbol] = slices.Clone(settlements)
	}
	for symbol, limits := range data.Limits {
		with.reference.Limits[symbol] = slices.Clone(limits)
	}
	with.listed = map[*series][]string{}
	maturities := map[string]Date{}
	for symbol, listing := range data.Listings {
		if s, parts := r.identify(symbol, listing.Expiry); s != nil {
			with.listed[s] = append(with.listed[s], symbol)
			maturities[symbol] = parts.maturity
		}
	}
	for _, symbols := range with.listed {
		slices.SortFunc(symbols, func(a, b string) int {
			return cmp.Or(cmp.Compare(maturities[a], maturities[b]), cmp.Compare(a, b))
		})
	}
	return &with
}

func (r *Rulebook) band(symbol string, on Date) *Band {
	for _, limits := range slices.Backward(r.reference.Limits[symbol]) {
		if limits.Date == 0 || limits.Date == on {
			return new(limits.Band)
		}
	}
	return nil
}

// settlement leaves out a price from after the date asked about.
func (r *Rulebook) settlement(symbol string, on Date) *Settlement {
	settlement, ok := r.reference.Settlements[symbol]
	if !ok || settlement.Date > on {
		ok = false
		for _, other := range r.reference.OtherDays[symbol] {
			if other.Date <= on && (!ok || other.Date >= settlement.Date) {
				settlement, ok = other, true
			}
		}
	}
	if !ok {
		return nil
	}
	if settlement.Date == 0 {
		settlement.Date = r.PreviousTradingDay(on)
	}
	return new(settlement)
}
