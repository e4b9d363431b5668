package book

import (
	"bytes"
	"encoding/gob"
	"maps"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/spec"
)

// RememberedDays is how many days with reports a book remembers besides today, to know their replays and apply their busts.
const RememberedDays = 2

// state is the whole of a book. It is stored at each roll, by the names of its fields.
type state struct {
	Counts    Counts
	Contracts map[contractID]*contract
	Orders    []*order
	Positions map[holder]*position
	Early     []early
	Guesses   []guess
	Refusals  map[refusalKey]sighting
	Doubts    []Doubt
	// Full has the roads that tell of more than fills.
	Full map[road]bool

	LastContract contractID
	LastFill     int
	// Day counts the days that have had reports, and Busy says that this one has.
	Day  int
	Busy bool
	// Captures says that there has been a TradeCaptureReport.
	Captures bool
	// Opened is the trade date of the last opening positions, and Carried the latest that a roll has carried.
	Opened, Carried spec.Date
	// Forgotten is the time of the latest order or fill that is no longer remembered.
	Forgotten time.Time
}

func newState() state {
	return state{
		Counts: Counts{Alerts: map[Code]int{}}, Contracts: map[contractID]*contract{}, Positions: map[holder]*position{},
		Refusals: map[refusalKey]sighting{}, Full: map[road]bool{},
	}
}

// Roll begins a new day, with each net position as its opening one.
func (b *Book) Roll() {
	for _, p := range b.kept.Positions {
		for _, t := range p.Tallies {
			b.kept.Carried = max(b.kept.Carried, t.Date)
		}
		p.Tallies = nil
	}
	if b.kept.Busy {
		b.kept.Day, b.kept.Busy = b.kept.Day+1, false
	}
}

// Forget drops what is older than [RememberedDays], but for positions and for working orders that last.
// A day order whose end was never told ends here. Times after now are not believed.
func (b *Book) Forget(now time.Time) {
	s, oldest := &b.kept, b.kept.Day-RememberedDays
	var newest time.Time
	s.Orders = slices.DeleteFunc(s.Orders, func(o *order) bool {
		last := o.Time
		if n := len(o.Fills); n > 0 && o.Fills[n-1].Time.After(last) {
			last = o.Fills[n-1].Time
		}
		if o.Day >= oldest || o.Lasts && o.Followed && !o.Status.Ended() {
			newest = later(newest, last)
			return false
		}
		if b.offer(o, o.working().Negated()); last.Before(now) {
			s.Forgotten = later(s.Forgotten, last)
		}
		return true
	})
	// A simulated venue's clock may stand still.
	if !newest.After(s.Forgotten) && !newest.IsZero() {
		s.Forgotten = newest.Add(-time.Nanosecond)
	}
	s.Early = slices.DeleteFunc(s.Early, func(e early) bool { return e.Day < oldest })
	s.Guesses = slices.DeleteFunc(s.Guesses, func(g guess) bool { return g.Day < oldest })
	s.Doubts = slices.DeleteFunc(s.Doubts, func(d Doubt) bool { return d.Day < oldest })
	maps.DeleteFunc(s.Refusals, func(_ refusalKey, seen sighting) bool { return seen.Day < oldest })
	maps.DeleteFunc(s.Positions, func(_ holder, p *position) bool {
		return p.Net.IsZero() && p.Buying.IsZero() && p.Selling.IsZero() && len(p.Tallies) == 0
	})
	used := map[contractID]bool{}
	for h := range s.Positions {
		used[h.Contract] = true
	}
	for _, o := range s.Orders {
		used[o.Holder.Contract] = true
		for i := range o.Notes {
			used[o.Notes[i].Contract] = true
		}
	}
	maps.DeleteFunc(s.Contracts, func(id contractID, _ *contract) bool { return !used[id] })
	b.reindex()
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// forgotten alerts on a report of an unknown order that is too old to be told from a replay.
func (b *Book) forgotten(r *report) bool {
	if r.Time.IsZero() || r.Time.After(b.kept.Forgotten) || r.Event == follow.Restated || r.Event == follow.Answered {
		return false
	}
	b.doubt(r, TooOld, "a report of %v is not counted: that day has been archived, so it may be a replay", r.day())
	return true
}

// Remembers reports whether the book still has every fill of a trade date.
func (b *Book) Remembers(date spec.Date) bool { return date > dayOf(b.kept.Forgotten) }

// MarshalBinary stores the book, less its rules.
func (b *Book) MarshalBinary() ([]byte, error) {
	var stored bytes.Buffer
	err := gob.NewEncoder(&stored).Encode(&b.kept)
	return stored.Bytes(), err
}

// UnmarshalBinary takes the place of all that the book has.
func (b *Book) UnmarshalBinary(stored []byte) error {
	b.kept = newState()
	if err := gob.NewDecoder(bytes.NewReader(stored)).Decode(&b.kept); err != nil {
		return err
	}
	b.reindex()
	return nil
}
