package main

import (
	"crypto/rand"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fixcall/fixcall/config"
)

func tokenCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "token NAME ROLE",
		Short: "Make a named token for the HTTP API",
		Long: `Make a random token for the HTTP API, with the role view, risk or operate.
The first line printed is the token, which is shown only now. The second is its
entry for http.tokens in the settings, which has only its hash.`,
		Example: "  fixcall token desk risk",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			var entry config.Token
			if err := entry.Name.UnmarshalText([]byte(args[0])); err != nil {
				return fmt.Errorf("NAME is %q; it must be %w", args[0], err)
			}
			if err := entry.Role.UnmarshalText([]byte(args[1])); err != nil {
				return fmt.Errorf("ROLE is %q; it must be %w", args[1], err)
			}
			token := rand.Text()
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "%s\n- {name: %q, role: %s, hash: %q}\n", token, entry.Name, entry.Role, config.HashToken(token))
			return err
		},
	}
}
