package broker

import (
	"fmt"
	"io"
	"net"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

// written waits until a client's next message has reached its socket, and takes it away, as a load balancer would.
func written(c *harness.Client) { c.Skim(1) }

func TestFillThatWasWrittenAndNeverReadComesAgain(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(*harness.Venue, *harness.Client){
		"kill":        func(v *harness.Venue, c *harness.Client) { written(c); v.CrashAndRestart() },
		"clean close": func(_ *harness.Venue, c *harness.Client) { written(c); c.HangUp() },
		"reset":       func(_ *harness.Venue, c *harness.Client) { _ = c.Conn.(*net.TCPConn).SetLinger(0); c.HangUp() },
		"talks on": func(_ *harness.Venue, c *harness.Client) {
			written(c)
			c.Send("0")
			c.Drain()
			c.HangUp()
		},
		"stop":                           func(v *harness.Venue, c *harness.Client) { written(c); v.Stop(); v.Start() },
		"logs out and never closes":      func(_ *harness.Venue, c *harness.Client) { c.Send("5") },
		"logs out at the sight of a gap": func(v *harness.Venue, c *harness.Client) { written(c); c.Reconnect(v); c.Logout() },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			v := harness.StartVenue(t, "")
			a := v.Logon("BROKER1")
			a.Place("a", "buy 10 FRCF28 4.80")
			v.Logon("BROKER2").Place("b", "sell 10 FRCF28 4.80")
			harness.Eventually(t, "the fill has its number", func() bool { return v.Session("BROKER1").NextOut == 4 })
			lose(v, a)
			v.AwaitAway("BROKER1")

			a = v.Logon("BROKER1", "141=Y")
			a.Expect("34=2|97=Y|150=0|11=a")
			a.Expect("34=3|97=Y|150=F|11=a|32=10")
			a.ExpectNothing()
		})
	}
}

func TestReportsBeforeAnAnsweredProbeDoNotComeAgain(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Connect("BROKER1")
	c.Send("A", "98=0|108=1")
	c.Expect("35=A")
	c.Order("read", "buy 10 FRCF28 4.80")
	for m := c.Next(); ; m = c.Next() { // each heartbeat is answered with one
		if !m.Matches("35=1") {
			c.Send("0")
		} else if c.Send("0", "112="+m.Get(112)); m.Matches("112=READ-*") {
			break
		}
	}
	c.Order("unproved", "buy 10 FRCF28 4.80")
	c.Drain()
	v.CrashAndRestart()

	c = v.Logon("BROKER1", "141=Y")
	c.Expect("97=Y|11=unproved")
	c.ExpectNothing()
}

func TestMarketDataDoesNotComeAgainAfterAReset(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Send("V", "262=m|263=0|264=0|267=1|269=0|146=1|55=FRCF28")
	c.Expect("35=W")
	c.HangUp()
	v.Logon("BROKER1", "141=Y").ExpectNothing()
}

func TestLogoutBehindAGapGetsAResendRequestFirst(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	resent := func(c *harness.Client, msgType string, seq int, fields string) {
		c.Write(harness.Frame(c.Header(msgType, seq) + "43=Y|122=20260101-00:00:00|" + fields + "|"))
	}
	for i, fill := range []func(*harness.Client){
		func(c *harness.Client) { resent(c, "4", 2, "123=Y|36=3") },
		func(c *harness.Client) { resent(c, "4", 2, "123=Y|36=4") },
		func(c *harness.Client) {
			resent(c, "D", 2, harness.OrderFields("late", "buy 10 FRCF28 4.80"))
			c.Expect("150=0|11=late")
		},
		nil, // it is answered in the end
	} {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			t.Parallel()
			c := harness.NewClient(t, fmt.Sprint("BROKER", i+1), v.Dial())
			c.Send("A", harness.LogonFields)
			c.Expect("35=A")
			c.NextOut = 3
			c.Send("5")
			if c.Expect("35=2|7=2|16=0"); fill != nil {
				fill(c)
			}
			c.Expect("35=5|58=")
			c.ExpectClosed()
			if c.Reconnect(v); fill == nil {
				c.Expect("35=2|7=2")
			} else {
				c.ExpectNothing()
			}
		})
	}
}

func TestRejectReversesTheRoute(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	c.Send("D", "50=trader|57=desk|115=FUND|116=book|144=SP", harness.OrderFields("x", "buy 10 FRCF28 4.80"), "432=banana")
	c.Expect("35=3|371=432|57=trader|50=desk|128=FUND|129=book|145=SP|115=")
}

func TestNoEndingLeavesAGoroutine(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	goroutines := func() int {
		_, metrics := v.Request("GET", "/metrics", "")
		n, _ := strconv.Atoi(regexp.MustCompile(`\ngo_goroutines (\d+)`).FindStringSubmatch(metrics)[1])
		return n
	}
	endings := []func(*harness.Client) string{
		func(c *harness.Client) string { return c.Compose("5") },
		func(c *harness.Client) string { return harness.Frame(c.Header("0", 1)) },
		func(c *harness.Client) string {
			return harness.Frame(strings.Replace(c.Header("0", 2), c.Name, "OTHER", 1))
		},
		func(*harness.Client) string {
			return harness.Frame("35=0|49=BROKER1|56=FIXCALL|34=2|52=" + harness.Timestamp(time.Now().Add(-time.Hour)) + "|")
		},
		func(c *harness.Client) string { return harness.FrameAs("FIX.4.2", c.Header("0", 2)) },
		func(c *harness.Client) string { return c.Compose("2", "7=1|16=0") },
		func(*harness.Client) string { return "" },
	}
	end := func(ending func(*harness.Client) string) {
		c := v.Logon("BROKER1", "141=Y")
		raw := ending(c)
		for range 50 {
			raw += c.Compose("0")
		}
		c.Write(raw)
		harness.Check(t, c.Conn.(*net.TCPConn).CloseWrite())
		_, _ = io.Copy(io.Discard, c.Conn)
		c.HangUp()
	}
	end(endings[len(endings)-1])
	before := goroutines()
	const rounds = 12
	for range rounds {
		for _, ending := range endings {
			end(ending)
		}
	}
	harness.Eventually(t, fmt.Sprint("there are about ", before, " goroutines again"), func() bool { return goroutines() < before+rounds/2 })
}
