package api

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// Product is where a product and its call procedure stand.
type Product struct {
	Product spec.Product `json:"product"`
	Phase   spec.Phase   `json:"phase"`
	// Procedure is null unless one is running.
	Procedure   *Procedure   `json:"procedure"`
	Instruments []Instrument `json:"instruments"`
}

// Procedure is the progress of a product's call.
type Procedure struct {
	Stage  venue.Stage `json:"stage"`
	Blocks [][]string  `json:"blocks"`
	// Block is the index of the block being called, or of the first.
	Block int `json:"block"`
	// StartsAt is the end of the cancel window, and null once the first block has started.
	StartsAt *time.Time `json:"starts_at"`
}

func describeProduct(view *venue.ProductView) Product {
	p := Product{Product: view.Product, Phase: view.Phase, Instruments: []Instrument{}}
	if view.Stage != venue.Idle {
		p.Procedure = &Procedure{Stage: view.Stage, Blocks: view.Blocks, Block: view.Block}
	}
	if view.Stage == venue.CancelWindow {
		p.Procedure.StartsAt = new(view.Until.In(spec.Zone()))
	}
	slices.SortStableFunc(view.Instruments, func(a, b venue.InstrumentView) int { return cmp.Compare(a.Rules.Maturity, b.Rules.Maturity) })
	for i := range view.Instruments {
		p.Instruments = append(p.Instruments, describe(&view.Instruments[i]))
	}
	return p
}

// Activity is how busy a product is.
type Activity struct {
	Product spec.Product `json:"product"`
	Phase   spec.Phase   `json:"phase"`
	// Stage is absent unless its call procedure is running.
	Stage venue.Stage `json:"stage,omitempty"`
	// Instruments counts those that have been used, and Calls those in a call.
	Instruments int `json:"instruments"`
	Calls       int `json:"calls"`
}

func describeActivities(v *venue.Venue) []Activity {
	all := []Activity{}
	for _, one := range v.Activities() {
		all = append(all, Activity(one))
	}
	return all
}

func (a *API) products(*http.Request) ([]Activity, error) {
	return see(a, func(v *venue.Venue) ([]Activity, error) { return describeActivities(v), nil })
}

// Board is a product with every listed maturity, used or not.
type Board struct {
	Product
	// Blocks is those of the running procedure, or of one that started now.
	Blocks [][]string `json:"blocks"`
	// Omitted counts the instruments beyond maxBoardRows.
	Omitted int `json:"omitted"`
}

// maxBoardRows bounds a board. Past it, options give way to futures, and far maturities to near ones.
const maxBoardRows = 200

func describeBoard(view *venue.ProductView) Board {
	view.AddListed()
	slices.SortStableFunc(view.Instruments, func(a, b venue.InstrumentView) int {
		return cmp.Or(prefer(b.Rules.Curve != "", a.Rules.Curve != ""), cmp.Compare(a.Rules.Maturity, b.Rules.Maturity))
	})
	omitted := max(len(view.Instruments)-maxBoardRows, 0)
	view.Instruments = view.Instruments[:len(view.Instruments)-omitted]
	return Board{Product: describeProduct(view), Blocks: append([][]string{}, view.Blocks...), Omitted: omitted}
}

func (a *API) product(r *http.Request) (Product, error) {
	view, err := see(a, func(v *venue.Venue) (venue.ProductView, error) { return v.Product(spec.Product(r.PathValue("code"))) })
	return describeProduct(&view), err
}

func (a *API) callProduct(r *http.Request) (Product, error) { return a.moveProduct(r, "", spec.Call) }

func (a *API) setProductPhase(r *http.Request) (Product, error) {
	phase, err := readPhase(r)
	if err != nil {
		return Product{}, err
	}
	return a.moveProduct(r, " "+string(phase), phase)
}

func (a *API) moveProduct(r *http.Request, detail string, phase spec.Phase) (Product, error) {
	command := venue.SetProductPhase{Product: spec.Product(r.PathValue("code")), Phase: phase}
	if err := a.Sequencer.Operate(a.action(r, detail), command); err != nil {
		return Product{}, err
	}
	return a.product(r)
}
