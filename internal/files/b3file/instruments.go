package b3file

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

var (
	tickerColumn   = &csvfile.Column{Name: "TckrSymb"}
	expiryColumn   = &csvfile.Column{Name: "XprtnDt", Holds: csvfile.Dates}
	firstDayColumn = &csvfile.Column{Name: "TradgStartDt", Holds: csvfile.Dates}
	lastDayColumn  = &csvfile.Column{Name: "TradgEndDt", Holds: csvfile.Dates}
	lotColumn      = &csvfile.Column{Name: "AllcnRndLot", Holds: csvfile.Numbers}
)

// openEnded is the year of the date that B3 writes for "never".
const openEnded = 9999

func readInstruments(r io.Reader, data spec.ReferenceData) error {
	reader, err := csvfile.NewReader(r, csvfile.Layout{
		Columns: []*csvfile.Column{tickerColumn, expiryColumn, firstDayColumn, lastDayColumn, lotColumn},
	})
	if err != nil {
		return err
	}
	err = reader.Each(func(row csvfile.Row) error {
		if row.Text(expiryColumn) == "" { // shares, and the like
			return nil
		}
		symbol := strings.ToUpper(row.Text(tickerColumn))
		if symbol == "" || textfile.Printable(symbol) != symbol {
			return fmt.Errorf("the %s %s is not a symbol", tickerColumn.Name, textfile.Quote(symbol))
		}
		listing, err := readListing(row)
		// A symbol may come twice, once for a listing that has ended.
		if old, ok := data.Listings[symbol]; !ok || !endsBefore(listing, old) {
			data.Listings[strings.Clone(symbol)] = listing // not the whole line
		}
		return err
	})
	if err == nil && len(data.Listings) == 0 {
		return errors.New("the file lists no instrument with an expiry")
	}
	return err
}

func endsBefore(a, b spec.Listing) bool {
	return a.LastTradingDay != 0 && (b.LastTradingDay == 0 || a.LastTradingDay < b.LastTradingDay)
}

func readListing(row csvfile.Row) (spec.Listing, error) {
	expiry, expiryErr := optionalDate(row, expiryColumn)
	first, firstErr := optionalDate(row, firstDayColumn)
	last, lastErr := optionalDate(row, lastDayColumn)
	listing := spec.Listing{Expiry: expiry, FirstTradingDay: first, LastTradingDay: last}
	err := cmp.Or(expiryErr, firstErr, lastErr)
	if err != nil || row.Text(lotColumn) == "" {
		return listing, err
	}
	if listing.Lot, err = row.Integer(lotColumn); listing.Lot < 0 {
		err = fmt.Errorf("the %s %d is negative", lotColumn.Name, listing.Lot)
	}
	return listing, err
}

func optionalDate(row csvfile.Row, c *csvfile.Column) (spec.Date, error) {
	if row.Text(c) == "" {
		return 0, nil
	}
	d, err := row.Date(c)
	if d.Year() == openEnded {
		return 0, nil
	}
	return d, err
}
