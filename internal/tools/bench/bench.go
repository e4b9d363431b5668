// Package bench is a load generator for a FIX 4.4 acceptor.
//
// A request's latency runs from when it was due to be sent, not from when it
// was, so an acceptor that holds the sender up cannot hide the delay.
package bench

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/fixcall/fixcall/spec"
)

// Options describes a run.
type Options struct {
	Target
	// Traders send the requests. DropCopies and Subscribers only read.
	Traders, DropCopies, Subscribers []string

	// Rate is requests a second over all traders. If it is zero, each keeps Window unanswered.
	Rate   float64
	Window int
	// The run ends after Duration or Requests, whichever is set and comes first.
	Duration time.Duration
	Requests int64

	Mix        Mix
	Instrument spec.Instrument
	// Prices are spread evenly over Levels ticks around Price, on both sides.
	Price  spec.Price
	Levels int
	// Keep leaves the orders working at the end.
	Keep bool
}

// Result is what a run measured.
type Result struct {
	Sessions int     `json:"sessions"`
	Seconds  float64 `json:"seconds"`
	// Requests counts those that were answered, Refused among them.
	Requests  int64   `json:"requests"`
	PerSecond float64 `json:"per_second"`
	Refused   int64   `json:"refused"`
	// FirstRefusal is the text of one.
	FirstRefusal string `json:"first_refusal,omitempty"`
	Fills        int64  `json:"fills"`
	// Watched counts the messages that drop copies and subscribers read.
	Watched int64 `json:"watched"`

	P50  float64 `json:"p50_us"`
	P99  float64 `json:"p99_us"`
	P999 float64 `json:"p999_us"`
	Max  float64 `json:"max_us"`
}

func newHistogram() *hdrhistogram.Histogram {
	const significantDigits = 3
	return hdrhistogram.New(int64(100*time.Nanosecond), int64(time.Hour), significantDigits)
}

// Run logs every session on, applies the load and logs them out. If the context
// ends, it stops sending and reports on what was sent.
func Run(ctx context.Context, o Options) (r Result, err error) {
	const prefixLength = 6
	prefix := rand.Text()[:prefixLength] // so that no ClOrdID is an earlier run's
	var (
		traders  []*trader
		watchers []*watcher
	)
	defer func() {
		for _, t := range traders {
			_ = t.Close() // nothing is owed to it
		}
		for _, w := range watchers {
			r.Watched, err = r.Watched+w.stop(), errors.Join(err, w.err)
		}
	}()
	if watchers, err = watch(&o); err != nil {
		return r, err
	}
	for i, name := range o.Traders {
		c, err := o.logOn(name)
		if err != nil {
			return r, err
		}
		traders = append(traders, newTrader(c, &o, i, prefix))
	}

	if r, err = load(ctx, &o, traders); err != nil {
		return r, err
	}
	return r, each(traders, (*trader).finish)
}

func load(ctx context.Context, o *Options, traders []*trader) (Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	var pacer sync.WaitGroup
	defer pacer.Wait()
	defer cancel()
	p := &period{ctx: ctx, start: time.Now(), duration: o.Duration}
	for _, t := range traders {
		t.period = p
	}
	if o.Rate > 0 {
		pacer.Go(func() { pace(p, o.Rate, traders) })
	}
	err := each(traders, func(t *trader) error {
		err := t.run()
		if err != nil {
			cancel() // the run is spoilt
		}
		return err
	})
	if err != nil {
		return Result{}, err
	}
	return summarize(traders, time.Since(p.start)), nil
}

func each(traders []*trader, do func(*trader) error) error {
	var all sync.WaitGroup
	failures := make([]error, len(traders))
	for i, t := range traders {
		all.Go(func() {
			if err := do(t); err != nil {
				failures[i] = fmt.Errorf("%s: %w", t.Sender, err)
			}
		})
	}
	all.Wait()
	return errors.Join(failures...)
}

func summarize(traders []*trader, took time.Duration) Result {
	r, latency := Result{Sessions: len(traders), Seconds: took.Seconds()}, newHistogram()
	for _, t := range traders {
		latency.Merge(t.latency)
		if r.Requests, r.Refused, r.Fills = r.Requests+t.answered, r.Refused+t.refused, r.Fills+t.fills; r.FirstRefusal == "" {
			r.FirstRefusal = t.firstRefusal
		}
	}
	micros := func(percentile float64) float64 { return float64(latency.ValueAtPercentile(percentile)/100) / 10 }
	r.PerSecond, r.P50, r.P99, r.P999, r.Max = float64(r.Requests)/r.Seconds, micros(50), micros(99), micros(99.9), micros(100)
	return r
}
