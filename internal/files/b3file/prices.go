package b3file

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"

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

var plainSymbol = regexp.MustCompile(`^[A-Z0-9]+$`)

// noLimits is the band whose ends are both unknown.
var noLimits = spec.Band{Low: -spec.MaxPrice, High: spec.MaxPrice}

func readPrices(r io.Reader, data spec.ReferenceData) error {
	in := bufio.NewReader(r)
	head, _ := in.Peek(in.Size()) // a failed read fails again below
	if bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) {
		return readReport(in, data)
	}
	return readPriceTable(in, data)
}

// quote is a row of the plain CSV.
type quote struct {
	reference    spec.Price
	hasReference bool
	band         spec.Band
}

func readPriceTable(r io.Reader, data spec.ReferenceData) error {
	reader, err := csvfile.NewReader(r, csvfile.Layout{
		Columns:   []*csvfile.Column{csvfile.Symbol, referenceColumn, lowColumn, highColumn},
		ShortRows: true,
	})
	if err != nil {
		return err
	}
	if reader.Has(lowColumn) != reader.Has(highColumn) {
		return errors.New("the header has only one of low and high; give both, and leave empty the cells with no limit")
	}
	seen := map[string]quote{}
	return reader.Each(func(row csvfile.Row) error {
		symbol := row.Symbol()
		q, err := readQuote(row)
		if err != nil {
			return err
		}
		if earlier, ok := seen[symbol]; ok && earlier != q {
			return fmt.Errorf("%s has other prices on an earlier line; keep one", textfile.Quote(symbol))
		}
		seen[symbol] = q
		if q.hasReference {
			data.Settlements[symbol] = spec.Settlement{Price: q.reference}
		}
		if q.band != noLimits {
			data.Limits[symbol] = []spec.Limits{{Band: q.band}}
		}
		return nil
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
	if !plainSymbol.MatchString(row.Symbol()) { // or its limits would silently apply to nothing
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
