package fixapp

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// The requests about many orders at once.

// The values of MassCancelRequestType and MassStatusReqType that are supported. Only the latter has the last.
const (
	oneSymbol = "1"
	allOrders = "7"
	oneParty  = "8"
)

// The only values of MassActionType and MassActionScope that are supported.
const (
	cancelOrders   = "3"
	tradingSession = "6"
)

func (d Dialect) massCancel(m *wire.Message, request venue.Request) *venue.MassCancel {
	c := &venue.MassCancel{Request: request, Echo: m.Text(wire.MassCancelRequestType)}
	c.Scope, c.Fault = d.scope(m)
	c.Fault = cmp.Or(breadthFault(m, wire.MassCancelRequestType, c.Scope), c.Fault)
	return c
}

func (d Dialect) massStatus(m *wire.Message, request venue.Request) *venue.MassStatus {
	c := &venue.MassStatus{Request: request, ID: m.Text(wire.MassStatusReqID)}
	if c.Scope, c.Fault = d.scope(m); !m.Is(wire.MassStatusReqType, oneParty) {
		c.Fault = cmp.Or(breadthFault(m, wire.MassStatusReqType, c.Scope), c.Fault)
	} else if c.Investor == "" {
		c.Fault = validate.Unsupported.Refuse("MassStatusReqType (585) 8 needs the investor, in PartyRole 5")
	}
	return c
}

// massAction takes any MarketSegmentID, since the venue is one segment.
func (d Dialect) massAction(m *wire.Message, request venue.Request) *venue.MassCancel {
	c := &venue.MassCancel{Request: request, Echo: string(wire.OrderMassActionRequest)}
	c.Scope, c.Fault = d.scope(m)
	if !m.Is(wire.MassActionType, cancelOrders) || m.Has(wire.MassActionScope) && !m.Is(wire.MassActionScope, tradingSession) {
		c.Fault = validate.Unsupported.Refuse("only a cancel is supported; send MassActionType (1373) 3, and MassActionScope (1374) 6 or none")
	}
	return c
}

// breadthFault holds the field that says how broad a request is to its scope.
func breadthFault(m *wire.Message, tag wire.Tag, scope venue.Scope) *validate.Refusal {
	switch name, breadth := wire.FIX44().Name(tag), m.Text(tag); {
	case breadth != oneSymbol && breadth != allOrders:
		return validate.Unsupported.Refuse("%s %s is not supported; send 1 (one symbol) or 7 (all orders)", name, breadth)
	case breadth == oneSymbol && scope.Symbol == "":
		return validate.Unsupported.Refuse("%s 1 needs a Symbol (55)", name)
	case breadth == allOrders && scope.Symbol != "":
		return validate.Unsupported.Refuse("%s 7 is for every symbol; drop Symbol (55), or send 1", name)
	default:
		return nil
	}
}

// scoping is the fields of a mass request that are honoured, or that say nothing of its scope.
var scoping = []wire.Tag{
	wire.Symbol, wire.Side, wire.Account, wire.Asset, wire.InvestorID, wire.OrdTagID, wire.NoPartyIDs, wire.MarketSegmentID,
	wire.MassCancelRequestType, wire.MassStatusReqType, wire.MassActionType, wire.MassActionScope,
	wire.ClOrdID, wire.SecondaryClOrdID, wire.MassStatusReqID, wire.ExecRestatementReason, wire.TransactTime, wire.Text,
	354, 355, 660, // EncodedText, AcctIDSource
}

