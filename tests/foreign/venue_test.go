package foreign

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func history(seed uint64) (v *Venue, requests, answers []Message) {
	v = New(seed, Options{Lot: 10, Never: Replays, Legs: map[string][2]string{"DIIF27F28": {"DI1F27", "DI1F28"}}})
	broker := NewBroker(seed, "B", []string{"FRCF28", "DIIF27F28"}, []string{"1"})
	for step := range 100 {
		if step%4 == 0 {
			requests = append(requests, broker.Next())
			v.Receive(requests[len(requests)-1])
		}
		v.Step()
	}
	v.Settle()
	return v, requests, v.Take()
}

func TestASeedAlwaysGivesTheSameHistory(t *testing.T) {
	v, _, first := history(7)
	w, _, second := history(7)
	if !slices.Equal(first, second) || !slices.Equal(v.Copies(), w.Copies()) || !maps.Equal(v.Positions(), w.Positions()) {
		t.Error("two histories differ")
	}
}

func TestEachChangeHasOneOutcomeAndEveryWayOfTellingComesUp(t *testing.T) {
	var all strings.Builder
	for seed := range uint64(100) {
		v, requests, answers := history(seed)
		outcomes := map[string]int{}
		for _, m := range answers {
			if m.Get(35) != "8" || m.Get(150) == "5" || m.Get(150) == "4" {
				outcomes[m.Get(11)+m.Get(379)]++
			}
		}
		for _, m := range requests {
			// An order that was amended may later be cancelled unasked, under the same ClOrdID.
			if n := outcomes[m.Get(11)]; m.Get(35) == "F" && n != 1 || m.Get(35) == "G" && n != 1 && n != 2 {
				t.Fatalf("seed %d: %s has %d outcomes", seed, m, n)
			}
		}
		for _, m := range append(answers, v.Copies()...) {
			all.WriteString(string(m))
		}
	}
	for want := range strings.FieldsSeq("150=A 150=E 150=6 150=5|39=6 150=F|39=E 150=0|39=1 150=8|39=8 150=D 150=9 150=3 150=C 150=H|39=Z 150=G " +
		"20=1 20=2 39=5 442=2 102=1 102=3 35=j 35=n 35=AE 487=1 487=2 1180=B 200=202801 636=Y") {
		if !strings.Contains(all.String(), want+"|") {
			t.Errorf("no history has %s", want)
		}
	}
}
