package venue_test

import (
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// interrupted is a desk at which a tunnel has just stopped a trade in FRCF28 at 5.
func interrupted(t *testing.T, adjust ...func(*desk)) *desk {
	d := newDesk(t, append(adjust, rulesFrom(t, `rules: [{products: [FRC], tunnels: {auction: "2%", protection: 1}}]`))...)
	d.refer("FRCF28", "4.8")
	d.place("s", "sell 20 FRCF28 5")
	d.place("b", "buy 10 FRCF28 5")
	d.expect(d.now.Format("15:04:05") + " FRC call started by a tunnel: FRCF28")
	return d
}

func TestTunnelsCallClearsNothingAndSettlesNothing(t *testing.T) {
	d := interrupted(t)
	d.orderAs("close", "buy 10 FRCF28 market", lasting(validate.AtClose, 0))
	d.phase("FRCF28", spec.Halted)
	d.restartFromSnapshot()
	d.phase("FRCF28", spec.Call)
	d.lines = nil
	d.wait(time.Minute)
	d.expect("b fills 10 at 5", "s fills 10 at 5")
	view := d.view("FRCF28")
	d.expectEqual("what follows", []any{view.Phase, view.Settlement.Date != 0, *view.Tunnels.Auction, d.last.Fill.Origin, d.OpenOrders()},
		[]any{spec.Continuous, false, "{4.9 5.1}", venue.InTunnelCall, 2})
}

func TestTunnelsCallGivesWayToTheTimetable(t *testing.T) {
	d := interrupted(t, onTimetable, func(d *desk) { d.now = monday.At(16*time.Hour + 39*time.Minute + 30*time.Second) })
	d.wait(30 * time.Second)
	d.expect("b fills 10 at 5", "s fills 10 at 5", "s call_began", "16:40:00 FRC call started: FRCK26, FRCM26")
	d.wait(time.Minute)
	d.expectPhase("FRCF28", spec.CancelOnly)
}

func TestProtectionExtendsAScheduledCallThreeTimes(t *testing.T) {
	d := newDesk(t, rulesFrom(t, `rules: [{products: [DI1], tunnels: {protection: 0.09}}]`))
	d.refer(di1, "13")
	d.phase(di1, spec.Call)
	d.place("b", "buy 1 DI1F28 13.095")
	d.place("s", "sell 1 DI1F28 13.095")
	d.lines = nil
	d.wait(4 * time.Minute)
	const extended = " DI1 call extended: DI1F28"
	d.expect("10:01:00"+extended, "10:02:00"+extended, "10:03:00"+extended, "b fills 1 at 13.095", "s fills 1 at 13.095")
	d.expectEqual("the fill's origin", d.last.Fill.Origin, venue.InClosingCall)
	d.expectSettlement(di1, venue.P1, "13.095")
}

func TestExampleTunnels(t *testing.T) {
	rules, err := spec.Load(spec.Options{Files: []string{"../../../docs/tunnels.yaml"}})
	if err != nil {
		t.Fatal(err)
	}
	d := newDesk(t, func(d *desk) { d.options.Rules = rules })
	d.expectEqual("the tunnels with no centre", d.view("WDOJ26").Tunnels, venue.Bands{})
	d.refer("WDOJ26", "5300")
	b := d.view("WDOJ26").Tunnels
	d.expectEqual("WDO's tunnels", []spec.Band{*b.Rejection, *b.Auction, *b.Average, *b.Protection}, "[{5226 5374} {5263 5337} {5231.5 5368.5} {5207.5 5392.5}]")
	d.order("high", "buy 1 WDOJ26 5374.5")
	d.expectB3Code(2179)
	d.do(crossOf("x", "buy 1 WDOJ26 5337.5", "sell 1 WDOJ26 5337.5"))
	d.expectB3Code(2505)
}

func TestPhaseRefusalSaysWhenOrHowItOpens(t *testing.T) {
	says := func(d *desk, symbol, want string) {
		t.Helper()
		d.order(symbol+d.now.Format(time.Stamp), "buy 10 "+symbol+" 5")
		if r := d.last.Refusal; r == nil || r.Code != validate.Phase || !strings.HasSuffix(r.Text, want) || len(r.Error()) > 250 {
			t.Errorf("at %v the refusal is %v, want it to end %q", d.now, r, want)
		}
	}
	d := newDesk(t)
	d.phase(di1, spec.Halted)
	says(d, di1, "fixcall ctl phase DI1F28 continuous")
	d.do(venue.SetProductPhase{Product: "FRO", Phase: spec.Call})
	says(d, "FROK26", "Its call starts at 10:03:00, Sao Paulo time")
	says(d, "FROF28", "starts when block 2 has ended")
	d.wait(time.Hour)
	says(d, "FROF28", "fixcall ctl product-phase FRO continuous")

	d = newDesk(t, onTimetable, func(d *desk) { d.now = monday.At(8 * time.Hour) })
	says(d, di1, "It opens at 09:00:00, Sao Paulo time")
	d.waitUntil(monday, 17*time.Hour)
	says(d, di1, "It opens at 17:20:00, Sao Paulo time")
	d.waitUntil(monday+4, 19*time.Hour)
	says(d, di1, "at 09:00:00 on 2026-03-16, Sao Paulo time")
}
