package venue

import (
	"fmt"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/chunked"
	"github.com/fixcall/fixcall/spec"
)

// A great fixing takes effect all at once, and leaves its reports for later. They are part of the
// state until they are told, so that a venue which is rebuilt meanwhile owes just the same ones.

// debt is the reports that are owed, oldest first.
type debt struct {
	chunked.Queue[owed]
	// growing says that a great fixing is being applied.
	growing bool
	// overtaken says that a report has been made since, which any more would have to follow.
	overtaken bool
	last      *occasion
}

// owed is the compact form of an [Execution].
type owed struct {
	// order is as the report is to show it: the venue's own if it has finished, and otherwise a copy.
	order *order
	*occasion
	exec     ExecID
	trade    TradeID
	contra   *client
	quantity int64
}

// occasion is what a run of owed reports have in common.
type occasion struct {
	what   Happening
	at     time.Time
	price  spec.Price
	origin Origin
	reason EndReason
}

// owe notes the report of an event that has just been applied, if that is part of a great fixing.
func (v *Venue) owe(on occasion, r owed) {
	d := &v.debt
	if !d.growing {
		return
	}
	if on.at = v.now; d.last == nil || *d.last != on {
		d.last = new(on)
	}
	if r.occasion, r.order.client.owed = d.last, true; r.order.status == Working {
		r.order = new(*r.order)
	}
	d.Push(r)
}

// spare must come before any change to a finished order.
func (d *debt) spare(o *order) {
	for i := range d.Len() {
		if r := d.At(i); r.order == o {
			r.order = new(*o)
		}
	}
}

// Deferring comes before the events of a great fixing, and again after them. Their reports are owed.
type Deferring struct {
	On bool `json:"on"`
}

func (e *Deferring) apply(v *Venue) error {
	v.debt.growing = e.On
	return nil
}

// Owing says that reports are owed to sessions. Any later one, for them or for whoever
// gets copies, must wait until [Venue.Tell] has made them all.
type Owing struct{ Sessions []SessionID }

func (*Owing) isReport() {}

// deferring runs an instrument's fixing and, if it is a great one, leaves its reports owed.
func (v *Venue) deferring(in *instrument, fix func()) {
	if v.GreatFixing == 0 || in.open < v.GreatFixing || v.debt.Len() > 0 && v.debt.overtaken {
		fix()
		return
	}
	v.emit(&Deferring{On: true})
	fix()
	v.emit(&Deferring{})
	var owing Owing
	for _, c := range v.sortedClients() {
		if c.owed {
			owing.Sessions = append(owing.Sessions, c.Session)
		}
	}
	if owing.Sessions = slices.Compact(owing.Sessions); v.Owes() {
		v.report(&owing)
	}
	v.debt.overtaken = false
}

// Owes reports whether there is anything for [Venue.Tell].
func (v *Venue) Owes() bool { return v.debt.Len() > 0 }

// Tell makes the oldest reports that are owed, each at the time of its event. It fires no timer.
func (v *Venue) Tell(most int, sink Sink) {
	n := min(most, v.debt.Len())
	for i := range n {
		r := v.debt.At(i)
		x := v.executionOf(r.what, r.exec, r.order)
		if x.Reason = r.reason; r.what == OrderTraded {
			x.Fill = Fill{Trade: r.trade, Price: r.price, Quantity: r.quantity, Contra: r.contra.Firm, Origin: r.origin, Exec: r.exec}
		}
		sink.Report(r.at, x)
	}
	v.sink = sink
	v.emit(&Told{Reports: n})
}

// Told says that the oldest of the reports that were owed have been made.
type Told struct {
	Reports int `json:"reports"`
}

func (e *Told) apply(v *Venue) error {
	if e.Reports < 0 || e.Reports > v.debt.Len() {
		return fmt.Errorf("%d reports are owed, not %d", v.debt.Len(), e.Reports)
	}
	if v.debt.Drop(e.Reports); !v.Owes() {
		v.debt = debt{}
		for _, c := range v.clients {
			c.owed = false
		}
	}
	return nil
}
