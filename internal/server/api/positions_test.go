package api

import (
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/core/risk"
)

func TestAPositionsAccountIsHeldToThoseOfTheLimits(t *testing.T) {
	limits := []risk.Limit{{Firm: "1", Accounts: &[]string{"01001", "João"}}, {Account: "123.456"}, {Account: risk.Each}}
	for _, c := range []struct{ row, account, said string }{
		{"1;1.001", "1001", ""},
		{"2;123.456", "123.456", ""},
		{"2;654.321", "654321", ""},
		{"2;", "", ""},
		{"1;Jo\xe3o", "João", ""},
		{"1;1002", "1002", `line 2: the account was read as "1002", which is in none of the firm's lists`},
		{"1;", "", "in none of the firm's lists"},
		{"2;Доту", "Доту", ""},
		{"2;A\xe7\xe3o", "Ação", "is its spelling in Windows-1252"},
		{"2;Jo\xc6o", "JoÆo", "save the file as UTF-8"}, // code page 850
		{"2;Jo\x8bo", "", "looks garbled"},              // Mac Roman
		{"2;\xc4\xee\xf2\xf3", "", "looks garbled"},     // Windows-1251
		{"2;João\xe9", "", "looks garbled"},             // UTF-8 with a stray byte
		{"2;*", "", `line 2: "*" is not an account`},
		{"2;\x1b[32mA", "", "is not an account"},
		{"2;\"A\nB\"", "", "is not an account"},
	} {
		f := positionsFile{known: []risk.Firm{"1", "2"}, accounts: accountsIn(limits)}
		err := f.read(strings.NewReader("firm;account;symbol;net\n" + c.row + ";FRCF28;5\n"))
		said := strings.Join(f.notices, "\n")
		if err != nil {
			said = err.Error()
		}
		if got := f.positions[0].Account; got != c.account || (said == "") != (c.said == "") || !strings.Contains(said, c.said) {
			t.Errorf("%q: got %q and %q, want %q and %q", c.row, got, said, c.account, c.said)
		}
	}
}
