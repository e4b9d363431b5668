package operator

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

const (
	broker1  = `{comp_id: BROKER1, firm: "1"}`
	broker2  = `{comp_id: BROKER2, firm: "2"}`
	dropCopy = `{comp_id: DROPCOPY1, role: drop_copy}`
)

func sessionsOf(entries ...string) string { return "sessions: [" + strings.Join(entries, ", ") + "]\n" }

func reloads(v *harness.Venue, settings string) string {
	v.T.Helper()
	status, answer := v.Reload(settings)
	if status != http.StatusOK {
		v.T.Fatalf("the reload was answered %d %s", status, answer)
	}
	return answer
}

// meanwhile runs a request that waits for a client to answer its Logout.
func meanwhile(c *harness.Client, request func(), expected ...string) {
	c.T.Helper()
	done := make(chan struct{})
	go func() {
		defer close(done)
		request()
	}()
	for _, fields := range expected {
		c.Expect(fields)
	}
	c.Send("5")
	<-done
	c.HangUp()
}

func TestStartCancelsTheOrdersOfASessionThatHasGone(t *testing.T) {
	t.Parallel()
	gone, moved, demoted := `{comp_id: GONE, firm: "3"}`, `{comp_id: MOVED, firm: "3"}`, `{comp_id: DEMOTED, firm: "3"}`
	v := harness.StartVenue(t, sessionsOf(broker1, broker2, dropCopy, gone, moved, demoted))
	v.SetPhase("FRCF29", "call")
	for _, name := range []string{"BROKER1", "GONE", "MOVED", "DEMOTED"} {
		c := v.Logon(name)
		c.Place("gtc", "buy 10 FRCF28 4.80", "59=1")
		c.Place("called", "buy 10 FRCF29 4.80")
		c.Drain()
		c.Logout()
	}
	v.Logon("BROKER2").Place("crossing", "sell 100 FRCF29 4.80")
	v.Settings = sessionsOf(broker1, broker2, dropCopy, `{comp_id: MOVED, firm: "4"}`, `{comp_id: DEMOTED, role: market_data}`)
	v.CrashAndRestart()

	copies := strings.Join(retyped(v.Logon("DROPCOPY1").Drain()), "\n")
	harness.Equal(t, "the cancels copied", strings.Count(copies, "58=cancelled: the session no longer"), 6)
	for _, name := range []string{"GONE", "MOVED", "DEMOTED"} {
		harness.Contains(t, v.Log.String(), `"session":"`+name+`","firm":"3","orders":2`)
	}
	v.Logon("MOVED", "141=Y").Expect("150=4|11=gtc")
	harness.Contains(t, v.API("GET", "/firms/3", ""), `"open_orders":0`)
	harness.Contains(t, v.API("GET", "/firms/1", ""), `"open_orders":2`)
}

func TestReloadChangesSessionsAndLeavesTheOthersAlone(t *testing.T) {
	t.Parallel()
	hash := harness.Hash(t, harness.Password)
	locked, added := fmt.Sprintf(`{comp_id: BROKER1, firm: "1", password_hash: %q, cancel_on_disconnect: logout}`, hash), `{comp_id: NEW, firm: "9"}`
	v := harness.StartVenue(t, sessionsOf(broker1, broker2))
	stays, goes := v.Logon("BROKER1"), v.Logon("BROKER2")
	stays.Place("s", "buy 10 FRCF28 4.70")
	goes.Place("g", "buy 10 FRCF28 4.80", "59=1")
	v.RefusesLogon("NEW", harness.LogonFields, "logon refused")

	const more = "risk: [{firm: \"9\", max_order_qty: 10}]\nlimits: {gap_messages: 7}\n"
	meanwhile(goes, func() {
		harness.Contains(t, reloads(v, sessionsOf(locked, added)+more), `"need_restart":["limits.gap_messages"]`)
	}, "150=4|11=g", "35=5|58=the session has been changed*")
	v.RefusesLogon("BROKER2", harness.LogonFields, "logon refused")
	harness.Equal(t, "the session that has gone", v.Session("BROKER2"), harness.Session{})
	harness.Contains(t, v.API("GET", "/firms/9", ""), `"max_order_qty":10`)
	if _, metrics := v.Request("GET", "/metrics", ""); strings.Contains(metrics, "BROKER2") || !strings.Contains(metrics, `{session="NEW"}`) {
		t.Errorf("the metrics have the old sessions:\n%s", metrics)
	}
	newcomer := v.Logon("NEW")
	newcomer.Place("n", "sell 10 FRCF28 4.70")
	newcomer.Expect("150=F")
	stays.Expect("150=F|11=s|34=3")

	stays.Logout()
	v.RefusesLogon("BROKER1", harness.LogonFields+"|141=Y", "logon refused")
	stays.Reconnect(v, "554="+harness.Password)
	stays.Place("guarded", "buy 10 FRCF28 4.70")
	stays.Logout()
	stays.Reconnect(v, "554="+harness.Password)
	stays.Expect("150=4|11=guarded")

	// One comes back with its numbers, by SIGHUP, as another changes firm.
	harness.WriteFile(t, v.Dir, "settings.yaml", sessionsOf(locked, broker2, `{comp_id: NEW, firm: "8"}`))
	meanwhile(newcomer, func() { harness.Check(t, v.Process.Signal(syscall.SIGHUP)) }, "35=5")
	v.AwaitLog(`"message":"reload"`)
	harness.Equal(t, "the Logon's number", goes.Reconnect(v).Get(34), "5")
	goes.Place("back", "buy 10 FRCF28 4.80")
	newcomer.Reconnect(v)
	newcomer.Place("moved", "buy 20 FRCF28 4.70")
	harness.Contains(t, v.API("GET", "/firms/8", ""), `"open_orders":1`)
	stays.ExpectNothing()
	v.Stop()
}

