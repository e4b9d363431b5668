package wire

import (
	"fmt"
	"testing"
)

func TestQuantityAtEachStrictness(t *testing.T) {
	shown := func(n int64, ok bool) string { return map[bool]string{true: fmt.Sprint(n), false: "no"}[ok] }
	for q, want := range map[Quantity]string{ // ceiling, exact
		"10": "10 10", "010.000000000": "10 10", "10.": "10 10", "10.25": "11 10.25", ".0": "0 0", "1.000000001": "no 1",
		"-1": "no -1", "+1": "no 0", "1e3": "no 0", "": "no 0", "1099511627775": "no 0",
	} {
		if got := fmt.Sprint(shown(q.Ceil()), " ", q.Exact()); got != want {
			t.Errorf("%q reads as %s, want %s", q, got, want)
		}
	}
}
