package harness

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"strings"
	"testing"
)

// Command is a run of the program that ends by itself.
type Command struct {
	Args  []string
	Dir   string // an empty folder if it is not set
	Stdin string
	Env   []string
}

// Result is how a process ended.
type Result struct {
	Stdout, Stderr string
	Code           int
}

// Run runs the program in an empty folder.
func Run(t testing.TB, args ...string) Result {
	t.Helper()
	return Command{Args: args}.Run(t)
}

// Run waits for the command to end, whatever its status.
func (c Command) Run(t testing.TB) Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 4*Patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, Binary, c.Args...)
	cmd.Dir, cmd.Env = c.Dir, Environment(c.Env)
	if c.Dir == "" {
		cmd.Dir = t.TempDir()
	}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.Stdin), &stdout, &stderr
	if err := cmd.Run(); ctx.Err() != nil || err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatalf("fixcall %v: %v\n%s", c.Args, err, &stderr)
	}
	return Result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// Succeeds returns the output of a run that must exit with 0.
func (r Result) Succeeds(t testing.TB) string {
	t.Helper()
	if r.Code != 0 {
		t.Fatalf("exit status %d\n%s%s", r.Code, r.Stdout, r.Stderr)
	}
	return r.Stdout
}

// Fails checks that a run did not exit with 0, and that its message has each part.
func (r Result) Fails(t testing.TB, parts ...string) {
	t.Helper()
	if r.Code == 0 {
		t.Fatalf("exit status 0\n%s%s", r.Stdout, r.Stderr)
	}
	Contains(t, r.Stderr, parts...)
}
