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
