package reports_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/fix/reports"
	"github.com/fixcall/fixcall/internal/wire"
)

// Reports for a buy of 30. A field that comes earlier in a line overrides one of these.
const (
	defaults = "|35=8|37=1|11=a|55=FRCF28|54=1|38=30|31=4.80|60=20260309-13:00:00"
	ack      = "17=n|150=0|39=0|14=0|151=30"
	fill10   = "17=f1|150=F|39=1|32=10|14=10|151=20"
	fill20   = "17=f2|150=F|39=2|32=20|14=30|151=0"
	bust10   = "17=h|19=f1|150=H|39=0|32=10|14=0|151=30"
	cancel   = "17=c|150=4|39=4|14=0|151=0"
	later    = "60=20260309-13:00:01|"
	nextDay  = "60=20260310-13:00:00|"
)

func read(line string) (r follow.Report, fault *reports.Fault) {
	var m wire.Message
	_ = m.Parse(wire.FromDisplay(line))
	fault = reports.Read(&m, &r)
	r.Asked = m.Has(wire.OrdStatusReqID)
	return r, fault
}

// play describes an order after some reports: its status, what traded, any unseen, what is left, and the alerts.
func play(t *testing.T, lines []string) string {
	var (
		o      follow.Order
		moved  follow.Quantity
		alerts string
	)
	for _, line := range lines {
		r, fault := read(line + defaults)
		if fault != nil {
			t.Fatalf("%s: %v", line, fault)
		}
		step := o.Follow(&r)
		o.Apply(&step.Change)
		moved = moved.Plus(step.Fill.Standing()).Minus(step.Before.Standing())
		for _, alert := range step.Alerts {
			alerts += " " + string(alert.Code)
		}
	}
	if moved != o.Traded {
		t.Errorf("the steps moved a position by %v, and the order has traded %v", moved, o.Traded)
	}
	return strings.Replace(fmt.Sprintf("%v %v+%v %v%s", o.Status, o.Traded, o.Unseen, o.Leaves, alerts), "+0 ", " ", 1)
}

