package b3file

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// priceRecord is one instrument's PricRpt element, in BVBG.187 and BVBG.086 alike.
type priceRecord struct {
	Date   string `xml:"TradDt>Dt"`
	Symbol string `xml:"SctyId>TckrSymb"`
	// A product that trades as a rate has its settlement rate in Rate, and in
	// Price a unit price that no order is quoted in.
	Price string `xml:"FinInstrmAttrbts>AdjstdQt"`
	Rate  string `xml:"FinInstrmAttrbts>AdjstdQtTax"`
	Low   string `xml:"FinInstrmAttrbts>MinTradLmt"`
	High  string `xml:"FinInstrmAttrbts>MaxTradLmt"`
}

// readReport holds one record in memory at a time.
func readReport(r io.Reader, data spec.ReferenceData) error {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = charsetReader
	for found := false; ; {
		token, err := decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && !found:
			return errors.New("the XML has no PricRpt element, so it is not a BVBG.187 or BVBG.086 price report")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "PricRpt" {
			continue
		}
		found = true
		line, _ := decoder.InputPos()
		var record priceRecord
		if err := decoder.DecodeElement(&record, &start); err != nil {
			return err
		}
		if err := record.addTo(data); err != nil {
			return fmt.Errorf("line %d: %s: %w", line, textfile.Quote(record.Symbol), err)
		}
	}
}

func charsetReader(charset string, r io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(charset), "utf") { // decoded already
		return r, nil
	}
	return charmap.Windows1252.NewDecoder().Reader(r), nil // every field that is read is ASCII
}

func (p priceRecord) addTo(data spec.ReferenceData) error {
	symbol := strings.ToUpper(strings.TrimSpace(p.Symbol))
	if symbol == "" {
		return errors.New("the record has no TckrSymb")
	}
	date, err := spec.ParseDate(strings.TrimSpace(p.Date))
	if err != nil {
		return fmt.Errorf("TradDt: %w", err)
	}
	if text := cmp.Or(strings.TrimSpace(p.Rate), strings.TrimSpace(p.Price)); text != "" {
		price, err := spec.ParsePrice(text)
		if err != nil {
			return fmt.Errorf("the settlement price %s is %w", textfile.Quote(text), err)
		}
		data.Settlements[symbol] = spec.Settlement{Price: price, Date: date}
	}
	low, lowErr := readLimit(p.Low, noLimits.Low)
	high, highErr := readLimit(p.High, noLimits.High)
	band := spec.Band{Low: low, High: high}
	if band != noLimits && band != (spec.Band{}) {
		data.Limits[symbol] = append(data.Limits[symbol], spec.Limits{Band: band, Date: date})
	}
	return cmp.Or(lowErr, highErr, checkBand(band))
}

// readLimit takes a limit beyond the range of prices as no limit.
func readLimit(text string, none spec.Price) (spec.Price, error) {
	text = strings.TrimSpace(text)
	limit, err := spec.ParsePrice(text)
	if text == "" || errors.Is(err, spec.ErrOutOfRange) {
		return none, nil
	}
	if err != nil {
		return none, fmt.Errorf("the limit %s is %w", textfile.Quote(text), err)
	}
	return limit, nil
}
