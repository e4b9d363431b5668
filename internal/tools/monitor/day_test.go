package monitor

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/reconcile"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

var monday = spec.NewDate(2026, time.March, 9)

// runOn opens a folder at ten on a day, takes a purchase of 5 made on each of some days, and returns what it wrote.
func runOn(t *testing.T, dir string, options Options, day int, bought ...int) string {
	var out bytes.Buffer
	at := func(day int) time.Time { return (monday + spec.Date(day)).At(10 * time.Hour) }
	m := New(options, NewJSON(&out), zerolog.Nop())
	m.now = func() time.Time { return at(day) }
	must(t, m.open(dir))
	for _, on := range bought {
		raw := wire.Body(wire.FromDisplay(fmt.Sprintf("35=8|37=%d|17=e%[1]d|150=F|55=ZZ|54=1|32=5|31=4.8|", on+1))).Time(wire.TransactTime, at(on))
		must(t, sink{m, "feed"}.Keep([]fixclient.Item{{Raw: raw}}, fixclient.Numbers{In: m.kept.Numbers["feed"].In + 1}))
	}
	_, err := m.Conclude(nil)
	must(t, err)
	must(t, m.store.Close())
	return fmt.Sprint(&out, m.kept.Numbers)
}

func contains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("%s is missing from\n%s", want, got)
		}
	}
}

func glob(t *testing.T, parts ...string) []string {
	paths, err := filepath.Glob(filepath.Join(parts...))
	must(t, err)
	return paths
}

func TestAStartNeedsNoArchivedDay(t *testing.T) {
	dir := t.TempDir()
	for day := range 6 {
		runOn(t, dir, Options{}, day, day)
	}
	if live, archived := glob(t, dir, "journal", "*.journal"), glob(t, dir, "archive", "*"); len(live) != 1 || len(archived) != 5 {
		t.Fatalf("the folder has %v and %v", live, archived)
	}
	reconciled := func(history bool, day spec.Date) string {
		var out bytes.Buffer
		m := New(Options{History: history}, NewJSON(&out), zerolog.Nop())
		file := fmt.Sprintf("exec_id,symbol,side,quantity,price\ne%d,ZZ,buy,5,4.8\n", 1+day)
		records, err := reconcile.Read(strings.NewReader(file), "fills", reconcile.Options{Scope: reconcile.Scope{Date: monday + day}})
		must(t, err)
		must(t, m.ReadFolder(dir))
		_, err = m.Conclude(records)
		return fmt.Sprint(&out, err)
	}
	const matches = `"reconciled":{"matched":1,"breaks":0}`
	contains(t, reconciled(false, 3), matches)
	contains(t, reconciled(false, 0), "2026-03-09 has been archived; reconcile it with --offline --history")
	contains(t, reconciled(true, 0), matches, `"id":"1.1"`, `"net":30,"opening":25,"bought":5`)

	for _, archived := range glob(t, dir, "archive", "*")[:4] {
		must(t, os.RemoveAll(archived))
	}
	contains(t, reconciled(true, 0), "its archive is no longer in the data folder")
	must(t, os.RemoveAll(filepath.Join(dir, "archive")))
	contains(t, runOn(t, dir, Options{}, 6, 5, 0, 6), `"id":"9.1"`, "TOO_OLD", `"net":35,"opening":30,"bought":5`, `"replays":1`, "feed:{9 0}")
}

func TestACrashAtAnyStepOfARollLosesAndDoublesNothing(t *testing.T) {
	// Each undoes one more of a roll's steps, from the last: archiving, the snapshot, and the new day's file.
	for undone := range 4 {
		dir := t.TempDir()
		runOn(t, dir, Options{}, 0, 0)
		runOn(t, dir, Options{}, 1)
		if old := glob(t, dir, "archive", "*", "*")[0]; undone > 0 {
			must(t, os.Rename(old, filepath.Join(dir, "journal", filepath.Base(old))))
		}
		for _, suffix := range []string{"*.snapshot", "2026-03-10*.journal"}[:max(undone-1, 0)] {
			must(t, os.Remove(glob(t, dir, "journal", suffix)[0]))
		}
		got := runOn(t, dir, Options{}, 1, 0, 1)
		if contains(t, got, `"net":10,"opening":5,"bought":5`, `"replays":1`); strings.Contains(got, "again") {
			t.Errorf("with %d steps undone, events were written again:\n%s", undone, got)
		}
		contains(t, runOn(t, dir, Options{}, 2), `"net":10,"opening":10,"bought":0`)
	}
}

func TestARestartDoesNotBringBackOldOpeningPositions(t *testing.T) {
	dir := t.TempDir()
	opening := func(net int64) Options {
		return Options{Opening: &book.Opening{Held: []book.Held{{Contract: follow.Contract{Symbol: "ZZ"}, Net: follow.Whole(net)}}}}
	}
	contains(t, runOn(t, dir, opening(100), 0, 0), `"net":105,"opening":100`)
	contains(t, runOn(t, dir, opening(100), 0), `"net":105,"opening":100`)
	contains(t, runOn(t, dir, Options{}, 0), `"net":105,"opening":100`)
	contains(t, runOn(t, dir, opening(100), 1, 1), `"net":110,"opening":105`)
	contains(t, runOn(t, dir, opening(70), 1), `"net":75,"opening":70`)
	contains(t, runOn(t, dir, Options{RollAt: RollAt{Off: true}}, 2), `"net":75,"opening":70`)
}

func TestADayBeginsAtItsTimeAndHasTheDateOfMostOfIt(t *testing.T) {
	for _, c := range [][3]string{{"00:00", "0s", "2026-03-09"}, {"06:00", "5h59m", "2026-03-08"}, {"19:30", "19h29m", "2026-03-09"}, {"19:30:00", "19h30m", "2026-03-10"}} {
		var at RollAt
		must(t, at.Set(c[0]))
		since, _ := time.ParseDuration(c[1])
		now := monday.At(since)
		if day, began := at.day(now); day.String() != c[2] || began.After(now) || now.Sub(began) >= 24*time.Hour {
			t.Errorf("%v: the day is %v, and began at %v", c, day, began)
		}
	}
}
