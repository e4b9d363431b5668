package server

import (
	"log"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// narrator logs the events that an operator would want to hear of.
type narrator struct{ log zerolog.Logger }

func (n narrator) Event(_ time.Time, event venue.Event) {
	switch e := event.(type) {
	case *venue.Fixed:
		if e.Fixing.Quantity > 0 {
			n.log.Info().Str("symbol", e.Symbol).Stringer("price", e.Fixing.Price).Int64("quantity", e.Fixing.Quantity).Msg("fixed")
		}
	case *venue.Delisted:
		n.log.Info().Str("symbol", e.Symbol).Msg("delisted: it has expired, or the rules no longer know it")
	case *venue.DayBegan:
		n.log.Info().Stringer("date", e.Date).Msg("a new market day")
	}
}

func (narrator) Request(wire.Type, time.Duration) {}

func standardLog(to zerolog.Logger) *log.Logger {
	return log.New(to.With().Str(zerolog.LevelFieldName, zerolog.LevelWarnValue).Logger(), "", 0)
}
