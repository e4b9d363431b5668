package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/fixcall/fixcall/config"
)

// guard lets a request through if it has the token. With no token the API is on
// loopback, and what has to be kept out is a web page in the operator's browser.
func guard(token string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		switch {
		case token != "" && r.URL.Path != healthPath && !bears(r, token):
			w.Header().Set("WWW-Authenticate", "Bearer")
			fail(w, problem(http.StatusUnauthorized, "the request needs the header Authorization: Bearer, with the value of http.token"))
		case token == "" && !localHost(r):
			fail(w, problem(http.StatusForbidden, "without http.token, the Host header must be localhost or a loopback address"))
		case token == "" && crossSite(r):
			fail(w, problem(http.StatusForbidden, "without http.token, a request from another site is refused"))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func bears(r *http.Request, token string) bool {
	scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	a, b := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(token))
	return strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(a[:], b[:]) == 1
}

func localHost(r *http.Request) bool {
	return config.Address(net.JoinHostPort((&url.URL{Host: r.Host}).Hostname(), "0")).Loopback()
}

func crossSite(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" && site != "same-origin" && site != "none" {
		return true
	}
	origin := r.Header.Get("Origin")
	return origin != "" && origin != "http://"+r.Host && origin != "https://"+r.Host
}
