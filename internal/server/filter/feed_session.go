package filter

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
)

// FeedSession is a session for market data alone. Each logon resets its numbers, since an old price is not worth asking for.
type FeedSession struct {
	addresses []string
	retry     time.Duration
	// endpoint is asked at each connection, since a reload may renew its TLS.
	endpoint func() fixclient.Endpoint
	logon    fixclient.Logon
	requests chan wire.Body
}

// NewFeedSession makes one that tries some addresses in turn.
func NewFeedSession(addresses []string, retry time.Duration, endpoint func() fixclient.Endpoint, logon fixclient.Logon) *FeedSession {
	logon.Reset = true
	return &FeedSession{addresses, retry, endpoint, logon, make(chan wire.Body, mostWatched)}
}

// Send is an [Options] Feed. A request for which there is no room is made again when its answer does not come.
func (s *FeedSession) Send(request wire.Body) {
	select {
	case s.requests <- request:
	default:
	}
}

// Run keeps the session up until the context ends. Each failure to log on doubles the pause, up to 32 times.
func (s *FeedSession) Run(ctx context.Context, to Upstream) {
	const mostDoublings = 5
	for attempt, failures := 0, 0; ctx.Err() == nil; attempt++ {
		address := s.addresses[attempt%len(s.addresses)]
		loggedOn, err := s.connect(ctx, address, to)
		if loggedOn {
			failures = 0
		}
		if failures < len(s.addresses) && ctx.Err() == nil {
			to.filter.Log.Warn().Str("address", address).Err(err).Msg("there is no session for market data; trying until there is")
		}
		select {
		case <-ctx.Done():
		case <-time.After(s.retry << min(failures/len(s.addresses), mostDoublings)):
			failures++
		}
	}
}

func (s *FeedSession) connect(ctx context.Context, address string, to Upstream) (loggedOn bool, err error) {
	const patience = 10 * time.Second
	conn := &fixclient.Conn{Endpoint: s.endpoint(), Patience: patience}
	if err := conn.Connect(ctx, address); err != nil {
		return false, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = conn.Close() }) // nothing on it is owed to anybody
	if err = conn.Send(wire.Logon, s.logon.Body()); err == nil {
		err = conn.Receive(new(wire.Message))
	}
	if err != nil {
		return false, fmt.Errorf("logging on: %w", err)
	}
	for len(s.requests) > 0 {
		<-s.requests
	}
	tests := make(chan string, 1)
	go func() {
		defer cancel()
		s.write(ctx, conn, tests)
	}()
	to.take(ledger.Outcome{}, turn.feedUp)
	defer to.take(ledger.Outcome{}, func(t turn) { t.feed.up = false })
	return true, s.read(conn, tests, to)
}

func (s *FeedSession) write(ctx context.Context, conn *fixclient.Conn, tests <-chan string) {
	beats := time.Tick(s.logon.Heartbeat)
	for err := error(nil); err == nil; {
		select {
		case <-ctx.Done():
			return
		case <-beats:
			err = conn.Send(wire.Heartbeat, nil)
		case id := <-tests:
			err = conn.Send(wire.Heartbeat, wire.Body(nil).Text(wire.TestReqID, id))
		case request := <-s.requests:
			err = conn.Send(wire.MarketDataRequest, request)
		}
	}
}

// read ends at a gap, since the next logon's snapshots mend it.
func (s *FeedSession) read(conn *fixclient.Conn, tests chan<- string, to Upstream) error {
	const silentBeats = 3
	var m wire.Message
	for expected := 2; ; expected++ {
		raw, err := conn.NextBy(time.Now().Add(silentBeats * s.logon.Heartbeat))
		if err != nil {
			return err
		}
		_ = m.Parse(raw) // a price that cannot be read is asked for again
		switch seq, _ := m.Number(wire.MsgSeqNum); {
		case m.Type() == wire.Logout:
			return fmt.Errorf("logged out: %q", m.Get(wire.Text))
		case seq != expected || m.Type() == wire.ResendRequest:
			return errors.New("a message was lost")
		case m.Type() == wire.TestRequest && len(tests) == 0:
			tests <- m.Text(wire.TestReqID)
		case m.Type() == wire.Reject || m.Type() == wire.BusinessMessageReject:
			to.take(ledger.Outcome{}, func(t turn) { t.feedRefused("", m.Text(wire.Text)) })
		case !m.Type().Admin():
			to.take(ledger.Outcome{}, func(t turn) { t.marketData(&m) })
		}
	}
}
