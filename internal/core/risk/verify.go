package risk

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/spec"
)

// Verify finds the entries that could not do what their author meant: those
// that match nothing, set nothing or cannot be worked out.
func Verify(limits []Limit, firms []Firm, rules *spec.Rulebook, today spec.Date) error {
	v := verifier{firms: firms, products: rules.Products(), rules: rules, today: today}
	for i := range limits {
		v.rank = i
		v.verifyScope(&limits[i])
		v.verifyLimits(&limits[i])
	}
	return errors.Join(v.problems...)
}

type verifier struct {
	firms    []Firm
	products []spec.Product
	rules    *spec.Rulebook
	today    spec.Date

	rank     int
	problems []error
}

// require complains of a key of the entry in hand, unless all is well.
func (v *verifier) require(well bool, key Key, value, allowed string) {
	if !well {
		setting := strings.TrimSuffix(fmt.Sprintf("risk[%d].%s", v.rank, key), ".")
		v.problems = append(v.problems, fmt.Errorf("setting %s is %q; it must be %s", setting, value, allowed))
	}
}

// instrumentOf is the rules of a symbol, even if it has expired or today's instrument file lacks it.
func instrumentOf(rules *spec.Rulebook, symbol string, today spec.Date) (spec.Instrument, error) {
	if in, err := rules.Instrument(symbol, today); err == nil {
		return in, nil
	}
	return rules.With(spec.ReferenceData{}).Instrument(symbol, today)
}

func (v *verifier) verifyScope(l *Limit) {
	v.require(l.Firm == "" || slices.Contains(v.firms, l.Firm), "firm", string(l.Firm), "the firm of an order-entry session")
	v.require(l.Account == "" || l.Account == Each || isAccount(l.Account), "account", l.Account, `an account, or "*" for each`)
	v.require(l.Product == "" || slices.Contains(v.products, l.Product), "product", string(l.Product), "a product's trading code, such as FRC")
	valuable := l.MaxOrderValue == nil
	if named(l.Symbol) == "" {
		valuable = valuable || v.rules.HasMultiplier(l.Product, v.today)
	} else {
		in, err := instrumentOf(v.rules, l.Symbol, v.today)
		v.require(err == nil, "symbol", l.Symbol, fmt.Sprintf(`an instrument, or "*" for each: %v`, err))
		v.require(err != nil || l.Product == "" || l.Product == in.Product, "symbol", l.Symbol, fmt.Sprintf("of the entry's product, %s", l.Product))
		valuable = valuable || err != nil || valued(&in)
	}
	if !valuable {
		v.require(false, valueKey, fmt.Sprint(*l.MaxOrderValue), "left out unless the entry names a product or a symbol whose multiplier is known: "+v.valuedProducts())
	}
}

func isAccount(text string) bool { return named(Account(text)) != "" }

func (v *verifier) verifyLimits(l *Limit) {
	for field, value := range reflect.ValueOf(*l).Fields() {
		if number := reflect.Indirect(value); number.CanInt() && number.Int() < 0 {
			v.require(false, Key(field.Tag.Get("key")), fmt.Sprint(number), "zero or more")
		}
	}
	scopeAlone := Limit{Firm: l.Firm, Account: l.Account, Product: l.Product, Symbol: l.Symbol, WarnPercent: l.WarnPercent, ReportOnly: l.ReportOnly}
	v.require(*l != scopeAlone, "", "without a limit", "given one, such as max_order_qty")
	if l.Accounts != nil {
		v.require(named(l.Account) == "", "account", l.Account, "left out of an entry with accounts, or no other account would meet the entry")
		for i, account := range *l.Accounts {
			v.require(isAccount(account), Key(fmt.Sprintf("accounts[%d]", i)), account, "an account")
		}
	}
	v.require(!l.CollarAggressiveOnly || l.hasCollar(), "collar_aggressive_only", "true", "in an entry with collar or collar_percent")
	v.require(!l.CollarMarketAsLimit || l.hasCollar(), "collar_market_as_limit", "true", "in an entry with collar or collar_percent")
	if n := l.CollarFloorTicks; n != nil {
		v.require(l.CollarPercent != nil, "collar_floor_ticks", fmt.Sprint(*n), "in an entry with collar_percent")
	}
	if n := l.MaxRepeats; n != nil {
		v.require(l.RepeatWindow != nil, "max_repeats", fmt.Sprint(*n), "in an entry with repeat_window")
	}
	if w := l.RepeatWindow; w != nil {
		v.require(*w != 0 && *w <= LongestWindow, repeatKey, w.String(), "above zero, and an hour at most")
	}
	if n := l.WarnPercent; n != nil {
		v.require(*n != 0 && *n <= 100, "warn_percent", fmt.Sprint(*n), "from 1 to 100")
	}
}

func (v *verifier) valuedProducts() string {
	var codes []string
	for _, code := range v.products {
		if v.rules.HasMultiplier(code, v.today) {
			codes = append(codes, string(code))
		}
	}
	return strings.Join(codes, ", ")
}

// Gaps says, for each firm that has any, which limits on accounts an order can walk round
// by naming another account or none: those whose scope no list of accounts covers.
func Gaps(limits []Limit, firms []Firm, rules *spec.Rulebook, today spec.Date) (gaps []string) {
	fences := newIndex(slices.DeleteFunc(slices.Clone(limits), func(l Limit) bool { return l.Accounts == nil || l.ReportOnly }))
	firms, open := slices.Compact(slices.Sorted(slices.Values(firms))), map[Firm][]int{}
	for i := range limits {
		l := &limits[i]
		if l.Account == "" {
			continue
		}
		h := l.address()
		if h.Symbol != "" {
			in, _ := instrumentOf(rules, h.Symbol, today) // with no rules, it needs a list that names no product
			h.Product = cmp.Or(h.Product, in.Product)
		}
		for _, h.Firm = range firms {
			if cmp.Or(l.Firm, h.Firm) == h.Firm && len(fences.covering(nil, &h)) == 0 {
				open[h.Firm] = append(open[h.Firm], i)
			}
		}
	}
	for _, firm := range firms {
		if ranks := open[firm]; len(ranks) > 0 {
			entries := fmt.Sprintf("risk[%d]", ranks[0])
			if len(ranks) > 1 {
				entries += fmt.Sprintf(" and %d more", len(ranks)-1)
			}
			gaps = append(gaps, fmt.Sprintf("firm %s can walk round the account limits of %s by naming another account, or none; "+
				"list its accounts under accounts, in an entry with no narrower a scope", firm, entries))
		}
	}
	return gaps
}
