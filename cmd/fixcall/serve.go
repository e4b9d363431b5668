package main

import (
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/server"
)

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the venue",
		Long: `Run the venue until SIGINT or SIGTERM, which log the sessions out.
SIGHUP reloads the sessions, tokens, certificates, risk limits, rule files and
reference data.

With stream.servers set, several processes share one journal on NATS JetStream:
one serves, and the others stand by to take over.`,
		Args: cobra.NoArgs,
	}
	cmd.Flags().Bool("simulate", false, "have simulated participants make markets, at made-up prices")
	cmd.Flags().Lookup("simulate").Annotations = map[string][]string{settingAnnotation: {"simulate.enabled"}}
	settingFlag(cmd.Flags(), "seed", "simulate.seed", "the `number` that chooses their moves (default 0)")
	return serving(cmd, server.Venue, venueTuning)
}

// serving makes a command run a service.
func serving(cmd *cobra.Command, service func() server.Service, tuning tuning) *cobra.Command {
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return serve(cmd, service, tuning) }
	dataFlag(cmd.Flags())
	settingFlag(cmd.Flags(), "fix", "fix.listen", "`address` for FIX (default 127.0.0.1:9878)")
	settingFlag(cmd.Flags(), "http", "http.listen", "`address` for the HTTP API (default 127.0.0.1:9880)")
	settingFlag(cmd.Flags(), "clock", "clock", "freeze market time at this RFC 3339 `time`, until the API advances it")
	return cmd
}

func serve(cmd *cobra.Command, service func() server.Service, tuning tuning) error {
	settings, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	tuning.apply()
	log := newLogger(settings.LogLevel)
	for _, name := range config.StrayVariables() {
		log.Warn().Str("variable", name).Msg("ignored: it is no setting's variable")
	}
	interrupted, hangups := untilInterrupted(cmd), make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	return server.Run(interrupted, service, settings, sourceOf(cmd), hangups, log)
}

// sourceOf holds the command to the settings file that it has read. A pipe cannot be read again.
func sourceOf(cmd *cobra.Command) server.Source {
	source := server.Source{File: settingsFile(cmd)}
	if info, err := os.Stat(source.File); err == nil && info.Mode().IsRegular() && cmd.Flags().Set("config", source.File) == nil {
		source.Load = func() (*config.Settings, error) { return loadSettings(cmd) }
	}
	return source
}
