package book

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// contractID is a contract's key in the book.
type contractID int

// contract has every field that any report of it has had.
type contract struct {
	follow.Contract
	// Label tells it from the others of its symbol.
	Label string
	// Vague marks the stand-in for reports that could be of more than one.
	Vague bool
	// Written marks one that is as a file of opening positions has it.
	Written bool
	// Suspected says that it has had an alert, as another spelling of a reported one.
	Suspected bool
}

// completeSymbol gives a report that has only a SecurityID the symbol that goes with it, or else that id.
func (b *Book) completeSymbol(r *report) {
	if c := &r.Contract; c.Symbol == "" {
		c.Symbol = cmp.Or(b.symbols[c.SecurityID], c.SecurityID)
	}
}

// contractOf finds or adds a report's contract.
func (b *Book) contractOf(r *report) contractID {
	if id, seen := b.spellings[r.Contract]; seen {
		return id
	}
	siblings := b.contracts[r.Contract.Symbol]
	alike := slices.DeleteFunc(slices.Clone(siblings), func(id contractID) bool {
		c := b.kept.Contracts[id]
		return !same(c.Contract, r.Contract) || c.Vague && c.Contract != r.Contract
	})
	at := slices.IndexFunc(alike, func(id contractID) bool { return len(alike) == 1 || b.kept.Contracts[id].Contract == r.Contract })
	var id contractID
	if at >= 0 {
		id = alike[at]
		b.kept.Contracts[id].Contract = b.kept.Contracts[id].Over(r.Contract)
	} else {
		if len(alike) > 1 {
			b.doubt(r, BadMessage, "%s could be any of %d contracts, and is counted apart from them", textfile.Quote(r.Contract.String()), len(alike))
		}
		b.kept.LastContract++
		id = b.kept.LastContract
		b.kept.Contracts[id], b.contracts[r.Contract.Symbol] = &contract{Contract: r.Contract, Vague: len(alike) > 1}, append(siblings, id)
	}
	b.label(id)
	b.adopt(id)
	b.suspect(r, id)
	b.spellings[r.Contract] = id
	if c := r.Contract; c.SecurityID != "" {
		b.symbols[c.SecurityID] = c.Symbol
	}
	return id
}

// label names a contract by its series and, where others share that, by the fields in which they differ.
func (b *Book) label(id contractID) {
	own := b.kept.Contracts[id]
	name := series(own.Contract)
	var namesakes []*contract
	for _, sibling := range b.contracts[own.Symbol] {
		if c := b.kept.Contracts[sibling]; series(c.Contract) == name {
			namesakes = append(namesakes, c)
		}
	}
	if len(namesakes) > 1 {
		clear(b.spellings) // what was short for one of them no longer is
	}
	for _, c := range namesakes {
		parts := []string{name.String()}
		for i, value := range qualifiers(c.Contract) {
			if slices.ContainsFunc(namesakes, func(other *contract) bool { return qualifiers(other.Contract)[i] != value }) {
				parts = append(parts, value)
			}
		}
		c.Label = strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
	}
}

func qualifiers(c follow.Contract) [8]string {
	return [...]string{c.MaturityDate, c.Type, c.CFI, c.Version, c.SecurityID, c.Exchange, c.Currency, c.Description}
}

// series is the fields that make another contract by being there at all, as a strike does.
func series(c follow.Contract) follow.Contract {
	s := follow.Contract{Suffix: c.Suffix, Maturity: cmp.Or(c.Maturity, c.MaturityDate)}
	if c.Strike != "0" { // some venues pad a future's reports
		s.Right, s.Strike = c.Right, c.Strike
	}
	switch short, long := monthCodes(s.Maturity); {
	case short != "" && (strings.Contains(c.Symbol, long) || strings.HasSuffix(c.Symbol, short)):
		s.Maturity = ""
	case c.SecurityID != "":
		s.Description = c.Description
	}
	return s
}

// Series is what tells a contract from the others of its symbol, such as "202701 call 5000".
func Series(c follow.Contract) string { return series(c).String() }

// monthCodes spells the month of 20270115 as a ticker does: F7 and F27.
func monthCodes(maturity string) (short, long string) {
	const letters = "FGHJKMNQUVXZ"
	if len(maturity) < len("202701") {
		return "", ""
	}
	month, _ := strconv.Atoi(maturity[4:6])
	if month < 1 || month > len(letters) {
		return "", ""
	}
	return letters[month-1:month] + maturity[3:4], letters[month-1:month] + maturity[2:4]
}

// agree reports whether nothing that two reports both say of their contracts differs.
func agree(a, b follow.Contract) bool {
	if a.IDSource != b.IDSource && a.IDSource != "" && b.IDSource != "" {
		a.SecurityID, a.IDSource = "", ""
	}
	// A month and a day in it are one maturity. A month and a day of another are, only if some report has had both.
	if (a.Maturity == "" || b.Maturity == "") && (a.MaturityDate == "" || b.MaturityDate == "") {
		x, y := cmp.Or(a.Maturity, a.MaturityDate), cmp.Or(b.Maturity, b.MaturityDate)
		if !strings.HasPrefix(x, y) && !strings.HasPrefix(y, x) {
			return false
		}
	}
	return a.Agrees(b)
}

// same reports whether two reports are of one contract, though either may leave out such fields as its exchange.
func same(a, b follow.Contract) bool {
	x, y := series(a), series(b)
	alike := (x.Maturity == "") == (y.Maturity == "") && x.Suffix == y.Suffix && x.Right == y.Right && x.Strike == y.Strike
	return agree(a, b) && (alike || a.SecurityID != "" && a.SecurityID == b.SecurityID)
}

// Tickers is what else than its symbol people call a contract: its description, and DI1F27 or DI1F7 for DI1 of 202701.
func Tickers(c follow.Contract) (tickers []string) {
	if c.Description != "" {
		tickers = append(tickers, strings.ToUpper(c.Description))
	}
	if s := series(c); s.Strike == "" {
		if short, long := monthCodes(s.Maturity); short != "" {
			tickers = append(tickers, strings.ToUpper(c.Symbol)+long, strings.ToUpper(c.Symbol)+short)
		}
	}
	return tickers
}

// Fits reports whether a contract in somebody's file could be one that a venue has reported, and whether it is surely that one.
func Fits(written, reported follow.Contract) (possibly, surely bool) {
	symbol := strings.ToUpper(written.Symbol)
	ticker := slices.Contains(Tickers(reported), symbol)
	if !ticker && symbol != strings.ToUpper(reported.Symbol) {
		return false, false
	}
	written.Symbol = reported.Symbol
	possibly = agree(written, reported)
	return possibly, possibly && (ticker || same(written, reported) && (series(reported).Description == "" || written.SecurityID != ""))
}
