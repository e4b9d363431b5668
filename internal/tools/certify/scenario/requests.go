package scenario

import (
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
			do := func(r *run) error { return r.send(who, q, intact) }
			if p.accept("->") {
				return sequence(do, p.answer(who, &q))
			}
			return do
		}
	}
	on := func(do func(*session) error) action { return func(r *run) error { return do(r.sessions[who]) } }
	return choose(p, "a verb", map[string]func() action{
		"orders": send(p.newOrder), "amends": send(p.amendment), "cancels": send(p.cancel), "queries": send(p.query), "sends": send(p.anyMessage),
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
			return func(r *run) error { return r.send(who, q, how) }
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
			return func(r *run) error {
				r.sessions[who].Sender = r.compID(other)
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
		return order{id: "{unknown}", symbol: p.symbol(), side: "1", quantity: "10"}
	}
	if !ok {
		p.fail("no order is named %q", name)
	}
	return o
}

// terms reads "50 at 4.80" or "50 at market".
func (p *parser) terms(o order) order {
	o.quantity, o.price = p.decimal("a quantity"), ""
	if p.require("at"); !p.accept("market") {
		o.price = p.decimal(`a price or "market"`)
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

// header is the fields that a scenario may replace or leave out. They are filled in as a message is sent.
func header() fields {
	return fields{is(wire.BeginString, wire.Version), is(wire.SenderCompID, automatic), is(wire.TargetCompID, automatic),
		is(wire.MsgSeqNum, automatic), is(wire.SendingTime, "{now}")}
}

// automatic cannot be written in a scenario, which has no control characters.
const automatic template = "\x00"

func (p *parser) request(msgType wire.Type, o order, original template, body ...fields) request {
	all := header()
	if original != "" {
		all = append(all, is(wire.OrigClOrdID, original))
	}
	q := request{msgType: msgType, fields: p.edits(append(all, slices.Concat(body...)...)), order: o, original: original}
	if i := q.fields.index(wire.Symbol); i >= 0 {
		q.order.symbol = q.fields[i].value
	}
	return q
}

func (p *parser) newOrder() request {
	name, o := p.define(order{symbol: p.symbol()})
	o.side = choose(p, "a side", map[string]template{"buy": "1", "sell": "2"})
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

// send numbers a message, unless the scenario has, or has garbled it.
func (r *run) send(who role, q request, how damage) error {
	s := r.sessions[who]
	version, seq, numbered := "", 0, false
	head, body := wire.Body(nil).Field(wire.Field{Tag: wire.MsgType, Value: []byte(q.msgType)}), wire.Body(nil)
	automatics := map[wire.Tag]string{wire.SenderCompID: s.Sender, wire.TargetCompID: r.CompID, wire.MsgSeqNum: strconv.Itoa(s.Out + 1)}
	for _, f := range q.fields {
		value, err := r.fill(f.value, s)
		if err != nil {
			return err
		}
		if f.value == automatic {
			value, numbered = automatics[f.tag], numbered || f.tag == wire.MsgSeqNum
		}
		switch f.tag {
		case wire.BeginString:
			version = value
			continue
		case wire.MsgSeqNum:
			seq, _ = strconv.Atoi(value) // a scenario may send nonsense here
		default:
		}
		if one := (wire.Field{Tag: f.tag, Value: []byte(value)}); header().index(f.tag) >= 0 {
			head = head.Field(one)
		} else {
			body = body.Field(one)
		}
	}
	if q.msgType == wire.Logon && q.fields.index(wire.Password) < 0 {
		body = body.Text(wire.Password, r.Passwords[s.Sender])
	}
	if s.lastOut = seq; numbered && how == intact {
		s.Out++
	}
	s.scripted = s.scripted || q.msgType.Admin() || !numbered || how != intact
	s.Queued = append(s.Queued, frame(version, append(head, body...), how)...)
	return s.write(q.msgType)
}
