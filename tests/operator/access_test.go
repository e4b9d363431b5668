package operator

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func passwordSettings(t *testing.T) string {
	hash := harness.Command{Args: []string{"password"}, Stdin: harness.Password + "\n"}.Run(t).Succeeds(t)
	return fmt.Sprintf(`
log_level: debug
sessions:
  - {comp_id: BROKER1, firm: "1", password_hash: %q, allow: [127.0.0.0/8]}
  - {comp_id: BROKER2, firm: "2", allow: [192.0.2.0/24]}
`, strings.TrimSpace(hash))
}

func TestFailedLogonsChangeNothingAndNoPasswordIsKept(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, passwordSettings(t))
	live := v.Logon("BROKER1", "554="+harness.Password)
	live.Place("x", "buy 10 FRCF28 4.80")
	before := v.API("GET", "/sessions", "")

	const refused, right = "logon refused", "|554=" + harness.Password
	v.RefusesLogon("BROKER1", harness.LogonFields+"|141=Y", refused)
	v.RefusesLogon("BROKER1", harness.LogonFields+"|141=Y"+right+"x", refused)
	v.RefusesLogon("BROKER1", harness.LogonFields+"|141=Y"+right, "BROKER1 is already logged on")
	v.RefusesLogon("BROKER1", "98=1|108=30"+right, "EncryptMethod (98) must be 0")
	v.RefusesLogon("BROKER1", harness.LogonFields+"|95=3|96="+harness.Password, "tag 96 is not as long")
	v.RefusesLogon("BROKER2", harness.LogonFields, refused)
	v.RefusesLogon("NOBODY", harness.LogonFields+right, refused)
	harness.Equal(t, "the sessions", v.API("GET", "/sessions", ""), before)
	harness.Equal(t, "the live session's next number", live.Place("y", "buy 10 FRCF28 4.80").Get(34), "3")

	live.Logout()
	v.RefusesLogon("BROKER1", harness.LogonFields+right, "MsgSeqNum too low, expecting 5 but received 1")
	harness.Equal(t, "the Logon's number", live.Reconnect(v, fmt.Sprintf("95=%d|96=%s", len(harness.Password), harness.Password)).Get(34), "5")
	live.Logout()
	v.Stop()

	kept := v.Log.String()
	harness.Check(t, filepath.WalkDir(v.Data(), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(path)
			kept += string(content)
		}
		return err
	}))
	harness.Contains(t, kept, "BROKER1 in : 8=FIX.4.4|", "|554=***|", "|96=***|")
	if strings.Contains(kept, harness.Password[4:]) {
		t.Error("the password is in a log or the journal")
	}
}

func TestRepeatedFailuresAreSlowed(t *testing.T) {
	t.Parallel()
	// An attempt whose turn would come after the time to log on is refused unheard.
	v := harness.StartVenue(t, passwordSettings(t)+"limits: {logon_timeout: 1500ms}")
	var attempts []*harness.Client
	for range 12 {
		c := v.Connect("BROKER1")
		c.Send("A", harness.LogonFields, "554=guess")
		attempts = append(attempts, c)
	}
	var answers string
	for _, c := range attempts {
		answers += c.Expect("35=5").Get(58)
	}
	harness.Contains(t, answers, "logon refused", "too many failed logons")
}

func TestTLSAndMutualTLS(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "fix: {tls: {cert: venue.pem, key: venue.key}}\nhttp: {tls: {cert: venue.pem, key: venue.key}}")
	authority, roots := harness.Certificate(t, v.Dir, "authority", nil), x509.NewCertPool()
	harness.Certificate(t, v.Dir, "venue", authority)
	roots.AddCert(authority.Leaf)
	logsOn := func(name string, own ...tls.Certificate) bool {
		c := harness.NewClient(t, name, tls.Client(v.Dial(), &tls.Config{RootCAs: roots, ServerName: "127.0.0.1", Certificates: own}))
		defer c.HangUp()
		_, _ = io.WriteString(c.Conn, c.Compose("A", harness.LogonFields, "141=Y")) // a refusal shows in the read
		m, err := c.Read()
		if err == nil && m.Get(35) == "A" {
			c.Send("1", "112=secure")
			c.Expect("35=0|112=secure")
		}
		return m.Get(35) == "A"
	}

	v.Start()
	harness.Equal(t, "a logon over TLS", logsOn("BROKER1"), true)
	plain := v.Connect("BROKER2")
	plain.Send("A", harness.LogonFields)
	plain.ExpectClosed()
	harness.Contains(t, harness.Run(t, "ctl", "--http", v.HTTP, "--ca", filepath.Join(v.Dir, "authority.pem"), "clock").Succeeds(t), harness.Monday)
	v.Stop()

	v.Settings = "fix: {tls: {cert: venue.pem, key: venue.key, client_ca: authority.pem}}"
	v.Start()
	own := *harness.Certificate(t, v.Dir, "BROKER1", authority)
	harness.Equal(t, "a logon with the session's certificate", logsOn("BROKER1", own), true)
	harness.Equal(t, "a logon with another session's", logsOn("BROKER2", own), false)
	harness.Equal(t, "a logon with none", logsOn("BROKER3"), false)
	harness.Equal(t, "a logon with one that signs itself", logsOn("BROKER4", *harness.Certificate(t, v.Dir, "BROKER4", nil)), false)
}

func TestExposureWithoutCredentialsIsRefused(t *testing.T) {
	t.Parallel()
	// Both are refused before anything listens.
	harness.Run(t, "serve", "--fix", "0.0.0.0:0").Fails(t, "fix.listen", `"0.0.0.0:0"`, "password_hash for BROKER1")
	harness.Run(t, "serve", "--http", ":0").Fails(t, "http.listen", "http.token")
}

func TestAPIGuards(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	status := func(method, path string, headers ...string) int {
		status, _ := v.Request(method, path, "", headers...)
		return status
	}
	const call = "/api/v1/products/FRC/call"
	harness.Equal(t, "a foreign Host", status("GET", "/api/v1/clock", "Host", "venue.example"), http.StatusForbidden)
	harness.Equal(t, "a foreign Origin", status("POST", call, "Origin", "https://venue.example"), http.StatusForbidden)
	harness.Equal(t, "a cross-site fetch", status("POST", call, "Sec-Fetch-Site", "cross-site"), http.StatusForbidden)
	v.Shows("FRCF28", `"phase":"continuous"`)
	harness.Equal(t, "its own Origin", status("POST", call, "Origin", "http://"+v.HTTP, "Sec-Fetch-Site", "same-origin"), http.StatusOK)
	v.Stop()
	harness.Contains(t, harness.Run(t, "journal", "dump", "--data", v.Data()).Succeeds(t), `"action":"POST `+call+` from 127.0.0.1:`)

	v.Env = []string{"FIXCALL_HTTP_TOKEN=sesame"}
	v.Start()
	harness.Equal(t, "no token", status("GET", "/api/v1/clock"), http.StatusUnauthorized)
	harness.Equal(t, "no token for the metrics", status("GET", "/metrics"), http.StatusUnauthorized)
	harness.Equal(t, "a wrong token", status("GET", "/api/v1/clock", "Authorization", "Bearer sesam"), http.StatusUnauthorized)
	harness.Equal(t, "the health check", status("GET", "/healthz"), http.StatusOK)
	harness.Run(t, "ctl", "--http", v.HTTP, "clock").Fails(t, "Authorization: Bearer")
	harness.Command{Args: []string{"ctl", "--http", v.HTTP, "clock"}, Env: v.Env}.Run(t).Succeeds(t)
}
