package broker

import (
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/tests/harness"
)

// initiator is a stock QuickFIX/Go client that validates against the library's own FIX44.xml.
type initiator struct {
	t        *testing.T
	id       quickfix.SessionID
	received chan harness.Message
}

func (*initiator) OnCreate(quickfix.SessionID)                       {}
func (i *initiator) OnLogon(quickfix.SessionID)                      { i.received <- "35=A|" }
func (*initiator) OnLogout(quickfix.SessionID)                       {}
func (*initiator) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

func (i *initiator) ToAdmin(m *quickfix.Message, _ quickfix.SessionID) {
	if m.IsMsgTypeOf("3") {
		i.t.Errorf("the client sent a Reject: %s", m)
	}
}

func (i *initiator) FromAdmin(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	if m.IsMsgTypeOf("3") {
		i.t.Errorf("the venue sent a Reject: %s", m)
	}
	return nil
}

func (i *initiator) FromApp(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	i.received <- harness.Message(strings.ReplaceAll(m.String(), "\x01", "|"))
	return nil
}

// startInitiator puts its application inside any wrappers.
func startInitiator(t *testing.T, v *harness.Venue, name string, wrappers ...func(quickfix.Application) quickfix.Application) *initiator {
	host, port, err := net.SplitHostPort(v.FIX)
	harness.Check(t, err)
	settings, err := quickfix.ParseSettings(strings.NewReader(fmt.Sprintf(`[SESSION]
BeginString=FIX.4.4
SenderCompID=%s
TargetCompID=FIXCALL
SocketConnectHost=%s
SocketConnectPort=%s
HeartBtInt=30
DataDictionary=%s`, name, host, port, harness.StockDictionaryPath())))
	harness.Check(t, err)
	i := &initiator{t: t, received: make(chan harness.Message, 1000), id: quickfix.SessionID{BeginString: "FIX.4.4", SenderCompID: name, TargetCompID: "FIXCALL"}}
	var app quickfix.Application = i
	for _, wrap := range wrappers {
		app = wrap(app)
	}
	engine, err := quickfix.NewInitiator(app, quickfix.NewMemoryStoreFactory(), settings, quickfix.NewNullLogFactory())
	harness.Check(t, err)
	harness.Check(t, engine.Start())
	t.Cleanup(engine.Stop)
	return i
}

func (i *initiator) send(msgType, fields string) {
	m := compose(msgType, fields)
	if msgType == "D" {
		parties := quickfix.NewRepeatingGroup(453, quickfix.GroupTemplate{quickfix.GroupElement(448), quickfix.GroupElement(447), quickfix.GroupElement(452)})
		parties.Add().SetString(448, "7").SetString(447, "D").SetInt(452, 7)
		parties.Add().SetString(448, "T1").SetString(447, "D").SetInt(452, 36)
		m.Body.SetGroup(parties)
	}
	harness.Check(i.t, quickfix.SendToTarget(m, i.id))
}

func (i *initiator) expect(fields ...string) {
	i.t.Helper()
	for _, want := range fields {
		select {
		case m := <-i.received:
			if !m.Matches(want) {
				i.t.Fatalf("expected %s and got\n%s", want, m)
			}
		case <-time.After(harness.Patience):
			i.t.Fatalf("expected %s and got nothing", want)
		}
	}
}

func TestStockQuickFIXInitiatorTradesAWholeFRCCall(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, "")
	c := startInitiator(t, v, "BROKER7")
	c.expect("35=A")
	c.send("D", harness.OrderFields("early", "buy 10 FRCK26 4.90"))
	c.expect("150=0")

	v.API("POST", "/products/FRC/call", "")
	c.expect("150=4|11=early", "35=B|55=FRCK26")
	c.send("D", harness.OrderFields("buy", "buy 50 FRCK26 4.95"))
	c.send("D", harness.OrderFields("sell", "sell 30 FRCK26 market"))
	c.send("D", harness.OrderFields("away", "sell 10 FRCM26 5.50"))
	c.send("D", harness.OrderFields("off", "sell 10 FRCK26 4.955"))
	c.send("G", "41=buy|"+harness.OrderFields("worse", "buy 40 FRCK26 4.95"))
	c.send("H", "11=buy|55=FRCK26|54=1")
	c.send("q", "11=mass|530=1|55=FRCM26|60=20260309-13:00:00")
	c.send("AF", "584=1|585=7")
	c.send("g", "335=1|263=0")
	c.expect("150=0", "150=0", "150=0", "150=8", "35=9|102=2", "150=I", "35=r|533=1", "150=4|11=away", "150=I|911=2|912=N", "150=I|912=Y", "35=j")

	v.Advance("45s")
	c.send("G", "41=buy|"+harness.OrderFields("better", "buy 60 FRCK26 4.95"))
	c.expect("150=5|39=0")
	v.Advance("1h")
	c.expect("35=B|148=FRC call extended: FRCK26", "150=F|11=better|32=30|31=4.95", "150=F|11=sell|39=2", "150=4|11=better|14=30|151=0")
	for range 16 {
		c.expect("35=B|148=FRC call started*")
	}
	v.Shows("FRCF41", `"phase":"closed"`)
}
