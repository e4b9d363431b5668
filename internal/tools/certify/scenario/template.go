package scenario

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// template is a value that may have placeholders in braces.
type template string

const (
	monthCodes = "FGHJKMNQUVXZ"
	// runAccount stands for a number that no other run has used.
	runAccount = "{ACCOUNT}"
)

var (
	placeholder = regexp.MustCompile(`\{[^{}]*\}`)
	// The forms of a placeholder: {FRCF+2}, {FRC#1} or {DI1@1}, {now-5m}, {DATE+1} and {name+1}.
	byYear  = regexp.MustCompile(`^\{([A-Z][A-Z0-9]+[` + monthCodes + `])([+-]\d{1,2})\}$`)
	byRank  = regexp.MustCompile(`^\{([A-Z][A-Z0-9]+)([#@])([1-9]\d?)\}$`)
	byClock = regexp.MustCompile(`^\{now([+-]\d{1,6}[smh])?\}$`)
	byDate  = regexp.MustCompile(`^\{DATE([+-]\d{1,4})?\}$`)
	byName  = regexp.MustCompile(`^\{([a-z]\w*)([+-]\d{1,9})?\}$`)
)

// template checks that each placeholder of a value will have a meaning.
func (p *parser) template(text string) template {
	text = strings.ReplaceAll(text, `"`, "")
	if strings.Contains(text, "{symbol}") {
		text = strings.ReplaceAll(text, "{symbol}", string(p.symbol()))
	}
	if strings.ContainsAny(placeholder.ReplaceAllString(text, ""), "{}") {
		p.fail("the braces in %q do not pair up", text)
	}
	for _, one := range placeholder.FindAllString(text, -1) {
		name := byName.FindStringSubmatch(one)
		worked := one == runAccount || slices.ContainsFunc([]*regexp.Regexp{byYear, byRank, byClock, byDate}, func(form *regexp.Regexp) bool { return form.MatchString(one) })
		if !worked && (name == nil || !p.defined(name[1])) {
			p.fail("%s is not a maturity, a time, an order or a kept value", one)
		}
	}
	return template(text)
}

func (p *parser) defined(name string) bool {
	_, isOrder := p.orders[name]
	return isOrder || p.kept[name] || reserved(name)
}

func reserved(name string) bool {
	return name == "next" || name == "last" || name == "now" || name == "symbol"
}

var namePattern = regexp.MustCompile(`^[a-z]\w{0,15}$`)

func (p *parser) checkName(name string) {
	if !namePattern.MatchString(name) || reserved(name) {
		p.fail("%q cannot be a name: begin with a small letter, use at most 16 letters and digits, and avoid next, last, now and symbol", name)
	}
}

// fill replaces the placeholders. The session, which gives {next} and {last}, may be nil.
func (r *run) fill(t template, s *session) (text string, err error) {
	text = placeholder.ReplaceAllStringFunc(string(t), func(one string) string {
		value, problem := r.meaning(one, s)
		err = cmp.Or(err, problem)
		return value
	})
	return text, err
}

func (r *run) meaning(one string, s *session) (string, error) {
	if parts := byYear.FindStringSubmatch(one); parts != nil {
		years, _ := strconv.Atoi(parts[2]) // the pattern allows only numbers
		return fmt.Sprintf("%s%02d", parts[1], (r.today.Year()+years)%100), nil
	}
	if parts := byRank.FindStringSubmatch(one); parts != nil {
		rank, _ := strconv.Atoi(parts[3])
		return maturity(r.Rules, parts[1], rank, r.today, parts[2] == "@")
	}
	if parts := byClock.FindStringSubmatch(one); parts != nil {
		offset, _ := time.ParseDuration(cmp.Or(parts[1], "0s"))
		return string(wire.AppendTime(nil, time.Now().Add(offset))), nil
	}
	if parts := byDate.FindStringSubmatch(one); parts != nil {
		days, _ := strconv.Atoi(cmp.Or(parts[1], "0"))
		return strings.ReplaceAll((r.today + spec.Date(days)).String(), "-", ""), nil
	}
	if one == runAccount {
		return r.account, nil
	}
	parts := byName.FindStringSubmatch(one)
	value, isKept := r.kept[parts[1]]
	switch {
	case s != nil && parts[1] == "next":
		value = strconv.Itoa(s.Out + 1)
	case s != nil && parts[1] == "last":
		value = strconv.Itoa(s.lastOut)
	case !isKept:
		value = r.prefix + parts[1]
	}
	if parts[2] == "" {
		return value, nil
	}
	n, err := strconv.Atoi(value)
	if err != nil {
		return "", fmt.Errorf("%s cannot be worked out, since %q is not a whole number", one, value)
	}
	offset, _ := strconv.Atoi(parts[2])
	return strconv.Itoa(n + offset), nil
}

// maturity is the future of a root that is at some rank among those still
// trading or, with untilExpiry, among those whose expiry day has not come.
func maturity(rules *spec.Rulebook, root string, rank int, today spec.Date, untilExpiry bool) (string, error) {
	const horizonYears = 20
	found := 0
	for year := today.Year(); year < today.Year()+horizonYears; year++ {
		for _, month := range monthCodes {
			symbol := fmt.Sprintf("%s%c%02d", root, month, year%100)
			if in, err := rules.Instrument(symbol, today); err == nil && (!in.Expired(today) || untilExpiry && today < in.Expiry) {
				if found++; found == rank {
					return symbol, nil
				}
			}
		}
	}
	return "", fmt.Errorf("the rulebook has no maturity %d of %s on %v", rank, root, today)
}
