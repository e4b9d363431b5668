package broker

import (
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

const (
	entryPointSessions = `
sessions:
  - {comp_id: BROKER1, firm: "1", dialect: entrypoint}
  - {comp_id: BROKER2, firm: "2"}
  - {comp_id: BROKER7, firm: "7", dialect: entrypoint}
  - {comp_id: DROPCOPY1, role: drop_copy}
  - {comp_id: DROPCOPY2, role: drop_copy, dialect: entrypoint}
`
	b3Parties = "453=3|448=1|447=D|452=7|448=joe|447=D|452=36|448=DMA1|447=D|452=54"
)

// The same conversation holds with the venue, and through a filter to an upstream of either dialect.
func TestEntryPointOrders(t *testing.T) {
	t.Parallel()
	for name, start := range map[string]func(*testing.T) *harness.Venue{
		"venue": func(t *testing.T) *harness.Venue { return harness.StartVenue(t, entryPointSessions) },
		"filter to fix44": func(t *testing.T) *harness.Venue {
			return harness.StartFilter(harness.StartVenue(t, ""), "", entryPointSessions)
		},
		"filter to entrypoint": func(t *testing.T) *harness.Venue {
			return harness.StartFilter(harness.StartVenue(t, entryPointSessions), "dialect: entrypoint", entryPointSessions)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tradeInEntryPoint(t, start(t))
		})
	}
}

func tradeInEntryPoint(t *testing.T, v *harness.Venue) {
	const instrument = "55=FRCF28|54=1|60=20260309-13:00:00"
	c, _ := v.LogonEntryPoint("BROKER1")
	plain := v.Logon("BROKER2")
	ack := c.Place("a", "buy 50 FRCF28 4.80", "1=123|48=9001|22=8|207=BVMF|5149=note", b3Parties)
	harness.Contains(t, string(ack), "|48=9001|", "|22=8|", "|207=BVMF|", "|5149=note|", b3Parties)

	c.Send("G", "11=a|41=a", instrument, "44=4.81", b3Parties)
	replaced := c.Expect("150=5|39=5|11=a|41=a|38=50|44=4.81|1=123|5149=note")
	if ack.Get(198) == "" || replaced.Get(198) == ack.Get(198) {
		t.Errorf("SecondaryOrderID went from %q to %q", ack.Get(198), replaced.Get(198))
	}
	plain.Place("s", "sell 20 FRCF28 4.81")
	plain.Expect("150=F|6=4.81")
	plain.Place("t", "sell 20 FRCF28 4.99")
	plain.Amend("u", "t", "sell 10 FRCF28 4.99")
	plain.Expect("150=5|39=0")
	fill := c.Expect("150=F|39=1|6=0|31=4.81|1057=N|5149=note")
	harness.Equal(t, "the trade id", fill.Get(6032), "1")

	c.Send("F", "11=stale|198="+ack.Get(198), instrument, b3Parties)
	c.Expect("35=9|102=2045")
	c.Send("G", "11=b|198="+replaced.Get(198), instrument, "38=60", b3Parties)
	c.Expect("150=5|11=b|41=a|38=60|44=4.81|151=40")
	c.Order("b", "buy 10 FRCF28 4.80", b3Parties)
	c.Expect("150=8|103=7039")
	c.Send("F", "11=c|41=wrong|37="+ack.Get(37), instrument, b3Parties)
	c.Expect("150=4|11=c|41=b|14=20")
	c.Place("a", "buy 10 FRCF28 4.80", b3Parties) // no live order has the id now

	for words, reason := range map[string]string{
		"buy 15 FRCF28 4.80": "2138", "buy 0 FRCF28 4.80": "2115", "buy 10 FRCF28 4.805": "992014", "buy 5 DOLJ26 -1": "1012",
		"buy 10 NOPE 4.80": "2047", "buy 10 FRCF26 4.80": "7009",
	} {
		c.Order("r", words, b3Parties)
		c.Expect("150=8|103=" + reason)
	}
	c.Order("r", "buy 10 FRCF28 4.80")
	c.Expect("150=8|103=1010|58=MISSING_FIELD*")
	c.Order("r", "buy 10 FRCF28 4.80", "1=abc", b3Parties)
	c.Expect("150=8|103=1011|58=BAD_FIELD*")
	c.Send("CA", "11=all|1373=3|1374=6|60=20260309-13:00:00")
	c.Expect("35=BZ|1375=1|533=")
	c.Expect("150=4|11=a")

	v.API("PUT", "/limits", `{"risk":[{"max_messages_per_second":0}]}`)
	c.Order("fast", "buy 10 FRCF28 4.80", b3Parties)
	c.Expect("35=j|379=fast|372=D|58=THROTTLED*")

	// Each drop copy holds every report to its own dictionary, whoever entered the order.
	copied, _ := v.LogonEntryPoint("DROPCOPY2")
	harness.Equal(t, "the copies in fix44", len(v.Logon("DROPCOPY1").Drain()), 21)
	harness.Equal(t, "the copies in entrypoint", len(copied.Drain()), 22)
	copied.Order("x", "buy 10 FRCF28 4.80", b3Parties)
	copied.Expect("35=3")
}

func TestEntryPointCallsAndCancels(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, entryPointSessions)
	late := v.Connect("BROKER1")
	late.Send("A", harness.LogonFields, "35002=1|35003=60001")
	late.Expect("35=5|58=CancelOnDisconnectTimeoutWindow (35003) must be from 0 to 60000")
	c, logon := v.LogonEntryPoint("BROKER1", "35002=3|35003=0")
	harness.Contains(t, string(logon), "|35002=3|35003=0|")
	const investor = "453=4|448=ana|447=D|452=5|448=1|447=D|452=7|448=joe|447=D|452=36|448=DMA1|447=D|452=54"
	c.Place("a", "buy 30 FRCF28 4.80", investor)
	c.Place("self", "sell 10 FRCF28 4.80", investor)
	c.Expect("150=4|378=103")
	v.Logon("BROKER2").Place("s", "sell 20 FRCF28 4.80")
	c.Expect("150=F|382=1|375=2")
	c.Amend("less", "a", "buy 10 FRCF28 4.80", b3Parties)
	c.Expect("150=4|39=4|11=less|41=a|14=20")

	c.Place("day", "buy 10 FRCF29 4.80", b3Parties)
	v.SetPhase("DI1F28", "call")
	c.Place("moa", "buy 5 DI1F28 market", "59=A", b3Parties)
	c.Place("sell", "sell 5 DI1F28 13", b3Parties)
	c.Order("fok", "buy 5 DI1F28 13", "59=4", b3Parties)
	c.Expect("150=8|103=7046")
	c.Cancel("x", "sell", "sell DI1F28", b3Parties)
	c.Expect("35=9|102=7045")
	c.Amend("y", "sell", "sell 5 DI1F28 13.1", b3Parties)
	c.Expect("35=9|102=7044")

	c.Logout()
	c.Reconnect(v)
	c.Expect("150=4|11=day|378=102")
	c.ExpectNothing() // the orders in the call are spared
}
