// Package risk holds orders to a firm's limits. The venue and the filter both
// use it. Like the venue, it is pure: time is an input, and nothing is stored.
package risk

import (
	"errors"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Firm is a participant.
type Firm string

// Each stands for an entry's account or symbol, and holds each one to the entry by itself.
const Each = "*"

// Limit is one entry of the limits. Every entry that matches an order applies
// to it. A limit that is nil is not set; zero allows nothing.
type Limit struct {
	// Firm is empty for each firm, one by one.
	Firm Firm `key:"firm" json:"firm,omitempty"`
	// Account is empty for all of a firm's accounts together, and "*" for each by itself.
	Account string `key:"account" json:"account,omitempty"`
	// Product is empty for every product. Positions are still counted product by product.
	Product spec.Product `key:"product" json:"product,omitempty"`
	// Symbol is empty for a product's instruments together, and "*" for each by itself.
	Symbol string `key:"symbol" json:"symbol,omitempty"`

	Restricted bool `key:"restricted" json:"restricted,omitempty"`
	// Accounts is the only ones that may trade.
	Accounts *[]string `key:"accounts" json:"accounts,omitempty"`

	// MaxOrderQty bounds an order on either side, and the next two on one each.
	MaxOrderQty *int64 `key:"max_order_qty" json:"max_order_qty,omitempty"`
	MaxBuyQty   *int64 `key:"max_buy_qty" json:"max_buy_qty,omitempty"`
	MaxSellQty  *int64 `key:"max_sell_qty" json:"max_sell_qty,omitempty"`
	// MaxOrderValue is in the currency of the product's multiplier.
	MaxOrderValue *int64 `key:"max_order_value" json:"max_order_value,omitempty"`

	// Collar is how far a price may be from the reference, and CollarPercent the same as a share of it.
	Collar        *spec.Price `key:"collar" json:"collar,omitempty"`
	CollarPercent *spec.Price `key:"collar_percent" json:"collar_percent,omitempty"`
	// CollarFloorTicks is the least that CollarPercent comes to. It is one unless it is set, or that is zero.
	CollarFloorTicks *int64 `key:"collar_floor_ticks" json:"collar_floor_ticks,omitempty"`
	// CollarAggressiveOnly lets a buy be any distance below the reference, and a sale above.
	CollarAggressiveOnly bool `key:"collar_aggressive_only" json:"collar_aggressive_only,omitempty"`
	// CollarMarketAsLimit makes a market order a limit order at the collar's edge.
	CollarMarketAsLimit bool `key:"collar_market_as_limit" json:"collar_market_as_limit,omitempty"`

	// MaxPosition bounds the worst case on both sides, and the next two on one each.
	MaxPosition          *int64 `key:"max_position" json:"max_position,omitempty"`
	MaxLong              *int64 `key:"max_long" json:"max_long,omitempty"`
	MaxShort             *int64 `key:"max_short" json:"max_short,omitempty"`
	MaxOpenOrders        *int64 `key:"max_open_orders" json:"max_open_orders,omitempty"`
	MaxMessagesPerSecond *int64 `key:"max_messages_per_second" json:"max_messages_per_second,omitempty"`

	// RepeatWindow is for how long an order may be repeated only MaxRepeats times, which is none unless it is set.
	RepeatWindow *Window `key:"repeat_window" json:"repeat_window,omitempty"`
	MaxRepeats   *int64  `key:"max_repeats" json:"max_repeats,omitempty"`

	// WarnPercent is the share of each of the entry's limits from which its use raises an alert.
	WarnPercent *int64 `key:"warn_percent" json:"warn_percent,omitempty"`
	// ReportOnly raises an alert for whatever the entry would refuse, and lets it by.
	ReportOnly bool `key:"report_only" json:"report_only,omitempty"`
}

// Key is a limit's name in the settings.
type Key string

// Window is a stretch of market time. As text it has its unit, as in 500ms.
type Window time.Duration

func (w Window) String() string { return time.Duration(w).String() }

// MarshalText implements [encoding.TextMarshaler].
func (w Window) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (w *Window) UnmarshalText(text []byte) error {
	d, err := time.ParseDuration(string(text))
	if err != nil {
		return errors.New("a duration with its unit, such as 500ms or 2s")
	}
	*w = Window(d)
	return nil
}

// named is an account or a symbol of a scope if it is one in particular, and otherwise empty.
func named(part string) string {
	if part == Each {
		return ""
	}
	return part
}

func (l *Limit) hasCollar() bool { return l.Collar != nil || l.CollarPercent != nil }

// scope says whose limit it is, for a refusal.
func (l *Limit) scope(h *Holding) string {
	scope := "firm " + string(h.Firm)
	if l.Account != "" {
		scope += ", " + accountNamed(h.Account)
	}
	if l.Product != "" || l.Symbol != "" {
		scope += " in " + l.place(h)
	}
	return scope
}

// place is the instrument or the product in which the entry counts a position.
func (l *Limit) place(h *Holding) string {
	if l.Symbol != "" {
		return h.Symbol
	}
	return string(h.Product)
}
