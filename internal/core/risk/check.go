package risk

import (
	"fmt"
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Vet holds a proposal to the kill switch and the throttles, which count it if they
// let it by. Then it answers with invalid, if that is not nil, and then with the
// first limit that the proposal breaks. It may turn a market order into a limit order.
//
// A limit that cannot be worked out refuses. An amendment that only lowers risk passes.
func (d *Desk) Vet(now time.Time, p *Proposal, invalid *validate.Refusal) *validate.Refusal {
	if invalid == nil && p.Quantity <= p.Filled { // it leaves nothing working, as a cancel does
		return nil
	}
	p.Account = Account(p.Account)
	t := trial{Proposal: p, firm: d.firm(p.Firm), yielding: invalid == nil && p.yields()}
	var room [8]*rule
	rules := d.index.covering(room[:0], &p.Holding)
	if cut := t.yielding && p.Quantity < p.Replaces.Quantity; !cut {
		t.admit(rules)
	}
	if t.refusal == nil {
		t.refusal = invalid
	}
	if t.refusal != nil {
		return t.refusal
	}

	sent := t.sent(now)
	t.holdToEdge(rules)
	for i := 0; i < len(rules) && t.refusal == nil; i++ {
		r := rules[i]
		if !t.yielding {
			t.checkAccess(r)
			t.checkSize(r)
		}
		t.checkValue(r)
		t.checkCollars(r)
		if !t.yielding {
			t.checkExposure(r)
		}
		t.checkRepeats(r, &sent)
	}
	return t.refusal
}

// trial is a proposal on its way past the limits.
type trial struct {
	*Proposal
	firm     *firm
	yielding bool
	refusal  *validate.Refusal
}

// level is where a use stands against a limit.
type level uint8

const (
	within level = iota
	near
	over
)

func (l *Limit) gauge(used, most int64) level {
	switch {
	case used > most:
		return over
	case l.WarnPercent != nil && used > 0 && used >= share(most, *l.WarnPercent):
		return near
	default:
		return within
	}
}

// share is a percentage of up to 100, rounded up. It cannot overflow.
func share(whole, percent int64) int64 { return whole/100*percent + (whole%100*percent+99)/100 }

// note makes a refusal or an alert of a use that is not within its limit.
func (t *trial) note(r *rule, at level, key Key, value, use string) {
	if t.refusal != nil {
		return
	}
	scope := r.scope(&t.Holding)
	text := fmt.Sprintf("%s is %s for %s, and %s", key, value, scope, use)
	switch {
	case at == near:
		t.Alerts = append(t.Alerts, Alert{Firm: t.Firm, Kind: Near, Limit: key, Scope: scope, Text: text})
	case r.ReportOnly:
		t.Alerts = append(t.Alerts, Alert{Firm: t.Firm, Kind: WouldRefuse, Limit: key, Scope: scope, Text: text})
	case key == throttleKey:
		t.refusal = &validate.Refusal{Code: validate.Throttled, Text: text}
	default:
		t.refusal = &validate.Refusal{Code: validate.RiskLimit, Text: text}
	}
}

// measure holds a count to a limit, which may not be set.
func (t *trial) measure(r *rule, key Key, most *int64, used int64, use func(level) string) {
	if most == nil {
		return
	}
	if at := r.gauge(used, *most); at != within {
		t.note(r, at, key, fmt.Sprint(*most), use(at))
	}
}

func (t *trial) checkAccess(r *rule) {
	if r.Restricted {
		t.note(r, over, "restricted", "true", t.Symbol+" cannot be traded")
	}
	if r.Accounts != nil && !r.allowed[t.Account] {
		// The list may be other clients' accounts, so it is not shown.
		t.note(r, over, "accounts", "set", "the order has "+accountNamed(t.Account)+"; send one that is listed")
	}
}

func (t *trial) checkSize(r *rule) {
	use := func(level) string { return fmt.Sprintf("the order is for %d", t.Quantity) }
	t.measure(r, "max_order_qty", r.MaxOrderQty, t.Quantity, use)
	if t.Side == spec.Buy {
		t.measure(r, "max_buy_qty", r.MaxBuyQty, t.Quantity, use)
	} else {
		t.measure(r, "max_sell_qty", r.MaxSellQty, t.Quantity, use)
	}
}

// checkExposure lets by whatever does not add to a use, even one that is over its limit.
func (t *trial) checkExposure(r *rule) {
	if r.MaxPosition == nil && r.MaxLong == nil && r.MaxShort == nil && r.MaxOpenOrders == nil {
		return
	}
	change, counted := Working(t.Side, t.Quantity-t.Filled), &t.firm.whole
	if r.Account != "" {
		counted = t.firm.accounts[t.Account]
	}
	if r.Account == "" || SameAccount(t.WasAccount, t.Account) {
		change = change.Minus(t.Was)
	}
	before, exposure := counted.use(&r.Limit, &t.Holding)
	after := before.moved(exposure, exposure.Plus(change))

	key, oneSide, side, was, would := Key("max_long"), r.MaxLong, "long", before.Long, after.Long
	if t.Side == spec.Sell {
		key, oneSide, side, was, would = "max_short", r.MaxShort, "short", before.Short, after.Short
	}
	if would > was {
		use := func(level) string {
			return fmt.Sprintf("the worst case in %s would go from %d to %d %s", r.place(&t.Holding), was, would, side)
		}
		t.measure(r, "max_position", r.MaxPosition, would, use)
		t.measure(r, key, oneSide, would, use)
	}
	if after.Orders > before.Orders {
		t.measure(r, "max_open_orders", r.MaxOpenOrders, after.Orders, func(at level) string {
			if at == near {
				return fmt.Sprintf("the order makes %d", after.Orders)
			}
			return fmt.Sprintf("%d are open; cancel one first", before.Orders)
		})
	}
}
