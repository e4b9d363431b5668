package chunked

import "hash/maphash"

// Names is a map from names to items. A plain one scatters its pointers, and following those is
// most of a garbage collection. Here they lie in the order in which they came. The zero Names is empty.
type Names[T any] struct {
	slots  Queue[named[T]]
	byHash map[uint32]int32
	free   []int32
	// clashes has the few names whose hash was another's when they came.
	clashes map[string]*T
}

type named[T any] struct {
	name string
	item *T
}

// seed keeps anyone from choosing names that clash. Nothing else depends on it.
var seed = maphash.MakeSeed()

// find returns the slot that a name's hash has, which may be another name's, or nil.
func (n *Names[T]) find(name string) (slot *named[T], hash uint32) {
	hash = uint32(maphash.String(seed, name))
	if i, taken := n.byHash[hash]; taken {
		slot = n.slots.At(int(i))
	}
	return slot, hash
}

// Get is nil for a name that has no item.
func (n *Names[T]) Get(name string) *T {
	if slot, _ := n.find(name); slot != nil && slot.name == name {
		return slot.item
	}
	return n.clashes[name]
}

// Put gives a name an item, which must not be nil.
func (n *Names[T]) Put(name string, item *T) {
	if n.byHash == nil {
		n.byHash, n.clashes = map[uint32]int32{}, map[string]*T{}
	}
	switch slot, hash := n.find(name); {
	case slot != nil && slot.name == name:
		slot.item = item
	case slot != nil || n.clashes[name] != nil:
		n.clashes[name] = item
	case len(n.free) > 0:
		i := n.free[len(n.free)-1]
		n.byHash[hash], *n.slots.At(int(i)), n.free = i, named[T]{name, item}, n.free[:len(n.free)-1]
	default:
		n.byHash[hash] = int32(n.slots.Len())
		n.slots.Push(named[T]{name, item})
	}
}

// Delete takes a name's item away, if it has one.
func (n *Names[T]) Delete(name string) {
	if slot, hash := n.find(name); slot != nil && slot.name == name {
		*slot, n.free = named[T]{}, append(n.free, n.byHash[hash])
		delete(n.byHash, hash)
	}
	delete(n.clashes, name)
}
