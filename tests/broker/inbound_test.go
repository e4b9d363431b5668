package broker

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fixcall/fixcall/tests/harness"
)

// Each test here is an input that kills, stalls or misleads a stock QuickFIX/Go acceptor.

func TestMalformedMessagesAreRejectedInTurn(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	order := harness.OrderFields("x", "buy 10 FRCF28 4.80")
	for _, bad := range []struct{ msgType, fields, want string }{
		{"D", "212=|213=x|" + order, "373=4|371=212"},
		{"D", "212=9999|213=x|" + order, "373=5|371=212"},
		{"D", order + "|432=banana", "373=6|371=432"},
		{"D", order + "|432=20260230", "373=6|371=432"},
		{"D", order + "|581=99999999999999999999", "373=6|371=581"},
		{"D", strings.Replace(order, "38=10", "38=1e999999999", 1), "373=6|371=38"},
		{"D", strings.Replace(order, "54=1", "54=Z", 1), "373=5|371=54"},
		{"D", strings.Replace(order, "55=FRCF28|", "", 1), "373=1|371=55"},
		{"D", order + "|44=4.81", "373=13|371=44"},
		{"D", order + "|9999=1", "373=0|371=9999"},
		{"D", order + "|banana", "373=0"},
		{"D", order + "|112=x", "373=2|371=112"},
		{"D", order + "|97=Y", "373=14|371=97"},
		{"D", order + "|453=2|448=a", "373=16|371=453"},
		{"D", order + "|453=1|447=D|448=a", "373=15|371=447"},
		{"D", "43=Y|" + order, "373=1|371=122"},
		{"ZZ", "58=x", "373=11"},
		{"1", "112=", "373=4|371=112"},
		{"2", "7=-9223372036854775807|16=0", "373=6|371=7"},
		{"2", "7=|16=0", "373=4|371=7"},
		{"2", "7=0|16=0", "373=5|371=7"},
		{"4", "123=Y|36=1", "373=5|371=36"},
	} {
		c.Send(bad.msgType, bad.fields)
		c.Expect(fmt.Sprintf("35=3|45=%d|%s", c.NextOut-1, bad.want))
	}
	c.Place("x", "buy 10 FRCF28 4.80")
}

func TestFaultyMessageBehindAGapDoesNotSkipAnOrder(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	delayed := c.Compose("D", harness.OrderFields("x", "buy 10 FRCF28 4.80"))
	c.Send("2", "7=banana|16=0")
	c.Expect("35=3|371=7")
	c.Write(delayed)
	c.Expect("150=0|11=x")
}

func TestOrderRejectedForItsSendingTimeIsNotAskedForAgain(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Logon("BROKER1")
	c.Write(harness.Frame("35=D|49=BROKER1|56=FIXCALL|34=2|52=20200101-00:00:00|" + harness.OrderFields("x", "buy 10 FRCF28 4.80") + "|"))
	c.NextOut++
	c.Expect("35=3|373=10")
	c.Expect("35=5")
	c.Send("5")
	c.ExpectClosed()
	c.Reconnect(v)
	c.ExpectNothing()
}

func TestUnusualButValidMessagesAreTaken(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := v.Connect("BROKER1")
	c.Send("A", "50=desk|57=venue|98=0|108=0")
	c.Expect("35=A|108=0")

	c.Send("D", "453=1|448=a|447=D|452=7|802=1|523=b|803=1", harness.OrderFields("after-sub-ids", "buy 10 FRCF28 4.80"))
	c.Expect("150=0|11=after-sub-ids|523=b")
	c.Place("soh", "buy 10 FRCF28 4.80", "354=15|355=a|10=000|38=990")
	c.Send("D", "212=7|213=<a>|</a", harness.OrderFields("xml", "buy 10 FRCF28 4.80"))
	c.Expect("150=0|11=xml|38=10")
	c.Place("advice", "buy 10 FRCF28 4.80", "18=1 2")
	c.Order("all-or-none", "buy 10 FRCF28 4.80", "18=1 G")
	c.Expect("35=8|150=8|58=UNSUPPORTED: ExecInst (18)*")
}

func TestGarbledMessagesAreIgnored(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	good := c.Compose("D", harness.OrderFields("good", "buy 10 FRCF28 4.80"))
	length := harness.Message(strings.ReplaceAll(good, "\x01", "|")).Number(9)
	withLength := func(n int) string {
		return strings.Replace(good, "\x019="+strconv.Itoa(length), "\x019="+strconv.Itoa(n), 1)
	}
	c.Write(strings.Replace(good, "good", "evil", 1) + withLength(length-7) + withLength(length+30) + "GET / HTTP/1.1\r\n\r\n" +
		harness.Frame("49=BROKER1|35=0|") + good[:40])
	for i := range len(good) {
		c.Write(good[i : i+1])
	}
	c.Expect("150=0|11=good")
	c.ExpectNothing()
}

