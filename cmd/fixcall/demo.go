package main

import (
	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/tools/sim"
)

func demoCommand() *cobra.Command {
	var once bool
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Watch simulated brokers trade the FRC and FRO calls",
		Long: `Run a venue in a scratch folder, in which the participants of serve --simulate
and two brokers trade the FRC and FRO calls on a fast clock. It prints the address of the
console, where the calls can be watched and operated. It reads no settings.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return sim.Run(untilInterrupted(cmd), sim.Options{Once: once, Out: cmd.OutOrStdout(), Log: newLogger("warn")})
		},
	}
	cmd.Flags().BoolVar(&once, "once", false, "play both calls quickly, print the fixings and exit")
	return cmd
}
