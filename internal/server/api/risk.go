package api

import (
	"net/http"
	"slices"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// Standing is where a firm stands against its limits.
type Standing struct {
	Firm       venue.Firm `json:"firm"`
	Blocked    bool       `json:"blocked"`
	OpenOrders int64      `json:"open_orders"`
	Limits     []LimitUse `json:"limits"`
	// Alerts is newest first.
	Alerts []risk.Alert `json:"alerts,omitempty"`
}

// Firm is a firm's standing, and the positions behind it.
type Firm struct {
	Standing
	Positions []Position `json:"positions"`
}

// LimitUse is an entry of the limits that applies to a firm, and how much of it is used.
type LimitUse struct {
	Limit risk.Limit `json:"limit"`
	Use   risk.Use   `json:"use"`
}

// Position is an account's fills and working orders in one instrument.
type Position struct {
	risk.Holding
	risk.Exposure
}

func openOrders(desk *risk.Desk, name venue.Firm) int64 {
	return desk.UseOf(&risk.Limit{}, name).Orders
}

func describeStanding(desk *risk.Desk, name venue.Firm) Standing {
	s := Standing{Firm: name, Blocked: desk.Blocked(name), OpenOrders: openOrders(desk, name), Limits: []LimitUse{}}
	for _, l := range desk.Limits() {
		if l.Firm == "" || l.Firm == name {
			s.Limits = append(s.Limits, LimitUse{l, desk.UseOf(&l, name)})
		}
	}
	for _, alert := range slices.Backward(desk.Alerts(name)) {
		alert.At = alert.At.In(spec.Zone())
		s.Alerts = append(s.Alerts, alert)
	}
	return s
}

func describeFirm(desk *risk.Desk, name venue.Firm) Firm {
	f := Firm{Standing: describeStanding(desk, name), Positions: []Position{}}
	for holding, exposure := range desk.Holdings(name) {
		f.Positions = append(f.Positions, Position{holding, exposure})
	}
	return f
}

// knownFirms is those of the settings, and then any that the journal has and they no longer do.
func (a *API) knownFirms(desk *risk.Desk) []venue.Firm {
	firms := a.tradingFirms()
	if a.Sequencer.Simulated() {
		firms = append(firms, crowd.Firm)
	}
	return slices.Concat(firms, slices.DeleteFunc(desk.Firms(), func(name venue.Firm) bool { return slices.Contains(firms, name) }))
}

func (a *API) firms(*http.Request) ([]Firm, error) {
	return see(a, func(v *venue.Venue) ([]Firm, error) {
		all := []Firm{}
		for _, name := range a.knownFirms(v.Desk()) {
			all = append(all, describeFirm(v.Desk(), name))
		}
		return all, nil
	})
}

func (a *API) firm(r *http.Request) (Firm, error) {
	name := venue.Firm(r.PathValue("firm"))
	return see(a, func(v *venue.Venue) (Firm, error) {
		if known := a.knownFirms(v.Desk()); !slices.Contains(known, name) {
			return Firm{}, problem(http.StatusNotFound, "there is no firm %q; the firms are %v", name, known)
		}
		return describeFirm(v.Desk(), name), nil
	})
}

// operateFirm runs a command on the request's firm, and answers with the firm.
func (a *API) operateFirm(r *http.Request, detail string, command venue.Command) (Firm, error) {
	if _, err := a.firm(r); err != nil {
		return Firm{}, err
	}
	if err := a.Sequencer.Operate(a.action(r, detail), command); err != nil {
		return Firm{}, err
	}
	return a.firm(r)
}

func (a *API) killSwitch(r *http.Request) (Firm, error) {
	return a.operateFirm(r, "", &venue.KillSwitch{Firm: venue.Firm(r.PathValue("firm")), Thrown: r.Method == http.MethodPost})
}