func TestAnOrderIsFollowed(t *testing.T) {
	type lines = []string
	for name, c := range map[string]struct {
		lines lines
		want  string
	}{
		"A.1.a, filled":                   {lines{ack, fill10, fill20}, "filled 30 0"},
		"A.1.b, done for the day":         {lines{ack, fill10, "17=d|150=3|39=3|14=10|151=0"}, "done_for_day 10 20"},
		"pending new":                     {lines{"17=p|150=A|39=A|14=0|151=30"}, "pending 0 30"},
		"B.1.c, filled under a cancel":    {lines{ack, "17=p|11=b|41=a|150=6|39=6|14=0|151=30", "39=6|32=30|" + fill20, "35=9|11=b|41=a|39=2|102=0"}, "filled 30 0"},
		"C.1.c, a filled order is raised": {lines{ack, fill10, fill20, "17=r|11=b|41=a|150=5|39=1|38=50|14=30|151=20"}, "working 30 20"},
		"C.3.c, cut to what has filled":   {lines{ack, fill10, "17=r|11=b|41=a|150=5|39=2|38=10|14=10|151=0"}, "filled 10 0"},
		"replaced under a pending cancel": {lines{
			ack, "17=e|11=b|41=a|150=E|39=E|38=50|14=0|151=50", "17=p|11=c|41=b|150=6|39=6|14=0|151=30",
			"17=r|11=b|41=a|150=5|39=6|38=50|14=0|151=50", "17=f|11=b|150=F|39=6|38=50|32=40|14=40|151=10", "11=c|41=b|38=50|14=40|" + cancel,
		}, "cancelled 40 0"},
		"a pending rise":                  {lines{ack, "17=p|11=b|150=E|39=E|38=90|14=0|151=90"}, "working 0 30"},
		"cancelled under a pending rise":  {lines{ack, "39=E|" + cancel}, "cancelled 0 0"},
		"F.1.a, a duplicate":              {lines{ack, "17=r|150=8|39=0|103=6|14=0", "17=s|150=8|39=8|103=6|14=0|151=0"}, "working 0 30"},
		"F.1.c, accepted, then rejected":  {lines{ack, "17=r|150=8|39=8|14=0|151=0"}, "rejected 0 0"},
		"a change refused as an order is": {lines{ack, "17=r|11=b|150=8|39=8|14=0|151=0"}, "working 0 30"},
		"rejected after a fill":           {lines{ack, fill10, "17=r|150=8|39=8|14=0"}, "working 10 20 IMPOSSIBLE_STATE"},
		"a refusal says it is cancelled":  {lines{ack, "35=9|11=b|41=a|39=4|102=0"}, "cancelled 0 0"},
		"a refusal overtakes the fills":   {lines{ack, "35=9|11=b|41=a|39=2|102=0", fill10, fill20}, "filled 30 0"},
		"a refusal of an unknown id":      {lines{ack, "35=9|11=b|41=x|39=8|102=1"}, "working 0 30"},
		"H.1.a, renewed the next day":     {lines{ack, fill10, "17=d|150=3|39=3|14=10|151=20", nextDay + "17=e|150=D|39=1|14=10|151=20"}, "working 10 20"},
		"an ExecID again the next day":    {lines{ack, fill10, nextDay + "14=20|151=10|" + fill10, "43=Y|" + fill10}, "working 20 10"},
		"reinstated":                      {lines{ack, cancel, "17=d|150=D|39=0|14=0|151=30"}, "working 0 30"},
		"a cancelled order is replaced":   {lines{ack, cancel, "17=r|150=5|39=0|14=0|151=30"}, "cancelled 0 0 IMPOSSIBLE_STATE"},
		"a fill after a cancel":           {lines{ack, cancel, fill10}, "cancelled 10 0 IMPOSSIBLE_STATE"},
		"fills before the acknowledgment": {lines{fill10, fill20, ack}, "filled 30 0"},
		"an end before it":                {lines{cancel, ack}, "cancelled 0 0"},
		"a fill before its replacement's": {lines{ack, "11=b|38=50|151=40|" + fill10, "17=r|11=b|41=a|150=5|39=0|38=50|14=0|151=50"}, "working 10 40"},
		"a replacement counts from zero":  {lines{ack, fill10, "17=r|37=2|11=b|41=a|150=5|39=0|38=20|14=0|151=20", "37=2|11=b|38=20|14=20|" + fill20}, "filled 30 0"},
		"replays, marked or not":          {lines{ack, fill10, "43=Y|" + ack, "97=Y|" + fill10, fill10}, "working 10 20"},
		"an old restatement again":        {lines{ack, "17=d|150=D|39=0|38=20|14=0|151=20", "17=e|150=D|39=0|38=10|14=0|151=10", "17=d|150=D|39=0|38=20|14=0|151=20"}, "working 0 10"},
		"a replay with other terms":       {lines{fill10, "31=4.81|" + fill10}, "working 10 20 CONFLICT"},
		"a replay under a new ExecID":     {lines{fill10, "97=Y|17=x|" + fill10}, "working 10 20 CONFLICT"},
		"fills with no ExecID":            {lines{"17=0|" + fill10, "17=0|" + fill10, "17=0|14=20|151=10|" + fill10}, "working 20 10"},
		"a missed fill":                   {lines{ack, fill20}, "filled 20+10 0 GAP"},
		"filled, with no CumQty":          {lines{ack, "14=|" + fill20}, "filled 20+10 0 GAP"},
		"a missed fill comes":             {lines{ack, fill20, fill10}, "filled 30 0 GAP"},
		"a missed fill is busted":         {lines{ack, fill20, "39=1|14=20|151=10|" + bust10, fill10}, "working 20 10 GAP UNKNOWN_TRADE"},
		"a missed bust":                   {lines{ack, fill10, "17=0|150=I|39=0|14=0|151=30|790=q"}, "working 10+-10 30 SHORTFALL"},
		"a missed bust comes":             {lines{ack, fill10, "17=0|150=I|39=0|14=0|151=30|790=q", bust10}, "working 0 30 SHORTFALL"},
		"another's old status answer":     {lines{ack, fill10, "17=0|150=I|39=0|14=0|151=30"}, "working 10 20"},
		"an overfill":                     {lines{ack, fill10, fill20, "17=f3|150=F|39=2|32=10|14=40|151=0"}, "filled 40 0 OVERFILL"},
		"one that CumQty hides":           {lines{ack, fill10, fill20, "17=f3|" + fill20}, "filled 50 0 SHORTFALL OVERFILL"},
		"a change of side":                {lines{ack, "54=2|" + fill10}, "working 10 20 IMPOSSIBLE_STATE"},
		"a bust marked as resent":         {lines{ack, fill10, "97=Y|" + bust10}, "working 0 30"},
		"a fill again after its bust":     {lines{ack, fill10, bust10, fill10, bust10}, "working 0 30"},
		"a bust before its fill":          {lines{ack, bust10, bust10, fill10}, "working 0 30 UNKNOWN_TRADE"},
		"a bust overtakes another fill":   {lines{ack, fill10, later + "39=1|14=20|151=10|" + bust10, fill20}, "working 20 10 GAP"},
		"a bust by trade id":              {lines{"6032=7|527=8|" + fill10, "19=|527=8|" + bust10}, "working 0 30"},
		"a trade id in ExecRefID":         {lines{"880=7|" + fill10, "19=7|" + bust10}, "working 0 30"},
		"a bust under the fill's ExecID":  {lines{fill10, "19=|17=f1|" + bust10, "19=|17=f1|" + bust10}, "working 0 30"},
		"a bust that names nothing":       {lines{fill10, "19=|" + bust10, "19=|" + bust10}, "working 0 30"},
		"one of a sweep's fills":          {lines{"880=7|" + fill10, "880=7|" + fill20, "19=|880=7|39=1|14=20|151=10|" + bust10}, "working 20 10"},
		"FIX 4.2's fills and bust":        {lines{"150=1|" + fill10, "150=2|" + fill20, "20=1|150=1|39=1|14=20|151=10|" + bust10}, "working 20 10"},
		"CME's bust":                      {lines{"17=7001:M:123456789|" + fill10, "17=h|19=123456789|20=1|150=H|39=H|32=10|14=0"}, "working 0 20"},
		"B3's, of a working order":        {lines{fill10, "151=20|" + bust10, "14=20|" + fill20}, "filled 20 0"},
		"B3's, of a filled one":           {lines{fill10, fill20, "39=Z|14=20|151=0|" + bust10}, "filled 20 0"},
		"a bust that stays in CumQty":     {lines{fill10, "39=1|14=10|151=20|" + bust10, fill20}, "filled 20 0 BUST_KEPT"},
		"two busts of one fill":           {lines{fill10, bust10, "17=i|" + bust10}, "working 0 30 IMPOSSIBLE_STATE"},
		"J.1.b, a fill in a bust's place": {lines{fill10, "14=10|" + cancel, "39=4|151=0|" + bust10, "17=f|150=F|39=4|32=4|14=4|151=0"}, "cancelled 4 0"},
		"J.1.d, corrected, then busted":   {lines{fill10, "17=g|19=f1|150=G|39=1|32=4|14=4|151=26", "19=g|32=4|" + bust10}, "working 0 30"},
		"a correction to nothing":         {lines{fill10, "150=G|32=0|" + bust10}, "working 0 30"},
		"a correction before its fill":    {lines{ack, "17=g|19=f1|150=G|39=1|32=4|14=4|151=26", fill10}, "working 4 26 UNKNOWN_TRADE GAP"},
		"corrections with no figures":     {lines{fill10, "17=g|19=f1|150=G|32=20", "17=h|19=g|150=G|32=5"}, "working 5 25"},
		"a chain of them in reverse":      {lines{fill10, "17=h|19=g|150=G|32=5", "17=g|19=f1|150=G|32=20"}, "working 5 25 UNKNOWN_TRADE"},
		"two of one fill in reverse":      {lines{fill10, later + "17=h|19=f1|150=G|32=5", "17=g|19=f1|150=G|32=20"}, "working 5 25"},
		"CME's bust before its fill":      {lines{ack, later + "17=h|19=f2|20=1|150=H|39=H|32=30|14=0", "32=30|" + fill20}, "filled 0 0 UNKNOWN_TRADE"},
		"a late ack after a bust":         {lines{later + "151=20|" + bust10, fill10, ack}, "working 0 20 UNKNOWN_TRADE"},
		"ids again after a bust":          {lines{"880=1|" + fill10, bust10, nextDay + "880=2|" + fill10}, "working 10 20"},
		"a bust of today's namesake":      {lines{"880=1|" + fill10, nextDay + "17=x|880=1|32=5|14=15|151=15|" + fill10, nextDay + "17=f1|19=|880=1|32=5|39=1|14=10|151=20|" + bust10}, "working 10 20"},
		"a cut with no OrderQty":          {lines{ack, "17=d|150=D|39=0|38=|14=0|151=10", "38=|39=1|151=0|" + fill10}, "filled 10 0"},
		"a bust of a trade id used again": {lines{"880=1|" + fill10, bust10, nextDay + "17=i|19=|880=1|32=5|" + bust10}, "working 0 30 UNKNOWN_TRADE"},
		"a leg":                           {lines{"442=2|32=75|14=75|" + fill10}, "unknown 75 0"},
		"fractions":                       {lines{"38=0.3|32=0.1|14=.1|151=0.2|" + fill10, "38=0.3|32=0.2|14=0.30|" + fill20}, "filled 0.3 0"},
	} {
		if got := play(t, c.lines); got != c.want {
			t.Errorf("%s: %s; want %s", name, got, c.want)
		}
	}
}

