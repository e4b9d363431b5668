package scenario

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// blotter follows a session's orders through their reports.
type blotter struct {
	// sent is the first order or amendment that had each ClOrdID.
	sent    map[string]*wire.Message
	all     []*followed
	execIDs map[string]bool
	// triggers is each second acknowledgment of an order that was waiting.
	triggers map[*wire.Message]bool
}

// followed is an order that the venue has accepted.
type followed struct {
	clOrdIDs []string
	last     *wire.Message
	// fills is those that stand. What is busted neither counts as filled nor works again.
	fills            []*wire.Message
	quantity, busted spec.Price
}

func newBlotter() blotter {
	return blotter{sent: map[string]*wire.Message{}, execIDs: map[string]bool{}, triggers: map[*wire.Message]bool{}}
}

func done(m *wire.Message) bool {
	return slices.Contains([]string{"2", "3", "4", "8", "C", "Z"}, m.Text(wire.OrdStatus))
}

func (o *followed) working() bool { return !done(o.last) }

func (b *blotter) find(suits func(*followed) bool) *followed {
	if i := slices.IndexFunc(b.all, suits); i >= 0 {
		return b.all[i]
	}
	return nil
}

func (b *blotter) named(clOrdID string) *followed {
	return b.find(func(o *followed) bool { return slices.Contains(o.clOrdIDs, clOrdID) })
}

// of finds the order that a report is on. A venue may give an order a new OrderID when it changes it.
func (b *blotter) of(m *wire.Message) *followed {
	if o := b.find(func(o *followed) bool { return m.Is(wire.OrderID, o.last.Text(wire.OrderID)) }); o != nil || !m.Has(wire.OrigClOrdID) {
		return o
	}
	return b.named(m.Text(wire.OrigClOrdID))
}

// knownAs reports whether a message is on an order that has had one of some ClOrdIDs, or that a request with one would change.
func (b *blotter) knownAs(m *wire.Message, clOrdIDs ...string) bool {
	o := b.of(m)
	return o != nil && slices.ContainsFunc(clOrdIDs, func(id string) bool {
		return slices.Contains(o.clOrdIDs, id) || b.sent[id] != nil && slices.Contains(o.clOrdIDs, b.sent[id].Text(wire.OrigClOrdID))
	})
}

// immediate reports whether an order was sent to trade at once, or else to end.
func (b *blotter) immediate(clOrdID string) bool {
	const market, ioc, fok = "1", "3", "4"
	m := b.sent[clOrdID]
	return m != nil && (m.Is(wire.OrdType, market) || m.Is(wire.TimeInForce, ioc) || m.Is(wire.TimeInForce, fok) || m.Has(wire.MinQty))
}

// post checks that a report follows from the order's last, and that its ExecID is new.
func (b *blotter) post(m *wire.Message, hasAverage bool) error {
	kind, execID, clOrdID := kindOf(m), m.Text(wire.ExecID), m.Text(wire.ClOrdID)
	switch repeated := b.execIDs[execID]; {
	case kind == status || repeated && m.Flag(wire.PossResend):
		return nil
	case repeated:
		return fmt.Errorf("%s repeats the ExecID (17) %q of an earlier report", expect.Summary(m), execID)
	}
	if b.execIDs[execID] = true; kind == refused || pending(m) {
		return nil
	}
	o, request := b.of(m), b.sent[clOrdID]
	switch {
	case o == nil:
		o = new(followed)
		b.all = append(b.all, o)
	case request != nil && request.Type() == wire.NewOrderSingle && !slices.Contains(o.clOrdIDs, clOrdID):
		return fmt.Errorf("%s has the OrderID (37) %q of another order", expect.Summary(m), m.Get(wire.OrderID))
	case kind == accepted && (o.last.Is(wire.WorkingIndicator, "N") || request != nil && request.Has(wire.StopPx)):
		b.triggers[m] = true
	}
	if o.last = m; !slices.Contains(o.clOrdIDs, clOrdID) {
		o.clOrdIDs = append(o.clOrdIDs, clOrdID)
	}
	if m.Has(wire.OrderQty) {
		o.quantity = m.Quantity(wire.OrderQty).Exact()
	} else if request != nil {
		o.quantity = request.Quantity(wire.OrderQty).Exact()
	}
	if err := o.book(m); err != nil {
		return err
	}
	if err := o.addsUp(m); err != nil || kind != traded {
		return err
	}
	return o.checkPrices(m, request, hasAverage)
}

