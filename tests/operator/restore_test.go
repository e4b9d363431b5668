package operator

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// asWritten runs the commands of the nth sh block under a heading of docs/operating.md in a venue's folder, and returns all that they print.
func asWritten(v *harness.Venue, heading string, n int) string {
	t := v.T
	t.Helper()
	page, err := os.ReadFile("../../docs/operating.md")
	harness.Check(t, err)
	_, section, _ := strings.Cut(string(page), "\n## "+heading+"\n")
	section, _, _ = strings.Cut(section, "\n## ")
	blocks := strings.Split(section, "```sh\n")
	if n >= len(blocks) {
		t.Fatalf("the manual has no block %d under %q", n, heading)
	}
	script, _, _ := strings.Cut(blocks[n], "```")
	bin := t.TempDir()
	harness.Check(t, os.Symlink(harness.Binary, filepath.Join(bin, "fixcall")))
	harness.WriteFile(t, v.Dir, "fixcall.yaml", v.Settings)
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env = v.Dir, harness.Environment([]string{"PATH=" + bin + ":" + os.Getenv("PATH"), "FIXCALL_HTTP_LISTEN=" + v.HTTP})
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s%v\n%s", script, err, output)
	}
	return string(output)
}

func readIn(v *harness.Venue, name string) string {
	v.T.Helper()
	content, err := os.ReadFile(filepath.Join(v.Dir, name))
	harness.Check(v.T, err)
	return string(content)
}

// inAFolderAndOnAStream gives a test the settings for each, and a way to lose the stream.
func inAFolderAndOnAStream(t *testing.T, test func(t *testing.T, settings string, lose func())) {
	t.Parallel()
	t.Run("folder", func(t *testing.T) {
		t.Parallel()
		test(t, "", func() {})
	})
	t.Run("stream", func(t *testing.T) {
		t.Parallel()
		nats := natstest.Start(t, 1, "")
		test(t, harness.StreamSettings(nats), func() { withStore(t, nats[0], os.RemoveAll) })
	})
}

func above(t *testing.T, later, earlier harness.Message, tags ...int) {
	t.Helper()
	for _, tag := range tags {
		if earlier.Number(tag) == 0 || later.Number(tag) <= earlier.Number(tag) {
			t.Errorf("tag %d is %s after the restore, and was %s before", tag, later.Get(tag), earlier.Get(tag))
		}
	}
}

func TestAVenueIsBackedUpAndRestoredAsTheManualSays(t *testing.T) {
	inAFolderAndOnAStream(t, func(t *testing.T, settings string, lose func()) {
		v := harness.StartVenue(t, settings+"journal: {snapshot_bytes: 4096}")
		buyer := v.Logon("BROKER1")
		buyer.Place("resting", "buy 30 FRCF28 4.80", "1==A1")
		buyer.Place("unwanted", "buy 10 FRCF29 4.80")
		harness.Contains(t, asWritten(v, "Backing up", 1), "a start restores 2 open orders")
		seller := v.Logon("BROKER2")
		seller.Place("filled", "sell 10 FRCF28 4.80")
		lost := seller.Expect("150=F")

		// The second restore of the backup must not repeat the ids of the first.
		for range 2 {
			v.Kill()
			lose()
			harness.Check(t, os.RemoveAll(filepath.Join(v.Dir, "data.damaged")))
			harness.Contains(t, asWritten(v, "Restoring", 1), "as of 2026-03-09T10:00:00-03:00, with 2 working orders")
			harness.Equal(t, "the list", readIn(v, "working.csv"), `session,firm,account,cl_ord_id,symbol,side,price,quantity,filled,leaves,order_id
BROKER1,1,'=A1,resting,FRCF28,buy,4.8,30,0,30,1
BROKER1,1,,unwanted,FRCF29,buy,4.8,10,0,10,2
`)
			v.Start().Shows("FRCF28", `"phase":"closed"`)
			for _, name := range []string{"BROKER1", "BROKER2"} {
				old := v.Connect(name)
				old.NextOut = 7
				old.Send("A", harness.LogonFields)
				old.Expect("35=5|58=the journal has been restored*")
			}
			buyer, seller = v.Logon("BROKER1"), v.Logon("BROKER2", "141=Y")
			buyer.Expect("97=Y|11=resting")
			buyer.Expect("97=Y|11=unwanted")
			seller.Order("early", "sell 10 FRCF28 4.80")
			seller.Expect("150=8|58=PHASE*")
			buyer.Amend("more", "resting", "buy 40 FRCF28 4.80")
			buyer.Expect("35=9|58=PHASE*")
			asWritten(v, "Restoring", 2)
			buyer.Expect("150=4|11=unwanted")

			for i, mark := range []string{"97=Y", "43=Y|122=" + harness.Timestamp(time.Now())} {
				seller.Send("D", mark, harness.OrderFields([]string{"filled", "also"}[i], "sell 10 FRCF28 4.80"))
				seller.Expect("150=8|103=6|58=DUPLICATE_ID: this request may have been acted on*")
			}
			seller.Place("new", "sell 10 FRCF28 4.80")
			fill := seller.Expect("150=F")
			above(t, fill, lost, 17, 37, 527)
			lost = fill
		}
		status, _ := v.Request("POST", "/api/v1/reopen", "")
		harness.Equal(t, "the status of a second reopening", status, http.StatusConflict)
	})
}

