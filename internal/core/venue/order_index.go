package venue

import "github.com/fixcall/fixcall/auction"

// orderIndex finds live orders by id. Ids are given in sequence, so keeping runs
// of them together takes a third of a plain map's memory, and fewer cache misses.
type orderIndex struct {
	runs  map[OrderID]*[runLength]*order
	count int
}

const runLength = 16

// get is nil for an order that is not live.
func (x *orderIndex) get(id OrderID) *order {
	if run := x.runs[id/runLength]; run != nil {
		return run[id%runLength]
	}
	return nil
}

// of is the order that has a place in a book.
func (x *orderIndex) of(place *auction.Order) *order { return x.get(OrderID(place.ID)) }

func (x *orderIndex) add(o *order) {
	run := x.runs[o.id()/runLength]
	if run == nil {
		run = new([runLength]*order)
		x.runs[o.id()/runLength] = run
	}
	run[o.id()%runLength] = o
	x.count++
}

func (x *orderIndex) remove(id OrderID) {
	run := x.runs[id/runLength]
	if run[id%runLength] = nil; *run == [runLength]*order{} {
		delete(x.runs, id/runLength)
	}
	x.count--
}
