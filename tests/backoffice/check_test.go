package backoffice

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

func TestCheckExitStatuses(t *testing.T) {
	t.Parallel()
	const header = "symbol,side,quantity,price\n"
	for _, c := range []struct {
		args, stdin string
		code        int
		says        string
	}{
		{"", header + "FROF28,buy,10,4.80", 0, "1 checked: 1 valid, 0 not"},
		{"- --call", header + "FROF28,buy,10,4.80", 1, "1  OFF_LOT"},
		{"--json", "Ativo;Lado;Qtde;Pre\xe7o\r\nDOLJ26;C;5;5.400\r\n", 1, `{"line":2,"symbol":"DOLJ26","ok":false,"code":"BAD_PRICE","text":"the price \"5.400\" is ambiguous`},
		{"--all --decimal comma", "Ativo;Lado;Qtde;Pre\xe7o\r\nDOLJ26;C;5;5.400\r\n", 0, "DOLJ26          ok"},
		{"", "", 2, "the file is empty"},
		{"", "neither format", 2, "found no FIX message"},
		{"absent.csv", "", 2, "absent.csv"},
		{".", "", 2, "is a directory"},
		{"a.csv b.csv", "", 2, "one file"},
		{"--decimal dot", header, 2, "point or comma"},
		{"--config absent.yaml", header, 2, "absent.yaml"},
	} {
		r := harness.Command{Args: strings.Fields("check --date 2026-03-09 " + c.args), Stdin: c.stdin}.Run(t)
		harness.Equal(t, "the status that goes with "+c.says, r.Code, c.code)
		harness.Contains(t, r.Stdout+r.Stderr, c.says)
	}
}

func TestCheckAgreesWithTheVenue(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	const cancel = "|55=FRCF28|54=1|60=20260309-13:00:00"
	var log strings.Builder
	var want []string
	for _, request := range [][2]string{
		{"D", harness.OrderFields("a", "buy 10 FRCF28 4.80")},
		{"D", harness.OrderFields("a", "buy 10 FRCF28 4.80")},
		{"D", harness.OrderFields("b", "buy 15 FRCF28 4.805")},
		{"D", harness.OrderFields("c", "buy 10 FRCF25 4.80")},
		{"D", harness.OrderFields("d", "buy 10 NOPE 4.80")},
		{"D", harness.OrderFields("e", "buy 10 FRCF28 4.80") + "|110=10"},
		{"D", harness.OrderFields(strings.Repeat("f", 64), "sell 10 FRCF28 4.90")},
		{"D", harness.OrderFields(strings.Repeat("f", 65), "sell 10 FRCF28 4.90")},
		{"G", "41=a|" + harness.OrderFields("g", "buy 15 FRCF28 4.80")},
		{"G", "41=a|" + harness.OrderFields("h", "sell 10 FRCF28 4.80")},
		{"G", "41=a|" + harness.OrderFields("i", "buy 20 FRCF28 4.81")},
		{"F", "41=a|11=j" + cancel},
		{"F", "41=b|11=k" + cancel},
		{"F", "41=i|11=l" + cancel},
		{"F", "41=i|11=m" + cancel},
	} {
		raw := c.Compose(request[0], request[1])
		c.Write(raw)
		answer := c.Next()
		code, _, _ := strings.Cut(answer.Get(58), ":")
		if answer.Get(35) == "8" && answer.Get(150) != "8" {
			code = ""
		}
		want = append(want, code)
		log.WriteString("sent " + raw + "\nreceived " + string(answer) + "\n")
	}

	path := harness.WriteFile(t, t.TempDir(), "session.log", log.String())
	var got []string
	for line := range strings.Lines(harness.Run(t, "check", path, "--date", "2026-03-09", "--json").Stdout) {
		var verdict struct{ Code string }
		harness.Check(t, json.Unmarshal([]byte(line), &verdict))
		got = append(got, verdict.Code)
	}
	harness.Equal(t, "the list of codes", strings.Join(got, ","), strings.Join(want, ","))
}
