package routing

import (
	"time"

	"github.com/fixcall/fixcall/internal/core/follow"
	"github.com/fixcall/fixcall/internal/core/venue"
)

// The filter's own alerts, beside the follower's.
const (
	BadMessage    follow.Code = "BAD_MESSAGE"
	UnknownOrder  follow.Code = "UNKNOWN_ORDER"
	Unanswered    follow.Code = "UNANSWERED"
	NoStatus      follow.Code = "NO_STATUS"
	Lost          follow.Code = "LOST"
	CancelRefused follow.Code = "CANCEL_REFUSED"
	NoMarketData  follow.Code = "NO_MARKET_DATA"
)

// keptAlerts is how many are remembered. One more drops the oldest.
const keptAlerts = 1000

// Alert is something about the upstream that an operator should look at. As an event, it raises it.
type Alert struct {
	venue.Foreign
	At   time.Time   `json:"at"`
	Code follow.Code `json:"code"`
	Text string      `json:"text"`
	// These name its order, as far as it has one. OrderID is the upstream's, and ClOrdID the client's.
	Session venue.SessionID `json:"session,omitempty"`
	Symbol  string          `json:"symbol,omitempty"`
	OrderID string          `json:"order_id,omitempty"`
	ClOrdID string          `json:"cl_ord_id,omitempty"`
}

// Alerts lists the latest, oldest first. The caller must not keep or change them.
func (t *Table) Alerts() []Alert { return t.alerts }
