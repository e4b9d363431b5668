package harness

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// Monday is the market time at which a venue's clock is frozen, unless a test says otherwise.
const Monday = "2026-03-09T10:00:00-03:00"

// Venue is a fixcall serve process and its folder, which outlasts a restart.
type Venue struct {
	T   testing.TB
	Dir string
	// These may be changed before a start.
	Subcommand string
	Program    []string // the binary, after anything that wraps it
	Settings   string
	Clock      string // "" for the wall clock
	Listen     string // "" for any port
	Env        []string
	Token      string

	FIX, HTTP string
	Process   *os.Process
	Log       *Buffer
	exited    chan struct{}
	code      int
}

// NewVenue prepares a venue with the given settings file, without starting it.
func NewVenue(t testing.TB, settings string) *Venue {
	v := &Venue{T: t, Dir: t.TempDir(), Subcommand: "serve", Program: []string{Binary}, Settings: settings, Clock: Monday}
	t.Cleanup(func() {
		if v.Process == nil {
			return
		}
		if v.Kill(); t.Failed() {
			log := v.Log.String()
			t.Logf("the end of the venue's log:\n%s", log[max(len(log)-4000, 0):])
		}
	})
	return v
}

// StartVenue returns a venue that is serving with the given settings file.
func StartVenue(t testing.TB, settings string) *Venue {
	t.Helper()
	return NewVenue(t, settings).Start()
}

// Data is the path of the data folder.
func (v *Venue) Data() string { return filepath.Join(v.Dir, "data") }

// Launch runs the process and does not wait for it.
func (v *Venue) Launch() {
	v.T.Helper()
	args := []string{v.Subcommand, "--config", WriteFile(v.T, v.Dir, "settings.yaml", v.Settings), "--data", v.Data(), "--fix", cmp.Or(v.Listen, "127.0.0.1:0"), "--http", "127.0.0.1:0"}
	if v.Clock != "" {
		args = append(args, "--clock", v.Clock)
	}
	v.Spawn(args...)
}

// Spawn runs the program with these arguments alone, as for a demo. All that it prints goes to the log.
func (v *Venue) Spawn(args ...string) {
	v.T.Helper()
	cmd := exec.Command(v.Program[0], slices.Concat(v.Program[1:], args)...)
	v.Log, v.exited = new(Buffer), make(chan struct{})
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = v.Dir, Environment(v.Env), v.Log, v.Log
	Check(v.T, cmd.Start())
	v.Process = cmd.Process
	go func() {
		_ = cmd.Wait() // the status is what matters
		v.code = cmd.ProcessState.ExitCode()
		close(v.exited)
	}()
}

// Start returns once the venue says where it is serving.
func (v *Venue) Start() *Venue {
	v.T.Helper()
	v.Launch()
	return v.AwaitServing()
}

// AwaitServing waits until a launched venue is serving, and notes its addresses.
func (v *Venue) AwaitServing() *Venue {
	v.T.Helper()
	Eventually(v.T, "the venue is serving", func() bool {
		select {
		case <-v.exited:
			v.T.Fatalf("the venue did not start:\n%s", v.Log)
		default:
		}
		for line := range strings.Lines(v.Log.String()) {
			var entry struct{ Message, FIX, HTTP string }
			if json.Unmarshal([]byte(line), &entry) == nil && entry.Message == "serving" {
				v.FIX, v.HTTP = entry.FIX, entry.HTTP
				return true
			}
		}
		return false
	})
	return v
}

// Wait returns how the process ended.
func (v *Venue) Wait() Result {
	v.T.Helper()
	select {
	case <-v.exited:
	case <-time.After(Patience):
		v.T.Fatalf("the venue did not exit:\n%s", v.Log)
	}
	if log := v.Log.String(); strings.Contains(log, "DATA RACE") || strings.Contains(log, "goroutine ") {
		v.T.Errorf("the venue raced or panicked:\n%s", log)
	}
	return Result{Stderr: v.Log.String(), Code: v.code}
}

// RefusesToStart checks that a start fails with a message that has each part.
func (v *Venue) RefusesToStart(parts ...string) {
	v.T.Helper()
	v.Launch()
	v.Wait().Fails(v.T, parts...)
}

// Kill is kill -9.
func (v *Venue) Kill() {
	_ = v.Process.Kill() // it may have exited
	v.Wait()
}

// Stop is SIGINT, which must end in status 0.
func (v *Venue) Stop() {
	v.T.Helper()
	Check(v.T, v.Process.Signal(os.Interrupt))
	v.Wait().Succeeds(v.T)
}

// CrashAndRestart kills the process, and starts another on its folder.
func (v *Venue) CrashAndRestart() {
	v.T.Helper()
	v.Kill()
	v.Start()
}

// AwaitLog waits until the log of the present process has the text.
func (v *Venue) AwaitLog(text string) {
	v.T.Helper()
	Eventually(v.T, "the log says "+text, func() bool { return strings.Contains(v.Log.String(), text) })
}

// Files lists the paths in the data folder that match a pattern.
func (v *Venue) Files(pattern string) []string {
	paths, err := filepath.Glob(filepath.Join(v.Data(), pattern))
	Check(v.T, err)
	return paths
}

// EditJournal rewrites the journal's last file, and returns its path.
func (v *Venue) EditJournal(edit func([]byte) []byte) string {
	paths := v.Files("journal/*.journal")
	path := paths[len(paths)-1]
	content, err := os.ReadFile(path)
	Check(v.T, err)
	Check(v.T, os.WriteFile(path, edit(content), 0o600))
	return path
}

// StartCertifier runs fixcall certify oms in place of a venue, and returns once it waits for the OMS.
func (v *Venue) StartCertifier(oms string, args ...string) *Venue {
	v.T.Helper()
	v.Spawn(append([]string{
		"certify", "oms", "--oms", oms, "--fix", "127.0.0.1:0", "--http", "127.0.0.1:0", "--clock", Monday,
		"--timeout", Patience.String(), "--html", "oms.html", "--junit", "oms.xml", "--stay",
	}, args...)...)
	v.AwaitLog("So far")
	addresses := regexp.MustCompile(`127\.0\.0\.1:\d+`).FindAllString(v.Log.String(), 2)
	v.FIX, v.HTTP = addresses[0], addresses[1]
	return v
}
