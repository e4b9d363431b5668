package operator

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestCrashLosesAndDoublesNothing(t *testing.T) {
	t.Parallel()
	crashUnderLoad(t, harness.Binary)
}

func TestPowerCutLosesAndDoublesNothing(t *testing.T) {
	t.Parallel()
	program, err := harness.UnreliableBinary()
	harness.Check(t, err)
	t.Logf("%d kills left a torn tail", crashUnderLoad(t, program))
}

// crashUnderLoad kills a venue again and again while four brokers trade through
// calls, fixings and snapshots, and then audits what they were told.
func crashUnderLoad(t *testing.T, program string) (tornTails int) {
	kills := *harness.CrashKills
	if testing.Short() {
		kills = 6
	}
	v := harness.NewVenue(t, "journal: {snapshot_bytes: 4096}\nlimits: {remembered_ids: 50}\nfix: {log: {enabled: false}}")
	v.Program = []string{program}
	var address atomic.Pointer[string]
	address.Store(new(v.Start().FIX))
	var brokers []*harness.OMS
	for n := range uint64(4) {
		brokers = append(brokers, harness.StartOMS(t, fmt.Sprint("BROKER", n+1), *harness.CrashSeed+n, func() string { return *address.Load() }))
	}

	random := rand.New(rand.NewPCG(*harness.CrashSeed, 1))
	for range kills {
		for _, symbol := range harness.LoadSymbols[:2] {
			v.Request("POST", "/api/v1/instruments/"+symbol+"/phase", `{"phase":"call"}`) // refused if one is still running
		}
		brokers[random.IntN(len(brokers))].AwaitProgress(20 + random.IntN(100))
		// The kill races a move of the clock, which may extend the calls or fix them.
		go advanceUnwatched(v.HTTP, 20*random.IntN(10))
		time.Sleep(time.Duration(random.IntN(4000)) * time.Microsecond)
		v.CrashAndRestart()
		address.Store(new(v.FIX))
		tornTails += strings.Count(v.Log.String(), "torn tail")
	}

	for _, symbol := range harness.LoadSymbols[:2] {
		v.SetPhase(symbol, "continuous")
	}
	harness.Audit(t, brokers)
	v.Stop()
	harness.Contains(t, harness.Run(t, "journal", "verify", "--data", v.Data()).Succeeds(t), "a start restores 0 open orders")
	if cuts, _ := filepath.Glob(filepath.Join(v.Data(), "journal", "*.journal")); len(cuts) < kills {
		t.Errorf("only %d snapshots were begun in %d runs", len(cuts), kills)
	}
	return tornTails
}

// advanceUnwatched asks a venue that is about to die to move its clock.
func advanceUnwatched(address string, seconds int) {
	body := strings.NewReader(`{"advance":"` + strconv.Itoa(seconds) + `s"}`)
	if response, err := (&http.Client{Timeout: harness.Patience}).Post("http://"+address+"/api/v1/clock", "application/json", body); err == nil {
		_ = response.Body.Close()
	}
}
