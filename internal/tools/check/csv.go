package check

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/validate"
)

// atMarket holds what the price cell of a market order may say.
var atMarket = []string{"market", "mkt", "mercado", "a mercado"}

func orderLayout(decimal csvfile.Mark) csvfile.Layout {
	columns := []*csvfile.Column{csvfile.Symbol, csvfile.Side, csvfile.Quantity, csvfile.Price}
	return csvfile.Layout{
		Columns:   columns,
		ShortRows: true,
		Locale:    csvfile.Locale{Decimal: decimal},
		IsRow:     func(cells []string) bool { return len(cells) == len(columns) && csvfile.SideNamed(cells[1]) != 0 },
	}
}

func checkCSV(r io.Reader, layout csvfile.Layout, rules *rules, report func(Verdict) error) error {
	reader, err := csvfile.NewReader(r, layout)
	if err != nil {
		return err
	}
	for row := range reader.Rows() {
		symbol := row.Symbol()
		if err := report(Verdict{row.Line, symbol, rules.row(row, symbol)}); err != nil {
			return err
		}
	}
	return reader.Err()
}

// row finds faults in the order that the venue would.
func (r *rules) row(row csvfile.Row, symbol string) *validate.Refusal {
	if row.Err != nil {
		return BadRow.Refuse("%v", row.Err)
	}
	on := cmp.Or(r.Date, r.Today)
	if _, refusal := r.instrument(symbol, on); refusal != nil {
		return refusal
	}
	var err error
	order := validate.Order{Symbol: symbol}
	if order.Side, err = row.Side(csvfile.Side); err != nil {
		return validate.Unsupported.Refuse("%v", err)
	}
	if slices.Contains(atMarket, strings.ToLower(row.Text(csvfile.Price))) {
		order.Type = validate.Market
	} else if order.Price, err = row.Number(csvfile.Price); err != nil {
		return validate.BadPrice.Refuse("%v", err)
	}
	if order.Quantity, err = row.Count(csvfile.Quantity); err != nil {
		return validate.BadQuantity.Refuse("%v", err)
	}
	return r.newOrder(order, on)
}
