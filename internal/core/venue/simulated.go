package venue

// MadeUp is the warning that goes with the prices of a simulated venue.
const MadeUp = "simulated: prices are made up"

// SimulatedFirm is the simulated participants'.
const SimulatedFirm Firm = "SIMULATED"

// Simulate marks the venue, for good, as one whose prices are made up. It is a command and an event.
type Simulate struct{}

func (e *Simulate) run(v *Venue) error {
	if !v.simulated {
		v.emit(e)
	}
	return nil
}

func (*Simulate) apply(v *Venue) error {
	v.simulated = true
	return nil
}

// Simulated reports whether the venue has been marked by [Simulate].
func (v *Venue) Simulated() bool { return v.simulated }

// HasHadOrders reports whether any order has ever been accepted.
func (v *Venue) HasHadOrders() bool { return v.last.Order > 0 }
