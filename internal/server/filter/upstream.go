package filter

import (
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/server/sequencer"
	"github.com/fixcall/fixcall/internal/store/ledger"
	"github.com/fixcall/fixcall/internal/wire"
	"github.com/fixcall/fixcall/validate"
)

// Upstream is the application of the filter's session with its venue.
type Upstream struct {
	filter *Filter
	turns  *sequencer.Sequencer
}

// Application is the filter's side of its upstream session.
func (f *Filter) Application(turns *sequencer.Sequencer) Upstream { return Upstream{f, turns} }

// take has no error to give: a turn fails only once nothing more can be acknowledged.
func (u Upstream) take(cause ledger.Outcome, do func(turn)) {
	_ = u.turns.Turn(cause, func(now time.Time, out *sequencer.Output) error {
		do(u.filter.begin(now, out))
		return nil
	})
}

// Check finds no fault: a fill is a fill, whatever else the venue writes in its report.
func (Upstream) Check(*wire.Message) *wire.Fault { return nil }

// Poll has nothing to give.
func (Upstream) Poll() *ledger.Report { return nil }

// Handle passes a message from the venue to whoever it is for.
func (u Upstream) Handle(m *wire.Message, seq int, _ time.Time) {
	var rejectedID string
	if m.Type() == wire.Reject || m.Type() == wire.BusinessMessageReject {
		rejectedID = u.rejectedID(m)
	}
	u.take(ledger.Outcome{Session: u.filter.Upstream, Seq: seq}, func(t turn) {
		switch m.Type() {
		case wire.ExecutionReport:
			t.executionReport(m)
		case wire.OrderCancelReject:
			t.cancelReject(m)
		case wire.Reject, wire.BusinessMessageReject:
			t.Log.Warn().Str("seq", m.Text(wire.RefSeqNum)).Str("text", m.Text(wire.Text)).Msg("the upstream rejected a message")
			t.fail(t.requestOf(rejectedID), refusalOf(m))
		case wire.News:
			t.out.Announce(wire.News, wire.Body(nil).Edited(m))
		default:
			t.Log.Warn().Str("type", string(m.Type())).Msg("the upstream sent a message of a type that is not passed on")
		}
	})
}

// rejectedID is the ClOrdID of the order, amendment or cancel that a reject is about, or "".
func (u Upstream) rejectedID(m *wire.Message) (id string) {
	seq, numbered := m.Number(wire.RefSeqNum)
	if !numbered && wire.Type(m.Get(wire.RefMsgType)) != wire.OrderStatusRequest {
		return m.Text(wire.BusinessRejectRefID)
	}
	_ = u.turns.Ledger().Session(u.filter.Upstream).EachSent(seq, seq, func(_ ledger.Entry, r *ledger.Report) error {
		id = requestID(r) // a failure to read it has stopped the ledger
		return nil
	})
	return id
}

func requestID(r *ledger.Report) string {
	var m wire.Message
	if r.Type == wire.OrderStatusRequest || m.Parse(r.Body) != nil {
		return ""
	}
	return m.Text(wire.ClOrdID)
}

func refusalOf(reject *wire.Message) *validate.Refusal {
	const throttled = "8"
	code := validate.Unsupported
	if reject.Is(wire.BusinessRejectReason, throttled) {
		code = validate.Throttled
	}
	return code.Refuse("the upstream rejected the message: %s", reject.Get(wire.Text))
}

// Arrive lets requests through, after the inquiries and the cancels that were waiting for it.
func (u Upstream) Arrive(*wire.Message) wire.Body {
	u.take(ledger.Outcome{}, func(t turn) {
		t.up = true
		for _, o := range t.table.Open(routing.Everyone) {
			if o.InDoubt {
				t.inquire(o)
			}
			t.pursue(o.ID)
		}
	})
	return nil
}

// Depart has requests refused until the next Arrive.
func (u Upstream) Depart(bool) { u.take(ledger.Outcome{}, func(t turn) { t.up = false }) }

// Withdraw refuses a request that the connection did not last long enough to send.
func (u Upstream) Withdraw(r *ledger.Report) {
	u.take(ledger.Outcome{}, func(t turn) { t.fail(t.requestOf(requestID(r)), t.down()) })
}

// Forget puts every open order in doubt.
func (u Upstream) Forget() { u.take(ledger.Outcome{}, func(t turn) { t.emit(&routing.Doubted{}) }) }
