package fixapp

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// What a request says that comes back on its reports. It is kept as it was encoded.

// naming is the fields that name an instrument beside its symbol.
var naming = []wire.Tag{wire.MaturityMonthYear, wire.SecurityType, wire.SecurityID, wire.SecurityIDSource, wire.SecurityExchange}

// describing is the other fields that may describe one of the venue's instruments.
var describing = []wire.Tag{
	wire.MaturityDate, wire.ContractSettlMonth, wire.CFICode, wire.PutOrCall, wire.StrikePrice,
	106, 107, 206, 231, 255, 460, 762, 947, // Issuer, SecurityDesc, OptAttribute, ContractMultiplier, CreditRating, Product, SecuritySubType, StrikeCurrency
	225, 470, 471, 472, 543, // IssueDate, where it was issued, InstrRegistry
	1151, 1194, 2141, 9219, // SecurityGroup, ExerciseStyle, StrategyType, InstrumentID
}

// crossing is what both dialects echo of a cross.
var crossing = []wire.Tag{wire.CrossID, wire.CrossType, wire.CrossPrioritization, wire.CrossedIndicator}

// echoed is what the entrypoint dialect echoes: each field that only describes an order, and that a report has room for.
var echoed = slices.Concat(crossing, describing, []wire.Tag{
	wire.AccountType, wire.OrdTagID, wire.RoutingInstruction, wire.MMProtectionReset, wire.ExecRestatementReason,
	wire.SecondaryClOrdID, wire.ClOrdLinkID, wire.ExecInst, wire.PriceType, wire.QtyType,
	15, 21, 66, 229, 376, 377, 528, 529, 582, // Currency, HandlInst, ListID, origination date, compliance, solicitation, capacities
	63, 77, 120, 427, 544, 589, 590, 591, 635, 660, 775, 826, // settlement, booking and clearing
	12, 13, 479, 497, 468, 469, // commission and rounding
	480, 481, 494, 513, 35551, // registration, ExternalRFQIndicator
})

// noAccount is the AccountType that takes the account off an order.
const noAccount = "38"

func (d Dialect) labels(m *wire.Message) venue.Labels {
	labels := venue.Labels{Account: m.Text(wire.Account), Route: string(wire.Body(nil).Reversed(m))}
	labels.Parties, labels.Investor = readParties(m)
	if byMonth(m) {
		labels.Security = string(wire.Body(nil).Text(wire.Symbol, m.Text(wire.Symbol)))
	}
	if d == EntryPoint || labels.Security != "" {
		labels.Security += string(picked(m, naming))
	}
	if d == EntryPoint {
		labels.Echo, labels.Memo, labels.NoAccount = venue.Echo(picked(m, echoed)), m.Text(wire.Memo), m.Is(wire.AccountType, noAccount)
	} else if m.Type() == wire.NewOrderCross {
		labels.Echo = venue.Echo(picked(m, crossing))
	}
	return labels
}

// CancelLabels is the labels of a cancel, which its answer carries over the order's own.
func (d Dialect) CancelLabels(m *wire.Message) venue.Labels {
	all := d.labels(m)
	return venue.Labels{Memo: all.Memo, Route: all.Route, Echo: all.Echo}
}

// picked encodes those of a message's fields that have one of the tags. A list of values is
// left out, since QuickFIX's validators refuse one.
func picked(m *wire.Message, tags []wire.Tag) (b wire.Body) {
	const orderRestrictions = 529
	for _, f := range m.Fields {
		list := (f.Tag == wire.ExecInst || f.Tag == orderRestrictions) && bytes.Contains(f.Value, []byte(" "))
		if !list && slices.Contains(tags, f.Tag) {
			b = b.Field(f)
		}
	}
	return b
}

// doneForError is the ExecRestatementReason that answers each one that asks for a cancel because of an error.
var doneForError = map[string]string{"203": "204", "207": "208"}

// echo is the fields of an order's Echo, as a report has them.
func echo(o *venue.Order) []wire.Field {
	fields := wire.Fields(o.Echo).Fields
	for i, f := range fields {
		if f.Tag == wire.ExecRestatementReason {
			fields[i].Value = []byte(cmp.Or(doneForError[string(f.Value)], string(f.Value)))
		}
	}
	return slices.DeleteFunc(fields, func(f wire.Field) bool { // an amendment may have given it an account since
		return f.Tag == wire.AccountType && string(f.Value) == noAccount && o.Account != ""
	})
}

// named splits an order's Security into its symbol and the rest. A copy has the
// venue's own symbol, so that whoever reads it can add up positions.
func named(o *venue.Order, copied bool) (symbol, rest string) {
	fields, renamed := strings.CutPrefix(o.Security, "55=")
	if !renamed {
		return o.Symbol, o.Security
	}
	if symbol, rest, _ = strings.Cut(fields, "\x01"); copied {
		symbol = o.Symbol
	}
	return symbol, rest
}

// Renamed reports whether an order's owner names its instrument otherwise than the venue does.
func Renamed(o *venue.Order) bool { return strings.HasPrefix(o.Security, "55=") }

// appendLabels appends an order's account, its instrument and its echoes, as far as the message has room for them.
func (d Dialect) appendLabels(b wire.Body, msgType wire.Type, o *venue.Order, copied bool) wire.Body {
	symbol, security := named(o, copied)
	if d == FIX44 && msgType == wire.ExecutionReport && o.Echo == "" && security == "" { // the common case, with nothing to weigh
		return b.Text(wire.Account, o.Account).Text(wire.Symbol, cmp.Or(symbol, noSymbol))
	}
	fields := append(wire.Body(nil).Text(wire.Account, o.Account).Text(wire.Symbol, cmp.Or(symbol, noSymbol)), security...)
	for _, f := range echo(o) {
		fields = fields.Field(f)
	}
	return d.Dictionary().Conform(b, msgType, fields)
}
