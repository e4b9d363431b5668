package api

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/venue"
	"github.com/fixcall/fixcall/spec"
)

// Book is an instrument with its demand, its supply and its last trades.
type Book struct {
	Instrument Instrument `json:"instrument"`
	Buys       BookSide   `json:"buys"`
	Sells      BookSide   `json:"sells"`
	// Levels is the prices nearest to where demand meets supply, highest first.
	Levels []Level `json:"levels"`
	// MoreAbove and MoreBelow say that the book has levels beyond those.
	MoreAbove bool  `json:"more_above"`
	MoreBelow bool  `json:"more_below"`
	Volume    int64 `json:"volume"`
	// Trades is today's last, newest first.
	Trades []Trade `json:"trades"`
}

// BookSide is the open quantity of one side, and the part of it that is in market orders.
type BookSide struct {
	Total  int64 `json:"total"`
	Market int64 `json:"market"`
}

// Level is the limit orders at a price, and all that would buy and sell at it.
type Level struct {
	Price  string `json:"price"`
	Buy    int64  `json:"buy"`
	Sell   int64  `json:"sell"`
	Demand int64  `json:"demand"`
	Supply int64  `json:"supply"`
}

// Trade is a trade as the public sees it.
type Trade struct {
	ID       venue.TradeID `json:"id"`
	At       time.Time     `json:"at"`
	Price    string        `json:"price"`
	Quantity int64         `json:"quantity"`
	// Aggressor is buy or sell, and none in a fixing.
	Aggressor string `json:"aggressor"`
}

func describeBook(l *venue.Ladder) Book {
	b := Book{
		Instrument: describe(&l.InstrumentView), Buys: BookSide{l.Buys.Total, l.Buys.Market}, Sells: BookSide{l.Sells.Total, l.Sells.Market},
		Levels: []Level{}, MoreAbove: l.MoreAbove, MoreBelow: l.MoreBelow, Volume: l.Volume, Trades: []Trade{},
	}
	for _, r := range l.Rungs {
		b.Levels = append(b.Levels, Level{Price: l.Rules.Format(r.Price), Buy: r.Buy, Sell: r.Sell, Demand: r.Demand, Supply: r.Supply})
	}
	for _, p := range slices.Backward(l.Prints) {
		b.Trades = append(b.Trades, Trade{ID: p.ID, At: p.At.In(spec.Zone()), Price: l.Rules.Format(p.Price), Quantity: p.Quantity, Aggressor: p.Aggressor.String()})
	}
	return b
}

// How many levels a book has on each side of its centre.
const usualReach, maxReach = 40, 500

var errNoBooks = venue.ConflictError("a filter has no books; ask its upstream")

func (a *API) book(r *http.Request) (Book, error) {
	reach, err := numberParameter(r, "levels", usualReach, maxReach)
	if err != nil {
		return Book{}, err
	}
	if a.Upstream != nil {
		return Book{}, errNoBooks
	}
	ladder, err := see(a, func(v *venue.Venue) (venue.Ladder, error) { return v.Ladder(r.PathValue("symbol"), int(reach)) })
	return describeBook(&ladder), err
}

func numberParameter(r *http.Request, name string, usual, most uint64) (uint64, error) {
	text := r.URL.Query().Get(name)
	if text == "" {
		return usual, nil
	}
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil || n > most {
		return 0, problem(http.StatusBadRequest, "%s is %q; it must be a whole number from 0 to %d", name, text, most)
	}
	return n, nil
}
