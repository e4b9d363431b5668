package venue

import (
	"time"

	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// Departure is a set of ways in which a session can end.
type Departure uint8

// The departures. The values are stored in the journal, and are B3's too.
const (
	// Disconnect is any end but the client's own Logout, a stop of the venue included.
	Disconnect Departure = 1 << iota
	Logout
)

// Guard is a session's cancel on disconnect. The zero Guard does nothing.
type Guard struct {
	On Departure `json:"on"`
	// After is how long the client has to come back.
	After time.Duration `json:"after"`
	// Tripped says that it has left in one of those ways.
	Tripped bool `json:"tripped"`
	// Lapsed says that its time has run out too, and that it is still away.
	Lapsed bool `json:"lapsed,omitempty"`
}

// Reason is why the guard's orders end.
func (g Guard) Reason() EndReason {
	switch g.On {
	case Disconnect:
		return OnDisconnect
	case Logout:
		return OnLogout
	default:
		return OnEither
	}
}

// Spares reports whether an order with these terms outlasts its session.
func (Guard) Spares(t validate.Terms) bool {
	return t.TimeInForce == validate.GoodTillCancel || t.TimeInForce == validate.GoodTillDate
}

// GuardOf is a session's guard.
func (v *Venue) GuardOf(owner Owner) Guard { return v.client(owner).guard }

// Guarded sets a session's guard, as a command and as an event.
type Guarded struct {
	Owner
	Guard
}

func (e *Guarded) run(v *Venue) error {
	if v.GuardOf(e.Owner) != e.Guard {
		v.emit(e)
	}
	return nil
}

func (e *Guarded) apply(v *Venue) error {
	v.client(e.Owner).guard = e.Guard
	return nil
}

// Abandon cancels the orders of a guarded session that has not come back, except those
// that the guard spares. Those in a call go when it ends, if the session is still away.
type Abandon struct{ Owner }

func (c Abandon) run(v *Venue) error {
	client := v.client(c.Owner)
	if guard := client.guard; !guard.Lapsed {
		guard.Tripped, guard.Lapsed = true, true
		v.emit(&Guarded{Owner: c.Owner, Guard: guard})
	}
	for _, o := range client.orders() {
		if in := v.instruments[o.symbol]; o.abandoned() && (in.Phase != spec.Call || !o.inBook()) {
			v.end(in, o, client.guard.Reason())
		}
	}
	return nil
}

func (o *order) abandoned() bool { return o.client.guard.Lapsed && !o.client.guard.Spares(o.terms()) }

// endAbandoned cancels what a call, now over, has kept of the sessions that are still away.
func (v *Venue) endAbandoned(in *instrument) {
	for _, c := range v.clients {
		if c.guard.Lapsed && c.open > 0 { // otherwise the book need not be walked
			for _, o := range v.chosen(in, (*order).abandoned) {
				v.end(in, o, o.client.guard.Reason())
			}
			return
		}
	}
}
