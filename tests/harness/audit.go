package harness

import (
	"cmp"
	"slices"
	"strconv"
	"testing"
)

// Audit winds down the brokers' trading, and then judges the venue by what they
// sent and received, and by nothing else. Every instrument must take cancels. It returns the ExecutionReports, in order.
func Audit(t *testing.T, brokers []*OMS) []Message {
	t.Helper()
	for _, o := range brokers {
		o.With(func() { o.Trading = false })
	}
	for _, o := range brokers {
		o.Await("has every answer", func() bool { return len(o.Unanswered) == 0 })
	}
	a := auditor{t: t, orders: map[string]*auditedOrder{}, live: map[string]*auditedOrder{}, trades: map[string][]Message{}, busts: map[string][]Message{}}
	var reports []Message
	for _, o := range brokers {
		// An order that the venue has lost will not be cancelled, and so stays live below.
		o.With(func() { o.send("q", "11=all|530=7|60=20260309-13:00:00") })
		o.CatchUp()
		o.CatchUp()
		own := a.checkAnswers(o)
		reports = append(reports, own...)
	}
	slices.SortFunc(reports, func(a, b Message) int { return cmp.Compare(a.Number(17), b.Number(17)) })
	for i, m := range reports {
		if i > 0 && m.Get(17) == reports[i-1].Get(17) {
			t.Fatalf("an ExecID was used twice:\n%s\n%s", reports[i-1], m)
		}
		a.follow(m)
	}
	a.checkTrades()
	for _, o := range a.live {
		t.Fatalf("an order was never finished: %s", o.last)
	}
	t.Logf("audited %d reports on %d orders, with %d trades", len(reports), len(a.orders), len(a.trades))
	return reports
}

type auditor struct {
	t             *testing.T
	orders, live  map[string]*auditedOrder // by OrderID
	trades, busts map[string][]Message     // by trade id
}

// checkAnswers sees that each request was answered once, and that the whole day
// can be had again unchanged. It returns the ExecutionReports.
func (a *auditor) checkAnswers(o *OMS) (executions []Message) {
	reports := 0
	o.With(func() {
		answers := map[string]int{}
		for _, m := range slices.DeleteFunc(slices.Clone(o.Received), func(m Message) bool { return !isReport(m) }) {
			if reports++; m.Get(35) == "8" {
				executions = append(executions, m)
			}
			if isAnswer(m) {
				answers[m.Get(11)]++
			}
			if m.Matches("58=DUPLICATE_ID*") {
				a.t.Errorf("a request was acted on twice: %s", m)
			}
		}
		for _, r := range o.Sent {
			if id := Message(r.fields).Get(11); id != "" && answers[id] != 1 {
				a.t.Errorf("%s's request %s had %d answers", o.Name, id, answers[id])
			}
		}
		o.resent = 0
		o.send("2", "7=1|16=0")
	})
	o.Await("has had every report again", func() bool { return o.resent == reports })
	return executions
}

// isAnswer reports whether a report answers a request, rather than coming unasked.
func isAnswer(m Message) bool {
	return m.Get(35) != "8" || m.Get(41) != "" || m.Get(150) == "0" && m.Get(636) != "Y" || m.Get(150) == "8"
}

func (a *auditor) checkTrades() {
	if len(a.trades) == 0 {
		a.t.Error("nothing traded")
	}
	for n := 1; n <= len(a.trades); n++ {
		id := strconv.Itoa(n)
		if !agree(a.trades[id]) || a.busts[id] != nil && !agree(a.busts[id]) {
			a.t.Fatalf("trade %d, or its bust, does not have two sides that agree: %v %v", n, a.trades[id], a.busts[id])
		}
	}
}

func agree(sides []Message) bool {
	return len(sides) == 2 && sides[0].Get(54) != sides[1].Get(54) &&
		sides[0].Matches("55="+sides[1].Get(55)+"|31="+sides[1].Get(31)+"|32="+sides[1].Get(32))
}
