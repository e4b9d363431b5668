// Package ctl operates a running venue through its HTTP API.
package ctl

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/server"
	"github.com/fixcall/fixcall/internal/server/api"
)

// Client calls the API that the settings describe. It uses HTTPS if they do, or if ca names a PEM file to trust.
func Client(settings config.HTTP, ca string) (api.Client, error) {
	host, port, _ := net.SplitHostPort(string(settings.Listen))
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	address := url.URL{Scheme: "http", Host: net.JoinHostPort(host, port)}
	secure, err := server.Trusting(ca)
	if err != nil {
		return api.Client{}, err
	}
	if secure.RootCAs != nil || settings.TLS.Cert != "" {
		address.Scheme = "https"
	}
	return api.Client{
		URL: address.String(), Token: settings.Token,
		HTTP: &http.Client{Timeout: 2 * time.Minute, Transport: &http.Transport{TLSClientConfig: secure}},
	}, nil
}

// Send calls a route, such as "GET /firms/{}", in which each {} stands for the next argument, and prints the answer.
func Send[Body any](ctx context.Context, client api.Client, route string, args []string, body Body, w io.Writer) error {
	method, path, _ := strings.Cut(route, " ")
	for _, arg := range args {
		path = strings.Replace(path, "{}", url.PathEscape(arg), 1)
	}
	answer, err := api.Call[json.RawMessage](ctx, client, method, path, body)
	if err != nil {
		return err
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(answer)
}

// Limits is the body for the argument FILE.
func Limits(args []string) (api.Limits, error) {
	limits, err := config.LoadRisk(args[0])
	return api.Limits{Risk: append([]config.RiskLimit{}, limits...)}, err
}

// Position is the body for the arguments FIRM SYMBOL NET [ACCOUNT].
func Position(args []string) (api.PositionChange, error) {
	net, err := strconv.ParseInt(args[2], 10, 64)
	if err != nil {
		return api.PositionChange{}, fmt.Errorf("NET is %q; it must be a whole number of contracts", args[2])
	}
	return api.PositionChange{Net: &net, Account: strings.Join(args[3:], "")}, nil
}
