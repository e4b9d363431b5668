package crowd

import (
	_ "embed" // for the levels
	"strings"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
)

//go:embed levels.txt
var levels string

// level is a plausible price for an instrument that has no reference: the middle of its day's
// limits, else its product's level, else the client's own price, else a thousand ticks.
func level(in *spec.Instrument, clientPrice string) spec.Price {
	if in.Band != nil {
		return ((in.Band.Low + in.Band.High) / 2).Round(in.Tick)
	}
	text := clientPrice
	if _, rest, found := strings.Cut(levels, "\n"+string(in.Product)+" "); found && in.Curve != "" {
		text, _, _ = strings.Cut(rest, "\n")
	}
	price, err := spec.ParsePrice(text)
	if prices := auction.PricingOf(in); err != nil || !prices.Admits(price.Round(in.Tick)) {
		return 1000 * in.Tick
	}
	return price.Round(in.Tick)
}
