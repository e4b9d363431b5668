package crowd

import (
	_ "embed" // for the levels
	"strings"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

//go:embed levels.txt
var levels string

// hint is the order that brought the crowd to an instrument, and zero if none did.
type hint struct {
	side spec.Side
	validate.Terms
}

// level is a plausible price for an instrument that has no reference: the middle of its day's limits
// if it has both, else its product's level, else what a client's order suggests, else a thousand ticks.
func level(in *spec.Instrument, first hint) spec.Price {
	price := 1000 * in.Tick
	_, rest, listed := strings.Cut(levels, "\n"+string(in.Product)+" ")
	switch band := in.Band; {
	case band != nil && band.Low > -spec.MaxPrice && band.High < spec.MaxPrice:
		price = (band.Low + band.High) / 2
	case listed && in.Curve != "":
		text, _, _ := strings.Cut(rest, "\n")
		price, _ = spec.ParsePrice(text) // a test trades at each
	case first.Type == validate.Limit && first.side != 0:
		price = first.Price
	case first.Type == validate.StopLimit && first.side == spec.Buy: // so that it is taken, and waits
		price = first.StopPrice - 2*depth*in.Tick
	case first.Type == validate.StopLimit:
		price = first.StopPrice + 2*depth*in.Tick
	}
	return inside(in, price)
}

// inside is the nearest tick to a price that leaves room for a bid and an offer within the day's limits.
func inside(in *spec.Instrument, price spec.Price) spec.Price {
	prices := auction.PricingOf(in)
	return min(max(price.Round(in.Tick), prices.Low+in.Tick), max(prices.High-in.Tick, prices.Low))
}
