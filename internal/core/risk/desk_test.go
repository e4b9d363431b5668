package risk_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

func TestAnAccountHasOneSpelling(t *testing.T) {
	for spelt, want := range map[string]string{
		"1001": "1001", "0001001": "1001", " 01001\t": "1001", "1001\u00a0": "1001", "\u200b1001\x00": "1001", "000": "0", " ": "",
		"0" + strings.Repeat("9", 30): strings.Repeat("9", 30), "0A1": "0A1", "010 01": "010 01", " abc ": "abc", "ABC": "ABC", "jos\xe9": "josé", "01001\xa0": "1001",
	} {
		if got := risk.Account(spelt); got != want {
			t.Errorf("%q is %q, want %q", spelt, got, want)
		}
	}
}

func TestMaturitiesDoNotOffsetEachOther(t *testing.T) {
	var desk risk.Desk
	desk.SetPosition(risk.Holding{Firm: "1", Product: "FRC", Symbol: "FRCF28"}, 70)
	desk.SetPosition(risk.Holding{Firm: "1", Product: "FRC", Symbol: "FRCF29"}, -50)
	desk.SetPosition(risk.Holding{Firm: "1", Account: "A", Product: "FRC", Symbol: "FRCF29"}, 20)
	if use := desk.UseOf(&risk.Limit{Product: "FRC"}, "1"); use != (risk.Use{Long: 70, Short: 30}) {
		t.Errorf("the use is %+v", use)
	}
}

func TestAnOlderJournalsSpellingsAddUp(t *testing.T) {
	var desk risk.Desk
	on := func(account string) risk.Holding {
		return risk.Holding{Firm: "1", Account: account, Product: "FRC", Symbol: "FRCF28"}
	}
	desk.SetAsSpelt(on("01001"), 40) // as a snapshot lists them
	desk.SetAsSpelt(on("1001"), 60)
	desk.SetAsSpelt(on("1001 "), 5)
	desk.Add(on("01001"), risk.Filled(spec.Buy, 10))
	desk.SetAsSpelt(on("01001"), 20)
	desk.SetAsSpelt(on("1001"), 100)
	if got := desk.Positions(); !slices.Equal(got, []risk.Position{{Holding: on("1001"), Net: 125}}) {
		t.Errorf("the positions are %v", got)
	}
}

