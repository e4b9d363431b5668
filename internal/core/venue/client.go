package venue

import (
	"cmp"
	"maps"
	"slices"
)

// client is one owner's orders, by ClOrdID.
type client struct {
	Owner
	// live holds each live order under its current ClOrdID.
	live map[string]*order
	// spent holds the ids that were replaced, refused or finished today, and
	// spentOrder lists them oldest first.
	spent      map[string]*order
	spentOrder []string

	// profiles is those in recent use. It starts afresh when it has maxProfiles.
	profiles    map[profile]*profile
	lastProfile *profile
	guard       Guard
}

func (v *Venue) client(owner Owner) *client {
	c := v.clients[owner]
	if c == nil {
		c = &client{Owner: owner, live: map[string]*order{}, spent: map[string]*order{}, profiles: map[profile]*profile{}}
		v.clients[owner] = c
	}
	return c
}

// find returns the order that a ClOrdID has been used for, or nil.
func (c *client) find(clOrdID string) *order {
	if o := c.live[clOrdID]; o != nil {
		return o
	}
	return c.spent[clOrdID]
}

// spend remembers that an id was used for an order, and keeps at most limit such ids.
func (c *client) spend(clOrdID string, o *order, limit int) {
	if c.spent[clOrdID] == nil {
		c.spentOrder = append(c.spentOrder, clOrdID)
	}
	c.spent[clOrdID] = o
	for len(c.spentOrder) > limit {
		delete(c.spent, c.spentOrder[0])
		c.spentOrder[0], c.spentOrder = "", c.spentOrder[1:]
	}
}

func (c *client) forgetSpent() { c.spent, c.spentOrder = map[string]*order{}, nil }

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
	return slices.SortedFunc(maps.Values(c.live), func(a, b *order) int { return cmp.Compare(a.ID, b.ID) })
}

// sortedClients lists the clients in an order that does not vary from run to run.
func (v *Venue) sortedClients() []*client {
	return slices.SortedFunc(maps.Values(v.clients), func(a, b *client) int { return a.Compare(b.Owner) })
}
