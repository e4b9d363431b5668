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

// Relay passes a message on, with edits. Between two dialects it also changes
// the fields in which they differ, and no others.
type Relay struct {
	From, To Dialect
	Edits    []wire.Edit
	// Order is what the message is about, as its owner knows it. It is zero if that is not known.
	Order *venue.Order
}

func (r *Relay) set(tag wire.Tag, value string) {
	r.Edits = append(r.Edits, wire.Edit{Tag: tag, Value: value})
}

func (r *Relay) drop(tags ...wire.Tag) {
	for _, tag := range tags {
		r.set(tag, "")
	}
}

// begin makes the changes that requests and reports have in common. The caller puts Parties back.
func (r *Relay) begin(m *wire.Message) {
	r.Edits = slices.Clone(r.Edits)
	r.drop(wire.NoPartyIDs, wire.PartyID, wire.PartyIDSource, wire.PartyRole, wire.NoPartySubIDs, wire.PartySubID, wire.PartySubIDType)
	if r.drop(wire.Memo); m.Is(wire.TimeInForce, timesInForce[r.From].values[validate.AtAuction]) {
		r.set(wire.TimeInForce, timesInForce[r.To].values[validate.AtAuction])
	}
}

// Request appends the body of an order, an amendment, a cancel or a status request.
// Asked is an amendment's whole terms, and location stands in for that party if there is none.
func (r Relay) Request(b wire.Body, m *wire.Message, asked *validate.Order, location string) wire.Body {
	if r.From == r.To {
		return b.Edited(m, r.Edits...)
	}
	if r.begin(m); r.To == EntryPoint {
		return appendEntryPointParties(b.Edited(m, r.Edits...), r.Order, location)
	}
	if asked != nil { // FIX 4.4 keeps nothing that an amendment leaves out
		r.set(wire.OrderQty, asked.Quantity)
		r.set(wire.Price, asked.Price)
		r.set(wire.OrdType, orderTypes.values[asked.Type])
		r.set(wire.TimeInForce, timesInForce[FIX44].values[asked.TimeInForce])
		r.set(wire.ExpireDate, Date(asked.ExpireDate))
		r.set(wire.Account, r.Order.Account)
	}
	return appendStandardParties(b.Edited(m, r.Edits...), r.Order.Parties)
}

// appendEntryPointParties adds the roles that the dialect needs, from the order's session.
func appendEntryPointParties(b wire.Body, o *venue.Order, location string) wire.Body {
	var (
		given   wire.Message
		entries wire.Body
		roles   []string
	)
	add := func(id, role string) {
		entries, roles = entries.Text(wire.PartyID, id).Text(wire.PartyIDSource, "D").Text(wire.PartyRole, role), append(roles, role)
	}
	_ = given.Parse([]byte(o.Parties)) // it was encoded here, so it has no fault
	for party := range parties(&given) {
		add(party.Text(wire.PartyID), party.Text(wire.PartyRole))
	}
	for _, standIn := range [...]struct{ id, role string }{{string(o.Firm), roleFirm}, {string(o.Session), roleTrader}, {location, roleLocation}} {
		if !slices.Contains(roles, standIn.role) {
			add(standIn.id, standIn.role)
		}
	}
	return append(b.Int(wire.NoPartyIDs, int64(len(roles))), entries...)
}

// Report appends the body of an ExecutionReport or an OrderCancelReject.
func (r Relay) Report(b wire.Body, m *wire.Message) wire.Body {
	if r.From == r.To {
		return b.Edited(m, r.Edits...)
	}
	if r.begin(m); r.To == FIX44 {
		r.toFIX44(m)
	} else {
		r.toEntryPoint(m)
	}
	switch b = b.Edited(m, r.Edits...); {
	case m.Type() != wire.ExecutionReport:
		return b
	case r.To == FIX44:
		return appendStandardParties(b, r.Order.Parties)
	default:
		return append(b, r.Order.Parties...)
	}
}

