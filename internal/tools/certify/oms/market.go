package oms

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"time"

	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/server/api"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// market is the exchange's side: its operator, and the counterparty.
type market struct {
	api             api.Client
	address, compID string
	// symbol is the FRC maturity that is traded. Spare is one whose calls only make News.
	symbol, spare string
}

// open chooses the maturities, and leaves them in continuous trading.
func (m *market) open() error {
	clock, err := api.Call[api.Clock](context.Background(), m.api, http.MethodGet, "/clock", api.None{})
	if err != nil {
		return err
	}
	january := func(years int) string { return fmt.Sprintf("FRCF%02d", (spec.DateOf(clock.Now).Year()+years)%100) }
	m.symbol, m.spare = january(2), january(3)
	if err := m.setPhase(m.spare, spec.Continuous); err != nil {
		return err
	}
	return m.setPhase(m.symbol, spec.Continuous)
}

func (m *market) setPhase(symbol string, phases ...spec.Phase) error {
	for _, phase := range phases {
		if _, err := api.Call[api.None](context.Background(), m.api, http.MethodPost, "/instruments/"+symbol+"/phase", api.PhaseChange{Phase: phase}); err != nil {
			return err
		}
	}
	return nil
}

func (m *market) setReference(price string) error {
	_, err := api.Call[api.None](context.Background(), m.api, http.MethodPut, "/instruments/"+m.symbol+"/reference", api.PriceChange{Price: price})
	return err
}

// sell enters an order of the counterparty's, which is immediate-or-cancel
// unless it is to rest, and returns once the venue has taken it.
func (m *market) sell(quantity int, price string, rests bool) error {
	const patience, sellSide, limit, immediate = 30 * time.Second, "2", "2", "3"
	conn, err := fixclient.Dial(context.Background(), m.address, fixclient.Endpoint{Sender: counterparty, Target: m.compID})
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close() }()
	conn.Patience = patience
	id := rand.Text()
	body := wire.Body(nil).Text(wire.ClOrdID, id).Text(wire.Symbol, m.symbol).Text(wire.Side, sellSide).Time(wire.TransactTime, time.Now()).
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
