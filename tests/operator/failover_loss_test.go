package operator

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// beside runs a command in a venue's folder, with its settings.
func beside(v *harness.Venue, args ...string) harness.Result {
	v.T.Helper()
	settings := harness.WriteFile(v.T, v.Dir, "settings.yaml", v.Settings)
	return harness.Command{Args: args, Dir: v.Dir, Env: []string{"FIXCALL_CONFIG=" + settings}}.Run(v.T)
}

func onlyInALongRun(t *testing.T) {
	t.Helper()
	if !harness.Long() {
		t.Skip("set FIXCALL_TEST_LONG to run it")
	}
}

// withStore kills a server, changes what it has on disk, and starts it again.
func withStore(t *testing.T, s *natstest.Server, change func(store string) error) {
	t.Helper()
	s.Kill()
	harness.Check(t, change(s.Store()))
	s.Start()
}

func TestAStreamThatHasLostTradesIsRefusedUntilItIsRestored(t *testing.T) {
	t.Parallel()
	type site struct {
		nats    natstest.Cluster
		earlier string // a copy of the store from before the trade
	}
	putBack := func(t *testing.T, s site, path string) {
		withStore(t, s.nats[0], func(store string) error {
			harness.Check(t, os.RemoveAll(filepath.Join(store, path)))
			return os.CopyFS(filepath.Join(store, path), os.DirFS(filepath.Join(s.earlier, path)))
		})
	}
	for i, loss := range []struct {
		name, complaint, working string
		bring                    func(*testing.T, site)
	}{
		{"the store is an older one", "has come back shorter", "1 working", func(t *testing.T, s site) { putBack(t, s, "") }},
		{"the stream is older than its snapshots", "has come back shorter", "1 working", func(t *testing.T, s site) { putBack(t, s, "$G/streams/FIXCALL") }},
		{"every store is lost", "is empty", "was empty", func(t *testing.T, s site) { withStore(t, s.nats[0], os.RemoveAll) }},
		{"a longer journal has its place", "holds another journal", "200 working", func(t *testing.T, s site) {
			withStore(t, s.nats[0], os.RemoveAll)
			other := harness.StartVenue(t, harness.StreamSettings(s.nats))
			c := other.Logon("BROKER3")
			c.Pipeline("other", 200, "buy 10 FRCF30 4.80")
			c.Skim(200)
			other.Kill()
		}},
	} {
		t.Run(loss.name, func(t *testing.T) {
			if i > 0 {
				onlyInALongRun(t)
			}
			t.Parallel()
			s := site{natstest.Start(t, 1, ""), t.TempDir()}
			settings := harness.StreamSettings(s.nats) + "journal: {snapshot_bytes: 4096}"
			leader, standby := harness.StartVenue(t, settings), harness.NewVenue(t, settings)
			c := leader.Logon("BROKER1")
			c.Place("resting", "buy 10 FRCF28 4.80")
			withStore(t, s.nats[0], func(store string) error { return os.CopyFS(s.earlier, os.DirFS(store)) })
			c.Pipeline("filler", 30, "sell 10 FRCF29 4.80")
			c.Skim(30)
			c.Place("seller", "sell 10 FRCF28 4.80")
			harness.StandBy(standby)
			beside(leader, "journal", "restore").Fails(t, "a venue is serving")
			standby.Kill()
			leader.Kill()

			loss.bring(t, s)
			for _, v := range []*harness.Venue{leader, standby, leader} {
				v.RefusesToStart(loss.complaint, "FIXCALL.mark", "fixcall journal restore")
			}
			harness.Contains(t, beside(leader, "journal", "restore").Stderr, loss.working)
			standby.Start().Shows("FRCF28", `"phase":"closed"`)
			harness.StandBy(leader)
			standby.API("POST", "/reopen", "")
			standby.Logon("BROKER2").Place("after", "buy 10 FRCF29 4.80")

			// The restore excuses no later loss.
			leader.Kill()
			standby.Kill()
			harness.Check(t, s.nats.Client(t).DeleteStream(t.Context(), "FIXCALL"))
			standby.RefusesToStart("is empty")
		})
	}
}

func TestAHighWaterMarkThatCannotBeReadStopsTheStart(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, harness.StreamSettings(natstest.Start(t, 1, "")))
	v.Stop()
	path := filepath.Join(v.Data(), "FIXCALL.mark")
	whole, err := os.ReadFile(path)
	harness.Check(t, err)
	for _, damaged := range []string{string(whole[:9]), "x" + string(whole[1:]), string(whole) + "\n"} {
		harness.WriteFile(t, v.Data(), "FIXCALL.mark", damaged)
		v.RefusesToStart(path, "is damaged")
	}
	harness.Check(t, os.Remove(path))
	v.Start()
}
