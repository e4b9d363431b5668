package session

import (
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

func TestLibraryLogsBeforeTheGap(t *testing.T) {
	b := loggedOn(t)
	b.send(wire.OrderCancelRequest, 3, "")
	b.expect(wire.ResendRequest, 2, "7=2|")
	b.send(wire.NewOrderSingle, 2, "")
	b.await("IncrTarget", 2)
	b.wantCalls("OnIncoming F, ToAdmin 2, OnIncoming D, FromApp D, FromApp F", "OnIncoming", "ToAdmin", "FromApp")
}

func TestLibraryTakesItsNumbersFromTheStore(t *testing.T) {
	b := loggedOn(t)
	b.on("Save 8", func(call) error {
		b.locked(func() { b.nextIn, b.nextOut = 20, 30 })
		return nil
	})
	b.must(b.report())
	b.expect(wire.ExecutionReport, 2)
	b.send(wire.TestRequest, 20, "112=T|")
	b.expect(wire.Heartbeat, 30)
}

func TestLibraryCountsAfterTheApplication(t *testing.T) {
	b := loggedOn(t)
	b.send(wire.NewOrderSingle, 2, "")
	b.send(wire.Heartbeat, 3, "")
	b.send(wire.SequenceReset, 4, "123=Y|36=9|")
	b.send(wire.Logout, 9, "")
	b.await("OnLogout", 1)
	b.wantCalls("FromApp D, IncrTarget, FromAdmin 0, IncrTarget, FromAdmin 4, SetTarget, FromAdmin 5, IncrTarget", "From", "IncrTarget", "SetTarget")
}

func TestLibraryCountsARejectOutOfSequence(t *testing.T) {
	b := loggedOn(t)
	b.on("FromAdmin 2", func(call) error { return rejection(wire.BadValue.At(wire.BeginSeqNo, "wrong")) })
	b.send(wire.ResendRequest, 9, "7=0|16=0|")
	b.expect(wire.Reject, 2, "45=9|", "371=7|", "373=5|", "58=wrong|")
	b.await("IncrTarget", 1)
	b.wantCalls("FromAdmin 2, IncrTarget", "FromAdmin", "Iterate", "IncrTarget")
}

func TestLibraryDoesNotCountABadHeader(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		spoil  func(*wire.Header)
		reason wire.RejectReason
	}{
		"CompID":      {func(h *wire.Header) { h.Sender = "OTHER" }, wire.CompIDProblem},
		"SendingTime": {func(h *wire.Header) { h.Time = h.Time.Add(-maxClockSkew) }, wire.BadSendingTime},
	} {
		t.Run(name, func(t *testing.T) {
			b := loggedOn(t)
			good, bad := b.header(wire.Heartbeat, 2), b.header(wire.NewOrderSingle, 3)
			good.Time = good.Time.Add(maxClockSkew - time.Second) // ahead, so that a delay only helps
			c.spoil(&bad)
			b.write(append(framed(good, ""), framed(bad, "")...))
			b.await("OnLogout", 1)
			b.wantCalls("FromAdmin 0, IncrTarget, ToAdmin 3, ToAdmin 5", "From", "IncrTarget", "ToAdmin")
			reject := b.await("ToAdmin 3", 1)[0].message
			seq, _ := reject.Body.GetInt(tag(wire.RefSeqNum))
			reason, _ := reject.Body.GetInt(tag(wire.SessionRejectReason))
			if seq != 3 || wire.RejectReason(reason) != c.reason {
				t.Errorf("ToAdmin saw message %d rejected for reason %d", seq, reason)
			}
		})
	}
}

func TestLibraryPassesAnEnvelope(t *testing.T) {
	b := loggedOn(t)
	b.send("unknown", 2, "213=c2VhbGVk+/|")
	msg := b.await("FromApp", 1)[0].message
	if sealed, _ := msg.Header.GetString(tag(wire.XMLData)); sealed != "c2VhbGVk+/" || msg.ReceiveTime.IsZero() {
		t.Errorf("FromApp got XmlData %q, received at %v", sealed, msg.ReceiveTime)
	}
}

func TestLibraryReversesARejectsRoute(t *testing.T) {
	b := loggedOn(t)
	b.on("FromApp D", func(call) error { return rejection(wire.OtherReason.At(0, "wrong")) })
	b.send(wire.NewOrderSingle, 2, "50=a|57=b|142=c|143=d|115=e|116=f|144=g|")
	b.expect(wire.Reject, 2, "57=a|", "50=b|", "143=c|", "142=d|", "128=e|", "129=f|", "145=g|")
}

func TestLibraryParsesWhatItsLogLeaves(t *testing.T) {
	b := loggedOn(t)
	b.on("OnIncoming 5", func(c call) error {
		disguise(c.raw)
		return nil
	})
	b.send(wire.Logout, 3, "")
	b.expect(wire.ResendRequest, 2, "7=2|")

	b.on("OnIncoming 5", nil)
	b.send(wire.Logout, 3, "")
	b.expect(wire.Logout, 3) // with the gap still open
}

func TestLibraryDropsWhatAGapFillPasses(t *testing.T) {
	b := loggedOn(t)
	b.send(wire.ExecutionReport, 3, "")
	b.send(wire.SequenceReset, 2, "123=Y|36=4|")
	b.send(wire.News, 4, "")
	b.await("FromApp B", 1)
	b.wantCalls("FromAdmin 4, SetTarget, FromApp B", "From", "SetTarget")
}
