package book

import "testing"

// A TradeCaptureReport of fill10's trade, whose side ends with its own account.
const (
	captured = "35=AE|571=r1|32=10|1=A"
	takeBack = "35=AE|571=r2|572=r1|487=1"
	reported = "1=A|" + fill10
)

func TestTradeCaptureReports(t *testing.T) {
	check(t, map[string]story{
		"a trade, and its replays":    {lines{captured, captured, "97=Y|" + captured}, 10, 0, ""},
		"a replay with other terms":   {lines{captured, "32=20|" + captured}, 10, 0, "CONFLICT"},
		"two of one match":            {lines{"880=m|" + captured, "880=m|571=r2|" + captured}, 20, 0, ""},
		"one trade, reported anew":    {lines{"880=m|" + captured, "880=m|570=Y|571=r2|" + captured}, 10, 0, ""},
		"one ExecID, reported anew":   {lines{"17=e|" + captured, "17=e|571=r2|" + captured}, 10, 0, ""},
		"a cancel, twice":             {lines{captured, takeBack, takeBack, captured}, 0, 0, ""},
		"a cancel under its own id":   {lines{captured, "856=6|" + captured, captured}, 0, 0, ""},
		"a cancel by trade id":        {lines{"1003=t|" + captured, "35=AE|571=r2|1003=t|150=H"}, 0, 0, ""},
		"a cancel first":              {lines{takeBack, captured}, 0, 0, "UNKNOWN_TRADE"},
		"corrections, and a replay":   {lines{captured, "571=r2|572=r1|487=2|32=7|" + captured, "571=r3|572=r2|487=2|32=4|" + captured, "571=r2|572=r1|487=2|32=7|" + captured}, 4, 0, ""},
		"a correction under its id":   {lines{captured, "487=2|32=7|" + captured, captured}, 7, 0, ""},
		"a correction of the symbol":  {lines{captured, "571=r2|572=r1|487=2|55=FRCF29|32=3|" + captured, "571=r2|572=r1|487=2|55=FRCF29|32=3|" + captured}, 3, 0, ""},
		"an alleged trade":            {lines{"856=1|" + captured}, 0, 0, "BAD_MESSAGE"},
		"no quantity":                 {lines{"32=x|" + captured}, 0, 0, "BAD_MESSAGE"},
		"told by both, by ExecID":     {lines{ack, reported, "17=f1|37=|11=|" + captured}, 10, 20, ""},
		"the capture first":           {lines{ack, "17=f1|" + captured, reported, fill20}, 30, 0, ""},
		"the same, with no order":     {lines{ack, "880=m|37=|11=|" + captured, "880=m|" + reported, fill20, takeBack}, 20, 0, ""},
		"the same, with no shared id": {lines{ack, captured, reported, reported, captured}, 10, 20, ""},
		"571 is the ExecID":           {lines{ack, reported, "571=f1|37=|11=|" + captured}, 10, 20, ""},
		"both, with other terms":      {lines{ack, reported, "17=f1|32=20|" + captured}, 10, 20, "CONFLICT"},
		"another trade of the order":  {lines{ack, "880=m|" + reported, "880=n|" + captured}, 20, 10, ""},
		"busted by the other":         {lines{"17=f1|" + captured, "17=h|19=f1|150=H"}, 0, 0, ""},
		"busted by both":              {lines{ack, reported, "17=f1|" + captured, takeBack, "17=h|19=f1|150=H|39=0|14=0|151=30"}, 0, 30, ""},
		"only captures tell of fills": {lines{ack, captured, "571=r2|32=20|" + captured}, 30, 0, ""},
		"captures on a faster feed":   {lines{"b: 17=f1|" + captured, "b: 571=r2|17=f2|32=20|" + captured, ack, reported, fill20}, 30, 0, ""},
	})
}

func TestOnlyTheReadersSidesOfATradeCount(t *testing.T) {
	const trade = "35=AE|571=r1|55=FRCF28|32=10|31=4.8|552=2|"
	for sides, want := range map[string]string{
		"54=1|37=NONE|54=2|1=A|":     "A FRCF28 -10",
		"54=1|37=7|54=2|37=NONE|":    " FRCF28 10",
		"54=1|1=A|54=2|1=B|":         "A FRCF28 10, B FRCF28 -10",
		"54=1|1=A|1009=4|54=2|37=9|": "A FRCF28 4",
		"54=1|37=7|54=2|37=8|":       "BAD_MESSAGE",
	} {
		b := New(Rules{})
		if got := exactly(b, trade+sides) + nets(b); got != want {
			t.Errorf("%s gives %q, want %q", sides, got, want)
		}
		if exactly(b, "35=AE|571=r2|572=r1|487=1|"); nets(b) != "" {
			t.Errorf("%s leaves %q after a cancel that gives no side", sides, nets(b))
		}
	}
}
