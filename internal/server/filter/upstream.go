package filter

import (
	"context"
	"time"

	"github.com/fixcall/fixcall/internal/core/routing"
	"github.com/fixcall/fixcall/internal/core/venue"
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

// Patrol tries again what the upstream put off, and asks after what it has left unanswered.
func (u Upstream) Patrol() { u.take(ledger.Outcome{}, turn.patrol) }

// Run patrols until the context ends.
func (u Upstream) Run(ctx context.Context) {
	for ticks := time.Tick(patrolEvery); ; {
		select {
		case <-ticks:
			u.Patrol()
		case <-ctx.Done():
			return
		}
	}
}

// Handle passes a message from the venue to whoever it is for.
func (u Upstream) Handle(m *wire.Message, seq int, _ time.Time) {
	var rejected *wire.Message
	if m.Type() == wire.Reject || m.Type() == wire.BusinessMessageReject {
		rejected = u.rejected(m)
	}
	u.take(ledger.Outcome{Session: u.filter.Upstream, Seq: seq}, func(t turn) {
		switch m.Type() {
		case wire.ExecutionReport, wire.OrderCancelReject:
			t.report(m)
		case wire.Reject, wire.BusinessMessageReject:
			t.reject(m, rejected)
		case wire.MarketDataSnapshot, wire.MarketDataIncremental, wire.MarketDataRequestReject:
			t.marketData(m)
		case wire.News:
			t.out.Announce(wire.News, wire.Body(nil).Edited(m))
		default:
			t.unread(m)
		}
	})
}

// unread alerts once for each type of message that the filter has no use for.
func (t turn) unread(m *wire.Message) {
	const mostTypes = 100
	if !t.unreadTypes[m.Type()] && len(t.unreadTypes) < mostTypes {
		t.unreadTypes[m.Type()] = true
		t.raise(routing.Alert{Code: routing.BadMessage}, "the upstream sends messages of type %q, which are neither counted nor passed on", m.Type())
	}
}

// rejected is the message that a reject is about: as it was sent if the reject has its number, and else its type and its id.
func (u Upstream) rejected(reject *wire.Message) *wire.Message {
	msgType, id := wire.Type(reject.Get(wire.RefMsgType)), reject.Text(wire.BusinessRejectRefID)
	body := wire.Body(nil).Text(wire.ClOrdID, id).Text(wire.OrdStatusReqID, id)
	if seq, _ := reject.Number(wire.RefSeqNum); seq > 0 {
		_ = u.turns.Ledger().Session(u.filter.Upstream).EachSent(seq, seq, func(_ ledger.Entry, r *ledger.Report) error {
			msgType, body = r.Type, append(wire.Body(nil), r.Body...) // a failure to read it has stopped the ledger
			return nil
		})
	}
	return message(msgType, body)
}

func message(msgType wire.Type, body wire.Body) *wire.Message {
	return wire.Fields(string(body.Text(wire.MsgType, string(msgType))))
}

// reject deals with a message that the upstream turned away unread.
func (t turn) reject(m, rejected *wire.Message) {
	const throttleExceeded = "8"
	text, throttled := m.Text(wire.Text), m.Is(wire.BusinessRejectReason, throttleExceeded)
	t.Log.Warn().Str("seq", m.Text(wire.RefSeqNum)).Str("text", text).Msg("the upstream rejected a message")
	if rejected.Type() == wire.MarketDataRequest {
		t.feedRefused("", text)
		return
	}
	q, inquired := t.inquiryNamed(rejected.Text(wire.OrdStatusReqID))
	if r := t.table.Named(rejected.Text(wire.ClOrdID)); !inquired && r != nil && rejected.Type() == wire.OrderStatusRequest {
		q, inquired = inquiry{r.Order, r.Number}, true
	}
	switch o, c := t.table.Order(q.order), t.chases[q.order]; {
	case inquired && (o == nil || c == nil || c.by == 0):
	case inquired && throttled:
		c.by, c.inquiries, c.inquireAt = 0, 0, t.wall.Add(pause(2))
	case inquired:
		t.giveUp(o, "the upstream rejected the status request: "+text)
		t.pursue(o)
	case throttled:
		t.failAll(rejected, validate.Throttled.Refuse("the upstream rejected the message: %s", text))
	case !t.failAll(rejected, validate.Unsupported.Refuse("the upstream rejected the message: %s", text)) && !m.Flag(wire.PossResend):
		t.raise(routing.Alert{Code: routing.BadMessage}, "the upstream rejected a message that is no pending request: %s", text)
	}
}

// failAll refuses the request that a message carried, or both sides of a cross. It reports whether any was pending.
func (t turn) failAll(m *wire.Message, refusal *validate.Refusal) bool {
	r := t.table.Named(m.Text(wire.ClOrdID))
	if r == nil {
		return false
	}
	failed := t.fail(r, refusal)
	if other := t.table.Request(r.Number + 1); other != nil && other.Kind == venue.KindNew && other.After == r.Number {
		t.fail(other, refusal)
	}
	t.pursue(t.table.Order(r.Order))
	return failed
}

// Arrive lets requests through, after the inquiries and the cancels that were waiting for it.
func (u Upstream) Arrive(*wire.Message) wire.Body {
	u.take(ledger.Outcome{}, func(t turn) {
		if t.resume(); t.Feed == nil {
			t.feedUp()
		}
	})
	return nil
}

// Depart has requests refused until the next Arrive.
func (u Upstream) Depart(bool) {
	u.take(ledger.Outcome{}, func(t turn) {
		if t.up = false; t.Feed == nil {
			t.feed.up = false
		}
	})
}

// Withdraw refuses a request that the connection did not last long enough to send.
func (u Upstream) Withdraw(r *ledger.Report) {
	u.take(ledger.Outcome{}, func(t turn) {
		if r.Type != wire.OrderStatusRequest {
			t.failAll(wire.Fields(string(r.Body)), upstreamDown())
		}
	})
}

// Forget puts every open order in doubt.
func (u Upstream) Forget() { u.take(ledger.Outcome{}, func(t turn) { t.emit(&routing.Doubted{}) }) }
