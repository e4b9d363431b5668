// Package risk holds orders to a firm's limits. The venue and the filter both
// use it. Like the venue, it is pure: time is an input, and nothing is stored.
package risk

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
)

// Firm is a participant.
type Firm string

// Limit is one entry of the limits. Every entry that matches an order applies
// to it. A limit that is nil is not set; zero allows nothing.
type Limit struct {
	// Firm is empty for each firm, one by one.
	Firm Firm `key:"firm" json:"firm,omitempty"`
	// Account is empty for all of a firm's accounts together.
	Account string `key:"account" json:"account,omitempty"`
	// Product is empty for every product. Positions are still counted product by product.
	Product spec.Product `key:"product" json:"product,omitempty"`

	Restricted  bool   `key:"restricted" json:"restricted,omitempty"`
	MaxOrderQty *int64 `key:"max_order_qty" json:"max_order_qty,omitempty"`
	// MaxOrderValue is in the currency of the product's price.
	MaxOrderValue *int64 `key:"max_order_value" json:"max_order_value,omitempty"`
	// Collar is how far a price may be from the reference, and CollarPercent the same as a share of it.
	Collar        *spec.Price `key:"collar" json:"collar,omitempty"`
	CollarPercent *spec.Price `key:"collar_percent" json:"collar_percent,omitempty"`
	// MaxPosition bounds the worst case on both sides, and the next two on one each.
	MaxPosition          *int64 `key:"max_position" json:"max_position,omitempty"`
	MaxLong              *int64 `key:"max_long" json:"max_long,omitempty"`
	MaxShort             *int64 `key:"max_short" json:"max_short,omitempty"`
	MaxOpenOrders        *int64 `key:"max_open_orders" json:"max_open_orders,omitempty"`
	MaxMessagesPerSecond *int64 `key:"max_messages_per_second" json:"max_messages_per_second,omitempty"`
}

func (l *Limit) covers(h *Holding) bool {
	return (l.Firm == "" || l.Firm == h.Firm) && (l.Account == "" || l.Account == h.Account) && (l.Product == "" || l.Product == h.Product)
}

// scope says whose limit it is, for a refusal.
func (l *Limit) scope(h *Holding) string {
	scope := "firm " + string(h.Firm)
	if l.Account != "" {
		scope += ", account " + l.Account
	}
	if l.Product != "" {
		scope += " in " + string(l.Product)
	}
	return scope
}

// multiplier is what one point of one contract is worth.
func multiplier(in *spec.Instrument) (value decimal.Decimal, known bool) {
	if in.Margin == nil {
		return value, false
	}
	return decimal.NewFromInt(in.Margin.Size).Div(decimal.NewFromInt(in.Margin.QuotedPer)), true
}

// Verify finds the entries that could not do what their author meant: those
// that match nothing, set nothing or cannot be worked out.
func Verify(limits []Limit, firms []Firm, rules *spec.Rulebook, today spec.Date) error {
	var problems []error
	for i := range limits {
		l := &limits[i]
		complain := func(key, value, allowed string) {
			problems = append(problems, fmt.Errorf("setting risk[%d]%s is %q; it must be %s", i, key, value, allowed))
		}
		if l.Firm != "" && !slices.Contains(firms, l.Firm) {
			complain(".firm", string(l.Firm), "the firm of an order-entry session")
		}
		if l.Product != "" && !slices.Contains(rules.Products(), l.Product) {
			complain(".product", string(l.Product), "a product's trading code, such as FRC")
		}
		if *l == (Limit{Firm: l.Firm, Account: l.Account, Product: l.Product}) {
			complain("", "without a limit", "given one, such as max_order_qty")
		}
		for field, value := range reflect.ValueOf(*l).Fields() {
			if number := reflect.Indirect(value); number.CanInt() && number.Int() < 0 {
				complain("."+field.Tag.Get("key"), fmt.Sprint(number), "zero or more")
			}
		}
		if l.MaxOrderValue != nil {
			if valued := valuedProducts(rules, today); !slices.Contains(valued, string(l.Product)) {
				complain(".max_order_value", fmt.Sprint(*l.MaxOrderValue),
					"left out unless the entry's product is one whose multiplier is known: "+strings.Join(valued, ", "))
			}
		}
	}
	return errors.Join(problems...)
}

// valuedProducts lists the products whose January future of next year has a multiplier.
func valuedProducts(rules *spec.Rulebook, today spec.Date) (codes []string) {
	for _, code := range rules.Products() {
		if in, err := rules.Instrument(fmt.Sprintf("%sF%02d", code, (today.Year()+1)%100), today); err == nil && in.Margin != nil {
			codes = append(codes, string(code))
		}
	}
	return codes
}