func TestBadSettingsReloadNothing(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, sessionsOf(broker1, broker2))
	c := v.Logon("BROKER2")
	c.Place("x", "buy 10 FRCF28 4.80")
	before, without := v.API("GET", "/sessions", ""), sessionsOf(broker1)
	for settings, why := range map[string]string{
		"":                                   "no longer lists its own sessions",
		"log_level: info\n":                  "no longer lists its own sessions",
		without[:20]:                         "settings.yaml",
		sessionsOf(broker1, broker1):         "sessions[1].comp_id",
		without + "rules: {files: [absent]}": "absent",
		without + `risk: [{firm: "2", max_order_qty: 1}]`:               "risk[0].firm",
		without + "fix: {tls: {cert: a.pem, key: a.key}}":               "needs a restart",
		without + "http: {tokens: [{name: a, role: view, hash: oops}]}": "http.tokens[0].hash",
	} {
		status, answer := v.Reload(settings)
		harness.Equal(t, "the status for "+settings, status, http.StatusUnprocessableEntity)
		harness.Contains(t, answer, "nothing was reloaded", why)
	}
	harness.Check(t, os.Remove(v.Dir+"/settings.yaml"))
	harness.Run(t, "ctl", "--http", v.HTTP, "reload").Fails(t, "nothing was reloaded", "settings.yaml")
	harness.Equal(t, "the sessions", v.API("GET", "/sessions", ""), before)
	c.ExpectNothing()
}

func TestNarrowedScopeHoldsForWaitingCopiesAndResends(t *testing.T) {
	t.Parallel()
	scoped := func(scopes ...string) string {
		entries := []string{broker1, broker2}
		for i, scope := range scopes {
			entries = append(entries, fmt.Sprintf("{comp_id: COPY%d, role: %s}", i, scope))
		}
		return sessionsOf(entries...)
	}
	const all = "drop_copy"
	v := harness.StartVenue(t, scoped(all, all, all, all, all))
	live := v.Logon("COPY0")
	v.Logon("BROKER1").Place("one", "buy 10 FRCF28 4.80", "1=1001")
	v.Logon("BROKER2").Place("two", "sell 10 FRCF28 4.80", "1=2002")
	gets := func(c *harness.Client, want string) {
		t.Helper()
		var got []string
		for _, m := range c.Drain() {
			if m.Matches("35=8") {
				got = append(got, m.Get(11)+" "+m.Get(150))
			}
		}
		harness.Equal(t, "what "+c.Name+" gets", strings.Join(got, ", "), want)
	}
	harness.Equal(t, "the copies", len(live.Drain()), 4)

	narrowed := scoped(`drop_copy, firms: ["2"]`, `drop_copy, accounts: ["1001"]`, "drop_copy, reports: fills, firms: [1]", "market_data", all)
	reloads(v, narrowed)
	live.Send("2", "7=1|16=0")
	gets(live, "two 0, two F")
	gets(v.Logon("COPY1"), "one 0, one F")

	v.CrashAndRestart()
	gets(v.Logon("COPY0", "141=Y"), "two 0, two F")
	gets(v.Logon("COPY2"), "one F")
	gets(v.Logon("COPY3"), "")
	harness.Equal(t, "the copies of a scope that is as it was", len(v.Logon("COPY4").Drain()), 4)
}

