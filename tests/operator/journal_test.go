package operator

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestRestartKeepsBooksPriorityIDsAndNumbers(t *testing.T) {
	t.Parallel()
	for name, settings := range map[string]string{"replayed": "", "from a snapshot": "journal: {snapshot_bytes: 4096}"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			v := harness.StartVenue(t, settings)
			a, b := v.Logon("BROKER1"), v.Logon("BROKER2")
			a.Place("first", "buy 30 FRCF28 4.80", "1=77", harness.TwoParties)
			a.Place("second", "buy 10 FRCF28 4.80")
			b.Place("b1", "sell 10 FRCF28 4.80")
			fill := a.Expect("150=F|11=first")
			b.Pipeline("filler", 60, "sell 10 FRCF29 4.80")
			last := b.Drain()[60]
			v.SetPhase("FRCF30", "halted")
			harness.Equal(t, "whether there is a snapshot", settings != "", eventuallyHasSnapshot(v, settings != ""))

			v.CrashAndRestart()
			expected := a.NextIn
			harness.Equal(t, "the Logon's number", a.Reconnect(v).Number(34), expected)
			b.Reconnect(v)
			v.Shows("FRCF30", `"phase":"halted"`)
			a.Order("second", "buy 10 FRCF28 4.80")
			a.Expect("150=8|103=6")
			harness.Equal(t, "the next OrderID", b.Place("b2", "sell 30 FRCF28 4.80").Number(37), last.Number(37)+1)
			harness.Contains(t, string(a.Expect("150=F|11=first|1=77|14=30|39=2|527=2")), harness.TwoParties)
			a.Expect("150=F|11=second")
			a.Send("2", fmt.Sprintf("7=%d|16=%[1]d", fill.Number(34)))
			harness.Equal(t, "the resent fill", harness.Content(a.Next()), harness.Content(fill))
		})
	}
}

func eventuallyHasSnapshot(v *harness.Venue, expected bool) bool {
	has := func() bool { return len(v.Files("journal/*.snapshot")) > 0 }
	if expected {
		harness.Eventually(v.T, "there is a snapshot", has)
	}
	return has()
}

func TestCallCutShortResumesWithTimeToLogOn(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	a := v.Logon("BROKER1")
	v.SetPhase("FROF28", "call")
	a.Place("buy", "buy 100 FROF28 4.80")
	a.Place("sell", "sell 100 FROF28 4.80")
	v.Advance("10s")
	v.CrashAndRestart()
	v.Shows("FROF28", `"phase":"call"`, `"ends_at":"2026-03-09T10:01:00-03:00"`)

	v.Clock = "2026-03-09T10:20:00-03:00"
	v.CrashAndRestart()
	a.Reconnect(v)
	v.Advance("29s")
	v.Shows("FROF28", `"phase":"call"`, `"theoretical":{"price":"4.80","quantity":100,"imbalance":0}`)
	v.Advance("1s")
	a.Expect("150=F|11=buy|60=20260309-13:20:30.000")
}

func TestTornTailIsDropped(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Place("x", "buy 10 FRCF28 4.80")
	v.Kill()
	v.EditJournal(func(journal []byte) []byte { return append(journal, journal[:40]...) })
	harness.Contains(t, harness.Run(t, "journal", "verify", "--data", v.Data()).Succeeds(t), "a torn tail of")
	harness.Contains(t, v.Start().Log.String(), "dropped a torn tail", `"offset":`)
	c.Reconnect(v)
	c.Send("H", "11=x|55=FRCF28|54=1")
	c.Expect("150=I|39=0")
}

func TestDamageAndNewerFormatsStopTheStart(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Place("precious", "buy 10 FRCF28 4.80")
	c.Logout()
	v.Stop()
	flip := func(at func([]byte) int) func([]byte) []byte {
		return func(journal []byte) []byte {
			journal[at(journal)] ^= 1
			return journal
		}
	}

	version := flip(func([]byte) int { return 4 })
	v.RefusesToStart(v.EditJournal(version)+", offset 0", "newer format, version 3")
	v.EditJournal(version)

	path := v.EditJournal(flip(func(journal []byte) int { return bytes.Index(journal, []byte("precious")) }))
	v.RefusesToStart(path+", offset ", "fails its checksum")
	harness.Run(t, "journal", "verify", "--data", v.Data()).Fails(t, path+", offset ", "fails its checksum")
}

