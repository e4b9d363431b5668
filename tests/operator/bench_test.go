package operator

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

type benchResult struct {
	Requests, Refused, Watched int
	P50                        float64 `json:"p50_us"`
	Max                        float64 `json:"max_us"`
}

func bench(v *harness.Venue, args string) harness.Result {
	return harness.Run(v.T, append([]string{"bench", "--fix", v.FIX, "--http", v.HTTP, "--symbol", "FRCF28", "--json"}, strings.Fields(args)...)...)
}

func TestBenchSendsWhatItIsAskedToAndTidiesUp(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	for _, load := range []string{"--window 16 --drop-copies 1", "--rate 20000"} {
		var r benchResult
		harness.Check(t, json.Unmarshal([]byte(bench(v, "--call --sessions 3 --requests 1000 --mix order=2,amend=1,cancel=1 "+load).Succeeds(t)), &r))
		if r.Requests != 1000 || r.Refused != 0 || r.P50 <= 0 || r.Max < r.P50 || strings.Contains(load, "copies") && r.Watched < 1000 {
			t.Errorf("%s gave %+v", load, r)
		}
		harness.Equal(t, "the firms with no order left", strings.Count(v.API("GET", "/firms", ""), `"open_orders":0`), 8)
	}
	_, metrics := v.Request("GET", "/metrics", "")
	harness.Contains(t, metrics, `requests_total{type="G"}`, `requests_total{type="F"}`)

	v.SetPhase("FRCF28", "halted")
	bench(v, "--requests 5").Fails(t, "no request was accepted")
	bench(v, "--sessions 9").Fails(t, "BROKER9 could not log on")
	bench(v, "--mix cancel=1 --price 4.805").Fails(t, "give order a weight", "OFF_TICK")
	// The bad mix stops it too, so nothing is dialled even if the guard fails.
	harness.Run(t, "bench", "--fix", "192.0.2.1:9878", "--mix", "none").Fails(t, "--allow-remote")
}

// The acceptor answers nothing until it has every request, so the first one waits for the whole schedule.
func TestBenchKeepsToItsRateWhateverIsAnswered(t *testing.T) {
	t.Parallel()
	peer, finished := harness.Listen(t), make(chan harness.Result, 1)
	go func() {
		finished <- harness.Run(t, "bench", "--fix", peer.Address(), "--comp-id", "PEER", "--rate", "100", "--requests", "11", "--keep", "--json")
	}()
	c := peer.Logon(1)
	var orders []harness.Message
	for range 11 {
		orders = append(orders, c.Expect("35=D"))
	}
	for _, order := range orders {
		c.Send("8", "11="+order.Get(11)+"|150=0")
	}
	harness.FinishMonitor(c)
	var r benchResult
	if harness.Check(t, json.Unmarshal([]byte((<-finished).Succeeds(t)), &r)); r.Max < 99_000 || r.P50 < 49_000 {
		t.Errorf("the latencies are %+v", r)
	}
}

func TestGreatFixingCostsNoClientItsConnection(t *testing.T) {
	t.Parallel()
	each := 50_000
	if testing.Short() {
		each = 2_000
	}
	v := harness.StartVenue(t, "fix: {log: {enabled: false}}")
	v.SetPhase("FRCF28", "call")
	clients := []*harness.Client{v.Logon("BROKER1"), v.Logon("BROKER2")}
	for i, c := range clients {
		c.Dictionary = nil
		for first := 0; first < each; first += 1000 {
			var burst strings.Builder
			for n := range 1000 {
				burst.WriteString(c.Compose("D", harness.OrderFields(fmt.Sprint(first+n), []string{"buy", "sell"}[i]+" 10 FRCF28 4.80")))
			}
			c.Write(burst.String())
			for range 1000 {
				c.Next()
			}
		}
	}
	v.SetPhase("FRCF28", "closed")
	for n := range each {
		for _, c := range clients {
			c.Expect(fmt.Sprint("39=2|11=", n))
		}
	}
	clients[0].ExpectNothing()
	clients[1].ExpectNothing()
}
