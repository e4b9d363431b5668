// Package chunked holds millions of items in pieces, so that no step has to move them all.
package chunked

import "slices"

// Queue is a list that grows at one end and shrinks at the other. Neither growing it
// nor viewing it copies its items. The zero Queue is empty.
type Queue[T any] struct {
	chunks []*[chunkLength]T
	// dropped is how many items of the first chunk have gone.
	dropped, length int
}

const chunkLength = 256

// Len counts the items.
func (q *Queue[T]) Len() int { return q.length }

// At counts from the oldest.
func (q *Queue[T]) At(i int) *T {
	i += q.dropped
	return &q.chunks[i/chunkLength][i%chunkLength]
}

// Push adds the newest item, and returns its place.
func (q *Queue[T]) Push(item T) *T {
	if q.dropped+q.length == len(q.chunks)*chunkLength {
		q.chunks = append(q.chunks, new([chunkLength]T))
	}
	last := q.At(q.length)
	*last = item
	q.length++
	return last
}

// Drop removes the n oldest items.
func (q *Queue[T]) Drop(n int) {
	for q.dropped, q.length = q.dropped+n, q.length-n; q.dropped >= chunkLength; q.dropped -= chunkLength {
		q.chunks[0], q.chunks = nil, q.chunks[1:]
	}
}

// View shares the items that q has now, whatever is pushed or dropped later. It is only to be read.
func (q *Queue[T]) View() Queue[T] { return Queue[T]{slices.Clone(q.chunks), q.dropped, q.length} }

// Detach gives a view its own copy of the items.
func (q *Queue[T]) Detach() {
	for i, chunk := range q.chunks {
		q.chunks[i] = new(*chunk)
	}
}
