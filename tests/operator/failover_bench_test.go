package operator

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

const (
	failoverQuietLog   = "fix: {log: {enabled: false}}"
	failoverSyncAlways = "jetstream {sync_interval: always}"
)

// BenchmarkFailoverTime measures, under load, from a fault until every broker has
// an answer to a request that it sent afterwards.
func BenchmarkFailoverTime(b *testing.B) {
	faults := []struct {
		name  string
		cause func(s *harness.Site, leader *harness.Venue) (strike, mend func())
	}{
		{"leader killed", func(_ *harness.Site, leader *harness.Venue) (func(), func()) {
			return leader.Kill, func() { harness.StandBy(leader) }
		}},
		{"leader stopped", func(_ *harness.Site, leader *harness.Venue) (func(), func()) {
			return leader.Stop, func() { harness.StandBy(leader) }
		}},
		{"NATS leader killed", func(s *harness.Site, _ *harness.Venue) (func(), func()) {
			server := s.NATS.Leader(s.T, "FIXCALL")
			return server.Kill, server.Start
		}},
	}
	for _, fault := range faults {
		b.Run(fault.name, func(b *testing.B) {
			s := harness.StartSite(b, failoverSyncAlways, failoverQuietLog)
			s.StartBrokers()
			var outages []time.Duration
			for b.Loop() {
				s.AwaitTrading()
				leader, standby := s.Roles()
				harness.AwaitHealth(standby, http.StatusServiceUnavailable, "standing by")
				strike, mend := fault.cause(s, leader)
				began := time.Now()
				strike()
				for _, o := range s.Brokers {
					o.AwaitProgress(o.InFlight + 1)
				}
				outages = append(outages, time.Since(began))
				mend()
			}
			slices.Sort(outages)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(outages[len(outages)/2].Seconds(), "median-s")
			b.ReportMetric(outages[len(outages)-1].Seconds(), "worst-s")
		})
	}
}

// BenchmarkFailoverThroughput counts the orders, amendments and cancels that four brokers have answered.
func BenchmarkFailoverThroughput(b *testing.B) {
	journals := []struct {
		name  string
		start func(b *testing.B) *harness.Site
	}{
		{"files", func(b *testing.B) *harness.Site {
			v := harness.StartVenue(b, failoverQuietLog)
			return &harness.Site{T: b, Venues: [2]*harness.Venue{v, v}}
		}},
		{"stream", func(b *testing.B) *harness.Site { return harness.StartSite(b, "", failoverQuietLog) }},
		{"stream, sync always", func(b *testing.B) *harness.Site { return harness.StartSite(b, failoverSyncAlways, failoverQuietLog) }},
	}
	for _, journal := range journals {
		for _, inFlight := range []int{1, 8, 128} {
			b.Run(fmt.Sprintf("%s/%d in flight", journal.name, inFlight), func(b *testing.B) {
				s := journal.start(b)
				s.StartBrokers()
				answers := func() (total int) {
					for _, o := range s.Brokers {
						o.With(func() { o.InFlight, total = inFlight, total+o.Answers })
					}
					return total
				}
				s.AwaitTrading()
				before := answers()
				for b.Loop() {
					time.Sleep(time.Second)
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(answers()-before)/b.Elapsed().Seconds(), "requests/s")
			})
		}
	}
}