// standardReasons is the fields that give a refusal's reason, with FIX's numbers for each.
var standardReasons = [...]struct {
	tag wire.Tag
	of  func(validate.Code) int64
}{{wire.OrdRejReason, ordRejReason}, {wire.CxlRejReason, cxlRejReason}}

// value is a tag's value once the edits so far are made.
func (r *Relay) value(m *wire.Message, tag wire.Tag) string {
	for _, e := range slices.Backward(r.Edits) {
		if e.Tag == tag {
			return e.Value
		}
	}
	return m.Text(tag)
}

func (r *Relay) toFIX44(m *wire.Message) {
	foreign := func(tag wire.Tag) bool {
		value := r.value(m, tag)
		return value != "" && !wire.FIX44().Allows(wire.Field{Tag: tag, Value: []byte(value)})
	}
	for _, reason := range standardReasons {
		if n, _ := m.Number(reason.tag); foreign(reason.tag) {
			r.set(reason.tag, strconv.FormatInt(reason.of(codeOfB3Reason(int64(n))), 10))
		}
	}
	if foreign(wire.ExecRestatementReason) {
		r.set(wire.ExecRestatementReason, strconv.Itoa(otherReason))
	}
	if foreign(wire.OrdStatus) {
		r.set(wire.OrdStatus, ordStatus(r.Order))
	}
	if m.Type() != wire.ExecutionReport {
		r.drop(wire.Symbol, wire.Side, wire.SecurityID, wire.SecurityIDSource, wire.SecurityExchange)
		return
	}
	r.set(wire.AvgPx, r.Order.AveragePrice().String())
	r.set(wire.SecondaryExecID, cmp.Or(m.Text(wire.SecondaryExecID), m.Text(wire.UniqueTradeID)))
	r.drop(wire.UniqueTradeID, wire.AggressorIndicator)
}

func (r *Relay) toEntryPoint(m *wire.Message) {
	code, _, _ := strings.Cut(m.Text(wire.Text), ":")
	for _, reason := range standardReasons {
		if own := b3Reasons[validate.Code(code)]; own != 0 && m.Has(reason.tag) {
			r.set(reason.tag, strconv.FormatInt(own, 10))
		}
	}
	if r.set(wire.Memo, r.Order.Memo); m.Type() != wire.ExecutionReport {
		return
	}
	var security wire.Message
	_ = security.Parse([]byte(r.Order.Security)) // it was encoded here, so it has no fault
	for _, f := range security.Fields {
		r.set(f.Tag, string(f.Value))
	}
	r.set(wire.AvgPx, "0")
	r.set(wire.SecondaryOrderID, SecondaryOrderID(r.Order))
	if m.Is(wire.ExecType, "5") && r.Order.Status == venue.Working {
		r.set(wire.OrdStatus, "5")
	}
	if m.Is(wire.ExecType, "F") {
		const removedLiquidity = "2"
		r.set(wire.UniqueTradeID, m.Text(wire.SecondaryExecID))
		r.set(wire.AggressorIndicator, map[bool]string{true: "Y", false: "N"}[m.Is(wire.LastLiquidityInd, removedLiquidity)])
	}
}

// Ending is the edits that make a report say why an order ended unasked.
func (d Dialect) Ending(reason venue.EndReason) []wire.Edit {
	restatement, text := d.ending(reason)
	edits := []wire.Edit{{Tag: wire.Text, Value: text}}
	if restatement != 0 {
		edits = append(edits, wire.Edit{Tag: wire.ExecRestatementReason, Value: strconv.FormatInt(restatement, 10)})
	}
	return edits
}

// SideOf reads a message's side, which need not be one that is supported.
func SideOf(m *wire.Message) spec.Side { return sides.read(m) }

// Side is a side as FIX writes it.
func Side(side spec.Side) string { return sides.values[side] }
