package scenario

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fixcall/fixcall/internal/wire"
)

// role is a session's name in a scenario.
type role string

const (
	roleA    role = "A"
	roleB    role = "B"
	roleCopy role = "COPY"
)

var roles = []role{roleA, roleB, roleCopy}

// order is what a name in a scenario stands for: a ClOrdID, and the terms sent with it.
type order struct {
	id, symbol, side, quantity template
	// price is empty for a market order.
	price template
}

// request is a message to send, and what its answer will be about.
type request struct {
	msgType wire.Type
	fields  fields
	order   order
	// original is the OrigClOrdID, if there is one.
	original template
	parties  map[PartyRole]template
}

func (p *parser) sessionStep(who role) action {
	s := p.scenario
	first := !slices.Contains(s.roles, who)
	if first {
		s.roles = append(s.roles, who)
	}
	if first && len(p.words) > 0 && (p.words[0] == "connects" || p.words[0] == "impersonates") {
		s.manual = append(s.manual, who)
	}
	send := func(read func() request) func() action {
		return func() action {
			q := read()
			do := func(r *run) error { return r.sessions[who].request(q, intact) }
			if p.accept("->") {
				return sequence(do, p.answer(who, &q))
			}
			return do
		}
	}
	on := func(do func(*session) error) action { return func(r *run) error { return do(r.sessions[who]) } }
	return choose(p, "a verb", map[string]func() action{
		"orders": send(p.newOrder), "amends": send(p.amendment), "cancels": send(p.cancel), "crosses": send(p.cross),
		"queries": send(p.query), "sends": send(p.anyMessage),
		"bursts":      func() action { return p.burst(who) },
		"gets":        func() action { return p.answer(who, nil) },
		"disconnects": func() action { return on((*session).disconnect) },
		"connects":    func() action { return on((*session).connect) },
		"logs": func() action {
			if p.accept("out") {
				return on((*session).logOut)
			}
			p.require("on again")
			return on((*session).resume)
		},
		"garbles": func() action {
			p.require("the")
			how := choose(p, "what to garble", map[string]damage{"checksum": badChecksum, "length": badLength, "order": badOrder})
			p.require("of")
			q := p.anyMessage()
			return func(r *run) error { return r.sessions[who].request(q, how) }
		},
		"continues": func() action {
			p.require("at")
			number := p.template(p.word("a sequence number"))
			return func(r *run) error {
				next, err := r.number(number, r.sessions[who])
				r.sessions[who].Out = next - 1
				return err
			}
		},
		"impersonates": func() action {
			other := choose(p, "a session", map[role]role{roleA: roleA, roleB: roleB})
			if first && who == roleB && other == roleA {
				s.twin = true
			}
			return func(r *run) error {
				r.sessions[who].Sender = r.clients[other].compID
				return r.sessions[who].connect()
			}
		},
	})()
}

func (r *run) number(t template, s *session) (int, error) {
	text, err := r.fill(t, s)
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(text)
}

// define reads the name of a new ClOrdID. A name may be used again, to send a duplicate.
func (p *parser) define(o order) (string, order) {
	name := p.word("a name for the ClOrdID")
	p.checkName(name)
	if p.kept[name] {
		p.fail("%s is the name of a kept value", name)
	}
	o.id = template("{" + name + "}")
	return name, o
}

// known reads the name of an order. The name "unknown" is one that was never sent.
func (p *parser) known() order {
	name := p.word("an order's name")
	o, ok := p.orders[name]
	if !ok && name == "unknown" {
		return order{id: "{unknown}", symbol: p.symbol(), side: "1", quantity: template(p.move(wire.OrderQty, "10"))}
	}
	if !ok {
		p.fail("no order is named %q", name)
	}
	return o
}

// terms reads "50 at 4.80" or "50 at market".
func (p *parser) terms(o order) order {
	o.quantity, o.price = p.figure(wire.OrderQty, "a quantity"), ""
	if p.require("at"); !p.accept("market") {
		o.price = p.figure(wire.Price, `a price or "market"`)
	}
	return o
}

func (o order) identity() fields {
	return fields{is(wire.ClOrdID, o.id), is(wire.Symbol, o.symbol), is(wire.Side, o.side)}
}

