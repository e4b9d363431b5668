// Package marketdata answers FIX's requests for listings, phases and books, and
// works out each subscriber's updates.
//
// An update is the difference between an instrument now and what the subscriber
// was last sent. Nothing is queued as the market moves, so a slow reader gets
// fewer updates, each one current, and costs no memory.
package marketdata

import (
	"slices"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// MaxSubscriptions bounds a session's subscriptions, counted by instrument. A request for more is refused.
const MaxSubscriptions = 1000

// The values of SubscriptionRequestType.
const (
	subscribe   = "1"
	unsubscribe = "2"
)

// Takes reports whether a message type is a request for market data.
func Takes(t wire.Type) bool {
	return t == wire.MarketDataRequest || t == wire.SecurityStatusRequest || t == wire.SecurityListRequest
}

// Feed is one connection's subscriptions. The zero Feed has none. It must be
// used under the same lock as the venue.
type Feed struct {
	subscriptions []*subscription
	// left is how many of them the present round has still to look at, from next on.
	left, next int
}

// subscription follows one instrument for one request.
type subscription struct {
	request wire.Type
	id      string
	symbol  string
	version venue.Version
	// update gives what has changed since it was last called, or a nil body.
	update func(v *venue.Venue) (wire.Type, wire.Body)
}

// Send takes an answer.
type Send func(wire.Type, wire.Body)

// Answer deals with a request of a type that [Takes] accepts, which has passed the dictionary.
func (f *Feed) Answer(v *venue.Venue, m *wire.Message, send Send) {
	switch m.Type() {
	case wire.MarketDataRequest:
		f.answerBooks(v, m, send)
	case wire.SecurityStatusRequest:
		f.answerStatus(v, m, send)
	default:
		answerList(v, m, send)
	}
}

// Subscribed reports whether there is any subscription.
func (f *Feed) Subscribed() bool { return len(f.subscriptions) > 0 }

// Close ends every subscription.
func (f *Feed) Close() { *f = Feed{} }

// Stale starts a round: [Feed.Next] will look at each subscription once more.
func (f *Feed) Stale() { f.left = len(f.subscriptions) }

// Next gives the round's next update, or a nil body when it is over.
func (f *Feed) Next(v *venue.Venue) (wire.Type, wire.Body) {
	for ; f.left > 0 && f.Subscribed(); f.left-- {
		f.next = (f.next + 1) % len(f.subscriptions)
		s := f.subscriptions[f.next]
		if version := v.VersionOf(s.symbol); version != s.version {
			s.version = version
			if msgType, body := s.update(v); body != nil {
				f.left--
				return msgType, body
			}
		}
	}
	return "", nil
}

func (f *Feed) has(request wire.Type, id string) bool {
	return slices.ContainsFunc(f.subscriptions, func(s *subscription) bool { return s.request == request && s.id == id })
}

func (f *Feed) add(v *venue.Venue, s subscription) {
	s.version = v.VersionOf(s.symbol)
	f.subscriptions = append(f.subscriptions, &s)
	f.Stale() // a round that is under way must not stop short
}

func (f *Feed) remove(request wire.Type, id string) {
	f.subscriptions = slices.DeleteFunc(f.subscriptions, func(s *subscription) bool { return s.request == request && s.id == id })
	f.Stale()
}
