package operator

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// consoleStream is an open stream of server-sent events.
type consoleStream struct {
	t    testing.TB
	body io.ReadCloser
	in   *bufio.Reader
	// latest is the data of the last event of each name.
	latest map[string]string
}

func openConsoleStream(v *harness.Venue, query string) *consoleStream {
	v.T.Helper()
	response, err := (&http.Client{Timeout: 4 * harness.Patience}).Get("http://" + v.HTTP + "/api/v1/events?" + query)
	harness.Check(v.T, err)
	v.T.Cleanup(func() { _ = response.Body.Close() })
	harness.Equal(v.T, "the stream's type", response.Header.Get("Content-Type"), "text/event-stream")
	return &consoleStream{t: v.T, body: response.Body, in: bufio.NewReader(response.Body), latest: map[string]string{}}
}

// frame reads up to the next status, and returns the events by name.
func (s *consoleStream) frame() map[string]string {
	s.t.Helper()
	events, name := map[string]string{}, ""
	for events["status"] == "" && events["problem"] == "" {
		line, err := s.in.ReadString('\n')
		harness.Check(s.t, err)
		switch field, value, _ := strings.Cut(strings.TrimSpace(line), ": "); field {
		case "event":
			name = value
		case "data":
			events[name], s.latest[name] = value, value
		}
	}
	return events
}

// await reads until the last event of a name has the part.
func (s *consoleStream) await(name, part string) string {
	s.t.Helper()
	harness.Eventually(s.t, name+" has "+part, func() bool {
		if !strings.Contains(s.latest[name], part) {
			s.frame()
		}
		return strings.Contains(s.latest[name], part)
	})
	return s.latest[name]
}

// consoleFilter starts a filter in front of a venue.
func consoleFilter(t testing.TB, upstream *harness.Venue) *harness.Venue {
	f := harness.NewVenue(t, fmt.Sprintf("upstream: {address: %q, sender_comp_id: BROKER8, target_comp_id: FIXCALL}", upstream.FIX))
	f.Subcommand = "filter"
	return f.Start()
}

func TestConsolePageNeedsNoTokenAndItsDataDoes(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "http: {token: a-long-random-string}")
	response, err := http.Get("http://" + v.HTTP + "/")
	harness.Check(t, err)
	harness.Check(t, response.Body.Close())
	harness.Equal(t, "the page's status", response.StatusCode, http.StatusOK)
	policy := response.Header.Get("Content-Security-Policy")
	harness.Contains(t, policy, "default-src 'none'", "script-src 'self';", "style-src 'self';", "connect-src 'self';", "frame-ancestors 'none'")
	for path, want := range map[string]int{
		"/console/main.js": 200, "/console/nothing.js": 404, "/console/": 404, "/console/views": 404, "/console/../api/v1/clock": 404,
		"/api/v1/events": 401, "/api/v1/events?token=a-long-random-string": 401, "/api/v1/reports": 401, "/api/v1/openapi.yaml": 401,
	} {
		status, _ := v.Request("GET", path, "")
		harness.Equal(t, path, status, want)
	}
}

func TestConsoleStreamFollowsACallAndHidesItsRandomEnd(t *testing.T) {
	t.Parallel()
	var hidden [2]string
	for i := range hidden {
		v := harness.StartVenue(t, fmt.Sprintf("calls: {seed: %d}", i+1))
		c, s := v.Logon("BROKER1"), openConsoleStream(v, "topics=board,book,products")
		harness.Contains(t, s.frame()["board"], `"product":"FRC"`, `"blocks":[["FRCK26","FRCM26"],`, `"symbol":"FRCF41"`)
		v.SetPhase("FROF28", "call")
		c.Place("b", "buy 300 FROF28 4.82")
		v.Advance("40s")
		c.Place("s1", "sell 100 FROF28 4.82")
		harness.Contains(t, s.await("book", `"theoretical":{"price":"4.82","quantity":100,"imbalance":200}`), `"ends_at":"2026-03-09T10:01:00-03:00"`)
		v.Advance("60s")
		c.Drain()
		c.Place("s2", "sell 100 FROF28 4.82")
		v.Advance("20s")
		harness.Contains(t, s.await("book", `"extensions":2`), `"phase":"call"`, `"ends_at":null`)
		hidden[i] = fmt.Sprint(s.latest)
		v.Advance("60s")
		harness.Contains(t, s.await("book", `"fixing":{"price":"4.82","quantity":200,"imbalance":100}`), `"volume":200`, `"aggressor":"none"`)
	}
	harness.Equal(t, "what is streamed under another random end", hidden[1], hidden[0])
}

