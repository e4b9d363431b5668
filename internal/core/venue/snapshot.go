package venue

import "iter"

// Snapshot yields the events that rebuild this state in an empty venue, which must owe no report.
// Each value is good only until the next.
func (v *Venue) Snapshot() iter.Seq[Event] {
	return Described(func(put func(Event)) {
		v.describeMarket(put)
		v.freeze().describe(put)
	})
}

// Described yields the events that describe puts. That runs to its end, even if they are not all read.
func Described(describe func(put func(Event))) iter.Seq[Event] {
	return func(yield func(Event) bool) {
		more := true
		describe(func(e Event) { more = more && yield(e) })
	}
}

// describeMarket puts all but the orders, the spent ids and the trades.
func (v *Venue) describeMarket(put func(Event)) {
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
	for _, c := range v.sortedClients() {
		if c.guard != (Guard{}) {
			put(&Guarded{Owner: c.Owner, Guard: c.guard})
		}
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
}
