// Package api is the operator's HTTP interface, and a client for it.
package api

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync/atomic"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/api/recent"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/validate"
)

// Prefix is where the API's routes are.
const Prefix = "/api/v1"

// API serves a running venue.
type API struct {
	Sequencer *sequencer.Sequencer
	// Sessions is those that the settings do not list: a filter's with its venue.
	Sessions []SessionInfo
	// Upstream is a filter's session with its venue, and nil for a venue.
	Upstream *ledger.Session
	// Filter is nil for a venue too.
	Filter *filter.Filter
	// Reload reads the settings and the files that they name again. The action describes it in the journal.
	Reload  func(action string) (Reloaded, error)
	Metrics http.Handler
	// Recent is the latest reports and refusals. The sequencer must be writing to it.
	Recent *recent.Log
	// Stopping ends the event streams when it is closed.
	Stopping <-chan struct{}
	Log      zerolog.Logger

	listed  atomic.Pointer[[]SessionInfo]
	keyring atomic.Pointer[keyring]
	streams atomic.Int32
}

const healthPath = "/healthz"

// Health is the answer of a process that is accepting logons.
type Health struct {
	Status string `json:"status"`
	// Upstream is up or down for a filter.
	Upstream string `json:"upstream,omitempty"`
	// Simulated says that its prices are made up.
	Simulated bool `json:"simulated,omitempty"`
}

func (a *API) health(w http.ResponseWriter, _ *http.Request) {
	select {
	case <-a.Sequencer.Ledger().Failed():
		fail(w, sequencer.ErrStopped)
	default:
		respond(w, http.StatusOK, Health{Status: "ok", Upstream: a.upstreamState(), Simulated: a.Sequencer.Simulated()})
	}
}

func (a *API) upstreamState() string {
	if a.Upstream == nil {
		return ""
	}
	return map[bool]string{true: "up", false: "down"}[a.Upstream.Status().Online]
}

// Problem is the body of every answer that is not a success.
type Problem struct {
	Status  int           `json:"-"`
	Message string        `json:"error"`
	Code    validate.Code `json:"code,omitempty"`
}

func (p *Problem) Error() string { return p.Message }

func problem(status int, format string, args ...any) error {
	return &Problem{Status: status, Message: fmt.Sprintf(format, args...)}
}

func answer[T any](handle func(*http.Request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if result, err := handle(r); err != nil {
			fail(w, err)
		} else {
			respond(w, http.StatusOK, result)
		}
	}
}

func fail(w http.ResponseWriter, err error) {
	p := problemOf(err)
	respond(w, p.Status, p)
}

func problemOf(err error) *Problem {
	p := &Problem{Status: http.StatusServiceUnavailable, Message: err.Error()}
	if refusal, ok := errors.AsType[*validate.Refusal](err); ok {
		p.Status, p.Code = http.StatusBadRequest, refusal.Code
		if refusal.Code == validate.UnknownSymbol || refusal.Code == validate.Expired {
			p.Status = http.StatusNotFound
		}
	} else if errors.As(err, new(venue.ConflictError)) {
		p.Status = http.StatusConflict
	} else if own, ok := errors.AsType[*Problem](err); ok {
		p = own
	}
	return p
}

func respond[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the client may have gone
}

// read decodes a request's body, whose right form is shown by example.
func read[T any](r *http.Request, example string) (body T, err error) {
	const maxBodyBytes = 4 << 20
	decoder := json.NewDecoder(io.LimitReader(r.Body, maxBodyBytes))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&body); err == nil && decoder.More() {
		err = errors.New("more follows the first value")
	}
	if err != nil {
		return body, problem(http.StatusBadRequest, "the body must be JSON such as %s: %v", example, err)
	}
	return body, nil
}

// action describes an operator's request for the journal, and logs it.
func (a *API) action(r *http.Request, detail string) string {
	action := fmt.Sprintf("%s %s%s from %s", r.Method, r.URL.EscapedPath(), detail, r.RemoteAddr)
	if caller := callerOf(r); caller != nil {
		action += " by " + string(caller.Name)
	}
	a.Log.Info().Str("request", action).Msg("operator")
	return action
}
