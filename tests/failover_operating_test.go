package tests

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
)

func TestStandbyRefusesClientsAndTakesOverWithFreshRules(t *testing.T) {
	t.Parallel()
	prices := writeFile(t, t.TempDir(), "prices.csv", "symbol,reference\nFRCF28,4.80\n")
	// With so long a lease, only a leader that gives it up is replaced within the test's patience.
	settings := failoverSettings(natstest.Start(t, 1, ""), "lease: 1m") + fmt.Sprintf("reference: {prices: [%q]}", prices)
	leader, standby, spare := newFailoverVenue(t, settings).start(), newFailoverVenue(t, settings), newFailoverVenue(t, settings)
	failoverStandBy(standby)
	failoverStandBy(spare)
	for _, path := range []string{"/healthz", "/api/v1/instruments/FRCF28"} {
		status, answer := standby.request("GET", path, "")
		equal(t, "the standby's status for "+path, status, http.StatusServiceUnavailable)
		contains(t, answer, "standing by")
	}
	if _, err := net.Dial("tcp", standby.fix); !errors.Is(err, syscall.ECONNREFUSED) {
		t.Errorf("connecting to a standby gave %v", err)
	}
	spare.stop()

	broker := leader.logon("BROKER1")
	broker.place("resting", "buy 10 FRCF28 4.80")
	broker.logout()
	check(t, os.WriteFile(prices, []byte("symbol,reference\nFRCF28,4.93\n"), 0o600))
	leader.stop()
	standby.awaitLog(`"serving"`)
	standby.shows("FRCF28", `"4.93"`)
	broker.reconnect(standby)
	broker.cancel("gone", "resting", "buy FRCF28")
	broker.expect("150=4")
}

func TestStandbyWaitsForNATSAndCanBeStoppedMeanwhile(t *testing.T) {
	t.Parallel()
	nats := natstest.Start(t, 1, "")
	nats[0].Kill()
	impatient, patient := newFailoverVenue(t, failoverSettings(nats)), newFailoverVenue(t, failoverSettings(nats))
	for _, v := range []*venue{impatient, patient} {
		v.launch()
		v.awaitLog("connecting to nats://")
	}
	impatient.stop()
	nats[0].Start()
	failoverAwaitHealth(patient, http.StatusOK, "ok")
}

func TestStreamCredentialsAndTLS(t *testing.T) {
	t.Parallel()
	const password, wrong = "right-horse-staple", "wrong-horse-staple"
	dir := t.TempDir()
	authority := certificate(t, dir, "ca", nil)
	certificate(t, dir, "nats", authority)
	certificate(t, dir, "venue", authority)
	in := func(text string) string { return strings.ReplaceAll(text, "DIR", dir) }
	nats := natstest.Start(t, 1, in(`tls {cert_file: "DIR/nats.pem", key_file: "DIR/nats.key", ca_file: "DIR/ca.pem", verify: true}
		authorization {user: venue, password: `+password+`}`))
	secure, user := in("tls: {ca: DIR/ca.pem, cert: DIR/venue.pem, key: DIR/venue.key}"), "user: venue, password: "

	good := startVenue(t, failoverSettings(nats, secure, user+password))
	good.logon("BROKER1").place("a", "buy 10 FRCF28 4.80")
	logs := good.log.String()
	for settings, complaint := range map[string]string{
		failoverSettings(nats, secure, user+wrong):                                  "Authorization Violation",
		failoverSettings(nats, secure, "token: "+wrong):                             "Authorization Violation",
		failoverSettings(nats, user+password):                                       "certificate",
		failoverSettings(nats, in("tls: {ca: DIR/absent.pem}")):                     "absent.pem",
		failoverSettings(nats, secure, in("credentials: DIR/absent.creds")):         "absent.creds",
		failoverSettings(nats, user+password, "token: "+wrong):                      "stream.token",
		"stream: {servers: ['nats://venue:" + wrong + "@" + nats[0].Address + "']}": "without credentials",
	} {
		v := newVenue(t, settings)
		v.refusesToStart(complaint)
		logs += v.log.String()
	}
	if strings.Contains(logs, "horse") {
		t.Errorf("a credential was logged:\n%s", logs)
	}
}

func TestStreamSettingsAreChecked(t *testing.T) {
	t.Parallel()
	newVenue(t, "stream: {servers: [localhost], name: a.b, replicas: 2, lease: 1ms, retain: -1h, password: p, tls: {cert: c.pem}}").
		refusesToStart("stream.servers[0]", "stream.name", "stream.replicas", "stream.lease", "stream.retain", "stream.user", "stream.tls.key")
}

func TestStreamTakesAFileJournalAndGivesItBack(t *testing.T) {
	t.Parallel()
	const small = "journal: {snapshot_bytes: 4096}\n"
	onFiles := startVenue(t, small)
	buyer := onFiles.logon("BROKER1")
	first := buyer.place("first", "buy 30 FRCF28 4.80")
	buyer.pipeline("filler", 60, "sell 10 FRCF29 4.80")
	buyer.drain()
	buyer.logout()

	onStream := newVenue(t, small+failoverSettings(natstest.Start(t, 1, "")))
	settings := writeFile(t, t.TempDir(), "settings.yaml", onStream.settings)
	journal := func(args ...string) result {
		return fixcall(t, append([]string{"journal", "--config", settings}, args...)...)
	}
	journal("to-stream", onFiles.data()).fails(t, "is locked")
	onFiles.stop()
	journal("verify").fails(t, "no journal of that name")
	journal("to-stream", t.TempDir()).fails(t, "holds no journal")
	onFiles.settings = onStream.settings
	onFiles.refusesToStart("is empty", "fixcall journal to-stream")
	fixcall(t, "journal", "to-stream", onFiles.data()).fails(t, "stream.servers")
	contains(t, journal("to-stream", onFiles.data()).succeeds(t), "copied")
	journal("to-stream", onFiles.data()).fails(t, "holds a journal already")
	equal(t, "the stream's dump", journal("dump").succeeds(t), journal("dump", onFiles.data()).succeeds(t))

	buyer.reconnect(onStream.start())
	onStream.logon("BROKER2").place("seller", "sell 10 FRCF28 4.80")
	buyer.expect("150=F|11=first|14=10")
	buyer.logout()
	contains(t, journal("trades").succeeds(t), "FRCF28")
	contains(t, journal("from-stream", filepath.Join(t.TempDir(), "backup")).stderr, "a venue may be serving")
	onStream.stop()

	back := newVenue(t, small)
	journal("from-stream", onFiles.data()).fails(t, "holds a journal already")
	equal(t, "what the copy warns of", journal("from-stream", back.data()).stderr, "")
	buyer.reconnect(back.start())
	buyer.send("2", fmt.Sprintf("7=%d|16=%[1]d", first.number(34)))
	equal(t, "the resent report", content(buyer.next()), content(first))
	buyer.cancel("gone", "first", "buy FRCF28")
	buyer.expect("150=4|14=10")
}
