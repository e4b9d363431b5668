// Package reports reads another venue's ExecutionReports and OrderCancelRejects for
// the follower. It takes the spellings of FIX 4.2, 4.4 and 5.0, and B3's.
package reports

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// The tags that only a reader of other venues needs.
const (
	execTransType         wire.Tag = 20
	multiLegReportingType wire.Tag = 442
	trdMatchID            wire.Tag = 880
	tradeID               wire.Tag = 1003
)

// Fault is a field that cannot be read. The report is as good as it can be without it.
type Fault struct {
	error
	// Uncounted says that the report was of a fill or a correction, and is left as a mere change.
	Uncounted bool
}

// Read overwrites r with what a message says. It returns nil if all could be read.
func Read(m *wire.Message, r *follow.Report) *Fault {
	*r = follow.Report{
		Event: event(m), Status: statuses[string(m.Get(wire.OrdStatus))], Reason: reason(m),
		OrderID: ID(m, wire.OrderID), ClOrdID: Text(m, wire.ClOrdID), OrigClOrdID: ID(m, wire.OrigClOrdID),
		ExecID: ID(m, wire.ExecID), RefID: ID(m, wire.ExecRefID),
		Account: Text(m, wire.Account), Contract: Contract(m), Side: Side(m.Get(wire.Side)), Time: Time(m, wire.TransactTime),
		Again:    m.Flag(wire.PossDupFlag) || m.Flag(wire.PossResend),
		MultiDay: m.Is(wire.TimeInForce, "1") || m.Is(wire.TimeInForce, "6"),
		Leg:      m.Is(multiLegReportingType, "2"),
		Aside:    m.Is(wire.OrdStatus, "G") || m.Is(wire.OrdStatus, "H"), // CME's
	}
	if m.Has(wire.Price) {
		limit, err := Price(m.Text(wire.Price))
		r.Limit, r.Limited = limit, err == nil
	}
	var errs [4]error
	r.Ordered, errs[1] = Figure(m, wire.OrderQty, "OrderQty")
	r.Cumulative, errs[2] = Figure(m, wire.CumQty, "CumQty")
	r.Leaves, errs[3] = Figure(m, wire.LeavesQty, "LeavesQty")
	switch {
	case r.Event == follow.Refused || r.Event == follow.ChangeRefused: // it echoes whatever was wrong with its request
		return nil
	case r.Event.Executes():
		if errs[0] = execution(m, r); r.Event == follow.Changed && errs[0] != nil {
			return &Fault{errs[0], true}
		}
	case !m.Has(wire.ExecType):
		errs[0] = errors.New("ExecType (150) is missing")
	case r.Event == follow.Changed && !strings.Contains(otherEvents, string(m.Get(wire.ExecType))):
		errs[0] = fmt.Errorf("ExecType (150) %s is not one of FIX's", textfile.Quote(m.Text(wire.ExecType)))
	}
	if err := cmp.Or(errs[:]...); err != nil {
		return &Fault{error: err}
	}
	return nil
}

// execution reads a fill's own fields, or a bust's or a correction's.
func execution(m *wire.Message, r *follow.Report) error {
	r.TradeIDs = TradeIDs(m)
	last, err := Figure(m, wire.LastQty, "LastQty")
	price, unpriced := Price(m.Text(wire.LastPx))
	switch r.Last, r.Price, r.Priced = last.Quantity, price, unpriced == nil; {
	case r.Event == follow.Busted: // it needs neither, and some venues put zeros there
		r.Priced = r.Priced && !last.IsZero()
		return nil
	case !last.Stated || last.IsZero() && r.Event == follow.Traded:
		r.Event = follow.Changed
		return cmp.Or(err, errors.New("LastQty (32) is missing or zero"))
	case unpriced != nil && !last.IsZero():
		return fmt.Errorf("LastPx (31) %s is %w", textfile.Quote(m.Text(wire.LastPx)), unpriced)
	default:
		return nil
	}
}

var events = map[string]follow.Event{
	"0": follow.Accepted, "1": follow.Traded, "2": follow.Traded, "3": follow.DayEnded, "4": follow.WasCancelled, "5": follow.Replaced,
	"6": follow.Received, "8": follow.Refused, "A": follow.Received, "C": follow.HasExpired, "D": follow.Restated, "E": follow.Received,
	"F": follow.Traded, "G": follow.Corrected, "H": follow.Busted, "I": follow.Answered,
}

// otherEvents is the rest of FIX's: stopped, suspended, calculated, the two of clearing, triggered, locked and released.
const otherEvents = "7 9 B J K L M N"

