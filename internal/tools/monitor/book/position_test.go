package book

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// exactly applies a message with no defaults, and returns the codes of its alerts.
func exactly(b *Book, fields string) string {
	return codes(b.Apply(Source{}, wire.FromDisplay(fields)))
}

func codes(events []Event) string {
	var codes []string
	for _, event := range events {
		if alert, ok := event.(Alert); ok {
			codes = append(codes, string(alert.Code))
		}
	}
	return strings.Join(codes, " ")
}

func nets(b *Book) string {
	var nets []string
	for _, p := range b.Positions() {
		nets = append(nets, fmt.Sprint(p.Account, " ", p.Instrument(), " ", p.Net))
	}
	return strings.Join(nets, ", ")
}

// trade is a whole order's one fill.
func trade(id int, fields string) string {
	return fmt.Sprintf("%s|37=%d|11=%[2]d|17=e%[2]d|150=F|39=2|32=5|38=|14=", fields, id)
}

func TestAContractIsAllOfItsIdentifyingFields(t *testing.T) {
	for _, c := range [][3]string{
		{"55=ZZ|200=202701", "55=ZZ|200=202703", " ZZ 202701 5,  ZZ 202703 -5"},
		{"55=ZZ", "55=ZZ|200=202703", " ZZ 5,  ZZ 202703 -5"},
		{"55=ZZ|541=20270108", "55=ZZ|541=20270115", " ZZ 20270108 5,  ZZ 20270115 -5"},
		{"55=ZZ|200=202701|205=8", "55=ZZ|200=202701|205=15", " ZZ 202701 20270108 5,  ZZ 202701 20270115 -5"},
		{"55=ZZ|200=202701|201=1|202=50", "55=ZZ|200=202701|201=0|202=50", " ZZ 202701 call 50 5,  ZZ 202701 put 50 -5"},
		{"55=ZZ|200=202701", "55=ZZ|200=202701|201=1|202=50", " ZZ 202701 5,  ZZ 202701 call 50 -5"},
		{"55=ZZ|48=1", "55=ZZ|48=2", " ZZ 1 5,  ZZ 2 -5"},
		{"55=ZZ|207=XNYS", "55=ZZ|207=XLON", " ZZ XLON -5,  ZZ XNYS 5"},
		{"55=ZZ", "55=ZZ|65=WI", " ZZ 5,  ZZ WI -5"},
		{"49=CME|55=ES|48=1|107=ESH7", "49=CME|55=ES|48=2|107=ESM7", " ES ESH7 5,  ES ESM7 -5"},
		// Each of these pairs is one contract, spelled in two ways.
		{"55=ZZ|201=1|202=50", "55=ZZ|201=1|202=50.00", " ZZ call 50 0"},
		{"55=ZZ", "55=ZZ|48=1|22=8|207=BVMF|167=FUT", " ZZ 0"},
		{"55=ZZ|48=1|22=8", "55=ZZ|48=BR1|22=4", " ZZ 0"},
		{"55=ZZ|48=1|200=202701", "55=[N/A]|48=1", " ZZ 202701 0"},
		{"55=ZZ|200=202701", "55=ZZ|541=20270115", " ZZ 202701 0"},
		{"55=ZZ|200=202701", "55=ZZ|200=202701|201=0|202=0", " ZZ 202701 0"},
		{"55=DI1F27", "55=DI1F27|200=202701|541=20270104", " DI1F27 0"},
	} {
		b := New(Rules{})
		if got := play(b, trade(1, c[0]), trade(2, "54=2|"+c[1])) + nets(b); got != c[2] {
			t.Errorf("%s and %s give %q, want %q", c[0], c[1], got, c[2])
		}
	}
	b := New(Rules{})
	got := play(b, trade(1, "55=ZZ|48=1"), trade(2, "55=ZZ"), trade(3, "55=ZZ|48=2"), trade(4, "55=ZZ"), trade(5, "55=ZZ"), trade(6, "55=ZZ|48=2")) + nets(b)
	if want := "BAD_MESSAGE ZZ 10,  ZZ 1 10,  ZZ 2 10"; got != want {
		t.Errorf("a report that could be of either gives %q, want %q", got, want)
	}
}

func TestTheSessionIsTheOneThatEnteredTheOrder(t *testing.T) {
	for fields, want := range map[string]string{
		"115=A|128=B|1180=C|56=D": "A", "115=|128=B|56=D": "B", "115=|1180=C|1181=9|56=D": "C", "115=|56=D": "D", "8=FIXT.1.1|115=|1180=1|1181=9|56=D": "D",
	} {
		b := New(Rules{})
		if play(b, trade(1, fields)); b.Positions()[0].Session != want {
			t.Errorf("%s gives %+v", fields, b.Positions())
		}
	}
}

