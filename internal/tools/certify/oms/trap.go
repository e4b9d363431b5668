package oms

import (
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

// trap acts once, on the first message that it matches. With neither a
// replacement nor a gate, the message is lost.
type trap struct {
	from    side
	matches func(*wire.Message) bool
	replace func(*wire.Message) []byte
	// gate holds the message, and all behind it, until it is closed.
	gate <-chan struct{}
}

// compose makes a message with the CompIDs and the number of another.
func compose(like *wire.Message, msgType wire.Type, body wire.Body) []byte {
	seq, _ := like.Number(wire.MsgSeqNum)
	header := wire.Header{Type: msgType, Sender: like.Text(wire.SenderCompID), Target: like.Text(wire.TargetCompID), Seq: seq, Time: time.Now()}
	return wire.AppendMessage(nil, append(wire.Body(nil).Header(header), body...))
}

// hush makes a message that uses up the number of some News, and says nothing.
func hush(news *wire.Message) []byte {
	if !news.Flag(wire.PossDupFlag) {
		return compose(news, wire.Heartbeat, nil)
	}
	seq, _ := news.Number(wire.MsgSeqNum)
	again := wire.Body(nil).Text(wire.PossDupFlag, "Y").Text(wire.OrigSendingTime, news.Text(wire.OrigSendingTime))
	return compose(news, wire.SequenceReset, again.Text(wire.GapFillFlag, "Y").Int(wire.NewSeqNo, int64(seq+1)))
}
