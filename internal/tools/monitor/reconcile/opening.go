package reconcile

import (
	"cmp"
	"fmt"
	"io"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/spec"
)

var (
	sessionColumn = optional("session", "comp_id", "sessão")
	sideColumn    = csvfile.Side.AsOptional()
	netColumn     = &csvfile.Column{Name: "net", Holds: csvfile.Numbers, Aliases: []string{"position", "net position", "net qty", "opening", "posição", "saldo"}}
	// priceColumn is not read, but may show the file's decimal mark.
	priceColumn = csvfile.Price.AsOptional()
)

// ReadOpening reads a table of positions. Any row that cannot be read fails it, since the rest would pass for the whole.
func ReadOpening(r io.Reader, options Options) (held []book.Held, err error) {
	rest := []*csvfile.Column{sideColumn, accountColumn, sessionColumn, priceColumn}
	reader, err := csvfile.NewReader(r, options.layout(append(rest, netColumn)...), options.layout(append(rest, csvfile.Quantity)...))
	if err != nil {
		return nil, err
	}
	column := csvfile.Quantity
	if reader.Has(netColumn) {
		column = netColumn
	}
	err = reader.Each(func(row csvfile.Row) error {
		h, err := readHeld(row, column)
		held = append(held, h)
		return err
	})
	return held, err
}

func readHeld(row csvfile.Row, column *csvfile.Column) (h book.Held, err error) {
	var errs [4]error
	h.Contract, errs[0] = readContract(row)
	h.Account, errs[1] = identifier(row, accountColumn)
	h.Session, errs[2] = identifier(row, sessionColumn)
	h.Net, errs[3] = quantity(row, column, row.Number)
	if err := cmp.Or(errs[:]...); err != nil || !row.Has(sideColumn) || h.Net.IsZero() {
		return h, err
	}
	switch side, err := row.Side(sideColumn); {
	case err != nil:
		return h, err
	case side == spec.Buy && h.Net.Sign() < 0:
		return h, fmt.Errorf("a long position cannot be %v", h.Net)
	case side == spec.Sell && h.Net.Sign() > 0:
		h.Net = h.Net.Negated()
	}
	return h, nil
}
