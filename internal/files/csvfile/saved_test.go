package csvfile

import (
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func TestDatesWithAMonthsNameOrASerialNumber(t *testing.T) {
	dateIn := func(cell string) string { return read("symbol;qty;price;date\nA;1;1;"+cell, layout, dateOf) }
	for _, cell := range []string{
		"6 Mar 2026", "06/mar/2026", "06-MAR-26", "6 de março de 2026", "06MAR2026", "6 mar. 2026", "March 6, 2026", "Mar 6th 2026", "2026-Mar-06",
		"Friday, March 6, 2026", "sexta-feira, 6 de março de 2026", "6 Mar 2026 16:40", "46087", "46087.0", "46087,694",
	} {
		if got := dateIn(cell); got != "2:2026-03-06" {
			t.Errorf("%s: got %s", cell, got)
		}
	}
	for cell, want := range map[string]string{"1/fev/2026": "2026-02-01", "1 set 2026": "2026-09-01", "1 Sept 2026": "2026-09-01", "1-out-26": "2026-10-01", "1 mai 2026": "2026-05-01"} {
		if got := dateIn(cell); got != "2:"+want {
			t.Errorf("%s: got %s, want %s", cell, got, want)
		}
	}
	for _, cell := range []string{"30 Feb 2026", "6 Ma 2026", "6 Marx 2026", "Mar 2026", "Mar-26", "1001", "260306", "99999"} {
		if got := dateIn(cell); !strings.Contains(got, "is not a date") {
			t.Errorf("%s: got %s", cell, got)
		}
	}
}

func TestOnlyClosingRowsOfTotalsArePassedOver(t *testing.T) {
	const table = "symbol;side;qty;price;note\nA;buy;1.000;4,80;\nB;sell;5;2,00;\n"
	for ending, want := range map[string]string{
		"Total;;1.005;;":                         "4",
		"TOTAL GERAL:;;7;;\n\n":                  "4",
		"Total;3;7;;":                            "4",
		";Totais;7":                              "4",
		"Total (2 orders);-;7;;":                 "4",
		";;7;;sum":                               "4",
		";;1.005;;":                              "4",
		"Subtotal;;7;;\nGrand total;;7;;":        "45",
		";;7;2;":                                 "", // an order that lacks its symbol and side
		"Total;buy;7;2;":                         "",
		"TOTS3;;7;;":                             "",
		"C;buy;7;2;total":                        "",
		"Total;;7;;\nC;buy;7;2;":                 "",
		"Total;;7;;\nC;buy;7;2;\nTotal;;1.012;;": "6",
	} {
		got, rows := "", 0
		noting := Layout{Columns: []*Column{Symbol, Side, Quantity, Price}, Notice: func(text string) { got += text[len("line "):][:1] }}
		read(table+ending, noting, func(Row) (string, error) { rows++; return "", nil })
		if all := strings.Count(strings.TrimSpace(ending), "\n") + 3; got != want || rows != all-len(want) {
			t.Errorf("%q: got %d rows, and notices of the lines %q; want %q", ending, rows, got, want)
		}
	}
}

func TestKey(t *testing.T) {
	for want, spellings := range map[string][]string{
		"1001":    {"1001", "01001", "'1001", "1001.0", "1001,00", "1.001", "1,001", "1 001", "1\u00a0001", "1.001,00", "1,001.00", "１００１"},
		"1000":    {"1.000", "1,000"},
		"1234567": {"1.234.567", "1,234,567.0"},
		"0":       {"0", "000", "0.0"},
	} {
		for _, spelling := range spellings {
			if got := Key(spelling); got != want {
				t.Errorf("Key(%q) = %q, want %q", spelling, got, want)
			}
		}
	}
	for _, other := range []string{"", "1001.1", "1001-0", "-1001", "+1001", "10.01", "A01", "1.001.5"} {
		if got := Key(other); got != other {
			t.Errorf("Key(%q) = %q", other, got)
		}
	}
	for cell, want := range map[string]string{"1.23457E+11": "drops digits", "#N/A": "lacks", "#DIV/0!": "lacks", "####": "lacks", "#12": "2:#12"} {
		if got := read("symbol,qty,price\n"+cell+",1,1", layout, func(row Row) (string, error) { return row.ID(Symbol) }); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", cell, got)
		}
	}
}

