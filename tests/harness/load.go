package harness

import (
	"flag"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// The flags of the tests that kill a process under load.
var (
	CrashKills = flag.Int("kills", Scaled(9, 50), "how many times each crash test kills the venue; -short makes it 6")
	CrashSeed  = flag.Uint64("seed", 1, "the seed of the crash tests' orders and timing")
)

// LoadSymbols are those that an OMS trades: two that go through calls, and one that trades all along.
var LoadSymbols = []string{"FRCF28", "FROF28", "DI1F28"}

// workingOrder is an order that the OMS believes it can amend or cancel.
type workingOrder struct{ id, side, symbol string }

// Trade keeps a number of requests in flight. Call it within With.
func (o *OMS) Trade() {
	for o.Trading && len(o.Unanswered) < o.InFlight {
		id := "r" + strconv.Itoa(len(o.Sent))
		o.Unanswered[id] = true
		w := workingOrder{side: strconv.Itoa(1 + o.random.IntN(2)), symbol: LoadSymbols[o.random.IntN(len(LoadSymbols))]}
		msgType := "D"
		if n := len(o.working); n > 20 || n > 0 && o.random.IntN(4) == 0 {
			i := o.random.IntN(n)
			w, o.working[i], o.working = o.working[i], o.working[n-1], o.working[:n-1]
			msgType = []string{"F", "G"}[o.random.IntN(2)]
		}
		if o.Varied && msgType == "D" && o.random.IntN(12) == 0 {
			o.cross(id, w.symbol)
			continue
		}
		fields := fmt.Sprintf("11=%s|55=%s|54=%s|60=20260309-13:00:00|38=%d00", id, w.symbol, w.side, 1+o.random.IntN(5))
		if msgType != "F" {
			fields += fmt.Sprintf("|%s|453=2|448=%s|447=D|452=7|448=trader|447=D|452=36", o.terms(), o.Name)
		}
		if msgType != "D" {
			fields += "|41=" + w.id
		}
		o.send(msgType, fields)
	}
}

func (o *OMS) terms() string {
	kinds := []string{"40=2|44=4.8N"}
	if o.Varied {
		kinds = append(kinds, kinds[0], kinds[0], "40=4|44=4.8N|99=4.8N", "40=2|44=4.8N|111=100", "40=2|44=4.8N|110=100")
	}
	return strings.ReplaceAll(kinds[o.random.IntN(len(kinds))], "N", strconv.Itoa(o.random.IntN(5)))
}

func (o *OMS) cross(id, symbol string) {
	o.Unanswered[id+"s"] = true
	o.send("s", fmt.Sprintf("548=%s|549=1|550=0|552=2|54=1|11=%[1]s|38=100|54=2|11=%[1]ss|38=100|55=%s|60=20260309-13:00:00|40=2|44=4.8%d", id, symbol, o.random.IntN(5)))
}

// Await waits for a condition, which is tried under the lock.
func (o *OMS) Await(what string, holds func() bool) {
	o.t.Helper()
	Eventually(o.t, o.Name+" "+what, func() (ok bool) {
		o.With(func() { ok = holds() })
		return ok
	})
}

// AwaitProgress waits until some more requests have been answered.
func (o *OMS) AwaitProgress(answers int) {
	o.t.Helper()
	o.With(func() { answers += o.Answers })
	o.Await("has more answers", func() bool { return o.Answers >= answers })
}

// CatchUp waits until the venue has sent all that it has.
func (o *OMS) CatchUp() {
	o.t.Helper()
	var marker string
	o.With(func() {
		marker = "marker" + strconv.Itoa(len(o.Sent))
		o.send("1", "112="+marker)
	})
	o.Await("has caught up", func() bool { return o.heard == marker })
}

// Long reports whether the tests are to run in their long forms.
func Long() bool { return os.Getenv("FIXCALL_TEST_LONG") != "" }

// Scaled is the size of a test's short form, or of its long one.
func Scaled(short, long int) int {
	if Long() {
		return long
	}
	return short
}
