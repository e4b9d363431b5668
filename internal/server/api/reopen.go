package api

import (
	"net/http"

	"github.com/fixcall/fixcall/internal/core/venue"
)

// reopen answers with the market time, from which orders are taken again.
func (a *API) reopen(r *http.Request) (Clock, error) {
	if err := a.Sequencer.Operate(a.action(r, ""), venue.Reopen{}); err != nil {
		return Clock{}, err
	}
	return a.clock(r)
}
