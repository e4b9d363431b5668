package server

import (
	"context"
	"errors"
	"os"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/jetstream"
)

// Run serves until it is interrupted or fails, and reloads at each hangup. After a failure
// that starting again as a standby mends, it does that. The settings' file is named in the log.
func Run(interrupted context.Context, service func() Service, settings *config.Settings, file string, hangups <-chan os.Signal, log zerolog.Logger) error {
	for {
		s, err := startAs(interrupted, service(), settings, log)
		if err == nil {
			log.Info().Stringer("fix", s.FIX).Stringer("http", s.HTTP).Str("comp_id", string(settings.FIX.CompID)).
				Str("data", settings.Data).Str("settings", file).Str("schedule", string(settings.Schedule)).Msg("serving")
			attend(interrupted, s, hangups, log)
			err = s.Stop()
		} else if interrupted.Err() != nil && errors.Is(err, context.Cause(interrupted)) {
			log.Info().Msg("stopping")
			return nil
		}
		if !errors.Is(err, jetstream.ErrDeposed) && !errors.Is(err, jetstream.ErrReload) {
			return err
		}
		log.Warn().Err(err).Msg("going back to standing by")
	}
}

// attend returns when the venue must stop.
func attend(interrupted context.Context, s *Server, hangups <-chan os.Signal, log zerolog.Logger) {
	for {
		select {
		case <-hangups:
			log.Err(s.API.Reload("SIGHUP")).Msg("reload")
		case <-interrupted.Done():
			log.Info().Msg("stopping")
			return
		case <-s.ledger.Failed():
			log.Error().Msg("stopping: nothing more can be acknowledged")
			return
		}
	}
}
