package oms

import (
	"bytes"
	"encoding/json"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"time"

	"github.com/fixcall/fixcall/internal/server/api"
)

// StatusPath is the route of a [Status], under [api.Prefix].
const StatusPath = "/certification"

// serveWeb relays every request to the venue, whose guards therefore judge it.
// One for the status goes as a request for the clock, and is answered if that is.
func serveWeb(listener net.Listener, venue net.Addr, status func() Status) *http.Server {
	quiet := log.New(io.Discard, "", 0)
	relay := func(path string, modify func(*http.Response) error) http.Handler {
		return &httputil.ReverseProxy{ModifyResponse: modify, ErrorLog: quiet, Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(&url.URL{Scheme: "http", Host: venue.String()})
			if r.Out.Host = r.In.Host; path != "" {
				r.Out.URL.Path, r.Out.URL.RawPath = path, ""
			}
		}, Transport: &http.Transport{DisableCompression: true}}
	}
	mux := http.NewServeMux()
	mux.Handle("/", relay("", nil))
	mux.Handle("GET "+api.Prefix+StatusPath, relay(api.Prefix+"/clock", func(answer *http.Response) error {
		if answer.StatusCode != http.StatusOK {
			return nil
		}
		_, _ = io.Copy(io.Discard, answer.Body) // so that the connection can be used again
		_ = answer.Body.Close()
		body, err := json.Marshal(status())
		answer.Body, answer.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
		answer.Header.Del("Content-Length")
		return err
	}))
	web := &http.Server{Handler: mux, ErrorLog: quiet, ReadHeaderTimeout: 5 * time.Second, IdleTimeout: 30 * time.Second}
	go func() { _ = web.Serve(listener) }() // it ends with Close
	return web
}
