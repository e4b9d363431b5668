package scenario

import (
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// reasons is a refusal's OrdRejReason and CxlRejReason, and the number that B3 has for both, if it has just one.
type reasons struct{ order, change, b3 string }

var refusals = map[validate.Code]reasons{
	validate.UnknownSymbol: {"1", "99", "2047"}, validate.Expired: {"4", "99", "7009"}, validate.Phase: {"2", "99", "1003"},
	validate.OffTick: {"99", "99", "992014"}, validate.BadPrice: {"99", "99", ""}, validate.PriceBand: {"99", "99", ""},
	validate.OffLot: {"13", "99", "2138"}, validate.BadQuantity: {"13", "99", ""}, validate.DuplicateID: {"6", "6", "7039"},
	validate.Unsupported: {"11", "99", ""}, validate.RiskLimit: {"3", "99", ""},
	validate.UnknownOrder: {"5", "1", "2045"}, validate.TooLate: {"4", "0", ""},
	validate.NotAnImprovement: {"99", "2", "7044"}, validate.CancelLocked: {"99", "2", "7045"},
}

// execType is a value of tag 150.
type execType string

const (
	accepted  execType = "0"
	cancelled execType = "4"
	replaced  execType = "5"
	refused   execType = "8"
	expired   execType = "C"
	restated  execType = "D"
	traded    execType = "F"
	busted    execType = "H"
	status    execType = "I"
	// taken is any first report on an order that the venue has not refused.
	taken execType = "0|F|1|2"
)

// kindOf is a report's ExecType, with FIX 4.2's two kinds of fill read as a trade.
func kindOf(m *wire.Message) execType {
	if kind := execType(m.Text(wire.ExecType)); kind != "1" && kind != "2" {
		return kind
	}
	return traded
}

// expectation is a message that must come.
type expectation struct {
	msgType wire.Type
	fields  fields
	// The rest are for an outcome. While it waits for a report with the ClOrdID about, those on other orders are left for later steps.
	kind            execType
	about, original template
	code            validate.Code
}

// answer reads what follows "gets", or the arrow after a request.
func (p *parser) answer(who role, q *request) action {
	switch {
	case p.accept("nothing"):
		return func(r *run) error { return r.sessions[who].expectNothing() }
	case p.accept("disconnected"):
		return func(r *run) error { return r.sessions[who].expectClose() }
	case p.accept("no"):
		p.require("news")
		return func(r *run) error { return r.sessions[who].expectNews(nil) }
	case p.accept("news"):
		p.require("of")
		symbols := p.symbols()
		return func(r *run) error { return r.sessions[who].expectNews(symbols) }
	case p.accept("resent"):
		number := p.template(p.word("a sequence number"))
		return func(r *run) error { return r.sessions[who].expectResent(number) }
	}
	var options []expectation
	next := p.accept("next")
	for more := true; more; more = p.accept("or") {
		var e expectation
		if len(p.words) > 0 && p.words[0] >= "a" {
			e = p.outcome(q)
		} else {
			e.msgType = p.messageType()
		}
		if e.fields = p.expectations(e.fields); next {
			e.about = ""
		}
		options = append(options, e)
	}
	return func(r *run) error { return r.sessions[who].expect(options...) }
}

func (p *parser) symbols() []template {
	symbols := []template{p.template(p.word("a symbol"))}
	for len(p.words) > 0 {
		symbols = append(symbols, p.template(p.word("a symbol")))
	}
	return symbols
}

// outcome reads a word for a report on an order. After "gets", the order's name follows it.
func (p *parser) outcome(q *request) expectation {
	kind := choose(p, "nothing, disconnected, news, no news, resent, a message's name or an outcome", map[string]execType{
		"accepted": accepted, "taken": taken, "cancelled": cancelled, "replaced": replaced, "refused": refused, "expired": expired,
		"restated": restated, "fill": traded, "bust": busted, "status": status,
	})
	if q == nil {
		q = &request{msgType: wire.NewOrderSingle, order: p.known()}
	}
	if q.order.side == "" {
		p.fail("an outcome is for a request written with orders, amends, cancels, crosses or queries; name the message that is expected")
	}
	switch e := q.outcome(kind); kind {
	case traded, busted:
		trade := p.terms(order{})
		e.fields = append(e.fields, is(wire.LastQty, trade.quantity), is(wire.LastPx, trade.price))
		return e
	case refused:
		if len(p.words) > 0 {
			e.code = validate.Code(p.words[0])
		}
		choose(p, "a refusal's code", refusals)
		return e
	default:
		return e
	}
}

// outcome is a report of some kind on a request, with the request's ids and terms.
func (q *request) outcome(kind execType) expectation {
	o, says := q.order, is(wire.ExecType, template(kind))
	e := expectation{msgType: wire.ExecutionReport, kind: kind, about: o.id, original: q.original, fields: o.identity()}
	add := func(more ...field) { e.fields = append(e.fields, more...) }
	reason := func(tag wire.Tag) field { return field{tag: tag, value: automatic, choice: true} }
	switch {
	case kind == refused && q.original != "":
		responseTo := map[wire.Type]template{wire.OrderCancelRequest: "1", wire.OrderCancelReplaceRequest: "2"}[q.msgType]
		e.msgType, e.fields = wire.OrderCancelReject, fields{is(wire.ClOrdID, o.id), is(wire.CxlRejResponseTo, responseTo), reason(wire.CxlRejReason)}
	case kind == refused:
		add(says, is(wire.OrdStatus, "8"), reason(wire.OrdRejReason))
	case kind == accepted:
		add(says, is(wire.OrdStatus, "0"), is(wire.OrderQty, o.quantity).or(expect.Absent), is(wire.LeavesQty, o.quantity), is(wire.CumQty, "0"))
	case kind == taken:
		add(says, is(wire.OrderQty, o.quantity).or(expect.Absent))
	case kind == cancelled && q.original == "": // some venues say that what an immediate order leaves has expired
		add(says.or("C"), is(wire.OrdStatus, "4").or("C"), is(wire.LeavesQty, "0"))
	case kind == cancelled || kind == expired:
		add(says, is(wire.OrdStatus, template(kind)), is(wire.LeavesQty, "0"))
	case kind == replaced:
		add(says, is(wire.OrderQty, o.quantity), is(wire.Price, o.price).or(expect.Absent))
	case kind == traded:
		add(says.or("1", "2"))
	default:
		add(says)
	}
	if q.original != "" {
		add(is(wire.OrigClOrdID, q.original))
	}
	return e
}
