package venue

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fixcall/fixcall/internal/core/chunked"
)

// client is one owner's orders, by ClOrdID.
type client struct {
	Owner
	// ids has each live order under its current ClOrdID, and the ids that are in spent.
	// They share a map, so that an order which finishes need not be looked up.
	ids chunked.Names[order]
	// spent lists the ids that were replaced, refused or finished today, oldest first.
	spent chunked.Queue[spentID]
	// entered has the live orders, of which there are open, among some that have finished.
	entered []*order
	open    int
	// owed says that the venue's debt has a report for it.
	owed bool

	// profiles is those in recent use. It starts afresh when it has maxProfiles.
	profiles    map[profile]*profile
	lastProfile *profile
	guard       Guard
}

type spentID struct {
	clOrdID string
	order   *order
}

func (v *Venue) client(owner Owner) *client {
	c := v.clients[owner]
	if c == nil {
		c = &client{Owner: owner, profiles: map[profile]*profile{}}
		v.clients[owner] = c
	}
	return c
}

// find returns the order that a ClOrdID has been used for, or nil.
func (c *client) find(clOrdID string) *order { return c.ids.Get(clOrdID) }

// goesBy reports whether the order is live, and has that id now.
func (o *order) goesBy(clOrdID string) bool { return o.status == Working && o.clOrdID == clOrdID }

func (c *client) enter(o *order) {
	if len(c.entered) > 2*c.open {
		c.prune()
	}
	c.ids.Put(o.clOrdID, o)
	c.entered, c.open = append(c.entered, o), c.open+1
}

func (c *client) prune() {
	c.entered = slices.DeleteFunc(c.entered, func(o *order) bool { return o.status != Working })
}

// spend remembers that an id was used for an order. A live order that has the id keeps it.
func (c *client) spend(clOrdID string, o *order, limit int) {
	if holder := c.find(clOrdID); holder == nil || !holder.goesBy(clOrdID) {
		c.ids.Put(clOrdID, o)
	}
	c.retire(clOrdID, o, limit)
}

// retire counts an id that an order has had among the spent, and keeps at most limit of those.
func (c *client) retire(clOrdID string, o *order, limit int) {
	for c.spent.Push(spentID{clOrdID, o}); c.spent.Len() > limit; c.spent.Drop(1) {
		if old := c.spent.At(0); c.find(old.clOrdID) == old.order && !old.order.goesBy(old.clOrdID) {
			c.ids.Delete(old.clOrdID)
		}
	}
}

func (c *client) forgetSpent() {
	c.prune()
	c.ids, c.spent = chunked.Names[order]{}, chunked.Queue[spentID]{}
	for _, o := range c.entered {
		c.ids.Put(o.clOrdID, o)
	}
}

const maxProfiles = 1024

// share returns a lasting profile that equals the one wanted.
func (c *client) share(wanted *profile) *profile {
	if c.lastProfile != nil && *c.lastProfile == *wanted {
		return c.lastProfile
	}
	if c.lastProfile = c.profiles[*wanted]; c.lastProfile == nil {
		if len(c.profiles) == maxProfiles {
			clear(c.profiles)
		}
		c.lastProfile = new(*wanted)
		c.profiles[*wanted] = c.lastProfile
	}
	return c.lastProfile
}

// orders lists the live orders, oldest first.
func (c *client) orders() []*order {
	c.prune()
	return slices.SortedFunc(slices.Values(c.entered), func(a, b *order) int { return cmp.Compare(a.ID, b.ID) })
}

// sortedClients lists the clients in an order that does not vary from run to run.
func (v *Venue) sortedClients() []*client {
	return slices.SortedFunc(maps.Values(v.clients), func(a, b *client) int { return a.Compare(b.Owner) })
}