func TestMessagesThatEndTheConnectionSayWhy(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	for i, bad := range []struct{ raw, why string }{
		{harness.SOH("8=FIX.4.4|9=9223372036854775807|35=D|"), "a message is larger than the limit of 16384 bytes"},
		{harness.Frame("35=0|58=" + strings.Repeat("x", 20_000) + "|"), "a message is larger than the limit of 16384 bytes"},
		{harness.Frame("35=0|49=BROKER3|56=FIXCALL|34=|"), "MsgSeqNum (34) is missing"},
		{harness.FrameAs("FIX.4.2", "35=0|34=2|"), "BeginString (8) must be FIX.4.4"},
	} {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			t.Parallel()
			first := harness.NewClient(t, "NOBODY", v.Dial())
			first.Write(bad.raw)
			first.Expect("35=5")
			first.ExpectClosed()

			c := harness.NewClient(t, fmt.Sprint("BROKER", i+1), v.Dial())
			c.Send("A", harness.LogonFields)
			c.Expect("35=A")
			c.Write(bad.raw)
			c.Expect("35=5|58=" + bad.why + "*")
			c.ExpectClosed()
			c.Reconnect(v)
			c.Place("x", "buy 10 FRCF28 4.80")
		})
	}
}

func TestSilentConnectionIsClosed(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "limits: {logon_timeout: 200ms}").Connect("BROKER1")
	c.Expect("35=5|58=no Logon arrived within 200ms")
	c.ExpectClosed()
}

func TestMessagesBehindAGapAreBounded(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "limits: {gap_messages: 20}")
	c := v.Logon("BROKER1")
	missing := c.Compose("0")
	for i := range 20 {
		c.Order(strconv.Itoa(i), "buy 10 FRCF28 4.80")
	}
	c.Expect("35=2|7=2|16=0")
	c.Write(missing)
	harness.Equal(t, "the answers once the gap is filled", len(c.Drain()), 20)

	c.NextOut++
	for range 21 {
		c.Send("0")
	}
	c.Expect("35=2")
	c.Expect("35=5|58=more than 20 messages are waiting behind the gap*")
	c.ExpectClosed()
}

func TestResentOrderIsNotEnteredTwice(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	id := c.Place("x", "buy 10 FRCF28 4.80").Get(37)
	c.Send("D", "97=Y", harness.OrderFields("x", "buy 10 FRCF28 4.80"))
	c.Expect("150=I|39=0|37=" + id)
	c.Send("D", "97=Y", harness.OrderFields("y", "buy 10 FRCF28 4.80"))
	c.Expect("150=0|11=y")
	c.Write(harness.Frame(c.Header("D", 2) + "43=Y|122=20260101-00:00:00|" + harness.OrderFields("z", "buy 10 FRCF28 4.80") + "|"))
	c.ExpectNothing()
}

func TestFloodOfConnectionsCannotStopLogons(t *testing.T) {
	t.Parallel()
	v := harness.NewVenue(t, "limits: {logon_timeout: 1m}")
	// With so few descriptors, an Accept would fail if the door took every connection.
	v.Program = []string{"sh", "-c", `ulimit -n 230 && exec "$0" "$@"`, harness.Binary}
	live := v.Start().Logon("BROKER1")
	oldest := v.Connect("NOBODY")
	for range 400 {
		v.Dial()
	}
	oldest.Expect("35=5|58=there are too many connections*")
	v.Logon("BROKER2").Place("x", "buy 10 FRCF28 4.80")
	live.Place("x", "buy 10 FRCF28 4.80")
}

func TestConnectionIsRefusedWhenAllAreLoggedOn(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "limits: {connections: 1}")
	live := v.Logon("BROKER1")
	v.Connect("BROKER2").Expect("35=5|58=there are too many connections*")
	live.ExpectNothing()
}

func TestEnginesOwnPortAdmitsOnlyTheDoor(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "log_level: debug")
	_, rest, found := strings.Cut(v.Log.String(), `"engine":"`)
	address, _, _ := strings.Cut(rest, `"`)
	if !found {
		t.Fatal("the log does not give the engine's address")
	}
	for _, raw := range []string{harness.NewClient(t, "BROKER1", nil).Compose("A", harness.LogonFields), harness.Frame("35=A|212=|"), harness.SOH("8=FIX.4.4|9=9223372036854775807|35=A|10=000|")} {
		conn, err := net.DialTimeout("tcp", address, harness.Patience)
		harness.Check(t, err)
		harness.NewClient(t, "BROKER1", conn).Write(raw)
		harness.Check(t, conn.SetReadDeadline(time.Now().Add(harness.Patience)))
		if answer, err := io.ReadAll(conn); os.IsTimeout(err) || bytes.Contains(answer, []byte("35=")) {
			t.Errorf("the engine took %q: %q, %v", raw, answer, err)
		}
		harness.Check(t, conn.Close())
	}
	v.Logon("BROKER1")
}

func TestDeparturesFromTheSessionTestCases(t *testing.T) {
	t.Parallel()
	c := harness.StartVenue(t, "").Logon("BROKER1")
	c.Send("D", "11=faulty")
	c.Expect("35=3|34=2")
	c.Write(harness.Frame(c.Header("2", 1) + "7=2|16=2|"))
	c.Expect("35=4|34=2|36=3") // too low and served, and a Reject is gap-filled

	stale := strings.Replace(c.Header("D", c.NextOut), "|52=20", "|52=19", 1)
	c.NextOut++
	c.Send("2", "7=1|16=1")
	c.Expect("35=4|34=1") // too high and served
	c.Send("0")
	c.Expect("35=2|7=3")
	c.Write(harness.Frame(stale + harness.OrderFields("x", "buy 10 FRCF28 4.80") + "|"))
	c.Expect("150=0|11=x") // its age is not checked within a gap

	c.Write(harness.Frame(c.Header("5", 1)))
	c.Expect("35=5|58=") // too low and answered
}
