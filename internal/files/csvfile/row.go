package csvfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Row is one row of a file. An error from its methods names the column and the value.
type Row struct {
	// Line is where the row starts, counted from 1.
	Line int
	// Err says why the row is malformed, in which case its cells cannot be trusted.
	Err error

	cells    []string
	plain    []bool
	isTotals bool
	reader   *Reader
}

// Has reports whether the row's file has the column.
func (r Row) Has(c *Column) bool { return r.reader.Has(c) }

// Text is a cell without the spaces around it, or empty if the row or the file lacks it.
func (r Row) Text(c *Column) string {
	if i, ok := r.reader.index[c]; ok && i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// isPlain reports whether a sheet stores the cell as a number, which then has only one reading.
func (r Row) isPlain(c *Column) bool {
	i, ok := r.reader.index[c]
	return ok && i < len(r.plain) && r.plain[i]
}

// Name reads a cell that identifies something, such as an account. It undoes
// [Inert], and gives accented letters one spelling.
func (r Row) Name(c *Column) (string, error) {
	text := norm.NFC.String(r.Text(c))
	if text == "" {
		return "", r.invalid(c, nil)
	}
	if rest, ok := strings.CutPrefix(text, "'"); ok && Inert(rest) == text {
		return rest, nil
	}
	return text, nil
}

// Inert keeps a spreadsheet from running text as a formula, by an apostrophe before it.
func Inert(text string) string {
	if bare := strings.TrimLeft(text, "' "); bare != "" && strings.ContainsRune("=+-@\t\r\n＝＋－＠", []rune(bare)[0]) {
		return "'" + text
	}
	return text
}

// Symbol is the row's symbol, in capitals.
func (r Row) Symbol() string { return strings.ToUpper(r.Text(Symbol)) }

// Side reads a cell as a side.
func (r Row) Side(c *Column) (spec.Side, error) {
	side := SideNamed(r.Text(c))
	if side == 0 {
		return 0, r.invalid(c, errNotASide)
	}
	return side, nil
}

// SideNamed reads a side in English, in Portuguese or as a FIX code. It returns zero for anything else.
func SideNamed(name string) spec.Side {
	switch strings.ToLower(name) {
	case "buy", "b", "compra", "comprar", "c", "1", "1.0":
		return spec.Buy
	case "sell", "s", "venda", "vender", "v", "2", "2.0":
		return spec.Sell
	}
	return 0
}

// Number rewrites a cell as an optional minus sign, digits and at most one point.
func (r Row) Number(c *Column) (string, error) { return r.number(c, false) }

// Count is [Row.Number] for a column of whole numbers, where 1.000 is less likely to have decimals.
func (r Row) Count(c *Column) (string, error) { return r.number(c, true) }

func (r Row) number(c *Column, whole bool) (string, error) {
	if r.isPlain(c) {
		return r.Text(c), nil
	}
	plain, err := r.reader.style.number(r.Text(c), whole)
	if err != nil {
		return "", r.invalid(c, err)
	}
	return plain, nil
}

// Price reads a cell as an exact price.
func (r Row) Price(c *Column) (spec.Price, error) {
	plain, err := r.Number(c)
	if err != nil {
		return 0, err
	}
	price, err := spec.ParsePrice(plain)
	if err != nil {
		return 0, r.invalid(c, fmt.Errorf("cannot be held exactly: %w", err))
	}
	return price, nil
}

// Integer reads a cell as a whole number of either sign and up to nine digits.
func (r Row) Integer(c *Column) (int64, error) {
	plain, err := r.Count(c)
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(shortest(plain), 10, 64)
	if err != nil || n <= -1e9 || n >= 1e9 {
		return 0, r.invalid(c, errNotWhole)
	}
	return n, nil
}

// Position reads contracts held: short if negative. If the file has the column side, that gives the sign.
func (r Row) Position(side *Column) (int64, error) {
	quantity, err := r.Integer(Quantity)
	if err != nil || !r.Has(side) {
		return quantity, err
	}
	named, err := r.Side(side)
	if err == nil && quantity <= 0 {
		err = fmt.Errorf("the quantity %d is not above zero; the side gives the sign", quantity)
	}
	if named == spec.Sell {
		quantity = -quantity
	}
	return quantity, err
}

// Date reads a cell as a date.
func (r Row) Date(c *Column) (spec.Date, error) {
	d, err := r.reader.style.date(r.Text(c))
	if err != nil {
		return 0, r.invalid(c, err)
	}
	return d, nil
}

var (
	errNotASide = errors.New("is not a side; write buy or sell, compra or venda, or their first letter")
	errNotWhole = errors.New("is not a whole number of up to nine digits")
)

func (r Row) invalid(c *Column, why error) error {
	if r.Text(c) == "" {
		return fmt.Errorf("the %s is missing", c.Name)
	}
	return fmt.Errorf("the %s %s %w", c.Name, textfile.Quote(r.Text(c)), why)
}
