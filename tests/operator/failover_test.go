package operator

import (
	"bufio"
	"errors"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// failoverDuringCall brings about a fault while four brokers trade in two calls,
// fixes the calls afterwards, and audits what the brokers were told.
func failoverDuringCall(t *testing.T, fault func(s *harness.Site, leader, standby *harness.Venue)) {
	s := harness.StartSite(t, "", "journal: {snapshot_bytes: 65536}\nlimits: {remembered_ids: 50}\nfix: {log: {enabled: false}}")
	called := harness.LoadSymbols[:2]
	for _, symbol := range called {
		s.Operate("POST", "/instruments/"+symbol+"/phase", `{"phase":"call"}`)
	}
	s.StartBrokers()
	s.AwaitTrading()
	leader, standby := s.Roles()
	fault(s, leader, standby)
	s.AwaitTrading()

	for _, symbol := range called {
		_, state := s.Operate("GET", "/instruments/"+symbol, "")
		harness.Contains(t, state, `"phase":"call"`, `"theoretical":{`)
		s.Operate("POST", "/instruments/"+symbol+"/phase", `{"phase":"continuous"}`)
	}
	harness.Audit(t, s.Brokers)
	leader, standby = s.Roles()
	standby.Stop()
	leader.Stop()
	settings := harness.WriteFile(t, t.TempDir(), "settings.yaml", leader.Settings)
	harness.Contains(t, harness.Run(t, "journal", "verify", "--config", settings).Succeeds(t), "a start restores 0 open orders")
}

func TestFailoverWhenTheLeaderIsKilled(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *harness.Site, leader, standby *harness.Venue) {
		// The second takeover is by a process that began from a snapshot, under load.
		for range 2 {
			leader.Kill()
			harness.AwaitHealth(standby, http.StatusOK, "ok")
			s.AwaitTrading()
			harness.StandBy(leader)
			leader, standby = s.Roles()
		}
	})
}

func TestFailoverWhenTheLeaderIsFrozenAndResumes(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *harness.Site, leader, standby *harness.Venue) {
		harness.Check(t, leader.Process.Signal(syscall.SIGSTOP))
		harness.AwaitHealth(standby, http.StatusOK, "ok")
		s.AwaitTrading()

		// These wait in the kernel, and are the first things that it sees on waking.
		var waiting []net.Conn
		for _, path := range []string{"/healthz", "/api/v1/instruments/FRCF28"} {
			conn, err := net.DialTimeout("tcp", leader.HTTP, harness.Patience)
			harness.Check(t, err)
			_, err = io.WriteString(conn, "GET "+path+" HTTP/1.0\r\nHost: localhost\r\n\r\n")
			harness.Check(t, errors.Join(err, conn.SetDeadline(time.Now().Add(harness.Patience))))
			waiting = append(waiting, conn)
		}
		harness.Check(t, leader.Process.Signal(syscall.SIGCONT))
		for _, conn := range waiting {
			if line, _ := bufio.NewReader(conn).ReadString('\n'); line != "" { // it may hang up instead
				harness.Contains(t, line, " 503 ")
			}
			harness.Check(t, conn.Close())
		}
		harness.AwaitHealth(leader, http.StatusServiceUnavailable, "standing by")

		// It must be fit to lead again.
		standby.Stop()
		harness.AwaitHealth(leader, http.StatusOK, "ok")
		harness.StandBy(standby)
	})
}

func TestFailoverWhenANATSServerIsKilled(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *harness.Site, _, _ *harness.Venue) {
		s.NATS.Leader(t, "FIXCALL").Kill() // the one whose loss is felt most
	})
}

func TestFailoverWhenTheQuorumIsLostAndRestored(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *harness.Site, leader, standby *harness.Venue) {
		// The survivor goes on believing that it leads the stream, and takes messages that it cannot commit.
		survivor := s.NATS.Leader(t, "FIXCALL")
		for _, server := range s.NATS {
			if server != survivor {
				server.Kill()
			}
		}
		probes := map[*harness.OMS]string{}
		for _, o := range s.Brokers {
			o.With(func() {
				probes[o] = "r" + strconv.Itoa(len(o.Sent))
				o.InFlight = len(o.Unanswered) + 1
				o.Trade()
			})
		}
		harness.AwaitHealth(leader, http.StatusServiceUnavailable, "in doubt")
		// Long enough for a publish to time out and be repeated, and for the standby to try for the lease.
		for until := time.Now().Add(2500 * time.Millisecond); time.Now().Before(until); time.Sleep(100 * time.Millisecond) {
			for _, v := range []*harness.Venue{leader, standby} {
				if status, answer := harness.Ask(v, "GET", "/healthz", ""); status == http.StatusOK {
					t.Fatalf("a venue is healthy without a quorum: %s", answer)
				}
			}
		}
		for o, id := range probes {
			o.With(func() { harness.Equal(t, "whether "+o.Name+"'s request is still unanswered", o.Unanswered[id], true) })
		}
		for _, server := range s.NATS {
			if server != survivor {
				server.Start()
			}
		}
	})
}

func TestFailoverOfAFilter(t *testing.T) {
	t.Parallel()
	upstream := harness.StartVenue(t, "")
	settings := harness.StreamSettings(natstest.Start(t, 1, "")) + `
sessions: [{comp_id: BROKER1, firm: "1"}, {comp_id: BROKER2, firm: "2", cancel_on_disconnect: disconnect}]
calls: {resume_grace: 1s}
risk: [{max_position: 50}]`
	leader, standby := harness.NewFilter(t, upstream.FIX, "", settings), harness.NewFilter(t, upstream.FIX, "", settings)
	c := leader.Start().AwaitUpstream("up").Logon("BROKER1")
	harness.StandBy(standby)
	c.Place("a", "buy 30 FRCF28 4.80")
	leader.Logon("BROKER2").Place("guarded", "buy 10 FRCF29 4.80")

	leader.Kill()
	upstream.Logon("BROKER8").Place("s", "sell 30 FRCF28 4.80")
	c.Reconnect(standby.AwaitServing().AwaitUpstream("up"))
	c.Expect("150=F|11=a|14=30")
	c.Order("b", "buy 30 FRCF28 4.80")
	c.Expect("150=8|58=RISK_LIMIT*")
	harness.Eventually(t, "the absent client's order is cancelled", func() bool {
		return strings.Contains(upstream.API("GET", "/firms/7", ""), `"open_orders":0`)
	})
}
