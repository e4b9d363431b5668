package settle

import (
	"cmp"
	"fmt"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

var (
	dateNames     = []string{"trade date", "data", "data do pregão", "pregão"}
	dateColumn    = &csvfile.Column{Name: "date", Aliases: dateNames, Holds: csvfile.Dates}
	optionalDate  = &csvfile.Column{Name: "date", Aliases: dateNames, Holds: csvfile.Dates, Optional: true}
	optionalSide  = &csvfile.Column{Name: csvfile.Side.Name, Aliases: csvfile.Side.Aliases, Optional: true}
	accountColumn = &csvfile.Column{Name: "account", Aliases: []string{"client", "conta", "cliente", "comitente"}}

	figureColumns = []struct {
		figure Figure
		*csvfile.Column
	}{
		{Settlement, figureColumn("settlement", "settlement price", "PA", "ajuste", "preço de ajuste")},
		{Fixing, figureColumn("fixing", "fixing rate", "TD", "taxa de fixing")},
		{TxC, figureColumn("txc")},
		{Spot, figureColumn("spot", "spot rate", "PC", "paridade")},
	}
)

func figureColumn(name string, aliases ...string) *csvfile.Column {
	return &csvfile.Column{Name: name, Aliases: aliases, Holds: csvfile.Numbers, Optional: true}
}

// ReadTrades adds the trades in a CSV file of account, symbol, side, quantity and
// price. If it has a date column, it counts and leaves out the trades of other days.
func (d *Day) ReadTrades(path string, locale csvfile.Locale) (otherDays int, err error) {
	columns := []*csvfile.Column{accountColumn, csvfile.Symbol, csvfile.Side, csvfile.Quantity, csvfile.Price, optionalDate}
	err = csvfile.ReadFile(path, csvfile.Layout{Columns: columns, Locale: locale}, func(row csvfile.Row) error {
		date, dateErr := dateOr(row, d.date)
		position, positionErr := readPosition(row, csvfile.Side)
		price, priceErr := row.Price(csvfile.Price)
		if err := cmp.Or(dateErr, positionErr, priceErr); err != nil {
			return err
		}
		if date != d.date {
			otherDays++
			return nil
		}
		return d.Add(Trade{position, price})
	})
	return otherDays, err
}

// ReadPositions carries the positions in a CSV file of account, symbol and
// quantity. If it has a date column, that must hold the previous trading day.
func (d *Day) ReadPositions(path string, locale csvfile.Locale) error {
	previous := d.rules.PreviousTradingDay(d.date)
	columns := []*csvfile.Column{accountColumn, csvfile.Symbol, csvfile.Quantity, optionalSide, optionalDate}
	return csvfile.ReadFile(path, csvfile.Layout{Columns: columns, Locale: locale}, func(row csvfile.Row) error {
		date, dateErr := dateOr(row, previous)
		position, positionErr := readPosition(row, optionalSide)
		if err := cmp.Or(dateErr, positionErr); err != nil {
			return err
		}
		if date != previous {
			return fmt.Errorf("the position is from %v, and settling %v needs those at the end of %v", date, d.date, previous)
		}
		return d.Carry(position)
	})
}

func dateOr(row csvfile.Row, otherwise spec.Date) (spec.Date, error) {
	if !row.Has(optionalDate) {
		return otherwise, nil
	}
	return row.Date(optionalDate)
}

// readPosition takes the sign from the side if the file has one, else from the quantity.
func readPosition(row csvfile.Row, sideColumn *csvfile.Column) (Position, error) {
	account, accountErr := row.Name(accountColumn)
	quantity, quantityErr := row.Integer(csvfile.Quantity)
	p := Position{Account: account, Symbol: row.Symbol(), Quantity: quantity}
	if err := cmp.Or(accountErr, quantityErr); err != nil || !row.Has(sideColumn) {
		return p, err
	}
	side, err := row.Side(sideColumn)
	if err == nil && quantity <= 0 {
		err = fmt.Errorf("the quantity %d is not above zero; the side gives the sign", quantity)
	}
	if side == spec.Sell {
		p.Quantity = -quantity
	}
	return p, err
}

// ReadPrices reads a CSV file of date and symbol with any of settlement, fixing, txc and spot.
func ReadPrices(path string, locale csvfile.Locale) (Prices, error) {
	columns := []*csvfile.Column{dateColumn, csvfile.Symbol}
	for _, c := range figureColumns {
		columns = append(columns, c.Column)
	}
	prices := Prices{}
	return prices, csvfile.ReadFile(path, csvfile.Layout{Columns: columns, Locale: locale}, func(row csvfile.Row) error {
		date, err := row.Date(dateColumn)
		for _, c := range figureColumns {
			if err == nil && row.Text(c.Column) != "" {
				err = prices.read(row, c.Column, Quote{c.figure, textfile.Printable(row.Symbol()), date})
			}
		}
		return err
	})
}

func (p Prices) read(row csvfile.Row, c *csvfile.Column, q Quote) error {
	if q.Figure == TxC {
		q.Of = ""
	} else if q.Of == "" {
		return fmt.Errorf("the %s has no symbol", q.Figure)
	}
	price, err := row.Price(c)
	switch earlier, seen := p[q]; {
	case err != nil:
		return err
	case price <= 0:
		return fmt.Errorf("the %v is %v; it must be above zero", q, price)
	case seen && earlier != price:
		return fmt.Errorf("the %v is %v here and %v on an earlier line; keep one", q, price, earlier)
	}
	p[q] = price
	return nil
}
