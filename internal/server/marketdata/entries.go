package marketdata

import (
	"cmp"
	"strconv"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// kind is a value of MDEntryType.
type kind byte

const (
	bid         kind = '0'
	offer       kind = '1'
	trade       kind = '2'
	theoretical kind = '4' // an opening price, flagged as theoretical
	settlement  kind = '6'
	imbalance   kind = 'A'
	volume      kind = 'B'
	band        kind = 'g'

	offered = string(bid) + string(offer) + string(trade) + string(theoretical) + string(settlement) + string(imbalance) + string(volume) + string(band)
)

// bandType is a value of PriceBandType.
type bandType int64

const (
	dayLimits     bandType = 1
	auctionBand   bandType = 2
	rejectionBand bandType = 3
)

// entry is one line of market data.
type entry struct {
	kind   kind
	priced bool
	price  spec.Price
	// size is negative for an imbalance of sellers.
	size  int64
	date  spec.Date
	print venue.Print
	// These are set for a band alone.
	bandType bandType
	limits   spec.Band
}

// key is an entry's identity from one update to the next.
type key struct {
	kind    kind
	isLevel bool
	price   spec.Price
	band    bandType
}

func (e *entry) key() key {
	if e.priced && (e.kind == bid || e.kind == offer) {
		return key{kind: e.kind, isLevel: true, price: e.price}
	}
	return key{kind: e.kind, band: e.bandType}
}

func byKey(entries []entry) map[key]entry {
	index := make(map[key]entry, len(entries))
	for _, e := range entries {
		index[e.key()] = e
	}
	return index
}

// id tells the entry from the instrument's others.
func (e *entry) id() string {
	switch {
	case e.kind == trade:
		return "T" + strconv.FormatUint(uint64(e.print.ID), 10)
	case e.kind == band:
		return string(e.kind) + strconv.Itoa(int(e.bandType))
	case e.key().isLevel:
		return string(e.kind) + "@" + e.price.String()
	default:
		return string(e.kind)
	}
}

// entriesOf lists where a market stands, trades aside.
func entriesOf(m *venue.Market) (entries []entry) {
	side := func(k kind, depth venue.Depth) {
		if depth.Market > 0 {
			entries = append(entries, entry{kind: k, size: depth.Market})
		}
		for _, level := range depth.Levels {
			entries = append(entries, entry{kind: k, priced: true, price: level.Price, size: level.Quantity})
		}
	}
	side(bid, m.Buys)
	side(offer, m.Sells)
	if f := m.Theoretical; f.Quantity > 0 {
		entries = append(entries, entry{kind: theoretical, priced: true, price: f.Price, size: f.Quantity}, entry{kind: imbalance, size: f.Imbalance})
	}
	if own := &m.Settlement; own.Priced() {
		entries = append(entries, entry{kind: settlement, priced: true, price: own.Price, date: own.Date})
	} else if file := m.Rules.Settlement; file != nil {
		entries = append(entries, entry{kind: settlement, priced: true, price: file.Price, date: file.Date})
	}
	if m.Volume > 0 {
		entries = append(entries, entry{kind: volume, size: m.Volume})
	}
	for t, limits := range [...]*spec.Band{dayLimits: m.Rules.Band, auctionBand: within(m.Tunnels.Auction, m.Tunnels.Average), rejectionBand: m.Tunnels.Rejection} {
		if limits != nil {
			entries = append(entries, entry{kind: band, bandType: bandType(t), limits: *limits})
		}
	}
	return entries
}

// within is the prices inside both of two bands, of which either may be nil.
func within(a, b *spec.Band) *spec.Band {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return &spec.Band{Low: max(a.Low, b.Low), High: min(a.High, b.High)}
}

func tradeEntry(p venue.Print) entry {
	return entry{kind: trade, priced: true, price: p.Price, size: p.Quantity, print: p}
}

// appendValues appends the fields that a snapshot and an update have in common.
func (e *entry) appendValues(b wire.Body, decimals int) wire.Body {
	if e.kind == band {
		return e.appendLimits(b, decimals)
	}
	if e.priced {
		b = wire.AppendDecimal(b, wire.MDEntryPx, e.price, decimals)
	}
	if e.kind == settlement {
		return b.Text(wire.MDEntryDate, fixapp.Date(e.date))
	}
	const moreBuyers, moreSellers, theoreticalValue = "P", "Q", "5"
	switch b = b.Int(wire.MDEntrySize, max(e.size, -e.size)); {
	case e.kind == trade:
		at := e.print.At.UTC()
		return b.Text(wire.MDEntryDate, at.Format("20060102")).Text(wire.MDEntryTime, at.Format("15:04:05.000"))
	case e.kind == theoretical:
		return b.Text(wire.OpenCloseSettlFlag, theoreticalValue)
	case e.kind == imbalance && e.size > 0:
		return b.Text(wire.TradeCondition, moreBuyers)
	case e.kind == imbalance && e.size < 0:
		return b.Text(wire.TradeCondition, moreSellers)
	default:
		return b
	}
}

// appendLimits leaves out an end that is not known.
func (e *entry) appendLimits(b wire.Body, decimals int) wire.Body {
	if b = b.Int(wire.PriceBandType, int64(e.bandType)); e.limits.Low > -spec.MaxPrice {
		b = wire.AppendDecimal(b, wire.LowLimitPrice, e.limits.Low, decimals)
	}
	if e.limits.High < spec.MaxPrice {
		b = wire.AppendDecimal(b, wire.HighLimitPrice, e.limits.High, decimals)
	}
	return b
}
