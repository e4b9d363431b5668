package reconcile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

func dropCopy() []book.Fill {
	monday, one, two := spec.NewDate(2026, 3, 9), book.Holding{Session: "B1", Account: "7", Symbol: "FRCF28"}, book.Holding{Session: "B2", Account: "8", Symbol: "FRCF28"}
	frc := follow.Contract{Symbol: "FRCF28"}
	const price = 480_000_000
	return []book.Fill{
		{Fields: frc, Holding: one, Date: monday, Side: spec.Buy, Quantity: follow.Whole(10), Price: price, ExecID: "001", TradeID: "t1", OrderID: "o1"},
		{Fields: frc, Holding: one, Date: monday, Side: spec.Buy, Quantity: follow.Whole(10), Price: price, ExecID: "2", TradeID: "t2", OrderID: "o1", Corrections: []string{"9"}},
		{Fields: frc, Holding: two, Date: monday + 1, Side: spec.Sell, Quantity: follow.Whole(1000), Price: price, ExecID: "3", TradeID: "t2", OrderID: "o2"},
		{Fields: frc, Holding: one, Date: monday, Side: spec.Buy, Quantity: follow.Whole(50), Price: price, ExecID: "4", TradeID: "t3", OrderID: "o3", Busted: true},
	}
}

func report(fields string) string {
	return string(wire.AppendMessage(nil, wire.FromDisplay("35=8|"+fields+"|150=F|37=o1|55=FRCF28|54=1|32=10|31=4.8|"))) + "\n"
}

