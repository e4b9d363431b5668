package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/store/journal"
)

// version is set by the linker in a release build.
var version string

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			name := version
			if build, ok := debug.ReadBuildInfo(); ok && name == "" {
				name = build.Main.Version
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "fixcall %s (%s, journal format %d)\n%s\n", name, runtime.Version(), journal.Version,
				"This product includes software developed by quickfixengine.org (http://www.quickfixengine.org/).")
			return err
		},
	}
}
