package spec

// Product is a contract's trading code, such as FRC. It covers the futures and
// the options that share that code.
type Product string

// Instrument is the rules in force for one symbol on one date.
type Instrument struct {
	Symbol  string
	Product Product
	// Date is the day that these rules are for.
	Date Date
	// Curve is the root that a future shares with its other maturities. It is
	// empty for options and every other kind of instrument.
	Curve string

	Tick Price
	// Signed says that zero and negative prices are valid, as for rates, spreads and rolls.
	Signed bool
	// Band is the day's price limits, or nil if none are known.
	Band *Band

	Lot     int64
	CallLot int64
	// MinShownLots is the least that an iceberg may show.
	MinShownLots int64

	// Maturity is the first day of the contract month (of the near leg, if there
	// are two), or zero if the symbol names no month.
	Maturity Date
	// Expiry is zero where no rule is known.
	Expiry Date
	// LastTradingDay is the end of the contract month where no rule is known,
	// and zero if the instrument never expires.
	LastTradingDay Date

	// Settlement is the last settlement price in the reference data, or nil.
	Settlement *Settlement
	// SettlementTick is the step to which a computed settlement price is rounded.
	SettlementTick Price

	Call    CallRules
	Tunnels Tunnels
	// Valuation is nil for a product whose variation margin the rulebook does not describe.
	Valuation *Valuation
	// Margin adds the terms of a currency future that is converted at TxC and
	// ends at a fixing rate. It is nil for every other product.
	Margin *Margin
	// Source names the document that sets the tick.
	Source string
}

// Band is a day's price limits. Both ends are allowed. An end that is not
// known is at -MaxPrice or MaxPrice.
type Band struct{ Low, High Price }

// Settlement is a settlement price and the trading day that set it.
type Settlement struct {
	Price Price
	Date  Date
}

// Expired reports whether the instrument has stopped trading by the given date.
func (i *Instrument) Expired(on Date) bool { return i.LastTradingDay != 0 && on > i.LastTradingDay }

// Format shows a price with the decimal places of the instrument's tick.
func (i *Instrument) Format(p Price) string { return p.Format(i.Tick.Decimals()) }