func TestCompare(t *testing.T) {
	const (
		header      = "exec_id,symbol,side,quantity,price\n"
		first, rest = "1,FRCF28,buy,10,4.80\n", "2,FRCF28,buy,10,4.80\n3,FRCF28,sell,1000,4.8\n"
		nameless    = "symbol,side,quantity,price,account\nFRCF28,buy,10,4.80,7\nFRCF28,sell,-1000,4.80,8\n"
	)
	ofOne := Options{Scope: Scope{Sessions: []string{"B1"}}}
	for name, c := range map[string]struct {
		file    string
		options Options
		want    string
	}{
		"agreement":               {file: header + first + rest, want: "3 []"},
		"no fills at all":         {file: header, options: ofOne, want: "0 [MISSING_IN_OMS:0 MISSING_IN_OMS:0]"},
		"a fill too many":         {file: header + first + rest + "5,FRCF28,buy,10,4.80\n", want: "3 [MISSING_IN_DROP_COPY:5]"},
		"a fill twice":            {file: header + first + first + rest, want: "3 [DUPLICATE:3]"},
		"one twice, one missing":  {file: header + first + first, options: ofOne, want: "1 [DUPLICATE:3 MISSING_IN_OMS:0]"},
		"another price":           {file: header + "1,FRCF28,buy,10,4.81\n" + rest, want: "2 [DIFFERENT:2]"},
		"another side":            {file: header + "1,FRCF28,sell,10,4.80\n" + rest, want: "2 [DIFFERENT:2]"},
		"a busted fill":           {file: header + first + rest + "4,FRCF28,buy,50,4.80\n", want: "3 [BUSTED:5]"},
		"a correction's ExecID":   {file: header + first + "9" + rest[1:], want: "3 []"},
		"bad rows hide no others": {file: header + "1.2E+15,FRCF28,buy,10,4.80\n1,FRCF28,buy,-10,4.80\n1,FRCF28\n" + rest, want: "2 [UNREADABLE:2 UNREADABLE:3 UNREADABLE:4 MISSING_IN_OMS:0]"},
		"terms count each fill":   {file: nameless, want: "2 [MISSING_IN_OMS:0]"},
		"another account":         {file: nameless + "FRCF28,buy,10,4.80,6\n", want: "2 [DIFFERENT:4]"},
		"one account":             {file: nameless, options: Options{Scope: Scope{Accounts: []string{"008"}}}, want: "1 []"},
		"the OMS's own ids":       {file: header + "x" + first + "y" + first, options: Options{ByTerms: true, Scope: ofOne.Scope}, want: "2 []"},
		"one date": {
			file:    "date," + header + "2026-03-10,3,FRCF28,sell,1000,4.80\n2026-03-09," + first,
			options: Options{Scope: Scope{Date: spec.NewDate(2026, 3, 10)}}, want: "1 []",
		},
		"a Brazilian spreadsheet": {
			file: "Neg\xf3cios do dia\r\nNeg\xf3cio;Ativo;C/V;Qtde;Pre\xe7o\r\nt1;frcf28;C;10;4,80\r\nt2;FRCF28;V;1.000;4,80\r\nt2;FRCF28;C;10;4,80\r\n", want: "3 []",
		},
		"a blotter with the order's terms too": {
			file: "OrderID,Symbol,Side,OrderQty,Price,LastQty,LastPx\no1,FRCF28,1,20,4.90,10,4.80\no1,FRCF28,1,20,4.90,10,4.80\n", options: ofOne, want: "2 []",
		},
		"a FIX log": {
			file: report("17=1") + report("17=1|43=Y") + report("17=2") + report("17=7") + report("17=8|19=7|150=H"), options: ofOne, want: "2 []",
		},
		"a damaged FIX log": {file: report("17=1") + report("17=2")[:30], options: ofOne, want: "1 [UNREADABLE:2 MISSING_IN_OMS:0]"},
	} {
		records, err := Read(strings.NewReader(c.file), "fills", c.options)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		breaks, totals := records.Compare(dropCopy(), nil)
		var found []string
		for _, b := range breaks {
			found = append(found, fmt.Sprintf("%s:%d", b.Code, b.Line))
		}
		if got := fmt.Sprint(totals.Matched, " ", found); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// outcome reconciles a file with the book of some reports. A report of "roll" begins a new day.
func outcome(t *testing.T, file string, options Options, reports ...string) string {
	b := book.New(book.Rules{})
	for _, fields := range reports {
		if fields == "roll" {
			b.Roll()
			continue
		}
		b.Apply(book.Source{Feed: "copy"}, wire.FromDisplay(fields+"|35=8|115=B1|150=F|55=ZZ|54=1|32=5|31=4.8|"))
	}
	records, err := Read(strings.NewReader(file), "fills", options)
	if err != nil {
		t.Fatal(err)
	}
	breaks, totals := records.Compare(b.Fills(), b.Doubts())
	got := fmt.Sprint(totals.Matched)
	for _, b := range breaks {
		got += " " + string(b.Code)
	}
	return got
}

func TestWhatTheDropCopyCouldNotTellIsABreak(t *testing.T) {
	const file = "exec_id,symbol,side,quantity,price\na,ZZ,buy,5,4.8\n"
	for reports, want := range map[string]string{
		"17=b|32=x":                 "1 UNREADABLE",
		"17=b|31=":                  "1 UNREADABLE",
		"17=b|54=8":                 "1 UNREADABLE",
		"17=b|150=Q":                "1 UNREADABLE",
		"35=AE|571=r|32=":           "1 UNREADABLE",
		"35=n|212=1|213=x":          "1 UNREADABLE",
		"17=b|32=x|115=B2":          "1",
		"17=b|32=x|115=":            "1 UNREADABLE",
		"17=a|37=1|32=6":            "1 INCOMPLETE",
		"17=c|37=1|150=4|39=4|14=9": "1 INCOMPLETE",
		"17=c|37=2|150=4|39=4|14=5 17=d|37=2|43=Y|14=5": "1 MISSING_IN_OMS",
	} {
		if got := outcome(t, file, Options{Scope: Scope{Sessions: []string{"B1"}}}, strings.Fields("17=a|37=1|14=5 "+reports)...); got != want {
			t.Errorf("%s: got %s, want %s", reports, got, want)
		}
	}
}

func TestContractsFractionsAndDays(t *testing.T) {
	const (
		months = "17=a|200=202701 17=b|200=202703"
		days   = "17=a roll 17=b roll roll 17=c roll"
		ids    = "exec_id,symbol,side,quantity,price\n"
	)
	for _, c := range [][3]string{
		{months, ids + "a,ZZ,buy,5,4.8\nb,ZZ,buy,5,4.8\n", "2"},
		{months, ids + "a,ZZF27,buy,5,4.8\nb,ZZF7,buy,5,4.8\n", "1 DIFFERENT"},
		{months, "symbol,maturity,side,quantity,price\nZZ,H27,buy,5,4.8\nZZ,2027-01,buy,5,4.8\n", "2"},
		{months, "symbol,maturity,side,quantity,price\nZZ,202703,buy,5,4.8\nZZ,202703,buy,5,4.8\n", "1 DIFFERENT"},
		{"17=a|49=CME|48=1|107=ZZH7", "symbol,side,quantity,price\nzzh7,buy,5,4.8\n", "1"},
		{"17=a|32=0.10000001", ids + "a,ZZ,buy,0.100000010,4.8\n", "1"},
		{"17=a|32=0.10000001", ids + "a,ZZ,buy,0.1,4.8\n", "0 DIFFERENT"},
		{"17=1001|1=2002", "exec_id;account;symbol;side;quantity;price\n1.001;2002,0;ZZ;C;5;4,8\n", "1"},
		{"35=AE|571=r|17=a", ids + "r,ZZ,buy,5,4.8\n", "1"},
		{days, ids + "c,ZZ,buy,5,4.8\n", "1"},
		{days, ids + "b,ZZ,buy,5,4.8\n", "1 MISSING_IN_OMS"},
		{days, ids, "0 MISSING_IN_OMS"},
	} {
		if got := outcome(t, c[1], Options{}, strings.Fields(c[0])...); got != c[2] {
			t.Errorf("%s against %q: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestReadOpening(t *testing.T) {
	for file, want := range map[string]string{
		"symbol,account,net\nzz,7,-0.5\nYY,,3\nTotal,,2.5\n":                 "[{ 7 ZZ -0.5} {  YY 3}]",
		"Ativo;Sessão;C/V;Qtde;Preço\nZZ;B1;V;1.000;4,80\nZZ;B1;V;-2;4,80\n": "[{B1  ZZ -1000} {B1  ZZ -2}]",
		"symbol,maturity,put_call,strike,quantity\nZZ,F27,C,50.0,1\n":        "[{  ZZ 202701 call 50 1}]",
		"symbol,quantity\n":                     "[]",
		"symbol;quantity\nZZ;1.500\n":           "--decimal",
		"symbol,side,quantity\nZZ,buy,-1\n":     "line 2: a long position cannot be -1",
		"symbol,quantity\nZZ,1\nYY,many\n":      `line 3: the quantity "many"`,
		"symbol,maturity,quantity\nZZ,soon,1\n": `the maturity "soon"`,
	} {
		held, err := ReadOpening(strings.NewReader(file), Options{Notice: func(string) {}})
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && fmt.Sprint(held) != want {
			t.Errorf("%q: got %v and %v, want %s", file, held, err, want)
		}
	}
}
