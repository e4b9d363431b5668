package venue

import (
	"iter"

	"github.com/fixcall/fixcall/internal/core/chunked"
)

// frozen is the orders, ids and trades as they were at one moment, while the venue goes on.
// It shares them with the venue, which leaves it a copy of whatever it is about to change.
type frozen struct {
	venue     *Venue
	lastOrder OrderID
	placed    chunked.Queue[*order]
	spent     []chunked.Queue[spentID]
	deals     deals
	changed   map[*order]*still
}

// still is an order as it was, with the part of it that was hidden.
type still struct {
	order
	hidden int64
}

// Freeze is [Venue.Snapshot] in two parts. The market is small, and must be read before the next
// command. Commands may run between the events of the orders, which are still as they are now.
// Those must be read, and before the next Freeze.
func (v *Venue) Freeze() (market, orders iter.Seq[Event]) {
	f := v.freeze()
	v.frozen = f
	return Described(v.describeMarket), Described(func(put func(Event)) {
		f.describe(put)
		v.frozen = nil
	})
}

func (v *Venue) freeze() *frozen {
	f := &frozen{venue: v, lastOrder: v.last.Order, placed: v.placed.View(), deals: deals{v.deals.View()}, changed: map[*order]*still{}}
	for _, c := range v.sortedClients() {
		f.spent = append(f.spent, c.spent.View())
	}
	return f
}

// spare must come before any change to an order. It does nothing if f is nil.
func (f *frozen) spare(o *order) {
	if f != nil && o.id() <= f.lastOrder && f.changed[o] == nil {
		was, hidden := f.read(o)
		f.changed[o] = &still{*was, hidden}
	}
}

// spareDeals must come before any change to a deal. It does nothing if f is nil.
func (f *frozen) spareDeals() {
	if f != nil {
		f.deals.Detach()
	}
}

func (f *frozen) read(o *order) (was *order, hidden int64) {
	if s := f.changed[o]; s != nil {
		return &s.order, s.hidden
	}
	if o.status == Working && o.shown != 0 {
		hidden = f.venue.instruments[o.symbol].hiddenOf(o)
	}
	return o, hidden
}

func (f *frozen) describe(put func(Event)) {
	var (
		accepted Accepted
		spent    Spent
	)
	for i := range f.placed.Len() {
		if o, hidden := f.read(*f.placed.At(i)); o.holds(i) {
			accepted.Order = o.state()
			accepted.Hidden = hidden
			put(&accepted)
		}
	}
	for _, ids := range f.spent {
		for i := range ids.Len() {
			o, _ := f.read(ids.At(i).order)
			spent = Spent{ClOrdID: ids.At(i).clOrdID, Order: o.state()}
			put(&spent)
		}
	}
	f.describeDeals(put)
}

func (f *frozen) describeDeals(put func(Event)) {
	var (
		finished Finished
		kept     Kept
	)
	for i := range f.deals.Len() {
		d := *f.deals.At(i) // a copy, since a bust may come between its events
		for _, side := range [...]leg{d.buy, d.sell} {
			if o, _ := f.read(side.order); o.status != Working {
				finished.Order = o.state()
				put(&finished)
			}
		}
		kept = Kept{d.trade(), ReferenceSet{Price: d.before.Price, Date: d.before.Date, Trade: d.before.trade}}
		put(&kept)
	}
}

// place puts an order at the back of its queue, with so much open and so much of that hidden.
func (v *Venue) place(in *instrument, o *order, open, hidden int64) {
	const slack = 256
	if v.placed.Len() > 2*v.orders.Len()+slack && v.frozen == nil {
		v.prunePlaced()
	}
	in.place(o, open, hidden)
	v.notePlace(o)
}

func (v *Venue) notePlace(o *order) {
	o.placedAt = int32(v.placed.Len())
	v.placed.Push(o)
}

// holds reports whether the order still has the place that it took at an index of [Venue.placed].
func (o *order) holds(i int) bool { return o.status == Working && int(o.placedAt) == i }

func (v *Venue) prunePlaced() {
	all := v.placed
	v.placed = chunked.Queue[*order]{}
	for i := range all.Len() {
		if o := *all.At(i); o.holds(i) {
			v.notePlace(o)
		}
	}
}
