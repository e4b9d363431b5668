package fixapp

import (
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// unsupportedField refuses the first field that would change what trades, or how, when
// or for how much, and that the venue cannot honour. It is nil if there is none. Every
// other field is read, held to the instrument by [Contradiction], or only describes.
func (d Dialect) unsupportedField(m *wire.Message) *validate.Refusal {
	for _, f := range m.Fields {
		if changesMeaning(f) || d == EntryPoint && changesMeaningAtB3(f) {
			return d.cannotIgnore(f.Tag)
		}
	}
	return nil
}

func (d Dialect) cannotIgnore(tag wire.Tag) *validate.Refusal {
	return validate.Unsupported.Refuse("%s is not supported and cannot be ignored; send the request without it", d.Dictionary().Name(tag))
}

func changesMeaning(f wire.Field) bool {
	switch f.Tag {
	case 386, 555, 711, 864: // NoTradingSessions, NoLegs, NoUnderlyings, NoEvents
		count, _ := wire.Number(f.Value)
		return count > 0
	case wire.QtyType:
		return string(f.Value) != "1" // contracts
	case 63, 775: // SettlType, BookingType
		return string(f.Value) != "0" // regular
	case 120: // SettlCurrency
		return string(f.Value) != "BRL"
	case 114, 121: // LocateReqd, ForexReq
		return string(f.Value) == "Y"
	case wire.ExecInst:
		return !onlyAdvisory(f.Value)
	case 210, 126, 168, 586, // MaxShow, ExpireTime, EffectiveTime, OrigOrdModTime
		152, 516, 192, 640, // CashOrderQty, OrderPercent, OrderQty2, Price2
		64, 193, // SettlDate, SettlDate2
		211, 835, 836, 837, 838, 840, // pegs
		388, 389, 841, 842, 843, 844, 846, // discretion
		847, 848, 849, // strategies
		218, 220, 221, 222, 662, 663, 699, 761, // a spread over a benchmark
		235, 236, 696, 697, 698, 701, // a yield
		223, 224, 226, 227, 228, 239, 240, 691, 873, 874, 875, 876, // the terms of a bond or a repo
		788, 898, 913, 914, 915, 916, 917, 918, 919, // financing
		232, 65, 117: // NoStipulations, SymbolSfx, QuoteID
		return true
	default:
		return false
	}
}

// changesMeaningAtB3 is for the fields that the entrypoint dialect adds. In fix44, a filter passes them on as custom tags.
func changesMeaningAtB3(f wire.Field) bool {
	switch f.Tag {
	case wire.RoutingInstruction: // the others give up priority, or keep to the firm's own orders
		return string(f.Value) != "1" // may trade with retail liquidity, of which there is none
	case 35551: // ExternalRFQIndicator
		return string(f.Value) == "Y"
	case wire.LeavesQty, 1094, 9701, 35115: // PegPriceType, OmnibusAccount, MaxSweepQty
		return true
	default:
		return false
	}
}

// onlyAdvisory reports whether ExecInst asks for nothing but what the venue does
// anyway: not held, work, held, and OK to cross.
func onlyAdvisory(instructions []byte) bool {
	for _, b := range instructions {
		if b != ' ' && b != '1' && b != '2' && b != '5' && b != 'B' {
			return false
		}
	}
	return true
}