// scope reads which orders a request is about. Any field that might narrow it further is
// refused, so that a request never reaches more orders than its sender meant.
func (d Dialect) scope(m *wire.Message) (scope venue.Scope, fault *validate.Refusal) {
	scope = venue.Scope{Side: sides.read(m), Account: m.Text(wire.Account), Investor: partyIn(m, roleInvestor)}
	if !m.Is(wire.Symbol, noSymbol) {
		scope.Symbol = SymbolOf(m)
	}
	if m.Type() == wire.OrderMassActionRequest {
		scope.Product, scope.Marked = spec.Product(m.Text(wire.Asset)), venue.Echo(picked(m, []wire.Tag{wire.OrdTagID}))
		if id := m.Text(wire.InvestorID); scope.Investor == "" {
			scope.Investor = id
		} else if id != "" && id != scope.Investor {
			return scope, validate.Unsupported.Refuse("InvestorID (35508) contradicts the party in role 5; send only one")
		}
	}
	for party := range parties(m) {
		role := party.Text(wire.PartyRole)
		if !slices.Contains(senderRoles[:], role) && (role != roleInvestor || party.Text(wire.PartyID) != scope.Investor) {
			return scope, validate.Unsupported.Refuse("of the Parties (453), only one investor, in role 5, can narrow it; roles 7, 36 and 54 name its sender")
		}
	}
	for _, f := range m.Fields {
		describes := slices.Contains(naming, f.Tag) || slices.Contains(describing, f.Tag) || slices.Contains(unechoedDescribing, f.Tag)
		switch {
		case !d.Dictionary().InBody(m.Type(), f.Tag) || slices.Contains(scoping, f.Tag):
		case describes && scope.Symbol != "", f.Tag == wire.SecurityExchange && isB3(string(f.Value)):
		case describes:
			return scope, validate.Unsupported.Refuse("%s cannot narrow it, and cannot be ignored; name an instrument in Symbol (55)", d.Dictionary().Name(f.Tag))
		default:
			return scope, d.cannotIgnore(f.Tag)
		}
	}
	return scope, sides.fault(m, scope.Side)
}

// unechoedDescribing is NoSecurityAltID, and the encoded forms of Issuer and SecurityDesc.
var unechoedDescribing = []wire.Tag{454, 348, 349, 350, 351}

func (d Dialect) massCancelResult(b wire.Body, on Occasion, r *venue.MassCancelResult) (wire.Type, wire.Body) {
	b = b.Text(wire.ClOrdID, r.ClOrdID).Time(wire.TransactTime, on.At)
	if r.Refusal != nil {
		b = d.text(b, r.Refusal.Error())
	} else if r.Kept > 0 {
		b = d.text(b, r.KeptBecause.Code.Refuse("%d left working; for the first, %s", r.Kept, r.KeptBecause.Text).Error())
	}
	id, reason := "M"+strconv.FormatUint(uint64(r.ID), 10), massRejectReason(r.Refusal)
	request := cmp.Or(on.Request, &wire.Message{})
	if r.Echo == string(wire.OrderMassActionRequest) {
		return wire.OrderMassActionReport, massActionReport(b.Text(wire.MassActionReportID, id), r, request, cmp.Or(reason, "99"))
	}
	if byMonth(request) {
		b = append(b, d.labels(request).Security...)
	} else {
		b = b.Text(wire.Symbol, r.Symbol)
	}
	if b = sides.write(b, r.Scope.Side).Text(wire.OrderID, id).Text(wire.MassCancelRequestType, r.Echo); r.Refusal != nil {
		return wire.OrderMassCancelReport, b.Text(wire.MassCancelResponse, "0").Text(wire.MassCancelRejectReason, reason)
	}
	return wire.OrderMassCancelReport, b.Text(wire.MassCancelResponse, r.Echo).Int(wire.TotalAffectedOrders, int64(r.Cancelled))
}

func massActionReport(b wire.Body, r *venue.MassCancelResult, request *wire.Message, reason string) wire.Body {
	action := request.Get(wire.MassActionType)
	if !wire.EntryPoint().Allows(wire.Field{Tag: wire.MassActionType, Value: action}) {
		action = []byte(cancelOrders)
	}
	scope := picked(request, []wire.Tag{wire.MassActionScope, wire.Side, wire.Asset, wire.OrdTagID, wire.InvestorID, wire.ExecRestatementReason})
	b = wire.EntryPoint().Conform(b, wire.OrderMassActionReport, scope.Text(wire.Symbol, r.Symbol).Text(wire.MassActionType, string(action)))
	if r.Refusal != nil {
		return b.Text(wire.MassActionResponse, "0").Text(wire.MassActionRejectReason, reason)
	}
	return b.Text(wire.MassActionResponse, "1")
}

// massRejectReason is empty for "other": MassCancelRejectReason is one character, so FIX 4.4's own 99 cannot be sent in it.
func massRejectReason(refusal *validate.Refusal) string {
	switch {
	case refusal == nil:
		return ""
	case refusal.Code == validate.Unsupported:
		return "0"
	case refusal.Code == validate.UnknownSymbol || refusal.Code == validate.Expired:
		return "1"
	default:
		return ""
	}
}
