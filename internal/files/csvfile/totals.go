package csvfile

import (
	"math"
	"strconv"
	"strings"
)

// maxTotalsRows is how many rows of totals may end a table: a subtotal or two, and a total.
const maxTotalsRows = 5

var totalsLabel = pattern(`(?i)^[^\pL\pN]*(grand |sub-?)?(totals?|totais|soma|somatório|sum)([^\pL\pN]|$)`)

// isTotals reports whether a row would be one of totals, if it is at the end. It has a
// label such as Total and names nothing, or else has only numbers, one of them its column's sum.
func (r *Reader) isTotals(row Row) bool {
	label := ""
	for _, cell := range row.cells {
		if label == "" && cell != "" && strings.ContainsAny(cell, "tTsS") && totalsLabel().MatchString(cell) {
			label = cell
		}
	}
	addsUp := false
	for _, c := range r.layout.Columns {
		text := row.Text(c)
		switch {
		case c.Holds == Numbers:
			n, ok := amount(row, c)
			addsUp = addsUp || ok && n != 0 && math.Abs(n-r.sums[c]) < 1e-6
		case fold(text) == "" || text == label:
		case label != "" && (c.Holds == Dates || c != Symbol && isDigits(fold(text))): // a spreadsheet adds up accounts too
		default:
			return false
		}
	}
	return label != "" || addsUp
}

// addUp keeps each column's sum, by which a row of totals with no label is known.
func (r *Reader) addUp(row Row) {
	for _, c := range r.layout.Columns {
		if c.Holds == Numbers {
			n, _ := amount(row, c)
			r.sums[c] += n
		}
	}
}

// amount reads a cell roughly, since the file may not have shown its decimal mark yet: 1.000 is a thousand.
func amount(row Row, c *Column) (float64, bool) {
	text := row.Text(c)
	if !isDigits(text) && !row.isPlain(c) {
		text = unadorned(text)
		byPoint, pointOK := readAs(text, Point)
		byComma, commaOK := readAs(text, Comma)
		if text = byPoint; !pointOK || commaOK && !strings.Contains(byComma, ".") {
			text = byComma
		}
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil
}
