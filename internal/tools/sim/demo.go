// Package sim is the demonstration: a real venue in a scratch folder, whose simulated
// participants trade its FRC and FRO calls on a fast clock, and two brokers that join them over FIX.
package sim

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/server"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/spec"
)

// Options configures a demonstration.
type Options struct {
	// Once ends it after one round of both calls, played faster.
	Once bool
	Out  io.Writer
	Log  zerolog.Logger
}

// The demonstration has its own day, so that it plays the same at any hour.
var opening = spec.NewDate(2026, time.March, 9).At(16*time.Hour + 30*time.Minute)

// demo is a demonstration in progress. Once err is set, every step does nothing.
type demo struct {
	Options
	ctx     context.Context
	api     api.Client
	brokers []*broker
	now     time.Time
	err     error
}

// Run plays until it is done or the context ends.
func Run(ctx context.Context, options Options) (err error) {
	scratch, err := os.MkdirTemp("", "fixcall-demo")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	settings, err := settingsIn(scratch)
	if err != nil {
		return err
	}
	venue, err := server.Start(settings, options.Log)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, venue.Stop()) }()

	d := &demo{Options: options, ctx: ctx, api: api.Client{URL: "http://" + venue.HTTP.String()}, now: opening}
	d.print("A venue is serving FIX on %v. Its console is at %s/", venue.FIX, d.api.URL)
	d.print("Simulated participants and two brokers trade on it, at made-up prices. Market time is %v, on a fast clock.", spec.DateOf(opening))
	defer d.logOut()
	d.logOn(venue.FIX.String(), settings)
	d.showRefusals()
	for d.round(); !d.Once && d.err == nil; {
		d.heading("The calls repeat until you press Ctrl-C")
		d.round()
	}
	if ctx.Err() != nil {
		return nil
	}
	return d.err
}

func settingsIn(scratch string) (*config.Settings, error) {
	settings := config.Default()
	settings.Data, settings.Clock, settings.Risk, settings.Simulate.Enabled = scratch, opening, limits(), true
	settings.FIX.Listen, settings.HTTP.Listen = "127.0.0.1:0", "127.0.0.1:0"

	var prices strings.Builder
	prices.WriteString("symbol,reference,low,high\n")
	for _, product := range []spec.Product{"FRC", "FRO"} {
		for i, symbol := range spec.Default().Listed(product, spec.DateOf(opening)) {
			reference := spec.Price(470+150*i/(i+12)) * cent // it rises, and flattens
			fmt.Fprintf(&prices, "%s,%s,%s,%s\n", symbol, reference.Format(2), (reference - 150*cent).Format(2), (reference + 150*cent).Format(2))
		}
	}
	settings.Reference.Prices = []string{filepath.Join(scratch, "prices.csv")}
	return &settings, os.WriteFile(settings.Reference.Prices[0], []byte(prices.String()), 0o600)
}

const cent = spec.Price(1_000_000)

func (d *demo) print(format string, args ...any) {
	if d.err == nil {
		_, d.err = fmt.Fprintf(d.Out, format+"\n", args...)
	}
}

func (d *demo) heading(format string, args ...any) { d.print("\n== "+format+" ==", args...) }

// say prints a line with the market time.
func (d *demo) say(format string, args ...any) {
	d.print("%s  %s", d.now.Format(time.TimeOnly), fmt.Sprintf(format, args...))
}

func call[Answer, Body any](d *demo, method, path string, body Body) (answer Answer) {
	if d.err == nil {
		answer, d.err = api.Call[Answer](d.ctx, d.api, method, path, body)
	}
	return answer
}

func (d *demo) instrument(symbol string) api.Instrument {
	return call[api.Instrument](d, http.MethodGet, "/instruments/"+symbol, api.None{})
}

func (d *demo) setPhase(symbol string, phase spec.Phase) {
	call[api.Instrument](d, http.MethodPost, "/instruments/"+symbol+"/phase", api.PhaseChange{Phase: phase})
}

// wait lets market time pass, and lets the brokers read what it brought. For a
// person who is watching, it passes a second at a time.
func (d *demo) wait(market time.Duration) {
	const watchedSpeed = 4
	if d.Once {
		d.advance(market)
		return
	}
	for ; market > 0 && d.err == nil; market -= time.Second {
		select {
		case <-time.After(time.Second / watchedSpeed):
		case <-d.ctx.Done():
		}
		d.advance(time.Second)
	}
}

func (d *demo) advance(market time.Duration) {
	d.now = call[api.Clock](d, http.MethodPost, "/clock", api.ClockChange{Advance: market.String()}).Now
	for _, b := range d.brokers {
		d.catchUp(b)
	}
}
