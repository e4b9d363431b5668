package fixapp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Report appends the body of an ExecutionReport or an OrderCancelReject.
func (r Relay) Report(b wire.Body, m *wire.Message) wire.Body {
	own, o := r.begin(m), r.Order
	if o.Session == "" { // nothing is known of the order but what the report says
		o = new(*o)
		o.Parties, o.Investor = readParties(m)
		o.Account = m.Text(wire.Account)
	}
	if r.Copy { // which says for itself that it is one, and whose
		own.drop(wire.CopyMsgIndicator, wire.ApplID)
	}
	r.relabel(&own, m)
	if r.From == r.To && (r.To == FIX44 || m.Has(wire.NoPartyIDs) || m.Type() != wire.ExecutionReport) {
		return b.Edited(m, append(own, r.Edits...)...)
	}

	// The caller's edits are in the owner's dialect, so they are translated too.
	own.drop(partyTags...)
	edited := wire.Fields(wire.Body(nil).Edited(m, append(own, r.Edits...)...))
	execution := m.Type() == wire.ExecutionReport
	var translation edits
	if r.From == r.To {
		b = b.Edited(edited)
	} else {
		if r.To == FIX44 {
			translation = r.toFIX44(edited, execution)
		} else {
			translation = r.toEntryPoint(edited, execution)
		}
		b = r.To.Dictionary().Conform(b, m.Type(), wire.Body(nil).Edited(edited, translation...))
	}
	if r.To == FIX44 && !execution {
		return b
	}
	return r.To.appendParties(b, o, r.From)
}

// isLeg reports whether a report is of one leg of a strategy, and so of another instrument than its order.
func isLeg(m *wire.Message) bool {
	const multiLegReportingType, leg = 442, "2"
	return m.Is(multiLegReportingType, leg)
}

// relabel gives a report the labels that its order had and the upstream never saw.
func (r *Relay) relabel(own *edits, m *wire.Message) {
	o, translated := r.Order, r.From != r.To
	if r.To == FIX44 && m.Type() != wire.ExecutionReport {
		return
	}
	for _, f := range echo(o) {
		applies := !isLeg(m) || !slices.Contains(describing, f.Tag)
		if f.Tag == wire.CrossID && m.Type() == wire.ExecutionReport || translated && !m.Has(f.Tag) && applies {
			own.set(f.Tag, string(f.Value))
		}
	}
	if symbol, security := named(o, r.Copy); (translated || Renamed(o)) && o.Symbol != "" && !isLeg(m) {
		own.set(wire.Symbol, symbol)
		own.setAll(wire.Fields(security).Fields)
	}
}

// standardReasons is the fields that give a refusal's reason, with FIX's numbers for each.
var standardReasons = [...]struct {
	tag wire.Tag
	of  func(validate.Code) int64
}{{wire.OrdRejReason, ordRejReason}, {wire.CxlRejReason, cxlRejReason}}

func (r *Relay) toFIX44(m *wire.Message, execution bool) (e edits) {
	foreign := func(tag wire.Tag) bool {
		return m.Has(tag) && !wire.FIX44().Allows(wire.Field{Tag: tag, Value: m.Get(tag)})
	}
	for _, reason := range standardReasons {
		if n, _ := m.Number(reason.tag); foreign(reason.tag) {
			e.set(reason.tag, strconv.FormatInt(reason.of(codeOfB3Reason(int64(n))), 10))
		}
	}
	if foreign(wire.ExecRestatementReason) || m.Is(wire.ExecType, restated) && !m.Has(wire.ExecRestatementReason) {
		e.set(wire.ExecRestatementReason, strconv.Itoa(otherReason))
	}
	if m.Is(wire.OrdStatus, finishedBefore) && (r.Order.Status == venue.Working || r.Order.Status == venue.Filled && m.Is(wire.ExecType, busted)) {
		e.set(wire.OrdStatus, ordStatus(&venue.Order{Status: venue.Cancelled}))
	} else if foreign(wire.OrdStatus) {
		e.set(wire.OrdStatus, ordStatus(r.Order))
	}
	if !execution {
		return e
	}
	if standard := map[string]string{"1": traded, "2": traded, "Z": corrected}[m.Text(wire.ExecType)]; standard != "" {
		e.set(wire.ExecType, standard)
	}
	if !isLeg(m) && r.Order.Session != "" {
		e.set(wire.AvgPx, r.Order.AveragePrice().String())
	}
	e.set(wire.SecondaryExecID, cmp.Or(m.Text(wire.SecondaryExecID), m.Text(wire.UniqueTradeID)))
	return e
}

func (r *Relay) toEntryPoint(m *wire.Message, execution bool) (e edits) {
	o := r.Order
	code, _, _ := strings.Cut(m.Text(wire.Text), ":")
	for _, reason := range standardReasons {
		if own := b3Reasons[validate.Code(code)]; own != 0 && m.Has(reason.tag) {
			e.set(reason.tag, strconv.FormatInt(own, 10))
		}
	}
	e.set(wire.Text, EntryPoint.cut(m.Text(wire.Text)))
	e.set(wire.Memo, o.Memo)
	e.set(wire.SecondaryOrderID, SecondaryOrderID(o))
	e.set(wire.TradeDate, cmp.Or(m.Text(wire.TradeDate), Date(spec.DateOf(r.At))))
	if m.Has(wire.Side) || o.Side != 0 {
		e.setAll(wire.Fields(EntryPoint.side(nil, cmp.Or(sides.read(m), o.Side))).Fields)
	}
	if !execution {
		return e
	}
	e.set(wire.AvgPx, "0")
	e.set(wire.SelfTradePreventionInstruction, selfTrades.text(o.SelfTrade))
	reason, working := endingOf(m.Text(wire.Text)), o.Status == venue.Working
	switch execType := m.Text(wire.ExecType); {
	case reason == venue.Unfilled && o.TimeInForce >= validate.AtAuction:
		expired := ordStatus(&venue.Order{Status: venue.Expired})
		e = append(e, wire.Edit{Tag: wire.ExecType, Value: expired}, wire.Edit{Tag: wire.OrdStatus, Value: expired})
		e = append(e, EntryPoint.Ending(venue.AuctionEnded)...)
	case reason != "":
		e = append(e, EntryPoint.Ending(reason)...)
	case execType == replaced && working:
		e.set(wire.OrdStatus, replaced)
	case execType == busted:
		if e.set(wire.UniqueTradeID, m.Text(wire.SecondaryExecID)); !working {
			e.set(wire.OrdStatus, finishedBefore)
		}
	case execType == traded:
		e.set(wire.UniqueTradeID, m.Text(wire.SecondaryExecID))
		e.setAll(wire.Fields(wire.Body(nil).Flag(wire.AggressorIndicator, m.Is(wire.LastLiquidityInd, removedLiquidity))).Fields)
		if e.set(wire.TradingSessionID, regularSession); !m.Is(wire.TradingSessionSubID, callPhase) && !m.Is(wire.TradingSessionSubID, closingPhase) {
			e.set(wire.TradingSessionSubID, openPhase)
		}
	}
	return e
}
