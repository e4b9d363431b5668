package operator

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

func TestStandbyRefusesClientsAndTakesOverWithFreshRules(t *testing.T) {
	t.Parallel()
	prices := harness.WriteFile(t, t.TempDir(), "prices.csv", "symbol,reference\nFRCF28,4.80\n")
	// With so long a lease, only a leader that gives it up is replaced within the test's patience.
	settings := harness.StreamSettings(natstest.Start(t, 1, ""), "lease: 1m") + fmt.Sprintf("reference: {prices: [%q]}", prices)
	leader, standby, spare := harness.NewFixedVenue(t, settings).Start(), harness.NewFixedVenue(t, settings), harness.NewFixedVenue(t, settings)
	harness.StandBy(standby)
	harness.StandBy(spare)
	for _, path := range []string{"/healthz", "/api/v1/instruments/FRCF28"} {
		status, answer := standby.Request("GET", path, "")
		harness.Equal(t, "the standby's status for "+path, status, http.StatusServiceUnavailable)
		harness.Contains(t, answer, "standing by")
	}
	if _, err := net.Dial("tcp", standby.FIX); !errors.Is(err, syscall.ECONNREFUSED) {
		t.Errorf("connecting to a standby gave %v", err)
	}
	spare.Stop()

	broker := leader.Logon("BROKER1")
	broker.Place("resting", "buy 10 FRCF28 4.80")
	broker.Logout()
	harness.Check(t, os.WriteFile(prices, []byte("symbol,reference\nFRCF28,4.93\n"), 0o600))
	leader.Stop()
	standby.AwaitLog(`"serving"`)
	standby.Shows("FRCF28", `"4.93"`)
	broker.Reconnect(standby)
	broker.Cancel("gone", "resting", "buy FRCF28")
	broker.Expect("150=4")
}

func TestStandbyWaitsForNATSAndCanBeStoppedMeanwhile(t *testing.T) {
	t.Parallel()
	nats := natstest.Start(t, 1, "")
	nats[0].Kill()
	impatient, patient := harness.NewFixedVenue(t, harness.StreamSettings(nats)), harness.NewFixedVenue(t, harness.StreamSettings(nats))
	for _, v := range []*harness.Venue{impatient, patient} {
		v.Launch()
		v.AwaitLog("connecting to nats://")
	}
	impatient.Stop()
	nats[0].Start()
	harness.AwaitHealth(patient, http.StatusOK, "ok")
}

func TestStreamCredentialsAndTLS(t *testing.T) {
	t.Parallel()
	const password, wrong = "right-horse-staple", "wrong-horse-staple"
	dir := t.TempDir()
	authority := harness.Certificate(t, dir, "ca", nil)
	harness.Certificate(t, dir, "nats", authority)
	harness.Certificate(t, dir, "venue", authority)
	in := func(text string) string { return strings.ReplaceAll(text, "DIR", dir) }
	nats := natstest.Start(t, 1, in(`tls {cert_file: "DIR/nats.pem", key_file: "DIR/nats.key", ca_file: "DIR/ca.pem", verify: true}
		authorization {user: venue, password: `+password+`}`))
	secure, user := in("tls: {ca: DIR/ca.pem, cert: DIR/venue.pem, key: DIR/venue.key}"), "user: venue, password: "

	good := harness.StartVenue(t, harness.StreamSettings(nats, secure, user+password))
	good.Logon("BROKER1").Place("a", "buy 10 FRCF28 4.80")
	logs := good.Log.String()
	for settings, complaint := range map[string]string{
		harness.StreamSettings(nats, secure, user+wrong):                            "Authorization Violation",
		harness.StreamSettings(nats, secure, "token: "+wrong):                       "Authorization Violation",
		harness.StreamSettings(nats, user+password):                                 "certificate",
		harness.StreamSettings(nats, in("tls: {ca: DIR/absent.pem}")):               "absent.pem",
		harness.StreamSettings(nats, secure, in("credentials: DIR/absent.creds")):   "absent.creds",
		harness.StreamSettings(nats, user+password, "token: "+wrong):                "stream.token",
		"stream: {servers: ['nats://venue:" + wrong + "@" + nats[0].Address + "']}": "without credentials",
	} {
		v := harness.NewVenue(t, settings)
		v.RefusesToStart(complaint)
		logs += v.Log.String()
	}
	if strings.Contains(logs, "horse") {
		t.Errorf("a credential was logged:\n%s", logs)
	}
}

func TestStreamSettingsAreChecked(t *testing.T) {
	t.Parallel()
	harness.NewVenue(t, "stream: {servers: [localhost], name: a.b, replicas: 2, lease: 1ms, retain: -1h, password: p, tls: {cert: c.pem}}").
		RefusesToStart("stream.servers[0]", "stream.name", "stream.replicas", "stream.lease", "stream.retain", "stream.user", "stream.tls.key")
}

func TestStreamTakesAFileJournalAndGivesItBack(t *testing.T) {
	t.Parallel()
	const small = "journal: {snapshot_bytes: 4096}\n"
	onFiles := harness.StartVenue(t, small)
	buyer := onFiles.Logon("BROKER1")
	first := buyer.Place("first", "buy 30 FRCF28 4.80")
	buyer.Pipeline("filler", 60, "sell 10 FRCF29 4.80")
	buyer.Drain()
	buyer.Logout()

	onStream := harness.NewVenue(t, small+harness.StreamSettings(natstest.Start(t, 1, "")))
	settings := harness.WriteFile(t, t.TempDir(), "settings.yaml", onStream.Settings)
	journal := func(args ...string) harness.Result {
		return harness.Run(t, append([]string{"journal", "--config", settings}, args...)...)
	}
	journal("to-stream", onFiles.Data()).Fails(t, "is locked")
	onFiles.Stop()
	journal("verify").Fails(t, "no journal of that name")
	journal("to-stream", t.TempDir()).Fails(t, "holds no journal")
	onFiles.Settings = onStream.Settings
	onFiles.RefusesToStart("is empty", "fixcall journal to-stream")
	harness.Run(t, "journal", "to-stream", onFiles.Data()).Fails(t, "stream.servers")
	harness.Contains(t, journal("to-stream", onFiles.Data()).Succeeds(t), "copied")
	journal("to-stream", onFiles.Data()).Fails(t, "holds a journal already")
	harness.Equal(t, "the stream's dump", journal("dump").Succeeds(t), journal("dump", onFiles.Data()).Succeeds(t))

	buyer.Reconnect(onStream.Start())
	onStream.Logon("BROKER2").Place("seller", "sell 10 FRCF28 4.80")
	buyer.Expect("150=F|11=first|14=10")
	buyer.Logout()
	harness.Contains(t, journal("trades").Succeeds(t), "FRCF28")
	harness.Contains(t, journal("from-stream", filepath.Join(t.TempDir(), "backup")).Stderr, "a venue may be serving")
	onStream.Stop()

	back := harness.NewVenue(t, small)
	journal("from-stream", onFiles.Data()).Fails(t, "holds a journal already")
	harness.Equal(t, "what the copy warns of", journal("from-stream", back.Data()).Stderr, "")
	buyer.Reconnect(back.Start())
	buyer.Send("2", fmt.Sprintf("7=%d|16=%[1]d", first.Number(34)))
	harness.Equal(t, "the resent report", harness.Content(buyer.Next()), harness.Content(first))
	buyer.Cancel("gone", "first", "buy FRCF28")
	buyer.Expect("150=4|14=10")
}
