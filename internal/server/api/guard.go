package api

import (
	"context"
	"net"
	"net/http"
	"net/url"

	"github.com/fixcall/fixcall/config"
)

// guard lets a request through to its route if it has a token with the role. With no
// tokens the API is on loopback, and what has to be kept out is a web page in the operator's browser.
func (a *API) guard(routes map[string]http.Handler) http.Handler {
	mux := http.NewServeMux()
	for pattern, handler := range routes {
		mux.Handle(pattern, authorize(handler))
	}
	if a.keyring.Load() == nil {
		a.UseTokens(new(config.HTTP))
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		keys := a.keyring.Load()
		switch caller, open := keys.bearer(r), len(keys.tokens) == 0; {
		case !open && caller == nil && r.URL.Path != healthPath:
			w.Header().Set("WWW-Authenticate", "Bearer")
			fail(w, problem(http.StatusUnauthorized, "the request needs the header Authorization: Bearer, with the value of http.token or a token of http.tokens"))
		case open && !localHost(r):
			fail(w, problem(http.StatusForbidden, "without http.token, the Host header must be localhost or a loopback address"))
		case open && crossSite(r):
			fail(w, problem(http.StatusForbidden, "without http.token, a request from another site is refused"))
		default:
			ctx, cancel := context.WithCancel(context.WithValue(r.Context(), callerKey{}, caller))
			defer cancel()
			defer context.AfterFunc(keys.life, cancel)()
			mux.ServeHTTP(w, r.WithContext(ctx))
		}
	})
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
