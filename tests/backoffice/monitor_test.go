package backoffice

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// monitorTrade crosses 10 of a symbol, and returns the buyer's fill as a row of a CSV.
func monitorTrade(buyer, seller *harness.Client, symbol string) string {
	buyer.T.Helper()
	id := strconv.Itoa(buyer.NextOut)
	buyer.Place(id, "buy 10 "+symbol+" 4.80")
	seller.Place(id, "sell 10 "+symbol+" 4.80")
	seller.Expect("150=F")
	fill := buyer.Expect("150=F")
	return fmt.Sprintf("%s,%s,buy,%s,%s\n", fill.Get(17), fill.Get(55), fill.Get(32), fill.Get(31))
}

const monitorHeader = "exec_id,symbol,side,quantity,price\n"

func TestMonitorLosesAndDoublesNothingWhenKilled(t *testing.T) {
	t.Parallel()
	v, data := harness.StartVenue(t, ""), t.TempDir()
	buyer, seller := v.Logon("BROKER1"), v.Logon("BROKER2")
	var output, fills strings.Builder
	const rounds, tradesEach = 5, 20
	for round := range rounds {
		m := harness.StartMonitor(t, data, "--connect", v.FIX)
		for trade := range tradesEach {
			if fills.WriteString(monitorTrade(buyer, seller, "FRCF28")); trade == 3*round {
				m.Await(1, "fill")
			}
			if trade == 4*round {
				output.WriteString(m.Kill().Stdout)
			}
		}
	}
	reconcile := func(rows string) harness.Result {
		file := harness.WriteFile(t, t.TempDir(), "fills.csv", monitorHeader+rows)
		return harness.StartMonitor(t, data, "--connect", v.FIX, "--session", "BROKER1", "--reconcile", file).Wait()
	}
	last := reconcile(fills.String()).Succeeds(t)
	harness.Equal(t, "the positions", harness.MonitorPositions(t, last), "BROKER1 FRCF28 +1000, BROKER2 FRCF28 -1000")
	harness.Equal(t, "the fills that match", harness.MonitorEvents(t, last, "summary")[0].Reconciled.Matched, rounds*tradesEach)
	harness.Equal(t, "the alerts", harness.MonitorCodes(t, output.String()+last, "alert"), "")

	written := map[string]string{}
	for _, fill := range harness.MonitorEvents(t, output.String()+last, "fill") {
		if id, twice := written[fill.ExecID]; twice && (!fill.Again || id != fill.ID) {
			t.Errorf("fill %s was written as %s, and then as %+v", fill.ExecID, id, fill)
		}
		written[fill.ExecID] = fill.ID
	}
	harness.Equal(t, "the fills written", len(written), 2*rounds*tradesEach)

	first, rest, _ := strings.Cut(fills.String(), "\n")
	broken := reconcile(rest)
	harness.Equal(t, "the status with a fill removed", broken.Code, 1)
	harness.Equal(t, "the breaks", harness.MonitorCodes(t, broken.Stdout, "break"), "MISSING_IN_OMS")
	harness.Contains(t, broken.Stdout, "(ExecID "+strings.Split(first, ",")[0]+",")
	harness.Equal(t, "the fills written by a run with nothing new", len(harness.MonitorEvents(t, broken.Stdout, "fill")), 0)
}

