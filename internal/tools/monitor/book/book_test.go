package book

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/fixcall/fixcall/internal/wire"
)

// Reports for a buy of 30 FRCF28. A field that comes earlier in a line overrides one of these.
const (
	defaults = "|35=8|115=BROKER1|37=1|11=a|55=FRCF28|54=1|38=30|31=4.80|60=20260309-13:00:00"
	ack      = "17=n|150=0|39=0|14=0|151=30"
	fill10   = "17=f1|150=F|39=1|32=10|14=10|151=20"
	fill20   = "17=f2|150=F|39=2|32=20|14=30|151=0"
	cancel   = "17=c|150=4|39=4|14=0|151=0"
	nextDay  = "60=20260310-13:00:00|"
)

// play applies lines, each of which may begin with "feed:", and returns the alerts' codes.
func play(b *Book, lines ...string) string {
	var events []Event
	for _, line := range lines {
		name, fields, named := strings.Cut(line, ": ")
		if !named {
			name, fields = "", line
		}
		events = append(events, b.Apply(Source{Feed: "feed" + name}, wire.FromDisplay(fields+defaults))...)
	}
	return codes(events)
}

func sums(b *Book) (net, working int64) {
	for _, p := range b.Positions() {
		net, working = net+p.Net.Floor, working+p.Buying.Floor+p.Selling.Floor
	}
	return net, working
}

type lines = []string

// story is what some reports must come to.
type story struct {
	lines        lines
	net, working int64
	alerts       string
}

func check(t *testing.T, stories map[string]story) {
	for name, c := range stories {
		b := New(Rules{})
		alerts := play(b, c.lines...)
		if net, working := sums(b); alerts != c.alerts || net != c.net || working != c.working {
			t.Errorf("%s: net %d, working %d, alerts %q; want %d, %d, %q", name, net, working, alerts, c.net, c.working, c.alerts)
		}
	}
}

