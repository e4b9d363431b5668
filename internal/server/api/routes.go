package api

import (
	_ "embed" // for the description
	"net/http"
)

//go:embed openapi.yaml
var description []byte

// Routes gives each pattern of [http.ServeMux] its handler, unguarded.
func (a *API) Routes() map[string]http.Handler {
	routes := map[string]http.Handler{"GET /metrics": a.Metrics, "GET " + healthPath: http.HandlerFunc(a.health)}
	route := func(method, path string, handler http.HandlerFunc) { routes[method+" "+Prefix+path] = handler }
	route(http.MethodGet, "/instruments/{symbol}", answer(a.instrument))
	route(http.MethodGet, "/instruments/{symbol}/book", answer(a.book))
	route(http.MethodPost, "/instruments/{symbol}/phase", answer(a.setPhase))
	route(http.MethodPut, "/instruments/{symbol}/reference", answer(a.setReference))
	route(http.MethodPut, "/instruments/{symbol}/settlement", answer(a.setSettlement))
	route(http.MethodGet, "/products", answer(a.products))
	route(http.MethodGet, "/products/{code}", answer(a.product))
	route(http.MethodPost, "/products/{code}/call", answer(a.callProduct))
	route(http.MethodPost, "/products/{code}/phase", answer(a.setProductPhase))
	route(http.MethodGet, "/limits", answer(a.limits))
	route(http.MethodPut, "/limits", answer(a.setLimits))
	route(http.MethodGet, "/firms", answer(a.firms))
	route(http.MethodGet, "/firms/{firm}", answer(a.firm))
	route(http.MethodPost, "/firms/{firm}/kill", answer(a.killSwitch))
	route(http.MethodDelete, "/firms/{firm}/kill", answer(a.killSwitch))
	route(http.MethodPut, "/firms/{firm}/positions/{symbol}", answer(a.setPosition))
	route(http.MethodGet, "/clock", answer(a.clock))
	route(http.MethodPost, "/clock", answer(a.advanceClock))
	route(http.MethodGet, "/sessions", answer(a.sessions))
	route(http.MethodGet, "/reports", answer(a.reports))
	route(http.MethodGet, "/refusals", answer(a.refusals))
	route(http.MethodGet, "/events", a.events)
	route(http.MethodPost, "/decode", answer(a.decode))
	route(http.MethodPost, "/reload", answer(a.reload))
	route(http.MethodGet, "/openapi.yaml", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/yaml")
		_, _ = w.Write(description) // the client may have gone
	})
	return routes
}

// Handler routes and guards the API.
func (a *API) Handler() http.Handler {
	mux := http.NewServeMux()
	for pattern, handler := range a.Routes() {
		mux.Handle(pattern, handler)
	}
	return guard(a.Token, mux)
}