func TestAnOrdersMemoryIsBounded(t *testing.T) {
	var o follow.Order
	for n := range int64(follow.MaxFills + 10) {
		id, sum := fmt.Sprint(n), follow.Figure{Quantity: follow.Whole(n + 1), Stated: true}
		for _, r := range []follow.Report{
			{Event: follow.Traded, ExecID: id, Last: follow.Whole(1), Cumulative: sum},
			{Event: follow.Traded, ExecID: fmt.Sprint(n / 2), Last: follow.Whole(1)},
			{Event: follow.Restated, ExecID: "r" + id, Cumulative: sum},
		} {
			step := o.Follow(&r)
			o.Apply(&step.Change)
		}
	}
	if o.Filled() != follow.Whole(follow.MaxFills+10) || len(o.Fills) != follow.MaxFills || len(o.Heard) > 256 {
		t.Errorf("it has filled %v, and keeps %d fills and %d marks", o.Filled(), len(o.Fills), len(o.Heard))
	}
}

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	for line, want := range map[string]string{
		"32=|" + fill10:                      "true LastQty (32) is missing or zero",
		"32=-5|" + fill10:                    `true LastQty (32) "-5" is not a plain number`,
		"32=1000000000000|" + fill10:         "true LastQty (32)",
		"32=0.0000000000000000001|" + fill10: "true LastQty (32)",
		"31=abc|" + fill10:                   `false LastPx (31) "abc" is not a plain decimal number`,
		"14=1e3|" + fill10:                   `false CumQty (14) "1e3" is not`,
		"150=?":                              `false ExecType (150) "?" is not one of FIX's`,
		"39=0":                               "false ExecType (150) is missing",
	} {
		if _, fault := read(line + defaults); fault == nil || !strings.HasPrefix(fmt.Sprint(fault.Uncounted, " ", fault), want) {
			t.Errorf("%s: %v; want %s", line, fault, want)
		}
	}
}

func TestAContractIsAllOfItsFields(t *testing.T) {
	january, _ := read("55=ZZ|200=202701|205=5|201=1|202=10.50")
	again, _ := read("55=ZZ|200=202701|541=20270105|201=1|202=10.5")
	march, _ := read("55=ZZ|200=202703")
	bare, _ := read("55=ZZ|48=9")
	if c := january.Contract; c != again.Contract || c.Agrees(march.Contract) || !c.Agrees(bare.Contract) ||
		bare.Contract.Over(c).String() != "ZZ 202701 20270105 call 10.5 9" {
		t.Errorf("the contracts are %v, %v, %v and %v", c, again.Contract, march.Contract, bare.Contract)
	}
}
