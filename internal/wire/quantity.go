package wire

import "github.com/fixcall/fixcall/spec"

// Quantity is a Qty field as another system wrote it, perhaps with decimal places. It is empty if absent.
type Quantity string

// Quantity returns a Qty field, to be read as strictly as its use demands.
func (m *Message) Quantity(tag Tag) Quantity { return Quantity(m.Text(tag)) }

// Ceil counts part of a contract as one. It is zero and false unless the quantity is from zero to under a billion.
func (q Quantity) Ceil() (int64, bool) {
	exact, err := spec.ParsePrice(string(q))
	if err != nil || exact < 0 {
		return 0, false
	}
	return exact.Decimal().Ceil().IntPart(), true
}

// Exact keeps the sign and eight places. It is zero if the quantity cannot be read.
func (q Quantity) Exact() spec.Price {
	exact, _ := spec.ParsePrice(string(q))
	return exact
}