func TestConsoleStreamIsConflatedAndBounded(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	for i := range 600 {
		c.Order(fmt.Sprint("o", i), "buy 10 FRCF28 4.805")
	}
	c.Drain()
	s := openConsoleStream(v, "topics=reports,refusals,firms,board")
	first := s.frame()
	for _, name := range []string{"reports", "refusals"} {
		var entries []struct{ Serial int }
		harness.Check(t, json.Unmarshal([]byte(first[name]), &entries))
		harness.Equal(t, "the "+name, fmt.Sprint(len(entries), entries[0], entries[len(entries)-1]), "512 {89} {600}")
	}
	v.Advance("1s")
	harness.Equal(t, "the events when only the clock has moved", len(s.frame()), 1)

	c.Order("<b>\x1b\\", "buy 15 FRCF28 4.80")
	harness.Contains(t, s.await("refusals", `[{"serial":601,`), `"cl_ord_id":"\u003cb\u003e\\x1b\\x5c"`, `"code":"OFF_LOT"`)
	harness.Contains(t, s.latest["reports"], `[{"serial":601,`, `"exec_type":"8"`, `"order_qty":"15"`)
	harness.Equal(t, "the refusals after the last", v.API("GET", "/refusals?after=601", ""), "[]\n")
	c.HangUp()
	s.await("status", `"logged_on":0`)
}

func TestConsoleStreamsLeaveRoomAndEndWithTheVenue(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	var streams []*consoleStream
	for range 16 {
		streams = append(streams, openConsoleStream(v, ""))
	}
	status, answer := v.Request("GET", "/api/v1/events", "")
	harness.Equal(t, "one stream too many", status, http.StatusTooManyRequests)
	harness.Contains(t, answer, "16 event streams are open")
	v.SetPhase("FRCF28", "halted")
	harness.Check(t, streams[0].body.Close())
	harness.Eventually(t, "a stream's place is free", func() bool {
		status, _ := v.Request("HEAD", "/api/v1/events", "")
		return status == http.StatusOK
	})
	v.Stop()
	for _, s := range streams[1:] {
		_, err := io.ReadAll(s.in) // one that had to be cut off would lack its last chunk
		harness.Check(t, err)
	}
}

func TestConsoleOfAFilterHasItsUpstreamAndNoBooks(t *testing.T) {
	t.Parallel()
	upstream := harness.StartVenue(t, "")
	f := consoleFilter(t, upstream)
	f.Logon("BROKER1").Place("passed", "buy 10 FRCF28 4.80")
	s := openConsoleStream(f, "topics=board,book,reports")
	first := s.frame()
	harness.Contains(t, first["status"], `"upstream":"up"`, `"open_orders":1`)
	harness.Contains(t, first["reports"], `"cl_ord_id":"passed"`)
	harness.Equal(t, "a filter's board and book", first["board"]+first["book"], "")
	status, _ := f.Request("GET", "/api/v1/instruments/FRCF28/book", "")
	harness.Equal(t, "a request for a filter's book", status, http.StatusConflict)
	upstream.Kill()
	s.await("status", `"upstream":"down"`)
}

