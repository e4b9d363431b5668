package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/api/recent"
	"github.com/fixcall/fixcall/spec"
)

// topic names a kind of server-sent event.
type topic string

const (
	statusTopic   topic = "status"
	productsTopic topic = "products"
	boardTopic    topic = "board"
	bookTopic     topic = "book"
	sessionsTopic topic = "sessions"
	firmsTopic    topic = "firms"
	reportsTopic  topic = "reports"
	refusalsTopic topic = "refusals"
	problemTopic  topic = "problem"
)

var topics = []topic{statusTopic, productsTopic, boardTopic, bookTopic, sessionsTopic, firmsTopic, reportsTopic, refusalsTopic}

// Status ends every frame of an event stream.
type Status struct {
	Clock
	// Upstream is up or down for a filter.
	Upstream   string `json:"upstream,omitempty"`
	Simulated  bool   `json:"simulated,omitempty"`
	OpenOrders int64  `json:"open_orders"`
	Sessions   int    `json:"sessions"`
	LoggedOn   int    `json:"logged_on"`
	// Caller is nil if the API has no tokens.
	Caller *Caller `json:"caller,omitempty"`
}

// viewer is what one event stream has asked for, and what it has been sent.
type viewer struct {
	*API
	wants  map[topic]bool
	focus  focus
	caller *Caller

	sent                    map[topic][]byte
	lastReport, lastRefusal recent.Serial
	// As of the last frame: the market time, the count of changes, and how long it held the turn.
	now     time.Time
	changes uint64
	held    time.Duration
}

func (a *API) newViewer(query url.Values, caller *Caller) (*viewer, error) {
	v := &viewer{
		API: a, caller: caller, wants: map[topic]bool{}, sent: map[topic][]byte{},
		focus: focus{askedProduct: spec.Product(query.Get("product")), askedSymbol: query.Get("symbol")},
	}
	for name := range strings.SplitSeq(cmp.Or(query.Get("topics"), string(statusTopic)), ",") {
		if !slices.Contains(topics, topic(name)) {
			return nil, problem(http.StatusBadRequest, "topics has %q; each must be one of %v", name, topics)
		}
		v.wants[topic(name)] = true
	}
	if a.Upstream != nil {
		v.wants[boardTopic], v.wants[bookTopic] = false, false
	}
	return v, nil
}

// sight is what one turn showed. It is only copied there, and described afterwards.
type sight struct {
	openOrders int64
	products   []Activity
	product    venue.ProductView
	ladder     *venue.Ladder
	firms      []Standing
	reports    []recent.Report
	refusals   []recent.Refusal
}

func (v *viewer) look(at *venue.Venue, s *sight) (err error) {
	defer func(began time.Time) { v.held = time.Since(began) }(time.Now())
	v.now, v.changes = v.Sequencer.Now(), v.Recent.Changes()
	for _, name := range v.knownFirms(at.Desk()) {
		if s.openOrders += openOrders(at.Desk(), name); v.wants[firmsTopic] {
			s.firms = append(s.firms, describeStanding(at.Desk(), name))
		}
	}
	if v.wants[reportsTopic] {
		s.reports = v.Recent.Reports(v.lastReport)
	}
	if v.wants[refusalsTopic] {
		s.refusals = v.Recent.Refusals(v.lastRefusal)
	}
	market := v.wants[boardTopic] || v.wants[bookTopic]
	if market || v.wants[productsTopic] {
		s.products = describeActivities(at)
	}
	if !market {
		return nil
	}
	if s.product, err = v.focus.move(at, s.products); err == nil && v.wants[bookTopic] && v.focus.symbol != "" {
		s.ladder = new(venue.Ladder)
		*s.ladder, err = at.Ladder(v.focus.symbol, usualReach)
	}
	return err
}

// frame is the events that bring the client up to date. All that they tell of is durable.
func (v *viewer) frame() (frame []byte, err error) {
	s, sessions := sight{firms: []Standing{}}, v.describeSessions()
	if err := v.Sequencer.View(func(at *venue.Venue) error { return v.look(at, &s) }); err != nil {
		return nil, err
	}
	frame = put(v, frame, productsTopic, s.products)
	frame = put(v, frame, sessionsTopic, sessions)
	frame = put(v, frame, firmsTopic, s.firms)
	if v.wants[boardTopic] {
		frame = put(v, frame, boardTopic, describeBoard(&s.product))
	}
	var book *Book
	if s.ladder != nil {
		book = new(describeBook(s.ladder))
	}
	frame = put(v, frame, bookTopic, book)
	if n := len(s.reports); n > 0 {
		frame, v.lastReport = appendEvent(frame, reportsTopic, encode(describeReports(s.reports))), s.reports[n-1].Serial
	}
	if n := len(s.refusals); n > 0 {
		frame, v.lastRefusal = appendEvent(frame, refusalsTopic, encode(describeRefusals(s.refusals))), s.refusals[n-1].Serial
	}

	status := Status{Clock: Clock{v.now.In(spec.Zone()), v.Sequencer.Frozen()}, Upstream: v.upstreamState(), OpenOrders: s.openOrders, Sessions: len(sessions), Caller: v.caller}
	status.Simulated = v.Sequencer.Simulated()
	for _, session := range sessions {
		if session.LoggedOn {
			status.LoggedOn++
		}
	}
	return appendEvent(frame, statusTopic, encode(status)), nil
}

// put appends a topic's event if it is wanted, and differs from the last.
func put[T any](v *viewer, frame []byte, name topic, value T) []byte {
	if !v.wants[name] {
		return frame
	}
	data := encode(value)
	if bytes.Equal(data, v.sent[name]) {
		return frame
	}
	v.sent[name] = data
	return appendEvent(frame, name, data)
}

func encode[T any](value T) []byte {
	data, _ := json.Marshal(value) // the API's own types always encode
	return data
}

func appendEvent(frame []byte, name topic, data []byte) []byte {
	return fmt.Appendf(frame, "event: %s\ndata: %s\n\n", name, data)
}
