package spec

import (
	"math/bits"
	"strings"
	"time"
)

// Tunnels is the bands that hold an instrument's prices near a moving centre.
type Tunnels struct {
	// Rejection refuses a buy above it and a sale below it. Its centre is the base price:
	// the later of the last trade and the reference.
	Rejection Tunnel
	// Auction starts a call in place of a trade outside it. Its centre is the base price.
	Auction Tunnel
	// Average does the same around the volume-weighted price of the last AveragePeriod that had trades.
	Average       Tunnel
	AveragePeriod time.Duration

	// These are to a call that a tunnel starts what their namesakes in [CallRules] are to any
	// other, except that its last extension has a fixed end.
	Duration, ExtensionWindow, Extension time.Duration
	MaxExtensions                        int

	// Protection extends any call that would fix outside it, by ProtectionExtension and at
	// most MaxProtections times. Its centre is the base price.
	Protection          Tunnel
	ProtectionExtension time.Duration
	MaxProtections      int
}

// Tunnel is how far a price may be from a centre. The zero Tunnel is off.
type Tunnel struct {
	// Width is in points or, with Percent, in hundredths of the centre.
	Width   Price
	Percent bool
}

// Around is the ticks inside a tunnel that is not off. It reaches at least a tick each way,
// so that a share of a centre near zero does not stop all trading.
func (t Tunnel) Around(centre, tick Price) Band {
	width := t.Width
	if t.Percent {
		high, low := bits.Mul64(uint64(max(centre, -centre)), uint64(min(t.Width, wholePercent)))
		share, _ := bits.Div64(high, low, uint64(wholePercent))
		width = Price(share)
	}
	width = max(width, tick)
	return Band{Low: -min(width-centre, MaxPrice).Floor(tick), High: min(centre+width, MaxPrice).Floor(tick)}
}

const wholePercent = 100 * priceOne

func readTunnel(v value) (Tunnel, error) {
	if v.text() == "off" {
		return Tunnel{}, nil
	}
	number, percent := strings.CutSuffix(v.text(), "%")
	width, err := ParsePrice(strings.TrimSpace(number))
	if err != nil || width <= 0 || percent && width > wholePercent {
		return Tunnel{}, v.invalid(`points above zero such as 0.25, a share of the centre up to 100% such as "1.4%", or off`)
	}
	return Tunnel{Width: width, Percent: percent}, nil
}
