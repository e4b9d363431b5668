package api

import (
	"crypto/sha256"
	"fmt"
	"net/http"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// Limits is the risk limits, in the form that the settings have them.
type Limits struct {
	Risk []risk.Limit `json:"risk"`
}

func (a *API) limits(*http.Request) (Limits, error) {
	return see(a, func(v *venue.Venue) (Limits, error) { return Limits{append([]risk.Limit{}, v.Desk().Limits()...)}, nil })
}

// proposed is a request's limits, which are sound, beside those in force.
type proposed struct {
	old, fresh []risk.Limit
	gaps       []string
}

// propose verifies outside the turn, since the limits can be many. Neither they nor a rulebook ever change.
func (a *API) propose(r *http.Request) (p proposed, err error) {
	body, err := read[Limits](r, `{"risk":[{"firm":"1","product":"FRC","max_order_qty":500}]}`)
	if err != nil {
		return p, err
	}
	if body.Risk == nil {
		return p, problem(http.StatusBadRequest, `risk is not given; it must be the whole list of limits, or [] for none`)
	}
	var (
		rules *spec.Rulebook
		today spec.Date
	)
	p.old, err = see(a, func(v *venue.Venue) ([]risk.Limit, error) {
		rules, today = v.Rules, v.Today()
		return v.Desk().Limits(), nil
	})
	if err != nil {
		return p, err
	}
	if err := risk.Verify(body.Risk, a.tradingFirms(), rules, today); err != nil {
		return p, problem(http.StatusBadRequest, "nothing was changed: %v", err)
	}
	p.fresh, p.gaps = body.Risk, risk.Gaps(body.Risk, a.tradingFirms(), rules, today)
	return p, nil
}

// version names the limits in force by their content.
func (p *proposed) version() string {
	sum := sha256.Sum256(encode(append([]risk.Limit{}, p.old...)))
	return fmt.Sprintf("%x", sum[:8])
}

func (a *API) setLimits(r *http.Request) (Limits, error) {
	p, err := a.propose(r)
	if err != nil {
		return Limits{}, err
	}
	var command venue.Command = &venue.LimitsSet{Limits: p.fresh}
	if query := r.URL.Query(); query.Has("version") {
		if query.Get("version") != p.version() {
			return Limits{}, venue.ErrLimitsChanged
		}
		command = venue.ReplaceLimits{Old: p.old, New: p.fresh}
	}
	if err := a.Sequencer.Operate(a.action(r, fmt.Sprintf(" (%d entries)", len(p.fresh))), command); err != nil {
		return Limits{}, err
	}
	for _, gap := range p.gaps {
		a.Log.Warn().Msg(gap)
	}
	return Limits{p.fresh}, nil
}

// LimitsPreview is what a list of limits would change.
type LimitsPreview struct {
	// Version is that of the limits in force. Given to a replacement, it makes that fail if they have changed since.
	Version  string        `json:"version"`
	Changes  []LimitChange `json:"changes"`
	Warnings []string      `json:"warnings"`
}

// LimitChange is an entry that is changed or, with only one of the two, removed or added.
type LimitChange struct {
	Was *risk.Limit `json:"was,omitempty"`
	Now *risk.Limit `json:"now,omitempty"`
}

func (a *API) previewLimits(r *http.Request) (LimitsPreview, error) {
	p, err := a.propose(r)
	if err != nil {
		return LimitsPreview{}, err
	}
	preview := LimitsPreview{Version: p.version(), Changes: compareLimits(p.old, p.fresh), Warnings: append([]string{}, p.gaps...)}
	return see(a, func(v *venue.Venue) (LimitsPreview, error) {
		for _, change := range preview.Changes {
			if change.Now != nil {
				preview.Warnings = append(preview.Warnings, v.Desk().Exceeded(change.Now)...)
			}
		}
		return preview, nil
	})
}

// compareLimits leaves out the entries that both lists have, and pairs the rest by their scopes.
func compareLimits(old, fresh []risk.Limit) []LimitChange {
	scope := func(l *risk.Limit) risk.Holding {
		return risk.Holding{Firm: l.Firm, Account: risk.Account(l.Account), Product: l.Product, Symbol: l.Symbol}
	}
	changes, unpaired := []LimitChange{}, map[risk.Holding][]int{}
	for _, l := range without(old, fresh) {
		changes, unpaired[scope(l)] = append(changes, LimitChange{Was: l}), append(unpaired[scope(l)], len(changes))
	}
	for _, l := range without(fresh, old) {
		if waiting := unpaired[scope(l)]; len(waiting) > 0 {
			changes[waiting[0]].Now, unpaired[scope(l)] = l, waiting[1:]
		} else {
			changes = append(changes, LimitChange{Now: l})
		}
	}
	return changes
}

// without is the entries of one list that another lacks, or has fewer of.
func without(limits, others []risk.Limit) (left []*risk.Limit) {
	count := map[string]int{}
	for i := range others {
		count[string(encode(&others[i]))]++
	}
	for i := range limits {
		text := string(encode(&limits[i]))
		if count[text]--; count[text] < 0 {
			left = append(left, &limits[i])
		}
	}
	return left
}
