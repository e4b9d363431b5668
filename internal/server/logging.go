package server

import (
	"log"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// narrator logs the events that an operator would want to hear of.
type narrator struct{ log zerolog.Logger }

// alertSampler keeps a client that trades at its limit from flooding the log. The journal and the metrics have every alert.
var alertSampler = &zerolog.BurstSampler{Burst: 100, Period: time.Second}

func (n narrator) Event(_ time.Time, event venue.Event) {
	switch e := event.(type) {
	case *venue.Fixed:
		if e.Fixing.Quantity > 0 {
			n.log.Info().Str("symbol", e.Symbol).Stringer("price", e.Fixing.Price).Int64("quantity", e.Fixing.Quantity).Msg("fixed")
		}
	case *venue.Delisted:
		n.log.Info().Str("symbol", e.Symbol).Msg("delisted: it has expired, or the rules no longer know it")
	case *venue.Alerted:
		sampled := n.log.Sample(alertSampler)
		sampled.Warn().Str("firm", string(e.Firm)).Str("kind", string(e.Kind)).Str("limit", string(e.Limit)).Msg(alertLeads[e.Kind] + e.Text)
	case *venue.PositionsSet:
		if e.Expired {
			n.log.Info().Int("positions", len(e.Positions)).Msg("closed the positions in instruments that have expired")
		}
	case *venue.DayBegan:
		n.log.Info().Stringer("date", e.Date).Msg("a new market day")
	}
}

var alertLeads = map[risk.AlertKind]string{risk.Near: "near a limit: ", risk.WouldRefuse: "a limit that only reports would have refused: "}

func (narrator) Request(wire.Type, time.Duration) {}

func standardLog(to zerolog.Logger) *log.Logger {
	return log.New(to.With().Str(zerolog.LevelFieldName, zerolog.LevelWarnValue).Logger(), "", 0)
}
