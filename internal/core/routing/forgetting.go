package routing

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/venue"
)

// Forgot drops a client's oldest spent requests, and the orders that have no
// other. It is an event so that a changed limit cannot change what a replay finds.
type Forgot struct {
	venue.Foreign
	venue.Owner
	// Keep is how many remain.
	Keep int `json:"keep"`
}

func (t *Table) spend(c *client, r *Request) {
	if c.spent = append(c.spent, r); len(c.spent) > t.Venue.RememberedIDs && !slices.Contains(t.overfull, c) {
		t.overfull = append(t.overfull, c)
	}
}

// Excess is the event that brings some client back within the venue's RememberedIDs, or nil if all are.
func (t *Table) Excess() *Forgot {
	for ; len(t.overfull) > 0; t.overfull = t.overfull[1:] {
		if c := t.overfull[0]; len(c.spent) > t.Venue.RememberedIDs {
			return &Forgot{Owner: c.Owner, Keep: t.Venue.RememberedIDs}
		}
	}
	return nil
}

func (t *Table) forget(c *client, keep int) {
	for ; len(c.spent) > max(keep, 0); c.spent[0], c.spent = nil, c.spent[1:] {
		r := c.spent[0]
		if c.byID[r.ClOrdID] == r {
			delete(c.byID, r.ClOrdID)
		}
		if e := t.orders[r.Order]; e != nil {
			delete(t.requests, r.Number)
			if e.requests--; e.requests == 0 {
				for _, id := range append(e.formerIDs, e.UpstreamID) {
					e.move(t.upstream, id, "")
				}
				e.move(t.secondary, e.SecondaryID, "")
				delete(t.orders, r.Order)
			}
		}
	}
}
