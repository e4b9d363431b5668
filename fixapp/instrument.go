package fixapp

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

const monthCodes = "FGHJKMNQUVXZ"

var (
	datedSymbol  = regexp.MustCompile(`^..+[` + monthCodes + `]\d\d`)
	optionSymbol = regexp.MustCompile(`([CP])(\d{6})$`)
	monthYear    = regexp.MustCompile(`^20(\d\d)(0[1-9]|1[0-2])`)
)

// byMonth reports whether a message names a future in FIX's standard way, by its product and MaturityMonthYear.
func byMonth(m *wire.Message) bool {
	month := m.Get(wire.MaturityMonthYear)
	return month != nil && monthYear.Match(month) && m.Has(wire.Symbol) && !m.Is(wire.Symbol, noSymbol) && !datedSymbol.Match(m.Get(wire.Symbol))
}

// SymbolOf is the symbol of the instrument that a message names: 55=FRC with 200=202801 is FRCF28.
func SymbolOf(m *wire.Message) string {
	if !byMonth(m) {
		return m.Text(wire.Symbol)
	}
	parts := monthYear.FindSubmatch(m.Get(wire.MaturityMonthYear))
	month, _ := wire.Number(parts[2])
	return m.Text(wire.Symbol) + monthCodes[month-1:month] + string(parts[1])
}

// Contradiction refuses a request, which has passed the dictionary, if a field gainsays its symbol
// or the day. It is nil for a symbol that is unknown or has expired, which has a refusal of its own.
func Contradiction(m *wire.Message, rules *spec.Rulebook, on spec.Date) *validate.Refusal {
	var in *spec.Instrument
	for _, f := range m.Fields {
		claim := claimOf(f)
		if claim == nil {
			continue
		}
		if in == nil {
			found, unknown := validate.Symbol(rules, SymbolOf(m), on)
			if unknown != nil {
				return nil //nolint:nilerr // validation gives that refusal, in its turn
			}
			in = &found
		}
		if holds, truth := claim(string(f.Value), in, rules); !holds {
			return validate.Unsupported.Refuse("%s contradicts %s, %s; mend it or leave it out", wire.EntryPoint().Name(f.Tag), in.Symbol, truth)
		}
	}
	return nil
}

// A claim reports whether a field's value can be true of an instrument, and says what is.
type claim func(value string, in *spec.Instrument, rules *spec.Rulebook) (holds bool, truth string)

// claimOf is nil for a field that says nothing, or what is true of any instrument, as those on each of B3's orders are.
func claimOf(f wire.Field) claim {
	const securityAltID = 455
	switch f.Tag {
	case wire.MaturityMonthYear, wire.ContractSettlMonth, wire.MaturityDate:
		return matures
	case wire.SecurityID, securityAltID:
		if f.Value[0] <= '9' { // no symbol begins with a digit
			return nil
		}
		return identifies
	case wire.SecurityExchange:
		if isB3(string(f.Value)) {
			return nil
		}
		return listsElsewhere
	case wire.SecurityType:
		return isOfType
	case wire.CFICode:
		return isOfClass
	case wire.PutOrCall:
		return givesRight
	case wire.StrikePrice:
		return strikesAt
	case wire.PriceType:
		return isPricedAs
	case wire.TradeDate:
		return tradesOn
	default:
		return nil
	}
}

// matures takes the contract month, or for a day the expiry or the last trading day.
func matures(value string, in *spec.Instrument, _ *spec.Rulebook) (bool, string) {
	if in.Maturity == 0 {
		return false, "which has no maturity"
	}
	month := Date(in.Maturity)[:len("YYYYMM")]
	if in.Expiry == 0 {
		return strings.HasPrefix(value, month), "which matures in " + month
	}
	return value == month || value == Date(in.Expiry) || value == Date(in.LastTradingDay), "which matures in " + month + " and expires on " + Date(in.Expiry)
}

// identifies takes any id but another instrument's symbol, since the venue gives out no ids.
func identifies(value string, in *spec.Instrument, rules *spec.Rulebook) (bool, string) {
	other, err := rules.Instrument(value, in.Date)
	return err != nil || other.Symbol == in.Symbol, "since it is the symbol of another instrument"
}

func listsElsewhere(string, *spec.Instrument, *spec.Rulebook) (bool, string) {
	return false, "which trades on BVMF"
}

// isB3 takes the codes that the exchange and its forerunners go by.
func isB3(exchange string) bool {
	return slices.Contains([]string{"BVMF", "XBMF", "XBSP", "BMF", "B3"}, strings.ToUpper(exchange))
}

// kindOf gives an option's right, C or P, and its strike's digits, and says in words what any instrument is.
func kindOf(in *spec.Instrument) (right, strike, truth string) {
	switch parts := optionSymbol.FindStringSubmatch(in.Symbol); {
	case parts != nil:
		return parts[1], parts[2], "which is the " + map[string]string{"C": "call", "P": "put"}[parts[1]] + " with the strike " + parts[2]
	case in.Curve != "":
		return "", "", "which is a future"
	default:
		return "", "", "which is not an option"
	}
}

func isOfType(value string, in *spec.Instrument, _ *spec.Rulebook) (bool, string) {
	right, _, truth := kindOf(in)
	types := []string{"NONE", "FUT", "MLEG"} // FRC is a future that clears as two legs
	if right != "" {
		types = []string{"NONE", "OPT", "FOPT", "SOPT", "OOF"}
	} else if in.Curve == "" {
		types = append(types, "FORWARD", "SWAP", "SPOT")
	}
	return slices.Contains(types, value), truth
}

// isOfClass goes by ISO 10962: F is a future, O an option and then its right, and K, M and X say neither.
func isOfClass(value string, in *spec.Instrument, _ *spec.Rulebook) (bool, string) {
	right, _, truth := kindOf(in)
	begins := func(prefix string) bool { return strings.HasPrefix(value, prefix) }
	if right != "" {
		return slices.ContainsFunc([]string{"O" + right, "OX", "OM", "M", "X"}, begins) || value == "O", truth
	}
	return slices.ContainsFunc([]string{"F", "K", "M", "X"}, begins) || in.Curve == "" && !begins("O"), truth
}

func givesRight(value string, in *spec.Instrument, _ *spec.Rulebook) (bool, string) {
	right, _, truth := kindOf(in)
	return right == "P" && value == "0" || right == "C" && value == "1", truth
}

// strikesAt compares figures alone, since a symbol does not say where its strike's point is. Zero says nothing.
func strikesAt(value string, in *spec.Instrument, _ *spec.Rulebook) (bool, string) {
	_, strike, truth := kindOf(in)
	figures := strings.Trim(strings.Replace(value, ".", "", 1), "0")
	return figures == "" || figures == strings.Trim(strike, "0"), truth
}

func isPricedAs(value string, in *spec.Instrument, _ *spec.Rulebook) (bool, string) {
	const percentage, perUnit, spread, yield = "1", "2", "6", "9"
	rate := in.Signed || in.Valuation != nil && in.Valuation.Interest != ""
	return value == perUnit || rate && (value == percentage || value == spread || value == yield), "whose price is read as its contract quotes it"
}

func tradesOn(value string, in *spec.Instrument, _ *spec.Rulebook) (bool, string) {
	return value == Date(in.Date), "whose trading day is now " + Date(in.Date)
}
