package risk_test

import (
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
)

func TestThrottleCountsEachFirmsLastSecond(t *testing.T) {
	var desk risk.Desk
	desk.SetLimits([]risk.Limit{{MaxMessagesPerSecond: new(int64(2))}})
	start := time.Unix(1_800_000_000, 0)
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
		if refusal := desk.Admit(risk.Holding{Firm: step.firm}, start.Add(step.millis*time.Millisecond)); (refusal == nil) != step.admitted {
			t.Errorf("step %d got %v", i, refusal)
		}
	}
}

func TestMaturitiesDoNotOffsetEachOther(t *testing.T) {
	var desk risk.Desk
	desk.SetPosition(risk.Holding{Firm: "1", Product: "FRC", Symbol: "FRCF28"}, 70)
	desk.SetPosition(risk.Holding{Firm: "1", Product: "FRC", Symbol: "FRCF29"}, -50)
	desk.SetPosition(risk.Holding{Firm: "1", Account: "A", Product: "FRC", Symbol: "FRCF29"}, 20)
	if use := desk.UseOf(&risk.Limit{Product: "FRC"}, "1"); use != (risk.Use{Long: 70, Short: 30}) {
		t.Errorf("the use is %+v", use)
	}
}
