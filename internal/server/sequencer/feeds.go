package sequencer

import (
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// updateInterval is the least time between two rounds of market data.
const updateInterval = 20 * time.Millisecond

// feeds paces market data. All that a turn does for it is to compare a counter;
// each subscriber's own sender works out its updates, when it can take them.
type feeds struct {
	subscribers map[*client]struct{}
	published   venue.Version
	resting     bool // since the last round
}

// ask answers a request for market data. The answer is journaled, and the updates that follow are not.
func (c *client) ask(cause ledger.Outcome, m *wire.Message) {
	c.answer(cause, m, func(now time.Time, out *Output) error {
		err := c.machine.Execute(now, venue.Tick{}, m, out)
		c.feed.Answer(c.venue, m, func(msgType wire.Type, body wire.Body) { out.Send(c.name(), msgType, body) })
		if c.feed.Subscribed() {
			c.feeds.subscribers[c] = struct{}{}
			c.subscribed.Store(true)
		}
		return err
	})
}

func (c *client) unsubscribe() {
	delete(c.feeds.subscribers, c)
	c.subscribed.Store(false)
	c.feed.Close()
}

// publish starts a round if there is news and the last has been waited out. The caller holds the lock.
func (s *Sequencer) publish() {
	f := &s.feeds
	if f.resting || len(f.subscribers) == 0 || f.published == s.venue.Changes() {
		return
	}
	f.published, f.resting = s.venue.Changes(), true
	for c := range f.subscribers {
		c.feed.Stale()
		c.queue.Wake()
	}
	time.AfterFunc(updateInterval, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if f.resting = false; !s.stopped {
			s.publish()
		}
	})
}

func (c *client) Poll() *ledger.Report {
	if !c.subscribed.Load() {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if queue := c.queue.Status(); c.stopped || queue.Waiting > 0 || queue.Owed { // a snapshot may be waiting, and must go first
		return nil
	}
	if msgType, body := c.feed.Next(c.venue); body != nil {
		return &ledger.Report{Type: msgType, Body: body}
	}
	return nil
}
