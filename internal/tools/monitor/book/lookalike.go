package book

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

var (
	// confusables are the characters that people, and fonts, take for each other.
	confusables = strings.NewReplacer("O", "0", "L", "1")
	tickerYear  = regexp.MustCompile(`^(.+[FGHJKMNQUVXZ])(?:20)?(\d?)(\d)$`)
)

// look is a contract's name with all taken out that is a matter of spelling.
type look struct {
	// stem has a ticker's year by its last digit, and decade the one before, if it is given.
	stem, decade string
}

func lookOf(name string) look {
	name = confusables.Replace(strings.Join(words(name), ""))
	if parts := tickerYear.FindStringSubmatch(name); parts != nil {
		return look{parts[1] + parts[3], parts[2]}
	}
	return look{stem: name}
}

func words(name string) []string {
	return strings.FieldsFunc(strings.ToUpper(norm.NFKD.String(name)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// looks is each way to read a contract's names, with and without what a vendor adds, as in DI1F27.SA or BMF:DI1F27.
func looks(c follow.Contract) (all []look) {
	all = append(all, lookOf(c.Symbol))
	for _, name := range append(Tickers(c), words(c.Symbol)...) {
		if l := lookOf(name); (name == strings.ToUpper(c.Description) || tickerYear.MatchString(name)) && !slices.ContainsFunc(all, l.sameStem) {
			all = append(all, l)
		}
	}
	return all
}

func (l look) sameStem(other look) bool { return l.stem == other.stem }

// resembles reports whether a contract of a file, which is not surely a reported one, may be meant for it.
func resembles(written, reported follow.Contract) bool {
	w, r := series(written), series(reported)
	written.Symbol, written.SecurityID = reported.Symbol, ""
	return agree(written, reported) && (w.Strike == r.Strike || w.Strike == "" && w.Maturity == "" && len(Tickers(reported)) == 0)
}

// lookalike is a contract of a file of opening positions, under one of its stems.
type lookalike struct {
	id     contractID
	decade string
}

func (b *Book) listLookalike(id contractID) {
	for _, l := range looks(b.kept.Contracts[id].Contract) {
		b.lookalikes[l.stem] = append(b.lookalikes[l.stem], lookalike{id, l.decade})
	}
}

// suspect alerts, once each, on the opening positions that a reported contract has not adopted and that look meant for it.
// To join them would be a guess.
func (b *Book) suspect(r *report, id contractID) {
	if len(b.lookalikes) == 0 {
		return
	}
	reported := b.kept.Contracts[id]
	for _, l := range looks(reported.Contract) {
		for _, other := range b.lookalikes[l.stem] {
			c := b.kept.Contracts[other.id]
			held := slices.ContainsFunc(b.written[c.Symbol], func(h holder) bool { return h.Contract == other.id })
			if held && !c.Suspected && (l.decade == other.decade || l.decade == "" || other.decade == "") && resembles(c.Contract, reported.Contract) {
				c.Suspected = true
				b.alert(r, OpeningMismatch, "the opening position in %s is counted apart from the feed's %s; if they are one contract, write it as the feed does",
					textfile.Quote(c.String()), textfile.Quote(reported.String()))
			}
		}
	}
}

// Unreported names the contracts of opening positions that no report has named.
func (b *Book) Unreported() (names []string) {
	for _, holders := range b.written {
		for _, h := range holders {
			names = append(names, b.holding(h).Instrument())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
