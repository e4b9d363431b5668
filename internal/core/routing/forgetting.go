package routing

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/chunked"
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
	if c.spent.Push(r); c.spent.Len() > t.Venue.RememberedIDs && !slices.Contains(t.overfull, c) {
		t.overfull = append(t.overfull, c)
	}
}

// unspend makes a spent request live again.
func (t *Table) unspend(c *client, r *Request) {
	t.frozen.spareSpent(r)
	var others chunked.Queue[*Request]
	for i := range c.spent.Len() {
		if other := *c.spent.At(i); other != r {
			others.Push(other)
		}
	}
	r.Spent, c.spent = 0, others
}

// Excess is the event that brings some client back within the venue's RememberedIDs, or nil if all are.
func (t *Table) Excess() *Forgot {
	for ; len(t.overfull) > 0; t.overfull = t.overfull[1:] {
		if c := t.overfull[0]; c.spent.Len() > t.Venue.RememberedIDs {
			return &Forgot{Owner: c.Owner, Keep: t.Venue.RememberedIDs}
		}
	}
	return nil
}

func (t *Table) forget(c *client, keep int) {
	for ; c.spent.Len() > max(keep, 0); c.spent.Drop(1) {
		r := *c.spent.At(0)
		if c.byID[r.ClOrdID] == r {
			delete(c.byID, r.ClOrdID)
		}
		if e := t.orders.Get(r.Order); e != nil {
			t.requests.Delete(r.Number)
			if e.requests--; e.requests == 0 {
				t.frozen.spare(r.Order)
				for _, id := range append(e.formerIDs, e.UpstreamID) {
					e.move(t.upstream, id, "")
				}
				e.move(t.secondary, e.SecondaryID, "")
				t.orders.Delete(r.Order)
			}
		}
	}
}
