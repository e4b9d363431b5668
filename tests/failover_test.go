package tests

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
)

// failoverDuringCall brings about a fault while four brokers trade in two calls,
// fixes the calls afterwards, and audits what the brokers were told.
func failoverDuringCall(t *testing.T, fault func(s *failoverSite, leader, standby *venue)) {
	s := startFailoverSite(t, "", "journal: {snapshot_bytes: 65536}\nlimits: {remembered_ids: 50}\nfix: {log: {enabled: false}}")
	called := loadSymbols[:2]
	for _, symbol := range called {
		s.operate("POST", "/instruments/"+symbol+"/phase", `{"phase":"call"}`)
	}
	s.startBrokers()
	s.awaitTrading()
	leader, standby := s.roles()
	fault(s, leader, standby)
	s.awaitTrading()

	for _, symbol := range called {
		_, state := s.operate("GET", "/instruments/"+symbol, "")
		contains(t, state, `"phase":"call"`, `"theoretical":{`)
		s.operate("POST", "/instruments/"+symbol+"/phase", `{"phase":"continuous"}`)
	}
	audit(t, s.brokers)
	leader, standby = s.roles()
	standby.stop()
	leader.stop()
	settings := writeFile(t, t.TempDir(), "settings.yaml", leader.settings)
	contains(t, fixcall(t, "journal", "verify", "--config", settings).succeeds(t), "a start restores 0 open orders")
}

func TestFailoverWhenTheLeaderIsKilled(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *failoverSite, leader, standby *venue) {
		// The second takeover is by a process that began from a snapshot, under load.
		for range 2 {
			leader.kill()
			failoverAwaitHealth(standby, http.StatusOK, "ok")
			s.awaitTrading()
			failoverStandBy(leader)
			leader, standby = s.roles()
		}
	})
}

func TestFailoverWhenTheLeaderIsFrozenAndResumes(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *failoverSite, leader, standby *venue) {
		check(t, leader.process.Signal(syscall.SIGSTOP))
		failoverAwaitHealth(standby, http.StatusOK, "ok")
		s.awaitTrading()

		// These wait in the kernel, and are the first things that it sees on waking.
		var waiting []net.Conn
		for _, path := range []string{"/healthz", "/api/v1/instruments/FRCF28"} {
			conn, err := net.DialTimeout("tcp", leader.http, patience)
			check(t, err)
			_, err = io.WriteString(conn, "GET "+path+" HTTP/1.0\r\nHost: localhost\r\n\r\n")
			check(t, errors.Join(err, conn.SetDeadline(time.Now().Add(patience))))
			waiting = append(waiting, conn)
		}
		check(t, leader.process.Signal(syscall.SIGCONT))
		for _, conn := range waiting {
			if line, _ := bufio.NewReader(conn).ReadString('\n'); line != "" { // it may hang up instead
				contains(t, line, " 503 ")
			}
			check(t, conn.Close())
		}
		failoverAwaitHealth(leader, http.StatusServiceUnavailable, "standing by")

		// It must be fit to lead again.
		standby.stop()
		failoverAwaitHealth(leader, http.StatusOK, "ok")
		failoverStandBy(standby)
	})
}

func TestFailoverWhenANATSServerIsKilled(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *failoverSite, _, _ *venue) {
		s.nats.Leader(t, "FIXCALL").Kill() // the one whose loss is felt most
	})
}

func TestFailoverWhenTheQuorumIsLostAndRestored(t *testing.T) {
	t.Parallel()
	failoverDuringCall(t, func(s *failoverSite, leader, standby *venue) {
		// The survivor goes on believing that it leads the stream, and takes messages that it cannot commit.
		survivor := s.nats.Leader(t, "FIXCALL")
		for _, server := range s.nats {
			if server != survivor {
				server.Kill()
			}
		}
		probes := map[*oms]string{}
		for _, o := range s.brokers {
			o.with(func() {
				probes[o] = "r" + strconv.Itoa(len(o.sent))
				o.inFlight = len(o.unanswered) + 1
				o.trade()
			})
		}
		failoverAwaitHealth(leader, http.StatusServiceUnavailable, "in doubt")
		// Long enough for a publish to time out and be repeated, and for the standby to try for the lease.
		for until := time.Now().Add(2500 * time.Millisecond); time.Now().Before(until); time.Sleep(100 * time.Millisecond) {
			for _, v := range []*venue{leader, standby} {
				if status, answer := failoverAsk(v, "GET", "/healthz", ""); status == http.StatusOK {
					t.Fatalf("a venue is healthy without a quorum: %s", answer)
				}
			}
		}
		for o, id := range probes {
			o.with(func() { equal(t, "whether "+o.name+"'s request is still unanswered", o.unanswered[id], true) })
		}
		for _, server := range s.nats {
			if server != survivor {
				server.Start()
			}
		}
	})
}

func TestFailoverOfAFilter(t *testing.T) {
	t.Parallel()
	upstream := startVenue(t, "")
	settings := failoverSettings(natstest.Start(t, 1, "")) + `
sessions: [{comp_id: BROKER1, firm: "1"}, {comp_id: BROKER2, firm: "2", cancel_on_disconnect: disconnect}]
calls: {resume_grace: 1s}
risk: [{max_position: 50}]`
	leader, standby := newFilter(t, upstream.fix, "", settings), newFilter(t, upstream.fix, "", settings)
	c := leader.start().awaitUpstream("up").logon("BROKER1")
	failoverStandBy(standby)
	c.place("a", "buy 30 FRCF28 4.80")
	leader.logon("BROKER2").place("guarded", "buy 10 FRCF29 4.80")

	leader.kill()
	upstream.logon("BROKER8").place("s", "sell 30 FRCF28 4.80")
	c.reconnect(standby.awaitServing().awaitUpstream("up"))
	c.expect("150=F|11=a|14=30")
	c.order("b", "buy 30 FRCF28 4.80")
	c.expect("150=8|58=RISK_LIMIT*")
	eventually(t, "the absent client's order is cancelled", func() bool {
		return strings.Contains(upstream.api("GET", "/firms/7", ""), `"open_orders":0`)
	})
}
