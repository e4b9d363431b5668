// Package exchange does through a venue's API what the exchange's staff do in a certification.
package exchange

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/fixcall/fixcall/internal/core/crowd"
	"github.com/fixcall/fixcall/internal/core/risk"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/spec"
)

// Operator works one venue.
type Operator struct{ api.Client }

// call is not cut short by an interruption, so that the venue can still be tidied. The client's timeout bounds it.
func call[Answer, Body any](o *Operator, method, path string, body Body) (Answer, error) {
	answer, err := api.Call[Answer](context.Background(), o.Client, method, path, body)
	if err != nil {
		err = fmt.Errorf("%s %s: %w", method, api.Prefix+path, err)
	}
	return answer, err
}

func get[Answer any](o *Operator, path string) (Answer, error) {
	return call[Answer](o, http.MethodGet, path, api.None{})
}

func do[Body any](o *Operator, method, path string, body Body) error {
	_, err := call[api.None](o, method, path, body)
	return err
}

func instrumentPath(symbol string) string { return "/instruments/" + url.PathEscape(symbol) }

func productPath(code spec.Product) string { return "/products/" + url.PathEscape(string(code)) }

// Instrument is an instrument's state.
func (o *Operator) Instrument(symbol string) (api.Instrument, error) {
	return get[api.Instrument](o, instrumentPath(symbol))
}

// Product is a product's state.
func (o *Operator) Product(code spec.Product) (api.Product, error) {
	return get[api.Product](o, productPath(code))
}

// Sessions lists the FIX sessions.
func (o *Operator) Sessions() ([]api.Session, error) { return get[[]api.Session](o, "/sessions") }

// Clock is the market's time.
func (o *Operator) Clock() (api.Clock, error) { return get[api.Clock](o, "/clock") }

// Simulated reports whether the venue has simulated participants, whose firm any other does not know.
func (o *Operator) Simulated() bool {
	_, err := get[api.Firm](o, "/firms/"+string(crowd.Firm))
	return err == nil
}

// Advance moves a frozen clock.
func (o *Operator) Advance(by time.Duration) error {
	return do(o, http.MethodPost, "/clock", api.ClockChange{Advance: by.String()})
}

// SetPhase moves an instrument to a phase.
func (o *Operator) SetPhase(symbol string, phase spec.Phase) error {
	return do(o, http.MethodPost, instrumentPath(symbol)+"/phase", api.PhaseChange{Phase: phase})
}

// SetReference sets the price that a fixing's ties are broken toward.
func (o *Operator) SetReference(symbol, price string) error {
	return do(o, http.MethodPut, instrumentPath(symbol)+"/reference", api.PriceChange{Price: price})
}

// StartProcedure starts a whole product's call.
func (o *Operator) StartProcedure(code spec.Product) error {
	return do(o, http.MethodPost, productPath(code)+"/call", api.None{})
}

// Open ends any call of an instrument or of its product, and leaves it in continuous trading.
func (o *Operator) Open(symbol string) error {
	in, err := o.Instrument(symbol)
	if err != nil {
		return err
	}
	product, err := o.Product(in.Product)
	switch {
	case err != nil:
		return err
	case product.Procedure != nil || product.Phase != spec.Continuous:
		return do(o, http.MethodPost, productPath(in.Product)+"/phase", api.PhaseChange{Phase: spec.Continuous})
	case in.Phase != spec.Continuous:
		return o.SetPhase(symbol, spec.Continuous)
	default:
		return nil
	}
}

// Cancel ends the order with an OrderID.
func (o *Operator) Cancel(orderID string) error {
	return do(o, http.MethodDelete, "/orders/"+url.PathEscape(orderID), api.None{})
}

// CancelAll ends every order in the venue.
func (o *Operator) CancelAll() error {
	for {
		page, err := get[api.Orders](o, "/orders")
		if err != nil || len(page.Orders) == 0 {
			return err
		}
		for _, order := range page.Orders {
			// Its owner may have just cancelled it too.
			if err := o.Cancel(order.ID); err != nil && o.lists(order.ID) {
				return err
			}
		}
	}
}

// lists reports whether an order is among the newest, or may be.
func (o *Operator) lists(orderID string) bool {
	page, err := get[api.Orders](o, "/orders")
	return err != nil || slices.ContainsFunc(page.Orders, func(order api.Order) bool { return order.ID == orderID })
}

// Bust undoes the trade with a SecondaryExecID or a UniqueTradeID.
func (o *Operator) Bust(tradeID string) error {
	return do(o, http.MethodPost, "/trades/"+url.PathEscape(tradeID)+"/bust", api.None{})
}

// NewAccount makes up an account, which is all but sure to have no position and no limit.
func NewAccount() string {
	const lowest = 100_000_000
	return strconv.Itoa(lowest + rand.IntN(9*lowest))
}

// Limit replaces an account's risk limits, and leaves all others as they are.
func (o *Operator) Limit(account string, limits ...risk.Limit) error {
	all, err := get[api.Limits](o, "/limits")
	if err != nil {
		return err
	}
	all.Risk = slices.DeleteFunc(all.Risk, func(l risk.Limit) bool { return l.Account == account })
	for _, l := range limits {
		l.Account = account
		all.Risk = append(all.Risk, l)
	}
	return do(o, http.MethodPut, "/limits", all)
}
