package api

import (
	"cmp"
	"errors"
	"math"
	"net/http"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/internal/server/filter"
	"github.com/fixcall/fixcall/spec"
	"github.com/fixcall/fixcall/validate"
)

// What the exchange itself can see of orders and trades, and do to them.

// Order is a working order, with what the market does not see of it.
type Order struct {
	// ID is its OrderID (37).
	ID string `json:"id"`
	venue.Owner
	Account     string    `json:"account,omitempty"`
	ClOrdID     string    `json:"cl_ord_id"`
	Symbol      string    `json:"symbol"`
	Side        string    `json:"side"`
	Type        string    `json:"type"`
	TimeInForce string    `json:"time_in_force"`
	ExpireDate  spec.Date `json:"expire_date,omitzero"`
	// Price is absent from a market order, and StopPrice from all but a stop that is waiting.
	Price     string `json:"price,omitempty"`
	StopPrice string `json:"stop_price,omitempty"`
	Quantity  int64  `json:"quantity"`
	// Shown is an iceberg's size.
	Shown  int64 `json:"shown,omitempty"`
	Filled int64 `json:"filled"`
	Leaves int64 `json:"leaves"`
	// Waiting says that it is outside the book, until its stop price trades or the closing call starts.
	Waiting bool      `json:"waiting,omitempty"`
	Since   time.Time `json:"since,omitzero"`
}

// Orders is a page of them, newest first.
type Orders struct {
	Orders []Order `json:"orders"`
	// Next is the value of before that gives the next page. The last page has none.
	Next uint64 `json:"next,omitempty"`
}

// Deal is a trade, with its two sides, or at a filter the one that it sent.
type Deal struct {
	// ID is its SecondaryExecID (527), which is also its UniqueTradeID (6032).
	ID       string    `json:"id"`
	At       time.Time `json:"at"`
	Symbol   string    `json:"symbol"`
	Price    string    `json:"price"`
	Quantity int64     `json:"quantity"`
	// Aggressor is buy or sell, and none in a fixing.
	Aggressor string   `json:"aggressor"`
	Buy       DealSide `json:"buy,omitzero"`
	Sell      DealSide `json:"sell,omitzero"`
	Busted    bool     `json:"busted"`
}

// DealSide is one party to a trade.
type DealSide struct {
	venue.Owner
	Account string `json:"account,omitempty"`
	OrderID string `json:"order_id"`
	ExecID  string `json:"exec_id"`
}

// Trades is a page of today's, newest first.
type Trades struct {
	Trades []Deal `json:"trades"`
	Next   uint64 `json:"next,omitempty"`
}

func idText[ID ~uint64](id ID) string { return strconv.FormatUint(uint64(id), 10) }

// formatOf writes an instrument's prices to its tick, if it is still listed.
func formatOf(v *venue.Venue, symbol string) func(spec.Price) string {
	if in, gone := v.Lookup(symbol); gone == nil {
		return in.Rules.Format
	}
	return spec.Price.String
}

var (
	typeNames = map[validate.OrderType]string{
		validate.Limit: "limit", validate.Market: "market", validate.MarketToLimit: "market_to_limit", validate.StopLimit: "stop_limit",
	}
	lifeNames = map[validate.TimeInForce]string{
		validate.Day: "day", validate.ImmediateOrCancel: "ioc", validate.FillOrKill: "fok", validate.GoodTillCancel: "gtc",
		validate.GoodTillDate: "gtd", validate.AtAuction: "at_auction", validate.AtClose: "at_close",
	}
)

func describeOrder(o *venue.Order, format func(spec.Price) string) Order {
	order := Order{
		ID: idText(o.ID), Owner: o.Owner, Account: escaped([]byte(o.Account)), ClOrdID: escaped([]byte(o.ClOrdID)), Symbol: o.Symbol,
		Side: o.Side.String(), Type: typeNames[o.Type], TimeInForce: lifeNames[o.TimeInForce], ExpireDate: o.ExpireDate,
		Quantity: o.Quantity, Shown: o.Shown, Filled: o.Filled, Leaves: o.Leaves(), Waiting: o.Waiting(), Since: o.Since.In(spec.Zone()),
	}
	if o.Type != validate.Market {
		order.Price = format(o.Price)
	}
	if o.Type == validate.StopLimit {
		order.StopPrice = format(o.StopPrice)
	}
	return order
}