func TestMonitorFindsNothingAmissInBusyTradingThroughACall(t *testing.T) {
	t.Parallel()
	v, data := harness.StartVenue(t, ""), t.TempDir()
	live := harness.StartMonitor(t, data, "--connect", v.FIX)
	address := func() string { return v.FIX }
	first, second := harness.StartOMS(t, "BROKER1", 1, address), harness.StartOMS(t, "BROKER2", 2, address)
	first.AwaitProgress(150)
	v.SetPhase("FRCF28", "call")
	second.AwaitProgress(150)
	live.Await(1, "fill")
	live.Kill()
	v.SetPhase("FRCF28", "continuous")
	for _, o := range []*harness.OMS{first, second} {
		o.With(func() { o.Trading = false })
		o.Await("has every answer", func() bool { return len(o.Unanswered) == 0 })
	}
	first.CatchUp()
	var log strings.Builder
	first.With(func() {
		for _, m := range first.Received {
			log.WriteString(string(m) + "\n")
		}
	})
	output := harness.StartMonitor(t, data, "--connect", v.FIX, "--refusals", "off", "--fail-on-alert",
		"--session", "BROKER1", "--reconcile", harness.WriteFile(t, t.TempDir(), "oms.log", log.String())).Wait().Succeeds(t)
	harness.Equal(t, "the fills that match", harness.MonitorEvents(t, output, "summary")[0].Reconciled.Matched, strings.Count(log.String(), "|150=F|"))
}

func TestMonitorGetsTheSameBookByEveryRoad(t *testing.T) {
	t.Parallel()
	v, data := harness.StartVenue(t, ""), t.TempDir()
	buyer, seller := v.Logon("BROKER1"), v.Logon("BROKER2")
	live := harness.StartMonitor(t, data, "--connect", v.FIX, "--position-limit", "session=*1,max=15", "--refusals", "3/1s")
	live.AwaitLive()
	fills := monitorTrade(buyer, seller, "FRCF28") + monitorTrade(buyer, seller, "FRCF28")
	for _, id := range []string{"x", "y", "z"} {
		buyer.Order(id, "buy 10 FRCF28 4.805")
	}
	live.Await(2, "alert")
	const want = "BROKER1 FRCF28 +20, BROKER2 FRCF28 -20"

	harness.Equal(t, "the positions in a running monitor's folder", harness.MonitorPositions(t, harness.StartMonitor(t, data, "--offline").Wait().Succeeds(t)), want)
	harness.StartMonitor(t, data, "--connect", v.FIX).Wait().Fails(t, "locked")
	output := live.Stop()
	harness.Equal(t, "the live positions", harness.MonitorPositions(t, output), want)
	harness.Equal(t, "the alerts", harness.MonitorCodes(t, output, "alert"), "POSITION_LIMIT REFUSAL_BURST")

	afresh := harness.StartMonitor(t, t.TempDir(), "--connect", v.FIX, "--once").Wait().Succeeds(t)
	harness.Equal(t, "the positions of a new folder on a used session", harness.MonitorPositions(t, afresh), want)

	buyer.HangUp()
	seller.HangUp()
	v.Stop()
	log := filepath.Join(v.Data(), "log", "fix.log")
	logged := harness.Run(t, "monitor", "--log", log, "--fail-on-alert", "--json").Succeeds(t)
	harness.Equal(t, "the positions in the venue's log", harness.MonitorPositions(t, logged), want)
	harness.Equal(t, "the status after an alert", harness.Run(t, "monitor", "--log", log, "--fail-on-alert", "--position-limit", "session=*,max=5").Code, 1)
	harness.Contains(t, harness.Run(t, "monitor", "--offline", "--data", data, "--reconcile", log).Succeeds(t), "reconciled: 4 matching fills, 0 breaks")
	piped := harness.Command{Args: []string{"monitor", "--log", log, "--session", "BROKER1", "--reconcile", "-"}, Stdin: monitorHeader + fills}
	harness.Contains(t, piped.Run(t).Succeeds(t), "reconciled: 2 matching fills, 0 breaks")
	harness.StartMonitor(t, v.Data(), "--offline").Wait().Fails(t, "not a monitor's data folder")
}

