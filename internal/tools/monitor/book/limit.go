package book

import (
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Limit bounds the net position in each symbol, long or short.
type Limit struct {
	// Pattern holds shell patterns. Each session or account that matches is held
	// to the limit by itself; with no pattern, they are all added together.
	Pattern Holding
	Max     int64
}

// Limits is a command-line flag that may be repeated.
type Limits []Limit

// Set adds a limit such as "500" or "account=12*,symbol=FRC*,max=500".
func (l *Limits) Set(text string) error {
	limit := Limit{Max: -1}
	patterns := map[string]*string{"session": &limit.Pattern.Session, "account": &limit.Pattern.Account, "symbol": &limit.Pattern.Symbol}
	for part := range strings.SplitSeq(text, ",") {
		key, value, keyed := strings.Cut(part, "=")
		if !keyed {
			key, value = "max", part
		}
		key, value = strings.TrimSpace(key), strings.TrimSpace(value)
		_, badPattern := path.Match(value, "")
		switch n, err := strconv.ParseInt(value, 10, 64); {
		case key == "max" && (err != nil || n < 0):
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
	if limit.Max < 0 {
		return errors.New("it has no max, as in symbol=FRC*,max=500")
	}
	limit.Pattern.Symbol = strings.ToUpper(limit.Pattern.Symbol)
	*l = append(*l, limit)
	return nil
}

func (Limits) String() string { return "" }

// Type names the flag's value in help.
func (Limits) Type() string { return "limit" }

// scope returns the holding that h counts toward, if the limit covers it.
func (l Limit) scope(h Holding) (Holding, bool) {
	covered := matches(l.Pattern.Session, h.Session) && matches(l.Pattern.Account, h.Account) && matches(l.Pattern.Symbol, strings.ToUpper(h.Symbol))
	if l.Pattern.Session == "" {
		h.Session = ""
	}
	if l.Pattern.Account == "" {
		h.Account = ""
	}
	return h, covered
}

// matches lets * cross a slash, which is no separator in a name.
func matches(pattern, name string) bool {
	matched, _ := path.Match(strings.ReplaceAll(pattern, "/", "\x00"), strings.ReplaceAll(name, "/", "\x00")) // checked by Set
	return matched || pattern == ""
}

// exposure is one of the sums that a limit bounds.
type exposure struct {
	limit int
	Holding
}

// checkLimits alerts when a position passes a limit, and not again until it has been back within it.
func (b *Book) checkLimits(r *report, before, after Fill) {
	for i, limit := range b.rules.Limits {
		from, wasCovered := limit.scope(before.Holding)
		to, covered := limit.scope(after.Holding)
		taken, given := before.signed(), after.signed()
		if from == to && wasCovered {
			taken, given = 0, given-taken
		}
		if wasCovered && taken != 0 {
			b.expose(r, exposure{i, from}, -taken)
		}
		if covered {
			b.expose(r, exposure{i, to}, given)
		}
	}
}

func (f *Fill) signed() int64 {
	if f.Side == spec.Sell {
		return -f.standing()
	}
	return f.standing()
}

func (b *Book) expose(r *report, e exposure, change int64) {
	most, was := b.rules.Limits[e.limit].Max, b.exposures[e]
	net := was + change
	b.exposures[e] = net
	switch {
	case net > most && was <= most:
		b.alert(r, PositionLimit, "%s is long %d, past the limit of %d", e.describe(), net, most)
	case net < -most && was >= -most:
		b.alert(r, PositionLimit, "%s is short %d, past the limit of %d", e.describe(), -net, most)
	}
}

func (h Holding) describe() string {
	text := "the position in " + textfile.Printable(h.Symbol)
	if h.Account != "" {
		text += " of account " + textfile.Printable(h.Account)
	}
	if h.Session != "" {
		text += " through " + textfile.Printable(h.Session)
	}
	return text
}
