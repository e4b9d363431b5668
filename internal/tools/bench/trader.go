package bench

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// order is one that the trader believes is working. Its id is the number of its last request.
type order struct {
	id       int64
	side     spec.Side
	price    spec.Price
	quantity int64
}

// flight is a request that awaits its answer, and its order if that succeeds.
type flight struct {
	due  time.Time
	then order
}

// maxWorking bounds the orders that a trader remembers to amend or cancel. Any more just rest.
const maxWorking = 1 << 16

// trader is one session under load.
type trader struct {
	*connection
	options *Options
	period  *period
	prefix  string
	quota   int64

	// mu guards the rest, and writing. With a window, only the reader takes it.
	mu      sync.Mutex
	random  *rand.Rand
	flights map[int64]flight
	working []order
	sending bool

	sent, answered, refused, fills int64
	firstRefusal                   string
	latency                        *hdrhistogram.Histogram
}

func newTrader(c *connection, o *Options, index int, prefix string) *trader {
	t := &trader{
		connection: c, options: o, prefix: prefix, quota: math.MaxInt64, sending: true,
		random: rand.New(rand.NewPCG(uint64(index), 0)), flights: map[int64]flight{}, latency: newHistogram(),
	}
	if sessions := int64(len(o.Traders)); o.Requests > 0 {
		t.quota = (o.Requests + sessions - 1 - int64(index)) / sessions
	}
	return t
}

// run sends, and reads until every request is answered.
func (t *trader) run() error {
	var (
		raw []byte
		err error
	)
	for {
		if done, err := t.step(raw, err); done || err != nil {
			return err
		}
		raw, err = t.Next()
	}
}

// more reports whether a request that is due then is still to be sent.
func (t *trader) more(due time.Time) bool {
	t.sending = t.sending && t.sent < t.quota && t.period.includes(due)
	return t.sending
}

// step takes what has been read, if anything has, and refills the window.
func (t *trader) step(raw []byte, err error) (done bool, _ error) {
	now := time.Now()
	t.mu.Lock()
	defer t.mu.Unlock()
	for ; raw != nil && err == nil; raw, err = t.Buffered() {
		if err := t.take(raw, now); err != nil {
			return false, err
		}
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded) && t.overdue(now):
		return false, fmt.Errorf("%d requests had no answer within %v", len(t.flights), t.Patience)
	case err != nil && !errors.Is(err, wire.ErrIncomplete) && !errors.Is(err, os.ErrDeadlineExceeded):
		return false, fmt.Errorf("the connection ended with %d requests unanswered: %w", len(t.flights), err)
	}
	for now = time.Now(); t.options.Rate == 0 && len(t.flights) < t.options.Window && t.more(now); {
		t.send(now, now)
	}
	return !t.sending && len(t.flights) == 0, t.Flush()
}

func (t *trader) overdue(now time.Time) bool {
	for _, f := range t.flights {
		if now.Sub(f.due) >= t.Patience {
			return true
		}
	}
	return false
}

// send queues a request. An amendment adds a lot, which every product's call allows.
func (t *trader) send(now, due time.Time) {
	in, msgType := &t.options.Instrument, t.options.Mix.draw(t.random)
	var o order
	if last := len(t.working) - 1; msgType != wire.NewOrderSingle && last >= 0 {
		i := t.random.IntN(last + 1)
		o, t.working[i], t.working = t.working[i], t.working[last], t.working[:last]
	} else {
		ticks := t.random.IntN(t.options.Levels) - t.options.Levels/2
		msgType, o = wire.NewOrderSingle, order{side: spec.Buy + spec.Side(t.random.IntN(2)), price: t.options.Price + spec.Price(ticks)*in.Tick}
	}
	t.sent++
	b := t.appendID(t.Begin(msgType, now), wire.ClOrdID, t.sent)
	if msgType != wire.NewOrderSingle {
		b = t.appendID(b, wire.OrigClOrdID, o.id)
	}
	b = b.Text(wire.Symbol, in.Symbol).Text(wire.Side, fixapp.Side(o.side)).Time(wire.TransactTime, now)
	if msgType == wire.OrderCancelRequest {
		b, o = b.Int(wire.OrderQty, o.quantity), order{}
	} else {
		const limit = "2"
		o.id, o.quantity = t.sent, o.quantity+max(in.Lot, in.CallLot)
		b = wire.AppendDecimal(b.Int(wire.OrderQty, o.quantity).Text(wire.OrdType, limit), wire.Price, o.price, 0)
	}
	t.End(b)
	t.flights[t.sent] = flight{due: due, then: o}
}

func (t *trader) appendID(b wire.Body, tag wire.Tag, n int64) wire.Body {
	var buffer [32]byte
	return b.Field(wire.Field{Tag: tag, Value: strconv.AppendInt(append(buffer[:0], t.prefix...), n, 10)})
}

// take counts a message. The first report with a request's ClOrdID is its answer.
func (t *trader) take(raw []byte, now time.Time) error {
	msgType := typeOf(raw)
	if msgType != wire.ExecutionReport && msgType != wire.OrderCancelReject {
		return t.attend(raw)
	}
	digits, own := bytes.CutPrefix(wire.Peek(raw, wire.ClOrdID), []byte(t.prefix))
	execType := string(wire.Peek(raw, wire.ExecType))
	if own && execType == "F" {
		t.fills++
	}
	id, _ := wire.Number(digits)
	f, awaited := t.flights[int64(id)]
	if !own || !awaited {
		return nil
	}
	delete(t.flights, int64(id))
	t.answered++
	switch {
	case msgType == wire.OrderCancelReject || execType == "8":
		if t.refused++; t.firstRefusal == "" {
			t.firstRefusal = string(wire.Peek(raw, wire.Text))
		}
	case f.then.id != 0 && len(t.working) < maxWorking:
		t.working = append(t.working, f.then)
	}
	return t.latency.RecordValue(int64(max(now.Sub(f.due), 0)))
}

// finish cancels the session's orders in the instrument, unless they are to be kept, and logs out.
func (t *trader) finish() (err error) {
	if !t.options.Keep {
		err = t.cancelAll()
	}
	if err == nil {
		t.Queue(wire.Logout, nil)
		_, err = t.await(wire.Logout)
	}
	return err
}

func (t *trader) cancelAll() error {
	const oneSymbol = "1"
	now := time.Now()
	t.End(t.appendID(t.Begin(wire.OrderMassCancelRequest, now), wire.ClOrdID, 0).Text(wire.MassCancelRequestType, oneSymbol).
		Text(wire.Symbol, t.options.Instrument.Symbol).Time(wire.TransactTime, now))
	raw, err := t.await(wire.OrderMassCancelReport)
	for left, _ := wire.Number(wire.Peek(raw, wire.TotalAffectedOrders)); left > 0 && err == nil; left-- {
		_, err = t.await(wire.ExecutionReport)
	}
	if err != nil {
		return fmt.Errorf("its orders could not be cancelled (--keep does not try): %w", err)
	}
	return nil
}
