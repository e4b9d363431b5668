package check

import (
	"hash/maphash"
	"math/bits"

	"github.com/fixcall/fixcall/spec"
)

// id is a 128-bit hash of a ClOrdID.
type id [2]uint64

var idSeeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

func idOf(clOrdID string) id {
	return id{maphash.String(idSeeds[0], clOrdID), maphash.String(idSeeds[1], clOrdID)}
}

// use is a ClOrdID's. Its order is nil if the request named none that is known.
type use struct {
	id      id
	order   *order
	date    spec.Date
	refused bool
}

// session holds the ClOrdIDs that a client has used. It is a flat table, placed
// by the top bits of each id: a long log then costs one cache miss a request,
// where a map costs several, and growing it is one pass in order.
type session struct {
	slots []use
	count int
}

func (s *session) slot(key id) *use {
	at, _ := bits.Mul64(key[0], uint64(len(s.slots)))
	for s.slots[at].id != key && s.slots[at].id != (id{}) {
		at = (at + 1) & uint64(len(s.slots)-1)
	}
	return &s.slots[at]
}

// get is zero for an id that has not been used.
func (s *session) get(key id) use {
	if s.count == 0 {
		return use{}
	}
	return *s.slot(key)
}

func (s *session) put(u use) {
	if old := s.slots; 4*s.count >= 3*len(old) {
		s.slots = make([]use, max(2*len(old), 8))
		for _, kept := range old {
			if kept.id != (id{}) {
				*s.slot(kept.id) = kept
			}
		}
	}
	slot := s.slot(u.id)
	if slot.id != u.id {
		s.count++
	}
	*slot = u
}
