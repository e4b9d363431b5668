package wire

import (
	"slices"
	"strings"
)

// b3Values is where B3's dictionary is narrower than the entrypoint dialect's, which also takes what FIX 4.4 does.
var b3Values = map[Tag]func([]byte) bool{
	Account:               accountNumber,
	79:                    accountNumber, // AllocAccount
	Side:                  oneOf("1 2"),
	OrdType:               oneOf("1 2 3 4 K P W"),
	TimeInForce:           oneOf("0 1 3 4 6 7 A"),
	AccountType:           oneOf("38 39"),
	CrossType:             oneOf("1 4"),
	PriceType:             noneOf("10 11"),
	PartyRole:             oneOf("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 24 25 26 27 28 29 30 31 32 33 34 36 37 38 40 44 45 46 54 55 76 99 1001 1003 1004 1005"),
	ExecRestatementReason: noneOf("0 1 2 3 4 5 6 7 9 10 99"),
	TradingSessionID:      oneOf("1 6"),
	TradingSessionSubID:   oneOf("2 4 17 18 21 101"),
	MassActionType:        oneOf("2 3 4"),
	MassActionScope:       oneOf("6"),
	63:                    oneOf("0 8 X"),                                     // SettlType
	138:                   oneOf("BRL"),                                       // MiscFeeCurr
	139:                   noneOf("10 11 12"),                                 // MiscFeeType
	233:                   noneOf("MAXDNOM PMIN REDEMPTION"),                  // StipulationType
	480:                   noneOf("Y"),                                        // CancellationRights
	519:                   noneOf("10 11 12 13 14 15"),                        // ContAmtType
	624:                   oneOf("1 2"),                                       // LegSide
	635:                   noneOf("1 2 3 4 5 9"),                              // ClearingFeeIndicator
	865:                   noneOf("99"),                                       // EventType
	234:                   oneOf("CD XD CC XC CB XB CR XR CP XP CS SP TR GD"), // StipulationValue
}

func accountNumber(value []byte) bool {
	const mostDigits = 18
	return digits(value) && len(value) <= mostDigits
}

func oneOf(list string) func([]byte) bool {
	values := strings.Fields(list)
	return func(value []byte) bool { return slices.Contains(values, string(value)) }
}

func noneOf(list string) func([]byte) bool {
	listed := oneOf(list)
	return func(value []byte) bool { return !listed(value) }
}

// MarksEntryPoint reports whether a message has something of B3's that FIX 4.4 lacks. Every order,
// amendment and cancel of that dialect does. Many other messages are the same in both, so one
// message that does not is no sign of FIX 4.4.
func (m *Message) MarksEntryPoint() bool {
	return slices.ContainsFunc(m.Fields, func(f Field) bool {
		n, _ := Number(f.Value)
		switch f.Tag {
		case Memo, UniqueTradeID, MMProtectionReset, CancelOnDisconnectType, CancelOnDisconnectTimeoutWindow,
			RoutingInstruction, OrdTagID, SelfTradePreventionInstruction, ApplID:
			return true
		case MsgType:
			return Type(f.Value) == OrderMassActionRequest || Type(f.Value) == OrderMassActionReport
		case PartyRole:
			return n == 54
		case AccountType:
			return n >= 38 && n <= 40
		case TimeInForce:
			return string(f.Value) == "A"
		case OrdStatus:
			return string(f.Value) == "Z"
		case OrdRejReason, CxlRejReason:
			return n >= 1000
		default:
			return false
		}
	})
}
