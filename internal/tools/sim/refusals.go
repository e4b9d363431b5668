package sim

import (
	"fmt"
	"net/http"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// showRefusals has a broker make one mistake of each kind.
func (d *demo) showRefusals() {
	d.heading("A refusal of each kind")
	// The simulated participants are kept out, so that the brokers' orders rest as they are meant to.
	theirSwitch := "/firms/" + string(crowd.Firm) + "/kill"
	call[api.Firm](d, http.MethodPost, theirSwitch, api.None{})
	defer call[api.Firm](d, http.MethodDelete, theirSwitch, api.None{})
	buy := func(quantity, symbol, price string) order {
		return order{side: spec.Buy, quantity: quantity, symbol: symbol, price: price}
	}
	const maxShow = 210
	unsupported := buy("10", "FRCF28", "5.15")
	unsupported.extra = unsupported.extra.Int(maxShow, 10)
	d.setPhase("DI1F30", spec.Closed)
	for _, o := range []order{
		buy("10", "FRCF28", "5.155"), buy("15", "FRCF28", "5.15"), buy("0", "FRCF28", "5.15"), buy("10", "FRCF28", "9.00"),
		buy("5", "DOLF28", "-5200"), buy("10", "FRC28", "5.15"), buy("10", "FRCF26", "5.15"), buy("10", "DI1F30", "13.2"), unsupported,
		buy("5000", "FRCF28", "5.15"),
	} {
		d.refused("order", wire.NewOrderSingle, o)
	}

	// DI1 has the plain call rules, which lock an order that takes part in the price.
	d.setPhase("DI1F28", spec.Call)
	bid := *d.place(buy("20", "DI1F28", "13.2"))
	d.place(order{by: 1, side: spec.Sell, quantity: "20", symbol: "DI1F28", price: "13.2"})
	lower, stranger := bid, bid
	lower.price, stranger.id = "13.1", "never-sent"
	d.refused("order", wire.NewOrderSingle, bid)
	d.refused("amend", wire.OrderCancelReplaceRequest, lower)
	d.refused("cancel", wire.OrderCancelRequest, bid)
	d.refused("cancel", wire.OrderCancelRequest, stranger)
	d.setPhase("DI1F28", spec.Closed)
	d.refused("cancel", wire.OrderCancelRequest, bid)

	call[api.Firm](d, http.MethodPost, "/firms/1/kill", api.None{})
	d.refused("order", wire.NewOrderSingle, buy("10", "FRCF28", "5.15"))
	call[api.Firm](d, http.MethodDelete, "/firms/1/kill", api.None{})

	// The throttle counts by the wall clock, so the whole burst goes in one write.
	hasty := buy("1", "WDOF27", "5500")
	for i := 0; i < throttlePerSecond && d.err == nil; i++ {
		d.queue(wire.NewOrderSingle, &hasty)
	}
	d.refused("order", wire.NewOrderSingle, hasty)
}

const throttlePerSecond = 3

// limits leaves room for the calls. Only the mistakes reach them, or hours of trading.
func limits() []config.RiskLimit {
	return []config.RiskLimit{
		{MaxOrderQty: new(int64(2000)), MaxOpenOrders: new(int64(1000))},
		{Product: "FRC", MaxPosition: new(int64(20_000))},
		{Product: "FRO", MaxPosition: new(int64(300_000))},
		{Firm: "1", Product: "WDO", MaxMessagesPerSecond: new(int64(throttlePerSecond))},
	}
}

func (d *demo) refused(what string, msgType wire.Type, o order) {
	refusal := d.request(msgType, &o)
	if refusal == "" && d.err == nil {
		d.err = fmt.Errorf("the %s to %v ought to have been refused", what, &o)
	}
	d.print("%-6s %-26v %s", what, &o, refusal)
}
