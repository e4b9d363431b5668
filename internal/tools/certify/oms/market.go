package oms

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/tools/certify/exchange"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// market is the exchange's side: its operator, and the counterparty.
type market struct {
	exchange.Operator
	address, compID string
	today           spec.Date
	// symbol is the maturity that is traded. Spare is one whose calls only make News.
	symbol, spare string
}

// open chooses two maturities of a future, and leaves them in continuous trading, with no order and no limit.
func (m *market) open(root string) error {
	clock, err := m.Clock()
	if err != nil {
		return err
	}
	m.today = spec.DateOf(clock.Now)
	january := func(years int) string { return fmt.Sprintf("%sF%02d", root, (m.today.Year()+years)%100) }
	m.symbol, m.spare = january(2), january(3)
	for _, symbol := range []string{m.spare, m.symbol} {
		if err := m.Open(symbol); err != nil {
			return err
		}
	}
	if err := m.CancelAll(); err != nil {
		return err
	}
	return m.Limit("")
}

// enter sends an order of the counterparty's, which is immediate-or-cancel
// unless it is to rest, and returns once the venue has taken it.
func (m *market) enter(side string, quantity int, price string, rests bool) error {
	const patience, limit, immediate = 30 * time.Second, "2", "3"
	conn, err := fixclient.Dial(context.Background(), m.address, fixclient.Endpoint{Sender: counterparty, Target: m.compID})
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	conn.Patience = patience
	id := rand.Text()
	body := wire.Body(nil).Text(wire.ClOrdID, id).Text(wire.Symbol, m.symbol).Text(wire.Side, side).Time(wire.TransactTime, time.Now()).
		Int(wire.OrderQty, int64(quantity)).Text(wire.OrdType, limit).Text(wire.Price, price)
	if !rests {
		body = body.Text(wire.TimeInForce, immediate)
	}
	conn.Queue(wire.NewOrderSingle, body)
	if err := conn.Send(wire.Logout, nil); err != nil {
		return err
	}
	for taken, report := false, new(wire.Message); ; {
		switch err := conn.Receive(report); {
		case err != nil && taken: // the answer to the Logout
			return nil
		case err != nil:
			return fmt.Errorf("the counterparty's order: %w", err)
		case report.Is(wire.ClOrdID, id) && report.Is(wire.ExecType, "8"):
			return fmt.Errorf("the counterparty's order was refused: %s", report.Get(wire.Text))
		case report.Is(wire.ClOrdID, id):
			taken = true
		}
	}
}
