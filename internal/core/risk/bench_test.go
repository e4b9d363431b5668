package risk_test

import (
	"fmt"
	"testing"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// BenchmarkAccounts is what an order and its cancel cost the venue, from the FIX message to the journal, when
// each account has an entry of its own and a position. Each order is on another account than the last, in no order.
func BenchmarkAccounts(b *testing.B) {
	const orders, stride = 10_000, 7919
	for _, n := range []int{1, 10_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			s := newService(b, false, 1<<40)
			defer s.stop()
			var (
				listed    []string
				positions []risk.Position
				limits    = []risk.Limit{{Accounts: &listed}}
			)
			for i := range n {
				listed = append(listed, fmt.Sprint(100_000+i))
				positions = append(positions, risk.Position{Holding: risk.Holding{Firm: "1", Account: listed[i], Symbol: "FRCF28"}, Net: 50})
				limits = append(limits, risk.Limit{Firm: "1", Account: listed[i], MaxOrderQty: new(int64(500)), MaxPosition: new(int64(1000)), MaxOpenOrders: new(int64(10))})
			}
			s.check(s.turns.Operate("", &venue.LimitsSet{Limits: limits}))
			s.check(s.turns.Operate("", &venue.SetPositions{Positions: positions}))
			var requests [orders][2][]byte
			for i := range requests {
				requests[i][0] = wire.Body(nil).Text(wire.MsgType, "D").Int(wire.ClOrdID, int64(i)).Text(wire.Account, listed[i*stride%n]).
					Text(wire.Symbol, "FRCF28").Text(wire.Side, "1").Text(wire.OrdType, limit).Text(wire.Price, "4.80").Int(wire.OrderQty, 10)
				requests[i][1] = wire.Body(nil).Text(wire.MsgType, "F").Int(wire.ClOrdID, int64(orders+i)).Int(wire.OrigClOrdID, int64(i)).
					Text(wire.Symbol, "FRCF28").Text(wire.Side, "1")
			}
			application, queue := s.turns.Applications()["1"], s.turns.Ledger().Session("1")
			var m wire.Message
			for i := 0; b.Loop(); i++ {
				for open, raw := range requests[i%orders] {
					_ = m.Parse(raw)
					s.sent++
					if application.Handle(&m, s.sent, opening); s.own.OpenOrders() != 1-open {
						b.Fatalf("request %d was refused", s.sent)
					}
					queue.Skip(1)
				}
			}
		})
	}
}