func TestReports(t *testing.T) {
	check(t, map[string]story{
		"a partial fill":                  {lines{ack, fill10}, 10, 20, ""},
		"a short sale":                    {lines{"54=5|" + fill10}, -10, 0, ""},
		"replays, flagged or not":         {lines{ack, fill10, "43=Y|" + ack, "97=Y|" + fill10, fill10}, 10, 20, ""},
		"a replay with other terms":       {lines{fill10, "31=4.81|" + fill10}, 10, 0, "CONFLICT"},
		"a replay with another time":      {lines{fill10, "60=20260309-14:00:00|" + fill10}, 10, 0, "CONFLICT"},
		"an ExecID in two instruments":    {lines{fill10, "55=FRCF29|" + fill10}, 20, 0, ""},
		"ids that start again each day":   {lines{ack, fill10, fill20, nextDay + ack, nextDay + fill10}, 40, 20, ""},
		"the same, with fills only":       {lines{fill10, nextDay + fill10}, 20, 0, ""},
		"an order that lasts days":        {lines{ack, fill10, nextDay + fill20}, 30, 0, ""},
		"fills only, past an amendment":   {lines{fill10, fill20, "17=f3|150=F|39=1|38=50|32=10|14=40|151=10"}, 40, 0, ""},
		"an overfill":                     {lines{ack, fill10, fill20, "17=f3|150=F|39=2|32=10|14=40|151=0"}, 40, 0, "OVERFILL"},
		"an overfill that CumQty hides":   {lines{ack, fill10, fill20, "17=f3|" + fill20}, 50, 0, "IMPOSSIBLE_STATE OVERFILL"},
		"a fill after a cancel":           {lines{ack, cancel, fill10}, 10, 0, "IMPOSSIBLE_STATE"},
		"a cancelled order comes back":    {lines{ack, cancel, "17=r|150=5|39=0|14=0|151=30"}, 0, 0, "IMPOSSIBLE_STATE"},
		"a filled order is cancelled":     {lines{ack, fill10, fill20, "14=30|" + cancel}, 30, 0, "IMPOSSIBLE_STATE"},
		"a traded order is rejected":      {lines{ack, fill10, "17=r|150=8|39=8|14=0"}, 10, 20, "IMPOSSIBLE_STATE"},
		"a change of side":                {lines{ack, "54=2|" + fill10}, -10, 20, "IMPOSSIBLE_STATE"},
		"filled too soon":                 {lines{ack, "39=2|" + fill10}, 10, 0, "IMPOSSIBLE_STATE"},
		"more left than was ordered":      {lines{ack, "151=30|" + fill10}, 10, 20, "IMPOSSIBLE_STATE"},
		"a missed fill":                   {lines{ack, fill20}, 20, 0, "GAP"},
		"a missed fill, resent":           {lines{ack, fill20, "43=Y|" + fill10}, 30, 0, "GAP"},
		"a GTC order's earlier fills":     {lines{"59=1|" + fill20}, 20, 0, ""},
		"a restated order":                {lines{"17=d|150=D|39=1|14=10|151=20", fill20}, 20, 0, ""},
		"status answers":                  {lines{ack, fill10, "17=0|150=I|39=0|14=0", "17=0|150=I|39=8|37=NONE|55="}, 10, 20, ""},
		"a refused duplicate":             {lines{ack, "17=r|150=8|39=0|14=0", "35=9|39=8"}, 0, 30, ""},
		"a refusal of nonsense":           {lines{"17=r|150=8|39=8|37=NONE|38=1.5|55="}, 0, 0, ""},
		"a pending amendment":             {lines{ack, "17=p|150=E|39=E|38=90|14=0"}, 0, 30, ""},
		"a faster feed of fills":          {lines{"b: " + fill10, "b: " + fill20, ack, fill10, fill20}, 30, 0, ""},
		"a bust":                          {lines{ack, fill10, "17=h|19=f1|150=H|39=0|14=0|151=30", "14=20|39=1|151=10|" + fill20}, 20, 10, ""},
		"a bust that stays in CumQty":     {lines{ack, fill10, "17=h|19=f1|150=H|39=1|14=10|151=20", fill20}, 20, 0, ""},
		"a bust that reopens the order":   {lines{ack, fill10, fill20, "17=h|19=f2|150=H|39=1|14=10|151=20"}, 10, 20, ""},
		"a bust that does not":            {lines{ack, fill10, fill20, "17=h|19=f2|150=H|39=H|14=0|151=0"}, 10, 0, ""},
		"a bust by trade id":              {lines{"6032=7|" + fill10, "17=h|6032=7|150=H|37=NONE"}, 0, 0, ""},
		"a bust, and the fill's replay":   {lines{fill10, "17=h|19=f1|150=H", "17=h|19=f1|150=H", fill10}, 0, 0, ""},
		"two busts of one fill":           {lines{fill10, "17=h|19=f1|150=H", "17=i|19=f1|150=H"}, 0, 0, "IMPOSSIBLE_STATE"},
		"a bust of nothing":               {lines{fill10, "17=h|19=f9|150=H"}, 10, 0, "UNKNOWN_TRADE"},
		"a chain of corrections":          {lines{ack, fill10, "17=g|19=f1|150=G|32=20", "17=h|19=g|150=G|32=5"}, 5, 25, ""},
		"a correction past the order":     {lines{ack, fill10, "17=g|19=f1|150=G|32=40"}, 40, 0, "OVERFILL"},
		"FIX 4.2's fill and bust":         {lines{"150=1|" + fill10, "150=2|" + fill20, "17=h|20=1|19=f1|150=1"}, 20, 0, ""},
		"a strategy's legs":               {lines{"442=2|55=DDIF28|32=37|" + fill10}, 37, 0, ""},
		"a fill with no quantity":         {lines{"32=|" + fill10, "32=-5|" + fill10, "31=abc|" + fill10}, 0, 0, "BAD_MESSAGE BAD_MESSAGE BAD_MESSAGE"},
		"a fill with a bad CumQty":        {lines{"14=x|32=10.00|" + fill10}, 10, 0, "BAD_MESSAGE"},
		"EntryPoint reuses a ClOrdID":     {lines{"6=0|" + ack, cancel, "37=2|17=m|" + ack, "37=2|17=r|150=5|39=5|41=a|38=40|14=0|151=40"}, 0, 40, ""},
		"EntryPoint amends below CumQty":  {lines{ack, fill10, "38=5|14=10|" + cancel}, 10, 0, ""},
		"EntryPoint triggers a stop":      {lines{ack, "17=t|636=Y|" + ack}, 0, 30, ""},
		"done for the day after a cancel": {lines{ack, cancel, "17=d|150=3|39=3|14=0"}, 0, 0, ""},
	})
}

