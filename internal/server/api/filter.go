package api

import (
	"net/http"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/spec"
)

// A filter's orders and trades go by its upstream's ids, which may be any text.

func (a *API) filteredOrders(v *venue.Venue, query venue.Query) Orders {
	page := a.Filter.Orders(query)
	list := Orders{Orders: []Order{}, Next: page.Next}
	for _, o := range page.Items {
		order := describeOrder(&o.Order, formatOf(v, o.Symbol))
		order.ID = escaped([]byte(filter.OrderID(o)))
		list.Orders = append(list.Orders, order)
	}
	return list
}

// filteredTrades has one side of each, since a filter does not see the other.
func (a *API) filteredTrades(v *venue.Venue, query venue.Query) Trades {
	page := a.Filter.Fills(query)
	list := Trades{Trades: []Deal{}, Next: page.Next}
	for _, f := range page.Items {
		o := f.Order
		deal := Deal{
			ID: f.TradeIDs[0], At: f.Time.In(spec.Zone()), Symbol: o.Symbol, Price: formatOf(v, o.Symbol)(f.Price),
			Quantity: f.Quantity.Ceil(), Aggressor: spec.Side(0).String(), Busted: f.Busted,
		}
		if f.Time.IsZero() {
			deal.At = o.Since.In(spec.Zone())
		}
		side := DealSide{Owner: o.Owner, Account: escaped([]byte(f.Account)), OrderID: escaped([]byte(filter.OrderID(o))), ExecID: f.ExecID}
		if f.Side == spec.Buy {
			deal.Buy = side
		} else {
			deal.Sell = side
		}
		list.Trades = append(list.Trades, deal)
	}
	return list
}

// UpstreamAlerts is a filter's latest, newest first.
type UpstreamAlerts struct {
	Alerts []routing.Alert `json:"alerts"`
}

func (a *API) upstreamAlerts(*http.Request) (UpstreamAlerts, error) {
	if a.Filter == nil {
		return UpstreamAlerts{}, venue.ConflictError("a venue has no upstream; ask a filter")
	}
	return see(a, func(*venue.Venue) (UpstreamAlerts, error) {
		alerts := a.Filter.Alerts()
		for i := range alerts {
			alerts[i].At, alerts[i].ClOrdID = alerts[i].At.In(spec.Zone()), escaped([]byte(alerts[i].ClOrdID))
		}
		return UpstreamAlerts{alerts}, nil
	})
}
