package operator

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/server/api"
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
// calls, tunnels, busts and snapshots, and then audits what they were told.
func crashUnderLoad(t *testing.T, program string) (tornTails int) {
	kills := *harness.CrashKills
	if testing.Short() {
		kills = 6
	}
	rules := harness.WriteFile(t, t.TempDir(), "rules.yaml", "rules: [{products: [DI1], call: {cancel: free}, tunnels: {auction: 0.025, average: 0.03, protection: 0.02}}]")
	v := harness.NewVenue(t, "rules: {files: ["+strconv.Quote(rules)+"]}\njournal: {snapshot_bytes: 4096}\nlimits: {remembered_ids: 50}\nfix: {log: {enabled: false}}")
	v.Program = []string{program}
	var address atomic.Pointer[string]
	address.Store(new(v.Start().FIX))
	var brokers []*harness.OMS
	for n := range uint64(4) {
		o := harness.StartOMS(t, fmt.Sprint("BROKER", n+1), *harness.CrashSeed+n, func() string { return *address.Load() })
		o.With(func() { o.Varied = true })
		brokers = append(brokers, o)
	}

	random := rand.New(rand.NewPCG(*harness.CrashSeed, 1))
	for round := range kills {
		for _, symbol := range harness.LoadSymbols[:2] {
			phase := []string{"continuous", "call", "call"}[round%3]
			v.Request("POST", "/api/v1/instruments/"+symbol+"/phase", `{"phase":"`+phase+`"}`) // refused if a call is still running
		}
		if round%3 == 0 {
			v.Advance("70s")
			v.Request("POST", "/api/v1"+bustOfAny(v, random), "") // refused if it has been busted
		}
		brokers[random.IntN(len(brokers))].AwaitProgress(20 + random.IntN(100))
		// The kill races a bust, and a move of the clock, which may extend the calls or fix them.
		go postUnwatched(v.HTTP, bustOfAny(v, random), "")
		go postUnwatched(v.HTTP, "/clock", `{"advance":"`+strconv.Itoa(20*random.IntN(10))+`s"}`)
		time.Sleep(time.Duration(random.IntN(4000)) * time.Microsecond)
		v.CrashAndRestart()
		address.Store(new(v.FIX))
		tornTails += strings.Count(v.Log.String(), "torn tail")
	}

	for _, symbol := range harness.LoadSymbols[:2] {
		v.SetPhase(symbol, "continuous")
	}
	reports := harness.Audit(t, brokers)
	v.Stop()
	count := func(fields string) int {
		return len(slices.DeleteFunc(slices.Clone(reports), func(m harness.Message) bool { return !m.Matches(fields) }))
	}
	for what, fields := range map[string]string{
		"triggers": "636=Y", "refills": "150=D", "minimums not met": "150=4|110=100|14=0", "crosses": "150=F|548=r*", "busts": "150=H", "fills in a tunnel's call": "55=DI1F28|625=21",
	} {
		if t.Log(count(fields), what); count(fields) == 0 && kills >= 50 {
			t.Errorf("there were no %s to audit", what)
		}
	}
	listed := harness.Run(t, "journal", "trades", "--data", v.Data()).Succeeds(t)
	harness.Equal(t, "the trades that the journal lists", strings.Count(listed, "\n"), (count("150=F")-count("150=H"))/2)
	harness.Contains(t, harness.Run(t, "journal", "verify", "--data", v.Data()).Succeeds(t), "a start restores 0 open orders")
	if cuts, _ := filepath.Glob(filepath.Join(v.Data(), "journal", "*.journal")); len(cuts) < kills {
		t.Errorf("only %d snapshots were begun in %d runs", len(cuts), kills)
	}
	return tornTails
}

// bustOfAny is the path that busts one of the last trades, which is often from before a kill. With none, it finds nothing.
func bustOfAny(v *harness.Venue, random *rand.Rand) string {
	var last api.Trades
	harness.Check(v.T, json.Unmarshal([]byte(v.API("GET", "/trades", "")), &last))
	if len(last.Trades) == 0 {
		return "/trades/0/bust"
	}
	return "/trades/" + last.Trades[random.IntN(len(last.Trades))].ID + "/bust"
}

// postUnwatched asks something of a venue that is about to die.
func postUnwatched(address, path, body string) {
	if response, err := (&http.Client{Timeout: harness.Patience}).Post("http://"+address+"/api/v1"+path, "application/json", strings.NewReader(body)); err == nil {
		_ = response.Body.Close()
	}
}
