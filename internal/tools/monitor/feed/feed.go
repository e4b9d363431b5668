// Package feed gets a drop copy's messages in sequence, from a FIX session or
// from a log of one.
package feed

import (
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/monitor/book"
)

// Item is a message for the book, or else an alert about the feed itself.
type Item struct {
	Raw   []byte      `json:"raw,omitempty"`
	Alert *book.Alert `json:"alert,omitempty"`
	Line  int         `json:"-"`
}

// Lost reports whether it is an alert of messages that may never be read. A session asks again for one that is garbled, and a log cannot.
func (i Item) Lost() bool {
	return i.Alert != nil && (i.Alert.Code == book.Gap || i.Alert.Code == book.BadMessage && i.Line > 0)
}

// ItemOf turns a session's trouble into an alert.
func ItemOf(in fixclient.Item) Item {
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

// Status is a feed's state, and the reason for it if it is down.
type Status struct {
	Feed    string          `json:"feed"`
	State   fixclient.State `json:"state"`
	Address string          `json:"address,omitempty"`
	Text    string          `json:"text,omitempty"`
}

// Kind implements [book.Event].
func (Status) Kind() book.Kind { return "feed" }
