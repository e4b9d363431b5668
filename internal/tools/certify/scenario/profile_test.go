package scenario

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func loadProfile(t *testing.T, text string) (*Profile, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "venue.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return LoadProfile(path)
}

func TestFiguresAreMovedToTheProfiles(t *testing.T) {
	for _, c := range []struct{ instrument, profile, written, want string }{
		{"{ANY}", "price: 100, tick: 0.25, lot: 6", "50 at 4.82 MinQty=20 -> taken AvgPx=0|4.79 (CumQty!=10)", "30 at 100.5 MinQty=12 -> taken AvgPx=0|99.75 (CumQty!=6)"},
		{"{ANY}", "price: 130000, tick: 5, lot: 3", "25 at 4.805 Account=10", "8 at 130002.5 Account=10"},
		{"{ANY}", "price: -0.5, tick: 0.00000001, lot: 1", "25 at 4.805", "2.5 at -0.499999995"},
		{"{ANY}", "price: 1, tick: 0.5, lot: 0.001", "20 at 4.80", "0.002 at 1"},
		{"MINE", "price: 100, tick: 0.25, lot: 6", "50 at 4.82 MinQty=20", "50 at 4.82 MinQty=20"},
	} {
		profile, err := loadProfile(t, "{symbol: X, "+c.profile+"}")
		if err != nil {
			t.Fatal(err)
		}
		all, err := Parse("my.txt", "scenario s: S\nrule R\ninstrument "+c.instrument+"\nA orders b1 buy "+c.written, profile)
		if err != nil {
			t.Fatal(err)
		}
		if got := all[0].steps[0].text; got != "A orders b1 buy "+c.want {
			t.Errorf("with %s, %q becomes %q, want %q", c.profile, c.written, got, c.want)
		}
	}
}

func TestBadProfilesAreNamed(t *testing.T) {
	t.Parallel()
	const sound = "symbol: X\nprice: 10\ntick: 0.5\nlot: 1\n"
	for text, want := range map[string]string{
		"":                                    `symbol is ""`,
		sound + "feature: [cancel]":           "feature",
		sound + "features: [cancle]":          `a feature is "cancle"; it must be one of [cancel replace`,
		sound + "features: [matching]":        "claimed with cancel or mass_cancel",
		sound + "sessions: [A, B, C]":         "one CompID, or two",
		sound + "dialect: fix42":              "fix44 or entrypoint",
		sound + "order_fields: [Acount=1]":    `an order field is "Acount=1"`,
		sound + "parties: {7: ''}":            "the party in role 7",
		"{symbol: X, price: 10.1, tick: 0.5}": "a multiple of the tick",
		"{symbol: X, price: 1, tick: 0}":      `tick is "0"; it must be above zero`,
		"{symbol: X, price: '1,5', tick: 1}":  `price is "1,5"; it must be a decimal number`,
	} {
		if _, err := loadProfile(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "venue.yaml") {
			t.Errorf("%q gives %v, want the file's name and %q", text, err, want)
		}
	}
}