func TestNarrowedScopeHoldsForCopiesInAVersion1Journal(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, harness.Replaced(t, formatSettings, "role: drop_copy", `role: drop_copy, firms: ["2"], reports: fills`))
	harness.Check(t, os.CopyFS(v.Data(), os.DirFS("../testdata/journal-v1/venue")))
	copies := v.Start().Logon("DROPCOPY1").Drain()
	for _, m := range copies {
		harness.Equal(t, "whether it is in scope: "+string(m), m.Matches("115=BROKER2|150=F"), true)
	}
	harness.Equal(t, "the copies", len(copies), 4)
}

func TestOperatorDisconnectsASessionAndSetsItsNumbers(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	ctl := func(args ...string) harness.Result {
		return harness.Run(t, append([]string{"ctl", "--http", v.HTTP}, args...)...)
	}
	c, other := v.Logon("BROKER1"), v.Logon("BROKER2")
	for _, id := range []string{"a", "b", "c"} {
		c.Place(id, "buy 10 FRCF28 4.80")
	}
	meanwhile(c, func() { harness.Contains(t, ctl("disconnect", "BROKER1").Succeeds(t), `"logged_on": false`) }, "35=5|58=an operator*")
	c.Reconnect(v)
	meanwhile(c, func() { harness.Contains(t, ctl("sequence", "BROKER1", "100", "4").Succeeds(t), `"next_in": 100`) }, "35=5|58=an operator*")
	v.API("PUT", "/sessions/BROKER3/sequence", `{"next_out":70}`) // it has never logged on
	other.ExpectNothing()
	v.CrashAndRestart()

	c.NextOut = 100
	harness.Equal(t, "the Logon's number", c.Reconnect(v).Get(34), "4")
	c.Expect("34=5|97=Y|11=c")
	c.Send("2", "7=3|16=5")
	c.Expect("34=3|43=Y|11=b")
	c.Expect("35=4|34=4|36=5")
	c.Expect("34=5|43=Y|97=Y|11=c")
	harness.Equal(t, "the Logon's number", v.Connect("BROKER3").Reconnect(v).Get(34), "70")

	for body, why := range map[string]string{`{}`: "at least one", `{"next_in":0}`: "next_in is 0", `{"next_out":2147483648}`: "next_out is", `{"next":1}`: "unknown field"} {
		status, answer := v.Request("PUT", "/api/v1/sessions/BROKER1/sequence", body)
		harness.Equal(t, "the status for "+body, status, http.StatusBadRequest)
		harness.Contains(t, answer, why)
	}
	ctl("sequence", "NOBODY", "-", "1").Fails(t, "there is no session")
	c.ExpectNothing()
	harness.Contains(t, harness.Run(t, "journal", "dump", "--data", v.Data()).Succeeds(t),
		`"action":"POST /api/v1/sessions/BROKER1/disconnect from`, `"action":"PUT /api/v1/sessions/BROKER1/sequence next_in=100 next_out=4 from`)
}

func TestStandbyTakesOverWithTheSessionsOfItsFileAsItIsThen(t *testing.T) {
	t.Parallel()
	stream := harness.StreamSettings(natstest.Start(t, 1, ""), "lease: 1m")
	leader, standby := harness.NewFixedVenue(t, stream+sessionsOf(broker1)).Start(), harness.NewFixedVenue(t, stream+sessionsOf(broker1))
	harness.StandBy(standby)
	reloads(leader, stream+sessionsOf(broker1, broker2))
	harness.WriteFile(t, standby.Dir, "settings.yaml", leader.Settings)
	c := leader.Logon("BROKER2")
	c.Place("x", "buy 10 FRCF28 4.80")
	c.Logout()
	leader.Stop()
	c.Reconnect(standby.AwaitServing())
	c.Cancel("y", "x", "buy FRCF28")
	c.Expect("150=4|11=y")
}
