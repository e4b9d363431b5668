// Command benchmarks measures the venue against its baselines, in one go and on
// loopback. Run it from the repository's root, on Linux:
//
//	go run ./benchmarks [flags] [throughput] [fastest] [filter] [scale] [memory] [pauses] [fixing] [soak]
package main

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var (
	rounds   = flag.Int("rounds", 3, "how many runs each median is of")
	duration = flag.Duration("duration", 3*time.Second, "the length of each timed run")
	programs = flag.String("programs", "", "a `folder` in which to keep the programs that are built, so that the next run starts at once")
	scratch  string
)

type part struct {
	name string
	run  func()
}

var parts = []part{
	{"throughput", throughput}, {"fastest", fastest}, {"filter", filter}, {"scale", scale},
	{"memory", memory}, {"pauses", pauses}, {"fixing", fixing}, {"soak", soak},
}

func main() {
	flag.Parse()
	scratch = must(os.MkdirTemp("", "fixcall-benchmarks"))
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			check(fmt.Errorf("%q is not one of the benchmarks", name))
		}
	}
	*programs = must(filepath.Abs(cmp.Or(*programs, scratch)))
	check(os.MkdirAll(*programs, 0o700))
	output("go", "build", "-o", *programs, "./cmd/fixcall", "./benchmarks/baseline")
	for _, p := range parts {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), p.name) {
			fmt.Printf("\n== %s\n", p.name)
			p.run()
		}
	}
	check(os.RemoveAll(scratch))
}

func program(name string) string { return filepath.Join(*programs, name) }

func stockDictionary() string {
	module := output("go", "list", "-m", "-f", "{{.Dir}}", "github.com/quickfixgo/quickfix")
	return filepath.Join(strings.TrimSpace(string(module)), "spec", "FIX44.xml")
}

func output(name string, args ...string) []byte {
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		check(fmt.Errorf("%s %s: %w\n%s", filepath.Base(name), strings.Join(args, " "), err, &stderr))
	}
	return stdout
}

func median[T cmp.Ordered](values []T) T { return slices.Sorted(slices.Values(values))[len(values)/2] }

func check(err error) {
	if err != nil {
		for a := range running {
			a.kill()
		}
		_ = os.RemoveAll(scratch) // the first error is the one to tell
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
