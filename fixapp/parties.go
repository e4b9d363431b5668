package fixapp

import (
	"bytes"
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// The values of PartyRole that are acted on.
const (
	roleInvestor = "5"
	roleFirm     = "7"
	roleAccount  = "24"
	roleTrader   = "36"
	roleLocation = "54"
	// A give-up names the firm that takes the trade in one role at B3, and in another in FIX 4.4.
	roleTransferTo, roleGiveUp = "40", "14"
)

// senderRoles is those that the entrypoint dialect asks for.
var senderRoles = [...]string{roleFirm, roleTrader, roleLocation}

// proprietary is the PartyIDSource that the entrypoint dialect asks for.
const proprietary = "D"

// parties yields each entry of a message's Parties group.
func parties(m *wire.Message) iter.Seq[wire.Message] {
	return func(yield func(wire.Message) bool) {
		for start, f := range m.Fields {
			if f.Tag != wire.PartyID {
				continue
			}
			end := start + 1
			for end < len(m.Fields) && followsPartyID(m.Fields[end].Tag) {
				end++
			}
			if !yield(wire.Message{Fields: m.Fields[start:end]}) {
				return
			}
		}
	}
}

// partyTags is the group's fields. All but the first two follow an entry's PartyID.
var partyTags = []wire.Tag{wire.NoPartyIDs, wire.PartyID, wire.PartyIDSource, wire.PartyRole, wire.NoPartySubIDs, wire.PartySubID, wire.PartySubIDType}

func followsPartyID(tag wire.Tag) bool { return slices.Contains(partyTags[2:], tag) }

// partyIn is the id of the first party in a role, or "". One that is all spaces names nobody.
func partyIn(m *wire.Message, role string) string {
	for party := range parties(m) {
		if party.Is(wire.PartyRole, role) && !nameless(&party) {
			return party.Text(wire.PartyID)
		}
	}
	return ""
}

func nameless(party *wire.Message) bool { return len(bytes.TrimSpace(party.Get(wire.PartyID))) == 0 }

func readParties(m *wire.Message) (group, investor string) {
	if !m.Has(wire.NoPartyIDs) {
		return "", ""
	}
	var entries, whole [256]byte
	list := partyList{entries: entries[:0]}
	for party := range parties(m) {
		list.count++
		for _, f := range party.Fields {
			list.entries = list.entries.Field(f)
		}
	}
	return string(list.appendTo(whole[:0])), partyIn(m, roleInvestor)
}

// partyList is a Parties group in the making.
type partyList struct {
	entries wire.Body
	count   int64
}

func (l *partyList) add(id, source, role string) {
	l.entries, l.count = l.entries.Text(wire.PartyID, id).Text(wire.PartyIDSource, source).Text(wire.PartyRole, role), l.count+1
}

// supply adds a party, unless its role is taken or it has no id.
func (l *partyList) supply(id, role string) {
	if id != "" && !hasRole(string(l.entries), role) {
		l.add(id, proprietary, role)
	}
}

func hasRole(encoded, role string) bool { return strings.Contains(encoded, "\x01452="+role+"\x01") }

func (l *partyList) appendTo(b wire.Body) wire.Body {
	if l.count == 0 {
		return b
	}
	return append(b.Int(wire.NoPartyIDs, l.count), l.entries...)
}

// partiesOf is those of an order's parties that the dialect can carry, with its investor even if an amendment left that out.
func (d Dialect) partiesOf(o *venue.Order) (list partyList) {
	allows := d.Dictionary().Allows
	for party := range parties(wire.Fields(o.Parties)) {
		source, role := party.Text(wire.PartyIDSource), party.Text(wire.PartyRole)
		if role == roleInvestor && nameless(&party) {
			continue
		}
		if d == EntryPoint {
			source = proprietary
		} else if role == roleTransferTo {
			role = roleGiveUp
		}
		if (role != "" || d == EntryPoint) && !allows(wire.Field{Tag: wire.PartyRole, Value: []byte(role)}) {
			continue
		}
		list.add(party.Text(wire.PartyID), source, role)
		for _, f := range party.Fields[1:] {
			if f.Tag != wire.PartyIDSource && f.Tag != wire.PartyRole && allows(f) {
				list.entries = list.entries.Field(f)
			}
		}
	}
	list.supply(o.Investor, roleInvestor)
	return list
}

// lacksInvestor reports whether an amendment's Parties left out the investor that the order keeps.
func lacksInvestor(o *venue.Order) bool { return o.Investor != "" && !hasRole(o.Parties, roleInvestor) }

// appendParties ends a report with an order's Parties. They go last, since QuickFIX/Go
// clients lose the fields that follow PartySubIDs. B3's reports always have some.
func (d Dialect) appendParties(b wire.Body, o *venue.Order, entered Dialect) wire.Body {
	if d == FIX44 && entered == FIX44 && !lacksInvestor(o) {
		return append(b, o.Parties...)
	}
	list := d.partiesOf(o)
	if d == EntryPoint {
		list.supply(cmp.Or(string(o.Firm), NoOrderID), roleFirm)
		list.supply(string(o.Session), roleTrader)
		if !wire.EntryPoint().Allows(wire.Field{Tag: wire.Account, Value: []byte(o.Account)}) { // B3's Account is a number
			list.supply(o.Account, roleAccount)
		}
	}
	return list.appendTo(b)
}