func TestConsoleDecodesInEitherDialectAndChangesNothing(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	const header = "49=BROKER1|56=FIXCALL|34=2|52=20260309-13:00:00|"
	const parties = "453=3|448=1|447=D|452=7|448=ABC|447=D|452=36|448=SP|447=D|452=54|"
	order := func(words, more string) string {
		return harness.Frame("35=D|" + header + harness.OrderFields("x", words) + "|" + more)
	}
	change := func(msgType, more string) string {
		return harness.Frame("35=" + msgType + "|" + header + "41=x|11=y|55=FRCF28|54=1|60=20260309-13:00:00|" + more)
	}
	good := order("buy 10 FRCF28 4.80", "")
	v.SetPhase("FRCF29", "closed")
	state := func() string {
		return v.API("GET", "/firms", "") + v.API("GET", "/products", "") + v.API("GET", "/refusals", "")
	}
	before := state()
	for _, c := range []struct{ text, dialect, verdicts, part string }{
		{good, "fix44", "passed passed passed", `{"tag":54,"name":"Side","value":"1","meaning":"BUY"}`},
		{"13:00 in " + strings.ReplaceAll(good, "\x01", "^A"), "fix44", "passed passed passed", "NewOrderSingle"},
		{strings.Replace(good, "4.80", "4.81", 1), "fix44", "failed passed passed", "the bytes sum to"},
		{order("buy 10 FRCF28 4.805", ""), "fix44", "passed passed failed", `"code":"OFF_TICK"`},
		{order("buy 10 FRCF29 4.80", ""), "fix44", "passed passed failed", `"code":"PHASE"`},
		{order("buy 10 FRCF28 4.80", "5149=memo|"+parties), "fix44", "passed failed skipped", `"tag":5149}`},
		{order("buy 10 FRCF28 4.80", "5149=memo|"+parties), "entrypoint", "passed passed passed", `"name":"Memo"`},
		{change("G", "38=15|40=2|44=4.80|"), "fix44", "passed passed failed", `"code":"OFF_LOT"`},
		{change("G", "38=20|40=2|"+parties), "entrypoint", "passed passed skipped", "keeps terms"},
		{change("F", "38=10|"), "fix44", "passed passed passed", "OrderCancelRequest"},
		{harness.Frame("35=A|" + header + harness.LogonFields + "|554=secret|"), "fix44", "passed passed skipped", `"name":"Password","value":"***"`},
		{"35=D|55=FRCF28", "fix44", "failed failed skipped", `"name":"Symbol"`},
	} {
		body, err := json.Marshal(map[string]string{"text": c.text, "dialect": c.dialect})
		harness.Check(t, err)
		answer := v.API("POST", "/decode", string(body))
		var decoded [1]struct{ Framing, Dictionary, Rules struct{ Verdict string } }
		harness.Check(t, json.Unmarshal([]byte(answer), &decoded))
		d := decoded[0]
		harness.Equal(t, answer, d.Framing.Verdict+" "+d.Dictionary.Verdict+" "+d.Rules.Verdict, c.verdicts)
		harness.Contains(t, answer, c.part)
	}
	harness.Equal(t, "the venue afterwards", state(), before)
}

func TestConsoleRoutesNameWhatIsWrong(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	for _, c := range []struct {
		method, path, body string
		status             int
		part               string
	}{
		{"GET", "/events?topics=book,prices", "", 400, `topics has \"prices\"`},
		{"GET", "/events?topics=book&symbol=FRC28", "", 404, "UNKNOWN_SYMBOL"},
		{"GET", "/events?topics=board&product=FRX", "", 404, "is not a product"},
		{"GET", "/instruments/FRCF28/book?levels=501", "", 400, "from 0 to 500"},
		{"GET", "/instruments/FRCF26/book", "", 404, "EXPIRED"},
		{"GET", "/reports?after=-1", "", 400, `after is \"-1\"`},
		{"POST", "/decode", `{"text":"hello"}`, 400, "no FIX field"},
		{"POST", "/decode", `{"text":"35=0","dialect":"fix50"}`, 400, "fix44, entrypoint"},
		{"POST", "/decode", `{"text":"` + strings.Repeat("8=FIX.4.4|9=5|35=0|10=163|", 21) + `"}`, 400, "more than 20 messages"},
		{"POST", "/decode", `{"text":"` + strings.Repeat("x", 70_000) + `"}`, 400, "at most 65536"},
	} {
		status, answer := v.Request(c.method, "/api/v1"+c.path, c.body)
		harness.Equal(t, c.path, status, c.status)
		harness.Contains(t, answer, c.part)
	}
}
