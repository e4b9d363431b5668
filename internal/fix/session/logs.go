package session

import (
	"fmt"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/internal/wire"
)

// logs is the library's log factory. The library's own lines are dropped, as
// they can quote whole messages. Its log is, though, the one place that sees a
// message before it is put behind a gap, and each outbound one in its order.
type logs struct{ callbacks }

func (logs) Create() (quickfix.Log, error) { return quickfix.NewNullLogFactory().Create() }

func (l logs) CreateSessionLog(id quickfix.SessionID) (quickfix.Log, error) {
	null, err := l.Create()
	return watch{null, l.of(id)}, err
}

// gap counts the messages that the library is holding until a resend arrives.
type gap struct{ messages, highest int }

type watch struct {
	quickfix.Log
	*session
}

func (w watch) OnIncoming(envelope []byte) {
	w.idlePasses = 0
	l := w.link.Load()
	if l != nil {
		l.dequeued()
	}
	seq, _ := wire.Number(wire.Peek(envelope, wire.MsgSeqNum))
	expected := w.ledger.Status().NextIn
	if expected > w.gap.highest {
		w.gap = gap{}
	}
	if seq <= expected {
		return
	}
	w.gap = gap{messages: w.gap.messages + 1, highest: max(w.gap.highest, seq)}
	switch {
	case l == nil:
	case w.gap.messages > w.engine.GapMessages:
		l.Evict(fmt.Sprintf("more than %d messages are waiting behind the gap at MsgSeqNum %d; log on again and resend from there", w.engine.GapMessages, expected))
	case w.open.Load():
		w.keep(envelope, seq)
		l.deferLogout(envelope, seq)
	}
}

func (w watch) OnEvent(event string) {
	if event == disconnected {
		go drain(w.input.channel())
	}
}

// OnOutgoing takes each message from the library, which would otherwise cost a
// system call to cross the loopback connection.
func (w watch) OnOutgoing(message []byte) {
	w.idlePasses = 0
	if w.shortcut.emptiedBy(message) {
		w.ledger.Wake()
	}
	// An initiator's own Logon is sent by [Initiator.Connect].
	if l := w.link.Load(); l != nil && (!w.initiated() || wire.Type(wire.Peek(message, wire.MsgType)) != wire.Logon) {
		l.outbox.put(message)
	}
}
