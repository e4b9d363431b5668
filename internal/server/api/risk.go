package api

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/validate"
)

// Limits is the risk limits, in the form that the settings have them.
type Limits struct {
	Risk []risk.Limit `json:"risk"`
}

func (a *API) limits(*http.Request) (l Limits, err error) {
	err = a.Sequencer.View(func(v *venue.Venue) error {
		l.Risk = append([]risk.Limit{}, v.Desk().Limits()...)
		return nil
	})
	return l, err
}

func (a *API) setLimits(r *http.Request) (Limits, error) {
	body, err := read[Limits](r, `{"risk":[{"firm":"1","product":"FRC","max_order_qty":500}]}`)
	if err != nil {
		return body, err
	}
	if body.Risk == nil {
		return body, problem(http.StatusBadRequest, `risk is not given; it must be the whole list of limits, or [] for none`)
	}
	err = a.Sequencer.View(func(v *venue.Venue) error {
		if err := risk.Verify(body.Risk, a.Firms, v.Rules, v.Today()); err != nil {
			return problem(http.StatusBadRequest, "nothing was changed: %v", err)
		}
		return nil
	})
	if err != nil {
		return body, err
	}
	return body, a.Sequencer.Operate(a.action(r, fmt.Sprintf(" (%d entries)", len(body.Risk))), &venue.LimitsSet{Limits: body.Risk})
}

// Standing is where a firm stands against its limits.
type Standing struct {
	Firm       venue.Firm `json:"firm"`
	Blocked    bool       `json:"blocked"`
	OpenOrders int64      `json:"open_orders"`
	Limits     []LimitUse `json:"limits"`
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
	return slices.Concat(a.Firms, slices.DeleteFunc(desk.Firms(), func(name venue.Firm) bool { return slices.Contains(a.Firms, name) }))
}

func (a *API) firms(*http.Request) (all []Firm, err error) {
	err = a.Sequencer.View(func(v *venue.Venue) error {
		all = []Firm{}
		for _, name := range a.knownFirms(v.Desk()) {
			all = append(all, describeFirm(v.Desk(), name))
		}
		return nil
	})
	return all, err
}

func (a *API) firm(r *http.Request) (f Firm, err error) {
	name := venue.Firm(r.PathValue("firm"))
	err = a.Sequencer.View(func(v *venue.Venue) error {
		if known := a.knownFirms(v.Desk()); !slices.Contains(known, name) {
			return problem(http.StatusNotFound, "there is no firm %q; the firms are %v", name, known)
		}
		f = describeFirm(v.Desk(), name)
		return nil
	})
	return f, err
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

// PositionChange is the body of a request to set a position.
type PositionChange struct {
	Account string `json:"account,omitempty"`
	Net     *int64 `json:"net"`
}

func (a *API) setPosition(r *http.Request) (Firm, error) {
	body, err := read[PositionChange](r, `{"account":"1001","net":-250}`)
	if err != nil {
		return Firm{}, err
	}
	if body.Net == nil || *body.Net < -validate.MaxQuantity || *body.Net > validate.MaxQuantity {
		return Firm{}, problem(http.StatusBadRequest, "net must be the contracts bought less those sold, within %d either way", validate.MaxQuantity)
	}
	holding := risk.Holding{Firm: venue.Firm(r.PathValue("firm")), Account: body.Account, Symbol: r.PathValue("symbol")}
	return a.operateFirm(r, fmt.Sprintf(" %q %d", body.Account, *body.Net), &venue.SetPositions{Positions: []risk.Position{{Holding: holding, Net: *body.Net}}})
}
