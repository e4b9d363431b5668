package fixapp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// What the entrypoint dialect asks of a request beyond its dictionary, and the ids and codes that it adds.

// fault is what the dialect finds wrong with an order, an amendment or a cancel, beyond its dictionary.
func (d Dialect) fault(m *wire.Message) *validate.Refusal {
	if d != EntryPoint {
		return nil
	}
	name := wire.EntryPoint().Name
	for _, field := range [...]struct {
		tag     wire.Tag
		longest int
	}{{wire.ClOrdID, 38}, {wire.OrigClOrdID, 38}, {wire.Symbol, 20}, {wire.Memo, 50}, {wire.Account, 10}} {
		if n := len(m.Get(field.tag)); n > field.longest {
			return validate.BadField.Refuse("%s has %d bytes; at most %d are taken", name(field.tag), n, field.longest)
		}
	}
	if strings.Trim(m.Text(wire.Account), "0123456789") != "" {
		return validate.BadField.Refuse("%s must be digits alone", name(wire.Account))
	}
	if m.Is(wire.AccountType, noAccount) && m.Has(wire.Account) {
		return validate.Unsupported.Refuse("AccountType (581) 38 takes the account off, which contradicts Account (1); send only one")
	}
	if change := m.Type() == wire.OrderCancelReplaceRequest || m.Type() == wire.OrderCancelRequest; change && !m.Has(wire.OrderID) && !m.Has(wire.SecondaryOrderID) && !m.Has(wire.OrigClOrdID) {
		return validate.MissingField.Refuse("name the order by OrderID (37), SecondaryOrderID (198) or OrigClOrdID (41)")
	}
	return partiesFault(m)
}

func partiesFault(m *wire.Message) *validate.Refusal {
	for _, role := range senderRoles {
		found := false
		for party := range parties(m) {
			if !party.Is(wire.PartyIDSource, proprietary) {
				return validate.BadField.Refuse("each party's PartyIDSource (447) must be D")
			}
			found = found || party.Is(wire.PartyRole, role)
		}
		if !found {
			return validate.MissingField.Refuse("Parties (453) has no PartyRole %s; it needs 7 (firm), 36 (trader) and 54 (location)", role)
		}
	}
	return nil
}

// A SecondaryOrderID is the order's id and then its revision, in this many digits.
const revisionDigits = 9

// SecondaryOrderID changes with each amendment. A refused order has none.
func SecondaryOrderID(o *venue.Order) string {
	if o.ID == 0 || o.Status == venue.Rejected {
		return ""
	}
	return fmt.Sprintf("%d%0*d", o.ID, revisionDigits, o.Revision)
}

func readSecondaryOrderID(text string) (venue.OrderID, *int32) {
	cut := max(len(text)-revisionDigits, 0)
	id, badID := strconv.ParseUint(text[:cut], 10, 64)
	revision, badRevision := strconv.ParseInt(text[cut:], 10, 32)
	if badID != nil || badRevision != nil || id == 0 {
		return strangeOrderID, nil
	}
	return venue.OrderID(id), new(int32(revision))
}

// b3Reasons is B3's codes, for both OrdRejReason and CxlRejReason.
var b3Reasons = map[validate.Code]int64{
	validate.OffLot: 2138, validate.BadQuantity: 2115, validate.PriceBand: 2137, validate.BadPrice: 1012, validate.OffTick: 992014,
	validate.UnknownSymbol: 2047, validate.Expired: 7009, validate.Phase: 1003, validate.DuplicateID: 7039, validate.UnknownOrder: 2045,
	validate.NotAnImprovement: 7044, validate.CancelLocked: 7045,
	validate.MissingField: 1010, validate.BadField: 1011, validate.Unsupported: 1011,
}

// finerB3Reasons is the codes of B3's numbers that say more than a code does, or that two codes share.
var finerB3Reasons = map[validate.Code][]int64{
	validate.Unsupported: {1011, 1016, 1018, 2504, 7046, 7048},
	validate.BadQuantity: {2046, 2109},
	validate.Expired:     {7021},
}

// codeOfB3Reason is empty for a number that is not known, or that FIX has no better number for than "other".
func codeOfB3Reason(reason int64) validate.Code {
	for code, finer := range finerB3Reasons {
		if slices.Contains(finer, reason) {
			return code
		}
	}
	for code, own := range b3Reasons {
		if own == reason {
			return code
		}
	}
	return ""
}
