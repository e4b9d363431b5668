package filter

import (
	"fmt"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// When the upstream's sequence numbers are reset, neither side can ask for what
// it missed. The filter sends no request again, since that could double an order.
// It asks where each open order stands.

const inquiryFormat = "%s %d %d"

// inquire sends an OrderStatusRequest whose id names the order, and the last request sent before it.
func (t turn) inquire(o *routing.Order) {
	id := fmt.Sprintf(inquiryFormat, t.table.Counters.Prefix, o.ID, t.table.Counters.Request)
	t.sendUpstream(t.compose(wire.OrderStatusRequest, o, nil), nil, o, []wire.Edit{
		{Tag: wire.ClOrdID, Value: t.upstreamID(o.Current)}, {Tag: wire.OrderID, Value: o.UpstreamID}, {Tag: wire.OrdStatusReqID, Value: id},
	})
}

func (t turn) inquiryOf(m *wire.Message) (order, through routing.Number, ours bool) {
	if !m.Has(wire.OrdStatusReqID) {
		return 0, 0, false
	}
	var prefix string
	_, err := fmt.Sscanf(m.Text(wire.OrdStatusReqID), inquiryFormat, &prefix, &order, &through)
	return order, through, err == nil && prefix == t.table.Counters.Prefix
}

// settleDoubt takes the answer to an inquiry. The upstream has by then dealt with
// every request up to through that reached it, so any that is still pending did not.
func (t turn) settleDoubt(m *wire.Message, n, through routing.Number) {
	if o := t.table.Order(n); o == nil || !o.InDoubt {
		return
	}
	o := *t.table.Order(n)
	o.InDoubt = false
	switch filled, _ := m.Quantity(wire.CumQty).Ceil(); {
	case !m.Is(wire.OrdStatus, rejected):
		if filled > o.Filled {
			t.Log.Error().Str("session", string(o.Session)).Str("order", o.ClOrdID).Int64("quantity", filled-o.Filled).
				Msg("fills were lost with the upstream's reset; they are counted, and the client is sent the order's status")
		}
		t.progress(m, o, t.requestOf(m.Text(wire.ClOrdID)))
	case o.Status == venue.Working && !o.Awaits(n):
		t.Log.Error().Str("session", string(o.Session)).Str("order", o.ClOrdID).Msg("the upstream no longer knows a working order; it is taken as cancelled")
		o.Status = venue.Cancelled
		t.emit(&o)
		t.execute(t.occasion(&o), &venue.Execution{What: venue.OrderEnded, Order: o.Order, Reason: venue.Lost})
	default:
		t.emit(&o)
	}
	if now := t.table.Order(n); now != nil {
		for _, pending := range now.Pending {
			if pending <= through {
				t.fail(t.table.Request(pending), validate.UpstreamDown.Refuse("the request was lost when the session with the venue was reset, and is not in force"))
			}
		}
	}
}
