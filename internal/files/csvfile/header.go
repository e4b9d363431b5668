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
	maxColumns = 1000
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
	// Notice is told of each row of totals that ends the table, which is then passed
	// over. Without it, such a row is given out like any other.
	Notice func(text string)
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

// AsOptional is a copy of the column that a file may lack.
func (c Column) AsOptional() *Column {
	c.Optional = true
	return &c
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

var (
	errEmpty    = errors.New("the file is empty")
	errNoHeader = errors.New("found no header")
)

// findHeader takes the first line that fits any of the layouts, and the first layout that fits it.
func (r *Reader) findHeader(layouts []Layout) error {
	var closest struct {
		line, found       int
		text              string
		required, missing []string
	}
	for range titleLines {
		text, ways := r.source.readings()
		if ways == nil {
			break
		}
		for _, layout := range layouts {
			for _, way := range ways {
				index, missing, err := layout.match(way.cells[:min(len(way.cells), maxColumns)])
				switch {
				case len(missing) == 0 && len(way.cells) > maxColumns:
					return fmt.Errorf("line %d: the header has over %d columns, which is the limit", way.line, maxColumns)
				case len(missing) == 0 && err != nil:
					return fmt.Errorf("line %d: %w", way.line, err)
				case len(missing) == 0:
					r.adopt(layout, way, index)
					return nil
				case closest.found < 2 && layout.IsRow != nil && layout.IsRow(way.cells):
					r.adopt(layout, way, nil)
					return nil
				case closest.line == 0 || len(index) > closest.found || len(index) == closest.found && len(missing) < len(closest.missing):
					closest.line, closest.found, closest.text = way.line, len(index), text
					closest.required, closest.missing = layout.required(), missing
				}
			}
		}
	}
	if closest.line == 0 {
		return cmp.Or(r.Err(), errEmpty)
	}
	return cmp.Or(r.Err(), fmt.Errorf("%w with the columns %s; the nearest, line %d, lacks %s: %s", errNoHeader,
		strings.Join(closest.required, ", "), closest.line, strings.Join(closest.missing, ", "), textfile.Quote(closest.text)))
}

// adopt takes a line as the header or, with no index, as the first row of a file that has none.
func (r *Reader) adopt(layout Layout, way record, index map[*Column]int) {
	r.source.adopt(way, index == nil)
	r.layout, r.header, r.index, r.sums = layout, way.cells, index, map[*Column]float64{}
	r.style.stated, r.style.customary = layout.Locale, customaryMarks[way.separator]
	if index == nil {
		r.header, r.index = make([]string, len(way.cells)), map[*Column]int{}
		for i, c := range layout.Columns[:len(way.cells)] {
			r.index[c] = i
		}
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
	headings := foldAll(cells)
	for _, c := range l.Columns {
		at := positions(headings, c.Name)
		if len(at) == 0 {
			at = positions(headings, c.Aliases...)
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

func positions(headings []string, names ...string) (at []int) {
	names = foldAll(names)
	for i, heading := range headings {
		if slices.Contains(names, heading) {
			at = append(at, i)
		}
	}
	return at
}

func foldAll(names []string) []string {
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = fold(name)
	}
	return folded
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
