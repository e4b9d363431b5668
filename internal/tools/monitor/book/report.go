package book

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// The tags that only a drop copy's reader needs.
const (
	execTransType         wire.Tag = 20
	tradeDate             wire.Tag = 75
	deliverToCompID       wire.Tag = 128
	multiLegReportingType wire.Tag = 442
	trdMatchID            wire.Tag = 880
)

// action is what an ExecutionReport says has happened.
type action uint8

const (
	changed action = iota
	accepted
	refused
	traded
	busted
	corrected
	// restated tells how an order stands, whose past may be from before the feed began.
	restated
	// answered is the answer to a status request.
	answered
)

// unstated stands for a quantity that a report leaves out.
const unstated = -1

// report is an ExecutionReport or an OrderCancelReject.
type report struct {
	// Fill has the identifiers of any report, and a quantity and a price only for a trade.
	Fill
	action   action
	execType string
	status   Status
	refID    string
	text     string
	// day is the date of TransactTime, or zero. Identifiers need only be unique within one.
	day                      spec.Date
	ordered, cumulative, due int64
	limit                    *spec.Price
	// again, multiDay and leg are PossDup or PossResend, GTC or GTD, and a strategy's leg.
	again, multiDay, leg bool
}

func text(m *wire.Message, tags ...wire.Tag) string {
	for _, tag := range tags {
		if value := m.Get(tag); len(value) > 0 && string(value) != "[N/A]" {
			return textfile.String(value)
		}
	}
	return ""
}

// readNames reads the fields that cannot be wrong.
func readNames(from Source, m *wire.Message) *report {
	r := &report{
		Fill: Fill{
			Holding: Holding{
				Session: text(m, wire.OnBehalfOfCompID, deliverToCompID, wire.TargetCompID),
				Account: text(m, wire.Account), Symbol: text(m, wire.Symbol, wire.SecurityID),
			},
			Side: sides[m.Text(wire.Side)], ExecID: text(m, wire.ExecID), TradeID: text(m, wire.UniqueTradeID, trdMatchID, wire.SecondaryExecID),
			OrderID: text(m, wire.OrderID), ClOrdID: text(m, wire.ClOrdID), Source: from,
		},
		action: actionOf(m), execType: m.Text(wire.ExecType), status: statuses[m.Text(wire.OrdStatus)],
		refID: text(m, wire.ExecRefID), text: text(m, wire.Text),
		again:    m.Flag(wire.PossDupFlag) || m.Flag(wire.PossResend),
		multiDay: m.Is(wire.TimeInForce, "1") || m.Is(wire.TimeInForce, "6"),
		leg:      m.Is(multiLegReportingType, "2"),
	}
	if r.OrderID == "NONE" {
		r.OrderID = ""
	}
	if r.Time = firstTime(m, wire.TransactTime); !r.Time.IsZero() {
		r.day = spec.DateOf(r.Time)
	} else {
		r.Time = firstTime(m, wire.OrigSendingTime, wire.SendingTime)
	}
	if date, ok := wire.ParseDate(m.Get(tradeDate)); ok {
		r.Date = spec.NewDate(date.Date())
	} else if !r.Time.IsZero() {
		r.Date = spec.DateOf(r.Time)
	}
	return r
}

// firstTime passes over the placeholders at either end of the calendar, which JSON cannot always hold.
func firstTime(m *wire.Message, tags ...wire.Tag) time.Time {
	for _, tag := range tags {
		if at, ok := wire.ParseTime(m.Get(tag)); ok && at.Year() > 1970 && at.Year() < 9999 {
			return at
		}
	}
	return time.Time{}
}

var sides = map[string]spec.Side{"1": spec.Buy, "3": spec.Buy, "2": spec.Sell, "4": spec.Sell, "5": spec.Sell, "6": spec.Sell}

// actionOf also knows FIX 4.2's spellings, which some FIX 4.4 gateways have kept.
func actionOf(m *wire.Message) action {
	switch how, what := m.Text(execTransType), m.Text(wire.ExecType); {
	case m.Type() == wire.OrderCancelReject:
		return refused
	case what == "H" || how == "1":
		return busted
	case what == "G" || how == "2":
		return corrected
	case what == "I" || how == "3":
		return answered
	case what == "F" || what == "1" || what == "2":
		return traded
	case what == "8":
		return refused
	case what == "0":
		return accepted
	case what == "D":
		return restated
	default:
		return changed
	}
}

// readTerms reads what a report cannot be counted without.
func (r *report) readTerms(m *wire.Message) (err error) {
	switch {
	case r.execType == "":
		return errors.New("ExecType (150) is missing")
	case r.Symbol == "":
		return errors.New("it has neither Symbol (55) nor SecurityID (48)")
	case r.action != traded && r.action != corrected:
		return nil
	case r.ExecID == "":
		return errors.New("ExecID (17) is missing")
	case r.Side == 0:
		return fmt.Errorf("its Side (54) %s is neither a buy nor a sell", textfile.Quote(m.Text(wire.Side)))
	}
	if r.Quantity, err = quantity(m, wire.LastQty, "LastQty"); err != nil {
		return err
	}
	if r.Quantity == unstated || r.Quantity == 0 && r.action == traded {
		return errors.New("LastQty (32) is missing or zero")
	}
	if r.Price, err = price(m.Text(wire.LastPx)); err != nil {
		return fmt.Errorf("LastPx (31) %s is %w", textfile.Quote(m.Text(wire.LastPx)), err)
	}
	return nil
}

// readProgress reads the order's own figures. One that is unreadable counts as left out.
func (r *report) readProgress(m *wire.Message) error {
	var errs [3]error
	r.ordered, errs[0] = quantity(m, wire.OrderQty, "OrderQty")
	r.cumulative, errs[1] = quantity(m, wire.CumQty, "CumQty")
	r.due, errs[2] = quantity(m, wire.LeavesQty, "LeavesQty")
	if limit, err := price(m.Text(wire.Price)); err == nil {
		r.limit = &limit
	}
	return cmp.Or(errs[:]...)
}

func quantity(m *wire.Message, tag wire.Tag, name string) (int64, error) {
	q := m.Quantity(tag)
	if n, ok := q.Whole(); ok {
		return n, nil
	} else if q == "" {
		return unstated, nil
	}
	return unstated, fmt.Errorf("%s (%d) %s is not a whole number of up to twelve digits", name, tag, textfile.Quote(string(q)))
}

// price rounds past the eighth place, where an engine that holds prices as floats leaves its noise.
func price(value string) (spec.Price, error) {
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
