package main

import (
	"cmp"
	"os"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/spec"
)

const (
	defaultSettingsFile = "fixcall.yaml"
	settingAnnotation   = "setting"
)

// settingFlag adds a flag that overrides a setting.
func settingFlag(flags *pflag.FlagSet, name, key, usage string) {
	flags.String(name, "", usage)
	flags.Lookup(name).Annotations = map[string][]string{settingAnnotation: {key}}
}

func dataFlag(flags *pflag.FlagSet) {
	settingFlag(flags, "data", "data", "`folder` of the journal (default ./data)")
}

func settingsFile(cmd *cobra.Command) string {
	file := cmp.Or(cmd.Flag("config").Value.String(), os.Getenv("FIXCALL_CONFIG"))
	if _, err := os.Stat(defaultSettingsFile); file == "" && err == nil {
		return defaultSettingsFile
	}
	return file
}

func loadSettings(cmd *cobra.Command) (*config.Settings, error) {
	flags := map[string]string{}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		for _, key := range flag.Annotations[settingAnnotation] {
			flags[key] = flag.Value.String()
		}
	})
	settings, err := config.Load(settingsFile(cmd), flags)
	return &settings, err
}

func loadRulebook(cmd *cobra.Command) (*spec.Rulebook, error) {
	settings, err := loadSettings(cmd)
	if err != nil {
		return nil, err
	}
	return settings.ReadRulebook(func(notice string) { cmd.PrintErrln(notice) })
}

// newLogger logs to standard error: for people on a terminal, and otherwise as JSON.
func newLogger(level config.LogLevel) zerolog.Logger {
	zerolog.TimeFieldFormat = "2006-01-02T15:04:05.000Z07:00"
	log := zerolog.New(os.Stderr)
	if term.IsTerminal(int(os.Stderr.Fd())) {
		log = log.Output(zerolog.ConsoleWriter{Out: os.Stderr, TimeFormat: time.TimeOnly})
	}
	least, _ := zerolog.ParseLevel(string(level)) // the settings allow only zerolog's names
	return log.Level(least).With().Timestamp().Logger()
}

// dateFlag is a date on the command line, or zero if none is given.
type dateFlag struct{ spec.Date }

func (f *dateFlag) Set(text string) error { return f.UnmarshalText([]byte(text)) }

func (*dateFlag) Type() string { return "YYYY-MM-DD" }

func (f *dateFlag) String() string {
	if f.Date == 0 {
		return ""
	}
	return f.Date.String()
}

func (f *dateFlag) orToday() spec.Date {
	if f.Date == 0 {
		return spec.DateOf(time.Now())
	}
	return f.Date
}
