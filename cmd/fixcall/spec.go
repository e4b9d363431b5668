package main

import (
	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/tools/specs"
)

func specCommand() *cobra.Command {
	var (
		date   dateFlag
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "spec SYMBOL...",
		Short: "Show the tick, lots and dates in force for symbols",
		Long: "Show the tick, lots and dates in force for symbols, and the document that sets the tick.\n" +
			"The exit status is 1 if any symbol is unknown.",
		Example: "  fixcall spec FRCF28 DOLF30C007800\n  fixcall spec EUPZ25 --date 2025-11-14 --json",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, symbols []string) error {
			rules, err := loadRulebook(cmd)
			if err != nil {
				return err
			}
			if known, err := specs.Show(cmd.OutOrStdout(), rules, symbols, date.orToday(), asJSON); err != nil || known {
				return err
			}
			return exitError{code: 1}
		},
	}
	cmd.Flags().Var(&date, "date", "the trading date (default today, in São Paulo)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write a line of JSON for each symbol")
	return cmd
}