func limited(t *testing.T, text string) *Book {
	var limits Limits
	if err := limits.Set(text); err != nil {
		t.Fatal(err)
	}
	return New(Rules{Limits: limits})
}

func TestFractionsAreExact(t *testing.T) {
	b := limited(t, "0.3")
	if got := play(b, trade(1, "32=0.1"), trade(2, "32=0.2")); got != "" {
		t.Errorf("0.1 and 0.2 raise %s under a limit of 0.3", got)
	}
	if got := play(b, trade(3, "32=0.000000000000000001"), trade(4, "54=2|32=999999999999.5")); got != "POSITION_LIMIT POSITION_LIMIT" {
		t.Errorf("the alerts are %q", got)
	}
	const want = `"net":-999999999999.199999999999999999,"bought":0.300000000000000001,"sold":999999999999.5,"average_buy":"4.8"`
	if got, _ := json.Marshal(b.Positions()); !strings.Contains(string(got), want) {
		t.Errorf("the positions are %s", got)
	}
}

func held(session, account, symbol string, net int64) Held {
	return Held{Session: session, Account: account, Contract: follow.Contract{Symbol: symbol}, Net: follow.Whole(net)}
}

func TestOpeningPositionsMeetTheirFillsHoweverTheyAreSpelled(t *testing.T) {
	opening := Opening{Held: []Held{held("", "1.001", "ZZF27", 60), held("BROKER1", "2", "ZZF27", 35), held("", "3", "ZZ", 1)}}
	fills := lines{trade(1, "1=001001|55=ZZ|200=202701"), trade(2, "1=2|55=ZZ|200=202701")}
	for before := range len(fills) + 1 {
		b := limited(t, "100")
		alerts := play(b, fills[:before]...) + " " + codes(b.Open(Source{}, time.Time{}, opening)) + " " + play(b, fills[before:]...)
		if want := "OPENING_MISMATCH POSITION_LIMIT 3 ZZ 1, 001001 ZZ 202701 65, 2 ZZ 202701 40"; strings.Join(strings.Fields(alerts), " ")+" "+nets(b) != want {
			t.Errorf("after %d fills: got %s %s, want %s", before, alerts, nets(b), want)
		}
		if b.Open(Source{}, time.Time{}, Opening{Held: opening.Held[1:2]}); nets(b) != "001001 ZZ 202701 5, 2 ZZ 202701 40" {
			t.Errorf("after %d fills, a second file leaves %s", before, nets(b))
		}
	}
}

func TestAnOpeningPositionThatLooksMisspelledRaisesAnAlert(t *testing.T) {
	for _, c := range []struct {
		written, maturity, reported string
		suspect                     bool
	}{
		{"DI1 F27", "", "55=DI1F27", true},
		{"DI1F7", "", "55=DI1F27", true},
		{"DI1F2027", "", "55=DI1F27", true},
		{"DILF27", "", "55=DI1F27", true},
		{"DI1F27.SA", "", "55=DI1F27", true},
		{"BMF:DI1F27", "", "55=DI1|200=202701", true},
		{"ESH7 INDEX", "", "49=CME|55=ES|48=1|107=ESH7", true},
		{"ＤＩ1F27", "", "55=DI1F27", true},
		{"D0LJ26", "", "55=DOLJ26", true},
		{"BRK/B", "", "55=BRK.B", true},
		{"DI1", "202701", "55=DI1F27", true},
		{"DI1", "", "55=DI1|200=202701", true},
		{"DI1F27", "", "55=DI1F27", false},
		{"DI1F37", "", "55=DI1F27", false},
		{"DI1F28", "", "55=DI1|200=202701", false},
		{"DI1", "202801", "55=DI1|200=202701", false},
		{"DI1", "202701", "55=DI1|200=202701|201=1|202=50", false},
	} {
		opening := Opening{Held: []Held{{Contract: follow.Contract{Symbol: c.written, Maturity: c.maturity}, Net: follow.Whole(1)}}}
		fills := lines{trade(1, c.reported), trade(2, "207=X|"+c.reported)}
		for before := range 2 {
			b := New(Rules{})
			alerts := play(b, fills[:before]...) + codes(b.Open(Source{}, time.Time{}, opening)) + play(b, fills[before:]...)
			if want := map[bool]string{true: "OPENING_MISMATCH"}[c.suspect]; alerts != want || len(b.Unreported()) != len(b.Positions())-1 {
				t.Errorf("%+v, after %d fills: the alerts are %q, and %v are unreported", c, before, alerts, b.Unreported())
			}
		}
	}
}

