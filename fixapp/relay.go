package fixapp

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// Relay passes a message on, with edits. Between two dialects it also changes the
// fields in which they differ, and leaves out those that the other has no room for.
type Relay struct {
	From, To Dialect
	// Edits outrank the relay's own.
	Edits []wire.Edit
	// Order is what the message is about, as its owner knows it. It is zero if that is not known.
	Order *venue.Order
	// At is when a report is passed on, and Copy says that it is for a drop copy.
	At   time.Time
	Copy bool
}

// edits is a relay's own changes to a message.
type edits []wire.Edit

func (e *edits) set(tag wire.Tag, value string) { *e = append(*e, wire.Edit{Tag: tag, Value: value}) }

func (e *edits) drop(tags ...wire.Tag) {
	for _, tag := range tags {
		e.set(tag, "")
	}
}

func (e *edits) setAll(fields []wire.Field) {
	for _, f := range fields {
		e.set(f.Tag, string(f.Value))
	}
}

// b3Session is the fields that belong to one session, and so are not passed on: those that B3 adds to the header, and its own numbering.
var b3Session = []wire.Tag{1128, 5024, 10016, 35020, 35035, 35036, wire.ApplID, 1181, 1350, 1352}

// begin makes the changes that requests and reports have in common.
func (r *Relay) begin(m *wire.Message) (own edits) {
	if r.From == EntryPoint {
		own.drop(b3Session...)
	}
	if m.Is(wire.TimeInForce, timesInForce[r.From].values[validate.AtAuction]) && r.From != r.To {
		own.set(wire.TimeInForce, timesInForce[r.To].values[validate.AtAuction])
	}
	return own
}

// Untranslatable refuses an order, an amendment or a cross that would mean something else in another dialect.
func Untranslatable(m *wire.Message, from, to Dialect) *validate.Refusal {
	refuse := func(what string) *validate.Refusal {
		return validate.Unsupported.Refuse("the upstream's dialect has no way to say %s", what)
	}
	switch selfTrade := selfTrades.read(m); {
	case from == to:
		return nil
	case to == EntryPoint && slices.ContainsFunc(m.Fields, func(f wire.Field) bool { return f.Tag == wire.Account && !wire.EntryPoint().Allows(f) }):
		return validate.BadField.Refuse("the upstream needs Account (1) to be digits alone")
	case to == EntryPoint:
		return nil
	case orderTypes.read(m) == validate.MarketToLimit:
		return refuse("that OrdType (40) K stops at the best price, and would sweep the book; send a limit order")
	case selfTrade != 0 && selfTrade != validate.CancelAggressor:
		return refuse("SelfTradePreventionInstruction (35539); send 1 or none")
	case m.Has(wire.CrossedIndicator):
		return refuse("a cross's purpose; send it without CrossedIndicator (2523)")
	case givesUp(m) || m.Is(wire.AccountType, noAccount) && m.Type() == wire.OrderCancelReplaceRequest:
		return refuse("that AccountType (581); send 39 or none")
	default:
		return nil
	}
}

// giveUp is the AccountType which says that the Account is a link to another firm's.
const giveUp = "40"

func givesUp(m *wire.Message) bool {
	return slices.ContainsFunc(m.Fields, func(f wire.Field) bool { return f.Tag == wire.AccountType && string(f.Value) == giveUp })
}

// Request appends the body of an order, an amendment, a cancel or a status request.
// Asked is an amendment's whole terms, and location stands in for that party if there is none.
func (r Relay) Request(b wire.Body, m *wire.Message, asked *validate.Order, location string) wire.Body {
	o, own := r.Order, r.begin(m)
	if _, security := named(o, true); Renamed(o) || !m.Is(wire.Symbol, o.Symbol) {
		own.setAll(wire.Fields(security).Fields)
		own.set(wire.Symbol, o.Symbol)
	}
	if r.From == FIX44 && r.To == FIX44 && (asked == nil || o.Investor == "" || partyIn(m, roleInvestor) != "") {
		return b.Edited(m, append(own, r.Edits...)...)
	}
	if asked != nil { // FIX 4.4 keeps nothing that an amendment leaves out, and B3 needs its quantity and type
		own = append(own, r.To.termEdits(asked)...)
		if r.From != r.To {
			own.set(wire.Account, o.Account)
		}
	} else if m.Type() == wire.OrderCancelRequest {
		own.set(wire.OrderQty, cmp.Or(m.Text(wire.OrderQty), count(o.Quantity)))
		if parties, _ := readParties(m); parties != "" { // who cancels need not be who entered it
			o = new(*o)
			o.Parties = parties
		}
	}
	own.drop(partyTags...)
	b = r.conform(b, m.Type(), wire.Body(nil).Edited(m, append(own, r.Edits...)...))
	return r.appendParties(b, o, location)
}

