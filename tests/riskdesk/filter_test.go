package riskdesk

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestFilterKeepsClientsApart(t *testing.T) {
	t.Parallel()
	upstream := harness.StartVenue(t, "")
	f := harness.StartFilter(upstream, "", "")
	a, b, copied := f.Logon("BROKER1"), f.Logon("BROKER2"), f.Logon("DROPCOPY1")
	ack := a.Place("same", "buy 30 FRCF28 4.80")
	b.Place("same", "sell 10 FRCF28 4.80")
	a.Expect("150=F|11=same|54=1|14=10")
	b.Expect("150=F|11=same|54=2|39=2")
	b.Cancel("steal", "same", "buy FRCF28", "37="+ack.Get(37))
	b.Expect("35=9|102=1")
	b.Send("q", "11=all|530=7|60=20260309-13:00:00")
	b.Expect("35=r|531=7|533=0")
	a.Order("same", "buy 10 FRCF28 4.80")
	a.Expect("150=8|39=1|103=6|37=" + ack.Get(37))
	a.Order("tick", "buy 10 FRCF28 4.805")
	a.Expect("150=8|58=OFF_TICK*")

	// The second amendment follows the first before that is answered.
	a.Write(a.Compose("G", "41=same", harness.OrderFields("two", "buy 40 FRCF28 4.80")) + a.Compose("G", "41=two", harness.OrderFields("three", "buy 50 FRCF28 4.81")))
	a.Expect("150=5|11=two|41=same|38=40")
	a.Expect("150=5|11=three|41=two|38=50|14=10")
	a.Send("H", "11=same|55=FRCF28|54=1|790=s")
	a.Expect("150=I|11=three|39=1|151=40|6=4.80|790=s|37=" + ack.Get(37))
	a.Send("q", "11=all|530=7|60=20260309-13:00:00")
	a.Expect("35=r|533=1")
	a.Expect("150=4|11=three|41=|58=cancelled by a mass cancel")
	b.ExpectNothing()
	if copies := copied.Drain(); len(copies) != 10 || !copies[0].Matches("797=Y|115=BROKER1|11=same|17="+ack.Get(17)) {
		t.Errorf("the drop copy got %v", copies)
	}

	// What depends on the book is the upstream's to refuse.
	upstream.SetPhase("DI1F28", "call")
	a.Expect("35=B")
	a.Place("bid", "buy 5 DI1F28 13")
	a.Place("offer", "sell 5 DI1F28 13")
	a.Cancel("locked", "bid", "buy DI1F28")
	a.Expect("35=9|11=locked|41=bid|102=2|58=CANCEL_LOCKED*")
	f.Stop()
	harness.Contains(t, harness.Run(t, "journal", "verify", "--data", f.Data()).Succeeds(t), "2 open orders")
	f.Subcommand = "serve"
	f.RefusesToStart("the journal is a filter's")
}

func TestFilterQueuesNothingWhileTheUpstreamIsDown(t *testing.T) {
	t.Parallel()
	upstream := harness.StartVenue(t, "")
	f := harness.StartFilter(upstream, "", "")
	c := f.Logon("BROKER1")
	c.Place("before", "buy 10 FRCF28 4.80")
	upstream.Kill()
	f.AwaitUpstream("down")
	c.Order("during", "buy 10 FRCF28 4.80")
	c.Expect("150=8|103=0|58=UPSTREAM_DOWN*")
	c.Cancel("cancel", "before", "buy FRCF28")
	c.Expect("35=9|39=0|58=UPSTREAM_DOWN*")
	f.API("POST", "/firms/1/kill", "") // which alone does wait for the upstream
	f.CrashAndRestart()
	c.Reconnect(f)

	upstream.Start()
	c.Expect("150=4|11=before|378=8")
	harness.Contains(t, upstream.API("GET", "/firms/7", ""), `"open_orders":0`)
	c.ExpectNothing()
}

