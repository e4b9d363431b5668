package book

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// Limit bounds the net position in each contract, long or short.
type Limit struct {
	// Pattern holds shell patterns. Each session or account that matches is held
	// to the limit by itself; with no pattern, they are all added together.
	Pattern Holding
	Max     follow.Quantity
}

// Limits is a command-line flag that may be repeated.
type Limits []Limit

// Set adds a limit such as "500" or "account=12*,symbol=FRC*,max=500".
func (l *Limits) Set(text string) error {
	limit := Limit{Max: follow.Whole(-1)}
	patterns := map[string]*string{"session": &limit.Pattern.Session, "account": &limit.Pattern.Account, "symbol": &limit.Pattern.Symbol}
	for part := range strings.SplitSeq(text, ",") {
		key, value, keyed := strings.Cut(part, "=")
		if !keyed {
			key, value = "max", part
		}
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		_, badPattern := path.Match(value, "")
		switch n, err := follow.ParseQuantity(strings.TrimPrefix(value, "+")); {
		case key == "max" && err != nil:
			return fmt.Errorf("%s is not a number of contracts", textfile.Quote(value))
		case key == "max":
			limit.Max = n
		case patterns[key] == nil:
			return fmt.Errorf("%s is not session, account, symbol or max", textfile.Quote(key))
		case badPattern != nil || value == "":
			return fmt.Errorf("the %s %s is not a name, or a pattern such as FRC*", key, textfile.Quote(value))
		default:
			*patterns[key] = value
		}
	}
	if limit.Max.Sign() < 0 {
		return errors.New("it has no max, as in symbol=FRC*,max=500")
	}
	limit.Pattern.Symbol = strings.ToUpper(limit.Pattern.Symbol)
	*l = append(*l, limit)
	return nil
}

func (Limits) String() string { return "" }

// Type names the flag's value in help.
func (Limits) Type() string { return "limit" }

// matches lets * cross a slash, which is no separator in a name.
func matches(pattern, name string) bool {
	matched, _ := path.Match(strings.ReplaceAll(pattern, "/", "\x00"), strings.ReplaceAll(name, "/", "\x00")) // checked by Set
	return matched || pattern == ""
}

// exposure is one of the sums that a limit bounds.
type exposure struct {
	limit int
	holder
}

// exposuresOf lists the sums that a holder counts toward. A symbol's pattern may also match a contract's ticker.
func (b *Book) exposuresOf(h holder) (exposures []exposure) {
	c := b.kept.Contracts[h.Contract]
	for i, l := range b.rules.Limits {
		named := func(symbol string) bool { return matches(l.Pattern.Symbol, symbol) }
		if !matches(l.Pattern.Session, h.Session) || !matches(l.Pattern.Account, h.Account) ||
			!named(strings.ToUpper(c.Symbol)) && !slices.ContainsFunc(Tickers(c.Contract), named) {
			continue
		}
		e := exposure{i, h}
		if l.Pattern.Session == "" {
			e.Session = ""
		}
		if l.Pattern.Account == "" {
			e.Account = ""
		}
		exposures = append(exposures, e)
	}
	return exposures
}

// recount makes the sums from the positions.
func (b *Book) recount() {
	b.exposures = map[exposure]follow.Quantity{}
	for h, p := range b.kept.Positions {
		for _, e := range b.exposuresOf(h) {
			b.exposures[e] = b.exposures[e].Plus(p.Net)
		}
	}
}

// movement is a change in a net position.
type movement struct {
	holder
	change follow.Quantity
	// leaving says that the position goes on under another name.
	leaving bool
}

// checkLimits alerts when a message's changes together take a sum past its limit, and not again until it has been back within it.
func (b *Book) checkLimits(r *report) {
	changes := b.moved
	if b.moved = b.moved[:0]; len(changes) == 0 || len(b.rules.Limits) == 0 {
		return
	}
	var touched []exposure
	before, told := map[exposure]follow.Quantity{}, map[int]bool{}
	for _, m := range changes {
		for _, e := range b.exposuresOf(m.holder) {
			if _, seen := before[e]; !seen {
				before[e], touched = b.exposures[e], append(touched, e)
			}
			b.exposures[e] = b.exposures[e].Plus(m.change)
			told[e.limit] = told[e.limit] || m.leaving && before[e].AtLeast(before[e].Negated()).Exceeds(b.rules.Limits[e.limit].Max)
		}
	}
	for _, e := range touched {
		most, was, net, way := b.rules.Limits[e.limit].Max, before[e], b.exposures[e], "long"
		if net.Sign() < 0 {
			was, net, way = was.Negated(), net.Negated(), "short"
		}
		if net.Exceeds(most) && !was.Exceeds(most) && !told[e.limit] {
			b.alert(r, PositionLimit, "%s is %s %v, past the limit of %v", b.holding(e.holder).describe(), way, net, most)
		}
	}
}

func (h Holding) describe() string {
	text := "the position in " + textfile.Printable(h.Instrument())
	if h.Account != "" {
		text += " of account " + textfile.Printable(h.Account)
	}
	if h.Session != "" {
		text += " through " + textfile.Printable(h.Session)
	}
	return text
}
