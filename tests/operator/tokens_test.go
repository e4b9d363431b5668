package operator

import (
	"bufio"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/tests/harness"
)

// makeToken returns a token, and its line for the list http.tokens.
func makeToken(t testing.TB, name, role string) (token, entry string) {
	token, entry, _ = strings.Cut(harness.Run(t, "token", name, role).Succeeds(t), "\n")
	return token, "  " + entry
}

func TestTokensHaveRolesAndTheJournalNamesThem(t *testing.T) {
	t.Parallel()
	viewer, viewerEntry := makeToken(t, "wall", "view")
	desk, deskEntry := makeToken(t, "desk", "risk")
	harness.Run(t, "token", "desk", "admin").Fails(t, "ROLE", "view, risk, operate")
	const head = "http:\n  token: sesame\n  tokens:\n"
	v := harness.StartVenue(t, head+viewerEntry+deskEntry)
	status := func(token, route string) int {
		method, path, _ := strings.Cut(route, " ")
		status, _ := v.Request(method, path, "", "Authorization", "Bearer "+token)
		return status
	}
	for route := range new(api.API).Routes() {
		if strings.HasSuffix(route, "/events") {
			continue
		}
		// No name in a path is real, and no body is given, so little is changed.
		path := strings.NewReplacer("{", "", "}", "").Replace(route)
		reads := strings.HasPrefix(route, "GET") || strings.HasSuffix(route, "/decode") || strings.HasSuffix(route, "/preview")
		risks := strings.Contains(route, "/firms/") || strings.Contains(route, "/limits") || strings.HasSuffix(route, "/positions")
		if refused := status(viewer, path) == http.StatusForbidden; refused == reads && !strings.HasSuffix(route, "/preview") {
			t.Errorf("whether a viewer is refused %s is %v", route, refused)
		}
		harness.Equal(t, "whether the risk desk is refused "+route, status(desk, path) == http.StatusForbidden, !reads && !risks)
		harness.Equal(t, "whether http.token is refused "+route, status("sesame", path) == http.StatusForbidden, false)
	}
	ctl := func(token string, args ...string) harness.Result {
		return harness.Command{Args: append([]string{"ctl", "--http", v.HTTP}, args...), Env: []string{"FIXCALL_HTTP_TOKEN=" + token}}.Run(t)
	}
	ctl(viewer, "kill", "1").Fails(t, "the token wall has the role view, and this needs the role risk")
	ctl(desk, "kill", "1").Succeeds(t)
	_, hash, _ := strings.Cut(deskEntry, `hash: "`)
	harness.Equal(t, "the status for a hash in a token's place", status(hash[:len(hash)-3], "GET /metrics"), http.StatusUnauthorized)

	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+v.HTTP+"/api/v1/events", nil)
	harness.Check(t, err)
	request.Header.Set("Authorization", "Bearer "+viewer)
	stream, err := (&http.Client{Timeout: harness.Patience}).Do(request)
	harness.Check(t, err)
	defer func() { _ = stream.Body.Close() }()
	v.Token = "sesame"
	reloads(v, head+deskEntry)
	events, err := io.ReadAll(stream.Body) // which ends with its token
	harness.Check(t, err)
	harness.Contains(t, string(events), `"caller":{"name":"wall","role":"view"}`)
	harness.Equal(t, "the status for a revoked token", status(viewer, "GET /metrics"), http.StatusUnauthorized)

	dump := harness.Run(t, "journal", "dump", "--data", v.Data()).Succeeds(t)
	harness.Contains(t, dump, ` by desk"`, ` by http.token"`)
	if strings.Contains(dump+v.Log.String(), desk) {
		t.Error("a token is in the log or the journal")
	}
}

