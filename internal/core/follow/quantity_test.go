package follow_test

import (
	"encoding/json"
	"flag"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/core/follow"
)

// How reports are followed is tested from their fields, with their reader.

func TestQuantitiesAreExact(t *testing.T) {
	if err := flag.Set("rapid.seed", "5"); err != nil {
		t.Fatal(err)
	}
	number := rapid.StringMatching(`[0-9]{1,12}(\.[0-9]{0,18})?`)
	rapid.Check(t, func(t *rapid.T) {
		x, y := number.Draw(t, "x"), number.Draw(t, "y")
		a, errA := follow.ParseQuantity(x)
		b, errB := follow.ParseQuantity(y)
		want := decimal.RequireFromString(x).Sub(decimal.RequireFromString(y))
		got := a.Minus(b)
		if errA != nil || errB != nil || got.String() != want.String() || got.Ceil() != want.Ceil().IntPart() || a.Compare(b) != want.Sign() || got.Plus(b) != a {
			t.Fatalf("%s less %s is %v, with errors %v and %v; want %v", x, y, got, errA, errB, want)
		}
		var back follow.Quantity
		if text, _ := json.Marshal(got); json.Unmarshal(text, &back) != nil || back != got {
			t.Fatalf("%v came back from JSON as %v", got, back)
		}
	})
}
