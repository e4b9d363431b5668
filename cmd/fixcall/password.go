package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fixcall/fixcall/internal/fix/door"
	"github.com/fixcall/fixcall/internal/wire"
)

func passwordCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "password",
		Short: "Hash a password for a session's password_hash",
		Long:  "Read a password from the terminal or from standard input, and print its bcrypt hash.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			password, err := readPassword()
			if err != nil {
				return err
			}
			if len(password) == 0 || len(password) > door.MaxPasswordBytes || bytes.IndexByte(password, wire.SOH) >= 0 {
				return fmt.Errorf("a password must have from 1 to %d bytes, and no SOH", door.MaxPasswordBytes)
			}
			hash, err := door.HashPassword(password)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), hash)
			}
			return err
		},
	}
}

func readPassword() ([]byte, error) {
	if fd := int(os.Stdin.Fd()); term.IsTerminal(fd) {
		fmt.Fprint(os.Stderr, "Password: ")
		defer fmt.Fprintln(os.Stderr)
		return term.ReadPassword(fd)
	}
	line, err := bufio.NewReader(os.Stdin).ReadBytes('\n')
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return bytes.TrimRight(line, "\r\n"), err
}