func TestMonitorMergesPartitionsAndOverlappingFeeds(t *testing.T) {
	t.Parallel()
	const settings = `sessions: [{comp_id: BROKER1, firm: "1"}, {comp_id: BROKER2, firm: "2"},
  {comp_id: DROPCOPY1, role: drop_copy}, {comp_id: DROPCOPY2, role: drop_copy}]`
	a, b := harness.StartVenue(t, settings), harness.StartVenue(t, settings)
	// Both partitions number their orders and executions from the same start.
	monitorTrade(a.Logon("BROKER1"), a.Logon("BROKER2"), "FRCF28")
	monitorTrade(b.Logon("BROKER1"), b.Logon("BROKER2"), "FRCF29")
	output := harness.StartMonitor(t, t.TempDir(), "--once", "--fail-on-alert",
		"--connect", "a="+a.FIX, "--sender", "DROPCOPY1", "--connect", "b="+b.FIX, "--sender", "DROPCOPY1", "--connect", a.FIX, "--sender", "DROPCOPY2",
	).Wait().Succeeds(t)
	harness.Equal(t, "the positions", harness.MonitorPositions(t, output), "BROKER1 FRCF28 +10, BROKER1 FRCF29 +10, BROKER2 FRCF28 -10, BROKER2 FRCF29 -10")
	harness.Equal(t, "the replays", harness.MonitorEvents(t, output, "summary")[0].Replays, 4)
}

func TestMonitorReadsEntryPointAndFillsOnlyFeedsWithoutAnAlert(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `sessions: [{comp_id: BROKER1, firm: "1", dialect: entrypoint}, {comp_id: BROKER2, firm: "2"},
  {comp_id: B3, role: drop_copy, dialect: entrypoint}, {comp_id: FILLS, role: drop_copy, reports: fills}]`)
	buyer, seller := v.Connect("BROKER1"), v.Logon("BROKER2")
	buyer.Dictionary = nil // the stock one does not know the dialect
	buyer.Send("A", harness.LogonFields)
	buyer.Expect("35=A")
	const parties = "453=3|448=1|447=D|452=7|448=T|447=D|452=36|448=SP|447=D|452=54"
	for _, id := range []string{"s1", "s2"} {
		buyer.Place("same", "buy 10 FRCF29 4.80", parties)
		buyer.Amend("same", "same", "buy 30 FRCF29 4.81", parties)
		buyer.Expect("150=5|39=5")
		seller.Order(id, "sell 20 FRCF29 4.81")
		buyer.Expect("150=F|6=0")
		buyer.Cancel("same", "same", "buy FRCF29", "38=30", parties)
		buyer.Expect("150=4")
	}
	for _, sender := range []string{"B3", "FILLS"} {
		output := harness.StartMonitor(t, t.TempDir(), "--connect", v.FIX, "--sender", sender, "--once", "--fail-on-alert").Wait().Succeeds(t)
		harness.Contains(t, output, `"net":40,"bought":40,"sold":0,"average_buy":"4.81"`, `"orders":4,"working":0,"fills":4`)
	}
}

func TestMonitorFollowsTheDailyReset(t *testing.T) {
	t.Parallel()
	v, data := harness.StartVenue(t, `fix: {reset_at: "11:00"}`), t.TempDir()
	monitorTrade(v.Logon("BROKER1"), v.Logon("BROKER2"), "FRCF28")
	harness.StartMonitor(t, data, "--connect", v.FIX, "--once").Wait().Succeeds(t)
	monitorTrade(v.Logon("BROKER3"), v.Logon("BROKER4"), "FRCF28")
	v.Advance("2h")
	output := harness.StartMonitor(t, data, "--connect", v.FIX, "--once").Wait().Succeeds(t)
	harness.Equal(t, "the positions", harness.MonitorPositions(t, output), "BROKER1 FRCF28 +10, BROKER2 FRCF28 -10, BROKER3 FRCF28 +10, BROKER4 FRCF28 -10")
	harness.Equal(t, "the alerts", harness.MonitorCodes(t, output, "alert"), "SEQUENCE_RESET")
}

