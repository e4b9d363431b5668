package backoffice

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestMonitorFailsOverAndAsksForWhatItMissed(t *testing.T) {
	t.Parallel()
	primary, backup := harness.Listen(t), harness.Listen(t)
	m := harness.StartMonitor(t, t.TempDir(), "--once", "--sender", "FIXCALL", "--target", "PEER", "--connect", primary.Address()+","+backup.Address())
	c := primary.Logon(1)
	c.Send("8", monitorFill(1))
	m.Await(1, "fill")
	c.HangUp()

	c = backup.Logon(5)
	harness.AwaitFromMonitor(c, "35=2|7=3|16=0")
	c.Send("8", monitorFill(3))
	c.Send("2", "7=1|16=0")
	harness.AwaitFromMonitor(c, "35=4|34=1|43=Y|123=Y")
	monitorResend(c, 3, "8", monitorFill(2))
	monitorResend(c, 4, "4", "123=Y|36=6")
	monitorResend(c, 6, "8", monitorFill(3))
	c.Send("8", "97=Y", monitorFill(1))
	harness.FinishMonitor(c)

	output := m.Wait().Succeeds(t)
	var order []string
	for _, fill := range harness.MonitorEvents(t, output, "fill") {
		order = append(order, fill.ExecID)
	}
	harness.Equal(t, "the fills", strings.Join(order, " "), "e1 e2 e3")
	harness.Equal(t, "the alerts", harness.MonitorCodes(t, output, "alert"), "")
}

func TestMonitorOutlivesMalformedMessages(t *testing.T) {
	t.Parallel()
	peer := harness.Listen(t)
	m := peer.StartMonitor("--once", "--heartbeat", "1s")
	c := peer.Logon(1)
	c.Write(harness.SOH("8=FIX.4.4|9=9223372036854775800|35=8|10=000|") + "\x00\xff noise" + harness.SOH("8=FIX.4.4|9=2000000|35=8|10=000|"))
	c.Write(harness.Frame("35=8|49=PEER|56=FIXCALL|34=|"))
	c.Send("0", "212=|213=x")
	c.Send("0", "212=99999|213=x")
	c.Send("2", "7=-5|16=0")
	c.Send("8", strings.Replace(monitorFill(1), "32=10", "32=1e999999999", 1))
	c.Send("8", monitorFill(2), "354=7|355=a|32=99")
	// This length is within bounds, so only waiting shows that it is false.
	c.Write(harness.SOH("8=FIX.4.4|9=50000|35=8|10=000|"))
	damaged := c.NextOut
	c.Write(strings.Replace(c.Compose("8", monitorFill(3)), "FRCF28", "FRCF29", 1))
	c.Send("8", strings.Replace(monitorFill(4), "20260309-13:00:00", "99991231-23:59:60", 1))
	for !c.Next().Matches(fmt.Sprintf("35=2|7=%d", damaged)) {
		c.Send("0")
	}
	monitorResend(c, damaged, "8", monitorFill(3))
	harness.FinishMonitor(c)

	output := m.Wait().Succeeds(t)
	harness.Equal(t, "the positions", harness.MonitorPositions(t, output), "BROKER1 FRCF28 +30")
	harness.Contains(t, output, `LastQty (32) \"1e999999999\" is not a plain number`, "the message is too large")
	harness.Equal(t, "whether a gap was left", strings.Contains(output, "GAP"), false)
}

func TestMonitorAlertsOnMessagesThatAreNeverResent(t *testing.T) {
	t.Parallel()
	peer := harness.Listen(t)
	m := peer.StartMonitor("--once", "--heartbeat", "1s")
	c := peer.Logon(1)
	c.Send("4", "36=5")
	c.NextOut = 7
	c.Send("8", monitorFill(1))
	harness.FinishMonitor(c)

	output := m.Wait().Succeeds(t)
	harness.Equal(t, "the alerts", harness.MonitorCodes(t, output, "alert"), "GAP GAP")
	harness.Contains(t, output, "messages 2 to 4 are missing: the other side moved past", "messages 5 to 6 are missing: 3 resend requests")
	harness.Equal(t, "the positions", harness.MonitorPositions(t, output), "BROKER1 FRCF28 +10")
}

func TestMonitorLeavesASilentPeerAndFollowsItsNewNumbers(t *testing.T) {
	t.Parallel()
	peer := harness.Listen(t)
	m := peer.StartMonitor("--once", "--heartbeat", "1s")
	peer.Logon(1).Send("8", monitorFill(1))

	c := peer.Logon(1)
	c.Send("8", monitorFill(2))
	harness.FinishMonitor(c)
	output := m.Wait().Succeeds(t)
	harness.Contains(t, output, "nothing was heard")
	harness.Equal(t, "the alerts", harness.MonitorCodes(t, output, "alert"), "SEQUENCE_RESET")
	harness.Equal(t, "the positions", harness.MonitorPositions(t, output), "BROKER1 FRCF28 +20")
}

func TestMonitorSendsEntryPointsPasswordAndNeverRepeatsIt(t *testing.T) {
	t.Parallel()
	peer := harness.Listen(t)
	m := peer.StartMonitor("--once", "--reset", "--dialect", "entrypoint", "--username", "desk", "--password-file", harness.WriteFile(t, t.TempDir(), "password", harness.Password))
	for _, why := range []string{"already logged on", "refused", "refused", "\x1b[2J" + harness.Password + " has expired"} {
		c := peer.Accept()
		c.Expect(fmt.Sprintf("35=A|34=1|141=Y|553=desk|554=|95=%d|96=%s", len(harness.Password), harness.Password))
		c.Send("5", "58="+why)
	}
	got := m.Wait()
	got.Fails(t, `\x1b[2J*** has expired`)
	harness.Equal(t, "whether the output has the password", strings.Contains(got.Stdout+got.Stderr, harness.Password), false)
}

// monitorFill is the body of a report that fills a buy of 10 FRCF28.
func monitorFill(id int) string {
	return fmt.Sprintf("115=BROKER1|37=o%d|17=e%[1]d|150=F|39=2|55=FRCF28|54=1|38=10|32=10|31=4.80|151=0|14=10|6=0|60=20260309-13:00:00", id)
}

// monitorResend writes a message again under its old number.
func monitorResend(c *harness.Client, seq int, msgType, fields string) {
	c.T.Helper()
	c.Write(harness.Frame(c.Header(msgType, seq) + "43=Y|122=20260309-13:00:00|" + fields + "|"))
}