func TestFilterPassesGroupsAndUnknownTagsAndCountsWhatIsInFlight(t *testing.T) {
	t.Parallel()
	const extra = "453=2|448=a|447=D|452=7|802=1|523=x|803=1|448=b|447=D|452=36|9001=2|9002=p|9002=q"
	_, up, f, c := harness.ScriptedUpstream(t, "", `risk: [{max_position: 100}]`)
	c.Order("a", "buy 60 FRCF28 4.80", extra)
	order := up.Expect("35=D|38=60")
	harness.Contains(t, string(order), extra)
	c.Order("b", "buy 50 FRCF28 4.80")
	c.Expect("150=8|58=RISK_LIMIT: max_position is 100 for firm 1, and the worst case in FRC would go from 60 to 110 long")
	c.Send("H", "11=a|55=FRCF28|54=1")
	c.Expect("150=I|39=A")
	up.Send("8", harness.ReportOn(order, "17=e1|150=0|39=0|151=60.0|14=0.0"), extra)
	harness.Contains(t, string(c.Expect("150=0|11=a|17=e1")), extra)

	// A cut frees nothing until it is confirmed.
	c.Amend("c", "a", "buy 10 FRCF28 4.80")
	amendment := up.Expect("35=G|41=" + order.Get(11) + "|37=X-" + order.Get(11))
	c.Order("d", "buy 50 FRCF28 4.80")
	c.Expect("150=8|58=RISK_LIMIT*")
	up.Send("3", "45="+amendment.Get(34)+"|373=5|58=no")
	c.Expect("35=9|11=c|41=a|58=UNSUPPORTED: the upstream rejected the message: no")

	up.Send("8", harness.ReportOn(order, "17=e2|150=F|39=2|32=60|31=4.8|151=0|14=60"))
	c.Expect("150=F")
	up.Send("8", "97=Y", harness.ReportOn(order, "17=e2|150=F|39=2|32=60|31=4.8|151=0|14=60"))
	c.Expect("150=F|97=Y|17=e2")
	harness.Contains(t, f.API("GET", "/firms/1", ""), `"net":60,"buying":0`)
	up.Send("8", harness.ReportOn(order, "17=e3|19=e2|150=H|39=0|32=60|31=4.8|151=60|14=0"))
	c.Expect("150=H|11=a")
	harness.Contains(t, f.API("GET", "/firms/1", ""), `"net":0,"buying":60`)

	copied := f.Logon("DROPCOPY1")
	copied.Dictionary = nil
	copied.Drain()
	up.Send("8", "37=9|11=stranger|17=e4|150=F|39=2|55=FRCF28|54=1|32=10|31=4.8|151=0|14=10|6=0")
	copied.Expect("11=stranger|797=Y|115=")
	c.ExpectNothing()
}

func TestFilterResendsOnlyWhatIsAskedForAndNothingAfterAReset(t *testing.T) {
	t.Parallel()
	peer, up, f, c := harness.ScriptedUpstream(t, "", "")
	c.Order("a", "buy 10 FRCF28 4.80")
	first := up.Expect("35=D|34=2")
	f.Kill()
	f.Launch()
	up = harness.AnswerFilter(peer, "34=3|141=", 2)
	up.Send("2", "7=2|16=0")
	up.Expect("35=D|34=2|43=Y|11=" + first.Get(11))
	up.Expect("35=4|36=4")
	c.Reconnect(f.AwaitServing())
	c.Order("b", "buy 10 FRCF28 4.80")
	second := up.Expect("35=D")

	f.Kill()
	f.Settings = harness.Replaced(t, f.Settings, "retry:", "reset: always, retry:")
	f.Launch()
	up = harness.AnswerFilter(peer, "34=1|141=Y", 1)
	c.Reconnect(f.AwaitServing())
	up.Send("8", harness.ReportOn(first, "17=0|150=I|39=2|151=0|14=10|790="+up.Expect("35=H|11="+first.Get(11)).Get(790)))
	up.Send("8", harness.ReportOn(second, "17=0|150=I|39=8|103=5|151=0|14=0|790="+up.Expect("35=H|11="+second.Get(11)).Get(790)))
	c.Expect("150=I|11=a|39=2|790=")
	c.Expect("150=8|11=b|58=UPSTREAM_DOWN: the request was lost*")
	up.ExpectNothing()
	harness.Contains(t, f.API("GET", "/firms/1", ""), `"open_orders":0`, `"net":10`)
}

func TestFilterLogsOnWithAPasswordOverTLS(t *testing.T) {
	t.Parallel()
	const password = "correct horse"
	hash := harness.Hash(t, password)
	upstream := harness.NewVenue(t, fmt.Sprintf("fix: {tls: {cert: venue.pem, key: venue.key, client_ca: authority.pem}}\nsessions: [{comp_id: BROKER7, firm: '7', password_hash: %q}]", hash))
	authority := harness.Certificate(t, upstream.Dir, "authority", nil)
	harness.Certificate(t, upstream.Dir, "venue", authority)
	harness.Certificate(t, upstream.Dir, "BROKER7", authority)
	secure := fmt.Sprintf("tls: {ca: %s/authority.pem, cert: %[1]s/BROKER7.pem, key: %[1]s/BROKER7.key}", upstream.Dir)
	f := harness.NewFilter(t, upstream.Start().FIX, secure, "")
	f.Env = []string{"FIXCALL_UPSTREAM_PASSWORD=wrong"}
	f.Start().AwaitLog("the Logon was not accepted")
	harness.Contains(t, f.Log.String(), "logon refused: the CompID, password")
	f.Stop()

	f.Env = []string{"FIXCALL_UPSTREAM_PASSWORD=" + password}
	f.Start().AwaitUpstream("up").Logon("BROKER1").Place("a", "buy 10 FRCF28 4.80")
	f.Stop()
	for _, path := range append(f.Files("journal/*"), f.Files("log/*")...) {
		if content, err := os.ReadFile(path); err != nil || strings.Contains(string(content)+f.Log.String(), password) {
			t.Errorf("the password is in the log or in %s: %v", filepath.Base(path), err)
		}
	}
	harness.Run(t, "filter", "--fix", "127.0.0.1:0", "--http", "127.0.0.1:0").Fails(t, "upstream.address", "upstream.sender_comp_id")
}

