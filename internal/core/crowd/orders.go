package crowd

import (
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/auction"
	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// order is one of the crowd's that is working.
type order struct {
	id      venue.OrderID
	clOrdID string
	side    spec.Side
	price   spec.Price
	leaves  int64
}

// ear is the crowd as its venue's sink. It keeps the reports of its own orders, and passes on the rest.
type ear Crowd

func (e *ear) Record(at time.Time, event venue.Event) { e.sink.Record(at, event) }

func (e *ear) Report(at time.Time, report venue.Report) {
	switch r := report.(type) {
	case *venue.Execution:
		if r.Order.Owner == Owner {
			e.hear(&r.Order)
			return
		}
	case *venue.ChangeRefusal:
		if r.Owner == Owner {
			return
		}
	}
	e.sink.Report(at, report)
}

func (e *ear) hear(o *venue.Order) {
	orders := slices.DeleteFunc(e.working[o.Symbol], func(own order) bool { return own.id == o.ID })
	if o.Leaves() > 0 {
		orders = append(orders, order{id: o.ID, clOrdID: o.ClOrdID, side: o.Side, price: o.Price, leaves: o.Leaves()})
	}
	if e.working[o.Symbol] = orders; len(orders) == 0 {
		delete(e.working, o.Symbol)
	}
}

// do has no error to give: a request is answered by a report, and a reference is always a possible price.
func (c *Crowd) do(command venue.Command) { _ = c.venue.Execute(c.venue.Now(), command, (*ear)(c)) }

// request goes by B3's convention, under which an id may be used again, as these are after a restart.
func (c *Crowd) request() venue.Request {
	c.lastID++
	return venue.Request{Owner: Owner, ClOrdID: strconv.Itoa(c.lastID), Convention: venue.EntryPoint, Received: c.venue.Now()}
}

// place sends a limit order, unless its price is one that the instrument does not take.
func (c *Crowd) place(in *spec.Instrument, side spec.Side, quantity int64, price spec.Price, life validate.TimeInForce) {
	if prices := auction.PricingOf(in); prices.Admits(price) {
		c.do(&venue.NewOrder{Request: c.request(), Order: validate.Order{
			Symbol: in.Symbol, Side: side, Quantity: strconv.FormatInt(quantity, 10), Price: in.Format(price), TimeInForce: life,
		}})
	}
}

func (c *Crowd) cancel(symbol string, chosen func(order) bool) {
	for _, o := range slices.Clone(c.working[symbol]) {
		if chosen(o) {
			c.do(&venue.Cancel{Change: venue.Change{Request: c.request(), OrigClOrdID: o.clOrdID}, Symbol: symbol, Side: o.side})
		}
	}
}

// own is the crowd's quantity at a level.
func (c *Crowd) own(symbol string, side spec.Side, price spec.Price) (quantity int64) {
	for _, o := range c.working[symbol] {
		if o.side == side && o.price == price {
			quantity += o.leaves
		}
	}
	return quantity
}
