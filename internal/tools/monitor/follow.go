package monitor

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/rs/zerolog"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
	"github.com/fixcall/fixcall/internal/tools/monitor/feed"
	"github.com/fixcall/fixcall/internal/wire"
)

// follow runs the feeds on the open data folder until the context ends, one of them fails, or all have finished.
func (m *Monitor) follow(ctx context.Context, feeds []fixclient.Session) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var running sync.WaitGroup
	errs := make([]error, len(feeds))
	for i, f := range feeds {
		m.mu.Lock()
		numbers := m.kept.Numbers[f.Name]
		m.feeds = append(m.feeds, feed.Status{Feed: f.Name, State: fixclient.Connecting})
		m.noteOutage(m.feeds[i])
		m.mu.Unlock()
		running.Go(func() {
			if errs[i] = f.Run(ctx, numbers, sink{m, f.Name}); errs[i] != nil {
				stop()
			}
		})
	}
	go func() {
		running.Wait()
		stop()
	}()
	err := m.keepDays(ctx)
	stop()
	running.Wait()
	if err = errors.Join(append(errs, err)...); err != nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.postOutages(0) // there will be no later chance
	}
	return err
}

// behind says which feeds have not caught up, and why. It is nil if all have.
func (m *Monitor) behind() (err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, f := range m.feeds {
		if f.State != fixclient.Live {
			err = errors.Join(err, fmt.Errorf("%s did not catch up within --timeout: it is %s", f.Feed, describeState(f)))
		}
	}
	return err
}

// sink is the monitor as one feed sees it.
type sink struct {
	*Monitor
	name string
}

func (sink) Wants(t wire.Type) bool { return book.Reads(t) }

func (s sink) Keep(items []fixclient.Item, numbers fixclient.Numbers) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := &received{Feed: s.name, At: s.now(), Numbers: numbers}
	if err := s.rollIfDue(r.At); err != nil {
		return err
	}
	for _, item := range items {
		r.Items = append(r.Items, feed.ItemOf(item))
	}
	if numbers.In != s.kept.Numbers[s.name].In {
		s.heard[s.name] = r.At
	}
	if err := s.keep(record{Received: r}); err != nil {
		return fmt.Errorf("keeping what %s sent: %w", s.name, err)
	}
	return nil
}

func (s sink) Tell(state fixclient.State, address, reason string) {
	status := feed.Status{Feed: s.name, State: state, Address: address, Text: reason}
	s.mu.Lock()
	defer s.mu.Unlock()
	at := slices.IndexFunc(s.feeds, func(f feed.Status) bool { return f.Feed == status.Feed })
	if s.feeds[at] == status {
		return
	}
	s.feeds[at] = status
	s.noteOutage(status)
	level := zerolog.InfoLevel
	if status.State == fixclient.Down {
		level = zerolog.WarnLevel
	}
	s.log.WithLevel(level).Str("feed", status.Feed).Msg(describeState(status))
	if state == fixclient.Live {
		s.warnOfUnreported()
	}
	s.out.Write(Line{Event: status})
	_ = s.out.Flush() // it fails again at the next Keep, which ends the feed
}
