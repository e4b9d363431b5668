package operator

import (
	"bytes"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
	"github.com/fixcall/fixcall/tests/harness"
)

// steer brings the venues' connections of a purpose to one server, and their others to the rest.
func steer(t *testing.T, nats natstest.Cluster, to *natstest.Server, purpose string) {
	t.Helper()
	name := "fixcall FIXCALL " + purpose
	for _, s := range nats {
		s.Door.Follow(natstest.Rules{Drops: func(hello []byte) bool { return hello != nil && bytes.Contains(hello, []byte(name)) != (s == to) }})
	}
	harness.Eventually(t, to.Name+" has the connections", func() bool { return to.Door.Carries(name) })
	for _, s := range nats {
		s.Door.Follow(natstest.Rules{})
	}
}

func TestFailoverWhenTheServerWithTheAppendsLosesItsRoutes(t *testing.T) {
	t.Parallel()
	for offset, role := range []string{"the stream's leader", "one follower", "the other follower"} {
		t.Run(role, func(t *testing.T) {
			t.Parallel()
			nats := natstest.StartBehindProxies(t)
			v := harness.StartVenue(t, harness.StreamSettings(nats))
			c := v.Logon("BROKER1")
			c.Place("before", "buy 10 FRCF28 4.80")
			isolated := nats[(slices.Index(nats, nats.Leader(t, "FIXCALL"))+offset)%len(nats)]
			steer(t, nats, isolated, "appends")

			isolated.SetRoutes(natstest.Down)
			c.Place("during", "sell 10 FRCF28 4.80")
			c.Expect("150=F")
			v.AwaitLog("cannot reach the stream's leader")
			harness.AwaitHealth(v, http.StatusOK, "ok")
		})
	}
}

// Each server is cut off in turn, under load and with a standby, and the brokers' side is audited.
func TestFailoverWithinFifteenSecondsOfEachPartition(t *testing.T) {
	onlyInALongRun(t)
	t.Parallel()
	for fault, rules := range map[string]natstest.Rules{"closed": natstest.Down, "silent": {Silent: true}} {
		for _, purpose := range []string{"appends", ""} {
			t.Run(fmt.Sprintf("routes %s, with connections %q", fault, purpose), func(t *testing.T) {
				t.Parallel()
				s := harness.StartSiteOn(t, natstest.StartBehindProxies(t), "fix: {log: {enabled: false}}")
				s.StartBrokers()
				for _, isolated := range s.NATS {
					steer(t, s.NATS, isolated, purpose)
					s.AwaitTrading()
					began := time.Now()
					isolated.SetRoutes(rules)
					s.AwaitTrading()
					s.Roles()
					took := time.Since(began)
					if t.Logf("%s: served after %v", isolated.Name, took); took > 15*time.Second {
						t.Error("that is too long")
					}
					isolated.SetRoutes(natstest.Rules{})
					s.NATS.Leader(t, "FIXCALL") // its return may bring on another election
					s.NATS.Leader(t, "KV_FIXCALL")
					s.Roles()
					s.AwaitTrading()
				}
				harness.Audit(t, s.Brokers)
			})
		}
	}
}

func TestAnOldNATSServerIsRefusedAtTheStart(t *testing.T) {
	t.Parallel()
	nats := natstest.Start(t, 1, "")
	settingsWith := func(version string, others ...string) string {
		old := natstest.StartProxy(t, nats[0].Address)
		old.Follow(natstest.Rules{Edit: func(data []byte) []byte {
			return versionField.ReplaceAll(data, []byte(`"version":"`+version+`"`))
		}})
		return fmt.Sprintf("stream: {replicas: 1, servers: [%s]}", strings.Join(append(others, "nats://"+old.Address), ", "))
	}
	for _, version := range []string{"2.9.10", "2.10.29", "1.14.0", "unknown"} {
		harness.NewVenue(t, settingsWith(version)).RefusesToStart(version, "needs nats-server 2.11 or later")
	}
	harness.NewVenue(t, settingsWith("2.10.0", nats.URLs()...)).RefusesToStart("2.10.0", "2.11 or later")
	for _, version := range []string{"2.11.0-RC.1", "3.0.0"} {
		harness.StartVenue(t, settingsWith(version)).Stop()
	}
}

var versionField = regexp.MustCompile(`"version":"[^"]*"`)
