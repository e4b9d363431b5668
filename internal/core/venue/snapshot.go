package venue

import "iter"

// Snapshot yields the fewest events that rebuild this state in an empty venue.
// Each value is good only until the next.
func (v *Venue) Snapshot() iter.Seq[Event] {
	return func(yield func(Event) bool) {
		more := true
		put := func(e Event) { more = more && yield(e) }
		put(&DayBegan{Date: v.today})
		put(&v.last)
		if v.simulated {
			put(&Simulate{})
		}
		if !v.gap.From.IsZero() {
			put(&v.gap)
		}
		for _, p := range sorted(v.products) {
			if p.Phase != "" || p.StepDate != 0 {
				put(&p.ProductState)
			}
		}
		for _, in := range sorted(v.instruments) {
			v.snapshotInstrument(in, put)
		}
		v.snapshotRisk(put)
		var spent Spent
		for _, c := range v.sortedClients() {
			if c.guard != (Guard{}) {
				put(&Guarded{Owner: c.Owner, Guard: c.guard})
			}
			for _, clOrdID := range c.spentOrder {
				spent = Spent{ClOrdID: clOrdID, Order: c.spent[clOrdID].state()}
				put(&spent)
			}
		}
		v.snapshotDeals(put)
	}
}

func (v *Venue) snapshotInstrument(in *instrument, put func(Event)) {
	put(&in.InstrumentState)
	if in.reference.Date != 0 {
		put(&ReferenceSet{Symbol: in.Symbol, Price: in.reference.Price, Date: in.reference.Date, Trade: in.referenceTrade})
	}
	if in.average.Symbol != "" {
		put(&in.average)
	}
	if in.fixed.Symbol != "" {
		put(&in.fixed)
	}
	if in.previous.Date != 0 {
		put(&Settlement{Symbol: in.Symbol, Date: in.previous.Date, Method: ByOperator, Price: in.previous.Price})
	}
	if in.settlement.Date != 0 {
		put(&in.settlement)
	}
	if in.tape.Volume != 0 || len(in.tape.Prints) > 0 {
		put(&Taped{Symbol: in.Symbol, Tape: in.tape})
	}
	var accepted Accepted
	for o := range v.resting(in) {
		accepted.Order = in.stateOf(o)
		put(&accepted)
	}
}
