package reconcile

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/spec"
)

var (
	execColumn  = optional("exec_id", "execution id", "fill id", "id da execução", "execução")
	tradeColumn = optional("trade_id", "SecondaryExecID", "UniqueTradeID", "TrdMatchID", "trade number", "negócio", "número do negócio", "nº negócio")
	orderColumn = optional("order_id", "id da ordem", "número da ordem")
	dateColumn  = &csvfile.Column{Name: "date", Aliases: []string{"trade date", "data", "data do pregão", "pregão"}, Holds: csvfile.Dates, Optional: true}

	fillQuantity = &csvfile.Column{Name: "LastQty", Holds: csvfile.Numbers, Aliases: []string{
		"last quantity", "LastShares", "fill qty", "fill quantity", "exec qty", "executed quantity", "quantidade executada", "qtd executada",
	}}
	fillPrice = &csvfile.Column{Name: "LastPx", Holds: csvfile.Numbers, Aliases: []string{
		"last price", "fill px", "fill price", "exec price", "executed price", "preço executado",
	}}
)

// Options says how to read an OMS's file, and what of it to compare.
type Options struct {
	Scope
	csvfile.Locale
	Log feed.LogOptions
	// ByTerms ignores the file's identifiers, as when the OMS makes up its own.
	ByTerms bool
	// Notice is told of what a table has that is passed over.
	Notice func(text string)
}

// Records is an OMS's account of its fills.
type Records struct {
	options Options
	fills   []book.Fill
	// unread holds a break for each line that could not be read.
	unread []Break
}

// Date is the one trade date that is compared, or zero.
func (r *Records) Date() spec.Date { return r.options.Date }

// Read takes a table or a FIX log, and tells them apart by their content. It
// fails only if the whole file is unusable: a bad line becomes a break.
func Read(r io.Reader, name string, options Options) (*Records, error) {
	in, err := textfile.Decode(r)
	if err != nil {
		return nil, err
	}
	// A fill's own columns come first, since a blotter may have the order's quantity and price beside them.
	var layouts []csvfile.Layout
	for _, f := range []form{{fillQuantity, fillPrice}, {fillQuantity, csvfile.Price}, {csvfile.Quantity, fillPrice}, {csvfile.Quantity, csvfile.Price}} {
		layouts = append(layouts, options.layout(csvfile.Side, f.quantity, f.price, execColumn, tradeColumn, orderColumn, accountColumn, dateColumn))
	}
	records := &Records{options: options}
	if csvfile.Sniff(in, layouts...) == nil {
		return records, records.readTable(in, name, layouts)
	}
	notTable := csvfile.Sniff(in, layouts[len(layouts)-1]) // which names the columns as the manual does
	if err = records.readLog(in, name); errors.Is(err, feed.ErrNoMessages) {
		err = fmt.Errorf("%w, and as CSV: %w", err, notTable)
	}
	return records, err
}

// form is which columns a file has for a fill's quantity and price.
type form struct{ quantity, price *csvfile.Column }

func (r *Records) readTable(in io.Reader, name string, layouts []csvfile.Layout) error {
	reader, err := csvfile.NewReader(in, layouts...)
	if err != nil {
		return err
	}
	f := form{csvfile.Quantity, csvfile.Price}
	if reader.Has(fillQuantity) {
		f.quantity = fillQuantity
	}
	if reader.Has(fillPrice) {
		f.price = fillPrice
	}
	for row := range reader.Rows() {
		fill, err := r.readRow(row, f)
		fill.Source = book.Source{Feed: name, Line: row.Line}
		if err = cmp.Or(row.Err, err); err != nil {
			r.unread = append(r.unread, Break{Code: Unreadable, Text: fmt.Sprintf("line %d: %v", row.Line, err), Line: row.Line})
		} else {
			r.fills = append(r.fills, fill)
		}
	}
	return reader.Err()
}

func (r *Records) readRow(row csvfile.Row, f form) (fill book.Fill, err error) {
	var errs [9]error
	fill.Fields, errs[0] = readContract(row)
	fill.Symbol, fill.Contract = fill.Fields.Symbol, book.Series(fill.Fields)
	fill.Side, errs[1] = row.Side(csvfile.Side)
	fill.Quantity, errs[2] = quantity(row, f.quantity, row.Count)
	fill.Price, errs[3] = price(row, f.price)
	fill.Account, errs[4] = identifier(row, accountColumn)
	if !r.options.ByTerms {
		fill.ExecID, errs[5] = identifier(row, execColumn)
		fill.TradeID, errs[6] = identifier(row, tradeColumn)
		fill.OrderID, errs[7] = identifier(row, orderColumn)
	}
	if r.options.Date != 0 && row.Has(dateColumn) {
		fill.Date, errs[8] = date(row, dateColumn)
	}
	if err := cmp.Or(errs[:]...); err != nil {
		return fill, err
	}
	if fill.Quantity.Sign() < 0 && fill.Side == spec.Sell {
		fill.Quantity = fill.Quantity.Negated()
	}
	if fill.Quantity.Sign() <= 0 {
		return fill, fmt.Errorf("a %v cannot be for %v", fill.Side, fill.Quantity)
	}
	return fill, nil
}

// readLog builds a book of its own, so that the log's replays, busts and corrections count as a drop copy's do.
func (r *Records) readLog(in io.Reader, name string) error {
	b := book.New(book.Rules{})
	err := feed.ReadLog(in, r.options.Log, func(item feed.Item) error {
		events := b.Apply(book.Source{Feed: name, Line: item.Line}, item.Raw)
		if item.Alert != nil {
			events = b.Raise(*item.Alert, false)
		}
		for _, event := range events {
			if alert, ok := event.(book.Alert); ok && (alert.Code == book.BadMessage || alert.Code == book.Conflict) {
				r.unread = append(r.unread, Break{Code: Unreadable, Text: fmt.Sprintf("line %d: %s", item.Line, alert.Text), Line: item.Line})
			}
		}
		return nil
	})
	for _, fill := range b.Fills() {
		if r.options.ByTerms {
			fill.ExecID, fill.TradeID, fill.OrderID, fill.ReportID, fill.Corrections = "", "", "", "", nil
		}
		if !fill.Busted {
			r.fills = append(r.fills, fill)
		}
	}
	return err
}
