package book

import (
	"maps"
	"slices"

	"github.com/fixcall/fixcall/internal/core/follow"
)

// name is an identifier, with what it is unique within.
type name struct {
	Kind      nameKind
	Scope, ID string
}

// nameKind's values are stored.
type nameKind uint8

const (
	// An order's OrderID, and that of the strategy whose leg it is, are within a symbol.
	orderID nameKind = iota
	legOf
	// Its ClOrdID, and its OrderID again, are within a session.
	clOrdID
	sessionOrderID
	// A fill's ExecIDs and trade ids are within a symbol, and its TradeReportIDs within nothing.
	execID
	tradeID
	reportID
)

// namesakes is how many holders of one name are remembered, the latest last.
const namesakes = 16

// place is where a fill is.
type place struct {
	order *order
	index int
}

func (p place) fill() *follow.Fill { return &p.order.Fills[p.index] }
func (p place) note() *note        { return &p.order.Notes[p.index] }

// indexes can all be made again from the state.
type indexes struct {
	orders    map[name][]*order
	fills     map[name][]place
	contracts map[string][]contractID
	// spellings is each way that a contract has been written, and symbols the symbol of each SecurityID.
	spellings map[follow.Contract]contractID
	symbols   map[string]string
	exposures map[exposure]follow.Quantity
	// unclaimed is the opening positions that no report has touched, and written those in contracts that only their file has named, by symbol.
	unclaimed map[claimKey][]holder
	written   map[string][]holder
	// lookalikes has the contracts of those by the stems of their names.
	lookalikes map[string][]lookalike
}

func (b *Book) reindex() {
	b.indexes = indexes{
		orders: map[name][]*order{}, fills: map[name][]place{}, contracts: map[string][]contractID{},
		spellings: map[follow.Contract]contractID{}, symbols: map[string]string{},
		unclaimed: map[claimKey][]holder{}, written: map[string][]holder{}, lookalikes: map[string][]lookalike{},
	}
	for _, id := range slices.Sorted(maps.Keys(b.kept.Contracts)) {
		c := b.kept.Contracts[id]
		if c.Written {
			b.listLookalike(id)
			continue
		}
		if b.contracts[c.Symbol] = append(b.contracts[c.Symbol], id); c.SecurityID != "" {
			b.symbols[c.SecurityID] = c.Symbol
		}
	}
	for _, o := range b.kept.Orders {
		for _, n := range o.Names {
			enter(b.orders, n, o)
		}
	}
	for _, p := range b.places() {
		for _, n := range p.note().Names {
			enter(b.fills, n, p)
		}
	}
	for _, h := range b.holders() {
		if b.kept.Positions[h].Unclaimed {
			b.await(h)
		}
	}
	b.recount()
}

// places lists the fills in the order of their arrival.
func (b *Book) places() (places []place) {
	for _, o := range b.kept.Orders {
		for i := range o.Notes {
			if !o.Notes[i].Moved {
				places = append(places, place{o, i})
			}
		}
	}
	slices.SortFunc(places, func(x, y place) int { return x.note().Number - y.note().Number })
	return places
}

// enter reports whether the name is new to its holder.
func enter[T comparable](index map[name][]T, n name, holder T) bool {
	holders := index[n]
	if n.ID == "" || slices.Contains(holders, holder) {
		return false
	}
	index[n] = append(holders[len(holders)/namesakes:], holder)
	return true
}

func (b *Book) call(o *order, n name) {
	if enter(b.orders, n, o) {
		o.Names = append(o.Names, n)
	}
}

// callFill gives a fill every name that a report has for it.
func (b *Book) callFill(p place, r *report) {
	symbol := b.kept.Contracts[p.note().Contract].Symbol
	names := []name{{execID, symbol, r.ExecID}, {tradeID, symbol, r.TradeIDs[0]}, {tradeID, symbol, r.TradeIDs[1]}}
	if r.Captured {
		names[0], names[2] = name{reportID, "", r.ExecID}, name{execID, symbol, r.Execution}
	}
	for _, n := range names {
		if enter(b.fills, n, p) {
			p.note().Names = append(p.note().Names, n)
		}
	}
}

// findFill is the latest fill that suits, under the first of some ids that gives one. An id may be an execution's or a trade's.
func (b *Book) findFill(r *report, suits func(place) bool, ids ...string) (place, bool) {
	for _, id := range ids {
		for _, n := range [...]name{{execID, r.Contract.Symbol, id}, {tradeID, r.Contract.Symbol, id}, {reportID, "", id}} {
			for _, p := range slices.Backward(b.fills[n]) {
				if b.couldBe(p, r) && suits(p) {
					return p, true
				}
			}
		}
	}
	return place{}, false
}

func (b *Book) couldBe(p place, r *report) bool {
	return !p.note().Moved && (r.Side == 0 || r.Side == p.fill().Side) && agree(b.kept.Contracts[p.note().Contract].Contract, r.Contract)
}
