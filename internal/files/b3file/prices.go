package b3file

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// maxSymbolBytes is well over B3's longest, a user-defined strategy's.
const maxSymbolBytes = 100

// Quote is what one of B3's files says of a symbol on a day. What it does not say is nil.
type Quote struct {
	Symbol string
	Date   spec.Date
	// Price is the settlement price. A product that trades as a rate has that in
	// Rate, and in Price a unit price that no order is quoted in.
	Price, Rate *spec.Price
	// Previous is the price that the day's margin starts from. A unit price is already carried to Date.
	Previous *spec.Price
	// PreviousRate is the rate of that price.
	PreviousRate *spec.Price
	// Margin is B3's own figure for one contract carried, in reais.
	Margin *decimal.Decimal
	Band   *spec.Band
}

// Table is a caller's own form of table, which may be given in place of one of B3's files.
type Table struct {
	csvfile.Layout
	Read func(*csvfile.Reader) error
}

// ReadPrices gives take each quote of a BVBG.086, a BVBG.187 or a
// TradeInformationConsolidatedFile, edition after edition, or else reads the table.
func ReadPrices(path string, table Table, take func(Quote) error) error {
	table.Notice = about(path, table.Notice)
	return readFile(path, func(in *bufio.Reader) error {
		head, _ := in.Peek(in.Size()) // a failed read fails again below
		if bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) {
			return readReport(in, take)
		}
		// B3's own file shows its decimal mark, whatever a user states about the others.
		reader, err := csvfile.NewReader(in, csvfile.Layout{Columns: tradeInformation, Notice: table.Notice}, table.Layout)
		if err != nil {
			return err
		}
		if !reader.Has(reportDateColumn) {
			return table.Read(reader)
		}
		return reader.Each(func(row csvfile.Row) error { return readTradeInformation(row, take) })
	})
}

var (
	reportDateColumn = &csvfile.Column{Name: "RptDt", Holds: csvfile.Dates}
	priceColumn      = &csvfile.Column{Name: "AdjstdQt", Holds: csvfile.Numbers}
	rateColumn       = &csvfile.Column{Name: "AdjstdQtTax", Holds: csvfile.Numbers}
	// The average is read only for what it shows of the decimal mark.
	averageColumn = &csvfile.Column{Name: "TradAvrgPric", Holds: csvfile.Numbers, Optional: true}

	tradeInformation = []*csvfile.Column{reportDateColumn, tickerColumn, priceColumn, rateColumn, averageColumn}
)

func readTradeInformation(row csvfile.Row, take func(Quote) error) error {
	if row.Text(priceColumn) == "" && row.Text(rateColumn) == "" { // shares, options and the like
		return nil
	}
	symbol, symbolErr := readTicker(row.Text(tickerColumn))
	date, dateErr := row.Date(reportDateColumn)
	price, priceErr := optionalPrice(row, priceColumn)
	rate, rateErr := optionalPrice(row, rateColumn)
	if err := cmp.Or(symbolErr, dateErr, priceErr, rateErr); err != nil {
		return err
	}
	return take(Quote{Symbol: symbol, Date: date, Price: price, Rate: rate})
}

func readTicker(text string) (string, error) {
	if text == "" || len(text) > maxSymbolBytes || textfile.Printable(text) != text {
		return "", fmt.Errorf("the %s %s is not a symbol", tickerColumn.Name, textfile.Quote(text))
	}
	return strings.Clone(strings.ToUpper(text)), nil // not the whole line
}

func optionalPrice(row csvfile.Row, c *csvfile.Column) (*spec.Price, error) {
	if row.Text(c) == "" {
		return nil, nil
	}
	price, err := row.Price(c)
	return &price, err
}
