package operator

import (
	"net/http"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// limitFiles bounds how far a server can write into any file, which at zero is as good as a full disk.
func limitFiles(t *testing.T, s *natstest.Server, size uint64) {
	t.Helper()
	var limit syscall.Rlimit
	harness.Check(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	limit.Cur = min(size, limit.Max)
	if _, _, errno := syscall.RawSyscall6(syscall.SYS_PRLIMIT64, uintptr(s.PID()), syscall.RLIMIT_FSIZE, uintptr(unsafe.Pointer(&limit)), 0, 0, 0); errno != 0 {
		t.Fatal(errno)
	}
}

func TestFailoverWhenNATSsDisksFillAndAreFreed(t *testing.T) {
	t.Parallel()
	for name, size := range map[string]int{"one server": 1, "three servers": 3} {
		t.Run(name, func(t *testing.T) {
			if size > 1 {
				onlyInALongRun(t)
			}
			t.Parallel()
			nats := natstest.Start(t, size, "")
			v := harness.StartVenue(t, harness.StreamSettings(nats))
			c := v.Logon("BROKER1")
			c.Place("before", "buy 10 FRCF28 4.80")
			if size > 1 {
				limitFiles(t, nats.Leader(t, "FIXCALL"), 0)
				c.Place("with one full", "buy 10 FRCF29 4.80")
			}
			for _, s := range nats {
				limitFiles(t, s, 0)
			}
			stalls := func() int { return strings.Count(v.Log.String(), "appending fails") }
			before := stalls()
			c.Order("during", "sell 10 FRCF28 4.80")
			harness.Eventually(t, "the append fails", func() bool { return stalls() > before })

			// Room alone mends nothing.
			for _, s := range nats {
				limitFiles(t, s, ^uint64(0))
			}
			if _, err := nats.Client(t).Publish(t.Context(), "$KV.FIXCALL.probe", nil); err == nil {
				t.Error("NATS takes writes again without a restart, so docs/failover.md is out of date")
			}
			harness.AwaitHealth(v, http.StatusServiceUnavailable, "in doubt")

			for _, s := range nats {
				s.Kill()
				s.Start()
			}
			c.Expect("150=0|11=during")
			c.Expect("150=F")
			harness.AwaitHealth(v, http.StatusOK, "ok")
		})
	}
}
