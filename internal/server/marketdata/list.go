package marketdata

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// The values of SecurityListRequestType that are supported, and those of SecurityRequestResult.
const (
	bySymbol      = "0"
	allSecurities = "4"

	listValid       = 0
	listUnsupported = 1
	listEmpty       = 2
)

// fragmentSize is how many instruments go in one SecurityList.
const fragmentSize = 100

func answerList(v *venue.Venue, m *wire.Message, send Send) {
	id := m.Text(wire.SecurityReqID)
	head := func(fragment int, result int64) wire.Body {
		return wire.Body(nil).Text(wire.SecurityReqID, id).Text(wire.SecurityResponseID, id+"-"+strconv.Itoa(fragment)).Int(wire.SecurityRequestResult, result)
	}
	listing, supported := find(v, m)
	switch {
	case !supported:
		send(wire.SecurityList, head(1, listUnsupported))
	case len(listing) == 0:
		send(wire.SecurityList, head(1, listEmpty))
	}
	fragment := 0
	for some := range slices.Chunk(listing, fragmentSize) {
		fragment++
		b := head(fragment, listValid).Int(wire.TotNoRelatedSym, int64(len(listing))).
			Text(wire.LastFragment, flag(fragment*fragmentSize >= len(listing))).Int(wire.NoRelatedSym, int64(len(some)))
		for i := range some {
			b = appendListed(b, &some[i])
		}
		send(wire.SecurityList, b)
	}
}

// find takes a request's Symbol as an instrument's, or else as a product's code.
func find(v *venue.Venue, m *wire.Message) (listing []spec.Instrument, supported bool) {
	products := v.Served()
	switch symbol := fixapp.SymbolOf(m); {
	case m.Is(wire.SecurityListRequestType, allSecurities):
	case !m.Is(wire.SecurityListRequestType, bySymbol) || symbol == "":
		return nil, false
	default:
		if view, err := v.Instrument(symbol); err == nil {
			return []spec.Instrument{view.Rules}, true
		}
		products = []spec.Product{spec.Product(symbol)}
	}
	for _, code := range products {
		some, _ := v.Listing(code) // an unknown product lists nothing
		listing = append(listing, some...)
	}
	return listing, true
}

func appendListed(b wire.Body, in *spec.Instrument) wire.Body {
	if b = b.Text(wire.Symbol, in.Symbol); in.Maturity != 0 {
		b = b.Text(wire.MaturityMonthYear, fixapp.Date(in.Maturity)[:len("YYYYMM")])
	}
	// FIX 4.4 has no field for a tick, nor for a second lot.
	return b.Text(wire.MaturityDate, fixapp.Date(in.Expiry)).Int(wire.RoundLot, in.Lot).Int(wire.MinTradeVol, in.Lot).
		Text(wire.Text, fmt.Sprintf("tick=%v call_lot=%d", in.Tick, in.CallLot))
}

func flag(set bool) string {
	if set {
		return "Y"
	}
	return "N"
}