// book adds a fill, or takes a busted one away.
func (o *followed) book(m *wire.Message) error {
	switch kindOf(m) {
	case traded:
		o.fills = append(o.fills, m)
		return expect.Message(m, m.Type(), expect.Is(wire.LastQty, expect.Present), expect.Is(wire.LastPx, expect.Present))
	case busted:
		i := slices.IndexFunc(o.fills, func(fill *wire.Message) bool { return m.Is(wire.ExecRefID, fill.Text(wire.ExecID)) })
		if i < 0 {
			return fmt.Errorf("%s has %q in ExecRefID (19), which is the ExecID of no fill that stands", expect.Summary(m), m.Get(wire.ExecRefID))
		}
		quantity := o.fills[i].Quantity(wire.LastQty)
		o.fills, o.busted = slices.Delete(o.fills, i, i+1), o.busted+quantity.Exact()
		return expect.Message(m, m.Type(), expect.Is(wire.LastQty, quantity))
	default:
		return nil
	}
}

func (o *followed) addsUp(m *wire.Message) error {
	var filled spec.Price
	for _, fill := range o.fills {
		filled += fill.Quantity(wire.LastQty).Exact()
	}
	leaves, wanted := o.quantity-filled-o.busted, []expect.Field{expect.Is(wire.CumQty, filled.String())}
	switch isFill := kindOf(m) == traded; {
	case isFill && leaves < 0:
		return fmt.Errorf("%s fills %v of an order for %v", expect.Summary(m), filled, o.quantity)
	case isFill && leaves > 0:
		wanted = append(wanted, expect.Field{Tag: wire.OrdStatus, Values: []string{"0", "2"}, Not: true})
	case isFill:
		wanted = append(wanted, expect.Field{Tag: wire.OrdStatus, Values: []string{"0", "1"}, Not: true})
	}
	if done(m) {
		leaves = 0
	}
	return expect.Message(m, m.Type(), append(wanted, expect.Is(wire.LeavesQty, leaves.String()))...)
}

// checkPrices holds a fill to the order's limit, and its AvgPx to the fills, as far as its last digit.
func (o *followed) checkPrices(m, request *wire.Message, hasAverage bool) error {
	number := func(m *wire.Message, tag wire.Tag) decimal.Decimal { return m.Quantity(tag).Exact().Decimal() }
	if request != nil && request.Has(wire.Price) {
		beyond := map[string]int{"1": 1, "2": -1}[request.Text(wire.Side)]
		if beyond != 0 && number(m, wire.LastPx).Cmp(number(request, wire.Price)) == beyond {
			return expect.Failure(m, report.Difference{Field: "LastPx (31)", Expected: request.Text(wire.Price) + " or better", Received: m.Text(wire.LastPx)})
		}
	}
	shown, err := decimal.NewFromString(m.Text(wire.AvgPx))
	if filled := number(m, wire.CumQty); hasAverage && err == nil && filled.IsPositive() {
		const finest = -4
		var cost decimal.Decimal
		for _, fill := range o.fills {
			cost = cost.Add(number(fill, wire.LastPx).Mul(number(fill, wire.LastQty)))
		}
		if mean := cost.Div(filled); mean.Sub(shown).Abs().GreaterThanOrEqual(decimal.New(1, max(shown.Exponent(), finest))) {
			return expect.Failure(m, report.Difference{Field: "AvgPx (6)", Expected: mean.Round(8).String() + ", the mean of LastPx (31)", Received: m.Text(wire.AvgPx)})
		}
	}
	return nil
}
