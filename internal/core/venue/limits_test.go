package venue_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// worstCase is the position if every working order on a side fills. It goes by
// the trades and the live orders, and not by the risk package.
func (m *market) worstCase(live []venue.Order, side spec.Side, counts func(firm venue.Firm, account, symbol string) bool) (total int64) {
	bySymbol := map[string]int64{}
	for _, e := range m.trades {
		for own, party := range map[spec.Side]venue.Party{spec.Buy: e.Buy, spec.Sell: e.Sell} {
			if counts(party.Firm, party.Account, e.Symbol) {
				bySymbol[e.Symbol] += map[bool]int64{true: e.Quantity, false: -e.Quantity}[own == side]
			}
		}
	}
	for _, o := range live {
		if o.Side == side && counts(o.Firm, o.Account, o.Symbol) {
			bySymbol[o.Symbol] += o.Leaves()
		}
	}
	for _, quantity := range bySymbol {
		total += max(quantity, 0)
	}
	return total
}

func TestNoSequenceTakesAPositionPastItsLimit(t *testing.T) {
	limits := []risk.Limit{{Firm: "1", MaxPosition: new(int64(500))}, {Account: "Y", MaxPosition: new(int64(300))}}
	refusals := 0
	rapid.Check(t, func(t *rapid.T) {
		m := &market{desk: newDesk(t, func(d *desk) { d.options.Limits = limits })}
		actions := m.actions()
		actions[""] = func(t *rapid.T) {
			live := m.live()
			for _, l := range limits {
				for _, firm := range []venue.Firm{"1", "2"} {
					m.checkLimit(t, live, &l, firm)
				}
			}
		}
		t.Repeat(actions)
		m.checkRecovery(t)
		refusals += len(slices.DeleteFunc(m.lines, func(line string) bool { return !strings.HasSuffix(line, "RISK_LIMIT") }))
	})
	if refusals < 10 {
		t.Errorf("the limits refused only %d requests", refusals)
	}
}

func (m *market) checkLimit(t *rapid.T, live []venue.Order, l *risk.Limit, firm venue.Firm) {
	if l.Firm != "" && l.Firm != firm {
		return
	}
	var most risk.Use
	for _, symbol := range symbols { // each is of another product
		counts := func(f venue.Firm, account, s string) bool {
			return f == firm && s == symbol && (l.Account == "" || account == l.Account)
		}
		most.Long, most.Short = max(most.Long, m.worstCase(live, spec.Buy, counts)), max(most.Short, m.worstCase(live, spec.Sell, counts))
	}
	if counted := m.Desk().UseOf(l, firm); max(most.Long, most.Short) > *l.MaxPosition || counted.Long != most.Long || counted.Short != most.Short {
		t.Fatalf("firm %s could reach %+v under %+v, and is counted at %+v", firm, most, l, counted)
	}
}
