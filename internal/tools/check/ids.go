package check

import (
	"hash/maphash"
	"math/bits"
)

// maxUnanswered bounds the requests that await an answer under one ClOrdID.
const maxUnanswered = 16

// clOrdID is the request that an id names, and the first of those sent under it that have had no answer.
type clOrdID struct {
	digest            digest
	names, unanswered *request
}

// first is the earliest unanswered request that suits, or nil.
func (id *clOrdID) first(suits func(*request) bool) *request {
	r := id.unanswered
	for r != nil && !suits(r) {
		r = r.next
	}
	return r
}

func (id *clOrdID) add(r *request) {
	end, waiting := &id.unanswered, 0
	for ; *end != nil; end = &(*end).next {
		waiting++
	}
	if *end = r; waiting == maxUnanswered {
		id.unanswered = id.unanswered.next
	}
}

func (id *clOrdID) remove(r *request) {
	for at := &id.unanswered; *at != nil; at = &(*at).next {
		if *at == r {
			*at, r.next = r.next, nil
			return
		}
	}
}

// digest is a 128-bit hash of a ClOrdID.
type digest [2]uint64

var seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// ids is a flat table, placed by the top bits of each digest: a long log then costs
// one cache miss a request, where a map costs several, and growing it is one pass in order.
type ids struct {
	slots []clOrdID
	count int
}

// of is an id's entry, which is added if need be. It is good until the next call.
func (t *ids) of(id string) *clOrdID {
	if old := t.slots; 4*t.count >= 3*len(old) {
		t.slots = make([]clOrdID, max(2*len(old), 8))
		for _, kept := range old {
			if kept.digest != (digest{}) {
				*t.slot(kept.digest) = kept
			}
		}
	}
	key := digest{maphash.String(seeds[0], id), maphash.String(seeds[1], id)}
	slot := t.slot(key)
	if slot.digest != key {
		slot.digest = key
		t.count++
	}
	return slot
}

func (t *ids) slot(key digest) *clOrdID {
	at, _ := bits.Mul64(key[0], uint64(len(t.slots)))
	for t.slots[at].digest != key && t.slots[at].digest != (digest{}) {
		at = (at + 1) & uint64(len(t.slots)-1)
	}
	return &t.slots[at]
}
