package foreign

// Holding says whose a position is, and in what.
type Holding struct{ Session, Account, Symbol string }

// Position is the truth about a holding.
type Position struct {
	// Net is of the holding's own orders, and Legs of the strategies that have it as a leg.
	Net, Legs int
	// Buying and Selling are what its orders have left.
	Buying, Selling int
	// Undone is how far busts and corrections have moved it, which no limit could have foreseen.
	Undone int
}

// Positions has every holding that has had an order or a leg.
func (v *Venue) Positions() map[Holding]Position {
	positions := map[Holding]Position{}
	for _, o := range v.orders {
		h := Holding{o.session, o.account, o.symbol}
		p := positions[h]
		if o.side == "1" {
			p.Buying += o.leaves
		} else {
			p.Selling += o.leaves
		}
		positions[h] = p
	}
	for _, f := range v.Fills() {
		p, signed := positions[f.Holding], f.Quantity
		if !f.Buy {
			signed = -signed
		}
		switch p.Undone += f.undone; {
		case f.Busted:
		case f.Leg:
			p.Legs += signed
		default:
			p.Net += signed
		}
		positions[f.Holding] = p
	}
	return positions
}

// Fill is the truth about a trade or one of its legs, as last corrected.
type Fill struct {
	Holding
	ExecID, TradeID  string
	Buy, Leg, Busted bool
	Quantity         int
	Price            string

	undone int
}

// Fills lists them in the order in which they traded.
func (v *Venue) Fills() (fills []Fill) {
	for _, f := range v.fills {
		for _, p := range f.parts {
			fills = append(fills, Fill{
				Holding: Holding{f.order.session, f.order.account, p.symbol}, ExecID: p.execIDs[0], TradeID: f.tradeID,
				Buy: p.side == "1", Leg: p.leg, Busted: f.busted, Quantity: f.quantity * p.times, Price: p.priceOf(f), undone: f.undone,
			})
		}
	}
	return fills
}

// Leaves is what is left of the order that has had a ClOrdID, if there is one. The session is "OMS" where requests have no 49.
func (v *Venue) Leaves(session, clOrdID string) (leaves int, known bool) {
	if o := v.known[[2]string{session, clOrdID}]; o != nil {
		return o.leaves, true
	}
	return 0, false
}