func TestAReportFindsItsOrder(t *testing.T) {
	check(t, map[string]story{
		"a pending cancel outranks a replace": {lines{ack, "17=p|11=b|41=a|150=E|39=E|14=0|151=30", "17=q|11=c|41=b|150=6|39=6|14=0|151=30",
			"17=r|11=b|41=a|150=5|39=6|38=50|14=0|151=50", "17=f|11=b|150=F|39=6|38=50|32=40|14=40|151=10", "11=c|41=b|38=50|14=40|" + cancel}, 40, 0, ""},
		"a new OrderID at a replace":        {lines{ack, fill10, "37=2|11=b|41=a|17=r|150=5|39=1|14=10|151=20", "37=2|11=b|" + fill20, fill10}, 30, 0, ""},
		"the same, with no 41":              {lines{ack, fill10, "11=b|41=a|17=p|150=E|39=E|14=10|151=20", "37=2|11=b|17=r|150=5|39=1|14=10|151=20"}, 10, 20, ""},
		"the same, and then a bust":         {lines{ack, fill10, "37=2|11=b|41=a|17=r|150=5|39=1|14=10|151=20", "37=2|17=h|19=f1|150=H|39=0|14=0|151=20"}, 0, 20, ""},
		"a faster feed has the new OrderID": {lines{ack, fill10, "b: 37=2|11=b|" + fill20, "37=2|11=b|41=a|17=r|150=5|39=1|14=10|151=20"}, 30, 0, "GAP"},
		"fills alone, and a bust across it": {lines{fill10, "37=2|11=b|17=f2|14=20|151=10|" + fill10, "37=2|11=b|17=h|19=f1|150=H|39=1|14=10|151=20",
			"37=2|11=b|17=f3|14=20|151=10|" + fill10}, 20, 0, "GAP"},
		"a fill overtakes the new OrderID":           {lines{ack, fill10, "11=b|41=a|17=p|150=E|39=E|14=10|151=20", "37=2|11=b|" + fill20}, 30, 0, ""},
		"an OrderID only once accepted":              {lines{"37=NONE|17=p|150=A|39=A|14=0|151=30", ack, fill10}, 10, 20, ""},
		"pending, then refused":                      {lines{"37=NONE|17=p|150=A|39=A|14=0|151=30", "37=NONE|17=r|150=8|39=8"}, 0, 0, ""},
		"accepted, then refused":                     {lines{ack, "17=r|150=8|39=8|14=0|151=0"}, 0, 0, ""},
		"a duplicate refused with no OrderID":        {lines{ack, "37=NONE|17=r|150=8|39=8|14=0|151=0"}, 0, 30, ""},
		"a refusal says that it is gone":             {lines{ack, "35=9|11=b|41=a|39=4|55="}, 0, 0, ""},
		"a fill with no acknowledgment":              {lines{fill10, "37=2|11=b|" + ack}, 10, 50, ""},
		"a bust before its fill":                     {lines{"17=h|19=f1|150=H|37=NONE", "97=Y|17=h|19=f1|150=H|37=NONE", fill10, fill10}, 0, 0, "UNKNOWN_TRADE"},
		"fills that name no order":                   {lines{"37=|11=|" + fill10, "37=|11=|" + fill10, "37=|11=|" + fill20, "37=|11=|17=h|19=f1|150=H"}, 20, 0, ""},
		"yesterday's replays under a reused OrderID": {lines{ack, fill10, "14=10|" + cancel, nextDay + ack, fill10, "14=10|" + cancel}, 10, 30, ""},
		"a fill of an unknown ExecType":              {lines{ack, "150=X|" + fill10}, 0, 30, "BAD_MESSAGE"},
		"B3 busts a finished order":                  {lines{ack, fill10, fill20, "17=h|19=f2|150=H|39=Z|32=20|14=10|151=0"}, 10, 0, ""},
		"B3 refills an iceberg":                      {lines{ack, fill10, "17=d|198=7|150=D|39=1|14=10|151=20"}, 10, 20, ""},
		"a wrapper with no message":                  {lines{"35=n|212=5|213=hello"}, 0, 0, "BAD_MESSAGE"},
	})
}

func TestABustThatOvertakesItsFillSparesYesterdaysNamesake(t *testing.T) {
	const today = nextDay + "880=1|31=4.90|"
	for name, figures := range map[string][2]string{"CumQty falls": {"14=10|151=20", "14=20|151=10"}, "CumQty stays": {"14=20|151=10", "14=20|151=10"}} {
		b := New(Rules{})
		alerts := play(b, "59=1|"+ack, "880=1|"+fill10, today+"17=h|150=H|39=1|32=10|"+figures[0], today+"17=f9|"+figures[1]+"|"+fill10)
		fills := b.Fills()
		if net, _ := sums(b); alerts != "UNKNOWN_TRADE" || net != 10 || fills[0].Busted || !fills[1].Busted {
			t.Errorf("%s: net %d, alerts %q, fills %+v", name, net, alerts, fills)
		}
	}
}

