package api

import (
	"cmp"
	"slices"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// focus is the product and the instrument that a stream shows. Whichever its
// client did not ask for follows the calls, and stays where the last one ended.
type focus struct {
	askedProduct, product spec.Product
	askedSymbol, symbol   string
	// calling is when the symbol was last seen in a call, by the wall clock.
	calling time.Time
}

// linger keeps a fixing in view before the focus moves to the next call.
const linger = 2500 * time.Millisecond

// move brings the focus up to date, and returns its product. There is no symbol if that lists none.
func (f *focus) move(v *venue.Venue, products []Activity) (venue.ProductView, error) {
	if f.askedSymbol != "" {
		in, err := v.Instrument(f.askedSymbol)
		if err != nil {
			return venue.ProductView{}, err
		}
		f.product, f.symbol = in.Rules.Product, f.askedSymbol
		return v.Product(f.product)
	}
	if in, gone := v.Lookup(f.symbol); gone != nil {
		f.symbol = ""
	} else if in.Phase == spec.Call {
		f.calling = time.Now()
	}
	if f.symbol != "" && time.Since(f.calling) < linger {
		return v.Product(f.product)
	}
	code := f.askedProduct
	if code == "" && len(products) > 0 {
		code = f.liveliest(v, products)
	}
	if code != f.product {
		f.product, f.symbol = code, ""
	}
	view, err := v.Product(code)
	if err != nil {
		return view, err
	}
	if len(view.Instruments) > 0 {
		next := slices.MaxFunc(view.Instruments, func(a, b venue.InstrumentView) int {
			return cmp.Or(
				prefer(a.Phase == spec.Call, b.Phase == spec.Call), prefer(a.Rules.Symbol == f.symbol, b.Rules.Symbol == f.symbol),
				cmp.Compare(b.Rules.Maturity, a.Rules.Maturity),
			)
		})
		if f.symbol = next.Rules.Symbol; next.Phase == spec.Call {
			f.calling = time.Now()
		}
	} else if f.symbol == "" {
		if listed := v.Rules.Listed(code, v.Today()); len(listed) > 0 {
			f.symbol = listed[0]
		}
	}
	return view, nil
}

// liveliest is a product in a call, else the present one, else the most used, else one that is called in blocks.
func (f *focus) liveliest(v *venue.Venue, products []Activity) spec.Product {
	calling := func(a Activity) bool { return a.Calls > 0 || a.Stage != venue.Idle }
	present := func(a Activity) bool { return a.Product == f.product && a.Instruments > 0 }
	inBlocks := func(a Activity) bool {
		rules, _ := v.Rules.CallRules(a.Product, v.Today())
		return len(rules.Blocks) > 0
	}
	return slices.MaxFunc(products, func(a, b Activity) int {
		order := cmp.Or(prefer(calling(a), calling(b)), prefer(present(a), present(b)), cmp.Compare(a.Instruments, b.Instruments))
		switch {
		case order != 0:
			return order
		case f.product != "":
			return prefer(a.Product == f.product, b.Product == f.product)
		default:
			return prefer(inBlocks(a), inBlocks(b))
		}
	}).Product
}

// prefer orders true above false.
func prefer(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	default:
		return -1
	}
}
