package riskdesk

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

// filling is an order of 1000 at a scripted upstream, which fills it 10 at a time.
type filling struct {
	peer       harness.Peer
	up, client *harness.Client
	filter     *harness.Venue
	order      harness.Message
	filled     int
}

func startFilling(t *testing.T) *filling {
	var f filling
	f.peer, f.up, f.filter, f.client = harness.ScriptedUpstream(t, "", "")
	f.client.Order("x", "buy 1000 FRCF28 4.80")
	f.order = f.up.Expect("35=D")
	f.up.Send("8", harness.ReportOn(f.order, "17=ack|150=0|39=0|14=0|151=1000"))
	f.client.Expect("150=0")
	return &f
}

// next is the body of the next fill.
func (f *filling) next() string {
	f.filled += 10
	return harness.ReportOn(f.order, fmt.Sprintf("17=fill%d|150=F|39=1|31=4.80|32=10|14=%[1]d|151=%d", f.filled, 1000-f.filled))
}

func (f *filling) booked() harness.Message {
	f.client.T.Helper()
	m := f.client.Expect(fmt.Sprintf("150=F|11=x|14=%d", f.filled))
	harness.Contains(f.client.T, f.filter.API("GET", "/firms/1", ""), fmt.Sprintf(`"net":%d`, f.filled))
	return m
}

func TestNoFaultInItsHeaderOrFieldsCostsAnUpstreamsFill(t *testing.T) {
	t.Parallel()
	f := startFilling(t)
	at := func(offset time.Duration) string { return harness.Timestamp(time.Now().Add(offset)) }
	const ids = "49=FIXCALL|56=BROKER7|"
	sound := ids + "52=" + at(0) + "|"
	for _, c := range []struct{ header, more string }{
		{header: ids + "52=" + at(-10*time.Minute) + "|"},
		{header: ids + "52=" + at(3*time.Hour) + "|"},
		{header: ids + "52=banana|"},
		{header: ids},
		{header: sound + "43=Y|"},
		{header: sound + "43=Y|122=" + at(time.Hour) + "|"},
		{header: sound + "43=Y|122=banana|"},
		{header: "49=OTHER|56=BROKER7|52=" + at(0) + "|"},
		{header: "52=" + at(0) + "|"},
		{sound, "banana|"},
		{sound, "58=|"},
		{sound, "354=99|355=short|348=1|349=long|"},
	} {
		f.up.Write(harness.Frame(fmt.Sprintf("35=8|34=%d|%s%s|%s", f.up.NextOut, c.header, f.next(), c.more)))
		f.up.NextOut++
		if m := f.booked(); strings.Contains(string(m), "=|") || m.Get(354)+m.Get(348) != "" {
			t.Errorf("a fault was passed on: %s", m)
		}
	}
	f.up.Write(harness.Frame(f.up.Header("8", 3) + "43=Y|" + harness.ReportOn(f.order, "17=old|150=F|39=1|31=4.80|32=10|14=10|151=990|")))
	f.up.ExpectNothing() // no Reject and no Logout, even for a repeat without 122
	f.client.ExpectNothing()
	f.filter.AwaitLog("the upstream sent a faulty message")
}

func TestFillBehindAGapOutlivesAJumpOfTheNumbers(t *testing.T) {
	t.Parallel()
	f := startFilling(t)
	behindAGap := func() (missing int) {
		missing = f.up.NextOut
		f.up.NextOut++
		f.up.Send("8", f.next())
		f.up.Expect(fmt.Sprint("35=2|7=", missing))
		return missing
	}
	f.up.Write(harness.Frame(f.up.Header("4", behindAGap()) + fmt.Sprintf("43=Y|123=Y|36=%d|", f.up.NextOut)))
	f.booked()
	f.up.ExpectNothing()

	f.up.Write(harness.Frame(f.up.Header("4", behindAGap()) + fmt.Sprintf("36=%d|", f.up.NextOut)))
	f.booked()
	f.up.Expect("35=H") // since the missing message will never come
	f.filter.AwaitLog("the upstream has skipped messages for good")

	behindAGap()
	f.up.NextOut = 1
	f.up.Send("A", harness.LogonFields, "141=Y")
	f.booked()
}

