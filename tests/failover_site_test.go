package tests

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/store/jetstream/natstest"
)

// failoverSite is three NATS servers, and two venue processes that share a stream on them.
type failoverSite struct {
	t       testing.TB
	nats    natstest.Cluster
	venues  [2]*venue
	brokers []*oms
}

// failoverSettings is the stream's section of a settings file, with more keys if they are given.
func failoverSettings(nats natstest.Cluster, more ...string) string {
	return fmt.Sprintf("stream: {servers: [%s], replicas: %d, %s}\n", strings.Join(nats.URLs(), ", "), len(nats), strings.Join(more, ", "))
}

// newFailoverVenue prepares a venue whose addresses are known beforehand, and outlast a restart.
func newFailoverVenue(t testing.TB, settings string) *venue {
	v := newVenue(t, settings)
	v.fix, v.http = natstest.FreeAddress(t), natstest.FreeAddress(t)
	v.program = []string{"sh", "-c", `exec "$0" "$@" --fix ` + v.fix + " --http " + v.http, binary}
	return v
}

// startFailoverSite returns once the first venue leads and the second follows.
func startFailoverSite(t testing.TB, natsSettings, venueSettings string) *failoverSite {
	t.Helper()
	s := &failoverSite{t: t, nats: natstest.Start(t, 3, natsSettings)}
	for i := range s.venues {
		s.venues[i] = newFailoverVenue(t, failoverSettings(s.nats)+venueSettings)
	}
	s.venues[0].start()
	failoverStandBy(s.venues[1])
	return s
}

func failoverStandBy(v *venue) {
	v.t.Helper()
	v.launch()
	v.awaitLog(`"following"`)
}

// startBrokers sets four brokers trading, each of which tries the two addresses in turn.
func (s *failoverSite) startBrokers() {
	for n := range uint64(4) {
		attempts := -1
		s.brokers = append(s.brokers, startOMS(s.t, fmt.Sprint("BROKER", n+1), *crashSeed+n, func() string {
			attempts++
			return s.venues[attempts%len(s.venues)].fix
		}))
	}
}

// awaitTrading waits until every broker has answers to requests that it has not sent yet.
func (s *failoverSite) awaitTrading() {
	s.t.Helper()
	for _, o := range s.brokers {
		o.awaitProgress(50)
	}
}

// failoverAsk is a request to a venue that may be frozen or dead, for which the status is 0.
func failoverAsk(v *venue, method, path, body string) (status int, answer string) {
	request, err := http.NewRequestWithContext(v.t.Context(), method, "http://"+v.http+path, strings.NewReader(body))
	check(v.t, err)
	request.Close = true
	response, err := (&http.Client{Timeout: time.Second}).Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer func() { _ = response.Body.Close() }()
	content, _ := io.ReadAll(response.Body) // what is missing will be missed
	return response.StatusCode, string(content)
}

func failoverAwaitHealth(v *venue, want int, text string) {
	v.t.Helper()
	eventually(v.t, fmt.Sprint("/healthz answers ", want, " ", text), func() bool {
		status, answer := failoverAsk(v, "GET", "/healthz", "")
		return status == want && strings.Contains(answer, text)
	})
}

// operate calls the API as a load balancer would, and returns who answered.
func (s *failoverSite) operate(method, path, body string) (leader *venue, answer string) {
	s.t.Helper()
	eventually(s.t, "a venue answers "+method+" "+path, func() bool {
		for _, leader = range s.venues {
			var status int
			// A conflict is what repeating a request gets, if its first answer was lost.
			if status, answer = failoverAsk(leader, method, "/api/v1"+path, body); status == http.StatusOK || status == http.StatusConflict {
				return true
			}
		}
		return false
	})
	return leader, answer
}

// roles waits until a venue leads.
func (s *failoverSite) roles() (leader, standby *venue) {
	s.t.Helper()
	if leader, _ = s.operate("GET", "/clock", ""); leader == s.venues[0] {
		return leader, s.venues[1]
	}
	return leader, s.venues[0]
}
