package scenario

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// parser turns one scenario's lines into steps. After a line's first error its
// methods return zero values, so a step is read straight through and judged once.
type parser struct {
	scenario *Scenario
	// profile is nil if there is none.
	profile *Profile
	// words is what remains of the line, and shares its memory with whole.
	whole, words []string
	err          error

	instrument template
	// moves says that the instrument is the profile's, so that figures have to be moved.
	moves  bool
	orders map[string]order
	kept   map[string]bool
}

func newParser(s *Scenario, profile *Profile) *parser {
	return &parser{scenario: s, profile: profile, orders: map[string]order{}, kept: map[string]bool{}}
}

// A word runs to the next space that is not between double quotes.
var wordPattern = regexp.MustCompile(`(?:"[^"]*"|\S)+`)

func (p *parser) line(place, text string) error {
	if rule, ok := strings.CutPrefix(text, "rule "); ok {
		p.scenario.Rule = strings.TrimSpace(p.scenario.Rule + " " + strings.TrimSpace(rule))
		return nil
	}
	if strings.Count(text, `"`)%2 != 0 {
		return errors.New("a double quote is not closed")
	}
	p.whole = wordPattern.FindAllString(text, -1)
	p.words = p.whole
	var do action
	switch first := p.words[0]; {
	case p.accept("needs"):
		return p.scenario.add(p.words)
	case p.accept("from"):
		var err error
		if p.scenario.from, err = spec.ParseDate(p.word("a date")); err != nil {
			p.fail("%w", err)
		}
	case slices.Contains(roles, role(first)):
		do = p.sessionStep(role(p.word("a session")))
	default:
		do = choose(p, "A, B, COPY, rule, needs, from or a step", marketSteps)(p)
	}
	if len(p.words) > 0 {
		p.fail("%q is not expected here", p.words[0])
	}
	if do != nil {
		p.scenario.steps = append(p.scenario.steps, step{place: place, text: strings.Join(p.whole, " "), do: do})
	}
	return p.err
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	p.words = nil
}

func (p *parser) word(what string) string {
	if len(p.words) == 0 {
		p.fail("the line ends where %s is expected", what)
		return ""
	}
	word := p.words[0]
	p.words = p.words[1:]
	return word
}

// accept takes the next word if it is the one given.
func (p *parser) accept(word string) bool {
	found := len(p.words) > 0 && p.words[0] == word
	if found {
		p.words = p.words[1:]
	}
	return found
}

func (p *parser) require(phrase string) {
	for want := range strings.FieldsSeq(phrase) {
		if got := p.word(fmt.Sprintf("%q", want)); got != want {
			p.fail("found %q where %q is expected", got, want)
		}
	}
}

// choose takes a word that is one of a table's keys. On an error it returns any of the values.
func choose[Key ~string, Value any](p *parser, what string, table map[Key]Value) Value {
	word := p.word(what)
	value, ok := table[Key(word)]
	if !ok {
		keys := slices.Sorted(maps.Keys(table))
		p.fail("found %q where %s is expected: one of %v", word, what, keys)
		value = table[keys[0]]
	}
	return value
}

func (p *parser) count(what string) int {
	word := p.word(what)
	n, ok := wire.Number([]byte(word))
	if !ok {
		p.fail("found %q where %s is expected, as a whole number", word, what)
	}
	return n
}

var decimalPattern = regexp.MustCompile(`^-?\d+(\.\d+)?$`)

func (p *parser) decimal(what string) template {
	word := p.word(what)
	if !decimalPattern.MatchString(word) {
		p.fail("found %q where %s is expected, as a number", word, what)
	}
	return template(word)
}

// figure reads a price or a quantity, as the tag says, and moves it to the venue's.
func (p *parser) figure(tag wire.Tag, what string) template {
	written := string(p.decimal(what))
	moved := p.move(tag, written)
	p.rewrite(written, moved)
	return template(moved)
}

func (p *parser) move(tag wire.Tag, value string) string {
	if !p.moves {
		return value
	}
	return p.profile.move(tag, value)
}

// rewrite changes the word just taken, so that a report shows a step with the figures that were sent.
func (p *parser) rewrite(written, moved string) {
	if p.err == nil {
		word := &p.whole[len(p.whole)-len(p.words)-1]
		*word = strings.Replace(*word, written, moved, 1)
	}
}

func (p *parser) duration() time.Duration {
	word := p.word("a duration")
	d, err := time.ParseDuration(word)
	if err != nil || d < 0 {
		p.fail("found %q where a duration such as 30s is expected", word)
	}
	return d
}

func (p *parser) phase() spec.Phase {
	phases := map[spec.Phase]spec.Phase{}
	for _, phase := range spec.Phases() {
		phases[phase] = phase
	}
	return choose(p, "a phase", phases)
}

// symbol is the instrument that the scenario last named.
func (p *parser) symbol() template {
	if p.instrument == "" {
		p.fail(`name an instrument first, as in "instrument {FRCF+2}"`)
	}
	return p.instrument
}

func sequence(actions ...action) action {
	return func(r *run) error {
		for _, do := range actions {
			if err := do(r); err != nil {
				return err
			}
		}
		return nil
	}
}
