package venue

// Dismissed ends an order whose session is no longer its firm's, and so could neither hear of it nor cancel it.
const Dismissed EndReason = "session_removed"

// Dismiss cancels every order of the owners that are not seated, whatever its phase and its call's rules.
type Dismiss struct {
	Seated map[Owner]bool
	// Cancelled is filled in with how many orders each owner lost. It must not be nil.
	Cancelled map[Owner]int
}

func (c *Dismiss) run(v *Venue) error {
	for _, client := range v.sortedClients() {
		if c.Seated[client.Owner] {
			continue
		}
		if client.guard != (Guard{}) {
			v.emit(&Guarded{Owner: client.Owner})
		}
		for _, o := range client.orders() {
			v.end(v.instruments[o.symbol], o, Dismissed)
			c.Cancelled[client.Owner]++
		}
	}
	return nil
}
