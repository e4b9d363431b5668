package fixapp

import (
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// The tests against the binary have a fixcall upstream. These reports are written as other venues write them.
func TestRelayTranslatesOtherVenuesReports(t *testing.T) {
	const common = "35=8|37=U1|11=up|17=E1|55=FRCF28|54=1|151=0|14=10|6=0|"
	for name, c := range map[string]struct {
		from, to     Dialect
		status       venue.Status
		report, want string
	}{
		"B3's fill": {
			EntryPoint, FIX44, venue.Filled,
			"10016=9|1180=S|150=2|39=2|32=10|31=4.8|581=39|6032=77|1057=Y|35505=3|1151=G|167=FOPT|9999=own|453=1|448=DMA|447=D|452=54",
			"150=F|6=4.8|527=77|581=|6032=|1057=|35505=|1151=|167=|1180=|10016=|9999=own|452=14",
		},
		"B3's bust":                   {EntryPoint, FIX44, venue.Cancelled, "150=H|39=Z|19=E0", "150=H|39=4|19=E0"},
		"B3's bust of a filled order": {EntryPoint, FIX44, venue.Filled, "150=H|39=Z|19=E0", "150=H|39=4"},
		"B3's refill":                 {EntryPoint, FIX44, venue.Working, "150=D|39=1", "150=D|378=99"},
		"B3's leg":                    {EntryPoint, FIX44, venue.Filled, "150=F|39=2|442=2", "442=2|6=0"},
		"B3's fees":                   {EntryPoint, FIX44, venue.Filled, "150=F|39=2|136=1|137=0.5|139=97", "136=1|137=0.5|139="},
		"B3's code":                   {EntryPoint, FIX44, venue.Rejected, "150=8|39=8|103=7048|378=201", "103=11|378=99"},
		"a standard fill": {
			FIX44, EntryPoint, venue.Filled, "150=F|39=2|1=ABC|581=1|63=2|336=DAY|625=MAIN|527=77|232=1|233=PMIN|234=5|9999=own",
			"6032=77|1057=N|336=1|625=17|75=20260309|1=|581=|63=|232=|234=|9999=own|452=40",
		},
		"a standard bust":   {FIX44, EntryPoint, venue.Cancelled, "150=H|39=4|19=E0", "39=Z"},
		"a standard cancel": {FIX44, EntryPoint, venue.Cancelled, "150=4|39=4|378=4|58=" + strings.Repeat("x", 300), "378=|58=" + strings.Repeat("x", 250)},
		"no parties":        {EntryPoint, EntryPoint, venue.Filled, "150=F|39=2|1181=5|378=213", "452=40|1181=|378=213"},
	} {
		o := &venue.Order{
			ID: 1, Owner: venue.Owner{Session: "OMS", Firm: "1"}, Symbol: "FRCF28", Side: spec.Buy, Status: c.status, Filled: 10,
			Notional: venue.Notional{}.Plus(480_000_000, 10), Terms: validate.Terms{Quantity: 10},
			Labels: venue.Labels{Parties: string(wire.FromDisplay("453=1|448=8|447=D|452=40|"))},
		}
		relay := Relay{From: c.from, To: c.to, Order: o, At: time.Date(2026, time.March, 9, 13, 0, 0, 0, time.UTC), Edits: []wire.Edit{{Tag: wire.ClOrdID, Value: "own"}}}
		body := relay.Report(nil, wire.Fields(wire.FromDisplay(common+c.report)))
		got := wire.Fields(body)
		for _, want := range wire.Fields(wire.FromDisplay("11=own|" + c.want)).Fields {
			if !got.Is(want.Tag, string(want.Value)) {
				t.Errorf("%s: %d is not %q in %s", name, want.Tag, want.Value, wire.Display(nil, body))
			}
		}
	}
}

func TestRelayGivesB3WhatItNeeds(t *testing.T) {
	o := &venue.Order{Owner: venue.Owner{Session: "OMS", Firm: "1"}, Symbol: "FRCF28", Terms: validate.Terms{Quantity: 30}}
	cancel := wire.Fields(wire.FromDisplay("35=F|11=b|41=a|55=FRC|200=202801|54=1|581=1|453=2|448=ann|452=36|448=x|452=39|"))
	got := string(wire.Display(nil, Relay{From: FIX44, To: EntryPoint, Order: o}.Request(nil, cancel, nil, "RIO")))
	const want = "55=FRCF28|38=30|11=b|41=a|200=202801|54=1|453=3|448=ann|447=D|452=36|448=1|447=D|452=7|448=RIO|447=D|452=54|"
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestContradictionKnowsEachKindOfInstrument(t *testing.T) {
	for fields, refused := range map[string]bool{
		"55=DOLF30C007800|167=FOPT|461=OCEFPS|201=1|202=7800.0|200=203001": false,
		"55=CCMK26C008275|202=82.75":                                       false,
		"55=DOLF30C007800|201=0":                                           true,
		"55=DOLF30C007800|202=7900":                                        true,
		"55=DOLF30C007800|461=OPEFPS":                                      true,
		"55=DOL|200=203001|167=OPT|202=7800":                               true, // which would otherwise buy the future
		"55=DOL|200=20260401|541=20260331|202=0":                           false,
		"55=DOL|200=20260415":                                              true,
		"55=DOL|200=202604w2":                                              true,
		"55=DOLJ26|423=9":                                                  true,
		"55=DI1F28|423=9|48=200000123|454=1|455=BR":                        false,
		"55=DI1F28|454=1|455=DI1F29":                                       true,
		"55=DIIF27F28|167=MLEG|200=202701":                                 false,
		"55=NOPE|167=OPT":                                                  false, // it has its own refusal
	} {
		if got := Contradiction(wire.Fields(wire.FromDisplay(fields)), spec.Default(), spec.NewDate(2026, time.March, 9)); (got != nil) != refused {
			t.Errorf("%s: got %v", fields, got)
		}
	}
}
