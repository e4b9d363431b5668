package harness

import (
	"cmp"
	"slices"
	"strconv"
	"testing"

	"github.com/shopspring/decimal"
)

// Audit winds down the brokers' trading, and then judges the venue by what they
// sent and received, and by nothing else. Every instrument must take cancels.
func Audit(t *testing.T, brokers []*OMS) {
	t.Helper()
	for _, o := range brokers {
		o.With(func() { o.Trading = false })
	}
	for _, o := range brokers {
		o.Await("has every answer", func() bool { return len(o.Unanswered) == 0 })
	}
	a := auditor{t: t, orders: map[string]*auditedOrder{}, live: map[string]*auditedOrder{}, trades: map[string][]Message{}}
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
}

type auditor struct {
	t            *testing.T
	orders, live map[string]*auditedOrder // by OrderID
	trades       map[string][]Message
}

type auditedOrder struct {
	last             Message
	queue            string // the symbol and the side
	rank, priority   int    // the price, lower being better; the ExecID that gave it its place
	quantity, filled int
	value            decimal.Decimal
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
			if m.Get(35) != "8" || m.Get(41) != "" || m.Get(150) == "0" || m.Get(150) == "8" {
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

// follow takes the reports of all brokers in the order of their ExecIDs.
func (a *auditor) follow(m Message) {
	id, execType := m.Get(37), m.Get(150)
	o := a.live[id]
	switch {
	case execType == "8":
		return
	case execType == "0" && a.orders[id] == nil:
		o = &auditedOrder{queue: m.Get(55) + m.Get(54)}
		a.orders[id], a.live[id] = o, o
	case o == nil || execType == "0" || o.last.Get(56) != m.Get(56):
		a.t.Fatalf("a report does not follow from the order's last: %s", m)
	case cmp.Or(m.Get(41), m.Get(11)) != o.last.Get(11):
		a.t.Fatalf("the ClOrdID chain is broken:\n%s\n%s", o.last, m)
	}
	rank := int(decimal.RequireFromString(m.Get(44)).Shift(3).IntPart()) * (2*m.Number(54) - 3)
	if execType == "0" || execType == "5" {
		if rank != o.rank || m.Number(38) > o.quantity {
			o.priority = m.Number(17)
		}
		o.rank, o.quantity = rank, m.Number(38)
	}
	if execType == "F" {
		a.fill(o, m)
	}
	leaves, average := o.quantity-o.filled, decimal.Zero
	if execType == "4" || execType == "C" {
		leaves = 0
	}
	if o.filled > 0 {
		average = o.value.DivRound(decimal.NewFromInt(int64(o.filled)), 8)
	}
	if rank != o.rank || m.Number(38) != o.quantity || m.Number(14) != o.filled || m.Number(151) != leaves || leaves < 0 || !average.Equal(decimal.RequireFromString(m.Get(6))) {
		a.t.Fatalf("a report's figures do not follow from the order's last:\n%s\n%s", o.last, m)
	}
	if o.last = m; leaves == 0 {
		delete(a.live, id)
	}
}

func (a *auditor) fill(o *auditedOrder, m Message) {
	for _, other := range a.live {
		if other.queue == o.queue && cmp.Or(cmp.Compare(other.rank, o.rank), cmp.Compare(other.priority, o.priority)) < 0 {
			a.t.Fatalf("a fill went out of priority:\n%s\npassed over\n%s", m, other.last)
		}
	}
	price := decimal.RequireFromString(m.Get(31))
	if int(price.Shift(3).IntPart())*(2*m.Number(54)-3) < o.rank {
		a.t.Fatalf("a fill is beyond the order's limit: %s", m)
	}
	o.filled += m.Number(32)
	o.value = o.value.Add(price.Mul(decimal.RequireFromString(m.Get(32))))
	a.trades[m.Get(527)] = append(a.trades[m.Get(527)], m)
}

func (a *auditor) checkTrades() {
	if len(a.trades) == 0 {
		a.t.Error("nothing traded")
	}
	for n := 1; n <= len(a.trades); n++ {
		sides := a.trades[strconv.Itoa(n)]
		if len(sides) != 2 || sides[0].Get(54) == sides[1].Get(54) ||
			!sides[0].Matches("55="+sides[1].Get(55)+"|31="+sides[1].Get(31)+"|32="+sides[1].Get(32)) {
			a.t.Fatalf("trade %d does not have two sides that agree: %v", n, sides)
		}
	}
}
