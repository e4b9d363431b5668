// Package oms certifies a broker's order management system. It runs a venue of
// its own behind a proxy, tells the broker what to do, plays the other side, and
// grades the messages that pass.
package oms

import (
	"context"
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
	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// Options is how to run a certification.
type Options struct {
	// Settings gives the addresses, the venue's CompID, the token, the clock and the OMS's password.
	Settings *config.Settings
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

const counterparty = "COUNTERPARTY"

// venueSettings takes from the user's settings only what the OMS sees, so that
// nothing of a real venue's, such as its journal, is touched.
func venueSettings(o *Options) (*config.Settings, error) {
	user, s := o.Settings, config.Default()
	own := config.Session{CompID: config.Name(o.OMS), Firm: "1"}
	if err := own.CompID.UnmarshalText([]byte(o.OMS)); err != nil || o.OMS == counterparty {
		return nil, fmt.Errorf("the OMS's CompID is %q; it must be a plain name other than %s", o.OMS, counterparty)
	}
	if i := slices.IndexFunc(user.Sessions, func(s config.Session) bool { return s.CompID == own.CompID }); i >= 0 {
		if own.PasswordHash = user.Sessions[i].PasswordHash; len(user.Sessions[i].Allow) > 0 {
			return nil, fmt.Errorf("the session %s has an allow list, which a certification cannot enforce; use settings without it", o.OMS)
		}
	}
	if user.FIX.TLS.Cert != "" || user.HTTP.TLS.Cert != "" {
		return nil, errors.New("a certification does not speak TLS; use settings without fix.tls and http.tls")
	}
	s.FIX.Listen, s.FIX.CompID, s.HTTP.Listen, s.HTTP.Token = user.FIX.Listen, user.FIX.CompID, user.HTTP.Listen, user.HTTP.Token
	s.Sessions = []config.Session{own}
	if err := s.CheckExposure(); err != nil {
		return nil, err
	}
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
	c := &Certification{Options: o, session: session{usedIDs: map[string]bool{}, working: map[string]bool{}, unswept: true}}
	// The journal's lock keeps a second process away from the progress too.
	if c.venue, err = server.Start(settings, o.Log); err != nil {
		return nil, err
	}
	c.market = market{
		api:     api.Client{URL: "http://" + c.venue.HTTP.String(), Token: settings.HTTP.Token, HTTP: &http.Client{Timeout: time.Minute}},
		address: c.venue.FIX.String(), compID: string(settings.FIX.CompID),
	}
	if c.progress, err = loadProgress(filepath.Join(o.Data, "progress.json"), o.OMS); err == nil {
		err = c.listen()
	}
	if err != nil {
		return nil, errors.Join(err, c.venue.Stop())
	}
	return c, nil
}

func (c *Certification) listen() error {
	fix, err := net.Listen("tcp", string(c.Settings.FIX.Listen))
	if err != nil {
		return fmt.Errorf("--fix must be an address that is free: %w", err)
	}
	web, err := net.Listen("tcp", string(c.Settings.HTTP.Listen))
	if err != nil {
		return errors.Join(fmt.Errorf("--http must be an address that is free: %w", err), fix.Close())
	}
	const maxWebConnections = 64
	c.FIX, c.HTTP = fix.Addr(), web.Addr()
	c.proxy = startProxy(netutil.LimitListener(fix, maxConnections), c.market.address, counterparty)
	c.web = serveWeb(netutil.LimitListener(web, maxWebConnections), c.venue.HTTP, c.progress.status)
	return nil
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

// Report is the latest attempt at every step. Only an OMS that has passed them all is certified.
func (c *Certification) Report() *report.Report {
	r := &report.Report{Title: "OMS certification", Conclusion: "Not certified", Started: c.progress.record.Started, Results: c.progress.results(), Facts: []report.Fact{
		{Label: "OMS", Value: c.OMS},
		{Label: "Venue", Value: fmt.Sprintf("%s, FIX 4.4", c.market.compID)},
	}}
	if r.Results.Count(report.Passed) == len(r.Results) {
		r.Conclusion, r.Good = "Certified", true
	}
	return r
}