func TestAnOpeningPositionIsHeldToALimitOnceItsHolderIsKnown(t *testing.T) {
	b := limited(t, "session=BROKER1,account=001001,max=50")
	if got := codes(b.Open(Source{}, time.Time{}, Opening{Held: []Held{held("", "1001", "FRCF28", 60)}})) + "," + play(b, "1=001001|"+ack); got != ",POSITION_LIMIT" {
		t.Errorf("the alerts are %q", got)
	}
	b = limited(t, "account=*,max=50")
	opened := codes(b.Open(Source{}, time.Time{}, Opening{Held: []Held{held("", "A", "FRCF28", 60), held("", "B", "FRCF28", 48)}}))
	if got := opened + "," + play(b, trade(1, "1=B")) + "," + play(b, trade(2, "1=A")); got != "POSITION_LIMIT,POSITION_LIMIT," {
		t.Errorf("with one past its limit from the start, the alerts are %q", got)
	}
}

func TestAnOrderMayHaveMoreFillsThanTheFollowerKeeps(t *testing.T) {
	if os.Getenv("FIXCALL_TEST_LONG") == "" {
		t.Skip("set FIXCALL_TEST_LONG to run it")
	}
	const fills = follow.MaxFills + 2
	b, alerts := New(Rules{}), ""
	fill := func(n int) string { return fmt.Sprintf("17=f%d|150=F|39=1|38=70000|32=1|14=%[1]d|151=%d", n, 70000-n) }
	for n := range fills {
		alerts += play(b, fill(n+1))
	}
	alerts += play(b, fill(fills), fmt.Sprint("17=h|150=H|19=f", fills-1))
	if net, _ := sums(b); alerts != "" || net != fills-1 {
		t.Errorf("the net is %d, and the alerts %q", net, alerts)
	}
}

func TestOpeningPositionsHaveEarlierDatesFillsInThem(t *testing.T) {
	tuesday := spec.NewDate(2026, time.March, 10)
	reports := lines{trade(1, "1=A"), trade(2, "1=A"), "37=2|17=h|19=e2|150=H", nextDay + trade(3, "1=A|32=7"), nextDay + "37=1|17=i|19=e1|150=H"}
	for before := range len(reports) + 1 {
		b := New(Rules{})
		play(b, reports[:before]...)
		b.Open(Source{}, time.Time{}, Opening{Date: tuesday, Held: []Held{held("", "A", "FRCF28", 100)}})
		if play(b, reports[before:]...); nets(b) != "A FRCF28 102" {
			t.Errorf("opened after %d reports, the position is %s", before, nets(b))
		}
		if b.Roll(); b.CanOpen(tuesday) == nil || b.CanOpen(tuesday+1) != nil {
			t.Error("only a date that has not been carried can be opened")
		}
	}
}

func TestABookForgetsOldDaysAndKeepsTheirPositions(t *testing.T) {
	b, start := New(Rules{}), time.Date(2026, time.March, 9, 13, 0, 0, 0, time.UTC)
	on := func(day int) string { return "60=" + start.AddDate(0, 0, day).Format("20060102-15:04:05") + "|" }
	play(b, "37=gtc|11=g|59=1|"+ack)
	var sizes []int
	for day := range 60 {
		for i := range 10 {
			// Each order's end is never told, and each day has a contract of its own that ends flat.
			id := fmt.Sprintf("37=%03d%d|11=%03[1]d%[2]d|", day, i)
			play(b, on(day)+id+ack, on(day)+id+fill10, on(day)+trade(1000+10*day+i, fmt.Sprintf("55=D%03d|54=%d", day, 1+i%2)), on(day)+id+"35=9|39=1")
		}
		for range 3 { // days with no reports are not counted
			b.Roll()
			b.Forget(start.AddDate(1, 0, 0))
		}
		stored, err := b.MarshalBinary()
		if b = New(Rules{}); err != nil || b.UnmarshalBinary(stored) != nil {
			t.Fatal("the book cannot be stored", err)
		}
		sizes = append(sizes, len(stored))
	}
	if sizes[59] > sizes[10]*11/10 {
		t.Errorf("the book grows: %v", sizes)
	}
	got, _ := json.Marshal(b.Positions())
	if want := `"net":6000,"opening":6000,"bought":0,"sold":0,"average_buy":null,"average_sell":null,"buying":430,"selling":0}]`; !strings.HasSuffix(string(got), want) {
		t.Errorf("the positions are %s", got)
	}
	alerts := play(b, on(58)+"37=0580|"+fill10, on(57)+"37=0570|11=|"+fill10, on(60)+"37=0590|11=|17=h|19=f1|150=H", on(60)+"37=gtc|11=g|"+fill10)
	if p := b.Positions()[0]; alerts != "TOO_OLD" || fmt.Sprint(p.Net, p.Opening, p.Bought) != "6000 5990 10" {
		t.Errorf("two replays, a bust and a fill give %q and %+v", alerts, p)
	}
}
