package validate_test

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func TestConditions(t *testing.T) {
	type order = validate.Order
	const stop = validate.StopLimit
	for _, c := range []struct {
		order
		inCall bool
		want   string
		b3     int
	}{
		{order: order{Type: stop, StopPrice: "4.80", TimeInForce: validate.GoodTillCancel}},
		{order: order{Type: stop, StopPrice: "0"}}, // a rate's trigger may be zero
		{order: order{StopPrice: "0.00", Shown: "0", MinQuantity: "0"}},
		{order: order{Type: stop}, want: "BAD_PRICE needs its trigger"},
		{order: order{Type: stop, StopPrice: "4.795"}, want: "OFF_TICK StopPx (99): 4.795"},
		{order: order{Type: stop, StopPrice: "4.81"}, want: "BAD_PRICE send 4.81 or more", b3: 2058},
		{order: order{Type: stop, StopPrice: "4.79", Side: spec.Sell}, want: "BAD_PRICE send 4.79 or less", b3: 2059},
		{order: order{Type: stop, StopPrice: "4.80", TimeInForce: validate.ImmediateOrCancel}, want: "UNSUPPORTED Day, GTC or GTD", b3: 1016},
		{order: order{Type: stop, StopPrice: "4.80", TimeInForce: validate.FillOrKill}, want: "UNSUPPORTED Day, GTC or GTD", b3: 1018},
		{order: order{Type: stop, StopPrice: "4.80", Shown: "10"}, want: "UNSUPPORTED MaxFloor (111) is for limit orders"},
		{order: order{Type: stop, StopPrice: "4.80"}, inCall: true, want: "UNSUPPORTED during FRCF28's call", b3: 7046},
		{order: order{StopPrice: "4.80"}, want: "UNSUPPORTED only for a stop limit"},
		{order: order{Shown: "100"}},
		{order: order{Shown: "110"}, want: "BAD_QUANTITY at most the quantity 100", b3: 2046},
		{order: order{Shown: "15"}, want: "OFF_LOT MaxFloor (111): 15"},
		{order: order{Shown: "-10"}, want: "BAD_QUANTITY MaxFloor (111): -10"},
		{order: order{Shown: "10", Quantity: "10000"}},
		{order: order{Shown: "10", Quantity: "10010"}, want: "BAD_QUANTITY at least 20", b3: 2109},
		{order: order{Shown: "10", MinQuantity: "10"}, want: "UNSUPPORTED cannot have a minimum"},
		{order: order{Shown: "10"}, inCall: true, want: "UNSUPPORTED MaxFloor", b3: 7048},
		{order: order{MinQuantity: "100"}},
		{order: order{MinQuantity: "110"}, want: "BAD_QUANTITY MinQty (110) is 110"},
		{order: order{MinQuantity: "10"}, inCall: true, want: "UNSUPPORTED MinQty", b3: 7048},
		{order: order{SelfTrade: validate.CancelBoth + 1}, want: "UNSUPPORTED self-trade"},
	} {
		o, phase := c.order, map[bool]spec.Phase{false: spec.Continuous, true: spec.Call}[c.inCall]
		o.Side, o.Price, o.Quantity = max(o.Side, spec.Buy), "4.80", cmp.Or(o.Quantity, "100")
		_, refusal := validate.NewOrder(instrument(t, "FRCF28"), phase, o)
		if verdict(t, fmt.Sprintf("%+v", o), refusal, c.want); refusal != nil && refusal.B3Code != c.b3 {
			t.Errorf("%+v has B3's code %d, want %d", o, refusal.B3Code, c.b3)
		}
	}
}

func TestIcebergMayBeCutBelowWhatItShows(t *testing.T) {
	in := instrument(t, "FRCF28")
	in.MinShownLots = 3
	w := validate.Working{Side: spec.Buy, Terms: validate.Terms{Quantity: 100, Shown: 50}}
	for shown, want := range map[string]string{"50": "", "40": "BAD_QUANTITY at most", "20": "BAD_QUANTITY at least 30", "0": ""} {
		_, refusal := validate.Amendment(in, spec.Continuous, w, validate.Order{Symbol: in.Symbol, Side: spec.Buy, Quantity: "30", Price: "0", Shown: shown})
		verdict(t, "showing "+shown, refusal, want)
	}
}
