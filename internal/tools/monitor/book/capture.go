package book

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/fix/reports"
	"github.com/fixcall/fixcall/internal/wire"
)

// The tags of a TradeCaptureReport.
const (
	multiLegReportingType wire.Tag = 442
	tradeReportTransType  wire.Tag = 487
	previouslyReported    wire.Tag = 570
	tradeReportID         wire.Tag = 571
	tradeReportRefID      wire.Tag = 572
	tradeReportType       wire.Tag = 856
	trdRptStatus          wire.Tag = 939
	sideLastQty           wire.Tag = 1009
	sideExecID            wire.Tag = 1427
)

// captureEvents has each field that may say what a TradeCaptureReport does. The letters in 487 are FIX 4.3's.
var captureEvents = []struct {
	tag    wire.Tag
	name   string
	values map[string]follow.Event
}{
	{tradeReportTransType, "TradeReportTransType", map[string]follow.Event{
		"0": follow.Traded, "N": follow.Traded, "1": follow.Busted, "C": follow.Busted, "4": follow.Busted, "2": follow.Corrected, "R": follow.Corrected,
	}},
	{tradeReportType, "TradeReportType", map[string]follow.Event{
		"0": follow.Traded, "2": follow.Traded, "4": follow.Corrected, "5": follow.Corrected, "6": follow.Busted, "7": follow.Busted,
	}},
	{wire.ExecType, "ExecType", map[string]follow.Event{
		"F": follow.Traded, "0": follow.Traded, "1": follow.Traded, "2": follow.Traded, "K": follow.Traded,
		"G": follow.Corrected, "5": follow.Corrected, "H": follow.Busted, "4": follow.Busted,
	}},
	{trdRptStatus, "TrdRptStatus", map[string]follow.Event{"0": follow.Traded, "2": follow.Busted}},
}

// capture takes in a TradeCaptureReport, as a report for each side that is the reader's.
func (b *Book) capture(r *report, m *wire.Message) {
	sides, err := b.readCapture(r, m)
	if err != nil {
		b.doubt(r, BadMessage, "a TradeCaptureReport is not counted: %v", err)
		return
	}
	fresh := false
	for _, side := range sides {
		if side.Event == follow.Corrected {
			b.rebook(side, len(sides))
		}
		fresh = b.take(b.find(side), side) || fresh
	}
	b.tally(fresh)
}

// rebook turns a correction of the side or the contract into a bust and a new fill.
func (b *Book) rebook(r *report, sides int) {
	earlier := slices.DeleteFunc(slices.Clone(b.fills[name{reportID, "", r.RefID}]), func(p place) bool { return p.note().Moved })
	if len(earlier) != 1 || sides != 1 || b.couldBe(earlier[0], r) {
		return
	}
	if bust := *r; !earlier[0].fill().Busted {
		bust.Event, bust.Side, bust.Contract = follow.Busted, 0, follow.Contract{}
		b.adjustAt(earlier[0], nil, &bust)
	}
	r.Event = follow.Traded
}

func (b *Book) readCapture(r *report, m *wire.Message) (sides []*report, err error) {
	// Its place among the ExecutionReports is not known, so it always counts as late.
	r.Captured, r.Resent, r.Execution = true, r.Resent || m.Flag(previouslyReported), reports.Text(m, wire.ExecID)
	r.Report = follow.Report{
		Event: follow.Traded, Again: true, Leg: m.Is(multiLegReportingType, "2"), Contract: reports.Contract(m), Time: reports.Time(m, wire.TransactTime),
		RefID: reports.Text(m, tradeReportRefID), TradeIDs: reports.TradeIDs(m),
	}
	r.ExecID = cmp.Or(reports.Text(m, tradeReportID), r.Execution, r.TradeIDs[0])
	b.completeSymbol(r)
	for _, field := range captureEvents {
		switch event, known := field.values[m.Text(field.tag)]; {
		case !known && m.Has(field.tag):
			return nil, fmt.Errorf("%s (%d) %s is not a trade, a cancel or a correction", field.name, field.tag, textfile.Quote(m.Text(field.tag)))
		case event.Adjusts() && r.Event != follow.Busted:
			r.Event = event
		}
	}
	switch {
	case r.ExecID == "":
		return nil, errors.New("TradeReportID (571) is missing")
	case r.Event == follow.Busted && !m.Has(wire.Side):
		return b.bothSides(r), nil
	case r.Contract.Symbol == "" && r.Event != follow.Busted:
		return nil, errNoSymbol
	}
	groups, err := b.ownSides(r, m)
	for _, group := range groups {
		side := *r
		err, sides = cmp.Or(err, side.readSide(m, group)), append(sides, &side)
	}
	return sides, err
}

