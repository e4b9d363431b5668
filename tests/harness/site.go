package harness

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
)

// Site is three NATS servers, and two venue processes that share a stream on them.
type Site struct {
	T       testing.TB
	NATS    natstest.Cluster
	Venues  [2]*Venue
	Brokers []*OMS
}

// StreamSettings is the stream's section of a settings file, with more keys if they are given.
func StreamSettings(nats natstest.Cluster, more ...string) string {
	return fmt.Sprintf("stream: {servers: [%s], replicas: %d, %s}\n", strings.Join(nats.URLs(), ", "), len(nats), strings.Join(more, ", "))
}

// NewFixedVenue prepares a venue whose addresses are known beforehand, and outlast a restart.
func NewFixedVenue(t testing.TB, settings string) *Venue {
	v := NewVenue(t, settings)
	v.FIX, v.HTTP = natstest.FreeAddress(t), natstest.FreeAddress(t)
	v.Program = []string{"sh", "-c", `exec "$0" "$@" --fix ` + v.FIX + " --http " + v.HTTP, Binary}
	return v
}

// StartSite returns once the first venue leads and the second follows.
func StartSite(t testing.TB, natsSettings, venueSettings string) *Site {
	t.Helper()
	return StartSiteOn(t, natstest.Start(t, 3, natsSettings), venueSettings)
}

// StartSiteOn is [StartSite] on servers that are running.
func StartSiteOn(t testing.TB, nats natstest.Cluster, venueSettings string) *Site {
	t.Helper()
	s := &Site{T: t, NATS: nats}
	for i := range s.Venues {
		s.Venues[i] = NewFixedVenue(t, StreamSettings(s.NATS)+venueSettings)
	}
	s.Venues[0].Start()
	StandBy(s.Venues[1])
	return s
}

// StandBy launches a venue, and returns once it follows the leader.
func StandBy(v *Venue) {
	v.T.Helper()
	v.Launch()
	v.AwaitLog(`"following"`)
}

// StartBrokers sets four brokers trading, each of which tries the two addresses in turn.
func (s *Site) StartBrokers() {
	for n := range uint64(4) {
		attempts := -1
		s.Brokers = append(s.Brokers, StartOMS(s.T, fmt.Sprint("BROKER", n+1), *CrashSeed+n, func() string {
			attempts++
			return s.Venues[attempts%len(s.Venues)].FIX
		}))
	}
}

// AwaitTrading waits until every broker has answers to requests that it has not sent yet.
func (s *Site) AwaitTrading() {
	s.T.Helper()
	for _, o := range s.Brokers {
		o.AwaitProgress(50)
	}
}

// Ask is a request to a venue that may be frozen or dead, for which the status is 0.
func Ask(v *Venue, method, path, body string) (status int, answer string) {
	request, err := http.NewRequestWithContext(v.T.Context(), method, "http://"+v.HTTP+path, strings.NewReader(body))
	Check(v.T, err)
	request.Close = true
	response, err := (&http.Client{Timeout: time.Second}).Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer func() { _ = response.Body.Close() }()
	content, _ := io.ReadAll(response.Body) // what is missing will be missed
	return response.StatusCode, string(content)
}

// AwaitHealth waits until /healthz answers with the status and the text.
func AwaitHealth(v *Venue, want int, text string) {
	v.T.Helper()
	Eventually(v.T, fmt.Sprint("/healthz answers ", want, " ", text), func() bool {
		status, answer := Ask(v, "GET", "/healthz", "")
		return status == want && strings.Contains(answer, text)
	})
}

// Operate calls the API as a load balancer would, and returns who answered.
func (s *Site) Operate(method, path, body string) (leader *Venue, answer string) {
	s.T.Helper()
	Eventually(s.T, "a venue answers "+method+" "+path, func() bool {
		for _, leader = range s.Venues {
			var status int
			// A conflict is what repeating a request gets, if its first answer was lost.
			if status, answer = Ask(leader, method, "/api/v1"+path, body); status == http.StatusOK || status == http.StatusConflict {
				return true
			}
		}
		return false
	})
	return leader, answer
}

// Roles waits until a venue leads.
func (s *Site) Roles() (leader, standby *Venue) {
	s.T.Helper()
	if leader, _ = s.Operate("GET", "/clock", ""); leader == s.Venues[0] {
		return leader, s.Venues[1]
	}
	return leader, s.Venues[0]
}
