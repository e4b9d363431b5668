package broker

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

// The page's blocks are files, named on their first line, and commands with lines of their
// output, in which ... is any text. Only its ports are changed.
func TestTheFirstHourRunsAsWritten(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../docs/first-hour.md")
	harness.Check(t, err)
	programs := map[string]string{"fixcall": harness.Binary, "oms": filepath.Join(t.TempDir(), "oms")}
	if output, err := exec.Command("go", "build", "-o", programs["oms"], "../../docs/oms").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	dir, files, commands := t.TempDir(), map[string]string{}, 0
	ports := []string{":9888", ":0", ":9890", ":0"}
	var venue *harness.Venue

	serve := func(args []string) {
		v := harness.NewVenue(t, "")
		v.Dir, v.Env = dir, []string{"FIXCALL_FIX_LISTEN=127.0.0.1:0", "FIXCALL_HTTP_LISTEN=127.0.0.1:0"}
		v.Spawn(args...)
		_, port, _ := strings.Cut(v.AwaitServing().FIX, ":")
		if venue == nil {
			venue, ports = v, append(ports, "9878", port)
		} else {
			ports = append(ports, "9888", port)
			v.AwaitUpstream("up")
		}
	}
	run := func(args []string) string {
		if args[1] == "monitor" {
			args = append(args, "--connect", venue.FIX)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 4*harness.Patience)
		defer cancel()
		cmd := exec.CommandContext(ctx, programs[args[0]], args[1:]...)
		cmd.Dir, cmd.Env = dir, harness.Environment([]string{"FIXCALL_HTTP_LISTEN=" + venue.HTTP})
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", args, err, output)
		}
		return string(output)
	}

	for _, block := range regexp.MustCompile("(?s)```(ini|yaml|console)\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		if block[1] != "console" {
			name, _, _ := strings.Cut(strings.TrimPrefix(block[2], "# "), "\n")
			files[name] = block[2]
			continue
		}
		var output string
		for line := range strings.Lines(block[2]) {
			args := strings.Fields(line)
			for name, content := range files { // again, now that more ports may be known
				harness.WriteFile(t, dir, name, strings.NewReplacer(ports...).Replace(content))
			}
			switch {
			case args[0] == "$" && args[len(args)-1] == "&":
				serve(args[2 : len(args)-1])
			case args[0] == "$":
				output, commands = run(args[1:]), commands+1
			case !regexp.MustCompile("(?m)^" + strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*")).MatchString(output):
				t.Errorf("the page has\n%sand the output is\n%s", line, output)
			}
		}
	}
	harness.Equal(t, "the commands that were run", commands, 11)
}
