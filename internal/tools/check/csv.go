package check

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/validate"
)

// atMarket holds what the price cell of a market order may say.
var atMarket = []string{"market", "mkt", "mercado", "a mercado"}

var (
	stopColumn  = optionalNumber("stop price", "StopPx", "trigger price", "preço de disparo", "disparo")
	shownColumn = optionalNumber("max floor", "display qty", "display quantity", "quantidade aparente", "qtd aparente")
	leastColumn = optionalNumber("min qty", "min quantity", "minimum quantity", "quantidade mínima", "qtd mínima")
)

func optionalNumber(name string, aliases ...string) *csvfile.Column {
	return &csvfile.Column{Name: name, Aliases: aliases, Holds: csvfile.Numbers, Optional: true}
}

func orderLayout(options Options) csvfile.Layout {
	required := []*csvfile.Column{csvfile.Symbol, csvfile.Side, csvfile.Quantity, csvfile.Price}
	return csvfile.Layout{
		Columns:   append(required, stopColumn, shownColumn, leastColumn),
		ShortRows: true,
		Locale:    csvfile.Locale{Decimal: options.Decimal},
		IsRow:     func(cells []string) bool { return len(cells) == len(required) && csvfile.SideNamed(cells[1]) != 0 },
		Notice:    options.Notice,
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
		return unreadable(validate.BadPrice, err)
	}
	if order.Quantity, err = row.Count(csvfile.Quantity); err != nil {
		return unreadable(validate.BadQuantity, err)
	}
	if refusal := readKind(row, &order); refusal != nil {
		return refusal
	}
	_, refusal := r.newOrder(order, venue.Standard, on)
	return refusal
}

// readKind reads the cells that make a stop, an iceberg or a minimum quantity. Each may be empty, or zero, for none.
func readKind(row csvfile.Row, order *validate.Order) *validate.Refusal {
	var err error
	if row.Text(stopColumn) != "" {
		if order.StopPrice, err = row.Number(stopColumn); err != nil {
			return unreadable(validate.BadPrice, err)
		}
		if order.Type == validate.Limit && strings.Trim(order.StopPrice, "-0.") != "" {
			order.Type = validate.StopLimit
		}
	}
	if row.Text(shownColumn) != "" {
		order.Shown, err = row.Count(shownColumn)
	}
	if err == nil && row.Text(leastColumn) != "" {
		order.MinQuantity, err = row.Count(leastColumn)
	}
	if err != nil {
		return unreadable(validate.BadQuantity, err)
	}
	return nil
}

func unreadable(code validate.Code, err error) *validate.Refusal {
	if errors.Is(err, csvfile.ErrAmbiguous) {
		return code.Refuse("%v; or give --decimal", err)
	}
	return code.Refuse("%v", err)
}
