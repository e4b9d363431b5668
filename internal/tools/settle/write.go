package settle

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
)

// WriteJSON writes the whole statement as one object.
func (s *Statement) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}

// WriteCSV writes a row for each line. It has no totals, so a column can be summed.
func (s *Statement) WriteCSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(s.lineRows(csvfile.Inert))
}

// WritePositions writes the positions to carry, as [Day.ReadPositions] reads them.
func (s *Statement) WritePositions(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(s.positionRows(csvfile.Inert))
}

// WriteTable writes the lines, each account's total and the positions to carry, for people.
func (s *Statement) WriteTable(w io.Writer) error {
	totals := [][]string{{"account", "margin", "entry"}}
	for _, total := range s.Accounts {
		totals = append(totals, []string{textfile.Printable(total.Account), total.Margin.String(), string(total.Entry)})
	}
	title := fmt.Sprintf("\nMargin by account, to be paid on %v (net %v)", s.Payment, s.Net)
	if s.NetIsRounding {
		title += "; the net is zero before each line is rounded"
	}
	var page bytes.Buffer
	section(&page, fmt.Sprintf("Settlement of %v, in BRL", s.Date), s.lineRows(textfile.Printable))
	section(&page, title, totals)
	section(&page, "\nPositions to carry", s.positionRows(textfile.Printable))
	_, err := page.WriteTo(w)
	return err
}

func section(page *bytes.Buffer, title string, rows [][]string) {
	if len(rows) == 1 { // only the header
		fmt.Fprintf(page, "%s: none\n", title)
		return
	}
	fmt.Fprintln(page, title)
	table := tabwriter.NewWriter(page, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		_, _ = io.WriteString(table, strings.Join(row, "\t")+"\t\n") // a buffer takes every write
	}
	_ = table.Flush()
}

// lineRows passes the one cell of free text, the account, through safe. The
// columns of rates come last, and only in a statement that has a use for them.
func (s *Statement) lineRows(safe func(string) string) [][]string {
	rows := [][]string{{"account", "symbol", "kind", "quantity", "from", "to", "txc", "spot", "margin", "entry", "value_at_expiry", "payment_date"}}
	withRates := slices.ContainsFunc(s.Lines, func(l Line) bool { return l.Rate != nil || l.Factor != nil })
	if withRates {
		rows[0] = append(rows[0], "rate", "factor", "leg_of")
	}
	for _, l := range s.Lines {
		row := []string{
			safe(l.Account), l.Symbol, string(l.Kind), strconv.FormatInt(l.Quantity, 10), orBlank(l.From), l.To.String(),
			orBlank(l.TxC), orBlank(l.Spot), l.Margin.String(), string(l.Entry), orBlank(l.Value), l.Payment.String(),
		}
		if withRates {
			row = append(row, orBlank(l.Rate), orBlank(l.Factor), orBlank(l.LegOf))
		}
		rows = append(rows, row)
	}
	return rows
}

func (s *Statement) positionRows(safe func(string) string) [][]string {
	rows := [][]string{{"date", "account", "symbol", "quantity"}}
	for _, p := range s.Positions {
		rows = append(rows, []string{s.Date.String(), safe(p.Account), p.Symbol, strconv.FormatInt(p.Quantity, 10)})
	}
	return rows
}

func orBlank[T fmt.Stringer](value *T) string {
	if value == nil {
		return ""
	}
	return (*value).String()
}