// The model's histories keep to ordinary prices. These are at the ends of what a client or a setting can say.
func TestLimitsHoldAtTheExtremes(t *testing.T) {
	most, toEdge := new(int64(math.MaxInt64)), risk.Limit{Collar: new(price("2000")), CollarMarketAsLimit: true}
	for name, c := range map[string]struct {
		limit             risk.Limit
		symbol, reference string
		band              *spec.Band
		side              spec.Side
		terms             validate.Terms
		want              string // a part of the refusal, or the price that the order is given
	}{
		"a sale's edge is above zero":     {toEdge, "EUPJ26", "1170", nil, spec.Sell, validate.Terms{Type: validate.Market}, "0.05"},
		"a spread's edge is below it":     {toEdge, "FRCF28", "1", nil, spec.Sell, validate.Terms{Type: validate.Market}, "-1999"},
		"an edge is in the day's limits":  {toEdge, "EUPJ26", "1170", &spec.Band{Low: price("1100"), High: price("1200.02")}, spec.Buy, validate.Terms{Type: validate.Market}, "1200"},
		"an edge may miss those limits":   {toEdge, "EUPJ26", "1170", &spec.Band{Low: price("4000"), High: price("5000")}, spec.Buy, validate.Terms{Type: validate.Market}, "its edge is no price"},
		"the close has no edge":           {toEdge, "EUPJ26", "1170", nil, spec.Buy, validate.Terms{Type: validate.Market, TimeInForce: validate.AtClose}, "cannot be held to it"},
		"a floor cannot overflow":         {risk.Limit{CollarPercent: new(spec.MaxPrice), CollarFloorTicks: most, WarnPercent: new(int64(99))}, "FRCF28", "-999999999", nil, spec.Buy, validate.Terms{Price: price("999999999")}, "999999999"},
		"a share of a negative reference": {risk.Limit{CollarPercent: new(price("10"))}, "FRCF28", "-2", nil, spec.Buy, validate.Terms{Price: price("-1.79")}, "send -2.20 to -1.80"},
		"a value cannot overflow":         {risk.Limit{MaxOrderValue: new(int64(math.MaxInt64 - 1))}, "DOLJ26", "5200", nil, spec.Buy, validate.Terms{Price: price("999999999"), Quantity: validate.MaxQuantity}, "is worth 49999999900000000050"},
		"a rate may have no unit price":   {risk.Limit{MaxOrderValue: most}, "DDIF28", "5", nil, spec.Sell, validate.Terms{Price: price("-5000")}, "no unit price"},
		"a high rate is no cheap buy":     {risk.Limit{MaxOrderValue: new(int64(50_000))}, "DI1F28", "13", nil, spec.Buy, validate.Terms{Price: price("900")}, "is worth 80"},
		"an option has no multiplier":     {risk.Limit{MaxOrderValue: most}, "DOLF28C005000", "20", nil, spec.Buy, validate.Terms{Price: price("20")}, "multiplier is not known"},
	} {
		rules, err := rulebook.Instrument(c.symbol, spec.DateOf(opening))
		if err != nil {
			t.Fatal(err)
		}
		rules.Band, c.terms.Quantity = c.band, max(c.terms.Quantity, 1)
		p := risk.Proposal{
			Holding: risk.Holding{Firm: "1", Product: rules.Product, Symbol: c.symbol}, Side: c.side, Terms: c.terms,
			Rules: &rules, Reference: spec.Settlement{Price: price(c.reference), Date: rules.Date},
		}
		var desk risk.Desk
		desk.SetLimits([]risk.Limit{c.limit})
		if refusal := desk.Vet(opening, &p, nil); refusal == nil && p.Price.String() != c.want || refusal != nil && (len(c.want) < 10 || !strings.Contains(refusal.Text, c.want)) {
			t.Errorf("%s: the order is at %v, and got %v; want %s", name, p.Price, refusal, c.want)
		}
	}
}

func TestARepeatGuardThatIsFullRefuses(t *testing.T) {
	var desk risk.Desk
	desk.SetLimits([]risk.Limit{{RepeatWindow: new(risk.Window(time.Minute))}})
	for len(desk.Remembered("1")) < 250_000 {
		desk.Remember(risk.Sent{At: opening, Likeness: risk.Likeness{Firm: "1"}})
	}
	if h := (risk.Holding{Firm: "1"}); admitted(&desk, h, opening.Add(59*time.Second)) || !admitted(&desk, h, opening.Add(time.Minute)) {
		t.Error("it must refuse until its oldest order has left the window, and no longer")
	}
}

func TestGapsAreTheAccountLimitsThatNoListCovers(t *testing.T) {
	size, list := new(int64(5)), &[]string{"1"}
	bounded := risk.Limit{Account: "1", Symbol: "FRCF28", MaxOrderQty: size}
	for want, fence := range map[string][]risk.Limit{
		"":    {{Accounts: list}, {Accounts: list, Product: "FRC"}, {Accounts: list, Symbol: "FRCF28"}, {Accounts: list, Symbol: "*", Account: "*"}},
		"2":   {{Accounts: list, Firm: "1"}},
		"1 2": {{MaxOrderQty: size}, {Accounts: list, Product: "DOL"}, {Accounts: list, Symbol: "FRCF29"}, {Accounts: list, ReportOnly: true}},
	} {
		for _, l := range fence {
			var open []string
			for _, gap := range risk.Gaps([]risk.Limit{bounded, l}, firms, rulebook, spec.DateOf(opening)) {
				open = append(open, strings.Fields(gap)[1])
			}
			if got := strings.Join(open, " "); got != want {
				t.Errorf("beside %+v the firms with a gap are %q, want %q", l, got, want)
			}
		}
	}
}
