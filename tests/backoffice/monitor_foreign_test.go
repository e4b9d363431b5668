package backoffice

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/tests/foreign"
	"github.com/fixcall/fixcall/tests/harness"
)

func TestMonitorIsRightAboutForeignVenuesThroughKillsAndDisconnects(t *testing.T) {
	t.Parallel()
	for seed, style := range []foreign.Style{foreign.CME, foreign.FIXT, foreign.B3, foreign.Both} {
		t.Run(string(style), func(t *testing.T) {
			t.Parallel()
			const always = foreign.PendingStates | foreign.NewOrderIDs | foreign.Busts | foreign.Corrections | foreign.Replays | foreign.Fractions | foreign.LateClock
			venue := foreign.New(uint64(seed), foreign.Options{Style: style, Lot: 10, Always: always, Never: foreign.BustsFirst | foreign.Maturities})
			server, broker := foreign.Serve(t, venue), foreign.NewBroker(1, "B1", []string{"DI1F27", "DI1F28"}, []string{"1001", "2002"})
			trade := func(v *foreign.Venue) {
				for fills, step := len(v.Fills()), 0; len(v.Fills()) < fills+4; step++ {
					if v.Step(); step%4 == 0 {
						v.Receive(broker.Next())
					}
				}
			}
			data, flags := t.TempDir(), []string{"--connect", server.Copies, "--fix-version", style.Version(), "--refusals", "off"}
			for range 3 {
				m := harness.StartMonitor(t, data, flags...)
				m.AwaitLive()
				server.Do(trade)
				m.Await(1, "fill")
				server.Drop()
				server.Do(trade)
				m.Kill()
			}
			var want []string
			var fills string
			server.Do(func(v *foreign.Venue) {
				v.Settle()
				want, fills = truth(v)
			})
			file := harness.WriteFile(t, t.TempDir(), "fills.csv", fills)
			output := harness.StartMonitor(t, data, append(flags, "--reconcile", file, "--fail-on-alert")...).Wait().Succeeds(t)
			var got []string
			for _, p := range harness.MonitorEvents(t, output, "position") {
				if p.Net+p.Buying+p.Selling != "000" {
					got = append(got, fmt.Sprintf("%s %s %s %v %v %v", p.Session, p.Account, cmp.Or(p.Contract, p.Symbol), p.Net, p.Buying, p.Selling))
				}
			}
			harness.Equal(t, "the positions", strings.Join(got, "\n"), strings.Join(want, "\n"))
		})
	}
}

// truth is a venue's positions that are not flat, in order, and its standing fills as a CSV.
func truth(v *foreign.Venue) (positions []string, fills string) {
	units := func(n int) decimal.Decimal { return foreign.Fraction.Mul(decimal.NewFromInt(int64(n))) }
	for h, p := range v.Positions() {
		if p.Net != 0 || p.Buying+p.Selling > 0 {
			positions = append(positions, fmt.Sprintf("%s %s %s %v %v %v", h.Session, h.Account, h.Symbol, units(p.Net), units(p.Buying), units(p.Selling)))
		}
	}
	var rows strings.Builder
	for _, f := range v.Fills() {
		if !f.Busted {
			fmt.Fprintf(&rows, "%s,%s,%s,%v,%s,%s\n", f.ExecID, f.Symbol, map[bool]string{true: "buy", false: "sell"}[f.Buy], units(f.Quantity), f.Price, f.Account)
		}
	}
	return slices.Sorted(slices.Values(positions)), "exec_id,symbol,side,quantity,price,account\n" + rows.String()
}

func TestMonitorNamesTheFlagForAnotherVersion(t *testing.T) {
	t.Parallel()
	server := foreign.Serve(t, foreign.New(1, foreign.Options{Style: foreign.FIX42}))
	harness.StartMonitor(t, t.TempDir(), "--connect", server.Copies, "--once").Wait().Fails(t, `speaks "FIX.4.2", not FIX.4.4; see --fix-version`)
}

func TestMonitorOpensRollsServesMetricsAndPostsAlerts(t *testing.T) {
	t.Parallel()
	var posted harness.Buffer
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(&posted, r.Body) }))
	defer hook.Close()
	peer, data := harness.Listen(t), t.TempDir()
	start := func(more ...string) *harness.Monitor {
		return harness.StartMonitor(t, data, append(more, "--connect", peer.Address(), "--sender", "FIXCALL", "--target", "PEER", "--position-limit", "105")...)
	}
	opening := harness.WriteFile(t, t.TempDir(), "opening.csv", "symbol,quantity\nFRCF28,99.5\n")
	m := start("--opening", opening, "--metrics", "127.0.0.1:0", "--webhook", hook.URL, "--roll-at", "off")
	peer.Logon(1).Send("8", monitorFill(1))
	harness.Eventually(t, "the alert is posted", func() bool { return strings.Contains(posted.String(), "is long 109.5, past the limit of 105") })

	address := regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(m.Stderr.String())
	response, err := http.Get("http://" + address + "/metrics")
	harness.Check(t, err)
	metrics, err := io.ReadAll(response.Body)
	harness.Check(t, err)
	harness.Check(t, response.Body.Close())
	harness.Contains(t, string(metrics), `fixcall_monitor_position{account="",contract="",session="BROKER1",symbol="FRCF28"} 109.5`,
		`fixcall_monitor_alerts_total{code="POSITION_LIMIT"} 1`, `fixcall_monitor_alerts_total{code="GAP"} 0`, `fixcall_monitor_feed_live{feed="FIXCALL"} 0`)
	m.Kill()

	// No feed answers, so it is the clock that rolls.
	m = start("--opening", opening, "--roll-at", time.Now().In(spec.Zone()).Add(2*time.Second).Format(time.TimeOnly))
	harness.Eventually(t, "the day has rolled", func() bool {
		snapshots, _ := filepath.Glob(filepath.Join(data, "journal", "*.snapshot"))
		return len(snapshots) > 0
	})
	m.Kill()
	harness.Contains(t, harness.StartMonitor(t, data, "--offline").Wait().Succeeds(t), `"net":109.5,"opening":109.5,"bought":0`)
}

func TestMonitorNeverClearsALogThatItCouldNotRead(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	report := func(seq int, fields string) string {
		return harness.Frame(fmt.Sprintf("35=8|34=%d|%s|", seq, fields)) + "\n"
	}
	fills := harness.WriteFile(t, dir, "fills.csv", monitorHeader+"e1,FRCF28,buy,10,4.80\n")
	for _, c := range [][2]string{
		{report(2, strings.Replace(monitorFill(2), "32=10", "32=ten", 1)), `UNREADABLE            the drop copy (`},
		{strings.Replace(report(2, monitorFill(2)), "FRCF28", "FRCF29", 1), "--ignore-framing"},
		{report(3, "37=9|17=9|150=0|55=FRCF28"), "--ignore-sequence"},
	} {
		got := harness.Run(t, "monitor", "--log", harness.WriteFile(t, dir, "copy.log", report(1, monitorFill(1))+c[0]), "--reconcile", fills)
		harness.Equal(t, "the status", got.Code, 1)
		harness.Contains(t, got.Stdout, c[1], "1 matching fill, 1 break")
	}
}
