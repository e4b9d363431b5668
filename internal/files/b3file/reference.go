package b3file

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

var (
	referenceColumn = &csvfile.Column{Name: "reference", Holds: csvfile.Numbers, Aliases: []string{
		"settlement", "settlement price", "referência", "ajuste", "preço de ajuste",
	}}
	lowColumn = &csvfile.Column{Name: "low", Holds: csvfile.Numbers, Optional: true, Aliases: []string{
		"lower limit", "mínimo", "limite inferior",
	}}
	highColumn = &csvfile.Column{Name: "high", Holds: csvfile.Numbers, Optional: true, Aliases: []string{
		"upper limit", "máximo", "limite superior",
	}}
)

var plainSymbol = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Z0-9]{1,100}$`) })

// noLimits is the band whose ends are both unknown.
var noLimits = spec.Band{Low: -spec.MaxPrice, High: spec.MaxPrice}

// reference gathers reference data.
type reference struct {
	spec.ReferenceData
	prices, limits int
}

func (r *reference) add(q Quote) error {
	if price := cmp.Or(q.Rate, q.Price); price != nil {
		// A later file's price is no answer for an earlier day.
		if old, ok := r.Settlements[q.Symbol]; !ok {
			r.prices++
		} else if old.Date != q.Date {
			r.OtherDays[q.Symbol], r.prices = append(r.OtherDays[q.Symbol], old), r.prices+1
		}
		r.Settlements[q.Symbol] = spec.Settlement{Price: *price, Date: q.Date}
	}
	if q.Band != nil {
		limits := r.Limits[q.Symbol]
		if len(limits) > 0 && limits[len(limits)-1].Date == q.Date { // an earlier edition's
			limits = limits[:len(limits)-1]
		} else {
			r.limits++
		}
		r.Limits[q.Symbol] = append(limits, spec.Limits{Band: *q.Band, Date: q.Date})
	}
	if max(r.prices, r.limits) > maxEntries {
		return errTooMany
	}
	return nil
}

// quote is a row of the plain CSV.
type quote struct {
	reference    spec.Price
	hasReference bool
	band         spec.Band
}

func (r *reference) plainTable(notice func(string)) Table {
	columns := []*csvfile.Column{csvfile.Symbol, referenceColumn, lowColumn, highColumn}
	return Table{csvfile.Layout{Columns: columns, ShortRows: true, Notice: notice}, r.readTable}
}

func (r *reference) readTable(reader *csvfile.Reader) error {
	if reader.Has(lowColumn) != reader.Has(highColumn) {
		return errors.New("the header has only one of low and high; give both, and leave empty the cells with no limit")
	}
	seen := map[string]quote{}
	return reader.Each(func(row csvfile.Row) error {
		symbol := strings.Clone(row.Symbol()) // not the whole line
		q, err := readQuote(row)
		if err != nil {
			return err
		}
		if earlier, ok := seen[symbol]; ok && earlier != q {
			return fmt.Errorf("%s has other prices on an earlier line; keep one", textfile.Quote(symbol))
		}
		if seen[symbol] = q; len(seen) > maxEntries {
			return errTooMany
		}
		undated := Quote{Symbol: symbol}
		if q.hasReference {
			undated.Price = &q.reference
		}
		if q.band != noLimits {
			undated.Band = &q.band
		}
		return r.add(undated)
	})
}

func readQuote(row csvfile.Row) (quote, error) {
	q := quote{hasReference: row.Text(referenceColumn) != "", band: noLimits}
	optional := func(c *csvfile.Column, price *spec.Price) (err error) {
		if row.Text(c) != "" {
			*price, err = row.Price(c)
		}
		return err
	}
	if !plainSymbol().MatchString(row.Symbol()) { // or its limits would silently apply to nothing
		return q, fmt.Errorf("the symbol %s is not letters and digits", textfile.Quote(row.Text(csvfile.Symbol)))
	}
	err := cmp.Or(optional(referenceColumn, &q.reference), optional(lowColumn, &q.band.Low), optional(highColumn, &q.band.High))
	return q, cmp.Or(err, checkBand(q.band))
}

func checkBand(band spec.Band) error {
	if band.Low > band.High {
		return fmt.Errorf("the lower limit %v is above the upper limit %v", band.Low, band.High)
	}
	return nil
}
