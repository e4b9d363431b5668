package foreign

import (
	"fmt"
	"hash/crc32"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// Fraction is a unit of quantity under [Fractions]. No binary fraction is equal to it.
var Fraction = decimal.RequireFromString("0.10000001")

// Maturity splits a symbol such as DI1F27 into DI1 and 202701.
func Maturity(symbol string) (product, month string) {
	at := len(symbol) - len("F27")
	return symbol[:at], fmt.Sprintf("20%s%02d", symbol[at+1:], 1+strings.IndexByte("FGHJKMNQUVXZ", symbol[at]))
}

func (s spelling) instrument(symbol string) (m Message) {
	switch {
	case s.style == CME:
		return m.with(55, symbol[:2]).with(107, symbol).with(48, fmt.Sprint(crc32.ChecksumIEEE([]byte(symbol)))).with(167, "FUT")
	case s.maturities:
		product, month := Maturity(symbol)
		return m.with(55, product).with(200, month)
	default:
		return m.with(55, symbol)
	}
}

func (s spelling) tradeTag() int {
	switch s.style {
	case B3:
		return 6032
	case FIXT:
		return 1003
	default:
		return 880
	}
}

func (v *Venue) tellCopy(x fact) {
	s := spelling{
		style: v.Style, old: v.Style.Version() == "FIX.4.2", padded: v.has(Padded), fractions: v.has(Fractions), maturities: v.has(Maturities),
	}
	var messages []Message
	if v.Style.TellsOrders() || v.Style == FillsOnly && x.trade != nil {
		messages = append(messages, v.report(x, s))
	}
	if x.trade != nil && (v.Style == Captures || v.Style == Both) {
		messages = append(messages, v.capture(x, s))
	}
	v.random.Shuffle(len(messages), func(i, j int) { messages[i], messages[j] = messages[j], messages[i] })
	for _, m := range messages {
		v.copying.say(v.addressed(x.order.session, m))
	}
}

func (v *Venue) copyRefusal(session string, m Message) {
	if v.Style.TellsOrders() {
		v.copying.waiting = append(v.copying.waiting, v.addressed(session, m))
	}
}

// addressed says which session a copy is of.
func (v *Venue) addressed(session string, m Message) Message {
	switch v.Style {
	case B3:
		return m.headed(Message("").with(1180, session))
	case FIX42:
		return m.headed(Message("").with(128, session))
	case CME:
		inner := m.headed(Message("49=CME|").with(56, session).with(34, strconv.Itoa(len(v.copying.said)+1)).with(52, timestamp(v.now)))
		wrapped := "<RTRF>" + strings.ReplaceAll(string(inner.Frame(CME.Version())), "\x01", "|") + "</RTRF>"
		return Message("35=n|").with(212, strconv.Itoa(len(wrapped))).with(213, wrapped)
	default:
		return m.headed(Message("").with(115, session))
	}
}

// capture spells a TradeCaptureReport.
func (v *Venue) capture(x fact, s spelling) Message {
	t, o := x.trade, &x.order
	m := Message("35=AE|").with(571, t.reportID)
	if x.execType != "F" {
		m = m.with(572, pick(v.random, t.reportIDs[0], t.reportIDs[len(t.reportIDs)-1]))
	}
	m += pick(v.random, map[string][]Message{
		"F": {"487=0|856=0|", "150=F|", ""}, "H": {"487=1|", "487=0|856=6|", "150=H|"}, "G": {"487=2|", "487=2|856=5|", "150=G|"},
	}[x.execType]...)
	if !v.has(ByTradeID) {
		m = m.with(17, x.execID)
	}
	m = (m.with(880, t.tradeID)+"570=N|"+s.instrument(t.symbol)).with(32, s.quantity(t.quantity)).with(31, t.price).
		with(75, x.at.Format("20060102")).with(60, timestamp(x.at)) + t.legType()
	own := Message("").with(54, t.side).with(37, o.id).with(11, o.clOrdID).with(1, o.account)
	contra := Message("").with(54, opposite(t.side)) + "37=NONE|453=1|448=OTHER|447=D|452=17|"
	return m + pick(v.random, "552=1|"+own, "552=2|"+own+contra, "552=2|"+contra+own)
}

func opposite(side string) string {
	if side == "1" {
		return "2"
	}
	return "1"
}
