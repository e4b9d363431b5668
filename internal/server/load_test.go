package server_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server"
	"github.com/fixcall/fixcall/internal/tools/bench" //nolint:depguard // an outside test, which loads the server as the command does
	"github.com/fixcall/fixcall/spec"
)

// BenchmarkOrdersInACall is the whole server and its load in one process, for
// profiling. With two sessions it also guards the yield in the message store,
// without which QuickFIX/Go's session loop starves its own writer.
func BenchmarkOrdersInACall(b *testing.B) {
	for _, sessions := range []int{1, 2, 8, 200} {
		b.Run(fmt.Sprint("sessions=", sessions), func(b *testing.B) {
			settings := config.Default()
			settings.Data, settings.FIX.Listen, settings.HTTP.Listen = b.TempDir(), "127.0.0.1:0", "127.0.0.1:0"
			settings.Clock = spec.NewDate(2026, time.March, 9).At(16 * time.Hour)
			var traders []string
			for n := range sessions {
				traders = append(traders, fmt.Sprint("TRADER", n))
				settings.Sessions = append(settings.Sessions, config.Session{CompID: config.Name(traders[n]), Firm: config.Name(traders[n])})
			}
			s, err := server.Start(&settings, zerolog.Nop())
			check(b, err)
			defer func() { check(b, s.Stop()) }()
			check(b, s.API.Sequencer.Operate("call", venue.SetPhase{Symbol: "FRCF28", Phase: spec.Call}))

			load := bench.Options{
				Target:  bench.Target{Address: s.FIX.String(), CompID: "FIXCALL", Patience: time.Minute},
				Traders: traders, Window: min(512, 4096/sessions), Requests: int64(b.N), Mix: bench.Mix{Order: 1}, Levels: 100, Keep: true,
			}
			load.Instrument, err = spec.Default().Instrument("FRCF28", spec.DateOf(settings.Clock))
			check(b, err)
			b.ReportAllocs()
			b.ResetTimer()
			result, err := bench.Run(b.Context(), load)
			check(b, err)
			b.ReportMetric(result.Seconds*1e9/float64(b.N), "ns/op") // without the logons
			b.ReportMetric(result.PerSecond, "orders/s")
		})
	}
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
