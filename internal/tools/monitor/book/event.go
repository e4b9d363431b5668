package book

import (
	"fmt"
	"time"
)

// Event is something that a report brought about: an [Order] as it now stands,
// a [Trade], a [Refusal] or an [Alert].
type Event interface {
	Kind() Kind
}

// Kind names a type of event.
type Kind string

// The kinds of event.
const (
	KindOrder      Kind = "order"
	KindFill       Kind = "fill"
	KindBust       Kind = "bust"
	KindCorrection Kind = "correction"
	KindRefusal    Kind = "refusal"
	KindAlert      Kind = "alert"
	KindPosition   Kind = "position"
)

// Source is where a message came from.
type Source struct {
	// Feed is the name of a drop copy, or the path of a log.
	Feed string `json:"feed"`
	// Line is zero unless the source is a file.
	Line int `json:"line,omitempty"`
}

// Code is the stable name of a kind of alert.
type Code string

// The alerts.
const (
	Overfill        Code = "OVERFILL"
	ImpossibleState Code = "IMPOSSIBLE_STATE"
	Gap             Code = "GAP"
	SequenceReset   Code = "SEQUENCE_RESET"
	RefusalBurst    Code = "REFUSAL_BURST"
	PositionLimit   Code = "POSITION_LIMIT"
	Conflict        Code = "CONFLICT"
	UnknownTrade    Code = "UNKNOWN_TRADE"
	BadMessage      Code = "BAD_MESSAGE"
	TooOld          Code = "TOO_OLD"
	OpeningMismatch Code = "OPENING_MISMATCH"
)

// Codes is all of them.
var Codes = []Code{Overfill, ImpossibleState, Gap, SequenceReset, RefusalBurst, PositionLimit, Conflict, UnknownTrade, BadMessage, TooOld, OpeningMismatch}

// Alert is something that a person should look at.
type Alert struct {
	Time time.Time `json:"time,omitzero"`
	Code Code      `json:"code"`
	Text string    `json:"text"`
	Holding
	OrderID string `json:"order_id,omitempty"`
	ExecID  string `json:"exec_id,omitempty"`
	Source
}

// Kind implements [Event].
func (Alert) Kind() Kind { return KindAlert }

// Alertf makes an alert that concerns no one order.
func Alertf(code Code, format string, args ...any) *Alert {
	return &Alert{Code: code, Text: fmt.Sprintf(format, args...)}
}

// Refusal is an order, an amendment or a cancel that the venue turned down.
type Refusal struct {
	Time time.Time `json:"time,omitzero"`
	Holding
	ClOrdID string `json:"cl_ord_id"`
	Text    string `json:"text"`
}

// Kind implements [Event].
func (Refusal) Kind() Kind { return KindRefusal }
