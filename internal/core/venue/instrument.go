package venue

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// InstrumentState is an instrument's phase and call. As an event, it sets them,
// and makes the instrument if it is new.
type InstrumentState struct {
	Symbol  string       `json:"symbol"`
	Product spec.Product `json:"product"`
	Phase   spec.Phase   `json:"phase"`
	// Unfixed says that the book awaits a fixing: a call is running, or is halted.
	Unfixed bool `json:"unfixed"`
	// Call is the running call, or the last one.
	Call auction.Call `json:"-"`
	// Tunnel says that the fixing awaited is that of a call that a tunnel started.
	Tunnel bool `json:"tunnel,omitempty"`
	// Protections counts the extensions that the protection tunnel has given the call.
	Protections int `json:"protections,omitempty"`
}

func (e *InstrumentState) apply(v *Venue) error {
	in := v.instruments[e.Symbol]
	if in == nil {
		in = new(instrument)
		v.instruments[e.Symbol], v.product(e.Product).instruments[e.Symbol] = in, in
	}
	in.InstrumentState, v.deadline = *e, time.Time{}
	if calls := v.product(e.Product).calls; e.Phase == spec.Call {
		calls[e.Symbol] = in
	} else {
		delete(calls, e.Symbol)
	}
	_, err := v.changing(e.Symbol)
	return err
}

// Delisted removes an instrument, whose book is empty.
type Delisted struct {
	Symbol string `json:"symbol"`
}

func (e *Delisted) apply(v *Venue) error {
	return v.alter(e.Symbol, func(in *instrument) {
		v.setAverage(in, Averaged{})
		delete(v.instruments, e.Symbol)
		delete(v.product(in.Product).instruments, e.Symbol)
		delete(v.product(in.Product).calls, e.Symbol)
		v.changeAll()
	})
}

// ReferenceSet sets the price that ties are broken toward, until the next trade.
type ReferenceSet struct {
	Symbol string     `json:"symbol"`
	Price  spec.Price `json:"price"`
	// Date is zero if a bust has left no reference.
	Date spec.Date `json:"date"`
	// Trade is set if the price is that of one of today's trades.
	Trade TradeID `json:"trade,omitempty"`
}

func (e *ReferenceSet) apply(v *Venue) error {
	return v.alter(e.Symbol, func(in *instrument) {
		in.reference, in.referenceTrade = dated{Price: e.Price, Date: e.Date}, e.Trade
		v.setAverage(in, Averaged{})
	})
}

// dated is a price and the day that set it. With no date, there is no price.
type dated = spec.Settlement

// later chooses between a price of the venue's own and the reference data's
// settlement price, which closes its day and so wins a tie on any day but today.
func (in *instrument) later(own dated) dated {
	if file := in.rules.Settlement; file != nil && file.Date >= own.Date && own.Date != in.today {
		return *file
	}
	return own
}

type instrument struct {
	InstrumentState
	books
	tape      Tape
	busts     []Correction
	reference dated
	// referenceTrade is the trade that set the reference, if one did.
	referenceTrade TradeID
	average        Averaged
	fixed          Fixed
	settlement     Settlement
	previous       dated // the last settlement price before the day of settlement

	// These come from the rulebook and are not part of the recorded state.
	rules      spec.Instrument
	tunnelCall spec.CallRules
	today      spec.Date
	candidates auction.Pricing
	decimals   int
	changed    Version
}

func (in *instrument) adopt(rules spec.Instrument, today spec.Date) {
	in.rules, in.today, in.candidates, in.decimals = rules, today, auction.PricingOf(&rules), rules.Tick.Decimals()
	in.tunnelCall = tunnelCallRules(&rules)
}

// base is the later of the last trade and the reference.
func (in *instrument) base() dated { return in.later(in.reference) }

func (in *instrument) pricing() auction.Pricing {
	p, reference := in.candidates, in.base()
	p.Reference, p.HasReference = reference.Price, reference.Date != 0
	return p
}

// theoretical is as the public sees it, and the zero Fixing outside a call.
func (in *instrument) theoretical() auction.Fixing {
	if in.Phase != spec.Call {
		return auction.Fixing{}
	}
	return in.shownFixing(in.book.Fix(in.pricing()))
}

func (in *instrument) working(now time.Time, o *order) validate.Working {
	f := in.theoretical()
	return validate.Working{
		Side: o.Side, Terms: o.terms(), Filled: o.used(),
		TakesPart: !o.parked && f.Includes(&o.Order), Theoretical: f.Price, Closing: in.Call.Closing(&in.rules.Call, now),
	}
}

// changing returns the instrument that an event is about to change.
func (v *Venue) changing(symbol string) (*instrument, error) {
	if in := v.instruments[symbol]; in != nil {
		v.changes++
		in.changed = v.changes
		return in, nil
	}
	return nil, fmt.Errorf("instrument %q is not known", symbol)
}

// alter applies an event that only changes an instrument.
func (v *Venue) alter(symbol string, change func(*instrument)) error {
	in, err := v.changing(symbol)
	if err == nil {
		change(in)
	}
	return err
}

// lookup returns a symbol's instrument or, without changing any state, the one
// that [Venue.admit] would make for it.
func (v *Venue) lookup(symbol string) (*instrument, *validate.Refusal) {
	if in := v.instruments[symbol]; in != nil {
		return in, nil
	}
	known := &v.unadmitted
	if known.rules != v.Rules || known.today != v.today || len(known.instruments) > maxUnadmitted {
		*known = unadmitted{v.Rules, v.today, map[string]*instrument{}}
	}
	in := known.instruments[symbol]
	if in == nil {
		rules, refusal := v.rulesOf(symbol)
		if refusal != nil {
			return nil, refusal
		}
		in = new(instrument)
		in.adopt(rules, v.today)
		known.instruments[symbol] = in
	}
	in.InstrumentState = v.newcomer(&in.rules)
	return in, nil
}

// unadmitted is instruments that have been looked up under one day's rules. A filter's venue has no others.
type unadmitted struct {
	rules       *spec.Rulebook
	today       spec.Date
	instruments map[string]*instrument
}

const maxUnadmitted = 1024

// rulesOf finds today's rules for a symbol of this partition.
func (v *Venue) rulesOf(symbol string) (spec.Instrument, *validate.Refusal) {
	rules, refusal := validate.Symbol(v.Rules, symbol, v.today)
	if refusal == nil {
		refusal = v.elsewhere(rules.Product)
	}
	return rules, refusal
}

// elsewhere refuses a product of another partition.
func (v *Venue) elsewhere(code spec.Product) *validate.Refusal {
	if len(v.Products) == 0 || slices.Contains(v.Products, code) {
		return nil
	}
	return validate.UnknownSymbol.Refuse("%s is served by another partition; this one serves %v", code, v.Products)
}

// admit makes an instrument from [Venue.lookup] part of the venue, if it is not yet.
func (v *Venue) admit(in *instrument) *instrument {
	if v.instruments[in.Symbol] == nil {
		v.emit(&in.InstrumentState)
		v.instruments[in.Symbol].adopt(in.rules, v.today)
	}
	return v.instruments[in.Symbol]
}

// sorted lists a map's values by key, so that no outcome depends on map order.
func sorted[K ~string, V any](m map[K]V) []V {
	values := make([]V, 0, len(m))
	for _, key := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[key])
	}
	return values
}
