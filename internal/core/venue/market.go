package venue

import (
	"slices"
	"time"

	"github.com/fixcall/fixcall/spec"
)

// Version rises whenever what the public can see of an instrument may have
// changed. It starts afresh with the process.
type Version uint64

// changeAll notes a change that may have touched every instrument, and the timers.
func (v *Venue) changeAll() {
	v.changes++
	v.allChanged, v.deadline = v.changes, time.Time{}
}

// Changes is the highest version of any instrument.
func (v *Venue) Changes() Version { return v.changes }

// VersionOf is an instrument's version, whether or not it has had an order.
func (v *Venue) VersionOf(symbol string) Version {
	if in := v.instruments[symbol]; in != nil {
		return max(in.changed, v.allChanged)
	}
	return v.allChanged
}

// Print is a trade as the public sees it.
type Print struct {
	ID       TradeID    `json:"id"`
	At       time.Time  `json:"at"`
	Price    spec.Price `json:"price"`
	Quantity int64      `json:"quantity"`
	// Aggressor is zero in a fixing or a cross.
	Aggressor spec.Side `json:"aggressor"`
}

// TapeLength is how many of the day's last trades a [Tape] holds.
const TapeLength = 128

// Tape is an instrument's trading today.
type Tape struct {
	Volume int64 `json:"volume"`
	// Prints is oldest first.
	Prints []Print `json:"prints"`
}

func (t *Tape) add(p Print) {
	t.Volume += p.Quantity
	t.Prints = append(t.Prints[max(len(t.Prints)+1-TapeLength, 0):], p)
}

// Correction is a busted trade, and the instrument's version from which it has been.
type Correction struct {
	Print
	Since Version
}

// strike takes a busted trade off the tape.
func (in *instrument) strike(p Print) {
	in.tape.Volume = max(in.tape.Volume-p.Quantity, 0) // an instrument that was listed again has lost its tape
	in.tape.Prints = slices.DeleteFunc(in.tape.Prints, func(other Print) bool { return other.ID == p.ID })
	in.busts = append(in.busts[max(len(in.busts)+1-TapeLength, 0):], Correction{p, in.changed})
}

// Taped restores a tape from a snapshot.
type Taped struct {
	Symbol string `json:"symbol"`
	Tape
}

func (e *Taped) apply(v *Venue) error {
	return v.alter(e.Symbol, func(in *instrument) { in.tape = e.Tape })
}

// Level is the quantity shown at a price.
type Level struct {
	Price    spec.Price
	Quantity int64
}

// Depth is what is shown of one side of a book.
type Depth struct {
	// Market is the quantity of the market orders, which rest only in a call.
	Market int64
	// Levels is the best ones, best first.
	Levels []Level
	// Total is the quantity of the whole side.
	Total int64
}

// Market is an instrument with its book and its trades.
type Market struct {
	InstrumentView
	Version     Version
	Buys, Sells Depth
	Tape
	// Busts is the last of today's, since the process began.
	Busts []Correction
}

// Market describes an instrument, with up to so many levels a side. The result is the caller's to keep.
func (v *Venue) Market(symbol string, levels int) (Market, error) {
	in, refusal := v.lookup(symbol)
	if refusal != nil {
		return Market{}, refusal
	}
	return Market{
		InstrumentView: v.viewOf(in), Version: v.VersionOf(symbol), Buys: in.depth(spec.Buy, levels), Sells: in.depth(spec.Sell, levels),
		Tape: Tape{Volume: in.tape.Volume, Prints: slices.Clone(in.tape.Prints)}, Busts: slices.Clone(in.busts),
	}, nil
}

func (in *instrument) depth(side spec.Side, levels int) Depth {
	d := Depth{Market: in.book.MarketQuantity(side), Total: in.book.Quantity(side) - in.hidden.Quantity(side)}
	for price, quantity := range in.book.Levels(side) {
		if len(d.Levels) == levels {
			break
		}
		d.Levels = append(d.Levels, in.shownLevel(side, price, quantity))
	}
	return d
}

// Served lists the products of this partition.
func (v *Venue) Served() []spec.Product {
	return slices.DeleteFunc(v.Rules.Products(), func(code spec.Product) bool { return v.elsewhere(code) != nil })
}

// Listing is the rules of a product's instruments: those that the rulebook
// lists today, and any other that has been used. They are in order of maturity.
func (v *Venue) Listing(code spec.Product) ([]spec.Instrument, error) {
	p, err := v.listedProduct(code)
	if err != nil {
		return nil, err
	}
	var listing []spec.Instrument
	for _, in := range sorted(p.instruments) {
		listing = append(listing, in.rules)
	}
	for _, symbol := range v.Rules.Listed(code, v.today) {
		if rules, refusal := v.rulesOf(symbol); refusal == nil && p.instruments[symbol] == nil {
			listing = append(listing, rules)
		}
	}
	slices.SortStableFunc(listing, func(a, b spec.Instrument) int { return int(a.Maturity - b.Maturity) })
	return listing, nil
}
