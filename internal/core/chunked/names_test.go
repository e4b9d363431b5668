package chunked

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

// clashing finds two pairs of names, each of one hash.
func clashing() (names []string) {
	var none Names[int]
	seen := map[uint32]string{}
	for n := 0; len(names) < 4; n++ {
		name := strconv.Itoa(n)
		_, hash := none.find(name)
		if other, clash := seen[hash]; clash {
			names = append(names, name, other)
		}
		seen[hash] = name
	}
	return names
}

func TestNamesIsAMapEvenWhereHashesClash(t *testing.T) {
	var n Names[int]
	plain, names, random := map[string]*int{}, append(clashing(), "", "A", "B"), rand.New(rand.NewPCG(1, 1))
	for step := range 5000 {
		if name := names[random.IntN(len(names))]; random.IntN(2) == 0 {
			plain[name] = new(step)
			n.Put(name, plain[name])
		} else {
			delete(plain, name)
			n.Delete(name)
		}
		for _, name := range names {
			if n.Get(name) != plain[name] {
				t.Fatalf("step %d: %q has the wrong item", step, name)
			}
		}
	}
	if n.slots.Len() > len(names) {
		t.Errorf("%d names have taken %d slots", len(names), n.slots.Len())
	}
}
