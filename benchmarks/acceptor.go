package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/tools/bench"
)

// acceptor is a process under test, in a folder of its own.
type acceptor struct {
	dir, fix, http string
	command        []string
	process        *exec.Cmd
	upstream       *acceptor // of a filter
	// started is how long it took to accept connections.
	started time.Duration
}

func freeAddress() string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	check(listener.Close())
	return listener.Addr().String()
}

func newAcceptor() *acceptor {
	return &acceptor{dir: must(os.MkdirTemp(scratch, "run")), fix: freeAddress()}
}

// serve starts the venue with its defaults, and any more settings. Its clock is frozen, so that the call lasts.
func serve(settings string) *acceptor { return fixcall("serve", settings) }

// filtered starts a filter, and a venue behind it.
func filtered(settings string) *acceptor {
	venue := serve("")
	a := fixcall("filter", fmt.Sprintf("upstream: {address: %q, sender_comp_id: BROKER1, target_comp_id: FIXCALL}\n%s", venue.fix, settings))
	a.upstream = venue
	return a
}

func fixcall(subcommand, settings string) *acceptor {
	a := newAcceptor()
	a.http = freeAddress()
	check(os.WriteFile(filepath.Join(a.dir, "fixcall.yaml"), []byte(settings), 0o600))
	a.command = []string{program("fixcall"), subcommand, "--fix", a.fix, "--http", a.http, "--clock", "2026-03-09T16:40:00-03:00"}
	return a.start()
}

// baseline starts an acceptor that takes QuickFIX's settings, with the stock dictionary on.
func baseline(command string, flags ...string) *acceptor {
	a := newAcceptor()
	_, port, _ := net.SplitHostPort(a.fix)
	settings := fmt.Sprintf(`[DEFAULT]
ConnectionType=acceptor
SocketAcceptHost=127.0.0.1
SocketAcceptPort=%s
SocketNodelay=Y
StartTime=00:00:00
EndTime=00:00:00
FileStorePath=store
DataDictionary=%s
BeginString=FIX.4.4
SenderCompID=FIXCALL
`, port, stockDictionary())
	if command != program("cpp") { // which alone needs session hours
		settings = strings.Replace(settings, "StartTime=00:00:00\nEndTime=00:00:00\n", "", 1)
	}
	for n := range 8 {
		settings += fmt.Sprintf("[SESSION]\nTargetCompID=BROKER%d\n", n+1)
	}
	check(os.WriteFile(filepath.Join(a.dir, "quickfix.cfg"), []byte(settings), 0o600))
	a.command = slices.Concat([]string{command}, flags, []string{"quickfix.cfg"})
	return a.start()
}

func (a *acceptor) start() *acceptor {
	var log bytes.Buffer
	a.process = exec.Command(a.command[0], a.command[1:]...)
	a.process.Dir, a.process.Stderr = a.dir, &log
	began := time.Now()
	check(a.process.Start())
	running[a] = true
	for !a.ready() {
		if time.Sleep(5 * time.Millisecond); time.Since(began) > time.Minute {
			a.kill()
			check(fmt.Errorf("%s did not start:\n%s", a.command[0], &log))
		}
	}
	a.started = time.Since(began)
	time.Sleep(time.Until(time.Now().Truncate(time.Second).Add(1100 * time.Millisecond))) // QuickFIX/Go's sessions sleep to the next whole second
	return a
}

func (a *acceptor) ready() bool {
	if a.http != "" {
		response, err := http.Get("http://" + a.http + "/healthz")
		return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
	}
	conn, err := net.Dial("tcp", a.fix)
	return err == nil && conn.Close() == nil
}

// running is the processes to kill if the benchmarks fail.
var running = map[*acceptor]bool{}

func (a *acceptor) kill() {
	delete(running, a)
	_ = a.process.Process.Kill() // it may have exited
	_ = a.process.Wait()         // which reports the kill
}

func (a *acceptor) remove() {
	a.kill()
	if check(os.RemoveAll(a.dir)); a.upstream != nil {
		a.upstream.remove()
	}
}

const symbol = "FRCF28"

// bench runs fixcall bench, in a call if the acceptor is the venue.
func (a *acceptor) bench(args ...string) (r bench.Result) {
	usual := []string{"bench", "--json", "--keep", "--symbol", symbol, "--fix", a.fix}
	if venue := cmp.Or(a.upstream, a); venue.http != "" {
		usual = append(usual, "--call", "--http", venue.http)
	}
	check(json.Unmarshal(output(program("fixcall"), slices.Concat(usual, args)...), &r))
	if r.Refused > 0 {
		check(fmt.Errorf("%d requests were refused: %s", r.Refused, r.FirstRefusal))
	}
	return r
}

func (a *acceptor) ctl(args ...string) []byte {
	return output(program("fixcall"), append([]string{"ctl", "--http", a.http}, args...)...)
}

// proc reads a whitespace-separated field of one of Linux's files about the process.
func (a *acceptor) proc(file string, field int) float64 {
	fields := strings.Fields(string(must(os.ReadFile(fmt.Sprintf("/proc/%d/%s", a.process.Process.Pid, file)))))
	return must(strconv.ParseFloat(fields[field], 64))
}

func (a *acceptor) residentBytes() float64 { return a.proc("statm", 1) * float64(os.Getpagesize()) }

func (a *acceptor) cpuSeconds() float64 {
	const user, system, ticksPerSecond = 13, 14, 100
	return (a.proc("stat", user) + a.proc("stat", system)) / ticksPerSecond
}

func (a *acceptor) journalBytes() (total float64) {
	for _, path := range must(filepath.Glob(filepath.Join(a.dir, "data", "journal", "*.journal"))) {
		total += float64(must(os.Stat(path)).Size())
	}
	return total
}