// conform keeps to what the upstream's dictionary has. B3 takes a give-up, though its dictionary does not say so.
func (r *Relay) conform(b wire.Body, msgType wire.Type, fields wire.Body) wire.Body {
	if r.To == FIX44 && r.From == FIX44 {
		return append(b, fields...)
	}
	return r.To.Dictionary().Conform(b, msgType, fields, wire.Field{Tag: wire.AccountType, Value: []byte(giveUp)})
}

// appendParties adds any role that the dialect needs and the order lacks, from the order's session.
func (r *Relay) appendParties(b wire.Body, o *venue.Order, location string) wire.Body {
	list := r.To.partiesOf(o)
	if r.To == EntryPoint {
		list.supply(string(o.Firm), roleFirm)
		list.supply(string(o.Session), roleTrader)
		list.supply(location, roleLocation)
	}
	return list.appendTo(b)
}

// Cross appends the body of a cross. Its orders are in the message's order, and have the ClOrdIDs to send.
func (r Relay) Cross(b wire.Body, m *wire.Message, location string, orders [2]*venue.Order) wire.Body {
	entries, shared := r.From.Dictionary().Entries(m, wire.NoSides)
	own := r.begin(m)
	own.set(wire.Symbol, orders[0].Symbol)
	fields := wire.Body(nil).Edited(&shared, append(own, r.Edits...)...).Int(wire.NoSides, int64(len(orders)))
	for i, o := range orders { // a group's fields have an order
		side := &entries[i]
		fields = sides.write(fields, o.Side).Text(wire.ClOrdID, o.ClOrdID)
		fields = append(fields, picked(side, []wire.Tag{wire.SecondaryClOrdID, wire.ClOrdLinkID})...)
		var written edits
		written.drop(wire.Side, wire.ClOrdID, wire.SecondaryClOrdID, wire.ClOrdLinkID)
		written.drop(partyTags...)
		fields = r.appendParties(fields, o, location).Edited(side, written...)
	}
	return r.conform(b, wire.NewOrderCross, fields)
}

// Terms is the edits that make a request ask for terms.
func (d Dialect) Terms(t validate.Terms) []wire.Edit {
	asked := validate.Order{
		Type: t.Type, TimeInForce: t.TimeInForce, ExpireDate: t.ExpireDate, SelfTrade: t.SelfTrade,
		Quantity: count(t.Quantity), Shown: count(t.Shown), MinQuantity: count(t.MinQuantity),
	}
	if t.Type == validate.StopLimit {
		asked.StopPrice = t.StopPrice.String()
	}
	if t.Type == validate.Limit || t.Type == validate.StopLimit {
		asked.Price = t.Price.String()
	}
	return d.termEdits(&asked)
}

func (d Dialect) termEdits(asked *validate.Order) (e edits) {
	e.set(wire.OrderQty, asked.Quantity)
	e.set(wire.Price, asked.Price)
	e.set(wire.OrdType, orderTypes.text(asked.Type))
	e.set(wire.TimeInForce, timesInForce[d].text(asked.TimeInForce))
	e.set(wire.ExpireDate, Date(asked.ExpireDate))
	e.set(wire.StopPx, asked.StopPrice)
	e.set(wire.MaxFloor, asked.Shown)
	if e.set(wire.MinQty, asked.MinQuantity); d == EntryPoint && asked.SelfTrade != 0 {
		e.set(wire.SelfTradePreventionInstruction, selfTrades.text(asked.SelfTrade))
	}
	return e
}

// count writes a quantity, and nothing for zero.
func count(quantity int64) string {
	if quantity == 0 {
		return ""
	}
	return strconv.FormatInt(quantity, 10)
}