func (o order) terms() fields {
	all := fields{is(wire.TransactTime, "{now}"), is(wire.OrderQty, o.quantity)}
	if o.price == "" {
		return append(all, is(wire.OrdType, "1"))
	}
	return append(all, is(wire.OrdType, "2"), is(wire.Price, o.price))
}

func (p *parser) request(msgType wire.Type, o order, original template, body ...fields) request {
	all := header()
	if original != "" {
		all = append(all, is(wire.OrigClOrdID, original))
	}
	q := request{msgType: msgType, fields: append(all, slices.Concat(body...)...), order: o, original: original}
	if p.profile != nil && q.givesTerms() {
		for _, f := range p.profile.orderFields {
			q.fields = q.fields.with(f)
		}
	}
	p.edit(&q)
	if i := q.fields.index(wire.Symbol); i >= 0 {
		q.order.symbol = q.fields[i].value
	}
	return q
}

func (p *parser) newOrder() request {
	name, o := p.define(order{symbol: p.symbol()})
	o.side = p.side()
	o = p.terms(o)
	p.orders[name] = o
	return p.request(wire.NewOrderSingle, o, "", o.identity(), o.terms())
}

func (p *parser) amendment() request {
	old := p.known()
	p.require("as")
	name, o := p.define(old)
	p.require("to")
	o = p.terms(o)
	p.orders[name] = o
	return p.request(wire.OrderCancelReplaceRequest, o, old.id, o.identity(), o.terms())
}

func (p *parser) cancel() request {
	old := p.known()
	p.require("as")
	name, o := p.define(old)
	p.orders[name] = o
	return p.request(wire.OrderCancelRequest, o, old.id, o.identity(), fields{is(wire.TransactTime, "{now}"), is(wire.OrderQty, o.quantity)})
}

// cross reads "b1 with s1 50 at 4.80": the buyer's order, the seller's, and their terms. The answer is about the buyer's.
func (p *parser) cross() request {
	const allOrNone, noPriority = "1", "0"
	buyer, buy := p.define(order{symbol: p.symbol(), side: "1"})
	p.require("with")
	seller, sell := p.define(order{symbol: p.symbol(), side: "2"})
	buy = p.terms(buy)
	sell.quantity, sell.price = buy.quantity, buy.price
	p.orders[buyer], p.orders[seller] = buy, sell
	side := func(o order) fields {
		return fields{is(wire.Side, o.side), is(wire.ClOrdID, o.id), is(wire.OrderQty, o.quantity)}
	}
	return p.request(wire.NewOrderCross, buy, "",
		fields{is(wire.CrossID, buy.id+"x"), is(wire.CrossType, allOrNone), is(wire.CrossPrioritization, noPriority), is(wire.NoSides, "2")},
		side(buy), side(sell), fields{is(wire.Symbol, buy.symbol), is(wire.TransactTime, "{now}"), is(wire.OrdType, "2"), is(wire.Price, buy.price)})
}

// burst reads "300 buy 10 at 4.80". The orders are all sent before any answer is read, and each must be accepted.
func (p *parser) burst(who role) action {
	const most = 1000
	n := p.count("a number of orders")
	if n < 1 || n > most {
		p.fail("a burst has from 1 to %d orders", most)
		return nil
	}
	o := p.terms(order{symbol: p.symbol(), side: p.side()})
	var sends, answers []action
	edits := slices.Clone(p.words)
	for i := range n {
		o.id = template(fmt.Sprintf("{burst}%d.%d", len(p.scenario.steps), i))
		p.words = slices.Clone(edits)
		q := p.request(wire.NewOrderSingle, o, "", o.identity(), o.terms())
		sends = append(sends, func(r *run) error { return r.sessions[who].request(q, intact) })
		answers = append(answers, func(r *run) error { return r.sessions[who].expect(q.outcome(accepted)) })
	}
	return sequence(append(sends, answers...)...)
}

func (p *parser) side() template {
	return choose(p, "a side", map[string]template{"buy": "1", "sell": "2"})
}

func (p *parser) query() request {
	o := p.known()
	return p.request(wire.OrderStatusRequest, o, "", o.identity())
}

func (p *parser) anyMessage() request {
	msgType := p.messageType()
	if !p.accept("as") {
		return p.request(msgType, order{}, "")
	}
	name, o := p.define(order{})
	p.orders[name] = o
	return p.request(msgType, o, "", fields{is(wire.ClOrdID, o.id)})
}
