package operator

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// cutPower zeroes what the unreliable disk says that it holds only in memory.
func cutPower(t *testing.T, v *harness.Venue) {
	t.Helper()
	for _, note := range v.Files("journal/*.journal.unsaved.*") {
		path, place, _ := strings.Cut(note, ".unsaved.")
		var offset, size int64
		_, err := fmt.Sscanf(place, "%d.%d", &offset, &size)
		harness.Check(t, err)
		content, err := os.ReadFile(path)
		harness.Check(t, err)
		clear(content[offset:][:size])
		harness.Check(t, os.WriteFile(path, content, 0o600))
	}
}

func TestAStartWritesAgainTheBlockWhoseSyncFailed(t *testing.T) {
	t.Parallel()
	program, err := harness.UnreliableBinary()
	harness.Check(t, err)
	upstream := harness.StartVenue(t, "")
	v, monitor := harness.NewVenue(t, ""), harness.NewVenue(t, "")
	for p, launch := range map[*harness.Venue]func(id string){
		v: func(id string) {
			v.Start().Logon("BROKER1", "141=Y").Order(id, "buy 10 FRCF28 4.80")
			v.SetPhase("FRCF29", "halted")
		},
		monitor: func(id string) {
			monitor.Spawn("monitor", "--json", "--data", monitor.Data(), "--connect", upstream.FIX)
			upstream.Logon("BROKER"+id).Place("seen"+id, "buy 10 FRCF28 4.80")
			monitor.AwaitLog("seen" + id)
		},
	} {
		p.Program, p.Env = []string{program}, []string{"UNRELIABLE_DISK_FAILS=broken"}
		launch("1")
		broken := harness.WriteFile(t, p.Dir, "broken", "")
		if p == v {
			harness.Ask(v, "PUT", "/api/v1/instruments/FRCF28/reference", `{"price":"4.80"}`)
		} else {
			upstream.Logon("BROKER3").Place("unsaved", "buy 10 FRCF28 4.80")
		}
		p.Wait().Fails(t, "input/output error")
		harness.Equal(t, "the blocks that are only in memory", len(p.Files("journal/*.unsaved.*")), 1)

		harness.Check(t, os.Remove(broken))
		launch("2")
		p.Kill()
		cutPower(t, p)
	}
	harness.Run(t, "journal", "verify", v.Data()).Succeeds(t)
	harness.Contains(t, harness.StartMonitor(t, monitor.Data(), "--offline").Wait().Succeeds(t), "seen1", "unsaved", "seen2")
}

const twoSessions = `sessions: [{comp_id: BROKER1, firm: "1"}, {comp_id: DROPCOPY1, role: drop_copy}]` + "\n"

func TestArchivesArePrunedOnceNothingNeedsThem(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, twoSessions+"journal: {retain: 48h}")
	day := 9
	// Stopping waits for the day's snapshot, and for the pruning that follows it.
	nextDay := func() string {
		day++
		v.Stop()
		v.Clock = fmt.Sprintf("2026-03-%02dT10:00:00-03:00", day)
		v.Start().Stop()
		log := v.Log.String()
		v.Start()
		return log
	}
	archived := func(want string) {
		t.Helper()
		var days []string
		for _, path := range v.Files("archive/*") {
			days = append(days, strings.TrimPrefix(filepath.Base(path), "2026-03-"))
		}
		harness.Equal(t, fmt.Sprint("the archives on day ", day), strings.Join(days, " "), want)
	}
	nextDay()
	c := v.Logon("BROKER1")
	c.Place("kept", "buy 10 FRCF28 4.80", "59=1")
	c.HangUp()
	nextDay()
	archived("09 10")
	nextDay()
	archived("10 11")
	harness.Contains(t, nextDay(), "an archive is kept past journal.retain", `"day":"2026-03-10"`)
	archived("10 11 12")

	copies := v.Logon("DROPCOPY1")
	next(copies, "150=0|11=kept")
	copies.Drain()
	copies.Logout()
	harness.Contains(t, nextDay(), `"session":"BROKER1"`) // its report was written, and never shown to be read
	c = v.Logon("BROKER1", "141=Y")
	c.Expect("97=Y|11=kept")
	c.Drain()
	c.Logout()
	nextDay()
	archived("13 14")

	// The older snapshot still has all that it needs.
	v.Stop()
	snapshots := v.Files("journal/*.snapshot")
	harness.Check(t, os.Remove(snapshots[len(snapshots)-1]))
	harness.Contains(t, harness.Run(t, "journal", "verify", v.Data()).Succeeds(t), "restores 1 open orders", "have been removed")
	v.Settings = "journal: {retain: -1h}"
	v.RefusesToStart("journal.retain")
}

func TestAStreamIsNotTrimmedOfWaitingReports(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, twoSessions+harness.StreamSettings(natstest.Start(t, 1, ""), "retain: 1ms"))
	c := v.Logon("BROKER1")
	c.Place("waiting", "buy 10 FRCF28 4.80", "59=1")
	c.Logout()
	harness.Eventually(t, "a trim is held back", func() bool {
		v.Advance("24h")
		return strings.Contains(v.Log.String(), `"session":"DROPCOPY1"`)
	})
	v.CrashAndRestart()
	next(v.Logon("DROPCOPY1"), "150=0|11=waiting")
}
