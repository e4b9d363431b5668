// Package oms certifies a broker's order management system. It runs a venue of
// its own behind a proxy, tells the broker what to do, plays the other side, and
// grades the messages that pass.
package oms

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"slices"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/net/netutil"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/server"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/tools/certify/exchange"
	"github.com/fixcall/fixcall/internal/tools/certify/expect"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Options is how to run a certification.
type Options struct {
	// Settings gives the addresses, the venue's CompID, their TLS, the tokens, the clock and the OMS's credentials.
	Settings *config.Settings
	Script   *Script
	OMS      string
	// Data is the folder of the progress and of the venue's journal.
	Data string
	// Attempts is how often a step is tried before the next.
	Attempts int
	// Patience is how long the OMS has for anything that is asked of it.
	Patience time.Duration
	// Out is told the instructions and the results.
	Out io.Writer
	Log zerolog.Logger
}

// Certification is a venue that is open for an OMS.
type Certification struct {
	Options
	// FIX and HTTP are the addresses that it listens on.
	FIX, HTTP net.Addr

	venue    *server.Server
	proxy    *proxy
	web      *http.Server
	progress *progress
	market   market
	session  session
}

const counterparty, omsFirm = "COUNTERPARTY", "1"

// venueSettings takes from the user's settings only what the OMS sees, so that
// nothing of a real venue's, such as its journal, is touched.
func venueSettings(o *Options) (*config.Settings, error) {
	user, s := o.Settings, config.Default()
	own := config.Session{CompID: config.Name(o.OMS), Firm: omsFirm, Dialect: o.Script.dialect, News: true}
	if err := own.CompID.UnmarshalText([]byte(o.OMS)); err != nil || o.OMS == counterparty {
		return nil, fmt.Errorf("the OMS's CompID is %q; it must be a plain name other than %s", o.OMS, counterparty)
	}
	if i := slices.IndexFunc(user.Sessions, func(s config.Session) bool { return s.CompID == own.CompID }); i >= 0 {
		own.PasswordHash, own.CertificateName, own.CustomTags = user.Sessions[i].PasswordHash, user.Sessions[i].CertificateName, user.Sessions[i].CustomTags
		if len(user.Sessions[i].Allow) > 0 {
			return nil, fmt.Errorf("the session %s has an allow list, which a certification cannot enforce; use settings without it", o.OMS)
		}
	}
	s.FIX.Listen, s.FIX.CompID, s.FIX.TLS = user.FIX.Listen, user.FIX.CompID, user.FIX.TLS
	s.HTTP.Listen, s.HTTP.Token, s.HTTP.Tokens = user.HTTP.Listen, user.HTTP.Token, user.HTTP.Tokens
	if s.HTTP.Token == "" && len(s.HTTP.NamedTokens()) > 0 {
		s.HTTP.Token = rand.Text() // for the certification itself, which knows none of the others
	}
	s.Sessions = []config.Session{own}
	if err := s.CheckExposure(); err != nil {
		return nil, err
	}
	// The visitors' TLS ends at the proxy, which has to read what passes.
	s.FIX.TLS = config.TLS{}
	s.FIX.Listen, s.HTTP.Listen, s.Data = "127.0.0.1:0", "127.0.0.1:0", filepath.Join(o.Data, "venue")
	s.Sessions = append(s.Sessions, config.Session{CompID: counterparty, Firm: "2"})
	if s.Clock = user.Clock; s.Clock.IsZero() {
		s.Clock = time.Now().Truncate(time.Second)
	}
	return &s, nil
}

