package api

import (
	"net/http"
	"time"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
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

// SessionInfo is what the settings say of a session.
type SessionInfo struct {
	CompID  string         `json:"comp_id"`
	Role    config.Role    `json:"role"`
	Firm    config.Name    `json:"firm,omitempty"`
	Dialect config.Dialect `json:"dialect"`
}

// Session is where a FIX session stands.
type Session struct {
	SessionInfo
	LoggedOn bool `json:"logged_on"`
	NextIn   int  `json:"next_in"`
	NextOut  int  `json:"next_out"`
	// Waiting counts the reports that have yet to be sent.
	Waiting int `json:"waiting"`
}

func (a *API) sessions(*http.Request) ([]Session, error) {
	sessions := a.describeSessions()
	return sessions, a.Sequencer.Ledger().Sync()
}

func (a *API) describeSessions() []Session {
	sessions := []Session{}
	for _, info := range a.Sessions {
		s := a.Sequencer.Ledger().Session(info.CompID).Status()
		sessions = append(sessions, Session{SessionInfo: info, LoggedOn: s.Online, NextIn: s.NextIn, NextOut: s.NextOut, Waiting: s.Waiting})
	}
	return sessions
}

// Reloaded answers a reload of the rule files and the reference data.
type Reloaded struct {
	Reloaded bool `json:"reloaded"`
}

func (a *API) reload(r *http.Request) (Reloaded, error) {
	return Reloaded{true}, a.Reload(a.action(r, ""))
}

// Reload puts the rule files and the reference data in force again, or leaves
// the old ones if any file is bad. The action describes it in the journal.
func (a *API) Reload(action string) error {
	rules, err := a.ReadRules()
	if err != nil {
		return problem(http.StatusUnprocessableEntity, "nothing was reloaded: %v", err)
	}
	return a.Sequencer.Operate(action, venue.UseRules{Rules: rules})
}

// tradingFirms is those that have an order-entry session.
func (a *API) tradingFirms() []venue.Firm { return a.Firms }