func TestSecondProcessIsLockedOut(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	harness.Run(t, "serve", "--data", v.Data(), "--fix", "127.0.0.1:0", "--http", "127.0.0.1:0").Fails(t, "another fixcall process")
	v.Logon("BROKER1").Place("x", "buy 10 FRCF28 4.80")
}

func TestFailedWritesStopTheAcknowledgments(t *testing.T) {
	t.Parallel()
	for _, failure := range []string{"file too large", "input/output error"} {
		t.Run(failure, func(t *testing.T) {
			t.Parallel()
			v := harness.NewVenue(t, "fix: {log: {enabled: false}}")
			v.Program = []string{"sh", "-c", `ulimit -f 40 && exec "$0" "$@"`, harness.Binary} // as good as a full disk
			if failure == "input/output error" {
				program, err := harness.UnreliableBinary()
				harness.Check(t, err)
				v.Program, v.Env = []string{program}, []string{"UNRELIABLE_DISK_FAILS=broken"}
			}
			c, acknowledged := v.Start().Logon("BROKER1"), 0
			for ; acknowledged < 1000; acknowledged++ {
				if acknowledged == 5 {
					harness.WriteFile(t, v.Dir, "broken", "")
				}
				_, _ = c.Conn.Write([]byte(c.Compose("D", harness.OrderFields(strconv.Itoa(acknowledged), "buy 10 FRCF28 4.80"))))
				if _, err := c.Read(); err != nil {
					break
				}
			}
			v.Wait().Fails(t, "the journal cannot be written", failure)
			report := harness.Run(t, "journal", "verify", "--data", v.Data()).Succeeds(t)
			// The last order may be on disk with only the numbering of its report lost.
			if !strings.Contains(report, fmt.Sprintf("restores %d open", acknowledged)) && !strings.Contains(report, fmt.Sprintf("restores %d open", acknowledged+1)) {
				t.Errorf("%d orders were acknowledged, but: %s", acknowledged, report)
			}
		})
	}
}

func TestOldDaysAreArchivedAndStillServeResends(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Place("buy", "buy 20 FRCF28 4.80", "1=A1")
	c.Place("sell", "sell 10 FRCF28 4.80")
	c.Drain()
	v.Advance("24h")
	harness.Eventually(t, "the day is archived", func() bool { return len(v.Files("archive/2026-03-09/*.journal")) == 1 })
	v.CrashAndRestart()
	c.Reconnect(v)
	c.Send("2", "7=2|16=2")
	c.Expect("43=Y|11=buy")
	harness.Contains(t, harness.Run(t, "journal", "trades", "--data", v.Data()).Succeeds(t),
		`{"at":"2026-03-09T10:00:00-03:00","id":1,"symbol":"FRCF28","price":"4.8","quantity":10,`, `"account":"A1"`)

	v.Kill()
	harness.Check(t, os.RemoveAll(filepath.Join(v.Data(), "archive")))
	c.Reconnect(v.Start())
	c.Send("2", "7=2|16=3")
	c.Expect("35=4|34=2|36=4")
	c.Send("H", "11=buy|55=FRCF28|54=1")
	c.Expect("150=I|39=1|151=10")
	copies := v.Logon("DROPCOPY1")
	copies.Expect("150=I")
	copies.Expect("35=B|58=4 undelivered reports were in an archive that has been removed*")
}

func TestChangedSettingsDoNotChangeHistory(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Place("odd", "buy 20 FRCF28 4.81")
	c.Place("even", "buy 10 FRCF28 4.80")
	c.Place("sell", "sell 10 FRCF28 4.81")
	c.Drain()
	trades := harness.Run(t, "journal", "trades", "--data", v.Data()).Succeeds(t)

	harness.WriteFile(t, v.Dir, "rules.yaml", coarserFRC)
	v.Settings = "rules: {files: [rules.yaml]}\nlimits: {open_orders: 1}"
	v.CrashAndRestart()
	c.Reconnect(v)
	c.Expect("150=4|11=odd|14=10|6=4.81|378=8")
	c.Send("H", "11=even|55=FRCF28|54=1")
	c.Expect("150=I|39=0|151=10")
	harness.Equal(t, "the trades", harness.Run(t, "journal", "trades", "--data", v.Data()).Succeeds(t), trades)
}

const coarserFRC = "rules: [{products: [FRC], tick: 0.05}]"
