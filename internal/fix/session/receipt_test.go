package session

import (
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/internal/wire"
)

func TestWhatCountsAsDelivered(t *testing.T) {
	// Each client had 5 messages from before, and a HeartBtInt of 30. "logon 9" is the venue's
	// answer, as number 9, and "wrote 7 8" a message of type 8. A minute passes at "wait".
	for _, c := range []struct {
		name, story  string
		want, probes int
	}{
		{"closed cleanly", "logon 6, wrote 7 8, gone, closed", 5, 0},
		{"talks and never reads", "logon 6, wrote 7 8, heard 35=0, wait, heard 35=D, wrote 8 1|112=READ-a, wait, heard 35=0", 5, 1},
		{"tests a line that is dead one way", "logon 6, wrote 7 8, heard 35=1|112=x, wrote 8 0|112=x, gone, closed", 5, 0},
		{"answers a probe", "logon 6, wrote 7 8, wait, heard 35=0, wrote 8 1|112=READ-a, wrote 9 8, heard 35=0|112=READ-a", 8, 1},
		{"answers an earlier probe", "logon 6, wrote 7 1|112=READ-a, wrote 8 8, wrote 9 1|112=READ-b, heard 35=0|112=READ-a", 5, 0},
		{"answers the library's test", "logon 6, wrote 7 8, wrote 8 1|112=TEST, heard 35=0|112=TEST", 5, 0},
		{"has nothing in doubt", "logon 6, wrote 7 0, wait, heard 35=0", 5, 0},
		{"answers a Logout", "logon 6, wrote 7 8, wrote 8 5, heard 35=5", 8, 0},
		{"does not answer a Logout", "logon 6, wrote 7 8, wrote 8 5, gone, closed", 5, 0},
		{"logs out and closes", "logon 6, wrote 7 8, heard 35=5, wrote 8 5, gone, closed", 8, 0},
		{"logs out and stays", "logon 6, wrote 7 8, heard 35=5, wrote 8 5", 5, 0},
		{"logs out and leaves unanswered", "logon 6, wrote 7 8, heard 35=5, gone, wrote 8 5, closed", 5, 0},
		{"logs out at the sight of a gap", "logon 9, heard 35=5, wrote 10 5, closed", 5, 0},
		{"carries on past a gap", "logon 9, heard 35=D, heard 35=5, wrote 10 5, closed", 10, 0},
		{"is probed for an earlier connection's", "logon 9, wait, heard 35=0, wrote 10 1|112=READ-a, heard 35=0|112=READ-a", 10, 1},
		{"asks for what was thought delivered", "logon 6, heard 35=2|7=3|16=0, wrote 3 8", 2, 0},
		{"answers a probe from behind a gap", "logon 9, wrote 10 1|112=READ-a, heard 35=2|7=6|16=0, heard 35=0|112=READ-a", 5, 0},
		{"resets after its own test", "logon 6, wrote 7 8, heard 35=1|112=x, wrote 8 0|112=x, wrote 9 8, heard 35=A", 8, 0},
		{"resets with no test", "logon 6, wrote 7 8, wrote 8 0, heard 35=A", 5, 0},
	} {
		r, now, probes := receipt{paused: true}, time.Unix(1, 0), 0
		for step := range strings.SplitSeq(c.story, ", ") {
			verb, argument, _ := strings.Cut(step, " ")
			number, fields, _ := strings.Cut(argument, " ")
			switch seq, _ := wire.Number([]byte(number)); verb {
			case "logon":
				r.loggedOn(seq, 5, 30*time.Second, now)
			case "wrote":
				r.writing(soh("|34="+number+"|35="+fields+"|"), now)
			case "heard":
				var m wire.Message
				if _ = m.Parse(soh(argument)); r.heard(&m, now) {
					probes++
				}
			case "wait":
				now = now.Add(time.Minute)
			case "gone":
				r.gone = true
			case "closed":
				r.closed()
			}
		}
		if r.delivered != c.want || probes != c.probes {
			t.Errorf("%s: delivered through %d after %d probes, want %d after %d", c.name, r.delivered, probes, c.want, c.probes)
		}
	}
}
