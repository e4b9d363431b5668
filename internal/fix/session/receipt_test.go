package session

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

func TestWhatCountsAsDelivered(t *testing.T) {
	// Each client had 5 messages from before. "logon 9" is the venue's answer, as number 9.
	for _, c := range []struct {
		name, story string
		how         Ending
		want        int
	}{
		{"closed with nothing unread", "logon 6, wrote 7", Closed, 7},
		{"written after the client had gone", "logon 6, wrote 7, gone, wrote 8", Closed, 7},
		{"broken", "logon 6, wrote 7", Broken, 5},
		{"broken after a Logout", "logon 6, wrote 7, heard 35=5, wrote 8", Broken, 8},
		{"broken, but heard from since", "logon 6, wrote 7, wait, heard 35=0, wrote 8, heard 35=0", Broken, 7},
		{"talks and never reads", "logon 6, wrote 7, wait, heard 35=0", Stalled, 5},
		{"left before it could ask for what it lacked", "logon 9, wrote 10", Closed, 5},
		{"carried on without asking", "logon 9, heard 35=D, wrote 10", Closed, 10},
		{"left during a resend", "logon 9, heard 35=D, heard 35=2|7=6|16=0, resent 6, wrote 10", Closed, 5},
		{"had its resend", "logon 9, heard 35=2|7=6|16=0, resent 6, resent 9", Closed, 9},
		{"asked before it was answered", "heard 35=2|7=6|16=0, logon 9, heard 35=0", Closed, 5},
	} {
		r, now := receipt{paused: true}, time.Unix(0, 0)
		for step := range strings.SplitSeq(c.story, ", ") {
			verb, argument, _ := strings.Cut(step, " ")
			switch seq, _ := strconv.Atoi(argument); verb {
			case "logon":
				r.loggedOn(seq, 5, now)
			case "wrote":
				r.wrote(seq, now)
			case "resent":
				r.resent(seq, now)
			case "heard":
				var m wire.Message
				_ = m.Parse(wire.FromDisplay(argument))
				r.heard(&m, now)
			case "wait":
				now = now.Add(confirmAfter)
			case "gone":
				r.gone = true
			}
		}
		if r.end(c.how); r.delivered != c.want {
			t.Errorf("%s: delivered through %d, want %d", c.name, r.delivered, c.want)
		}
	}
}
