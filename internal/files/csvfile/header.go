package csvfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

const (
	separators = ",;\t|"
	// titleLines is how far down the header may be, not counting blank lines.
	titleLines = 50
)

// Layout describes the file that a caller expects.
type Layout struct {
	// Columns may come in any order, among others that are ignored.
	Columns []*Column
	// ShortRows lets a row leave off its last cells. Without it such a row is
	// malformed, which is how a file cut short shows.
	ShortRows bool
	// IsRow, if set, recognises a row of a file that has no header and has its
	// cells in the order of Columns.
	IsRow func(cells []string) bool
	Locale
}

// Column is one that a caller reads. A header matches its name or an alias
// whatever the letter case, accents, spaces and punctuation.
type Column struct {
	Name     string
	Aliases  []string
	Holds    Content
	Optional bool
}

// Content says what a column holds, so that its cells can show the file's style.
type Content uint8

// The contents.
const (
	Words Content = iota
	Numbers
	Dates
)

// The columns that several files share.
var (
	Symbol = &Column{Name: "symbol", Aliases: []string{
		"ticker", "instrument", "contract", "TckrSymb", "símbolo", "ativo", "instrumento", "contrato", "código", "papel",
	}}
	Side = &Column{Name: "side", Aliases: []string{
		"buy/sell", "B/S", "lado", "C/V", "compra/venda", "operação", "natureza", "sentido",
	}}
	Quantity = &Column{Name: "quantity", Holds: Numbers, Aliases: []string{
		"qty", "OrderQty", "contracts", "quantidade", "qtd", "qtde", "quant", "contratos",
	}}
	Price = &Column{Name: "price", Holds: Numbers, Aliases: []string{"px", "limit price", "preço", "cotação", "taxa"}}
)

func (r *Reader) findHeader() error {
	var closest struct {
		line
		found   int
		missing []string
	}
	for range titleLines {
		l, ok := r.records.nextFilledLine()
		if !ok {
			break
		}
		for _, separator := range []byte(separators) {
			cells, _ := splitCells(l.text, separator)
			cells = withoutTrailingBlanks(cells)
			index, missing, err := r.layout.match(cells)
			switch {
			case len(missing) == 0 && err != nil:
				return fmt.Errorf("line %d: %w", l.number, err)
			case len(missing) == 0:
				r.records.separator, r.header, r.index = separator, cells, index
				return nil
			case closest.found < 2 && r.layout.IsRow != nil && r.layout.IsRow(cells):
				r.assumeHeader(l, separator, len(cells))
				return nil
			case closest.number == 0 || len(index) > closest.found:
				closest.line, closest.found, closest.missing = l, len(index), missing
			}
		}
	}
	if closest.number == 0 {
		return cmp.Or(r.Err(), errors.New("the file is empty"))
	}
	return cmp.Or(r.Err(), fmt.Errorf("found no header with the columns %s; the nearest, line %d, lacks %s: %s",
		strings.Join(r.layout.required(), ", "), closest.number, strings.Join(closest.missing, ", "), textfile.Quote(closest.text)))
}

func (r *Reader) assumeHeader(first line, separator byte, width int) {
	r.records.separator = separator
	r.records.unread(first)
	r.header, r.index = make([]string, width), map[*Column]int{}
	for i, c := range r.layout.Columns[:width] {
		r.index[c] = i
	}
}

func (l Layout) required() (names []string) {
	for _, c := range l.Columns {
		if !c.Optional {
			names = append(names, c.Name)
		}
	}
	return names
}

// match finds each column among the cells. A column's own name outranks its aliases.
func (l Layout) match(cells []string) (index map[*Column]int, missing []string, err error) {
	index = map[*Column]int{}
	for _, c := range l.Columns {
		at := positions(cells, []string{c.Name})
		if len(at) == 0 {
			at = positions(cells, c.Aliases)
		}
		if len(at) > 0 {
			index[c] = at[0]
		} else if !c.Optional {
			missing = append(missing, c.Name)
		}
		if len(at) > 1 {
			err = fmt.Errorf("columns %d (%s) and %d (%s) could both be %s; rename or remove one",
				at[0]+1, textfile.Quote(cells[at[0]]), at[1]+1, textfile.Quote(cells[at[1]]), c.Name)
		}
	}
	return index, missing, err
}

func positions(cells, names []string) (at []int) {
	for i, cell := range cells {
		folded := fold(cell)
		if slices.ContainsFunc(names, func(name string) bool { return fold(name) == folded }) {
			at = append(at, i)
		}
	}
	return at
}

// fold keeps a name's letters and digits, in lower case and without accents.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(name))
}
