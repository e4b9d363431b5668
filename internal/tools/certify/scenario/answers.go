package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// reasons is a refusal's OrdRejReason and CxlRejReason.
type reasons struct{ order, change template }

var refusals = map[validate.Code]reasons{
	validate.UnknownSymbol: {"1", "99"}, validate.Expired: {"4", "99"}, validate.Phase: {"2", "99"},
	validate.OffTick: {"99", "99"}, validate.BadPrice: {"99", "99"}, validate.PriceBand: {"99", "99"},
	validate.OffLot: {"13", "99"}, validate.BadQuantity: {"13", "99"}, validate.DuplicateID: {"6", "6"},
	validate.Unsupported: {"11", "99"}, validate.RiskLimit: {"3", "99"},
	validate.UnknownOrder: {"5", "1"}, validate.TooLate: {"4", "0"},
	validate.NotAnImprovement: {"99", "2"}, validate.CancelLocked: {"99", "2"},
}

// expectation is a message that must come.
type expectation struct {
	msgType wire.Type
	fields  fields
	// about, if set, is a ClOrdID. Reports on other orders wait for later steps.
	about template
	code  validate.Code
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
		return func(r *run) error { return r.expectNews(who, nil) }
	case p.accept("news"):
		p.require("of")
		symbols := p.symbols()
		return func(r *run) error { return r.expectNews(who, symbols) }
	case p.accept("resent"):
		number := p.template(p.word("a sequence number"))
		return func(r *run) error { return r.expectResent(who, number) }
	}
	var e expectation
	if len(p.words) > 0 && p.words[0] >= "a" {
		e = p.outcome(q)
	} else {
		e.msgType = p.messageType()
	}
	e.fields = p.expectations(e.fields)
	return func(r *run) error { return r.expect(who, e) }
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
	execType := choose(p, "nothing, disconnected, news, no news, resent, a message's name or an outcome", map[string]template{
		"accepted": "0", "cancelled": "4", "replaced": "5", "refused": "8", "expired": "C", "fill": "F", "status": "I",
	})
	if q == nil {
		q = &request{msgType: wire.NewOrderSingle, order: p.known()}
	}
	o := q.order
	if o.side == "" {
		p.fail("an outcome is for a request written with orders, amends, cancels or queries; name the message that is expected")
	}
	e := expectation{msgType: wire.ExecutionReport, about: o.id, fields: append(o.identity(), is(wire.ExecType, execType))}
	add := func(more ...field) { e.fields = append(e.fields, more...) }
	switch execType {
	case "0":
		add(is(wire.OrdStatus, "0"), is(wire.OrderQty, o.quantity), is(wire.LeavesQty, o.quantity), is(wire.CumQty, "0"))
	case "4", "C":
		add(is(wire.OrdStatus, execType), is(wire.LeavesQty, "0"))
	case "5":
		add(is(wire.OrderQty, o.quantity), is(wire.Price, o.price))
	case "F":
		fill := p.terms(order{})
		add(is(wire.LastQty, fill.quantity), is(wire.LastPx, fill.price))
	case "8":
		if len(p.words) > 0 {
			e.code = validate.Code(p.words[0])
		}
		why := choose(p, "a refusal's code", refusals)
		if q.original == "" {
			add(is(wire.OrdStatus, "8"), is(wire.OrdRejReason, why.order))
			break
		}
		responseTo := map[wire.Type]template{wire.OrderCancelRequest: "1", wire.OrderCancelReplaceRequest: "2"}[q.msgType]
		e.msgType, e.fields = wire.OrderCancelReject, fields{is(wire.CxlRejResponseTo, responseTo), is(wire.CxlRejReason, why.change)}
	default:
	}
	if q.original != "" {
		add(is(wire.OrigClOrdID, q.original))
	}
	return e
}

func (r *run) expect(who role, e expectation) error {
	s := r.sessions[who]
	about, err := r.fill(e.about, s)
	if err != nil {
		return err
	}
	wanted, keep := []expect.Field{}, map[string]wire.Tag{}
	for _, f := range e.fields {
		value, err := r.fill(f.value, s)
		if err != nil {
			return err
		}
		if name, ok := strings.CutPrefix(string(f.value), "?"); ok {
			keep[name], value = f.tag, expect.Present
		}
		wanted = append(wanted, expect.Field{Tag: f.tag, Values: strings.Split(value, "|"), Not: f.not})
	}
	m, err := s.take(e.msgType, func(m *wire.Message) bool {
		return about == "" || !m.Has(wire.ClOrdID) || m.Is(wire.ClOrdID, about)
	})
	if err != nil {
		return err
	}
	if err := expect.Message(m, e.msgType, wanted...); err != nil {
		return err
	}
	// The codes in Text are this program's, so only a venue with its API is held to them.
	if code := string(e.code) + ":"; e.code != "" && r.API != nil && !strings.HasPrefix(m.Text(wire.Text), code) {
		return expect.Failure(m, report.Difference{Field: "Text (58)", Expected: code + " and a sentence", Received: fmt.Sprintf("%+q", m.Get(wire.Text))})
	}
	for name, tag := range keep {
		r.kept[name] = m.Text(tag)
	}
	return nil
}

func (r *run) expectResent(who role, number template) error {
	s := r.sessions[who]
	seq, err := r.number(number, s)
	if err != nil {
		return err
	}
	original := s.received[seq]
	if original == nil {
		return fmt.Errorf("%s has not received a message numbered %d", s.Sender, seq)
	}
	m, err := s.take(original.Type(), anyMessage)
	if err != nil {
		return err
	}
	return expect.Resent(m, original)
}

// expectNews checks that the News since the last such step names each of some
// symbols. With none, there must have been no News.
func (r *run) expectNews(who role, symbols []template) error {
	s := r.sessions[who]
	if err := s.catchUp(); err != nil {
		return err
	}
	var news []*wire.Message
	s.inbox = slices.DeleteFunc(s.inbox, func(m *wire.Message) bool {
		if m.Type() == wire.News {
			news = append(news, m)
		}
		return m.Type() == wire.News
	})
	if len(symbols) == 0 && len(news) > 0 {
		return fmt.Errorf("expected no News, but received %s", expect.Summary(news[0]))
	}
	for _, t := range symbols {
		symbol, err := r.fill(t, s)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(news, func(m *wire.Message) bool { return strings.Contains(string(expect.Body(m)), symbol) }) {
			return fmt.Errorf("expected News that names %s, but none came", symbol)
		}
	}
	return nil
}
