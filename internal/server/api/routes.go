package api

import (
	_ "embed" // for the description
	"net/http"

	"github.com/fixcall/fixcall/config"
)

//go:embed openapi.yaml
var description []byte

// Routes gives each pattern of [http.ServeMux] its handler, unguarded. Only the
// operate role may call a route, unless it is added by view or forRisk.
func (a *API) Routes() map[string]http.Handler {
	routes := map[string]http.Handler{"GET /metrics": forRole(config.ViewRole, a.Metrics), "GET " + healthPath: forRole(config.ViewRole, http.HandlerFunc(a.health))}
	openTo := func(role config.TokenRole) func(method, path string, handler http.HandlerFunc) {
		return func(method, path string, handler http.HandlerFunc) {
			routes[method+" "+Prefix+path] = forRole(role, handler)
		}
	}
	view, forRisk, route := openTo(config.ViewRole), openTo(config.RiskRole), openTo(config.OperateRole)
	view(http.MethodGet, "/instruments/{symbol}", answer(a.instrument))
	view(http.MethodGet, "/instruments/{symbol}/book", answer(a.book))
	route(http.MethodPost, "/instruments/{symbol}/phase", answer(a.setPhase))
	route(http.MethodPut, "/instruments/{symbol}/reference", answer(a.setReference))
	route(http.MethodPut, "/instruments/{symbol}/settlement", answer(a.setSettlement))
	view(http.MethodGet, "/products", answer(a.products))
	view(http.MethodGet, "/products/{code}", answer(a.product))
	route(http.MethodPost, "/products/{code}/call", answer(a.callProduct))
	route(http.MethodPost, "/products/{code}/phase", answer(a.setProductPhase))
	view(http.MethodGet, "/orders", answer(a.orders))
	route(http.MethodDelete, "/orders/{id}", answer(a.cancelOrder))
	view(http.MethodGet, "/trades", answer(a.trades))
	route(http.MethodPost, "/trades/{id}/bust", answer(a.bust))
	view(http.MethodGet, "/limits", answer(a.limits))
	forRisk(http.MethodPut, "/limits", answer(a.setLimits))
	view(http.MethodPost, "/limits/preview", answer(a.previewLimits))
	forRisk(http.MethodPut, "/positions", answer(a.loadPositions))
	view(http.MethodGet, "/firms", answer(a.firms))
	view(http.MethodGet, "/firms/{firm}", answer(a.firm))
	forRisk(http.MethodPost, "/firms/{firm}/kill", answer(a.killSwitch))
	forRisk(http.MethodDelete, "/firms/{firm}/kill", answer(a.killSwitch))
	forRisk(http.MethodPut, "/firms/{firm}/positions/{symbol}", answer(a.setPosition))
	view(http.MethodGet, "/clock", answer(a.clock))
	route(http.MethodPost, "/clock", answer(a.advanceClock))
	view(http.MethodGet, "/sessions", answer(a.sessions))
	view(http.MethodGet, "/upstream/alerts", answer(a.upstreamAlerts))
	route(http.MethodPost, "/sessions/{comp_id}/disconnect", answer(a.disconnect))
	route(http.MethodPut, "/sessions/{comp_id}/sequence", answer(a.setSequence))
	view(http.MethodGet, "/reports", answer(a.reports))
	view(http.MethodGet, "/refusals", answer(a.refusals))
	view(http.MethodGet, "/events", a.events)
	view(http.MethodPost, "/decode", answer(a.decode))
	route(http.MethodPost, "/reload", answer(a.reload))
	route(http.MethodPost, "/reopen", answer(a.reopen))
	view(http.MethodGet, "/openapi.yaml", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/yaml")
		_, _ = w.Write(description) // the client may have gone
	})
	return routes
}

// Handler routes and guards the API.
func (a *API) Handler() http.Handler { return a.guard(a.Routes()) }