func describeDeal(t *venue.Trade, format func(spec.Price) string) Deal {
	side := func(p *venue.Party) DealSide {
		return DealSide{Owner: p.Owner, Account: escaped([]byte(p.Account)), OrderID: idText(p.Order), ExecID: idText(p.Exec)}
	}
	return Deal{
		ID: idText(t.ID), At: t.At.In(spec.Zone()), Symbol: t.Symbol, Price: format(t.Price), Quantity: t.Quantity,
		Aggressor: t.Aggressor.String(), Buy: side(&t.Buy), Sell: side(&t.Sell), Busted: t.Busted,
	}
}

// How many entries a page has.
const usualPage, maxPage = 100, 1000

// readQuery refuses a parameter that it does not know, since a list that is wider than was meant misleads.
func readQuery(r *http.Request) (venue.Query, error) {
	given := r.URL.Query()
	for name, values := range given {
		if name != "firm" && name != "symbol" && name != "before" && name != "limit" || len(values) > 1 {
			return venue.Query{}, problem(http.StatusBadRequest, "the parameter %q is unknown or repeated; the list takes one each of firm, symbol, before and limit", name)
		}
	}
	before, badBefore := numberParameter(r, "before", 0, math.MaxInt64)
	limit, badLimit := numberParameter(r, "limit", usualPage, maxPage)
	query := venue.Query{Firm: venue.Firm(given.Get("firm")), Symbol: given.Get("symbol"), Before: before, Limit: cmp.Or(int(limit), usualPage)}
	return query, cmp.Or(badBefore, badLimit)
}

func (a *API) orders(r *http.Request) (Orders, error) {
	query, err := readQuery(r)
	if err != nil {
		return Orders{}, err
	}
	return see(a, func(v *venue.Venue) (Orders, error) {
		if a.Filter != nil {
			return a.filteredOrders(v, query), nil
		}
		page := v.Orders(query)
		list := Orders{Orders: []Order{}, Next: page.Next}
		for i := range page.Items {
			list.Orders = append(list.Orders, describeOrder(&page.Items[i], formatOf(v, page.Items[i].Symbol)))
		}
		return list, nil
	})
}

func (a *API) trades(r *http.Request) (Trades, error) {
	query, err := readQuery(r)
	if err != nil {
		return Trades{}, err
	}
	return see(a, func(v *venue.Venue) (Trades, error) {
		if a.Filter != nil {
			return a.filteredTrades(v, query), nil
		}
		page := v.Trades(query)
		list := Trades{Trades: []Deal{}, Next: page.Next}
		for i := range page.Items {
			list.Trades = append(list.Trades, describeDeal(&page.Items[i], formatOf(v, page.Items[i].Symbol)))
		}
		return list, nil
	})
}

// pathID reads the id in a route, which names is for: "an order's OrderID (37)".
func pathID(r *http.Request, names string) (uint64, error) {
	id, err := strconv.ParseUint(r.PathValue("id"), 10, 64)
	if err != nil {
		return 0, problem(http.StatusBadRequest, "the id is %q; it must be %s, which is a whole number", r.PathValue("id"), names)
	}
	return id, nil
}

// actOn runs a command about one order or trade, which may not be found.
func (a *API) actOn(r *http.Request, command venue.Command) error {
	err := a.Sequencer.Operate(a.action(r, ""), command)
	if refusal, ok := errors.AsType[*validate.Refusal](err); ok && refusal.Code == validate.UnknownOrder {
		return &Problem{Status: http.StatusNotFound, Code: refusal.Code, Message: refusal.Error()}
	}
	return err
}

// Cancelled answers the exchange's cancel of an order.
type Cancelled struct {
	Cancelled string `json:"cancelled"`
}

func (a *API) cancelOrder(r *http.Request) (Cancelled, error) {
	if id := r.PathValue("id"); a.Filter != nil {
		return Cancelled{id}, a.actOn(r, filter.CancelOrder{OrderID: id})
	}
	id, err := pathID(r, "an order's OrderID (37)")
	if err != nil {
		return Cancelled{}, err
	}
	return Cancelled{idText(id)}, a.actOn(r, venue.CancelOrder{ID: venue.OrderID(id)})
}

// Bust answers the bust of a trade.
type Bust struct {
	Busted string `json:"busted"`
}

func (a *API) bust(r *http.Request) (Bust, error) {
	if a.Filter != nil {
		return Bust{}, venue.ConflictError("a filter cannot bust a trade; it follows the busts of its upstream")
	}
	id, err := pathID(r, "a trade's SecondaryExecID (527) or UniqueTradeID (6032)")
	if err != nil {
		return Bust{}, err
	}
	return Bust{idText(id)}, a.actOn(r, venue.Bust{Trade: venue.TradeID(id)})
}
