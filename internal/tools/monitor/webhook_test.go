package monitor

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
)

// hooked opens a monitor whose webhook gives each post's text to answer, and returns its log too.
func hooked(t *testing.T, dir string, day int, answer func(r *http.Request, text string) int) (*Monitor, *bytes.Buffer) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var alert struct{ Text string }
		body, _ := io.ReadAll(r.Body)
		if err := json.Unmarshal(body, &alert); err != nil || r.Method != http.MethodPost {
			t.Errorf("the webhook got %s %s", r.Method, body)
		}
		w.Header().Set("Location", "/elsewhere")
		w.WriteHeader(answer(r, alert.Text))
	}))
	t.Cleanup(server.Close)
	hook, err := NewWebhook(server.URL + "/secret")
	must(t, err)
	var log bytes.Buffer
	m := New(Options{Webhook: hook}, NewText(io.Discard), zerolog.New(&log))
	m.now = func() time.Time { return monday.At(0).AddDate(0, 0, day) }
	must(t, m.open(dir))
	return m, &log
}

func raise(t *testing.T, m *Monitor, texts ...string) {
	var items []fixclient.Item
	for _, text := range texts {
		items = append(items, fixclient.Item{Trouble: fixclient.Gap, Text: text})
	}
	must(t, sink{m, "feed"}.Keep(items, fixclient.Numbers{}))
}

func TestAlertsOutlastAWebhookThatHangsARestartAndARoll(t *testing.T) {
	dir, reached := t.TempDir(), make(chan struct{})
	m, _ := hooked(t, dir, 0, func(r *http.Request, text string) int {
		if text != "a" {
			close(reached)
			<-r.Context().Done()
		}
		return http.StatusOK
	})
	finish := m.startPosting()
	raise(t, m, "a", "b")
	<-reached
	raise(t, m, "huge", "c") // the feed goes on
	finish(0)
	contains(t, fmt.Sprint(m.unposted()), "yet to take 3 alerts")
	must(t, m.store.Close())
	runOn(t, dir, Options{}, 1)

	var got []string
	m, log := hooked(t, dir, 1, func(_ *http.Request, text string) int {
		got = append(got, text)
		return []int{http.StatusServiceUnavailable, http.StatusFound, http.StatusOK, http.StatusRequestEntityTooLarge, http.StatusNoContent}[len(got)-1]
	})
	m.startPosting()(time.Minute)
	must(t, m.store.Close())
	if fmt.Sprint(got) != "[b b b huge c]" || strings.Contains(log.String(), "secret") {
		t.Errorf("the posts were %v, and the log is\n%s", got, log)
	}
	contains(t, log.String(), "it answered 503", "takes alerts again", "refused an alert")
	contains(t, fmt.Sprint(m.unposted()), "refused 1 alert")
}

func TestAFullQueueSaysHowManyAlertsItLost(t *testing.T) {
	var box outbox
	for range maxWaiting + 7 {
		box.add([]byte("{}"))
	}
	box.drop()
	box.drop()
	if len(box.Waiting) != maxWaiting-1 || box.Lost != 7 {
		t.Errorf("%d wait, and %d were lost", len(box.Waiting), box.Lost)
	}
	contains(t, string(box.Waiting[len(box.Waiting)-1]), `"code":"ALERTS_LOST","text":"7 alerts found`)
}

func TestAFeedThatStaysDownReachesTheWebhookOnce(t *testing.T) {
	dir, got := t.TempDir(), []string(nil)
	run := func(states ...fixclient.State) {
		m, _ := hooked(t, dir, 0, func(_ *http.Request, text string) int {
			got = append(got, text)
			return http.StatusOK
		})
		now := m.now()
		m.now, m.feeds = func() time.Time { return now }, []feed.Status{{Feed: "fx"}}
		for i, state := range states {
			sink{m, "fx"}.Tell(state, fmt.Sprint("gw", i), "")
			now = now.Add(outageGrace / 2)
			m.postOutages(outageGrace)
		}
		m.startPosting()(time.Minute)
		must(t, m.store.Close())
	}
	run(fixclient.Down, fixclient.CatchingUp, fixclient.CatchingUp, fixclient.Live, fixclient.Down, fixclient.Down, fixclient.CatchingUp, fixclient.Down)
	run(fixclient.Down, fixclient.Down, fixclient.Live, fixclient.Down, fixclient.Live)
	if want := "[drop copy fx is down at gw5 drop copy fx is live at gw2]"; fmt.Sprint(got) != want {
		t.Errorf("the posts were %v, want %s", got, want)
	}
}
