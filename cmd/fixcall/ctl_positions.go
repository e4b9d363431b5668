package main

import (
	"net/url"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/tools/ctl"
)

func positionsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "positions FILE",
		Short: "Set the positions of a CSV file in one step, as at the opening",
		Long: `Set the positions of a CSV file in one step, or none if a row is wrong.
Its columns are firm, account, symbol and net: contracts bought less contracts sold.`,
		Args: cobra.ExactArgs(1),
	}
	firm := cmd.Flags().String("firm", "", "the `firm` of a file that has no such column")
	whole := cmd.Flags().Bool("whole", false, "make flat every other position of the file's firms")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		client, err := apiClient(cmd)
		if err != nil {
			return err
		}
		content, err := textfile.ReadFile(args[0], api.MaxCSVBytes)
		if err != nil {
			return err
		}
		query := url.Values{"firm": {*firm}, "whole": {strconv.FormatBool(*whole)}}
		return ctl.Send(cmd.Context(), client, "PUT /positions?"+query.Encode(), nil, api.CSV(content), cmd.OutOrStdout())
	}
	return cmd
}
