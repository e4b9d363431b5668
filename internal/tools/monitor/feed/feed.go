// Package feed gets a drop copy's messages in sequence, from a FIX session or
// from a log of one.
//
// The session layer is the small part of FIX that a reader needs. It is not
// QuickFIX/Go's, because the sequence number must be stored in one write with
// the reports that it covers, and because some malformed messages crash that library.
package feed

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

// Item is a message for the book, or else an alert about the feed itself.
type Item struct {
	Raw   []byte      `json:"raw,omitempty"`
	Alert *book.Alert `json:"alert,omitempty"`
	Line  int         `json:"-"`
}

// Numbers is the last MsgSeqNum in each direction. Both are zero for a new session.
type Numbers struct {
	In  int `json:"in"`
	Out int `json:"out"`
}

// State is how a feed's connection stands.
type State string

// The states. A feed is live once it has delivered what it had waiting.
const (
	Connecting State = "connecting"
	CatchingUp State = "catching_up"
	Live       State = "live"
	Down       State = "down"
)

// Status is a feed's state, and the reason for it if it is down.
type Status struct {
	Feed    string `json:"feed"`
	State   State  `json:"state"`
	Address string `json:"address,omitempty"`
	Text    string `json:"text,omitempty"`
}

// Kind implements [book.Event].
func (Status) Kind() book.Kind { return "feed" }

// Sink takes what a feed receives.
type Sink interface {
	// Keep returns once the items and the numbers are durable, together.
	Keep(feed string, items []Item, numbers Numbers) error
	Tell(Status)
}

// Feed is one drop copy session.
type Feed struct {
	Name string
	// Addresses are tried in turn. They must share the session's sequence numbers.
	Addresses          []string
	Sender, Target     string
	Username, Password string
	// RawDataPassword sends the password in RawData, as B3's EntryPoint wants it.
	RawDataPassword bool
	// TLS is nil for plain TCP.
	TLS       *tls.Config
	Heartbeat time.Duration
	// Reset has the first logon start both sequences again.
	Reset bool
	// Once ends the session when it has caught up.
	Once bool
}

const (
	connectTimeout  = 5 * time.Second
	firstPause      = 100 * time.Millisecond
	longestPause    = 5 * time.Second
	longestRefusal  = time.Minute
	refusalsAtStart = 3
)

// fatalError ends a feed for good.
type fatalError struct{ error }

// refusedError is a Logout in answer to a Logon.
type refusedError struct{ error }

// errRenumbered says that a logon was refused for its number, which has been put right.
var errRenumbered = errors.New("the other side expects another sequence number")

// Run keeps the session up until the context ends or, with Once, until it has
// caught up. It fails if the sink does, or if logons are refused from the start.
func (f Feed) Run(ctx context.Context, numbers Numbers, sink Sink) error {
	s := &session{Feed: f, sink: sink, kept: numbers, out: numbers.Out, in: sequence{last: numbers.In}}
	pause, refusals := firstPause, 0
	for attempt := 0; ; attempt++ {
		address, began := f.Addresses[attempt%len(f.Addresses)], time.Now()
		err := s.connect(ctx, address)
		if fatal, ok := errors.AsType[fatalError](err); ok {
			return fatal.error
		}
		if err == nil || ctx.Err() != nil {
			return nil //nolint:nilerr // whatever broke, it was told to stop
		}
		sink.Tell(Status{Feed: f.Name, State: Down, Address: address, Text: err.Error()})
		longest := longestPause
		if errors.As(err, new(refusedError)) {
			if longest, refusals = longestRefusal, refusals+1; refusals >= refusalsAtStart*len(f.Addresses) && !s.everLoggedOn {
				return fmt.Errorf("%s at %s: %w", f.Name, address, err)
			}
		}
		if s.loggedOn && time.Since(began) > longestPause {
			pause = firstPause
		}
		if errors.Is(err, errRenumbered) {
			attempt-- // the same address again
		} else if (attempt+1)%len(f.Addresses) != 0 {
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(min(pause, longest)):
			pause = min(2*pause, longest)
		}
	}
}

func (f Feed) dial(ctx context.Context, address string) (net.Conn, error) {
	dialer := &net.Dialer{Timeout: connectTimeout}
	if f.TLS == nil {
		return dialer.DialContext(ctx, "tcp", address)
	}
	return (&tls.Dialer{NetDialer: dialer, Config: f.TLS}).DialContext(ctx, "tcp", address)
}
