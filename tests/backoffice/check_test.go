package backoffice

import (
	"encoding/json"
	"fmt"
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
		{"--dialect b3", header, 2, "fix44 or entrypoint"},
		{"", header + "FROF28,buy,10,4.80\nTotal,,10,", 0, "line 3 is a row of totals"},
		{"", strings.Repeat(harness.FrameAs("FIX.4.2", "35=0|")+"\n", 3), 1, `the log is of "FIX.4.2", and only FIX.4.4 can be checked; none of its 3 messages was`},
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
		{"D", harness.OrderFields("e", "buy 10 FRCF28 4.80") + "|99=4.70"},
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

func TestTheVenuesOwnEntryPointLogComesOutClean(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `
sessions:
  - {comp_id: BROKER1, firm: "1", dialect: entrypoint}
  - {comp_id: BROKER2, firm: "2"}
  - {comp_id: DROPCOPY1, role: drop_copy, dialect: entrypoint}`)
	const (
		parties    = "453=3|448=1|447=D|452=7|448=joe|447=D|452=36|448=desk|447=D|452=54"
		instrument = "55=FRCF28|54=1|60=20260309-13:00:00"
	)
	c, _ := v.LogonEntryPoint("BROKER1", "95=6|96=secret|35002=0|35003=0")
	copies, _ := v.LogonEntryPoint("DROPCOPY1")
	plain := v.Logon("BROKER2")
	requests := 0
	// ask sends a request that the venue must take, and returns its answers.
	ask := func(from *harness.Client, kind string, fields ...string) []harness.Message {
		from.Send(kind, fields...)
		requests++
		answers := from.Drain()
		for _, m := range answers {
			if m.Get(150) == "8" || m.Get(35) != "8" && m.Get(35) != "B" {
				t.Fatalf("the venue answered %s", m)
			}
		}
		return answers
	}
	order := func(id, words string, extra ...string) []harness.Message {
		return ask(c, "D", append([]string{harness.OrderFields(id, words), parties}, extra...)...)
	}
	sell := func(id, words string) { ask(plain, "D", harness.OrderFields(id, "sell "+words)); c.Drain() }

	first := order("a", "buy 50 FRCF28 4.80", "5149=note|581=39")[0]
	ask(c, "G", "11=a|41=a", instrument, "44=4.81", parties)
	amended := ask(c, "G", "11=b|41=unknown|37="+first.Get(37), instrument, "38=40", parties)[0]
	ask(c, "G", "11=b2|41=b|198="+amended.Get(198), instrument, "38=30", parties)
	sell("s1", "30 FRCF28 4.81")
	order("b2", "buy 40 FRCF28 4.70", "111=10")
	v.API("POST", "/trades/1/bust", "")
	sell("s2", "10 FRCF28 4.70")
	ask(c, "G", "11=b2|41=b2", instrument, "38=50", parties)
	ask(c, "F", "11=b2|41=b2", instrument, "38=50", parties)
	ask(c, "D", "11=stop", instrument, "38=10|40=4|44=4.90|99=4.85", parties)
	ask(c, "G", "11=stop2|41=stop", instrument, "38=20", parties)
	ask(c, "s", "548=x|549=1|550=0|552=2|54=1|11=xb", parties, "1=1|38=10|54=2|11=xs", parties, "1=2|38=10|55=FRCF28|60=20260309-13:00:00|40=2|44=4.85")
	ask(c, "G", "11=stop3|41=stop2", instrument, "44=4.88", parties)
	ask(c, "F", "11=z|41=stop3", instrument, "38=20", parties)
	order("min", "buy 20 FRCF28 4.60", "110=20")
	sell("s3", "10 FRCF28 4.95")
	ask(c, "D", "11=k", instrument, "38=20|40=K", parties)
	ask(c, "G", "11=k2|41=k", instrument, "38=30", parties)
	v.SetPhase("FRCF28", "call")
	order("auction", "buy 10 FRCF28 market", "59=A")
	v.Advance("61s")
	c.Send("CA", "11=all|1373=3|1374=6|60=20260309-13:00:00", parties)
	c.Drain()
	copies.Drain()
	v.Stop()

	log := v.Files("log/*.log")[0]
	harness.Equal(t, "the report", harness.Run(t, "check", log, "--date", "2026-03-09").Succeeds(t), fmt.Sprintf("%d checked: %[1]d valid, 0 not\n", requests))
	harness.Contains(t, harness.Run(t, "check", log, "--date", "2026-03-09", "--dialect", "fix44").Stdout, "BAD_MESSAGE")
}