func TestAveragesComeFromTheFillsAsCorrected(t *testing.T) {
	b := New(Rules{})
	play(b, "6=0|31=4.7999999999999998|"+fill10, "6=0|"+fill20, "17=g|19=f2|150=G|32=20|31=-0.10")
	if got := b.Positions()[0].AverageBuy.String(); got != "1.53333333" {
		t.Errorf("the average is %s", got)
	}
}

func TestLimitsAlertOnceForEachCrossing(t *testing.T) {
	var trades []string
	for i, terms := range []string{"1=A", "1=B", "1=A", "1=A", "1=A|54=2", "1=A|54=2", "1=A", "55=DOLJ26|54=2|32=20|14=20|151=10"} {
		trades = append(trades, fmt.Sprintf("%s|37=%d|%s", terms, i, fill10))
	}
	for text, want := range map[string]string{
		"15":                           "[1 7]",
		"symbol=frc*,max=15":           "[1]",
		"account=*,symbol=FRC*,max=15": "[2 6]",
		"account=B,max=15":             "[]",
		"session=BROKER2,max=0":        "[]",
		"40":                           "[]",
	} {
		var limits Limits
		if err := limits.Set(text); err != nil {
			t.Fatal(err)
		}
		b := New(Rules{Limits: limits})
		var alerted []int
		for i, trade := range trades {
			if play(b, trade) == string(PositionLimit) {
				alerted = append(alerted, i)
			}
		}
		if got := fmt.Sprint(alerted); got != want {
			t.Errorf("%s alerts at trades %s, want %s", text, got, want)
		}
	}
}

func TestABurstGoesByTheReportsOwnTimes(t *testing.T) {
	b := New(Rules{Burst: Burst{Count: 3, Within: 5 * time.Second}})
	var alerted []int
	for i, second := range []int{0, 4, 8, 12, 13, 14, 15, 40, 41, 42} {
		refusal := fmt.Sprintf("35=9|11=%d|60=20260309-13:00:%02d", i, second)
		if play(b, refusal, "43=Y|"+refusal, fmt.Sprintf("115=OTHER%d|11=x%[1]d|%s", i, refusal)) != "" {
			alerted = append(alerted, second)
		}
	}
	if got := fmt.Sprint(alerted); got != "[13 42]" {
		t.Errorf("the alerts came at seconds %s", got)
	}
}

// One order's life reaches the book by a full feed and a feed of fills, at any two speeds, with replays.
func TestNoInterleavingOfSoundFeedsRaisesAnAlert(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		full, fills := []string{ack}, []string(nil)
		ordered, filled, working := 30, 0, 30
		for i := 0; working > 0 && i < 8; i++ {
			switch n := rapid.IntRange(1, working).Draw(t, "quantity"); rapid.IntRange(0, 5).Draw(t, "step") {
			case 0:
				working = 0
				full = append(full, fmt.Sprintf("17=%d|150=4|39=4|38=%d|14=%d|151=0", i+1, ordered, filled))
			case 1, 2:
				working = rapid.IntRange(1, 50).Draw(t, "left")
				ordered = filled + working
				full = append(full, fmt.Sprintf("17=%d|150=5|39=5|38=%d|14=%d|151=%d", i+1, ordered, filled, working))
			default:
				filled, working = filled+n, working-n
				full = append(full, fmt.Sprintf("17=%d|150=F|39=%d|38=%d|32=%d|14=%d|151=%d", i+1, 2-min(working, 1), ordered, n, filled, working))
				fills = append(fills, "b: "+full[len(full)-1])
			}
		}
		var arrived []string
		for feeds := [2][]string{full, fills}; len(feeds[0])+len(feeds[1]) > 0; {
			switch from := rapid.IntRange(0, 2).Draw(t, "feed"); {
			case from == 2 && len(arrived) > 0:
				arrived = append(arrived, rapid.SampledFrom(arrived).Draw(t, "replay"))
			case len(feeds[from%2]) == 0:
				from++
				fallthrough
			default:
				arrived, feeds[from%2] = append(arrived, feeds[from%2][0]), feeds[from%2][1:]
			}
		}
		b := New(Rules{})
		alerts := play(b, arrived...)
		if net, left := sums(b); alerts != "" || net != int64(filled) || left != int64(working) {
			t.Fatalf("net %d, working %d, alerts %q; want %d and %d from\n%s", net, left, alerts, filled, working, strings.Join(arrived, "\n"))
		}
	})
}
