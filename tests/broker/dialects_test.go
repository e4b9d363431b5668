package broker

import (
	"bufio"
	"io"
	"net"
	"regexp"
	"strings"
	"testing"

	"github.com/fixcall/fixcall/tests/harness"
)

const (
	dialectSessions = `
sessions:
  - {comp_id: BROKER1, firm: "1", dialect: entrypoint}
  - {comp_id: BROKER2, firm: "2"}
  - {comp_id: BROKER3, firm: "3"}
  - {comp_id: DROPCOPY1, role: drop_copy}
  - {comp_id: DROPCOPY2, role: drop_copy, dialect: entrypoint}
`
	b3Parties = "453=3|448=1|447=D|452=7|448=joe|447=D|452=36|448=DMA1|447=D|452=54"
	sometime  = "60=20260309-13:00:00"
)

// route is a way to a venue: straight there, or through a filter.
type route struct {
	// door is what clients log on to, and exchange has the books. Without a filter they are the same.
	door, exchange *harness.Venue
	// upstream is the dialect between the two, if any.
	upstream string
}

// onEachRoute runs a test against the venue, and through a filter to a venue of either dialect.
func onEachRoute(t *testing.T, test func(t *testing.T, r route)) {
	t.Parallel()
	t.Run("venue", func(t *testing.T) {
		t.Parallel()
		v := harness.StartVenue(t, dialectSessions)
		test(t, route{door: v, exchange: v})
	})
	for _, dialect := range []string{"fix44", "entrypoint"} {
		t.Run("filter to "+dialect, func(t *testing.T) { throughFilter(t, dialect, test) })
	}
}

// throughFilter runs a test, and then holds all that the filter sent upstream to that dialect's dictionary.
func throughFilter(t *testing.T, dialect string, test func(t *testing.T, r route)) {
	t.Parallel()
	v := harness.StartVenue(t, dialectSessions+`  - {comp_id: BROKER7, firm: "7", dialect: `+dialect+"}\n")
	address, sent := tap(t, v.FIX)
	test(t, route{door: harness.NewFilter(t, address, "dialect: "+dialect, dialectSessions).Start().AwaitUpstream("up"), exchange: v, upstream: dialect})
	in := bufio.NewReader(strings.NewReader(sent.String()))
	for m, err := harness.ReadMessage(in); err == nil; m, err = harness.ReadMessage(in) {
		if dialect == "entrypoint" { // B3 takes a give-up, though its dictionary lacks the value
			harness.HoldToB3(t, harness.Message(strings.ReplaceAll(string(m), "|581=40|", "|581=39|")))
		} else if err := harness.Validate(m, harness.StockDictionary()); err != nil {
			t.Fatalf("the filter sent a message that FIX 4.4 refuses: %v\n%s", err, m)
		}
	}
}

// tap passes one connection on to an address, and keeps what is sent there.
func tap(t *testing.T, to string) (address string, sent *harness.Buffer) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	harness.Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	sent = new(harness.Buffer)
	go func() {
		near, err := listener.Accept()
		if err != nil {
			return
		}
		defer func() { _ = near.Close() }()
		if far, err := net.Dial("tcp", to); err == nil {
			defer func() { _ = far.Close() }()
			go func() { _, _ = io.Copy(near, far) }()
			_, _ = io.Copy(io.MultiWriter(sent, far), near)
		}
	}()
	return listener.Addr().String(), sent
}

// trader is a client of either dialect, whose requests have the parties that it needs.
type trader struct {
	*harness.Client
	parties string
}

// inEachDialect runs a test for a client of each dialect in turn, each with an instrument of its own.
func (r route) inEachDialect(test func(c trader, symbol string)) {
	b3, _ := r.door.LogonEntryPoint("BROKER1")
	test(trader{b3, b3Parties}, "FRCF28")
	test(trader{r.door.Logon("BROKER2"), "453=1|448=2|447=D|452=7"}, "FRCF29")
	r.expectValidCopies()
}

// expectValidCopies has a drop copy of each dialect hold every report so far to its dictionary, whoever entered the order.
func (r route) expectValidCopies() (fix44, entryPoint []harness.Message) {
	b3, _ := r.door.LogonEntryPoint("DROPCOPY2")
	whole := func(c *harness.Client, name string) (all []harness.Message) {
		sent := regexp.MustCompile(`"comp_id":"` + name + `"[^}]*"waiting":0\b`)
		for last := false; !last; all = append(all, c.Drain()...) { // a Heartbeat overtakes a long backlog
			last = sent.MatchString(r.door.API("GET", "/sessions", ""))
		}
		return all
	}
	entryPoint, fix44 = whole(b3, "DROPCOPY2"), whole(r.door.Logon("DROPCOPY1"), "DROPCOPY1")
	if len(fix44) == 0 || len(entryPoint) < len(fix44) {
		r.door.T.Errorf("the drop copies got %d messages in fix44 and %d in entrypoint", len(fix44), len(entryPoint))
	}
	return fix44, entryPoint
}

// either is the fields to expect in the client's dialect.
func (c trader) either(fix44, entryPoint string) string {
	if c.EntryPoint {
		return entryPoint
	}
	return fix44
}

// request sends a message whose fields begin with any of the header's.
func (c trader) request(msgType, fields string) {
	c.T.Helper()
	c.Send(msgType, fields, sometime, c.parties)
}

// cross is the body of one, from its id and the terms that its sides share.
func (c trader) cross(id, terms string) string {
	return "548=" + id + "|549=1|550=0|552=2|54=1|11=" + id + "b|" + c.parties + "|1=11|38=20|54=2|11=" + id + "s|" + c.parties + "|1=12|38=20|" + sometime + "|40=2|" + terms
}

func TestEachDialectTradesOnEachRoute(t *testing.T) {
	onEachRoute(t, func(_ *testing.T, r route) {
		other := r.exchange.Logon("BROKER3")
		r.inEachDialect(func(c trader, symbol string) {
			routeBack(c, symbol, other)
			nameByMonth(c, symbol, other)
			keepTheInvestor(c, symbol)
			contradict(c, symbol)

			sell := func(id, quantity, price string) { // and leave nothing behind
				other.Order(symbol+id, "sell "+quantity+" "+symbol+" "+price, "59=3")
				other.Drain()
			}
			tradeIceberg(c, symbol, sell)
			tradeStop(c, symbol, other, sell)
			tradeCross(c, symbol)
			meetTheExchange(r, c, symbol, sell)
		})
	})
}