func TestAFilterIsBackedUpAndRestoredAsTheManualSays(t *testing.T) {
	inAFolderAndOnAStream(t, func(t *testing.T, settings string, lose func()) {
		upstream := harness.StartVenue(t, "")
		f := harness.StartFilter(upstream, "", settings)
		c := f.Logon("BROKER1")
		c.Place("resting", "buy 30 FRCF28 4.80")
		c.Place("unwanted", "buy 10 FRCF29 4.80")
		asWritten(f, "Backing up", 1)
		c.Place("forgotten", "buy 10 FRCF30 4.80")
		c.Order("refused", "buy 15 FRCF28 4.80")
		lost := c.Expect("150=8")
		upstream.Logon("BROKER2").Place("s", "sell 10 FRCF28 4.80")
		c.Expect("150=F|14=10")

		f.Kill()
		lose()
		asWritten(f, "Restoring", 1)
		harness.Contains(t, readIn(f, "working.csv"), ",order_id,upstream_cl_ord_id\n", "BROKER1,1,,resting,FRCF28,buy,4.8,30,0,30,1,")
		f.Start().AwaitUpstream("up")
		harness.Eventually(t, "the fill is learnt", func() bool { return strings.Contains(f.API("GET", "/firms/1", ""), `"symbol":"FRCF28","net":10`) })
		c = f.Logon("BROKER1")
		c.Drain()
		c.Order("early", "buy 10 FRCF28 4.80")
		if early := next(c, "11=early"); !early.Matches("150=8|58=PHASE*") || early.Get(17) == lost.Get(17) {
			t.Errorf("after\n%s\nthe restored filter sent\n%s", lost, early)
		}
		c.Cancel("gone", "resting", "buy FRCF28")
		next(c, "150=4|11=gone")
		asWritten(f, "Restoring", 2)
		next(c, "150=4|11=unwanted")

		c.Send("D", "97=Y", harness.OrderFields("forgotten", "buy 10 FRCF30 4.80"))
		next(c, "150=8|11=forgotten|58=DUPLICATE_ID*")
		c.Order("new", "buy 10 FRCF28 4.80") // the upstream would refuse an id that it has seen
		next(c, "150=0|11=new")
		harness.Contains(t, upstream.API("GET", "/firms/7", ""), `"open_orders":2`)
	})
}

// next passes over messages until one matches.
func next(c *harness.Client, fields string) harness.Message {
	c.T.Helper()
	for {
		if m := c.Next(); m.Matches(fields) {
			return m
		}
	}
}

func TestARestoredVenueStaysClosedThroughTimersRestartsAndSnapshots(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "journal: {snapshot_bytes: 4096}")
	c := v.Logon("BROKER1")
	v.SetPhase("FROF28", "call")
	c.Place("buy", "buy 100 FROF28 4.80")
	c.Place("sell", "sell 100 FROF28 4.80")
	beside(v, "journal", "restore").Fails(t, "is locked")
	c.Logout()
	v.Stop()
	beside(v, "journal", "restore").Succeeds(t)

	c = v.Start().Logon("BROKER1")
	v.Advance("10m")
	c.Pipeline("early", 40, "buy 10 FRCF28 4.80")
	c.Skim(40)
	eventuallyHasSnapshot(v, true)
	v.CrashAndRestart()
	v.Shows("FROF28", `"phase":"closed"`)
	v.Advance("10m")
	c.Reconnect(v)
	c.ExpectNothing()
	copies := v.Logon("DROPCOPY1")
	harness.Contains(t, strings.Join(retyped(copies.Drain()), "\n"), "97=Y") // they were waiting in the backup

	v.API("POST", "/reopen", "")
	v.Shows("FROF28", `"phase":"call"`, `"ends_at":"2026-03-09T10:20:30-03:00"`)
	made := func(id, at string) { c.Send("D", fmt.Sprintf("11=%s|55=FRCF28|54=1|60=%s|38=10|40=2|44=4.80", id, at)) }
	made("unmarked", "20260309-13:05:00")
	c.Expect("150=8|58=DUPLICATE_ID*")
	made("since", "20260309-13:20:00")
	c.Expect("150=0")
	v.Advance("30s")
	c.Expect("150=F")
	v.Advance("25h")
	c.Send("D", "97=Y", harness.OrderFields("next day", "buy 10 FRCF28 4.80"))
	next(c, "150=0|11=next day")
}

func TestABackupIsNeverServedAsItIsNorRestoredOverAJournal(t *testing.T) {
	t.Parallel()
	v, copied := harness.StartVenue(t, ""), harness.NewVenue(t, "")
	v.Logon("BROKER1").Place("a", "buy 10 FRCF28 4.80")
	beside(v, "journal", "backup", copied.Data()).Succeeds(t)
	beside(v, "journal", "backup", copied.Data()).Fails(t, "holds a journal already")
	copied.RefusesToStart("holds a backup", "fixcall journal restore")
	v.Stop()
	beside(v, "journal", "restore", copied.Data()).Fails(t, "holds a journal already; move it away")

	empty := harness.NewVenue(t, "")
	beside(empty, "journal", "restore").Fails(t, "name the backup")
	beside(empty, "journal", "restore", t.TempDir()).Fails(t, "holds no journal")
	v.EditJournal(func(journal []byte) []byte { return append(journal[:40:40], journal[41:]...) })
	beside(empty, "journal", "restore", v.Data()).Fails(t, "offset")
	if _, err := os.Stat(filepath.Join(empty.Data(), "import.tmp")); !errors.Is(err, os.ErrNotExist) || len(empty.Files("journal/*")) > 0 {
		t.Errorf("a restore that failed left %v", empty.Files("*/*"))
	}
	beside(copied, "journal", "restore").Succeeds(t)
	copied.Start().Shows("FRCF28", `"phase":"closed"`)
}
