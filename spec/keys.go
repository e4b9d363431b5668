package spec

import (
	"maps"
	"regexp"
	"time"
)

const (
	maxLot   = 1_000_000
	maxYears = 50
)

var (
	readProduct = matching[Product](`[A-Z][A-Z0-9_]{1,15}`, "a code in capitals and digits, such as FRC")
	readSymbol  = matching[string](`[A-Z0-9]{2,20}`, "a symbol in capitals and digits, such as FRP0")
	readMonths  = matching[string]("["+monthCodes+"]+", "month codes among "+monthCodes+", such as GJMQVZ")
	readSource  = matching[string](`\PC+`, "one line of text")
)

// An entry is a row as a file gives it, with the series it is for.
type entry struct {
	row
	products []Product
	kinds    []kind
	roots    *regexp.Regexp
	symbols  []string
	source   string

	setsTick bool
	// productWide says that it sets call or listing, which all of a product's kinds and maturities share.
	productWide bool
}

func readEntry(v value) (*entry, error) {
	v.key = "" // the line places a row, so its keys are named alone
	e := &entry{row: row{origin: v}, source: v.file}
	keys := fields{
		"products":      into(&e.products, listOf(readProduct)),
		"kinds":         into(&e.kinds, listOf(oneOf(future, option, twoLegs, swap, undated))),
		"roots":         into(&e.roots, readPattern),
		"symbols":       into(&e.symbols, listOf(readSymbol)),
		"from":          into(&e.from, readDate),
		"from_maturity": into(&e.fromMaturity, readMonth),
	}
	maps.Copy(keys, e.sharedKeys())
	maps.Copy(keys, e.contractKeys())
	if err := keys.read(v); err != nil {
		return nil, err
	}
	switch {
	case len(e.products) == 0:
		return nil, v.errorf("the row names no product; add a list such as products: [FRC]")
	case e.productWide && e.fromMaturity != 0:
		return nil, v.errorf("call and listing are the same for every maturity; date them with from, not from_maturity")
	case (e.roots != nil || e.symbols != nil) && len(e.products) > 1:
		return nil, v.errorf("roots and symbols belong to one product; give each product its own row")
	}
	if e.setsTick {
		// A new tick is a new table: the old tiers go, unless the row restates them.
		e.edits = append([]edit{func(t *terms) { t.nearTicks, t.tickSource = nil, e.source }}, e.edits...)
	}
	return e, nil
}

// sets makes a field that adds an edit to the entry.
func sets[T any](e *entry, read func(value) (T, error), apply func(*terms, T)) func(value) error {
	return func(v value) error {
		x, err := read(v)
		e.edits = append(e.edits, func(t *terms) { apply(t, x) })
		return err
	}
}

// sharedKeys are allowed among the defaults as well as in a row.
func (e *entry) sharedKeys() fields {
	return fields{
		"source":         into(&e.source, readSource),
		"lot":            sets(e, between[int64](1, maxLot), func(t *terms, n int64) { t.lot = n }),
		"call_lot":       sets(e, between[int64](1, maxLot), func(t *terms, n int64) { t.callLot = n }),
		"min_shown_lots": sets(e, between[int64](1, maxLot), func(t *terms, n int64) { t.minShownLots = n }),
		"tunnels":        e.tunnelKeys().read,
		"months":         sets(e, readMonths, func(t *terms, codes string) { t.months = codes }),
		"call":           func(v value) error { e.productWide = true; return e.callKeys().read(v) },
		"listing":        func(v value) error { e.productWide = true; return e.listingKeys().read(v) },
	}
}

func (e *entry) contractKeys() fields {
	tick := sets(e, readTick, func(t *terms, tick Price) { t.tick = tick })
	return fields{
		"tick":             func(v value) error { e.setsTick = true; return tick(v) },
		"near_ticks":       sets(e, readNearTicks, func(t *terms, tiers []nearTick) { t.nearTicks, t.tickSource = tiers, e.source }),
		"settlement_tick":  sets(e, readTick, func(t *terms, tick Price) { t.settlementTick = tick }),
		"signed":           sets(e, readBool, func(t *terms, b bool) { t.signed = b }),
		"fixing":           sets(e, readDateRule(), func(t *terms, rule dateRule) { t.fixing = rule }),
		"expiry":           sets(e, readDateRule(fixingStep), func(t *terms, rule dateRule) { t.expiry = rule }),
		"last_trading_day": sets(e, readDateRule(fixingStep, expiryStep), func(t *terms, rule dateRule) { t.lastTradingDay = rule }),
		"margin":           e.marginKeys().read,
	}
}

func (e *entry) listingKeys() fields {
	return fields{
		"months":            sets(e, between(0, 12*maxYears), func(t *terms, n int) { t.listing.months = n }),
		"quarterly_to_year": sets(e, between(0, maxYears), func(t *terms, n int) { t.listing.quarterlyToYear = n }),
		"january_to_year":   sets(e, between(0, maxYears), func(t *terms, n int) { t.listing.januaryToYear = n }),
	}
}

