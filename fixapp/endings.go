package fixapp

import (
	"strconv"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/wire"
)

// The values of ExecRestatementReason that FIX 4.4 has and that are sent. B3 has the first too.
const (
	marketOption = 8
	otherReason  = 99
)

// restatements is an ExecRestatementReason in each dialect, or zero for none.
type restatements [EntryPoint + 1]int64

var byTheMarket = restatements{marketOption, marketOption}

// endings says why an order ended unasked.
var endings = map[venue.EndReason]struct {
	restatements
	text string
}{
	venue.MassCancelled:    {text: "cancelled by a mass cancel"},
	venue.Unfilled:         {text: "cancelled: what a market, IOC, FOK or minimum-quantity order cannot trade does not rest"},
	venue.AuctionEnded:     {text: "expired: the call that the order was for has ended"},
	venue.DayEnded:         {text: "expired: the trading day has ended"},
	venue.Matured:          {text: "expired: the instrument's last trading day has passed"},
	venue.CallBegan:        {byTheMarket, "cancelled: orders from before the call do not enter it"},
	venue.CallEnded:        {byTheMarket, "cancelled: orders left after the call do not rest"},
	venue.RulesChanged:     {byTheMarket, "cancelled: the tick, the price limits or the listing changed, and the order is no longer valid"},
	venue.Killed:           {byTheMarket, "cancelled: the firm's kill switch was thrown"},
	venue.Dismissed:        {byTheMarket, "cancelled: the session no longer enters orders for its firm"},
	venue.ByExchange:       {byTheMarket, "cancelled by the exchange"},
	venue.Lost:             {restatements{otherReason, marketOption}, "cancelled: the upstream no longer knows the order; check it with that venue"},
	venue.SelfTrade:        {restatements{otherReason, 103}, "cancelled: it would have traded with an order of the same investor"},
	venue.SelfTradeResting: {restatements{otherReason, 107}, "cancelled: an order of the same investor would have traded with it"},
	venue.OnDisconnect:     {restatements{otherReason, 100}, "cancelled on disconnect"},
	venue.OnLogout:         {restatements{otherReason, 101}, "cancelled on logout"},
	venue.OnEither:         {restatements{otherReason, 102}, "cancelled on disconnect or logout"},
}

func (d Dialect) appendEnding(b wire.Body, reason venue.EndReason) wire.Body {
	ending := endings[reason]
	if restatement := ending.restatements[d]; restatement != 0 {
		b = b.Int(wire.ExecRestatementReason, restatement)
	}
	return b.Text(wire.Text, ending.text)
}

// Ending is the edits that make a report say why an order ended unasked.
func (d Dialect) Ending(reason venue.EndReason) []wire.Edit {
	ending := endings[reason]
	edits := []wire.Edit{{Tag: wire.Text, Value: ending.text}}
	if restatement := ending.restatements[d]; restatement != 0 {
		edits = append(edits, wire.Edit{Tag: wire.ExecRestatementReason, Value: strconv.FormatInt(restatement, 10)})
	}
	return edits
}

// endingOf knows a reason by its text, as a venue like this one writes it. Otherwise it is empty.
func endingOf(text string) venue.EndReason {
	for reason, ending := range endings {
		if ending.text == text {
			return reason
		}
	}
	return ""
}
