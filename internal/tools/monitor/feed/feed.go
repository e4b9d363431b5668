// Package feed gets a drop copy's messages in sequence, from a FIX session or
// from a log of one.
package feed

import (
	"context"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

// Item is a message for the book, or else an alert about the feed itself.
type Item struct {
	Raw   []byte      `json:"raw,omitempty"`
	Alert *book.Alert `json:"alert,omitempty"`
	Line  int         `json:"-"`
}

func itemOf(in fixclient.Item) Item {
	item := Item{Raw: in.Raw, Line: in.Line}
	switch in.Trouble {
	case fixclient.Gap:
		item.Alert = &book.Alert{Code: book.Gap, Text: in.Text}
	case fixclient.Restarted:
		item.Alert = &book.Alert{Code: book.SequenceReset, Text: in.Text}
	case fixclient.Garbled:
		item.Alert = &book.Alert{Code: book.BadMessage, Text: in.Text}
	case fixclient.Rejected:
		item.Alert = book.Alertf(book.BadMessage, "the other side rejected a message of the monitor's: %s", in.Text)
	}
	return item
}

// Numbers is the last MsgSeqNum in each direction.
type Numbers = fixclient.Numbers

// State is how a feed's connection stands.
type State = fixclient.State

// The states that the monitor tells apart.
const (
	Connecting = fixclient.Connecting
	Live       = fixclient.Live
	Down       = fixclient.Down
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
type Feed fixclient.Session

// Run is [fixclient.Session.Run], for the messages that the book reads.
func (f Feed) Run(ctx context.Context, numbers Numbers, sink Sink) error {
	return fixclient.Session(f).Run(ctx, numbers, fixclient.Receiver{
		Wants: book.Reads,
		Keep: func(received []fixclient.Item, numbers Numbers) error {
			items := make([]Item, len(received))
			for i, item := range received {
				items[i] = itemOf(item)
			}
			return sink.Keep(f.Name, items, numbers)
		},
		Tell: func(state State, address, reason string) { sink.Tell(Status{f.Name, state, address, reason}) },
	})
}
