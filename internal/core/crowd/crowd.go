// Package crowd is the simulated participants: one firm that quotes whatever a
// client touches, takes some of its orders, and joins calls. Its prices are made up.
//
// It is as pure as the venue that it stands in front of. It acts on a client's
// request and on each second of market time, so a seed and a frozen clock repeat a run.
package crowd

import (
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Firm is the crowd's.
const Firm = venue.SimulatedFirm

// Owner owns the crowd's orders. No CompID can have brackets.
var Owner = venue.Owner{Session: "(simulated)", Firm: Firm}

const (
	// beat is the market time between the crowd's turns in an instrument.
	beat = time.Second
	// interest is how long it stays in an instrument after a client's last request.
	interest = 10 * time.Minute
	// maxPits bounds the instruments that it is in. For one more, it leaves the one touched longest ago.
	maxPits = 64
	// maxBeats bounds what it plays of one jump of the clock.
	maxBeats = 3600
)

// Crowd drives a venue in place of its caller. It is not safe for concurrent use.
type Crowd struct {
	venue  *venue.Venue
	random *rand.Rand
	sink   venue.Sink

	pits     map[string]*pit
	nextBeat time.Time
	// working is its orders by symbol, as its reports have told of them.
	working map[string][]order
	lastID  int
}

// pit is an instrument that the crowd is in.
type pit struct {
	symbol string
	// touched is zero if the crowd came only for a call.
	touched time.Time
	// call is nil outside one.
	call *plan
}

// New makes a crowd for a venue.
func New(v *venue.Venue, random *rand.Rand) *Crowd {
	return &Crowd{venue: v, random: random, pits: map[string]*pit{}, working: map[string][]order{}}
}

// Execute is [venue.Venue.Execute], with the crowd's turns before and after the command.
// The sink gets the events of the crowd's orders, but not their reports.
func (c *Crowd) Execute(now time.Time, command venue.Command, sink venue.Sink) error {
	c.sink = sink
	if _, resuming := command.(venue.Resume); !resuming {
		c.catchUp(now)
	}
	var p *pit
	switch r := command.(type) {
	case *venue.NewOrder:
		p = c.touch(r.Symbol, &r.Order)
	case *venue.Amend:
		p = c.touch(r.Symbol, nil)
	case *venue.Dismiss: // its orders outlive a reload; an earlier process's have gone with the Resume
		r.Seated[Owner] = true
	}
	err := c.venue.Execute(now, command, (*ear)(c))
	if p != nil {
		c.play(p, answering)
	} else {
		c.joinCalls()
	}
	return err
}

// Watch has the crowd quote an instrument whose prices a client has asked for.
func (c *Crowd) Watch(now time.Time, symbol string, sink venue.Sink) {
	c.sink = sink
	c.catchUp(now)
	c.touch(symbol, nil)
}

// Deadline is when the crowd or its venue next has something to do unasked.
func (c *Crowd) Deadline() time.Time {
	if due := c.venue.Deadline(); len(c.pits) == 0 || due.Before(c.nextBeat) {
		return due
	}
	return c.nextBeat
}

// catchUp plays each beat up to now at its own time, between the venue's own timers.
func (c *Crowd) catchUp(now time.Time) {
	for beats := 0; beats < maxBeats && !c.Deadline().After(now); {
		c.tick(c.Deadline())
		if c.joinCalls(); len(c.pits) == 0 || c.nextBeat.After(c.venue.Now()) {
			continue
		}
		beats, c.nextBeat = beats+1, c.venue.Now().Add(beat)
		for _, symbol := range slices.Sorted(maps.Keys(c.pits)) {
			c.play(c.pits[symbol], unprompted)
		}
	}
	if c.tick(now); c.nextBeat.Before(now) {
		c.nextBeat = now
	}
}

func (c *Crowd) tick(now time.Time) { _ = c.venue.Execute(now, venue.Tick{}, (*ear)(c)) } // a tick cannot fail

// touch quotes an instrument before a client's request, which may be an order, meets it. It returns nil for a
// symbol that does not trade, and for an invalid order whose price might otherwise become the reference.
func (c *Crowd) touch(symbol string, o *validate.Order) *pit {
	in, refusal := c.venue.Lookup(symbol)
	if refusal != nil {
		return nil
	}
	var first hint
	if o != nil && in.Reference.Date == 0 {
		terms, invalid := validate.NewOrder(&in.Rules, in.Phase, *o)
		if invalid != nil {
			return nil
		}
		first = hint{o.Side, terms}
	}
	p := c.enter(&in, first)
	if p.touched = c.venue.Now(); p.call != nil && p.call.sent == 0 { // it no longer sits this call out
		p.call = nil
	}
	c.play(p, quoting)
	return p
}

// joinCalls enters each instrument that is in a call, while there is room.
func (c *Crowd) joinCalls() {
	for _, busy := range c.venue.Activities() {
		if busy.Calls == 0 {
			continue
		}
		product, _ := c.venue.Product(busy.Product) // it is served
		for i := range product.Instruments {
			if in := &product.Instruments[i]; in.Phase == spec.Call && c.pits[in.Rules.Symbol] == nil && len(c.pits) < maxPits {
				c.play(c.enter(in, hint{}), quoting)
			}
		}
	}
}

func (c *Crowd) enter(in *venue.InstrumentView, first hint) *pit {
	symbol := in.Rules.Symbol
	if in.Reference.Date == 0 {
		c.do(venue.SetReference{Symbol: symbol, Price: level(&in.Rules, first)})
	}
	switch {
	case c.pits[symbol] != nil:
		return c.pits[symbol]
	case len(c.pits) == 0:
		c.nextBeat = c.venue.Now().Add(beat)
	case len(c.pits) == maxPits:
		c.leave(slices.MinFunc(slices.Sorted(maps.Keys(c.pits)), func(a, b string) int { return c.pits[a].touched.Compare(c.pits[b].touched) }))
	}
	c.pits[symbol] = &pit{symbol: symbol}
	return c.pits[symbol]
}

// leave cancels what it can. A closed instrument takes no cancel, and its quotes wait for the crowd's return.
func (c *Crowd) leave(symbol string) {
	delete(c.pits, symbol)
	if in, gone := c.venue.Lookup(symbol); gone == nil && in.Phase != spec.Closed {
		c.cancel(symbol, func(order) bool { return true })
	}
}
