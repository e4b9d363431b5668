package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/files/yamlfile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// Profile describes somebody else's venue. docs/certification.md has its keys.
type Profile struct {
	CompID   string   `yaml:"comp_id"`
	Sessions []string `yaml:"sessions"`
	DropCopy string   `yaml:"drop_copy"`
	Dialect  string   `yaml:"dialect"`

	Symbol string `yaml:"symbol"`
	Price  string `yaml:"price"`
	Tick   string `yaml:"tick"`
	Lot    string `yaml:"lot"`

	Features []Feature `yaml:"features"`
	// OrderFields goes on each order and amendment, written as in a scenario.
	OrderFields []string             `yaml:"order_fields"`
	Parties     map[PartyRole]string `yaml:"parties"`

	price, tick, lot decimal.Decimal
	orderFields      fields
}

// LoadProfile reads a profile. Its error names the file and each key that is wrong.
func LoadProfile(path string) (*Profile, error) {
	p := new(Profile)
	if err := yamlfile.Decode(path, p); err != nil {
		return nil, fmt.Errorf("the profile cannot be read: %w", err)
	}
	var problems []error
	require := func(holds bool, key, value, allowed string) {
		if !holds {
			problems = append(problems, fmt.Errorf("%s: %s is %q; it must be %s", path, key, value, allowed))
		}
	}
	number := func(key, text string, positive bool) decimal.Decimal {
		n, err := spec.ParsePrice(text)
		require(err == nil, key, text, "a decimal number with at most eight places")
		require(err != nil || !positive || n > 0, key, text, "above zero")
		return n.Decimal()
	}
	plain := func(text string) bool { return !strings.ContainsFunc(text, unicode.IsControl) }
	require(p.Symbol != "" && plain(p.Symbol) && !strings.ContainsAny(p.Symbol, "{}|"), "symbol", p.Symbol, "one that the venue trades, without { } or |")
	p.price, p.tick, p.lot = number("price", p.Price, false), number("tick", p.Tick, true), number("lot", p.Lot, true)
	require(!p.tick.IsPositive() || p.price.Mod(p.tick).IsZero(), "price", p.Price, "a multiple of the tick")
	require(plain(p.CompID), "comp_id", p.CompID, "plain text")
	require(plain(p.DropCopy), "drop_copy", p.DropCopy, "plain text")
	names := strings.Join(p.Sessions, ", ")
	require(plain(names) && len(p.Sessions) <= 2, "sessions", names, "one CompID, or two")
	require(p.Dialect == "" || slices.Contains(dialects, config.Dialect(p.Dialect)), "dialect", p.Dialect, "fix44 or entrypoint")
	for _, f := range p.Features {
		require(slices.Contains(features, f), "a feature", string(f), fmt.Sprintf("one of %v", features))
	}
	claims := func(f Feature) bool { return slices.Contains(p.Features, f) }
	require(!claims(matching) || claims(cancels) || claims(massCancel), "a feature", string(matching),
		"claimed with cancel or mass_cancel, since each scenario has to leave the book empty")
	for role, id := range p.Parties {
		require(role > 0 && id != "" && plain(id), fmt.Sprintf("the party in role %d", role), id, "plain text, under a PartyRole's number")
	}
	for _, text := range p.OrderFields {
		reader := newParser(new(Scenario), nil)
		name, value, _ := strings.Cut(text, "=")
		f := is(reader.tag(name), reader.template(value))
		require(reader.err == nil && value != "" && plain(text), "an order field", text, "a field's name or number, = and a value, such as Account=1001")
		p.orderFields = append(p.orderFields, f)
	}
	return p, errors.Join(problems...)
}

// Scenarios for the instrument {ANY} are written around this price, with this tick and lot.
var (
	writtenPrice = decimal.New(480, -2)
	writtenTick  = decimal.New(1, -2)
	writtenLot   = decimal.New(10, 0)
)

// move turns a field's value into the venue's: as many ticks from its price, or
// as many of its lots. What is not a price or a quantity, and zero, stay as they are.
func (p *Profile) move(tag wire.Tag, value string) string {
	if !decimalPattern.MatchString(value) {
		return value
	}
	n := decimal.RequireFromString(value)
	if n.IsZero() {
		return value
	}
	switch tag {
	case wire.Price, wire.StopPx, wire.LastPx, wire.AvgPx:
		return p.price.Add(n.Sub(writtenPrice).Div(writtenTick).Mul(p.tick)).String()
	case wire.OrderQty, wire.LastQty, wire.CumQty, wire.LeavesQty, wire.MinQty, wire.MaxFloor:
		quantity := n.Div(writtenLot).Mul(p.lot)
		if whole := quantity.Ceil(); p.lot.IsInteger() && !whole.Mod(p.lot).IsZero() {
			quantity = whole // so that it is off the lot, and wrong in no other way
		}
		return quantity.String()
	default:
		return value
	}
}
