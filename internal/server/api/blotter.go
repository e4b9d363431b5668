package api

import (
	"math"
	"net/http"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/api/recent"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Report is the main fields of an ExecutionReport, as they were sent. One that it lacks is absent.
type Report struct {
	Serial   recent.Serial   `json:"serial"`
	Session  venue.SessionID `json:"session"`
	Firm     venue.Firm      `json:"firm"`
	At       time.Time       `json:"at,omitzero"`
	Account  string          `json:"account,omitempty"`
	ClOrdID  string          `json:"cl_ord_id,omitempty"`
	OrderID  string          `json:"order_id,omitempty"`
	ExecType string          `json:"exec_type,omitempty"`
	Symbol   string          `json:"symbol,omitempty"`
	Side     string          `json:"side,omitempty"`
	Quantity string          `json:"order_qty,omitempty"`
	Price    string          `json:"price,omitempty"`
	LastQty  string          `json:"last_qty,omitempty"`
	LastPx   string          `json:"last_px,omitempty"`
	Filled   string          `json:"cum_qty,omitempty"`
	Leaves   string          `json:"leaves_qty,omitempty"`
	Text     string          `json:"text,omitempty"`
	// Cut says that the report was too long to keep whole.
	Cut bool `json:"cut,omitempty"`
}

// escaped keeps what a client wrote from passing for something else, as control characters could make it.
func escaped(text []byte) string { return string(wire.AppendEscaped(nil, text)) }

func describeReports(kept []recent.Report) []Report {
	reports := make([]Report, len(kept))
	var m wire.Message
	field := func(tag wire.Tag) string { return escaped(m.Get(tag)) }
	for i := range kept {
		k := &kept[i]
		_ = m.Parse(k.Body()) // one that was cut may end in part of a tag
		reports[i] = Report{
			Serial: k.Serial, Session: k.Session, Firm: k.Firm, Account: field(wire.Account), ClOrdID: field(wire.ClOrdID),
			OrderID: field(wire.OrderID), ExecType: field(wire.ExecType), Symbol: field(wire.Symbol), Side: field(wire.Side),
			Quantity: field(wire.OrderQty), Price: field(wire.Price), LastQty: field(wire.LastQty), LastPx: field(wire.LastPx),
			Filled: field(wire.CumQty), Leaves: field(wire.LeavesQty), Text: field(wire.Text), Cut: k.Cut(),
		}
		if at, ok := wire.ParseTime(m.Get(wire.TransactTime)); ok {
			reports[i].At = at.In(spec.Zone())
		}
	}
	return reports
}

// Refusal is a request that was refused, and why.
type Refusal struct {
	Serial  recent.Serial     `json:"serial"`
	At      time.Time         `json:"at"`
	Session venue.SessionID   `json:"session"`
	Firm    venue.Firm        `json:"firm"`
	Kind    venue.RequestKind `json:"kind"`
	ClOrdID string            `json:"cl_ord_id"`
	Symbol  string            `json:"symbol"`
	Code    validate.Code     `json:"code"`
	Text    string            `json:"text"`
}

func describeRefusals(kept []recent.Refusal) []Refusal {
	refusals := make([]Refusal, len(kept))
	for i := range kept {
		k := &kept[i]
		refusals[i] = Refusal{
			Serial: k.Serial, At: k.At.In(spec.Zone()), Session: k.Session, Firm: k.Firm, Kind: k.Kind,
			ClOrdID: escaped(k.ClOrdID.Bytes()), Symbol: escaped(k.Symbol.Bytes()), Code: k.Code, Text: escaped(k.Text()),
		}
	}
	return refusals
}

func (a *API) reports(r *http.Request) ([]Report, error) {
	kept, err := readRecent(a, r, a.Recent.Reports)
	return describeReports(kept), err
}

func (a *API) refusals(r *http.Request) ([]Refusal, error) {
	kept, err := readRecent(a, r, a.Recent.Refusals)
	return describeRefusals(kept), err
}

func readRecent[T recent.Report | recent.Refusal](a *API, r *http.Request, since func(recent.Serial) []T) ([]T, error) {
	after, err := numberParameter(r, "after", 0, math.MaxInt64)
	if err != nil {
		return nil, err
	}
	return see(a, func(*venue.Venue) ([]T, error) { return since(recent.Serial(after)), nil })
}