func TestIdleHTTPConnectionsMakeRoom(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	stream := openConsoleStream(v, "topics=firms")
	stream.frame()
	const get, post = "GET /healthz HTTP/1.1\r\nHost: localhost\r\n", "POST /api/v1/decode HTTP/1.1\r\nHost: localhost\r\n"
	for _, sent := range []string{"", get, get + "\r\n", post + "Content-Length: 99\r\n\r\n{"} {
		var oldest net.Conn
		for i := range 160 {
			conn, err := net.DialTimeout("tcp", v.HTTP, harness.Patience)
			harness.Check(t, err)
			t.Cleanup(func() { _ = conn.Close() })
			harness.Check(t, conn.SetDeadline(time.Now().Add(harness.Patience)))
			if _, _ = io.WriteString(conn, sent); sent == get+"\r\n" {
				_, err = bufio.NewReader(conn).ReadString('}')
				harness.Check(t, err)
			}
			if i == 0 {
				oldest = conn
				v.Request("GET", "/healthz", "") // by its answer the venue has read this one, which later ones might overtake
			}
		}
		status, _ := v.Request("GET", "/healthz", "")
		harness.Equal(t, "the health check's status", status, http.StatusOK)
		v.API("POST", "/firms/1/kill", "")
		if answer, err := io.ReadAll(oldest); len(answer) > 0 || os.IsTimeout(err) {
			t.Errorf("the oldest connection, after %q, was not simply closed: %q, %v", sent, answer, err)
		}
		if sent == get+"\r\n" {
			stream.await("firms", `"blocked":true`) // a console is not idle
		}
	}
}

func TestReloadRenewsCertificates(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "fix: {tls: {cert: venue.pem, key: venue.key, client_ca: authority.pem}}\nhttp: {tls: {cert: venue.pem, key: venue.key}}")
	issue := func() *tls.Config {
		authority, roots := harness.Certificate(t, v.Dir, "authority", nil), x509.NewCertPool()
		harness.Certificate(t, v.Dir, "venue", authority)
		roots.AddCert(authority.Leaf)
		return &tls.Config{RootCAs: roots, ServerName: "127.0.0.1", Certificates: []tls.Certificate{
			*harness.Certificate(t, v.Dir, "BROKER1", authority),
		}}
	}
	shakes := func(address string, secure *tls.Config) bool {
		conn, err := tls.Dial("tcp", address, secure)
		return err == nil && conn.Close() == nil
	}
	logOn := func(secure *tls.Config) *harness.Client {
		c := harness.NewClient(t, "BROKER1", tls.Client(v.Dial(), secure))
		_, _ = io.WriteString(c.Conn, c.Compose("A", harness.LogonFields, "141=Y")) // a refusal shows in the read
		return c
	}
	hangUp := func(count int) {
		harness.Check(t, v.Process.Signal(syscall.SIGHUP))
		harness.Eventually(t, fmt.Sprint("reload ", count), func() bool { return strings.Count(v.Log.String(), `"message":"reload"`) == count })
	}
	old := issue()
	v.Start()
	live := logOn(old)
	live.Expect("35=A")

	key, err := os.ReadFile(filepath.Join(v.Dir, "venue.key"))
	harness.Check(t, err)
	issue()
	harness.WriteFile(t, v.Dir, "venue.key", string(key)) // as if the renewal were half done
	hangUp(1)
	harness.Contains(t, v.Log.String(), "nothing was reloaded", "fix.tls.cert")
	harness.Equal(t, "whether the old certificates stand", shakes(v.FIX, old) && shakes(v.HTTP, old), true)

	renewed := issue()
	hangUp(2)
	harness.Equal(t, "whether an old certificate is shown", shakes(v.FIX, old) || shakes(v.HTTP, old), false)
	harness.Run(t, "ctl", "--http", v.HTTP, "--ca", filepath.Join(v.Dir, "authority.pem"), "clock").Succeeds(t)
	live.Place("x", "buy 10 FRCF28 4.80")
	live.Logout()

	old.RootCAs = renewed.RootCAs
	logOn(old).ExpectClosed()
	c := logOn(renewed)
	c.Expect("35=A")
	c.ExpectNothing()
}
