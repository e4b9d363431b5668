package venue_test

import (
	"bytes"
	"fmt"
	"iter"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/spec"
)

func (m *market) bust(t *rapid.T) {
	_ = m.Execute(m.now, venue.Bust{Trade: pick[venue.TradeID](t, "trade", 1, 2, 3)}, m.desk) // there may be none
}

func TestASnapshotReadBetweenCommandsIsOfOneMoment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := &market{desk: newDesk(t, func(d *desk) { d.options.RememberedIDs, d.options.RememberedTrades = 10, 3 })}
		var (
			want, got ledger.Outcome
			next      func() (venue.Event, bool)
		)
		read := func(events int) {
			for ; events > 0 && next != nil; events-- {
				if e, more := next(); more {
					m.encoder.Append(&got, got.At, e)
				} else if next = nil; !bytes.Equal(got.Events, want.Events) {
					t.Fatalf("the snapshot has changed with the venue")
				}
			}
		}
		actions := m.actions()
		delete(actions, "restart")
		actions["bust"] = m.bust
		actions["read"] = func(*rapid.T) { read(1) }
		actions["freeze"] = func(t *rapid.T) {
			if next != nil || m.requests < 15 {
				t.Skip()
			}
			want = snapshotOf(m.Venue)[0]
			got = ledger.Outcome{At: want.At}
			market, orders := m.Freeze()
			for e := range market {
				m.encoder.Append(&got, got.At, e)
			}
			next, _ = iter.Pull(orders) // it is read to its end
		}
		t.Repeat(actions)
		read(1 << 30)
		m.checkRecovery(t)
	})
}

// post keeps reports in the order in which a session gets them: any that overtakes one that is owed is held.
type post struct {
	*desk
	sent, held []string
	holding    bool
}

func (p *post) Report(at time.Time, report venue.Report) {
	switch r := report.(type) {
	case *venue.Owing:
		p.holding = true
	case *venue.Execution:
		x := *r
		x.Refusal, x.Asked = nil, nil
		if line := fmt.Sprintf("%d %+v", at.UnixNano(), x); p.holding {
			p.held = append(p.held, line)
		} else {
			p.sent = append(p.sent, line)
		}
	}
}

func (p *post) tell(most int) {
	p.holding = false
	if p.Tell(most, p); p.Owes() {
		p.holding = true
	} else {
		p.sent, p.held = append(p.sent, p.held...), nil
	}
}

func TestOwedReportsAreThoseThatWouldHaveBeenMadeAtOnce(t *testing.T) {
	told := 0
	rapid.Check(t, func(t *rapid.T) {
		prompt, late := &post{desk: newDesk(t)}, &post{desk: newDesk(t, func(d *desk) { d.options.GreatFixing = 1 })}
		m := &market{desk: prompt.desk}
		both := func(command func() venue.Command) {
			for _, p := range []*post{prompt, late} {
				_ = p.Execute(m.now, command(), p) // one that fails changes nothing
			}
		}
		enter := func(t *rapid.T) {
			order := venue.NewOrder{Request: m.request(pick(t, "owner", firm1, firm2)), Order: drawOrder(t, pick(t, "side", spec.Buy, spec.Sell), pick(t, "symbol", symbols[1:]...))}
			both(func() venue.Command { return new(order) })
		}
		t.Repeat(map[string]func(*rapid.T){
			"enter": enter, "enter more": enter, "enter yet more": enter,
			"amend": func(t *rapid.T) {
				if m.OpenOrders() == 0 {
					t.Skip()
				}
				o := pick(t, "order", m.live()...)
				amend := venue.Amend{Change: venue.Change{Request: m.request(o.Owner), OrigClOrdID: o.ClOrdID}, Order: drawOrder(t, o.Side, o.Symbol)}
				both(func() venue.Command { return new(amend) })
			},
			"phase": func(t *rapid.T) {
				command := venue.SetPhase{Symbol: pick(t, "symbol", symbols[1:]...), Phase: pick(t, "phase", spec.Call, spec.Call, spec.Continuous)}
				both(func() venue.Command { return command })
			},
			"wait": func(t *rapid.T) {
				m.now = m.now.Add(pick(t, "wait", time.Second, 5*time.Minute))
				both(func() venue.Command { return venue.Tick{} })
			},
			"bust": func(t *rapid.T) {
				command := venue.Bust{Trade: pick[venue.TradeID](t, "trade", 1, 2, 3)}
				both(func() venue.Command { return command })
			},
			"crash": func(*rapid.T) {
				for _, p := range []*post{prompt, late} {
					p.Venue = p.replayed(p.options, p.journal)
				}
				both(func() venue.Command { return venue.Resume{} })
			},
			"tell": func(*rapid.T) {
				if late.Owes() {
					late.tell(1)
					told++
				}
			},
		})
		if late.tell(1 << 30); !slices.Equal(late.sent, prompt.sent) {
			t.Fatalf("the reports are\n%q\nand would have been\n%q", late.sent, prompt.sent)
		}
	})
	if told < 100 && !testing.Short() { // -short runs a fifth of the histories
		t.Errorf("only %d reports were told late", told)
	}
}
