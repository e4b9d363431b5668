// Package validate decides whether an order, an amendment or a cancel is
// allowed, and if not, says why and how to mend it. It keeps no state, and its
// arithmetic is exact: nothing is ever rounded into validity.
package validate

import (
	"fmt"
	"strconv"
)

// Code names the cause of a refusal. Codes are stable; texts are for people.
type Code string

// The refusal codes.
const (
	UnknownSymbol    Code = "UNKNOWN_SYMBOL"
	Expired          Code = "EXPIRED"
	Phase            Code = "PHASE"
	OffTick          Code = "OFF_TICK"
	BadPrice         Code = "BAD_PRICE"
	PriceBand        Code = "PRICE_BAND"
	OffLot           Code = "OFF_LOT"
	BadQuantity      Code = "BAD_QUANTITY"
	DuplicateID      Code = "DUPLICATE_ID"
	Unsupported      Code = "UNSUPPORTED"
	RiskLimit        Code = "RISK_LIMIT"
	UnknownOrder     Code = "UNKNOWN_ORDER"
	TooLate          Code = "TOO_LATE"
	NotAnImprovement Code = "NOT_AN_IMPROVEMENT"
	CancelLocked     Code = "CANCEL_LOCKED"
	Blocked          Code = "BLOCKED"
	Throttled        Code = "THROTTLED"
	UpstreamDown     Code = "UPSTREAM_DOWN"
	// MissingField and BadField are for what a dialect asks beyond its dictionary.
	MissingField Code = "MISSING_FIELD"
	BadField     Code = "BAD_FIELD"
)

// Refusal is the reason a request is not allowed.
type Refusal struct {
	Code Code `json:"code"`
	// Text is a sentence with the numbers that would mend the request.
	Text string `json:"text"`
	// B3Code is B3's own number for the cause, where that says more than Code does, and otherwise zero.
	B3Code int `json:"-"`
}

// Error is the code, a colon and the text, as sent in a FIX Text field.
func (r *Refusal) Error() string { return string(r.Code) + ": " + r.Text }

// Refuse makes a refusal with a formatted text.
func (c Code) Refuse(format string, args ...any) *Refusal {
	return &Refusal{Code: c, Text: fmt.Sprintf(format, args...)}
}

func (r *Refusal) b3(code int) *Refusal {
	r.B3Code = code
	return r
}

// about says which of an order's numbers a refusal, which may be nil, is of.
func (r *Refusal) about(field string) *Refusal {
	if r != nil {
		r.Text = field + ": " + r.Text
	}
	return r
}

// shown fits a client's number into a text: cut if it is long, quoted if it is not plain.
func shown(number string) string {
	const longest = 40
	if len(number) > longest {
		number = number[:longest] + "..."
	}
	if quoted := strconv.QuoteToASCII(number); len(quoted) != len(number)+2 {
		return quoted
	}
	return number
}
