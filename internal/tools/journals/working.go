package journals

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/fixcall/fixcall/internal/files/csvfile"
	"github.com/fixcall/fixcall/validate"
)

// WriteWorking writes the working orders as CSV, oldest first. A filter's have the upstream's OrderID, and their ClOrdID there.
func (r *Restored) WriteWorking(w io.Writer) error {
	out := csv.NewWriter(w)
	header := []string{"session", "firm", "account", "cl_ord_id", "symbol", "side", "price", "quantity", "filled", "leaves", "order_id"}
	if r.upstream != nil {
		header = append(header, "upstream_cl_ord_id")
	}
	_ = out.Write(header) // Error has any failure
	for i := range r.Working {
		o, price := &r.Working[i], ""
		if o.Type != validate.Market {
			price = o.Price.String()
		}
		row := []string{
			csvfile.Inert(string(o.Session)), csvfile.Inert(string(o.Firm)), csvfile.Inert(o.Account), csvfile.Inert(o.ClOrdID), o.Symbol, o.Side.String(),
			price, strconv.FormatInt(o.Quantity, 10), strconv.FormatInt(o.Filled, 10), strconv.FormatInt(o.Leaves(), 10),
		}
		if r.upstream == nil {
			row = append(row, strconv.FormatUint(uint64(o.ID), 10))
		} else {
			orderID, clOrdID := r.upstream(o.ID)
			row = append(row, csvfile.Inert(orderID), clOrdID)
		}
		_ = out.Write(row)
	}
	out.Flush()
	return out.Error()
}