func TestMonitorLogsOnWithAPasswordOverMutualTLS(t *testing.T) {
	t.Parallel()
	hash := harness.Hash(t, harness.Password)
	v := harness.NewVenue(t, fmt.Sprintf(`
fix: {tls: {cert: venue.pem, key: venue.key, client_ca: authority.pem}}
sessions: [{comp_id: DROPCOPY1, role: drop_copy, password_hash: %q}]`, strings.TrimSpace(hash)))
	authority := harness.Certificate(t, v.Dir, "authority", nil)
	harness.Certificate(t, v.Dir, "venue", authority)
	harness.Certificate(t, v.Dir, "DROPCOPY1", authority)
	harness.Certificate(t, v.Dir, "stranger", nil)
	v.Start()
	run := func(authority, secret string, more ...string) harness.Result {
		file := harness.WriteFile(t, t.TempDir(), "password", secret+"\r\n")
		return harness.Command{Dir: v.Dir, Args: append([]string{
			"monitor", "--once", "--connect", v.FIX, "--password-file", file, "--tls-ca", authority, "--tls-cert", "DROPCOPY1.pem", "--tls-key", "DROPCOPY1.key",
		}, more...)}.Run(t)
	}
	good := run("authority.pem", harness.Password)
	harness.Contains(t, good.Succeeds(t), "alerts: none")
	run("stranger.pem", harness.Password, "--timeout", "500ms").Fails(t, "did not catch up")
	run("authority.pem", "wrong").Fails(t, "the logon was refused")

	kept := good.Stdout + good.Stderr
	harness.Check(t, filepath.WalkDir(filepath.Join(v.Data(), "monitor"), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(path)
			kept += string(content)
		}
		return err
	}))
	harness.Equal(t, "whether the password was written anywhere", strings.Contains(kept, harness.Password), false)
}

func TestMonitorNamesWhatIsWrongWithItsFlags(t *testing.T) {
	t.Parallel()
	silent := harness.Listen(t).Address()
	notes := harness.WriteFile(t, t.TempDir(), "notes.txt", "nothing of use\nhere\n")
	for args, want := range map[string]string{
		"fills.csv":                             "put --log or --reconcile before it",
		"--connect 127.0.0.1":                   "is not host:port",
		"--connect $ --connect $":               `two drop copies are named "DROPCOPY1"`,
		"--connect $ --sender A --sender B":     "--sender is given 2 times",
		"--connect $ --log @":                   "give only one of",
		"--connect $ --password-file @":         "on one line",
		"--connect $ --tls-ca @":                "has no PEM certificate",
		"--connect $ --heartbeat 10ms":          "whole seconds, from 1s to 1h, not 10ms",
		"--connect $ --once --timeout 100ms":    "DROPCOPY1 did not catch up",
		"--offline":                             "no monitor has kept anything",
		"--offline --session BROKER1":           "only with --reconcile",
		"--offline --position-limit size=5":     `"size" is not session, account, symbol or max`,
		"--offline --position-limit symbol=FRC": "it has no max",
		"--offline --refusals 10":               "such as 10/5s",
		"--offline --reconcile @":               "lacks symbol, side, quantity, price",
		"--connect $ --fix-version 4.9":         `--fix-version: "4.9" is not 4.2`,
		"--connect $ --roll-at 25:00":           `"25:00" is not a time of day`,
		"--connect $ --history":                 "only with --offline",
		"--connect $ --webhook-file @":          "--webhook-file: it must be a URL",
		"--connect $ --metrics $":               "--metrics: listen",
		"--connect $ --opening @":               "lacks symbol",
		"--log - --reconcile -":                 "only one of --log, --opening and --reconcile",
		"--log @":                               "found no FIX message",
	} {
		got := harness.Run(t, strings.Fields("monitor "+strings.NewReplacer("$", silent, "@", notes).Replace(args))...)
		got.Fails(t, want)
		harness.Equal(t, "the status of "+args, got.Code, 2)
	}
}
