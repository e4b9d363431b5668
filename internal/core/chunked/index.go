package chunked

import (
	"iter"
	"maps"
	"slices"
)

// Index finds items by ids that are given in sequence. Keeping runs of them together takes
// a third of a plain map's memory, and fewer cache misses. The zero Index is empty.
type Index[ID ~uint64, T any] struct {
	runs  map[ID]*run[T]
	count int
}

const runLength = 16

type run[T any] [runLength]*T

// Len counts the items.
func (x *Index[ID, T]) Len() int { return x.count }

// Get is nil for an id that has no item.
func (x *Index[ID, T]) Get(id ID) *T {
	if r := x.runs[id/runLength]; r != nil {
		return r[id%runLength]
	}
	return nil
}

// Put gives an id an item, which must not be nil.
func (x *Index[ID, T]) Put(id ID, item *T) {
	r := x.runs[id/runLength]
	if r == nil {
		if x.runs == nil {
			x.runs = map[ID]*run[T]{}
		}
		r = new(run[T])
		x.runs[id/runLength] = r
	}
	if r[id%runLength] == nil {
		x.count++
	}
	r[id%runLength] = item
}

// Delete takes an id's item away, if it has one.
func (x *Index[ID, T]) Delete(id ID) {
	r := x.runs[id/runLength]
	if r == nil || r[id%runLength] == nil {
		return
	}
	x.count--
	if r[id%runLength] = nil; *r == (run[T]{}) {
		delete(x.runs, id/runLength)
	}
}

// Span yields, lowest first, every id that has an item now, among others near them.
// The index may change before it is read, or meanwhile.
func (x *Index[ID, T]) Span() iter.Seq[ID] {
	starts := slices.Collect(maps.Keys(x.runs))
	return func(yield func(ID) bool) {
		slices.Sort(starts)
		for _, start := range starts {
			for i := range ID(runLength) {
				if !yield(start*runLength + i) {
					return
				}
			}
		}
	}
}

// All yields the items, lowest id first.
func (x *Index[ID, T]) All() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for id := range x.Span() {
			if item := x.Get(id); item != nil && !yield(item) {
				return
			}
		}
	}
}

// Backward yields the items from an id down.
func (x *Index[ID, T]) Backward(from ID) iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for _, start := range slices.Backward(slices.Sorted(maps.Keys(x.runs))) {
			if start*runLength > from {
				continue
			}
			for i, item := range slices.Backward(x.runs[start][:]) {
				if item != nil && start*runLength+ID(i) <= from && !yield(item) {
					return
				}
			}
		}
	}
}