func TestFilterCrashLosesAndDoublesNothing(t *testing.T) {
	t.Parallel()
	program, err := harness.UnreliableBinary()
	harness.Check(t, err)
	upstream := harness.StartVenue(t, "fix: {log: {enabled: false}}")
	upstream.Listen = upstream.FIX
	f := harness.NewFilter(t, upstream.FIX, "", "journal: {snapshot_bytes: 4096}\nlimits: {remembered_ids: 200}\nfix: {log: {enabled: false}}")
	f.Program = []string{program}
	var address atomic.Pointer[string]
	address.Store(new(f.Start().FIX))
	var brokers []*harness.OMS
	for n := range uint64(3) {
		brokers = append(brokers, harness.StartOMS(t, fmt.Sprint("BROKER", n+1), *harness.CrashSeed+n, func() string { return *address.Load() }))
	}
	random := rand.New(rand.NewPCG(*harness.CrashSeed, 2))
	for kill := range max(*harness.CrashKills/4, 6) {
		brokers[random.IntN(len(brokers))].AwaitProgress(20 + random.IntN(100))
		time.Sleep(time.Duration(random.IntN(4000)) * time.Microsecond)
		if kill == 3 {
			upstream.CrashAndRestart()
			f.AwaitUpstream("up")
		} else if kill < 6 || !testing.Short() {
			f.CrashAndRestart()
			address.Store(new(f.AwaitUpstream("up").FIX))
		}
	}
	for n, o := range brokers {
		o.With(func() { o.Trading = false })
		o.Await("has every answer", func() bool { return len(o.Unanswered) == 0 })
		f.API("POST", fmt.Sprintf("/firms/%d/kill", n+1), "")
	}
	harness.Eventually(t, "no order is open", func() bool { return strings.Count(f.API("GET", "/firms", ""), `"open_orders":0`) == 8 })
	harness.Audit(t, brokers)
	harness.Contains(t, upstream.API("GET", "/firms/7", ""), `"open_orders":0`)
}

func TestOrdersThroughFilterVenueDropCopyAndMonitorReconcile(t *testing.T) {
	t.Parallel()
	upstream := harness.StartVenue(t, "")
	f, data := harness.StartFilter(upstream, "", `risk: [{firm: "1", product: FRC, max_position: 1000}]`), t.TempDir()
	watcher := harness.StartMonitor(t, data, "--connect", upstream.FIX)
	watcher.AwaitLive()
	buyer, seller := f.Logon("BROKER1"), f.Logon("BROKER2")
	upstream.SetPhase("FRCF28", "call")
	buyer.Expect("35=B")
	seller.Expect("35=B")
	buyer.Place("b1", "buy 300 FRCF28 4.82")
	buyer.Place("b2", "buy 200 FRCF28 4.80")
	seller.Place("s1", "sell 400 FRCF28 4.80")
	watcher.Await(3, "order")

	watcher.Kill()
	f.Kill()
	upstream.Advance("61s") // the call fixes while neither is there
	f.Start().AwaitUpstream("up")
	fills := []string{"exec_id,symbol,side,quantity,price"}
	for c, reports := range map[*harness.Client]int{buyer: 3, seller: 2} { // the buyer's rest is cancelled too
		c.Reconnect(f)
		for range reports {
			if m := c.Expect("35=8"); m.Get(150) == "F" {
				fills = append(fills, strings.Join([]string{m.Get(17), m.Get(55), m.Get(54), m.Get(32), m.Get(31)}, ","))
			}
		}
		c.ExpectNothing()
	}
	harness.Contains(t, f.API("GET", "/firms/1", ""), `"open_orders":0`, `"net":400`)

	reconcile := func(lines []string) harness.Result {
		return harness.Run(t, "monitor", "--json", "--data", data, "--connect", upstream.FIX, "--reconcile", harness.WriteFile(t, f.Dir, "fills.csv", strings.Join(lines, "\n")))
	}
	harness.Equal(t, "the fills matched", harness.MonitorEvents(t, reconcile(fills).Succeeds(t), "summary")[0].Reconciled.Matched, 4)
	short := reconcile(fills[:len(fills)-1])
	harness.Equal(t, "the exit status with a fill removed", short.Code, 1)
	harness.Equal(t, "the breaks", harness.MonitorCodes(t, short.Stdout, "break"), "MISSING_IN_OMS")
}
