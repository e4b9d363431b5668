package spec

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
)

// A series is one product's instruments of one kind, such as DOL's options.
type series struct {
	product Product
	kind    kind
	roots   *regexp.Regexp // for a family such as stock futures, the roots it covers
	symbols []string       // for the undated kind, its symbols
	rows    []*row         // in the order they apply
}

// A row changes some terms, from a trading date or a contract month onward.
type row struct {
	origin       value
	from         Date
	fromMaturity Date
	edits        []edit
}

type edit func(*terms)

// terms is what the rows in force add up to.
type terms struct {
	tick           Price
	nearTicks      []nearTick
	tickSource     string
	settlementTick Price
	signed         bool

	lot          int64
	callLot      int64
	minShownLots int64

	months         string
	fixing         dateRule
	expiry         dateRule
	lastTradingDay dateRule

	listing   listingRule
	call      CallRules
	tunnels   Tunnels
	margin    Margin
	valuation Valuation
}

// nearTick is the tick of the maturities up to the given month, the front month being 1.
type nearTick struct {
	upToMonth int
	tick      Price
}

// listingRule lists every month for a number of months, then the first month of
// each quarter up to one year, then January up to another. Years count from the current one.
type listingRule struct {
	months, quarterlyToYear, januaryToYear int
}

// termsOf applies the defaults, then the series' rows.
func (r *Rulebook) termsOf(s *series, on, maturity Date) *terms {
	t := r.defaults
	for _, row := range s.rows {
		if (row.from == 0 || row.from <= on) && row.fromMaturity <= maturity {
			for _, edit := range row.edits {
				edit(&t)
			}
		}
	}
	return &t
}

func (t *terms) dates(maturity Date, b3 calendar) contractDates {
	known := contractDates{b3: b3}
	if maturity == 0 {
		return known
	}
	known.fixing = t.fixing.find(maturity, &known)
	known.expiry = t.expiry.find(maturity, &known)
	if known.expiry == 0 {
		known.lastTradingDay = addMonths(maturity, 1) - 1
		return known
	}
	known.lastTradingDay = cmp.Or(t.lastTradingDay.find(maturity, &known), known.expiry)
	return known
}

// tickOf picks a maturity's tier. The tiers move up on the front month's expiry day.
func (t *terms) tickOf(maturity, on Date, b3 calendar) Price {
	if len(t.nearTicks) == 0 {
		return t.tick
	}
	front := addMonths(on, -1)
	for {
		if dates := t.dates(front, b3); on < dates.expiry || on <= dates.lastTradingDay {
			break
		}
		front = addMonths(front, 1)
	}
	month := monthsBetween(front, maturity) + 1
	for _, near := range t.nearTicks {
		if month <= near.upToMonth {
			return near.tick
		}
	}
	return t.tick
}

// check finds terms that are each valid but make no sense together.
func (t *terms) check() error {
	call := t.call
	switch {
	case call.Cancel == CancelLockedAtEnd && call.CancelLock == 0:
		return errors.New("call.cancel is locked_at_end, which needs a call.cancel_lock such as 30s")
	case call.MaxExtensions > 0 && call.ExtensionWindow > call.Duration:
		return fmt.Errorf("call.extension_window is %s; it must be no longer than call.duration, %s", call.ExtensionWindow, call.Duration)
	case len(t.fixing.steps) == 0 && (t.expiry.usesFixing || t.lastTradingDay.usesFixing):
		return errors.New("a date is counted from fixing, which has no rule; give fixing its steps")
	case (t.margin.Size == 0) != (t.margin.QuotedPer == 0):
		return errors.New("margin needs both size and quoted_per")
	case (t.margin.Size != 0 || t.valuation.Interest == Compound || t.valuation.Interest == Linear) && len(t.expiry.steps) == 0:
		return errors.New("margin needs a rule for expiry")
	}
	return nil
}
