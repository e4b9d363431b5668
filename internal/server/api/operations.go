package api

import (
	"net/http"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Clock is the market time.
type Clock struct {
	Now    time.Time `json:"now"`
	Frozen bool      `json:"frozen"`
}

// ClockChange is the body of a request to move a frozen clock.
type ClockChange struct {
	Advance string `json:"advance"`
}

func (a *API) clock(*http.Request) (Clock, error) {
	return Clock{Now: a.Sequencer.Now().In(spec.Zone()), Frozen: a.Sequencer.Frozen()}, nil
}

func (a *API) advanceClock(r *http.Request) (Clock, error) {
	const longest = 2 * 366 * 24 * time.Hour
	body, err := read[ClockChange](r, `{"advance":"30s"}`)
	if err != nil {
		return Clock{}, err
	}
	by, err := time.ParseDuration(body.Advance)
	if err != nil || by < 0 || by > longest {
		return Clock{}, problem(http.StatusBadRequest, "advance is %q; it must be a duration from 0s to %gh, such as 30s or 24h", body.Advance, longest.Hours())
	}
	if err := a.Sequencer.Advance(a.action(r, " "+by.String()), by); err != nil {
		return Clock{}, err
	}
	return a.clock(r)
}

// Reloaded answers a reload.
type Reloaded struct {
	Reloaded bool `json:"reloaded"`
	// NeedRestart is the keys of the settings that have changed, and that a reload does not take.
	NeedRestart []string `json:"need_restart,omitempty"`
}

func (a *API) reload(r *http.Request) (Reloaded, error) { return a.Reload(a.action(r, "")) }