func event(m *wire.Message) follow.Event {
	switch {
	case m.Is(wire.MsgType, string(wire.OrderCancelReject)):
		return follow.ChangeRefused
	case m.Is(execTransType, "1"):
		return follow.Busted
	case m.Is(execTransType, "2") && !m.Is(wire.ExecType, "H"):
		return follow.Corrected
	case m.Is(execTransType, "3"):
		return follow.Answered
	default:
		return events[string(m.Get(wire.ExecType))]
	}
}

// statuses counts an order that is stopped, suspended or accepted for bidding as working, since it may trade. Z is B3's.
var statuses = map[string]follow.Status{
	"0": follow.Working, "1": follow.Working, "2": follow.Filled, "3": follow.DoneForDay, "4": follow.Cancelled, "5": follow.Working,
	"6": follow.Pending, "7": follow.Working, "8": follow.Rejected, "9": follow.Working, "A": follow.Pending, "B": follow.DoneForDay,
	"C": follow.Expired, "D": follow.Working, "E": follow.Pending, "Z": follow.Finished,
}

var (
	changeReasons = map[string]follow.Reason{"0": follow.TooLate, "1": follow.UnknownOrder, "3": follow.AlreadyPending, "6": follow.Duplicate}
	orderReasons  = map[string]follow.Reason{"5": follow.UnknownOrder, "6": follow.Duplicate}
	// b3Reasons may be in either field.
	b3Reasons = map[int]follow.Reason{
		2045: follow.UnknownOrder, 10023: follow.UnknownOrder, 989001: follow.UnknownOrder, 993901: follow.UnknownOrder,
		7039: follow.Duplicate, 10010: follow.Duplicate, 989000: follow.Duplicate,
	}
)

func reason(m *wire.Message) follow.Reason {
	ofChange, ofOrder := m.Get(wire.CxlRejReason), m.Get(wire.OrdRejReason)
	changeCode, _ := wire.Number(ofChange)
	orderCode, _ := wire.Number(ofOrder)
	return cmp.Or(changeReasons[string(ofChange)], orderReasons[string(ofOrder)], b3Reasons[changeCode], b3Reasons[orderCode])
}

// Text is the first of some fields that has a value, as UTF-8.
func Text(m *wire.Message, tags ...wire.Tag) string {
	for _, tag := range tags {
		if value := m.Get(tag); len(value) > 0 && string(value) != "[N/A]" {
			return textfile.String(value)
		}
	}
	return ""
}

// ID is empty for what venues put in a required id that they do not have.
func ID(m *wire.Message, tag wire.Tag) string {
	if value := Text(m, tag); value != "0" && !strings.EqualFold(value, "NONE") {
		return value
	}
	return ""
}

// TradeIDs is the first two different ids that a message gives its trade.
func TradeIDs(m *wire.Message) (ids follow.TradeIDs) {
	for _, tag := range [...]wire.Tag{wire.UniqueTradeID, tradeID, trdMatchID, wire.SecondaryExecID} {
		if value := ID(m, tag); ids[0] == "" {
			ids[0] = value
		} else if ids[1] == "" && value != ids[0] {
			ids[1] = value
		}
	}
	return ids
}

var sides = map[string]spec.Side{"1": spec.Buy, "3": spec.Buy, "2": spec.Sell, "4": spec.Sell, "5": spec.Sell, "6": spec.Sell}

// Side is zero for a value that is neither a buy nor a sell.
func Side(value []byte) spec.Side { return sides[string(value)] }

// Time is the first of some timestamps, or zero. It passes over the placeholders at either end of the calendar.
func Time(m *wire.Message, tags ...wire.Tag) time.Time {
	const firstYear, lastYear = 1971, 2261 // nanoseconds since 1970 reach no further
	for _, tag := range tags {
		if at, ok := wire.ParseTime(m.Get(tag)); ok && at.Year() >= firstYear && at.Year() <= lastYear {
			return at
		}
	}
	return time.Time{}
}

// Figure reads a quantity. One that is unreadable counts as left out.
func Figure(m *wire.Message, tag wire.Tag, name string) (follow.Figure, error) {
	value := m.Get(tag)
	if len(value) == 0 {
		return follow.Figure{}, nil
	}
	q, err := follow.ParseQuantity(string(value))
	if err != nil {
		return follow.Figure{}, fmt.Errorf("%s (%d) %s is %w", name, tag, textfile.Quote(string(value)), err)
	}
	return follow.Figure{Quantity: q, Stated: true}, nil
}

// Price rounds past the eighth place, where an engine that holds prices as floats leaves its noise.
func Price(value string) (spec.Price, error) {
	p, err := spec.ParsePrice(value)
	if !errors.Is(err, spec.ErrTooPrecise) {
		return p, err
	}
	_, fraction, _ := strings.Cut(value, ".")
	switch {
	case fraction[8] < '5':
		return p, nil
	case value[0] == '-':
		return p - 1, nil
	default:
		return p + 1, nil
	}
}
