package fixapp

import (
	"cmp"
	"slices"

	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// What FIX puts in a required field that has nothing to say.
const (
	NoOrderID = "NONE"
	noSymbol  = "[N/A]"
)

// enum pairs the values of a FIX field with the venue's, in both directions.
type enum[T ~uint8] struct {
	tag     wire.Tag
	values  []string // indexed by T; empty where there is none
	offered string
}

var (
	sides = enum[spec.Side]{wire.Side, []string{spec.Buy: "1", spec.Sell: "2"}, "1 (buy) or 2 (sell)"}

	orderTypes = enum[validate.OrderType]{
		wire.OrdType, []string{validate.Limit: "2", validate.Market: "1", validate.MarketToLimit: "K", validate.StopLimit: "4"},
		"1 (market), 2 (limit), 4 (stop limit) or K (market with the rest as a limit)",
	}

	// The dictionary allows no other value of this one.
	selfTrades = enum[validate.SelfTrade]{
		tag:    wire.SelfTradePreventionInstruction,
		values: []string{validate.AllowSelfTrade: "0", validate.CancelAggressor: "1", validate.CancelResting: "2", validate.CancelBoth: "3"},
	}

	timesInForce = [...]enum[validate.TimeInForce]{FIX44: timesInForceWith("2"), EntryPoint: timesInForceWith("A")}
)

func timesInForceWith(atAuction string) enum[validate.TimeInForce] {
	return enum[validate.TimeInForce]{
		wire.TimeInForce,
		[]string{
			validate.Day: "0", validate.GoodTillCancel: "1", validate.ImmediateOrCancel: "3", validate.FillOrKill: "4",
			validate.GoodTillDate: "6", validate.AtClose: "7", validate.AtAuction: atAuction,
		},
		"0 (day), 1 (GTC), 3 (IOC), 4 (FOK), 6 (GTD), 7 (at the close) or " + atAuction + " (at the auction)",
	}
}

// read gives T's zero for an absent field. A value that is not supported is
// kept as its FIX character, which no T is, so that a refusal can echo it.
func (e enum[T]) read(m *wire.Message) T {
	value := m.Get(e.tag)
	if len(value) == 0 {
		return 0
	}
	if t := slices.Index(e.values, string(value)); t >= 0 {
		return T(t)
	}
	return T(value[0])
}

func (e enum[T]) text(t T) string {
	if int(t) < len(e.values) {
		return e.values[t]
	}
	return string(rune(t))
}

func (e enum[T]) write(b wire.Body, t T) wire.Body { return b.Text(e.tag, e.text(t)) }

// Side is a side as FIX writes it.
func Side(side spec.Side) string { return sides.values[side] }

// fault refuses what was read, unless it is supported.
func (e enum[T]) fault(m *wire.Message, t T) *validate.Refusal {
	if int(t) < len(e.values) {
		return nil
	}
	return validate.Unsupported.Refuse("%s %s is not supported; send %s", wire.FIX44().Name(e.tag), m.Get(e.tag), e.offered)
}

// reason is the dialect's number for a refusal, which is FIX's unless B3 has its own.
func (d Dialect) reason(refusal *validate.Refusal, standard func(validate.Code) int64) int64 {
	if d == FIX44 {
		return standard(refusal.Code)
	}
	return cmp.Or(int64(refusal.B3Code), b3Reasons[refusal.Code], standard(refusal.Code))
}

// ordRejReason is the OrdRejReason (103) of a refusal.
func ordRejReason(code validate.Code) int64 {
	switch code {
	case validate.Blocked, validate.Throttled, validate.UpstreamDown:
		return 0
	case validate.UnknownSymbol:
		return 1
	case validate.Phase:
		return 2
	case validate.RiskLimit:
		return 3
	case validate.Expired:
		return 4
	case validate.UnknownOrder:
		return 5
	case validate.DuplicateID:
		return 6
	case validate.Unsupported:
		return 11
	case validate.OffLot, validate.BadQuantity:
		return 13
	default:
		return 99
	}
}

// cxlRejReason is the CxlRejReason (102) of a refusal.
func cxlRejReason(code validate.Code) int64 {
	switch code {
	case validate.TooLate:
		return 0
	case validate.UnknownOrder:
		return 1
	case validate.NotAnImprovement, validate.CancelLocked:
		return 2
	case validate.DuplicateID:
		return 6
	default:
		return 99
	}
}
