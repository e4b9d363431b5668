package sim

import (
	"fmt"
	"slices"

	"github.com/fixcall/fixcall/config"
	"github.com/fixcall/fixcall/internal/fix/fixclient"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/spec"
)

// broker is a simulated OMS.
type broker struct {
	name   string
	conn   *fixclient.Conn
	lastID int
	// What it has been told, as opposed to what the API says.
	bought, sold, cancelled int
}

func (d *demo) logOn(address string, settings *config.Settings) {
	for _, session := range settings.Sessions[:2] {
		b := &broker{name: string(session.CompID)}
		if b.conn, d.err = fixclient.Dial(d.ctx, address, fixclient.Endpoint{Sender: b.name, Target: string(settings.FIX.CompID)}); d.err != nil {
			return
		}
		d.brokers = append(d.brokers, b)
	}
}

func (d *demo) logOut() {
	for _, b := range d.brokers {
		_ = b.conn.Send(wire.Logout, nil) // the venue is about to stop anyway
		_ = b.conn.Close()
	}
}

// order is a broker's order. Its numbers are text, since some are wrong on purpose.
type order struct {
	by            int // the broker's index
	id            string
	side          spec.Side
	quantity      string
	symbol, price string
	extra         wire.Body
}

func (o *order) String() string {
	return fmt.Sprintf("%v %s %s at %s", o.side, o.quantity, o.symbol, o.price)
}

// request sends a request about an order. It returns the refusal, or "" if there was none.
func (d *demo) request(msgType wire.Type, o *order) (refusal string) {
	if d.err != nil {
		return ""
	}
	id := d.queue(msgType, o)
	if refusal = d.catchUp(d.brokers[o.by]); refusal == "" {
		o.id = id
	}
	return refusal
}

// queue readies a request, under a new ClOrdID unless the order names one for a new order.
func (d *demo) queue(msgType wire.Type, o *order) (id string) {
	b := d.brokers[o.by]
	b.lastID++
	id, body := fmt.Sprintf("B%d-%05d", o.by+1, b.lastID), wire.Body(nil)
	if msgType != wire.NewOrderSingle {
		body = body.Text(wire.OrigClOrdID, o.id)
	} else if o.id != "" {
		id = o.id
	}
	body = body.Text(wire.ClOrdID, id).Text(wire.Symbol, o.symbol).Int(wire.Side, int64(o.side)).Time(wire.TransactTime, d.now).Text(wire.OrderQty, o.quantity)
	if msgType != wire.OrderCancelRequest {
		body = slices.Concat(body.Text(wire.OrdType, "2").Text(wire.Price, o.price), o.extra)
	}
	b.conn.Queue(msgType, body)
	return id
}

// place enters an order that ought to be accepted.
func (d *demo) place(o order) *order {
	if refusal := d.request(wire.NewOrderSingle, &o); refusal != "" {
		d.err = fmt.Errorf("the order to %v was refused: %s", &o, refusal)
	}
	return &o
}

// catchUp reads all that the venue has for a broker, and returns any refusal among it.
func (d *demo) catchUp(b *broker) (refusal string) {
	if d.err == nil {
		d.err = b.conn.Send(wire.TestRequest, wire.Body(nil).Text(wire.TestReqID, "caught up"))
	}
	for m := new(wire.Message); d.err == nil; {
		if d.err = b.conn.Receive(m); d.err != nil || m.Is(wire.TestReqID, "caught up") {
			break
		}
		switch quantity, _ := m.Number(wire.LastQty); {
		case m.Type() == wire.News && b == d.brokers[0]:
			d.say("News     %s", m.Get(wire.Headline))
		case m.Type() == wire.OrderCancelReject || m.Is(wire.ExecType, "8"):
			refusal = m.Text(wire.Text)
		case m.Is(wire.ExecType, "4"):
			b.cancelled++
		case m.Is(wire.Side, "1"):
			b.bought += quantity
		default:
			b.sold += quantity
		}
	}
	return refusal
}
