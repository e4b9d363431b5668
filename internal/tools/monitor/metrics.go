package monitor

import (
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"golang.org/x/net/netutil"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

// maxPositionSeries bounds the series whose labels the feed chooses. The largest positions have them.
const maxPositionSeries = 5000

// serveMetrics serves /metrics until the returned function is called.
func (m *Monitor) serveMetrics(address string) (stop func(), err error) {
	const maxConnections = 16
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("--metrics: %w", err)
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), collector{m})
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError}))
	web := &http.Server{Handler: routes, ReadTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second, IdleTimeout: 30 * time.Second}
	go func() { _ = web.Serve(netutil.LimitListener(listener, maxConnections)) }() // it ends only when it is closed
	m.log.Info().Stringer("address", listener.Addr()).Msg("serving /metrics")
	return func() { _ = web.Close() }, nil
}

// collector reads the monitor at each scrape.
type collector struct{ *Monitor }

// Describe leaves the series undeclared, since they come and go with the positions.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(to chan<- prometheus.Metric) {
	series := func(name, help string, value float64, labels prometheus.Labels) {
		kind := prometheus.GaugeValue
		if strings.HasSuffix(name, "_total") {
			kind = prometheus.CounterValue
		}
		if metric, err := prometheus.NewConstMetric(prometheus.NewDesc("fixcall_monitor_"+name, help, nil, labels), kind, value); err == nil {
			to <- metric
		}
	}
	c.mu.Lock()
	counts, positions, box, unwanted := c.book.Counts(), c.book.Positions(), c.kept.Outbox, c.unwanted
	for _, f := range c.feeds {
		named := prometheus.Labels{"feed": f.Feed}
		series("feed_live", "1 while the drop copy is logged on and has caught up.", map[fixclient.State]float64{fixclient.Live: 1}[f.State], named)
		series("feed_heard_timestamp_seconds", "When its last message came, or 0.", float64(max(c.heard[f.Feed].Unix(), 0)), named)
	}
	c.mu.Unlock()

	series("reports_total", "Reports taken in.", float64(counts.Reports), nil)
	series("replays_total", "Reports ignored, as they had come before.", float64(counts.Replays), nil)
	series("orders_total", "Orders seen.", float64(counts.Orders), nil)
	series("refusals_total", "Requests that the venue refused.", float64(counts.Refusals), nil)
	series("fills", "Fills that stand.", float64(counts.Fills), nil)
	series("working_orders", "Orders that are working.", float64(counts.Working), nil)
	for _, code := range book.Codes {
		series("alerts_total", "Alerts raised.", float64(counts.Alerts[code]), prometheus.Labels{"code": string(code)})
	}
	series("webhook_waiting_alerts", "Alerts that have yet to be posted.", float64(len(box.Waiting)), nil)
	series("webhook_lost_total", "Alerts that found the queue full, or that the webhook refused.", float64(box.Lost+unwanted), nil)
	series("positions", "Positions, with or without series of their own.", float64(len(positions)), nil)
	for _, p := range largest(positions, maxPositionSeries) {
		labels := prometheus.Labels{"session": p.Session, "account": p.Account, "symbol": p.Symbol, "contract": p.Contract}
		quantity := func(name, help string, q follow.Quantity) { series(name, help, q.Decimal().InexactFloat64(), labels) }
		quantity("position", "The net position.", p.Net)
		quantity("buying", "What its working orders have left to buy.", p.Buying)
		quantity("selling", "What its working orders have left to sell.", p.Selling)
	}
}
