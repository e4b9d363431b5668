package scenario_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/tools/certify/scenario"
)

func TestBadLinesAreNamed(t *testing.T) {
	const head = "scenario s: Title\nrule A rule\ninstrument FRCF28\nA orders b1 buy 10 at 4.80\n"
	for line, want := range map[string]string{
		"C orders b2 buy 10 at 4.80":                     `found "C" where A, B, COPY`,
		"A":                                              "the line ends where a verb is expected",
		"A orders b2 hold 10 at 4.80":                    `found "hold" where a side is expected: one of [buy sell]`,
		"A orders b2 buy ten at 4.80":                    `found "ten" where a quantity`,
		"A orders b2 buy 10 for 4.80":                    `found "for" where "at" is expected`,
		"A orders next buy 10 at 4.80":                   `"next" cannot be a name`,
		"A cancels b9 as c1":                             `no order is named "b9"`,
		"A queries b1 Colour=red":                        `"Colour" is neither a tag's number nor`,
		"A queries b1 -Price":                            "the message has no Price to leave out",
		"A queries b1 CheckSum=000":                      "CheckSum cannot be set",
		"A queries b1 -> status CumQty":                  `found "CumQty" where a field`,
		"A queries b1 -> refused BANANA":                 "a refusal's code",
		"A queries b1 -> status OrderID={id}":            "{id} is not a maturity, a time, an order or a kept value",
		"A queries b1 -> status OrderID=?b1":             "b1 is the name of an order",
		"A queries b1 Text={b1":                          "do not pair up",
		`A queries b1 Text="open`:                        "a double quote is not closed",
		"A sends Heartbeat -> accepted":                  "name the message that is expected",
		"A gets nothing more":                            `"more" is not expected here`,
		"advance soon":                                   "a duration such as 30s",
		"phase lunch":                                    "a phase is expected",
		"shows price":                                    "the line ends where its value",
		"blocks of 0 to year 5 last 60s":                 "at least one maturity",
		"needs cancle":                                   `found "cancle" where a dialect or a feature`,
		"needs":                                          "the line ends where a dialect or a feature",
		"A queries b1 -> status (CumQty=0 LeavesQty=10)": "a bracket holds one field",
		"A queries b1 -> status or":                      "the line ends where",
		"A queries b1 Party:5=X":                         "is for an order",
		"A cancels b1 as b2 Party:investor=X":            "needs a PartyRole's number",
		"A crosses b2 and s2 10 at 4.80":                 `found "and" where "with"`,
		"A bursts 5000 buy 10 at 4.80":                   "from 1 to 1000 orders",
		"exchange busts b9":                              `no order is named "b9"`,
		"limit max_order_qty lots":                       "a quantity is expected, as a whole number",
		"from tomorrow":                                  "tomorrow",
		"rule \x1b[2J":                                   "not plain UTF-8 text",
		"scenario s: Again":                              "taken by the scenario at my.txt:1",
		"scenario no title":                              "scenario NAME: TITLE",
		"scenario empty: It has neither rule nor step":   `needs a "rule" line`,
	} {
		_, err := scenario.Parse("my.txt", head+line, nil)
		if err == nil || !strings.HasPrefix(err.Error(), "my.txt:5: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want my.txt:5 and %q", line, err, want)
		}
	}
}

func TestFileSavedOnWindowsIsRead(t *testing.T) {
	all, err := scenario.Parse("my.txt", "\ufeffscenario s: Título\r\nrule One,\r\nrule and two\r\n\tA gets nothing\r\n", nil)
	if err != nil {
		t.Fatal(err)
	}
	if s := all[0]; s.Name != "my/s" || s.Title != "Título" || s.Rule != "One, and two" {
		t.Errorf("read %+v", s)
	}
}

func TestFolderIsReadInUTF16AndWithinALimit(t *testing.T) {
	dir, utf16 := t.TempDir(), []byte{0xff, 0xfe}
	for _, r := range "scenario s: Título\nrule R\nA\u00a0gets nothing\n" {
		utf16 = append(utf16, byte(r), 0)
	}
	load := func(content []byte) ([]*scenario.Scenario, error) {
		if err := os.WriteFile(filepath.Join(dir, "my.txt"), content, 0o600); err != nil {
			t.Fatal(err)
		}
		return scenario.Load(dir, nil)
	}
	if all, err := load(utf16); err != nil || all[0].Title != "Título" {
		t.Errorf("read %v, %v", all, err)
	}
	if _, err := load(bytes.Repeat([]byte("#\n"), 3<<20)); err == nil || !strings.Contains(err.Error(), "over the limit of 4 MiB") {
		t.Errorf("a long file gives %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"frc", "session", "recovery", "types", "b3"} {
		text, err := os.ReadFile("builtin/" + name + ".txt")
		if err != nil {
			f.Fatal(err)
		}
		for one := range strings.SplitSeq(string(text), "\n\n") {
			f.Add(one)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := scenario.Parse("my.txt", text, nil); err != nil && !strings.HasPrefix(err.Error(), "my.txt:") {
			t.Errorf("the error names no line: %v", err)
		}
	})
}
