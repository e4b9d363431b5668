package certification

import (
	"crypto/tls"
	"crypto/x509"
	"io"
	"maps"
	"net/http"
	"path/filepath"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestCertifyOMSOverTLS(t *testing.T) {
	t.Parallel()
	b, x := newCertifyBroker(t, ""), certifyExchange{harness.NewVenue(t, "")}
	oms, authority := b.id.SenderCompID, harness.Certificate(t, x.Dir, "ca", nil)
	harness.Certificate(t, x.Dir, "venue", authority)
	harness.Certificate(t, x.Dir, oms, authority)
	trusted := x509.NewCertPool()
	trusted.AddCert(authority.Leaf)
	settings := harness.WriteFile(t, x.Dir, "settings.yaml", "fix: {tls: {cert: venue.pem, key: venue.key, client_ca: ca.pem}}\nhttp: {tls: {cert: venue.pem, key: venue.key}}")
	x.StartCertifier(oms, "--config", settings, "--run", "session/(logon|test-request)")

	plain := x.Connect(oms)
	plain.Send("A", harness.LogonFields)
	x.AwaitLog("the TLS handshake failed")
	stranger, err := tls.Dial("tcp", x.FIX, &tls.Config{RootCAs: trusted, Certificates: []tls.Certificate{*harness.Certificate(t, x.Dir, "OTHER", authority)}})
	harness.Check(t, err)
	x.AwaitLog("the client certificate does not name " + oms)
	harness.Check(t, stranger.NetConn().Close())

	maps.Copy(b.engine, map[string]string{
		"SocketCAFile": filepath.Join(x.Dir, "ca.pem"), "SocketCertificateFile": filepath.Join(x.Dir, oms+".pem"), "SocketPrivateKeyFile": filepath.Join(x.Dir, oms+".key"),
	})
	b.connect(x.FIX, 30)
	x.AwaitLog("Not certified: 2 passed, 0 failed")

	client := &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: trusted}}, Timeout: harness.Patience}
	answer, err := client.Get("https://" + x.HTTP + "/api/v1/certification")
	harness.Check(t, err)
	body, err := io.ReadAll(answer.Body)
	harness.Check(t, err)
	harness.Check(t, answer.Body.Close())
	harness.Contains(t, string(body), `"passed":2`)
}
