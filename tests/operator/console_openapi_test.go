package operator

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/tests/harness"
)

// consoleDescription loads the description that a venue serves. Its objects are
// then closed, so that an answer cannot have a field that it does not describe.
func consoleDescription(t *testing.T, v *harness.Venue) *openapi3.T {
	description, err := openapi3.NewLoader().LoadFromData([]byte(v.API("GET", "/openapi.yaml", "")))
	harness.Check(t, err)
	harness.Check(t, description.Validate(t.Context()))
	for _, schema := range description.Components.Schemas {
		schema.Value.AdditionalProperties.Has = new(false)
	}
	return description
}

func consoleConforms(t *testing.T, what, text string, schema *openapi3.SchemaRef) {
	t.Helper()
	var value any // the validator takes JSON of any shape
	harness.Check(t, json.Unmarshal([]byte(text), &value))
	if err := schema.Value.VisitJSON(value); err != nil {
		t.Errorf("%s is not as described: %.600v", what, err)
	}
}

func TestConsoleOpenAPIDescribesEveryRouteAndAnswer(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "risk: [{max_order_qty: 30, warn_percent: 100}]")
	description := consoleDescription(t, v)
	c := v.Logon("BROKER1")
	c.Place("b", "buy 30 FRCF28 4.80", "1=1001")
	c.Order("s", "sell 10 FRCF28 4.80")
	c.Order("bad", "sell 15 FRCF28 4.80")
	v.SetPhase("FRCF29", "call")
	c.Order("cb", "buy 30 FRCF29 4.80")
	c.Order("cs", "sell 10 FRCF29 market")
	c.Drain()

	operations := map[string]*openapi3.Operation{}
	for path, item := range description.Paths.Map() {
		for method, operation := range item.Operations() {
			operations[method+" "+path] = operation
		}
	}
	routes := append(slices.Collect(maps.Keys(new(api.API).Routes())), "GET /api/v1/certification")
	slices.Sort(routes)
	harness.Equal(t, "the described routes", strings.Join(slices.Sorted(maps.Keys(operations)), "\n"), strings.Join(routes, "\n"))

	untried := maps.Clone(operations)
	try := func(v *harness.Venue, route, body string) {
		t.Helper()
		method, path, _ := strings.Cut(route, " ")
		status, answer := v.Request(method, strings.NewReplacer("{symbol}", "FRCF29", "{code}", "FRO", "{firm}", "1", "{comp_id}", "BROKER2", "/orders/{id}", "/orders/1", "/trades/{id}", "/trades/1").Replace(path), body)
		response := operations[route].Responses.Default()
		if status == http.StatusOK {
			response = operations[route].Responses.Status(status)
			delete(untried, route)
		}
		if status == http.StatusOK && strings.HasPrefix(body, "{") {
			consoleConforms(t, "the body of "+route, body, operations[route].RequestBody.Value.Content["application/json"].Schema)
		}
		if content := response.Value.Content["application/json"]; content != nil {
			consoleConforms(t, route, answer, content.Schema)
		}
	}
	readEverything := func(v *harness.Venue) {
		t.Helper()
		for _, route := range routes {
			if strings.HasPrefix(route, "GET") && !strings.HasSuffix(route, "/events") && !strings.HasSuffix(route, "/certification") {
				try(v, route, "")
			}
		}
	}
	for _, step := range [][2]string{
		{"POST /trades/{id}/bust", ""},
		{"DELETE /orders/{id}", ""},
		{"PUT /limits", `{"risk":[{"firm":"1","account":"1001","product":"DOL","restricted":true,"max_order_qty":1,"collar":"1.5","collar_percent":"2",
			"max_position":1,"max_long":1,"max_short":1,"max_open_orders":1,"max_messages_per_second":1},{"product":"EUP","max_order_value":1}]}`},
		{"POST /limits/preview", `{"risk":[{"account":"*","symbol":"*","accounts":["1"],"max_buy_qty":1,"max_sell_qty":1,"collar_percent":"2","collar_floor_ticks":1,
			"collar_aggressive_only":true,"collar_market_as_limit":true,"repeat_window":"2s","max_repeats":1,"warn_percent":80,"report_only":true}]}`},
		{"PUT /positions", "firm,account,symbol,net\n1,1001,FRCF28,70\n"},
		{"PUT /instruments/{symbol}/reference", `{"price":"-0.25"}`},
		{"POST /instruments/{symbol}/phase", `{"phase":"call"}`},
		{"POST /products/{code}/call", ""},
		{"POST /clock", `{"advance":"5m"}`},
		{"POST /instruments/{symbol}/phase", `{"phase":"halted"}`},
		{"PUT /instruments/{symbol}/settlement", `{"price":"4.81"}`},
		{"PUT /firms/{firm}/positions/{symbol}", `{"account":"1001","net":-250}`},
		{"POST /firms/{firm}/kill", ""},
		{"DELETE /firms/{firm}/kill", ""},
		{"POST /products/{code}/phase", `{"phase":"closed"}`},
		{"POST /decode", `{"text":"8=FIX.4.4|9=5|35=0|10=163|","dialect":"entrypoint"}`},
		{"POST /sessions/{comp_id}/disconnect", ""},
		{"PUT /sessions/{comp_id}/sequence", `{"next_in":5,"next_out":7}`},
		{"POST /reload", ""},
	} {
		try(v, strings.Replace(step[0], " ", " "+api.Prefix, 1), step[1])
		readEverything(v)
	}
	readEverything(consoleFilter(t, v))
	restored := harness.NewVenue(t, "")
	harness.Run(t, "journal", "restore", v.Data(), "--data", restored.Data()).Succeeds(t)
	try(restored.Start(), "POST /api/v1/reopen", "")
	try(harness.NewVenue(t, "").StartCertifier("BROKER1"), "GET /api/v1/certification", "")

	events := description.Components.Schemas["Events"].Value.Properties
	s := openConsoleStream(v, "symbol=FRCF28&topics=status,products,board,book,sessions,firms,reports,refusals")
	v.Advance("17000h") // the instrument expires, which ends the stream
	s.await("problem", "EXPIRED")
	for name, schema := range events {
		consoleConforms(t, "the event "+name, s.latest[name], schema)
	}
	harness.Equal(t, "the kinds of event", len(s.latest), len(events))
	delete(untried, "GET /api/v1/events")
	harness.Equal(t, "the routes that never succeeded", strings.Join(slices.Sorted(maps.Keys(untried)), ", "), "")
}
