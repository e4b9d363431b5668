package monitor

import (
	"fmt"
	"time"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
)

// outageGrace lets a failover or a quick reconnection go by without a page.
const outageGrace = 5 * time.Second

// Only the webhook has these, since every other output shows a feed's state.
const (
	feedDown book.Code = "FEED_DOWN"
	feedUp   book.Code = "FEED_UP"
)

// noteOutage follows a feed's change of state. An outage lasts until the feed has caught up.
func (m *Monitor) noteOutage(f feed.Status) {
	if _, began := m.outages[f.Feed]; !began && f.State != fixclient.Live {
		m.outages[f.Feed] = m.now()
	}
	if f.State != fixclient.Live {
		return
	}
	if delete(m.outages, f.Feed); m.kept.Down[f.Feed] {
		m.postState(feedUp, f)
	}
}

// postOutages tells the webhook, once, of each feed that is not logged on and has been out for so long.
func (m *Monitor) postOutages(grace time.Duration) {
	for _, f := range m.feeds {
		since, out := m.outages[f.Feed]
		if out && f.State != fixclient.CatchingUp && !m.kept.Down[f.Feed] && m.now().Sub(since) >= grace {
			m.postState(feedDown, f)
		}
	}
}

func (m *Monitor) postState(code book.Code, f feed.Status) {
	if m.Webhook == nil {
		return
	}
	text := fmt.Sprintf("drop copy %s is %s", shown(f.Feed), describeState(f))
	m.queue(Line{Event: book.Alert{Time: m.now(), Code: code, Text: text, Source: book.Source{Feed: f.Feed}}})
	if m.kept.Down == nil {
		m.kept.Down = map[string]bool{}
	}
	m.kept.Down[f.Feed] = code == feedDown
	m.store.add(record{Down: m.kept.Down})
}