// saved is a workbook whose first sheet has a title, a header on row 3, and rows.
func saved(t *testing.T, edit func(*excelize.File) error, rows ...[]any) string {
	f := excelize.NewFile()
	for i, row := range append([][]any{{"Ordens do dia"}, {}, {"Ativo", "Qtde", "Preço", "date"}}, rows...) {
		if err := f.SetSheetRow("Sheet1", "A"+string(rune('1'+i)), &row); err != nil {
			t.Fatal(err)
		}
	}
	if edit != nil {
		if err := edit(f); err != nil {
			t.Fatal(err)
		}
	}
	content, err := f.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestWorkbooks(t *testing.T) {
	format := func(id int) func(*excelize.File) error {
		return func(f *excelize.File) error {
			style, _ := f.NewStyle(&excelize.Style{NumFmt: id})
			return f.SetCellStyle("Sheet1", "B4", "C4", style)
		}
	}
	sheet := func(visible bool, row ...any) func(*excelize.File) error {
		return func(f *excelize.File) error {
			_, _ = f.NewSheet("More")
			_ = f.SetSheetVisible("More", visible)
			return f.SetSheetRow("More", "A1", &row)
		}
	}
	comma := layout
	comma.Decimal = Comma
	one, tenth := []any{"A", 1000, 13.215}, 0.1
	for want, got := range map[string]string{
		"4:A/1000/13.215 6:B/5/0.3":      read(saved(t, nil, one, nil, []any{" b ", 5.0, tenth + 0.2, nil, "a note"}), layout, order),
		"4:A/1000/13.215 5:B/1000/5400":  read(saved(t, nil, one, []any{"B", "1.000", "5.400"}), comma, order),
		`the price "5.525" is ambiguous`: read(saved(t, nil, []any{"A", 1, 4.8}, []any{"B", 1, "5.525"}), layout, order),
		"4:A/1000/4.805":                 read(saved(t, format(4), []any{"A", 1000, 4.805}), layout, order), // shown as 4.81
		`the quantity "100.00%" is not`:  read(saved(t, format(10), []any{"A", 1, 0.1375}), layout, order),
		"4:the price is missing":         read(saved(t, nil, []any{"A", 1}), layout, order),
		"has an exponent":                read(saved(t, nil, []any{"A", 1e17, 1}), layout, order),
		"4:2026-03-06 5:2026-03-09":      read(saved(t, nil, []any{"A", 1, 1, time.Date(2026, 3, 6, 16, 0, 0, 0, time.UTC)}, []any{"A", 1, 1, "9 Mar 2026"}), layout, dateOf),
		"4:2026-03-10": read(saved(t, func(f *excelize.File) error {
			return f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
		}, []any{"A", 1, 1, 44629}), layout, dateOf),
		`"Sheet1" and "More" both have`:      read(saved(t, sheet(true, "symbol", "qty", "price"), one), layout, order),
		"4:C/1/2":                            read(saved(t, sheet(false, "symbol", "qty", "price"), []any{"C", 1, 2}), layout, order),
		"4:D/1/2":                            read(saved(t, sheet(true, "notes"), []any{"D", 1, 2}), layout, order),
		`sheet "Sheet1": found no header`:    read(saved(t, nil), Layout{Columns: []*Column{Side}}, order),
		"the archive is cut short":           read(saved(t, nil)[:500], layout, order),
		"an .xls workbook, or one with a pa": read(oleHeader, layout, order),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
