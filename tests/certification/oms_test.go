package certification

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

type certifyStep struct{ ID, Title, Instruction, State, Detail string }

type certifyStatus struct {
	OMS                           string
	Passed, Failed, Total, Prompt int
	Steps                         []certifyStep
}

func (s certifyStatus) first(state string) certifyStep {
	if i := slices.IndexFunc(s.Steps, func(step certifyStep) bool { return step.State == state }); i >= 0 {
		return s.Steps[i]
	}
	return certifyStep{}
}

// certifyExchange is a fixcall certify oms process. Its log is all that it prints.
type certifyExchange struct{ *harness.Venue }

func newCertifyExchange(t *testing.T, oms string, args ...string) certifyExchange {
	t.Helper()
	return certifyExchange{harness.NewVenue(t, "").StartCertifier(oms, args...)}
}

func (x certifyExchange) status() (status certifyStatus) {
	x.T.Helper()
	harness.Check(x.T, json.Unmarshal([]byte(x.API("GET", "/certification", "")), &status))
	return status
}

var conclusion = regexp.MustCompile(`(?m)^(Certified|Not certified|Rehearsal).*: \d+ passed`)

// follow has a broker obey each instruction until the verdict is printed.
func (x certifyExchange) follow(b *certifyBroker) {
	x.T.Helper()
	var status certifyStatus
	for seen, done := 0, false; !done; {
		harness.Eventually(x.T, "there is a new instruction", func() bool {
			status = x.status()
			done = conclusion.MatchString(x.Log.String())
			return done || status.Prompt != seen && status.first("running").ID != ""
		})
		if seen = status.Prompt; !done {
			b.obey(status.first("running").Instruction)
		}
	}
}

func TestCertifyOMSThatBehaves(t *testing.T) {
	t.Parallel()
	b := newCertifyBroker(t, "")
	x := newCertifyExchange(t, b.id.SenderCompID, "--attempts", "1")
	b.connect(x.FIX, 3)
	x.follow(b)
	status := x.status()
	if status.Total < 25 || status.Passed != status.Total || status.OMS != b.id.SenderCompID {
		t.Errorf("%s passed %d of %d steps:\n%s", status.OMS, status.Passed, status.Total, x.Log)
	}
	x.Stop()
	cases := certifyCases(t, filepath.Join(x.Dir, "oms.xml"))
	harness.Equal(t, "the number of JUnit cases", len(cases), status.Total)
	if slices.ContainsFunc(cases, func(c certifyCase) bool { return c.Failure != nil || c.Skipped != nil }) {
		t.Error("not every JUnit case has passed")
	}
	harness.Contains(t, certifyRead(t, filepath.Join(x.Dir, "oms.html")), ">Certified<", "Buy 50 FRCF28 at 4.80.", "35=G|", "43=Y|")
}

func TestCertifyOMSThatMisbehaves(t *testing.T) {
	t.Parallel()
	for vice, want := range map[certifyVice]struct{ after, step, detail string }{
		certifyKeepsFirstID:      {"orders/buy", "orders/amend", "OrigClOrdID (41)"},
		certifySendsLeaves:       {"fills/partial", "fills/amend", "OrderQty (38): expected 70, received 50"},
		certifyBooksAtLimit:      {"fills/partial", "fills/average-price", "Price (44): expected 4.81, received 4.86"},
		certifyReusesRefusedID:   {"orders/chain", "refusals/order", "uses the ClOrdID (11)"},
		certifyTrustsAmendments:  {"orders/chain", "refusals/amendment", "OrderQty (38): expected 50, received 80"},
		certifyRejectsNews:       {"orders/buy", "calls/news", "the OMS rejected"},
		certifyMissesUnsolicited: {"calls/news", "calls/unsolicited-cancel", "OrigClOrdID (41)"},
		certifyDropsResent:       {"fills/partial", "recovery/gap", "OrderQty (38): expected 50, received 30"},
		certifyCountsTwice:       {"recovery/possible-duplicate", "recovery/possible-resend", "OrderQty (38): expected 20, received 40"},
		certifyAltersResent:      {"recovery/gap", "recovery/lost-order", "OrigSendingTime (122)"},
		certifyResetsNumbers:     {"recovery/gap", "recovery/disconnect", "ResetSeqNumFlag (141)"},
	} {
		t.Run(string(vice), func(t *testing.T) {
			t.Parallel()
			b := newCertifyBroker(t, vice)
			x := newCertifyExchange(t, b.id.SenderCompID, "--attempts", "1", "--run", fmt.Sprintf("^(%s|%s)$", want.after, want.step))
			b.connect(x.FIX, 30)
			x.follow(b)
			status := x.status()
			harness.Equal(t, "the step that passed", status.first("passed").ID, want.after)
			harness.Equal(t, "the step that failed", status.first("failed").ID, want.step)
			harness.Contains(t, status.first("failed").Detail, want.detail)
		})
	}
}

