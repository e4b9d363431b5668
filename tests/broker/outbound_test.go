package broker

import (
	"net"
	"strconv"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestResentReportsKeepTheirGroups(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	ack := c.Place("x", "buy 10 FRCF29 4.80", harness.TwoParties)
	c.Drain()
	v.API("POST", "/products/FRC/call", "")
	cancelled, news := c.Expect("150=4"), c.Expect("35=B|146=2")
	c.Drain()

	c.Send("2", "7=1|16=0")
	c.Expect("35=4|34=1|123=Y|36=2")
	harness.Equal(t, "the resent report", harness.Content(c.Expect("43=Y|122="+ack.Get(52))), harness.Content(ack))
	c.Expect("35=4|34=3|36=4")
	harness.Equal(t, "the resent report", harness.Content(c.Next()), harness.Content(cancelled))
	harness.Equal(t, "the resent News", harness.Content(c.Next()), harness.Content(news))
	c.Expect("35=4|34=6|36=7")

	c.Send("2", "7=4|16=4")
	c.Expect("34=4|150=4")
	c.Send("2", "7=100|16=2000000000")
	c.ExpectNothing()
}

func TestLiveReportsWaitForAResend(t *testing.T) {
	t.Parallel()
	const orders = 1500
	v := harness.StartVenue(t, "journal: {snapshot_bytes: 65536}")
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	a.Pipeline("a", orders, "buy 10 FRCF28 4.80")
	a.Skim(orders)
	a.Drain()

	b.Pipeline("b", orders, "sell 10 FRCF28 4.80")
	a.Send("2", "7=2|16="+strconv.Itoa(orders+2))
	resent, live := 0, 0
	for _, m := range a.Skim(2*orders + 1) {
		switch {
		case m.Get(43) == "Y":
			harness.Equal(t, "the next resent number", m.Number(34), resent+2)
			resent++
		case resent > 0 && resent <= orders:
			t.Fatalf("a live report came after %d of the resend: %s", resent, m)
		default:
			harness.Equal(t, "the next live number", m.Number(34), orders+3+live)
			live++
		}
	}
}

func TestClientThatStopsReadingIsDroppedAndRecovers(t *testing.T) {
	t.Parallel()
	const orders = 3000
	v := harness.StartVenue(t, "limits: {stall_timeout: 1s}")
	slow, healthy := v.Logon("BROKER1"), v.Logon("BROKER2")
	harness.Check(t, slow.Conn.(*net.TCPConn).SetReadBuffer(16<<10))
	slow.Pipeline("s", orders, "buy 10 FRCF28 4.80", "453=1|448="+strings.Repeat("x", 500))

	for i := 0; !strings.Contains(v.Log.String(), "dropped a client that had stopped reading"); i++ {
		if healthy.Place(strconv.Itoa(i), "buy 10 FRCF29 4.80"); i > 1_000_000 {
			t.Fatal("the client was never dropped")
		}
	}
	v.AwaitLog("logged out")

	slow.Reconnect(v)
	slow.Send("2", "7=2|16=0")
	acknowledged := map[int]string{}
	for len(acknowledged) < orders {
		if m := slow.Skim(1)[0]; m.Get(150) == "0" {
			acknowledged[m.Number(34)] = m.Get(11)
		}
	}
	ids := map[string]bool{}
	for _, id := range acknowledged {
		ids[id] = true
	}
	harness.Equal(t, "the orders acknowledged", len(ids), orders)
}

func TestStopDoesNotHangOnAClientThatIsNotReading(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "limits: {stall_timeout: 2s}")
	slow, healthy := v.Logon("BROKER1"), v.Logon("BROKER2")
	harness.Check(t, slow.Conn.(*net.TCPConn).SetReadBuffer(16<<10))
	slow.Pipeline("s", 2000, "buy 10 FRCF28 4.80", "453=1|448="+strings.Repeat("x", 500))
	v.Stop()
	healthy.Expect("35=5|58=the venue is shutting down")
}

func TestReportForAnAbsentSessionSurvivesAReset(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
	a.Place("a", "buy 10 FRCF28 4.80")
	a.Logout()
	a.Reconnect(v) // which waits until the venue has seen the close
	a.HangUp()
	v.AwaitAway("BROKER1")
	b.Place("b", "sell 10 FRCF28 4.80")
	v.CrashAndRestart()

	a = v.Logon("BROKER1", "141=Y")
	a.Expect("34=2|150=F|11=a|97=")
	a.ExpectNothing()
	a.Logout()
	v.Logon("BROKER1", "141=Y").ExpectNothing()
}

func TestResetWithinASession(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	c.Place("a", "buy 10 FRCF28 4.80")
	c.Drain()
	c.NextOut = 1
	c.Send("A", harness.LogonFields, "141=Y")
	c.Expect("35=A|34=1|141=Y")
	harness.Equal(t, "the next report's number", c.Place("b", "buy 10 FRCF28 4.80").Get(34), "2")
}

func TestNextExpectedMsgSeqNumDoesNotHideAReport(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Place("a", "buy 10 FRCF28 4.80")
	harness.Equal(t, "the Logon's number", c.Reconnect(v, "789=2").Get(34), "3")
	c.ExpectNothing()
	c.Send("2", "7=2|16=2")
	c.Expect("43=Y|150=0|11=a")
}

func TestDailyResetKeepsUndeliveredReports(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `fix: {reset_at: "03:00"}`)
	away, present := v.Logon("BROKER1"), v.Logon("BROKER2")
	away.Place("a", "buy 10 FRCF28 4.80")
	away.Logout()
	present.Place("b", "sell 10 FRCF28 4.80")
	present.Expect("150=F")

	v.Advance("17h")
	present.Expect("35=5|58=it is time for the daily reset*")
	present.Send("5")
	present.ExpectClosed()
	v.Logon("BROKER2").ExpectNothing()

	stale := v.Connect("BROKER1")
	stale.NextOut = away.NextOut
	stale.Send("A", harness.LogonFields)
	stale.Expect("35=5|58=the daily reset has passed*")
	v.Logon("BROKER1").Expect("34=2|150=F|11=a")
}
