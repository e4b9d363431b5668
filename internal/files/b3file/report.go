package b3file

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/files/xmlfile"
	"github.com/fixcall/fixcall/spec"
)

// priceRecord is the text of one instrument's PricRpt element, in BVBG.187 and BVBG.086 alike.
type priceRecord struct {
	date, symbol, price, rate, previous, previousRate, margin, low, high string
}

// field is where an element's text belongs, or nil.
func (p *priceRecord) field(e *xmlfile.Element) *string {
	switch name := e.Name(); {
	case name == "Dt" && e.In("TradDt"):
		return &p.date
	case name == "TckrSymb" && e.In("SctyId"):
		return &p.symbol
	case !e.In("FinInstrmAttrbts"):
	case name == "AdjstdQt":
		return &p.price
	case name == "AdjstdQtTax":
		return &p.rate
	case name == "PrvsAdjstdQt":
		return &p.previous
	case name == "PrvsAdjstdQtTax":
		return &p.previousRate
	case name == "AdjstdValCtrct":
		return &p.margin
	case name == "MinTradLmt":
		return &p.low
	case name == "MaxTradLmt":
		return &p.high
	}
	return nil
}

// readReport gives out its quotes at the end, since only the whole report shows which are of the next day.
func readReport(r io.Reader, take func(Quote) error) error {
	var (
		record  priceRecord
		records int
		quotes  []Quote
		made    spec.Date
	)
	err := xmlfile.Walk(r, func(e *xmlfile.Element) error {
		if field := record.field(e); field != nil {
			*field = string(bytes.TrimSpace(e.Text))
		}
		switch e.Name() {
		case "CreDtAndTm":
			day, _, _ := strings.Cut(strings.TrimSpace(string(e.Text)), "T")
			made, _ = spec.ParseDate(day) // without it, the rows alone decide
		case "PricRpt":
			if records++; records > maxEntries {
				return errTooMany
			}
			q, err := record.quote()
			if err != nil {
				return fmt.Errorf("line %d: %s: %w", e.Line, textfile.Quote(record.symbol), err)
			}
			if record = (priceRecord{}); q != (Quote{Symbol: q.Symbol, Date: q.Date}) {
				quotes = append(quotes, q)
			}
		}
		return nil
	})
	if err == nil && records == 0 {
		return errors.New("the XML has no PricRpt element, so it is not a BVBG.187 or BVBG.086 price report")
	}
	dropNextDaysPrices(quotes, made)
	for _, q := range quotes {
		if err == nil {
			err = take(q)
		}
	}
	return err
}

// dropNextDaysPrices mends the second row of a commodity that trades after hours.
// It is dated the next day and repeats today's prices: only its limits are that day's.
func dropNextDaysPrices(quotes []Quote, made spec.Date) {
	first := map[string]spec.Date{}
	for _, q := range quotes {
		if q.Price != nil || q.Rate != nil {
			first[q.Symbol] = min(q.Date, cmp.Or(first[q.Symbol], q.Date))
		}
	}
	for i, q := range quotes {
		if q.Date > first[q.Symbol] || made != 0 && q.Date > made {
			quotes[i] = Quote{Symbol: q.Symbol, Date: q.Date, Band: q.Band}
		}
	}
}

func (p *priceRecord) quote() (q Quote, err error) {
	if q.Symbol, err = readTicker(p.symbol); err != nil {
		return q, err
	}
	if q.Date, err = spec.ParseDate(p.date); err != nil {
		return q, fmt.Errorf("the TradDt %s is not a date in the form YYYY-MM-DD", textfile.Quote(p.date))
	}
	price := func(name, text string) *spec.Price {
		if text == "" {
			return nil
		}
		price, bad := spec.ParsePrice(text)
		if bad != nil && err == nil {
			err = fmt.Errorf("the %s %s is %w", name, textfile.Quote(text), bad)
		}
		return &price
	}
	q.Price, q.Rate = price("settlement price", p.price), price("settlement price", p.rate)
	q.Previous, q.PreviousRate = price("previous price", p.previous), price("previous price", p.previousRate)
	// It has more places than a price, and serves only as a cross-check.
	if _, bad := spec.ParsePrice(p.margin); len(p.margin) < 40 && (bad == nil || errors.Is(bad, spec.ErrTooPrecise)) {
		if margin, bad := decimal.NewFromString(p.margin); bad == nil {
			q.Margin = &margin
		}
	}
	low, lowErr := readLimit(p.low, noLimits.Low)
	high, highErr := readLimit(p.high, noLimits.High)
	band := spec.Band{Low: low, High: high}
	if band != noLimits && band != (spec.Band{}) {
		q.Band = &band
	}
	return q, cmp.Or(err, lowErr, highErr, checkBand(band))
}

// readLimit takes a limit beyond the range of prices as no limit.
func readLimit(text string, none spec.Price) (spec.Price, error) {
	limit, err := spec.ParsePrice(text)
	if text == "" || errors.Is(err, spec.ErrOutOfRange) {
		return none, nil
	}
	if err != nil {
		return none, fmt.Errorf("the limit %s is %w", textfile.Quote(text), err)
	}
	return limit, nil
}