func TestRelayedReportWithAnSOHInItsDataIsResentWhole(t *testing.T) {
	t.Parallel()
	f := startFilling(t)
	var live []string
	for _, data := range []string{"a|b", "|10=000|", "|34=1|35=4|", "||", "|212=9|"} {
		f.up.Send("8", f.next(), fmt.Sprintf("354=%d|355=%s", len(data), data))
		m := f.booked()
		harness.Contains(t, string(m), "355="+data+"|")
		live = append(live, harness.Content(m))
	}
	f.client.Send("2", "7=3|16=0")
	for _, want := range live {
		harness.Equal(t, "the resent report", harness.Content(f.client.Expect("43=Y")), want)
	}
	f.client.ExpectNothing()
}

func TestOperatorSetsTheUpstreamsNumbersAndNoOrderGoesTwice(t *testing.T) {
	t.Parallel()
	f := startFilling(t)
	left := make(chan struct{})
	go func() {
		defer close(left)
		f.filter.API("PUT", "/sessions/BROKER7>FIXCALL/sequence", `{"next_in":50,"next_out":2}`)
	}()
	f.up.Expect("35=5|58=an operator*")
	f.up.Write(f.up.Compose("8", f.next()) + f.up.Compose("5"))
	<-left
	f.booked() // though it crossed the Logout
	f.up = harness.AnswerFilter(f.peer, "34=2|141=", 50)
	f.up.Expect("35=H|34=3")
	f.up.Send("2", "7=1|16=2")
	f.up.Expect("35=4|34=1|36=3")
	f.up.ExpectNothing()
}

func TestFilterCancelsTheOrdersOfASessionThatIsTakenOut(t *testing.T) {
	t.Parallel()
	const other, both = `sessions: [{comp_id: BROKER2, firm: "2"}]`, `sessions: [{comp_id: BROKER1, firm: "1"}, {comp_id: BROKER2, firm: "2"}]`
	v := harness.StartVenue(t, "")
	f := harness.StartFilter(v, "", both)
	watcher, without := v.Logon("DROPCOPY1"), strings.Replace(f.Settings, both, other, 1)
	with := f.Settings
	for i, takeOut := range []func(){
		func() { f.Reload(without) },
		func() { f.Settings = without; f.CrashAndRestart() },
	} {
		f.Reload(with)
		f.Logon("BROKER1", "141=Y").Order(fmt.Sprint("gtc", i), "buy 10 FRCF28 4.80", "59=1")
		watcher.Expect("150=0")
		takeOut()
		watcher.Expect("150=4")
		f.AwaitLog(`"session":"BROKER1","firm":"1","orders":1`)
	}
}

func TestReloadRenewsTheTLSTowardTheUpstream(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "fix: {tls: {cert: venue.pem, key: venue.key, client_ca: authority.pem}}")
	issue := func() {
		authority := harness.Certificate(t, v.Dir, "authority", nil)
		harness.Certificate(t, v.Dir, "venue", authority)
		harness.Certificate(t, v.Dir, "BROKER7", authority)
	}
	issue()
	f := harness.StartFilter(v.Start(), fmt.Sprintf(`tls: {ca: "%s/authority.pem", cert: "%[1]s/BROKER7.pem", key: "%[1]s/BROKER7.key"}`, v.Dir), "")
	issue()
	v.API("POST", "/reload", "")
	v.API("POST", "/sessions/BROKER7/disconnect", "")
	f.AwaitLog("unknown authority")
	f.API("POST", "/reload", "")
	f.AwaitUpstream("up")
}
