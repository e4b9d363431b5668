package settle

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/files/b3file"
	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/spec"
)

// Quote names a price or a rate.
type Quote struct {
	Figure Figure
	// Of is a symbol, or empty for a figure of the whole market. For Spot and Factor it may be a product.
	Of   string
	Date spec.Date
}

func (q Quote) String() string {
	if q.Of == "" {
		return fmt.Sprintf("%s on %v", q.Figure, q.Date)
	}
	return fmt.Sprintf("%s of %s on %v", q.Figure, q.Of, q.Date)
}

// Figure is a kind of price or rate.
type Figure string

// The figures, with the contracts' names for them.
const (
	// Settlement is a day's settlement price, which for a product that trades as a rate is that rate.
	Settlement Figure = "settlement price (PA)"
	// UnitPrice is B3's own for that rate.
	UnitPrice Figure = "unit price (PU)"
	// Previous is the price that a day's margin starts from: for a rate, the last unit price carried to that day.
	Previous Figure = "previous price"
	// PreviousRate is the rate of that unit price.
	PreviousRate Figure = "previous rate"
	// Fixing is the WM/Reuters closing rate on the fixing date, per unit of currency.
	Fixing Figure = "fixing rate"
	// TxC is B3's rate of reais per US dollar for settlement in one day.
	TxC Figure = "BRL per USD rate (TxC)"
	// PTAX is the central bank's rate of reais per US dollar.
	PTAX Figure = "PTAX"
	// Spot is B3's 16:00 rate of the quoted currency per US dollar.
	Spot Figure = "spot rate (PC)"
	// Factor is a rate or an index of a product's own, such as DAP's.
	Factor Figure = "factor"
	// DI and Selic are the overnight rates, in percent a year.
	DI    Figure = "overnight DI rate"
	Selic Figure = "overnight Selic rate"
)

// maxFigures bounds what is kept of the files: some years of B3's reports.
const maxFigures = 2_000_000

// Prices holds settlement prices and rates.
type Prices struct {
	given map[Quote]given
	// margins holds B3's own figure for one contract, and venue the venue's own
	// prices, each under its Settlement quote.
	margins map[Quote]decimal.Decimal
	venue   map[Quote]venue.Settlement
}

// given is a figure, with its file and any other value that an earlier file gave.
type given struct {
	spec.Price
	file, outranks string
}

// NewPrices starts with none.
func NewPrices() *Prices {
	return &Prices{map[Quote]given{}, map[Quote]decimal.Decimal{}, map[Quote]venue.Settlement{}}
}

func (p *Prices) set(q Quote, price spec.Price, file string) error {
	earlier, seen := p.given[q]
	if seen && earlier.Price == price {
		return nil
	}
	now := given{price, file, earlier.outranks}
	if seen && earlier.file != file {
		now.outranks = fmt.Sprintf("%v in %s", earlier.Price, earlier.file)
	}
	if p.given[q] = now; seen && q.Figure == Settlement { // these were the other price's
		delete(p.given, Quote{UnitPrice, q.Of, q.Date})
		delete(p.margins, q)
	}
	if len(p.given) > maxFigures {
		return fmt.Errorf("the files hold over %d prices and rates, which is the limit", maxFigures)
	}
	return nil
}

// figureColumn is the column of a figure in a table of prices.
type figureColumn struct {
	*csvfile.Column
	figure Figure
	// ofMarket says that the figure has no symbol.
	ofMarket bool
}

func column(figure Figure, ofMarket bool, name string, aliases ...string) figureColumn {
	return figureColumn{&csvfile.Column{Name: name, Aliases: aliases, Holds: csvfile.Numbers, Optional: true}, figure, ofMarket}
}

var (
	optionalSymbol = csvfile.Symbol.AsOptional()
	figureColumns  = []figureColumn{
		column(Settlement, false, "settlement", "settlement price", "PA", "ajuste", "preço de ajuste"),
		column(Previous, false, "previous", "previous settlement", "ajuste anterior", "preço de ajuste anterior"),
		column(Fixing, false, "fixing", "fixing rate", "TD", "taxa de fixing"),
		column(Spot, false, "spot", "spot rate", "PC", "paridade"),
		column(Factor, false, "factor", "index", "fator", "índice"),
		column(TxC, true, "txc"),
		column(PTAX, true, "ptax"),
		column(DI, true, "di", "cdi", "taxa DI"),
		column(Selic, true, "selic", "taxa Selic"),
	}
)

// Read adds one of B3's files, or a table of date and symbol with any of the figures. It outranks those read before.
func (p *Prices) Read(path string, input Input) error {
	columns := []*csvfile.Column{dateColumn, optionalSymbol}
	for _, c := range figureColumns {
		columns = append(columns, c.Column)
	}
	table := b3file.Table{Layout: input.layout(columns...), Read: func(r *csvfile.Reader) error { return p.readTable(r, path) }}
	return b3file.ReadPrices(path, table, func(q b3file.Quote) error { return p.addB3s(q, path) })
}

func (p *Prices) addB3s(q b3file.Quote, file string) (err error) {
	add := func(figure Figure, price *spec.Price) {
		if price != nil && err == nil {
			err = p.set(Quote{figure, q.Symbol, q.Date}, *price, file)
		}
	}
	if q.Rate == nil {
		add(Settlement, q.Price)
	} else {
		add(Settlement, q.Rate)
		add(UnitPrice, q.Price)
	}
	add(Previous, q.Previous)
	add(PreviousRate, q.PreviousRate)
	if q.Margin != nil && q.Price != nil {
		p.margins[Quote{Settlement, q.Symbol, q.Date}] = *q.Margin
	}
	return err
}

func (p *Prices) readTable(reader *csvfile.Reader, file string) error {
	seen := map[Quote]spec.Price{}
	return reader.Each(func(row csvfile.Row) error {
		date, err := row.Date(dateColumn)
		for _, c := range figureColumns {
			if err != nil || row.Text(c.Column) == "" {
				continue
			}
			var price spec.Price
			q := Quote{Figure: c.figure, Date: date}
			if q.Of, price, err = c.read(row); err != nil {
				break
			}
			if earlier, twice := seen[q]; twice && earlier != price {
				return fmt.Errorf("the %v is %v here and %v on an earlier line; keep one", q, price, earlier)
			}
			if price <= 0 && c.figure != Settlement { // which may be a rate below zero
				return fmt.Errorf("the %v is %v; it must be above zero", q, price)
			}
			seen[q], err = price, p.set(q, price, file)
		}
		return err
	})
}

func (c figureColumn) read(row csvfile.Row) (of string, price spec.Price, err error) {
	if !c.ofMarket {
		if of = textfile.Printable(strings.ToUpper(row.Text(optionalSymbol))); of == "" {
			return "", 0, fmt.Errorf("the %s has no symbol", c.figure)
		}
	}
	price, err = row.Price(c.Column)
	return of, price, err
}
