package marketdata

import (
	"fmt"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// tradingStatuses is each phase's SecurityTradingStatus. With no phase, the symbol is unknown.
var tradingStatuses = map[spec.Phase]int64{spec.Halted: 2, spec.Continuous: 17, spec.Closed: 18, spec.CancelOnly: 18, "": 20, spec.Call: 21}

// status is what a SecurityStatus says.
type status struct {
	phase spec.Phase
	text  string
}

func statusOf(v *venue.Venue, symbol string) status {
	switch view, err := v.Instrument(symbol); {
	case err != nil:
		return status{text: err.Error()}
	case view.Phase == spec.Call && view.Extensions > 0:
		return status{view.Phase, fmt.Sprintf("extension %d", view.Extensions)}
	case view.Phase == spec.Call && view.TunnelCall:
		return status{view.Phase, "started by a tunnel"}
	default:
		return status{phase: view.Phase}
	}
}

func (f *Feed) answerStatus(v *venue.Venue, m *wire.Message, send Send) {
	id, symbol := m.Text(wire.SecurityStatusReqID), fixapp.SymbolOf(m)
	encode := func(v *venue.Venue, s status, unsolicited bool) (wire.Type, wire.Body) {
		return wire.SecurityStatus, wire.Body(nil).Text(wire.SecurityStatusReqID, id).Text(wire.Symbol, symbol).
			Text(wire.TradingSessionSubID, string(s.phase)).Text(wire.UnsolicitedIndicator, flag(unsolicited)).
			Int(wire.SecurityTradingStatus, tradingStatuses[s.phase]).Time(wire.TransactTime, v.Now()).Text(wire.Text, s.text)
	}
	last := statusOf(v, symbol)
	switch {
	case m.Is(wire.SubscriptionRequestType, unsubscribe):
		f.remove(m.Type(), id)
	case !m.Is(wire.SubscriptionRequestType, subscribe) || last.phase == "":
	case f.has(m.Type(), id):
		last = status{text: duplicateID().Error()}
	case len(f.subscriptions) >= MaxSubscriptions:
		last = status{text: tooMany().Error()}
	default:
		f.add(v, subscription{request: m.Type(), id: id, symbol: symbol, update: func(v *venue.Venue) (wire.Type, wire.Body) {
			now := statusOf(v, symbol)
			if now == last {
				return "", nil
			}
			last = now
			return encode(v, now, true)
		}})
	}
	send(encode(v, last, false))
}

func duplicateID() *validate.Refusal {
	return validate.DuplicateID.Refuse("a subscription has that id; give each one its own")
}

func tooMany() *validate.Refusal {
	return validate.RiskLimit.Refuse("a session may have %d subscriptions, counted by instrument; end some first", MaxSubscriptions)
}