// bothSides makes a cancel that gives no side a cancel of each that its trade had.
func (b *Book) bothSides(r *report) (sides []*report) {
	for _, p := range b.fills[name{reportID, "", cmp.Or(r.RefID, r.ExecID)}] {
		if side := *r; b.couldBe(p, r) && !slices.ContainsFunc(sides, func(s *report) bool { return s.Side == p.fill().Side }) {
			side.Side, sides = p.fill().Side, append(sides, &side)
		}
	}
	if len(sides) == 0 {
		return []*report{r}
	}
	return sides
}

// ownSides leaves out the counterparty's side, which has no account or ClOrdID, nor an order that the book knows.
func (b *Book) ownSides(r *report, m *wire.Message) ([]*wire.Message, error) {
	var all []*wire.Message
	for _, field := range m.Fields {
		if field.Tag == wire.Side {
			all = append(all, new(wire.Message))
		}
		if last := len(all) - 1; last >= 0 {
			all[last].Fields = append(all[last].Fields, field)
		}
	}
	if len(all) < 2 {
		return []*wire.Message{m}, nil
	}
	for i, foreign := range []func(*wire.Message) bool{
		func(side *wire.Message) bool {
			return reports.ID(side, wire.Account)+reports.ID(side, wire.ClOrdID) == ""
		},
		func(side *wire.Message) bool {
			return b.named(name{orderID, r.Contract.Symbol, reports.ID(side, wire.OrderID)}, r) == nil
		},
		func(side *wire.Message) bool { return reports.ID(side, wire.OrderID) == "" },
	} {
		if own := slices.DeleteFunc(slices.Clone(all), foreign); len(own) == 1 || len(own) > 1 && i < 2 {
			return own, nil
		}
	}
	return nil, fmt.Errorf("none of its %d sides has an Account (1), a ClOrdID (11) or a known OrderID (37) to show whose it is", len(all))
}

func (r *report) readSide(m, side *wire.Message) error {
	r.Side, r.Account = reports.Side(side.Get(wire.Side)), reports.Text(side, wire.Account)
	r.OrderID, r.ClOrdID = reports.ID(side, wire.OrderID), reports.ID(side, wire.ClOrdID)
	// The follower then finds it by its ExecID too.
	r.Execution = cmp.Or(reports.Text(side, sideExecID), r.Execution)
	r.TradeIDs[1] = cmp.Or(r.Execution, r.TradeIDs[1])
	last, err := reports.Figure(m, wire.LastQty, "LastQty")
	if side.Has(sideLastQty) {
		last, err = reports.Figure(side, sideLastQty, "SideLastQty")
	}
	price, unpriced := reports.Price(m.Text(wire.LastPx))
	switch r.Last, r.Price, r.Priced = last.Quantity, price, unpriced == nil; {
	case r.Event == follow.Busted:
		return nil
	case r.Side == 0:
		return neitherSide(side)
	case !last.Stated || last.IsZero() && r.Event == follow.Traded:
		return cmp.Or(err, errors.New("LastQty (32) is missing or zero"))
	case unpriced != nil:
		return fmt.Errorf("LastPx (31) %s is %w", textfile.Quote(m.Text(wire.LastPx)), unpriced)
	default:
		return nil
	}
}
