package chunked_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fixcall/fixcall/internal/core/chunked"
)

func items[T any](q *chunked.Queue[T]) (all []T) {
	for i := range q.Len() {
		all = append(all, *q.At(i))
	}
	return all
}

func TestAViewKeepsWhatItsQueueHad(t *testing.T) {
	var (
		q, view      chunked.Queue[int]
		plain, shown []int
	)
	random := rand.New(rand.NewPCG(1, 1))
	for step := range 300 {
		for range random.IntN(100) {
			plain = append(plain, *q.Push(random.Int()))
		}
		n := random.IntN(min(len(plain), 90) + 1)
		q.Drop(n)
		if plain = plain[n:]; !slices.Equal(items(&q), plain) || !slices.Equal(items(&view), shown) {
			t.Fatalf("step %d: the queue or its view has the wrong items", step)
		}
		if step%50 == 0 {
			view, shown = q.View(), slices.Clone(plain)
		}
	}
	view, shown = q.View(), slices.Clone(plain)
	view.Detach()
	if *q.At(0) = -1; !slices.Equal(items(&view), shown) {
		t.Error("a detached view has changed with its queue")
	}
}

func TestAnIndexIsAMapInOrder(t *testing.T) {
	var x chunked.Index[uint64, uint64]
	plain, random := map[uint64]*uint64{}, rand.New(rand.NewPCG(1, 1))
	for step := range 2000 {
		id := random.Uint64N(100)
		if filling := step/500%2 == 0; filling == (random.IntN(20) > 0) {
			plain[id] = new(id)
			x.Put(id, plain[id])
		} else {
			delete(plain, id)
			x.Delete(id)
		}
		var up, down []*uint64
		for _, other := range slices.Sorted(maps.Keys(plain)) {
			if up = append(up, plain[other]); other <= id {
				down = append(down, plain[other])
			}
		}
		slices.Reverse(down)
		if x.Get(id) != plain[id] || x.Len() != len(plain) || !slices.Equal(slices.Collect(x.All()), up) || !slices.Equal(slices.Collect(x.Backward(id)), down) {
			t.Fatalf("step %d, on id %d: the index and the map differ", step, id)
		}
	}
}
