package server

import (
	"context"
	"errors"
	"os"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/store/jetstream"
)

// Run serves until it is interrupted or fails, and reloads at each hangup. After a
// failure that starting again as a standby mends, it does that.
func Run(interrupted context.Context, service func() Service, settings *config.Settings, source Source, hangups <-chan os.Signal, log zerolog.Logger) error {
	for {
		s := newServer(interrupted, service(), settings, source, log)
		hungUp, err := s.startAttended(hangups)
		if err == nil {
			log.Info().Stringer("fix", s.FIX).Stringer("http", s.HTTP).Str("comp_id", string(settings.FIX.CompID)).
				Str("data", settings.Data).Str("settings", source.File).Str("schedule", string(settings.Schedule)).Msg("serving")
			s.attend(interrupted, hangups, hungUp)
			err = s.Stop()
			settings = s.current.settings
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

// startAttended heeds hangups during a start, which for a standby may last months, and reports whether there was one.
func (s *Server) startAttended(hangups <-chan os.Signal) (hungUp bool, err error) {
	started := make(chan error)
	go func() { started <- s.start() }()
	for {
		select {
		case <-hangups:
			hungUp = true
			s.log.Err(s.renewHTTP()).Msg("reload of the HTTP certificate; the rest is read when this process serves")
		case err := <-started:
			return hungUp, err
		}
	}
}

// attend returns when the venue must stop.
func (s *Server) attend(interrupted context.Context, hangups <-chan os.Signal, hungUp bool) {
	for {
		if hungUp {
			_, err := s.reload("SIGHUP")
			s.log.Err(err).Msg("reload")
		}
		select {
		case _, hungUp = <-hangups:
		case <-interrupted.Done():
			s.log.Info().Msg("stopping")
			return
		case <-s.ledger.Failed():
			s.log.Error().Msg("stopping: nothing more can be acknowledged")
			return
		}
	}
}
