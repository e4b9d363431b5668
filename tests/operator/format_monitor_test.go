package operator

import (
	"os"
	"testing"
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/tests/harness"
)

// tests/testdata/monitor-v1 is a monitor's folder in version 1 of the format, and is
// never to be written again. It has three runs on a venue's DROPCOPY1, with a daily
// reset before the last: three trades, a refusal, a cancel, and an amended order that
// still works. The last sequence numbers in it are 9 received and 3 sent.

func TestMonitorFolderOfVersion1StillOpensWhole(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	harness.Check(t, os.CopyFS(data, os.DirFS("../testdata/monitor-v1")))
	offline := func() string { return harness.StartMonitor(t, data, "--offline").Wait().Succeeds(t) }

	kept := offline()
	harness.Equal(t, "the positions", harness.MonitorPositions(t, kept), "BROKER1 DI1F28 +5, BROKER1 FRCF28 +30, BROKER2 DI1F28 -5, BROKER2 FRCF28 -30")
	harness.Equal(t, "the alerts", harness.MonitorCodes(t, kept, "alert"), "SEQUENCE_RESET")
	harness.Contains(t, kept,
		`"order_id":"1","cl_ord_id":"more","side":"buy","quantity":50,"price":"4.82","filled":30,"status":"working"`,
		`"order_id":"6","cl_ord_id":"x","side":"sell","quantity":10,"price":"4.9","filled":0,"status":"cancelled"`,
		`"account":"1001","symbol":"FRCF28","net":30,"bought":30,"sold":0,"average_buy":"4.81333333","average_sell":null,"buying":20`,
		`"cl_ord_id":"tick","text":"OFF_TICK`,
		`"reports":15,"replays":0,"orders":6,"working":1,"fills":6,"refusals":1`)

	// A day has ended, and the drop copy has numbered two reports since: a fill that the folder has, and the rest of that order.
	peer := harness.Listen(t)
	justNow := time.Now().In(spec.Zone()).Format(time.TimeOnly)
	m := harness.StartMonitor(t, data, "--connect", peer.Address(), "--once", "--roll-at", justNow)
	c := peer.Accept()
	c.Name, c.Target, c.NextOut = "FIXCALL", "DROPCOPY1", 12
	c.Expect("35=A|34=4|141=")
	c.Send("A", harness.LogonFields)
	harness.AwaitFromMonitor(c, "35=2|7=10")
	const fill = "43=Y|122=20260309-15:00:00|115=BROKER1|1=1001|37=1|11=more|150=F|55=FRCF28|54=1|38=50|44=4.82|32=20|31=4.82|6=0|"
	c.Write(harness.Frame(c.Header("8", 10) + fill + "17=8|39=1|151=20|14=30|60=20260309-13:00:00|"))
	c.Write(harness.Frame(c.Header("8", 11) + fill + "17=16|39=2|151=0|14=50|60=20260309-15:00:00|"))
	harness.FinishMonitor(c)

	resumed := m.Wait().Succeeds(t)
	if fills := harness.MonitorEvents(t, resumed, "fill"); len(fills) != 1 || fills[0].ExecID != "16" || fills[0].Again {
		t.Errorf("the fills written are %+v, want only the new one", fills)
	}
	harness.Equal(t, "the new alerts", harness.MonitorCodes(t, resumed, "alert"), "")
	for _, output := range []string{resumed, offline()} {
		harness.Equal(t, "the positions", harness.MonitorPositions(t, output), "BROKER1 DI1F28 +5, BROKER1 FRCF28 +50, BROKER2 DI1F28 -5, BROKER2 FRCF28 -30")
		harness.Contains(t, output, `"replays":1,"orders":6,"working":0,"fills":7`, `"net":50,"opening":30,"bought":20`)
	}
	harness.Contains(t, harness.StartMonitor(t, data, "--offline", "--history").Wait().Succeeds(t), "SEQUENCE_RESET", `"net":50,"opening":30`)
}
