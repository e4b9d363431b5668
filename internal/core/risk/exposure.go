package risk

import "github.com/fixcall/fixcall/spec"

// Holding is where an order or a position counts.
type Holding struct {
	Firm Firm `json:"firm"`
	// Account is empty for orders that name none.
	Account string       `json:"account,omitempty"`
	Product spec.Product `json:"product"`
	Symbol  string       `json:"symbol"`
}

// Exposure is one instrument's fills and working orders, or a change to them.
type Exposure struct {
	// Net is contracts bought less contracts sold.
	Net int64 `json:"net"`
	// Buying and Selling are the open quantities of Orders.
	Buying  int64 `json:"buying"`
	Selling int64 `json:"selling"`
	Orders  int64 `json:"orders"`
}

// Working is the exposure of one order with an open quantity. With none, it is nothing.
func Working(side spec.Side, open int64) Exposure {
	switch {
	case open <= 0:
		return Exposure{}
	case side == spec.Buy:
		return Exposure{Buying: open, Orders: 1}
	default:
		return Exposure{Selling: open, Orders: 1}
	}
}

// Filled is the exposure of a fill.
func Filled(side spec.Side, quantity int64) Exposure {
	if side == spec.Sell {
		quantity = -quantity
	}
	return Exposure{Net: quantity}
}

// Plus adds two exposures.
func (e Exposure) Plus(other Exposure) Exposure {
	return Exposure{Net: e.Net + other.Net, Buying: e.Buying + other.Buying, Selling: e.Selling + other.Selling, Orders: e.Orders + other.Orders}
}

// Minus takes one exposure from another.
func (e Exposure) Minus(other Exposure) Exposure {
	return e.Plus(Exposure{Net: -other.Net, Buying: -other.Buying, Selling: -other.Selling, Orders: -other.Orders})
}

// Use is what counts against limits. Long and Short are worst cases: every
// working order on that side fills, and none on the other.
type Use struct {
	Long   int64 `json:"long"`
	Short  int64 `json:"short"`
	Orders int64 `json:"orders"`
}

// moved is the use once one instrument's exposure has changed. Instruments never
// offset each other: a long January is no cover for a short April.
func (u Use) moved(from, to Exposure) Use {
	return Use{
		Long:   u.Long + max(to.Net+to.Buying, 0) - max(from.Net+from.Buying, 0),
		Short:  u.Short + max(to.Selling-to.Net, 0) - max(from.Selling-from.Net, 0),
		Orders: u.Orders + to.Orders - from.Orders,
	}
}

// or is the greater of two uses, in each of their parts.
func (u Use) or(other Use) Use {
	return Use{Long: max(u.Long, other.Long), Short: max(u.Short, other.Short), Orders: max(u.Orders, other.Orders)}
}
