package harness

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

// MonitorEvent is a line of fixcall monitor --json.
type MonitorEvent struct {
	Type, ID, Code, Text, State string
	Session, Account, Symbol    string
	ExecID                      string `json:"exec_id"`
	Again                       bool
	Contract                    string
	Net, Buying, Selling        json.Number
	Line                        int
	Fills, Replays              int
	Reconciled                  struct{ Matched, Breaks int }
}

// MonitorEvents picks the events of one type out of the whole lines of an output.
func MonitorEvents(t testing.TB, output, eventType string) (events []MonitorEvent) {
	t.Helper()
	for line := range strings.Lines(output[:strings.LastIndexByte(output, '\n')+1]) {
		var event MonitorEvent
		if Check(t, json.Unmarshal([]byte(line), &event)); event.Type == eventType {
			events = append(events, event)
		}
	}
	return events
}

// MonitorCodes lists the codes of an output's alerts or breaks.
func MonitorCodes(t testing.TB, output, eventType string) string {
	t.Helper()
	var codes []string
	for _, event := range MonitorEvents(t, output, eventType) {
		codes = append(codes, event.Code)
	}
	return strings.Join(codes, " ")
}

// MonitorPositions lists an output's positions, as "BROKER1 FRCF28 +10, BROKER2 FRCF28 -10".
func MonitorPositions(t testing.TB, output string) string {
	t.Helper()
	var positions []string
	for _, p := range MonitorEvents(t, output, "position") {
		positions = append(positions, strings.Replace(fmt.Sprintf("%s %s +%s", p.Session, p.Symbol, p.Net), " +-", " -", 1))
	}
	return strings.Join(positions, ", ")
}

// Monitor is a fixcall monitor --json in the background.
type Monitor struct {
	t              testing.TB
	cmd            *exec.Cmd
	Stdout, Stderr Buffer
	exited         chan struct{}
}

// StartMonitor runs a monitor on a data folder. The test's end kills it.
func StartMonitor(t testing.TB, data string, args ...string) *Monitor {
	t.Helper()
	m := &Monitor{t: t, exited: make(chan struct{})}
	m.cmd = exec.Command(Binary, slices.Concat([]string{"monitor", "--json", "--data", data}, args)...)
	m.cmd.Env, m.cmd.Stdout, m.cmd.Stderr = Environment(nil), &m.Stdout, &m.Stderr
	Check(t, m.cmd.Start())
	go func() {
		_ = m.cmd.Wait() // the status is what matters
		close(m.exited)
	}()
	t.Cleanup(func() {
		if m.Kill(); t.Failed() {
			t.Logf("the monitor's log:\n%s", &m.Stderr)
		}
	})
	return m
}

// Await waits until there have been so many events of a type.
func (m *Monitor) Await(count int, eventType string) {
	m.t.Helper()
	Eventually(m.t, fmt.Sprintf("the monitor has written %d of %s", count, eventType), func() bool {
		return strings.Count(m.Stdout.String(), `{"type":"`+eventType+`"`) >= count
	})
}

// AwaitLive waits until a drop copy has caught up.
func (m *Monitor) AwaitLive() {
	m.t.Helper()
	Eventually(m.t, "the monitor has caught up", func() bool { return strings.Contains(m.Stdout.String(), `"state":"live"`) })
}

// Wait returns how the process ended.
func (m *Monitor) Wait() Result {
	m.t.Helper()
	select {
	case <-m.exited:
	case <-time.After(Patience):
		m.t.Fatalf("the monitor did not exit:\n%s", &m.Stderr)
	}
	if log := m.Stderr.String(); strings.Contains(log, "DATA RACE") || strings.Contains(log, "goroutine ") {
		m.t.Errorf("the monitor raced or panicked:\n%s", log)
	}
	return Result{m.Stdout.String(), m.Stderr.String(), m.cmd.ProcessState.ExitCode()}
}

// Kill is kill -9.
func (m *Monitor) Kill() Result {
	_ = m.cmd.Process.Kill() // it may have exited
	return m.Wait()
}

// Stop is SIGINT, which must end in status 0. It returns the output.
func (m *Monitor) Stop() string {
	m.t.Helper()
	Check(m.t, m.cmd.Process.Signal(os.Interrupt))
	return m.Wait().Succeeds(m.t)
}
