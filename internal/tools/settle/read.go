package settle

import (
	"cmp"
	"fmt"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/spec"
)

var (
	dateColumn   = &csvfile.Column{Name: "date", Aliases: []string{"trade date", "data", "data do pregão", "pregão"}, Holds: csvfile.Dates}
	optionalDate = dateColumn.AsOptional()
	optionalSide = csvfile.Side.AsOptional()
)

// Input says how to read people's files.
type Input struct {
	Locale csvfile.Locale
	// Notice is told of what is passed over.
	Notice func(text string)
}

func (i Input) layout(columns ...*csvfile.Column) csvfile.Layout {
	return csvfile.Layout{Columns: columns, Locale: i.Locale, Notice: i.Notice}
}

// ReadTrades adds the trades in a table of account, symbol, side, quantity and
// price. If it has a date column, it counts and leaves out the trades of other days.
func (d *Day) ReadTrades(path string, input Input) (otherDays int, err error) {
	layout := input.layout(csvfile.Account, csvfile.Symbol, csvfile.Side, csvfile.Quantity, csvfile.Price, optionalDate)
	err = csvfile.ReadFile(path, layout, func(row csvfile.Row) error {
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

// ReadPositions carries the positions in a table of account, symbol and
// quantity. If it has a date column, that must hold the previous trading day.
func (d *Day) ReadPositions(path string, input Input) error {
	previous := d.rules.PreviousTradingDay(d.date)
	layout := input.layout(csvfile.Account, csvfile.Symbol, csvfile.Quantity, optionalSide, optionalDate)
	return csvfile.ReadFile(path, layout, func(row csvfile.Row) error {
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
	account, accountErr := row.ID(csvfile.Account)
	quantity, quantityErr := row.Position(sideColumn)
	return Position{Account: account, Symbol: row.Symbol(), Quantity: quantity}, cmp.Or(accountErr, quantityErr)
}