func TestCertifyOMSRetriesAndKeepsProgressAcrossAKill(t *testing.T) {
	t.Parallel()
	b := newCertifyBroker(t, certifySendsLeaves)
	x := newCertifyExchange(t, b.id.SenderCompID, "--attempts", "2", "--run", "session/logon|fills/(partial|amend)")
	b.connect(x.FIX, 30)
	x.follow(b)
	harness.Contains(t, x.Log.String(), "fills/amend: Amend a part-filled order (attempt 2 of 2)", "Not certified: 2 passed, 1 failed")
	x.Kill()

	b.locked(func() { b.vice = "" })
	x.StartCertifier(b.id.SenderCompID, "--fix", x.FIX, "--run", "fills/amend")
	harness.Contains(t, x.Log.String(), "So far: 2 passed, 1 failed")
	x.follow(b)
	harness.Contains(t, x.Log.String(), "Not certified: 3 passed, 0 failed")
	harness.Contains(t, certifyRead(t, filepath.Join(x.Dir, "oms.html")), "<dt>Attempts</dt><dd>3</dd>")
	x.Kill()

	x.StartCertifier(b.id.SenderCompID)
	x.AwaitLog("[1/")
	harness.Contains(t, x.Log.String(), fmt.Sprintf("[1/%d] session/heartbeat", x.status().Total-3))
	x.Kill()
	harness.Command{Dir: x.Dir, Args: []string{"certify", "oms", "--oms", "ANOTHER", "--fix", "127.0.0.1:0", "--http", "127.0.0.1:0"}}.Run(t).
		Fails(t, "holds the certification of", b.id.SenderCompID)
}

func TestCertifyOMSGuardsItsAddresses(t *testing.T) {
	t.Parallel()
	const path = "/api/v1/certification"
	open, closed := newCertifyExchange(t, "BROKER1"), certifyExchange{harness.NewVenue(t, "")}
	answers := func(x certifyExchange, want int, headers ...string) {
		t.Helper()
		status, body := x.Request("GET", path, "", headers...)
		harness.Equal(t, fmt.Sprint("the status with ", headers), status, want)
		harness.Equal(t, "whether the steps are shown", strings.Contains(body, "session/logon"), want == http.StatusOK)
	}
	answers(open, http.StatusOK)
	answers(open, http.StatusForbidden, "Host", "example.com")
	answers(open, http.StatusForbidden, "Origin", "http://example.com")
	open.Shows("FRCF28", `"phase":"continuous"`)
	impostor := open.Connect("COUNTERPARTY")
	impostor.Send("A", harness.LogonFields)
	impostor.ExpectClosed()

	closed.Env = []string{"FIXCALL_HTTP_TOKEN=0123456789abcdef0123"}
	closed.StartCertifier("BROKER1")
	answers(closed, http.StatusUnauthorized)
	answers(closed, http.StatusOK, "Authorization", "Bearer 0123456789abcdef0123")

	harness.Run(t, "certify", "oms", "--fix", "0.0.0.0:0", "--http", "127.0.0.1:0", "--timeout", "1ms").Fails(t, "password_hash for BROKER1")
}

func TestCertifyOMSStopsWhenNobodyComes(t *testing.T) {
	t.Parallel()
	r := harness.Run(t, "certify", "oms", "--fix", "127.0.0.1:0", "--http", "127.0.0.1:0", "--timeout", "50ms", "--attempts", "1")
	harness.Equal(t, "the status", r.Code, 1)
	harness.Contains(t, r.Stdout, "BROKER1 did not log on within 50ms", "Not certified: 0 passed")
}

func TestCertifyOMSSaysWhatCameInPlaceOfAnAnswer(t *testing.T) {
	t.Parallel()
	x := newCertifyExchange(t, "BROKER1", "--attempts", "1", "--timeout", "10s", "--run", "orders/status")
	oms := x.Connect("BROKER1")
	oms.Send("A", harness.LogonFields)
	x.AwaitLog("Buy 20")
	order := "55=FRCF28|54=1|60=" + harness.Timestamp(time.Now()) + "|38=20"
	oms.Send("D", "11=b1|"+order+"|40=2|44=4.80")
	x.AwaitLog("Ask for the order's status")
	oms.Send("F", "11=b2|41=b1|"+order)
	x.AwaitLog("expected an OrderStatusRequest, but the OMS sent only OrderCancelRequest 3 11=b2")
}
