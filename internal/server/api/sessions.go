package api

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/session"
)

// SessionInfo is what the settings say of a session.
type SessionInfo struct {
	CompID  string         `json:"comp_id"`
	Role    config.Role    `json:"role"`
	Firm    config.Name    `json:"firm,omitempty"`
	Dialect config.Dialect `json:"dialect"`
	Line    *session.Line  `json:"-"`
}

// UseSessions lists the sessions of the settings.
func (a *API) UseSessions(listed []SessionInfo) { a.listed.Store(&listed) }

func (a *API) allSessions() []SessionInfo {
	if listed := a.listed.Load(); listed != nil {
		return slices.Concat(*listed, a.Sessions)
	}
	return a.Sessions
}

// tradingFirms is those that have an order-entry session.
func (a *API) tradingFirms() (firms []venue.Firm) {
	for _, s := range a.allSessions() {
		if firm := venue.Firm(s.Firm); firm != "" && !slices.Contains(firms, firm) {
			firms = append(firms, firm)
		}
	}
	return firms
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
	for _, info := range a.allSessions() {
		sessions = append(sessions, a.describeSession(info))
	}
	return sessions
}

func (a *API) describeSession(info SessionInfo) Session {
	s := a.Sequencer.Ledger().Session(info.CompID).Status()
	return Session{SessionInfo: info, LoggedOn: s.Online, NextIn: s.NextIn, NextOut: s.NextOut, Waiting: s.Waiting}
}

// operateSession logs the request's session out, runs do before it can come back, and answers with the session.
func (a *API) operateSession(r *http.Request, detail, farewell string, do func(*session.Line)) (Session, error) {
	name, all := r.PathValue("comp_id"), a.allSessions()
	i := slices.IndexFunc(all, func(s SessionInfo) bool { return s.CompID == name && s.Line != nil })
	if i < 0 {
		return Session{}, problem(http.StatusNotFound, "there is no session %q; GET %s/sessions lists them", name, Prefix)
	}
	if err := a.Sequencer.Operate(a.action(r, detail), venue.Tick{}); err != nil {
		return Session{}, err
	}
	defer all[i].Line.Suspend(farewell)()
	do(all[i].Line)
	return a.describeSession(all[i]), a.Sequencer.Ledger().Sync()
}

func (a *API) disconnect(r *http.Request) (Session, error) {
	return a.operateSession(r, "", "an operator has disconnected the session", func(*session.Line) {})
}

// SequenceChange is the body of a request to set a session's next sequence numbers. One that is left out stays as it is.
type SequenceChange struct {
	NextIn  *int `json:"next_in,omitempty"`
	NextOut *int `json:"next_out,omitempty"`
}

func (a *API) setSequence(r *http.Request) (Session, error) {
	const highest = 2_000_000_000 // MsgSeqNum has 31 bits, and must have room to run on
	body, err := read[SequenceChange](r, `{"next_in":120,"next_out":348}`)
	if err != nil {
		return Session{}, err
	}
	var detail string
	take := func(key string, n *int) int {
		if n == nil {
			return 0
		}
		if detail += fmt.Sprintf(" %s=%d", key, *n); *n < 1 || *n > highest {
			err = problem(http.StatusBadRequest, "%s is %d; it must be from 1 to %d", key, *n, highest)
		}
		return *n
	}
	nextIn, nextOut := take("next_in", body.NextIn), take("next_out", body.NextOut)
	if detail == "" {
		err = problem(http.StatusBadRequest, "neither next_in nor next_out is given; at least one must be")
	}
	if err != nil {
		return Session{}, err
	}
	return a.operateSession(r, detail, "an operator is setting the sequence numbers", func(l *session.Line) { l.Renumber(nextIn, nextOut) })
}
