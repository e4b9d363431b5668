package oms

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// clause is some words of an instruction, and the fields that they call for.
type clause struct {
	words  string
	fields []expect.Field
}

func says(words string, fields ...expect.Field) clause { return clause{words, fields} }

// The validities.
var (
	day        = says("", expect.Is(wire.TimeInForce, "0", expect.Absent))
	tillCancel = says(", good till cancelled", expect.Is(wire.TimeInForce, "1"))
	immediate  = says(", immediate or cancel", expect.Is(wire.TimeInForce, "3"))
	fillOrKill = says(", fill or kill", expect.Is(wire.TimeInForce, "4"))
)

func till(date spec.Date) clause {
	return says(", good till "+date.String(), expect.Is(wire.TimeInForce, "6"), expect.Is(wire.ExpireDate, strings.ReplaceAll(date.String(), "-", "")))
}

func at(price string) clause {
	return says("at "+price, expect.Is(wire.OrdType, "2"), expect.Is(wire.Price, price))
}

var atBest = says("at the best offer, as market to limit", expect.Is(wire.OrdType, "K"), expect.Is(wire.Price, expect.Absent))

func stop(price string) clause {
	return says(", with a stop at "+price, expect.Is(wire.OrdType, "4"), expect.Is(wire.StopPx, price))
}

func minimum(quantity int) clause {
	return says(fmt.Sprintf(", with a minimum of %d", quantity), expect.Number(wire.MinQty, quantity))
}

func showing(quantity int) clause {
	return says(fmt.Sprintf(", showing %d", quantity), expect.Number(wire.MaxFloor, quantity))
}

func toQuantity(total int) clause {
	return says(fmt.Sprint("'s quantity to ", total), expect.Number(wire.OrderQty, total))
}

func toPrice(limit string) clause { return says("'s price to "+limit, at(limit).fields...) }

// joined is one clause made of several, of which the last to give a field wins.
func joined(clauses ...clause) (all clause) {
	for _, c := range clauses {
		all.words += c.words
		for _, f := range c.fields {
			all.fields = append(slices.DeleteFunc(all.fields, func(old expect.Field) bool { return old.Tag == f.Tag && old.Role == f.Role }), f)
		}
	}
	return all
}

// ordered asks for an order, and grades the OMS's request. It has no attribute that was not asked for.
func (a *attempt) ordered(side string, total int, terms ...clause) (*wire.Message, *order) {
	none := func(tag wire.Tag) expect.Field { return expect.Is(tag, expect.Absent, "0") }
	plain := says("", expect.Is(wire.Side, side), expect.Number(wire.OrderQty, total), none(wire.StopPx), none(wire.MinQty), none(wire.MaxFloor))
	all := joined(append([]clause{plain, day}, terms...)...)
	a.ask("%s %d %s %s.", map[string]string{buy: "Buy", sell: "Sell"}[side], total, a.market.symbol, all.words)
	m := a.request(wire.NewOrderSingle, all.fields...)
	return m, &order{side: side, price: m.Text(wire.Price), clOrdID: m.Text(wire.ClOrdID), terms: all.fields}
}

// place asks for an order, and waits for the venue to accept it.
func (a *attempt) place(side string, total int, terms ...clause) *order {
	m, o := a.ordered(side, total, terms...)
	o.orderID = a.reported(m, accepted).Text(wire.OrderID)
	return o
}

// misplace asks for a purchase that the venue will refuse.
func (a *attempt) misplace(total int, terms ...clause) {
	m, _ := a.ordered(buy, total, terms...)
	a.tell("the venue refuses it: %s", reason(a.reported(m, refused)))
}

// changed asks for an amendment, and grades it as EntryPoint reads it: what is left out keeps its value.
func (a *attempt) changed(o *order, changes ...clause) *wire.Message {
	var kept clause
	for _, f := range o.terms {
		f.Values = append(slices.Clone(f.Values), expect.Absent)
		kept.fields = append(kept.fields, f)
	}
	all := joined(append([]clause{kept}, changes...)...)
	a.ask("Change the order%s.", all.words)
	return a.request(wire.OrderCancelReplaceRequest, append(o.names(), all.fields...)...)
}

// change asks for an amendment, and waits for the venue to accept it.
func (a *attempt) change(o *order, changes ...clause) {
	m := a.changed(o, changes...)
	o.clOrdID, o.price = m.Text(wire.ClOrdID), a.reported(m, replaced).Text(wire.Price)
	o.becomes(changes...)
}

// becomes records new terms, which the OMS must know when it next changes the order.
func (o *order) becomes(changes ...clause) {
	o.terms = joined(append([]clause{{fields: o.terms}}, changes...)...).fields
}
