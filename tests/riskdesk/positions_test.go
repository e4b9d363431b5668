package riskdesk

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/tests/harness"
)

func TestAPositionOutlastsEverythingButItsExpiry(t *testing.T) {
	const header, other = "TckrSymb;XprtnDt;TradgStartDt;TradgEndDt;AllcnRndLot\n", "DOLK26;2026-05-04;2025-01-02;2026-04-30;5\n"
	eachService(t, `risk: [{firm: "1", max_position: 100}]`, func(t *testing.T, v *harness.Venue, _ *harness.Client) {
		whole := header + other + "DOLJ26;2026-04-01;2025-01-02;2026-03-31;5\n"
		v.Settings += "\nreference: {instruments: " + harness.WriteFile(t, v.Dir, "instruments.csv", whole) + "}\n"
		v.CrashAndRestart()
		c := v.Logon("BROKER1")
		v.Logon("BROKER2").Place("s", "sell 100 DOLJ26 5200")
		c.Place("b", "buy 100 DOLJ26 5200")
		c.Expect("150=F|14=100")
		held := func(id string) {
			t.Helper()
			refused(c, id, "buy 5 DOLK26 5200", "max_position is 100 for firm 1, and the worst case in DOL would go from 100 to 105 long")
		}
		for id, file := range map[string]string{"lacking": header + other, "misdated": header + other + "DOLJ26;2026-03-02;2025-01-02;2026-02-27;5\n"} {
			for i, content := range []string{file, whole} {
				harness.WriteFile(t, v.Dir, "instruments.csv", content)
				v.API("POST", "/reload", "")
				held(id + strings.Repeat("+", i))
			}
		}

		settings := v.Settings
		v.Settings += "products: [FRC]\n"
		v.CrashAndRestart()
		v.Advance("24h")
		v.Settings = settings
		harness.WriteFile(t, v.Dir, "instruments.csv", header+other)
		v.CrashAndRestart()
		c.Reconnect(v)
		v.Advance("504h") // to its last trading day
		held("last")
		v.Advance("24h")
		c.Place("free", "buy 5 DOLK26 5200")
	})
}

func TestOpeningPositionsAreSetInOneStepOrNotAtAll(t *testing.T) {
	eachService(t, `risk: [{account: "*", max_position: 1600}]`, func(t *testing.T, v *harness.Venue, _ *harness.Client) {
		load := func(content string, flags ...string) harness.Result {
			return harness.Run(t, append([]string{"ctl", "--http", v.HTTP, "positions", harness.WriteFile(t, v.Dir, "opening.csv", content)}, flags...)...)
		}
		const good = "firm,account,symbol,net\n1,1001,FRCF28,70\n"
		for content, want := range map[string]string{
			good + "1,1001,FRC28,5\n":          "line 3: \\\"FRC28\\\"",
			good + "1,01001,FRCF28,5\n":        "line 3: this account's position in FRCF28 has been given already",
			good + "99,1001,FRCF29,5\n":        "line 3: there is no firm",
			good + "1,1001,FRCF29,five\n":      "line 3",
			good + "1,1001,FRCF29":             "line 3",
			"account,symbol,net\n1,DI1F28,1\n": "line 2: the position has no firm",
			"firm,symbol,net\n1,DI1F28,1\n":    "account",
			"firm,account,symbol,net\n":        "no positions",
		} {
			status, answer := v.Request("PUT", "/api/v1/positions", content)
			harness.Equal(t, "the status for "+content, status, http.StatusBadRequest)
			harness.Contains(t, answer, "nothing was changed", want)
		}
		harness.Contains(t, v.API("GET", "/firms/1", ""), `"positions":[]`)

		harness.Contains(t, load(good+"1,,DI1F28,-3\n2,1001,FRCF28,9\n").Succeeds(t), `"rows": 3`)
		answer := load("\xef\xbb\xbfConta;Ativo;C/V;Quantidade\r\n01001;frcf28;V;1.500,00\r\n", "--firm", "1", "--whole").Succeeds(t)
		harness.Contains(t, strings.Join(strings.Fields(answer), ""), `"symbol":"FRCF28","net":-1500,"was":70`, `"symbol":"DI1F28","net":0,"was":-3`)
		v.CrashAndRestart()
		refused(v.Logon("BROKER1"), "a", "sell 110 FRCF29 4.80", "max_position is 1600 for firm 1, account 1001, and the worst case in FRC would go from 1500 to 1610 short", "1=1001")
		harness.Contains(t, v.API("GET", "/firms/2", ""), `"net":9`)
	})
}

func TestAPreviewedChangeIsMadeOnlyToWhatWasPreviewed(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `risk: [{max_open_orders: 9}, {firm: "1", max_position: 100}, {product: DOL, restricted: true}]`)
	v.Logon("BROKER1").Place("a", "buy 80 FRCF28 4.80")
	const change = `{"risk":[{"firm":"1","max_position":50},{"max_open_orders":9},{"firm":"2","account":"7","max_long":1}]}`
	answer := v.API("POST", "/limits/preview", change)
	harness.Contains(t, answer, `"changes":[{"was":{"firm":"1","max_position":100},"now":{"firm":"1","max_position":50}},`+
		`{"was":{"product":"DOL","restricted":true}},{"now":{"firm":"2","account":"7","max_long":1}}]`,
		"firm 2 can walk round", "max_position is 50 for firm 1, and 80 is in use already")
	harness.Contains(t, v.API("GET", "/limits", ""), `"max_position":100`)

	var preview api.LimitsPreview
	harness.Check(t, json.Unmarshal([]byte(answer), &preview))
	v.API("PUT", "/limits?version="+preview.Version, change)
	status, answer := v.Request("PUT", "/api/v1/limits?version="+preview.Version, `{"risk":[]}`)
	harness.Equal(t, "the status of a second change, which got "+answer, status, http.StatusConflict)
	harness.Contains(t, v.API("GET", "/limits", ""), `"max_position":50`)
}
