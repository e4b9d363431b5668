// Package metrics counts what the venue does, for Prometheus.
package metrics

import (
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// Metrics holds one process's series. No label takes a value that a client chooses.
type Metrics struct {
	registry *prometheus.Registry

	orders, trades, contracts     prometheus.Counter
	requests, refusals, incidents *prometheus.CounterVec
	alerts, upstreamAlerts        *prometheus.CounterVec
	latency, syncs                prometheus.Histogram
}

// New makes the series, at zero.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return with.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	counters := func(name, label, help string) *prometheus.CounterVec {
		return with.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, []string{label})
	}
	seconds := func(name, help string) prometheus.Histogram {
		return with.NewHistogram(prometheus.HistogramOpts{Name: name, Help: help, Buckets: prometheus.ExponentialBuckets(10e-6, 2, 18)})
	}
	return &Metrics{
		registry:  registry,
		orders:    counter("fixcall_orders_total", "Orders accepted."),
		trades:    counter("fixcall_trades_total", "Trades made."),
		contracts: counter("fixcall_traded_contracts_total", "Contracts traded."),
		requests:  counters("fixcall_requests_total", "type", "Requests handled, by FIX MsgType."),
		refusals:  counters("fixcall_refusals_total", "code", "Requests refused, by refusal code."),
		incidents: counters("fixcall_door_incidents_total", "kind", "Messages, logons and connections turned away at the door."),
		alerts: with.NewCounterVec(prometheus.CounterOpts{
			Name: "fixcall_risk_alerts_total", Help: "Requests taken near a risk limit, or past one that only reports.",
		}, []string{"firm", "kind", "limit"}),
		upstreamAlerts: counters("fixcall_upstream_alerts_total", "code", "A filter's alerts about its upstream, by code."),
		latency:        seconds("fixcall_request_seconds", "Latency from the session layer reading a request to its outcome entering the journal."),
		syncs:          seconds("fixcall_journal_sync_seconds", "Time to write and sync one block of the journal."),
	}
}

// Handler serves the series.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

// Event counts an event of the venue.
func (m *Metrics) Event(_ time.Time, event venue.Event) {
	switch e := event.(type) {
	case *venue.Accepted:
		m.orders.Inc()
	case *routing.Sent:
		if e.Kind == venue.KindNew {
			m.orders.Inc()
		}
	case *routing.Alert:
		m.upstreamAlerts.WithLabelValues(string(e.Code)).Inc()
	case *routing.Progressed:
		if e.Contracts > 0 {
			m.trades.Inc()
			m.contracts.Add(float64(e.Contracts))
		}
	case *venue.Refused:
		m.refusals.WithLabelValues(string(e.Code)).Inc()
	case *venue.Alerted:
		m.alerts.WithLabelValues(string(e.Firm), string(e.Kind), string(e.Limit)).Inc()
	case *venue.Traded:
		m.trades.Inc()
		m.contracts.Add(float64(e.Quantity))
	}
}

// Request counts a request that has been handled.
func (m *Metrics) Request(msgType wire.Type, took time.Duration) {
	m.requests.WithLabelValues(string(msgType)).Inc()
	m.latency.Observe(took.Seconds())
}

// Synced counts a write to the journal.
func (m *Metrics) Synced(took time.Duration) { m.syncs.Observe(took.Seconds()) }

// Noted counts an incident at the door.
func (m *Metrics) Noted(incident door.Incident) { m.incidents.WithLabelValues(string(incident)).Inc() }

// WatchSession adds a session's gauges, until forget is called.
func (m *Metrics) WatchSession(name string, session *ledger.Session) (forget func()) {
	var gauges []prometheus.Collector
	gauge := func(metric, help string, read func(ledger.Status) int) {
		gauges = append(gauges, promauto.With(m.registry).NewGaugeFunc(
			prometheus.GaugeOpts{Name: metric, Help: help, ConstLabels: prometheus.Labels{"session": name}},
			func() float64 { return float64(read(session.Status())) }))
	}
	gauge("fixcall_session_logged_on", "1 while the session is logged on.", func(s ledger.Status) int {
		if s.Online {
			return 1
		}
		return 0
	})
	gauge("fixcall_session_waiting_reports", "Reports that have yet to be sent to the session.", func(s ledger.Status) int { return s.Waiting })
	return func() {
		for _, g := range gauges {
			m.registry.Unregister(g)
		}
	}
}
