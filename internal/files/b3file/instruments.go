package b3file

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/fixcall/fixcall/internal/files/csvfile"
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

func readInstruments(r io.Reader, listings map[string]spec.Listing, notice func(string)) error {
	reader, err := csvfile.NewReader(r, csvfile.Layout{
		Columns: []*csvfile.Column{tickerColumn, expiryColumn, firstDayColumn, lastDayColumn, lotColumn},
		Notice:  notice,
	})
	if err != nil {
		return err
	}
	err = reader.Each(func(row csvfile.Row) error {
		if row.Text(expiryColumn) == "" { // shares, and the like
			return nil
		}
		if len(listings) == maxEntries {
			return errTooMany
		}
		symbol, err := readTicker(row.Text(tickerColumn))
		if err != nil {
			return err
		}
		listing, err := readListing(row)
		// A symbol may come twice, once for a listing that has ended.
		if old, ok := listings[symbol]; !ok || !endsBefore(listing, old) {
			listings[symbol] = listing
		}
		return err
	})
	if err == nil && len(listings) == 0 {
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
