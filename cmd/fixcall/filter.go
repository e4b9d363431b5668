package main

import (
	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/server"
)

func filterCommand() *cobra.Command {
	return serving(&cobra.Command{
		Use:   "filter",
		Short: "Check orders against the rules and the risk limits, and pass them to another venue",
		Long: `Check orders against the rules and the risk limits, and pass them to the venue
that the setting upstream names. It runs until SIGINT or SIGTERM, as serve does.`,
		Args: cobra.NoArgs,
	}, server.Filter, filterTuning)
}
