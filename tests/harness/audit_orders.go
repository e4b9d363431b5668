package harness

import (
	"cmp"
	"math"
	"slices"

	"github.com/shopspring/decimal"
)

type auditedOrder struct {
	last Message
	rank int // the price, lower being better
	// It took its place in the queue between these two ExecIDs. They differ only for a triggered
	// stop, which enters the book unreported, some time before its instrument's next order.
	earliest, latest         int
	quantity, filled, busted int
	value                    decimal.Decimal
	// reached says that a trade has reached a waiting stop.
	reached bool
}

const unplaced = math.MaxInt

func (o *auditedOrder) waits() bool { return o.last.Get(40) == "4" }

// rankOf is a price of a report's, as its side ranks it.
func rankOf(m Message, price string) int {
	return int(decimal.RequireFromString(price).Shift(3).IntPart()) * (2*m.Number(54) - 3)
}

// follow takes the reports of all brokers in the order of their ExecIDs.
func (a *auditor) follow(m Message) {
	id, execType := m.Get(37), m.Get(150)
	o, triggered := a.orders[id], m.Get(636) == "Y"
	switch {
	case execType == "8":
		return
	case execType == "0" && o == nil:
		o = new(auditedOrder)
		a.orders[id], a.live[id] = o, o
	case o == nil || a.live[id] == nil && execType != "H" || execType == "0" && !triggered || o.last.Get(56) != m.Get(56):
		a.t.Fatalf("a report does not follow from the order's last: %s", m)
	case cmp.Or(m.Get(41), m.Get(11)) != o.last.Get(11):
		a.t.Fatalf("the ClOrdID chain is broken:\n%s\n%s", o.last, m)
	}
	switch exec := m.Number(17); {
	case triggered && !o.reached:
		a.t.Fatalf("no trade had reached a stop that was triggered: %s", m)
	case triggered:
		o.earliest, o.latest, o.reached = exec, unplaced, false
	case execType == "0" || execType == "5":
		a.newTerms(o, m)
	case execType == "D":
		o.earliest, o.latest = exec, exec
	case execType == "F":
		a.fill(o, m)
	case execType == "H":
		a.bust(o, m)
	}
	leaves, average := o.quantity-o.filled-o.busted, decimal.Zero
	if execType == "4" || execType == "C" || a.live[id] == nil {
		leaves = 0
	}
	if o.filled > 0 {
		average = o.value.DivRound(decimal.NewFromInt(int64(o.filled)), 8)
	}
	if rankOf(m, m.Get(44)) != o.rank || m.Number(38) != o.quantity || m.Number(14) != o.filled || m.Number(151) != leaves || leaves < 0 ||
		!average.Equal(decimal.RequireFromString(m.Get(6))) {
		a.t.Fatalf("a report's figures do not follow from the order's last:\n%s\n%s", o.last, m)
	}
	if o.last = m; leaves == 0 {
		delete(a.live, id)
	}
}

// newTerms follows an order or an amendment that has been taken, which shows that any cascade of stops is over.
func (a *auditor) newTerms(o *auditedOrder, m Message) {
	exec, rank := m.Number(17), rankOf(m, m.Get(44))
	for _, other := range a.live {
		if other.last.Get(55) != m.Get(55) {
			continue
		}
		if other.latest = min(other.latest, exec); other.reached {
			a.t.Fatalf("a stop was reached and not triggered: %s", other.last)
		}
	}
	if rank != o.rank || m.Number(38) > o.quantity || o.waits() {
		o.earliest, o.latest = exec, exec
	}
	o.rank, o.quantity = rank, m.Number(38)
}

func (a *auditor) fill(o *auditedOrder, m Message) {
	for _, other := range a.live {
		switch {
		case other.last.Get(55) != m.Get(55):
		case other.waits():
			other.reached = other.reached || rankOf(other.last, m.Get(31)) <= rankOf(other.last, other.last.Get(99))
		case other.last.Get(54) == m.Get(54) && other.latest != unplaced && cmp.Or(cmp.Compare(other.rank, o.rank), cmp.Compare(other.latest, o.earliest)) < 0:
			a.t.Fatalf("a fill went out of priority:\n%s\npassed over\n%s", m, other.last)
		}
	}
	if o.waits() || rankOf(m, m.Get(31)) < o.rank {
		a.t.Fatalf("a fill is of a waiting stop, or beyond the order's limit: %s", m)
	}
	if shown := m.Number(111); shown > 0 && m.Get(851) == "1" && m.Number(32) > shown {
		a.t.Fatalf("an iceberg was hit for more than it shows: %s", m)
	}
	o.add(m, m.Number(32))
	a.trades[m.Get(527)] = append(a.trades[m.Get(527)], m)
}

func (a *auditor) bust(o *auditedOrder, m Message) {
	itsFill := "17=" + m.Get(19) + "|37=" + m.Get(37) + "|31=" + m.Get(31) + "|32=" + m.Get(32)
	if !slices.ContainsFunc(a.trades[m.Get(527)], func(fill Message) bool { return fill.Matches(itsFill) }) {
		a.t.Fatalf("a bust names no fill of its order: %s", m)
	}
	o.add(m, -m.Number(32))
	o.busted += m.Number(32)
	a.busts[m.Get(527)] = append(a.busts[m.Get(527)], m)
}

func (o *auditedOrder) add(m Message, quantity int) {
	o.filled += quantity
	o.value = o.value.Add(decimal.RequireFromString(m.Get(31)).Mul(decimal.NewFromInt(int64(quantity))))
}