func (e *entry) callKeys() fields {
	positive, zeroOrMore := durationFrom(time.Millisecond), durationFrom(0)
	return fields{
		"cancel_before":       sets(e, readBool, func(t *terms, b bool) { t.call.CancelBefore = b }),
		"cancel_after":        sets(e, readBool, func(t *terms, b bool) { t.call.CancelAfter = b }),
		"cancel_window":       sets(e, zeroOrMore, func(t *terms, d time.Duration) { t.call.CancelWindow = d }),
		"blocks":              sets(e, readBlocks, func(t *terms, blocks []BlockRule) { t.call.Blocks = blocks }),
		"announce_blocks":     sets(e, readBool, func(t *terms, b bool) { t.call.AnnounceBlocks = b }),
		"announce_extensions": sets(e, readBool, func(t *terms, b bool) { t.call.AnnounceExtensions = b }),
		"cancel":              sets(e, oneOf(CancelFree, CancelLocked, CancelLockedAtEnd), func(t *terms, rule CancelRule) { t.call.Cancel = rule }),
		"cancel_lock":         sets(e, positive, func(t *terms, d time.Duration) { t.call.CancelLock = d }),
		"amend":               sets(e, oneOf(AmendFree, AmendImprovement), func(t *terms, rule AmendRule) { t.call.Amend = rule }),
		"duration":            sets(e, positive, func(t *terms, d time.Duration) { t.call.Duration = d }),
		"extension_window":    sets(e, positive, func(t *terms, d time.Duration) { t.call.ExtensionWindow = d }),
		"extension":           sets(e, positive, func(t *terms, d time.Duration) { t.call.Extension = d }),
		"max_extensions":      sets(e, between(0, 100), func(t *terms, n int) { t.call.MaxExtensions = n }),
		"valid_orders": fields{
			"exposure":         sets(e, zeroOrMore, func(t *terms, d time.Duration) { t.call.ValidOrders.Exposure = d }),
			"min_quantity":     sets(e, between[int64](0, 1e9), func(t *terms, n int64) { t.call.ValidOrders.MinQuantity = n }),
			"max_spread_ticks": sets(e, between[int64](0, 1e6), func(t *terms, n int64) { t.call.ValidOrders.MaxSpreadTicks = n }),
		}.read,
	}
}

func (e *entry) tunnelKeys() fields {
	positive, count := durationFrom(time.Millisecond), between(0, 100)
	return fields{
		"rejection":            sets(e, readTunnel, func(t *terms, x Tunnel) { t.tunnels.Rejection = x }),
		"auction":              sets(e, readTunnel, func(t *terms, x Tunnel) { t.tunnels.Auction = x }),
		"average":              sets(e, readTunnel, func(t *terms, x Tunnel) { t.tunnels.Average = x }),
		"protection":           sets(e, readTunnel, func(t *terms, x Tunnel) { t.tunnels.Protection = x }),
		"average_period":       sets(e, positive, func(t *terms, d time.Duration) { t.tunnels.AveragePeriod = d }),
		"duration":             sets(e, positive, func(t *terms, d time.Duration) { t.tunnels.Duration = d }),
		"extension_window":     sets(e, positive, func(t *terms, d time.Duration) { t.tunnels.ExtensionWindow = d }),
		"extension":            sets(e, positive, func(t *terms, d time.Duration) { t.tunnels.Extension = d }),
		"max_extensions":       sets(e, count, func(t *terms, n int) { t.tunnels.MaxExtensions = n }),
		"protection_extension": sets(e, positive, func(t *terms, d time.Duration) { t.tunnels.ProtectionExtension = d }),
		"max_protections":      sets(e, count, func(t *terms, n int) { t.tunnels.MaxProtections = n }),
	}
}

func readNearTicks(v value) ([]nearTick, error) {
	previous := 0
	return listOf(func(item value) (tier nearTick, err error) {
		err = fields{
			"up_to_month": into(&tier.upToMonth, between(previous+1, 12*maxYears)),
			"tick":        into(&tier.tick, readTick),
		}.read(item)
		if err == nil && (tier.upToMonth == 0 || tier.tick == 0) {
			err = item.errorf("each of near_ticks needs both up_to_month and tick")
		}
		previous = tier.upToMonth
		return tier, err
	})(v)
}

func readBlocks(v value) ([]BlockRule, error) {
	previous := -1
	return listOf(func(item value) (block BlockRule, err error) {
		err = fields{
			"from_year":  into(&block.FromYear, between(0, maxYears)),
			"maturities": into(&block.Maturities, between(1, 12*maxYears)),
			"years":      into(&block.Years, between(1, maxYears)),
		}.read(item)
		switch {
		case err != nil:
		case block.FromYear <= previous || previous < 0 && block.FromYear != 0:
			err = item.errorf("%s.from_year is %d; it must be 0 in the first block rule, and rise from there", item.key, block.FromYear)
		case block.Maturities != 0 && block.Years != 0:
			err = item.errorf("%s has both maturities and years; give one, or neither for a single block", item.key)
		}
		previous = block.FromYear
		return block, err
	})(v)
}