// Open starts the venue, reads the progress so far, and listens.
func Open(o Options) (*Certification, error) {
	settings, err := venueSettings(&o)
	if err != nil {
		return nil, err
	}
	c := &Certification{Options: o, session: session{usedIDs: map[string]bool{}}}
	// The journal's lock keeps a second process away from the progress too.
	if c.venue, err = server.Start(settings, o.Log); err != nil {
		return nil, err
	}
	c.market = market{
		Operator: exchange.Operator{Client: api.Client{URL: "http://" + c.venue.HTTP.String(), Token: settings.HTTP.Token, HTTP: &http.Client{Timeout: time.Minute}}},
		address:  c.venue.FIX.String(), compID: string(settings.FIX.CompID),
	}
	if c.progress, err = loadProgress(filepath.Join(o.Data, o.Script.progressFile), o.OMS, o.Script.Steps); err == nil {
		err = c.listen(&settings.Sessions[0])
	}
	if err != nil {
		return nil, errors.Join(err, c.venue.Stop())
	}
	return c, nil
}

func (c *Certification) listen(own *config.Session) error {
	const maxWebConnections = 64
	fix, err := listen("fix", c.Settings.FIX.Listen, c.Settings.FIX.TLS, maxConnections)
	if err != nil {
		return err
	}
	web, err := listen("http", c.Settings.HTTP.Listen, c.Settings.HTTP.TLS, maxWebConnections)
	if err != nil {
		return errors.Join(err, fix.Close())
	}
	c.FIX, c.HTTP = fix.Addr(), web.Addr()
	c.proxy = &proxy{
		listener: fix, venue: c.market.address, hushes: c.Script.dialect == config.EntryPoint,
		warn: func(err error) { c.say("    (a connection was refused: %s)", report.Plain(err.Error())) },
	}
	if c.Settings.FIX.TLS.ClientCA != "" {
		c.proxy.certificateName = cmp.Or(own.CertificateName, c.OMS)
	}
	c.proxy.start()
	c.web = serveWeb(web, c.venue.HTTP, c.progress.status)
	return nil
}

func listen(name string, address config.Address, files config.TLS, connections int) (net.Listener, error) {
	secure, err := server.Securing(name+".tls", files)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", string(address))
	if err != nil {
		return nil, fmt.Errorf("--%s must be an address that is free: %w", name, err)
	}
	if listener = netutil.LimitListener(listener, connections); secure != nil {
		listener = tls.NewListener(listener, secure)
	}
	return listener, nil
}

// Close logs the OMS out and stops the venue.
func (c *Certification) Close() error {
	err := errors.Join(c.web.Close(), c.venue.Stop())
	c.proxy.close()
	return err
}

func (c *Certification) say(format string, args ...any) {
	_, _ = fmt.Fprintf(c.Out, format+"\n", args...)
}

// Run takes the OMS through some steps. It stops early, with no error, when the
// context is done or the OMS does not log on.
func (c *Certification) Run(ctx context.Context, steps []Step) error {
	for i, s := range steps {
		for n := 1; n <= c.Attempts; n++ {
			c.say("\n[%d/%d] %s: %s (attempt %d of %d)", i+1, len(steps), s.ID, s.Title, n, c.Attempts)
			result, err := c.try(ctx, s)
			if errors.Is(err, errAbsent) {
				c.say("%s did not log on within %v.", c.OMS, c.Patience)
				return nil
			}
			if ctx.Err() != nil {
				return nil //nolint:nilerr // an attempt that is interrupted does not count
			}
			if err == nil {
				err = c.progress.save(result)
			}
			if err != nil {
				return err
			}
			if c.say("%v", result); result.Verdict == report.Passed {
				break
			}
		}
	}
	return nil
}

// Report is the latest attempt at every step.
func (c *Certification) Report() *report.Report {
	r := &report.Report{Title: c.Script.title, Started: c.progress.record.Started, Results: c.progress.results(), Facts: []report.Fact{
		{Label: "OMS", Value: c.OMS},
		{Label: "Venue", Value: fmt.Sprintf("%s, %s", c.market.compID, expect.DialectName(c.Script.dialect))},
	}}
	if c.Script.caveat != "" {
		r.Facts = append(r.Facts, report.Fact{Label: "Standing", Value: c.Script.caveat})
	}
	r.Conclusion, r.Good = c.Script.conclude(r.Results)
	return r
}
