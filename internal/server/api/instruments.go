package api

import (
	"net/http"
	"slices"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// Instrument is where an instrument stands. Prices are strings.
type Instrument struct {
	Symbol  string       `json:"symbol"`
	Product spec.Product `json:"product"`
	Phase   spec.Phase   `json:"phase"`
	Tick    spec.Price   `json:"tick"`
	// Lot is the lot in force in the present phase.
	Lot int64 `json:"lot"`
	// Extensions counts those of the running call, or of the last.
	Extensions  int     `json:"extensions"`
	Theoretical *Fixing `json:"theoretical"`
	// EndsAt is the end of the call's current period, and null if that is random.
	EndsAt    *time.Time `json:"ends_at"`
	Reference *string    `json:"reference"`
	// Fixing is the result of the last call, if that traded.
	Fixing     *Fixing     `json:"fixing"`
	Settlement *Settlement `json:"settlement"`
	// Maturity is the first day of the contract month. It is absent if the symbol names none.
	Maturity spec.Date `json:"maturity,omitzero"`
	// Future says that it is an outright future, and so a point of its product's curve.
	Future bool `json:"future"`
	// Tunnels is absent if the rules set none. TunnelCall says that a breach of one began the call.
	Tunnels    Tunnels `json:"tunnels,omitzero"`
	TunnelCall bool    `json:"tunnel_call,omitempty"`
}

// Tunnels is where each stands now. One that is off, or has no centre yet, is absent.
type Tunnels struct {
	Rejection  Band `json:"rejection,omitzero"`
	Auction    Band `json:"auction,omitzero"`
	Average    Band `json:"average,omitzero"`
	Protection Band `json:"protection,omitzero"`
}

// Band is the prices from Low to High.
type Band struct {
	Low  string `json:"low"`
	High string `json:"high"`
}

// Fixing is a theoretical price, or a call's final one.
type Fixing struct {
	Price    string `json:"price"`
	Quantity int64  `json:"quantity"`
	// Imbalance is buys minus sells.
	Imbalance int64 `json:"imbalance"`
}

// Settlement is a settlement price, which is null until a step or an operator gives one.
type Settlement struct {
	Date  spec.Date    `json:"date"`
	Step  venue.Method `json:"step"`
	Price *string      `json:"price"`
	// Busted says that a trade of the fixing behind it was busted, so an operator must set it.
	Busted bool `json:"busted,omitempty"`
}

func describe(v *venue.InstrumentView) Instrument {
	rules := &v.Rules
	fixing := func(f auction.Fixing) *Fixing {
		if f.Quantity == 0 {
			return nil
		}
		return &Fixing{Price: rules.Format(f.Price), Quantity: f.Quantity, Imbalance: f.Imbalance}
	}
	band := func(b *spec.Band) Band {
		if b == nil {
			return Band{}
		}
		return Band{Low: rules.Format(b.Low), High: rules.Format(b.High)}
	}
	in := Instrument{
		Symbol: rules.Symbol, Product: rules.Product, Phase: v.Phase, Tick: rules.Tick, Lot: rules.Lot,
		Extensions: v.Extensions, Theoretical: fixing(v.Theoretical), Fixing: fixing(v.Fixed.Fixing),
		Maturity: rules.Maturity, Future: rules.Curve != "", TunnelCall: v.TunnelCall,
		Tunnels: Tunnels{band(v.Tunnels.Rejection), band(v.Tunnels.Auction), band(v.Tunnels.Average), band(v.Tunnels.Protection)},
	}
	if v.Phase == spec.Call {
		in.Lot = rules.CallLot
	}
	if !v.Ends.IsZero() {
		in.EndsAt = new(v.Ends.In(spec.Zone()))
	}
	if v.Reference.Date != 0 {
		in.Reference = new(rules.Format(v.Reference.Price))
	}
	if s := &v.Settlement; s.Date != 0 {
		if in.Settlement = (&Settlement{Date: s.Date, Step: s.Method, Busted: s.Busted}); s.Priced() {
			in.Settlement.Price = new(rules.Format(s.Price))
		}
	}
	return in
}

// see takes one look at the venue, and returns once all that was seen is durable.
func see[T any](a *API, look func(*venue.Venue) (T, error)) (seen T, err error) {
	err = a.Sequencer.View(func(v *venue.Venue) (err error) {
		seen, err = look(v)
		return err
	})
	return seen, err
}

func (a *API) instrument(r *http.Request) (Instrument, error) {
	view, err := see(a, func(v *venue.Venue) (venue.InstrumentView, error) { return v.Instrument(r.PathValue("symbol")) })
	return describe(&view), err
}

// operate runs a command on the request's instrument, and answers with the instrument.
func (a *API) operate(r *http.Request, detail string, command venue.Command) (Instrument, error) {
	if err := a.Sequencer.Operate(a.action(r, " "+detail), command); err != nil {
		return Instrument{}, err
	}
	return a.instrument(r)
}

// PhaseChange is the body of a request to change phase.
type PhaseChange struct {
	Phase spec.Phase `json:"phase"`
}

func readPhase(r *http.Request) (spec.Phase, error) {
	body, err := read[PhaseChange](r, `{"phase":"call"}`)
	if err == nil && !slices.Contains(spec.Phases(), body.Phase) {
		err = problem(http.StatusBadRequest, "phase is %q; it must be one of %v", body.Phase, spec.Phases())
	}
	return body.Phase, err
}

func (a *API) setPhase(r *http.Request) (Instrument, error) {
	phase, err := readPhase(r)
	if err != nil {
		return Instrument{}, err
	}
	return a.operate(r, string(phase), venue.SetPhase{Symbol: r.PathValue("symbol"), Phase: phase})
}

// PriceChange is the body of a request to set a price.
type PriceChange struct {
	Price string `json:"price"`
}

func readPrice(r *http.Request) (price spec.Price, err error) {
	body, err := read[PriceChange](r, `{"price":"4.80"}`)
	if err != nil {
		return 0, err
	}
	if err := price.UnmarshalText([]byte(body.Price)); err != nil {
		return 0, problem(http.StatusBadRequest, "%v", err)
	}
	return price, nil
}

func (a *API) setReference(r *http.Request) (Instrument, error) {
	price, err := readPrice(r)
	if err != nil {
		return Instrument{}, err
	}
	return a.operate(r, price.String(), venue.SetReference{Symbol: r.PathValue("symbol"), Price: price})
}

func (a *API) setSettlement(r *http.Request) (Instrument, error) {
	price, err := readPrice(r)
	if err != nil {
		return Instrument{}, err
	}
	return a.operate(r, price.String(), venue.SetSettlement{Symbol: r.PathValue("symbol"), Price: price})
}
