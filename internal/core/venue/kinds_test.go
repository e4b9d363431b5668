package venue_test

import (
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// orderAs enters an order whose terms are adjusted first.
func (d *desk) orderAs(id, words string, adjust func(*validate.Order)) {
	o := written(words)
	adjust(&o)
	d.do(&venue.NewOrder{Request: venue.Request{Owner: firm1, ClOrdID: id}, Order: o})
}

func lasting(life validate.TimeInForce, until spec.Date) func(*validate.Order) {
	return func(o *validate.Order) { o.TimeInForce, o.ExpireDate = life, until }
}

func TestMarketToLimitRestsAtItsLastTrade(t *testing.T) {
	d := newDesk(t)
	toLimit := func(o *validate.Order) { o.Type = validate.MarketToLimit }
	d.orderAs("empty", "buy 10 FRCF28 market", toLimit)
	d.expect("empty BAD_PRICE")
	d.place("s1", "sell 10 FRCF28 -0.01")
	d.place("s2", "sell 10 FRCF28 0")
	d.orderAs("k", "buy 30 FRCF28 market", toLimit)
	d.expect("k working", "k fills 10 at -0.01", "s1 fills 10 at -0.01", "k fills 10 at 0", "s2 fills 10 at 0")
	d.restart(0)
	d.order("s3", "sell 10 FRCF28 -1")
	d.expect("s3 working", "k fills 10 at 0", "s3 fills 10 at 0")
}

func TestMarketOnAuctionIsOnlyForACall(t *testing.T) {
	d := newDesk(t)
	d.orderAs("early", "buy 100 FROF28 market", lasting(validate.AtAuction, 0))
	d.phase("FROF28", spec.Call)
	d.place("s", "sell 100 FROF28 4.80")
	d.orderAs("moa", "buy 200 FROF28 market", lasting(validate.AtAuction, 0))
	d.phase("FROF28", spec.Continuous)
	d.expect("early PHASE", "moa working", "moa fills 100 at 4.8", "s fills 100 at 4.8", "moa unfilled")
}

func TestMarketOnCloseWaitsForTheLastCall(t *testing.T) {
	d := newDesk(t, func(d *desk) {
		d.options.Timetable = &venue.Timetable{Others: []venue.Step{
			{At: 9 * time.Hour, Phase: spec.Continuous}, {At: 12 * time.Hour, Phase: spec.Call, Then: spec.Continuous},
			{At: 16 * time.Hour, Phase: spec.Call, Then: spec.Closed}, {At: 18 * time.Hour, Phase: spec.Closed},
		}}
		d.options.Products = []spec.Product{"FRC"}
	})
	d.orderAs("moc", "buy 10 FRCK26 market", lasting(validate.AtClose, 0))
	d.order("s1", "sell 10 FRCK26 4.80")
	d.expect("moc working", "s1 working")
	inCall := func(at time.Duration, id string) {
		d.wait(monday.At(at).Sub(d.now))
		d.restart(0)
		d.lines = nil
		d.place(id, "sell 10 FRCK26 4.80")
		d.phase("FRCK26", spec.Closed)
	}
	inCall(12*time.Hour, "s2")
	d.expect("s2 call_ended")
	inCall(16*time.Hour, "s3")
	d.expect("moc fills 10 at 4.8", "s3 fills 10 at 4.8")
}

func TestLastingOrdersOutliveTheDay(t *testing.T) {
	for name, schedule := range map[string]func(*desk){"manual": func(*desk) {}, "timetable": func(d *desk) {
		d.options.Timetable = &venue.Timetable{Others: []venue.Step{{At: 9 * time.Hour, Phase: spec.Continuous}, {At: 18 * time.Hour, Phase: spec.Closed}}}
	}} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, schedule)
			d.orderAs("past", "buy 1 DI1F28 13", lasting(validate.GoodTillDate, monday-1))
			d.orderAs("undated", "buy 1 DI1F28 13", lasting(validate.GoodTillDate, 0))
			d.orderAs("today", "buy 1 DI1F28 13", lasting(validate.GoodTillDate, monday))
			d.orderAs("saturday", "buy 1 DI1F28 13", lasting(validate.GoodTillDate, monday+5))
			d.orderAs("gtc", "buy 1 DI1F28 13", lasting(validate.GoodTillCancel, 0))
			d.expect("past EXPIRED", "undated UNSUPPORTED", "today working", "saturday working", "gtc working")
			d.wait(24 * time.Hour)
			d.expect("today day_ended")
			d.restart(6 * 24 * time.Hour)
			d.expect("saturday day_ended")
			d.order("s", "sell 1 DI1F28 13")
			d.expect("s working", "gtc fills 1 at 13", "s fills 1 at 13")
		})
	}
}
