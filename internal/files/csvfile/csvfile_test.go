package csvfile

import (
	"fmt"
	"strings"
	"testing"
)

var (
	day    = &Column{Name: "date", Holds: Dates, Optional: true}
	layout = Layout{Columns: []*Column{Symbol, Quantity, Price, day}}
)

// read shows each row as its line and what show makes of it, or its error.
func read(text string, layout Layout, show func(Row) (string, error)) string {
	reader, err := NewReader(strings.NewReader(text), layout)
	if err != nil {
		return err.Error()
	}
	var rows []string
	for row := range reader.Rows() {
		shown, err := "", row.Err
		if err == nil {
			shown, err = show(row)
		}
		if err != nil {
			shown = err.Error()
		}
		rows = append(rows, fmt.Sprint(row.Line, ":", shown))
	}
	return strings.Join(rows, " ")
}

func order(row Row) (string, error) {
	quantity, err := row.Integer(Quantity)
	if err != nil {
		return "", err
	}
	price, err := row.Price(Price)
	return fmt.Sprint(row.Symbol(), "/", quantity, "/", price), err
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for text, want := range map[string]string{
		"symbol,quantity,price\nfrcf28,10,4.80":                                       "2:FRCF28/10/4.8",
		"sep=;\r\nOrdens do dia\r\n\r\nPre\xe7o;QTDE.;Ativo\r\n;;\r\n1.167,95;5;EUP;": "6:EUP/5/1167.95",
		" Symbol \tnote\tQty\tPrice\n\u00a0A \t\t10.0\t\u22120,5":                     "2:A/10/-0.5",
		"\"symbol\", \"quantity\", \"price\"\n\"A\"\"B\", \"1\", \"1,167.95\"":        `2:A"B/1/1167.95`,
		"symbol|quantity|price\n# a note\nA|1 000|+2\nsymbol|quantity|price\nB|1|2\n": "3:A/1000/2 5:B/1/2",
		"symbol,note,quantity,price\nA,\"two\n\nlines\",1,2\n#N/A,,3,4":               "2:A/1/2 5:#N/A/3/4",
		"symbol;qty;price\nA\x00;(10);R$ 1.167,95\nB;10-;-R$ 0,14":                    "2:A/-10/1167.95 3:B/-10/-0.14",
		"ativo,symbol,quantity,price\nX,A,1,2":                                        "2:A/1/2",
	} {
		if got := read(text, layout, order); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestOneBadLineHidesNoOther(t *testing.T) {
	for bad, want := range map[string]string{
		`"A,1,2`:                     "a quotation mark is never closed",
		`"A"x,1,2`:                   "text follows a closing quotation mark",
		"A,1,4,80":                   "the row has 4 cells and the header 3; if a number has a decimal comma, put it in quotes",
		"A,1":                        "the row has 2 cells and the header 3",
		"A,1,":                       "the price is missing",
		"A,1.5,2":                    `the quantity "1.5" is not a whole number of up to nine digits`,
		"A,1,1e3":                    `the price "1e3" has an exponent, with which a spreadsheet drops digits; format the column as a plain number`,
		"A,1,-1-":                    `the price "-1-" is not a number; write digits, with a decimal point or comma if need be`,
		"A,1,0.000000001":            `the price "0.000000001" cannot be held exactly: more than eight decimal places`,
		strings.Repeat("x", 200_000): "the line is longer than 65536 bytes",
	} {
		got := read("symbol,quantity,price\n"+bad+"\nB,1,2\n\"C\",1,2", layout, order)
		if want = "2:" + want + " 3:B/1/2 4:C/1/2"; got != want {
			t.Errorf("%.20q: got %q, want %q", bad, got, want)
		}
	}
}

func TestUnreadableFilesSayWhy(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "the file is empty",
		"Title\nsymbol;qty;prize\n":   `the nearest, line 2, lacks price: "symbol;qty;prize"`,
		"symbol,quantity,price,Price": `columns 3 ("price") and 4 ("Price") could both be price`,
		"PK\x03\x04":                  "the archive is cut short",
	} {
		if got := read(text, layout, order); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestAmbiguousNumbersAreNotGuessed(t *testing.T) {
	const ambiguous = "is ambiguous"
	for _, c := range []struct {
		separator, quantity, price string
		later                      string // a price further down the file
		stated                     Mark
		want                       string
	}{
		{",", "1", "13.215", "1", 0, "A/1/13.215"},
		{";", "1", "13,215", "1", 0, "A/1/13.215"},
		{";", "1", "5.400", "1", 0, "is ambiguous: 5.4 with a decimal point, 5400 with a decimal comma"},
		{",", "1", "5,400", "1", 0, ambiguous},
		{"\t", "1", "13.215", "1", 0, ambiguous},
		{",", "1.000", "1", "1", 0, ambiguous},
		{";", "1.000", "5.400", "4,80", 0, "A/1000/5400"},
		{",", "1,000", "5,400", "4.80", 0, "A/1000/5400"},
		{";", "1", "13.215", "4.80", 0, "A/1/13.215"},
		{",", "1", "13.215", "4,80", 0, ambiguous},
		{";", "1", "0.125", "1", 0, "A/1/0.125"},
		{";", "1.000.000", "1167.950", "1", 0, "A/1000000/1167.95"},
		{";", "1", "5.400", "1", Comma, "A/1/5400"},
		{";", "1", "4.80", "1", Comma, "is not a number with a decimal comma"},
		{";", "1", "1.16,5", "1", 0, "is not a number"},
	} {
		text := fmt.Sprintf("symbol|quantity|price\nA|%q|%q\nB|1|%q", c.quantity, c.price, c.later)
		stated := layout
		stated.Decimal = c.stated
		got, _, _ := strings.Cut(read(strings.ReplaceAll(text, "|", c.separator), stated, order), " 3:")
		if !strings.HasSuffix(got, c.want) && (strings.HasPrefix(c.want, "A/") || !strings.Contains(got, c.want)) {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func dateOf(row Row) (string, error) {
	d, err := row.Date(day)
	return d.String(), err
}

func TestAmbiguousDatesAreNotGuessed(t *testing.T) {
	for dates, want := range map[string]string{
		"2026-03-09 00:00:00|20260309|2026/3/9": "2:2026-03-09 3:2026-03-09 4:2026-03-09",
		"09/03/2026|13/03/2026":                 "2:2026-03-09 3:2026-03-13",
		"09/03/2026|03/13/2026":                 "2:2026-09-03 3:2026-03-13",
		"09/03/2026":                            `2:the date "09/03/2026" is ambiguous: 2026-03-09 or 2026-09-03; write it as one of those`,
		"2026-02-30":                            `2:the date "2026-02-30" is not a date; write it as YYYY-MM-DD`,
	} {
		if got := read("symbol,qty,price,date"+strings.ReplaceAll("|"+dates, "|", "\nA,1,1,"), layout, dateOf); got != want {
			t.Errorf("%s: got %s, want %s", dates, got, want)
		}
	}
}

func TestAStatedOrderSettlesDates(t *testing.T) {
	stated := layout
	stated.DayFirst = true
	got := read("symbol,qty,price,date\nA,1,1,09/03/2026\nA,1,1,03/13/2026", stated, dateOf)
	if !strings.HasPrefix(got, `2:2026-03-09 3:the date "03/13/2026" is not a date`) {
		t.Errorf("got %s", got)
	}
}

func TestNameUndoesInert(t *testing.T) {
	for name, want := range map[string]string{"=A1": "'=A1", "-5": "'-5", "@x": "'@x", "'=A1": "''=A1", "'quoted": "'quoted", "a=b": "a=b"} {
		back := read("symbol,qty,price\n"+Inert(name)+",1,1", layout, func(row Row) (string, error) { return row.Name(Symbol) })
		if Inert(name) != want || back != "2:"+name {
			t.Errorf("%s became %s, and was read as %s", name, Inert(name), back)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add("A,\"1\n,2\",3\n\"")
	f.Fuzz(func(t *testing.T, rows string) {
		const last = "LAST/7/8"
		if got := read("symbol,quantity,price\n"+rows+"\nLAST,7,8", layout, order); !strings.HasSuffix(got, last) {
			t.Errorf("the last row is lost: %q", got)
		}
	})
}
