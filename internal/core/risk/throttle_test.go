package risk_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func admitted(desk *risk.Desk, h risk.Holding, at time.Time) bool {
	return desk.Vet(at, &risk.Proposal{Holding: h, Side: spec.Buy, Terms: validate.Terms{Quantity: 1}, Received: at}, nil) == nil
}

func TestThrottleCountsEachFirmsLastSecond(t *testing.T) {
	var desk risk.Desk
	desk.SetLimits([]risk.Limit{{MaxMessagesPerSecond: new(int64(2))}})
	for i, step := range []struct {
		firm     risk.Firm
		millis   time.Duration
		admitted bool
	}{
		{"1", 0, true}, {"1", 600, true}, {"1", 999, false}, {"2", 999, true},
		{"1", 1000, true}, // the refused one was not counted
		{"1", 1599, false}, {"1", 1600, true},
		{"1", -60_000, true}, // the clock was set back
	} {
		if admitted(&desk, risk.Holding{Firm: step.firm}, opening.Add(step.millis*time.Millisecond)) != step.admitted {
			t.Errorf("step %d should be admitted: %t", i, step.admitted)
		}
	}
}

func TestNeitherNewLimitsNorOtherAccountsStartAThrottleAfresh(t *testing.T) {
	var desk risk.Desk
	throttle, busy := risk.Limit{Account: risk.Each, MaxMessagesPerSecond: new(int64(1))}, risk.Holding{Firm: "1", Account: "7"}
	desk.SetLimits([]risk.Limit{throttle})
	admitted(&desk, busy, opening)
	desk.SetLimits([]risk.Limit{{MaxOrderQty: new(int64(5))}, throttle})
	for account := range 5000 { // enough for idle accounts to be swept
		if !admitted(&desk, risk.Holding{Firm: "1", Account: fmt.Sprint("x", account)}, opening) {
			t.Fatalf("account %d was throttled", account)
		}
	}
	if busy.Account = "007 "; admitted(&desk, busy, opening) {
		t.Error("the account's count was lost")
	}
}
