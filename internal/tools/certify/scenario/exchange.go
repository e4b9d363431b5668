package scenario

import (
	"fmt"
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/wire"
)

// exchangeStep reads what the exchange does by itself to the scenario's orders.
func (p *parser) exchangeStep() action {
	p.scenario.operates = true
	onOrder := func(do func(*run, *followed) error) func() action {
		return func() action {
			id := p.known().id
			return func(r *run) error {
				clOrdID, err := r.fill(id, nil)
				if err != nil {
					return err
				}
				for _, s := range r.traders() {
					if o := s.orders.named(clOrdID); o != nil {
						return do(r, o)
					}
				}
				return fmt.Errorf("no step has yet waited for a report on %s", clOrdID)
			}
		}
	}
	return choose(p, "a verb", map[string]func() action{
		"cancels": onOrder(func(r *run, o *followed) error { return r.API.Cancel(o.last.Text(wire.OrderID)) }),
		"busts": onOrder(func(r *run, o *followed) error {
			if len(o.fills) == 0 {
				return fmt.Errorf("no step has yet waited for a fill of %s that still stands", o.last.Get(wire.ClOrdID))
			}
			return r.API.Bust(expect.TradeID(o.fills[len(o.fills)-1]))
		}),
		"clears": func() action { return (*run).clear },
	})()
}

// traders is the scenario's order-entry sessions.
func (r *run) traders() []*session {
	return slices.DeleteFunc([]*session{r.sessions[roleA], r.sessions[roleB]}, func(s *session) bool { return s == nil })
}

// clear cancels what rests and busts what traded, as B3 does at the end of a
// scenario, and checks that each session is told of each.
func (r *run) clear() error {
	for _, s := range r.traders() {
		if err := s.catchUp(); err != nil {
			return err
		}
		s.inbox = nil
		for _, o := range s.orders.all {
			if !o.working() {
				continue
			}
			if err := r.API.Cancel(o.last.Text(wire.OrderID)); err != nil {
				return err
			}
			if err := s.expectOn(o, expect.Is(wire.ExecType, cancelled), expect.Is(wire.OrdStatus, cancelled)); err != nil {
				return err
			}
		}
	}
	for _, s := range r.traders() {
		for _, o := range s.orders.all {
			for len(o.fills) > 0 {
				if err := r.bust(expect.TradeID(o.fills[0])); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// bust undoes a trade between orders that have finished.
func (r *run) bust(tradeID string) error {
	type side struct {
		*session
		order *followed
		fill  *wire.Message
	}
	var sides []side
	for _, s := range r.traders() {
		for _, o := range s.orders.all {
			if i := slices.IndexFunc(o.fills, func(fill *wire.Message) bool { return expect.TradeID(fill) == tradeID }); i >= 0 {
				sides = append(sides, side{s, o, o.fills[i]})
			}
		}
	}
	err := r.API.Bust(tradeID)
	for _, s := range sides {
		wanted := []expect.Field{expect.Is(wire.ExecType, busted), expect.Is(wire.ExecRefID, s.fill.Text(wire.ExecID))}
		if s.entryPoint() {
			wanted = append(wanted, expect.Is(wire.OrdStatus, "Z"))
		}
		if err == nil {
			err = s.expectOn(s.order, wanted...)
		}
	}
	return err
}

// expectOn takes the next report on an order.
func (s *session) expectOn(o *followed, wanted ...expect.Field) error {
	orderID := o.last.Text(wire.OrderID)
	m, err := s.await("a report on the order "+orderID, func(m *wire.Message) bool { return m.Is(wire.OrderID, orderID) })
	if err != nil {
		return err
	}
	return expect.Message(m, wire.ExecutionReport, wanted...)
}

// limitStep reads risk limits for {ACCOUNT}, which last until the scenario ends.
func (p *parser) limitStep() action {
	p.scenario.operates = true
	var limit risk.Limit
	for more := true; more; more = len(p.words) > 0 {
		key := choose(p, "a limit", map[string]**int64{"max_order_qty": &limit.MaxOrderQty, "max_position": &limit.MaxPosition})
		*key = new(int64(p.count("a quantity")))
	}
	return func(r *run) error {
		r.limited = true
		return r.API.Limit(r.account, limit)
	}
}
