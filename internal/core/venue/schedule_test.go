package venue_test

import (
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// onTimetable opens at 09:00, calls at 16:40, trades again from 17:20 and ends at 18:00.
func onTimetable(d *desk) {
	d.options.Timetable = &venue.Timetable{Others: []venue.Step{
		{At: 9 * time.Hour, Phase: spec.Continuous},
		{At: 16*time.Hour + 40*time.Minute, Phase: spec.Call, Then: spec.Closed},
		{At: 17*time.Hour + 20*time.Minute, Phase: spec.Continuous},
		{At: 18 * time.Hour, Phase: spec.Closed},
	}}
}

func (d *desk) waitUntil(day spec.Date, timeOfDay time.Duration) {
	d.wait(day.At(timeOfDay).Sub(d.now))
}

func TestTimetableDay(t *testing.T) {
	d := newDesk(t, onTimetable)
	d.place("fro", "buy 10 FROF27 4.80")
	d.waitUntil(monday, 16*time.Hour+37*time.Minute)
	d.expectPhase("FROF27", spec.CancelOnly)
	d.expectPhase("DAPF27", spec.Continuous)

	d.wait(3*time.Minute + 10*time.Second)
	d.expect("16:40:00 FRC call started: FRCK26, FRCM26")
	d.expectPhase("FROK26", spec.Call)
	d.expectPhase("FROF27", spec.CancelOnly)
	d.place("joins", "buy 1 DAPF27 7") // a product with one block takes newcomers into its call
	d.wait(50 * time.Second)
	d.expectPhase("DAPF27", spec.Closed)
	d.expectPhase("DAPK27", spec.Closed)

	d.waitUntil(monday, 17*time.Hour+20*time.Minute)
	d.expectPhase("FROF27", spec.Continuous)
	d.lines = nil
	d.wait(40 * time.Minute)
	d.expect("joins day_ended", "fro day_ended")

	d.waitUntil(monday+5, 12*time.Hour)
	d.expectPhase("FROF27", spec.Closed) // Saturday
	d.waitUntil(monday+7, 9*time.Hour)
	d.expectPhase("FROF27", spec.Continuous)
}

func TestCallMissedDuringAStopIsHeldLate(t *testing.T) {
	d := newDesk(t, onTimetable)
	d.place("x", "buy 1 DAPF27 7")
	d.restart(7 * time.Hour)
	d.expectPhase("DAPF27", spec.Call)

	fresh := newDesk(t, onTimetable, func(d *desk) { d.now = monday.At(17 * time.Hour) })
	fresh.expectPhase("DAPF27", spec.Closed)
}

func TestDayOrdersNeverTradeOnTheNextDay(t *testing.T) {
	d := newDesk(t, onTimetable)
	d.phase("FROF27", spec.Call)
	d.place("buy", "buy 100 FROF27 4.80")
	d.place("sell", "sell 100 FROF27 4.80")
	d.restart(24 * time.Hour)
	d.expect("buy day_ended", "sell day_ended")
	d.expectPhase("FROF27", spec.Continuous)
}

func TestLeavingTheTimetableOpensTheVenue(t *testing.T) {
	d := newDesk(t, onTimetable)
	d.place("x", "buy 1 DAPF27 7")
	d.wait(10 * time.Hour)
	d.options.Timetable = nil
	d.restart(0)
	d.expectPhase("DAPF27", spec.Continuous)
}

func TestManualScheduleKeepsOrdersUntilTheirInstrumentExpires(t *testing.T) {
	d := newDesk(t)
	d.place("x", "buy 5 DOLJ26 5200")
	d.place("y", "buy 5 DOLJ26 5100")
	d.cancel("z", "y", spec.Buy, "DOLJ26")
	d.wait(24 * time.Hour)
	d.order("x", "buy 5 DOLK26 5200")
	d.order("y", "buy 5 DOLK26 5200") // spent ids are free again the next day
	d.expect("z requested", "x DUPLICATE_ID", "y working")
	d.waitUntil(spec.NewDate(2026, time.April, 1), 0)
	d.order("late", "buy 5 DOLJ26 5200")
	d.expect("x matured", "late EXPIRED")
}

func TestOrderRestingAcrossAChangeOfTick(t *testing.T) {
	d := newDesk(t, rulesFrom(t, "rules: [{products: [EUP], from: 2026-03-10, tick: 0.1}]"))
	d.place("off", "buy 1 EUPJ26 1167.95")
	d.place("on", "buy 1 EUPJ26 1167.90")
	d.wait(24 * time.Hour)
	d.place("sell", "sell 1 EUPJ26 1167")
	d.expect("off rules_changed", "on fills 1 at 1167.9", "sell fills 1 at 1167.9")
}

func TestHaltSuspendsACallWithoutFixingIt(t *testing.T) {
	d := newDesk(t)
	d.phase("FRCF28", spec.Call)
	d.place("buy", "buy 10 FRCF28 4.80")
	d.place("sell", "sell 10 FRCF28 market")
	d.phase("FRCF28", spec.Halted)
	d.wait(time.Hour)
	if err := d.Execute(d.now, venue.SetPhase{Symbol: "FRCF28", Phase: spec.CancelOnly}, d); err == nil {
		t.Error("a crossed book went to cancel_only")
	}
	d.phase("FRCF28", spec.Call)
	d.expect("10:00:00 FRC call started: FRCF28", "11:00:00 FRC call started: FRCF28")
	d.wait(time.Minute)
	d.expect("buy fills 10 at 4.8", "sell fills 10 at 4.8")
}

// toRandomExtension disturbs a call twice, and returns when its last extension began.
func (d *desk) toRandomExtension() time.Time {
	d.phase("FRCF28", spec.Call)
	d.place("sell", "sell 100 FRCF28 4.80")
	for _, id := range []string{"first", "second"} {
		d.wait(30 * time.Second)
		d.place(id, "buy 10 FRCF28 4.80")
		d.wait(30 * time.Second)
	}
	d.lines = nil
	return d.now
}

func TestRandomEndIsNeverGivenAway(t *testing.T) {
	ends := map[time.Duration]bool{}
	shared := newDesk(t).options.Random
	locked := rulesFrom(t, "rules: [{products: [FRC], call: {cancel: locked_at_end, cancel_lock: 1s}}]")
	for range 20 {
		d := newDesk(t, locked, func(d *desk) { d.options.Random = shared })
		began := d.toRandomExtension()
		if view := d.view("FRCF28"); view.Extensions != 2 || !view.Ends.IsZero() {
			t.Fatalf("the view is %+v", view)
		}
		d.cancel("c", "first", spec.Buy, "FRCF28")
		d.expect("c CANCEL_LOCKED")
		if end := d.Deadline().Sub(began); end <= 0 || end > time.Minute {
			t.Fatalf("the last extension lasts %v", end)
		}
		d.restart(time.Hour)
		ends[d.Deadline().Sub(d.now)] = true
	}
	if len(ends) < 18 {
		t.Errorf("after a restart, 20 calls had only these times left: %v", ends)
	}
}

func TestMassCancelLeavesLockedOrders(t *testing.T) {
	d := newDesk(t)
	d.phase("DI1F28", spec.Call)
	d.place("in", "buy 1 DI1F28 13")
	d.place("out", "buy 1 DI1F28 12")
	d.place("sell", "sell 1 DI1F28 13")
	d.lines = nil
	d.do(&venue.MassCancel{Request: venue.Request{Owner: firm1, ClOrdID: "all"}, Scope: venue.Scope{Side: spec.Buy}})
	d.expect("all cancels 1 and keeps 1", "out mass_cancel")
}

func TestAveragePriceIsExactAtTheLimits(t *testing.T) {
	d := newDesk(t)
	d.place("a", "buy 499999990 FRCF28 -999999999.98")
	d.place("b", "buy 500000000 FRCF28 -999999999.99")
	d.place("c", "sell 999999990 FRCF28 market")
	if got := d.last.Order.AveragePrice(); got != price("-999999999.985") {
		t.Errorf("the average price is %v", got)
	}
}
