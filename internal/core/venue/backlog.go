package venue

import "slices"

// backlog is a queue that is kept in chunks, so that neither growing it nor viewing it copies its items.
type backlog[T any] struct {
	chunks []*[chunkLength]T
	// dropped is how many items of the first chunk have gone.
	dropped, length int
}

const chunkLength = 256

// at counts from the oldest.
func (b *backlog[T]) at(i int) *T {
	i += b.dropped
	return &b.chunks[i/chunkLength][i%chunkLength]
}

func (b *backlog[T]) push(item T) *T {
	if b.dropped+b.length == len(b.chunks)*chunkLength {
		b.chunks = append(b.chunks, new([chunkLength]T))
	}
	last := b.at(b.length)
	*last = item
	b.length++
	return last
}

// drop removes the n oldest items.
func (b *backlog[T]) drop(n int) {
	for b.dropped, b.length = b.dropped+n, b.length-n; b.dropped >= chunkLength; b.dropped -= chunkLength {
		b.chunks[0], b.chunks = nil, b.chunks[1:]
	}
}

// view shares the items that b has now, whatever is pushed or dropped later. It is only to be read.
func (b *backlog[T]) view() backlog[T] {
	return backlog[T]{slices.Clone(b.chunks), b.dropped, b.length}
}

// detach gives a view its own copy of the items.
func (b *backlog[T]) detach() {
	for i, chunk := range b.chunks {
		b.chunks[i] = new(*chunk)
	}
}
