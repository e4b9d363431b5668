package main

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

func certifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "certify",
		Short: "Certify a FIX acceptor, or a broker's OMS",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(certifyVenueCommand(), certifyOMSCommand())
	return cmd
}

func certifyReportFlags(flags *pflag.FlagSet, files *report.Files) {
	flags.StringVar(&files.JUnit, "junit", "", "write the results to this `file` as JUnit XML")
	flags.StringVar(&files.HTML, "html", "", "write the results and their messages to this `file` as one HTML page")
}

// certifyChoose keeps the scenarios or steps whose names match --run.
func certifyChoose[T any](all []T, expression string, name func(T) string) ([]T, error) {
	pattern, err := regexp.Compile(expression)
	if err != nil {
		return nil, fmt.Errorf("--run is not a regular expression: %w", err)
	}
	if all = slices.DeleteFunc(all, func(one T) bool { return !pattern.MatchString(name(one)) }); len(all) == 0 {
		return nil, fmt.Errorf("no name matches --run %q; --list shows the names", expression)
	}
	return all, nil
}
