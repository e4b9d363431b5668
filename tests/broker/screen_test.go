package broker

import (
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"

	"github.com/fixcall/fixcall/fixapp"
	"github.com/fixcall/fixcall/tests/harness"
	"github.com/fixcall/fixcall/validate"
)

// These tests are somebody else's program: they use only what fixcall exports, on QuickFIX/Go's own sessions.

func onTheTestsDay() time.Time { return time.Date(2026, time.March, 9, 13, 0, 0, 0, time.UTC) }

// screenings is orders, and the code that each is refused with. One with no code passes, though the venue may not offer it.
var screenings = []struct {
	fields string
	code   validate.Code
}{
	{"55=FRCF28|38=10|40=2|44=4.805", validate.OffTick},
	{"55=FRCF28|38=10|40=3|99=4.805", validate.OffTick},
	{"55=FRCF28|38=10|40=2", validate.BadPrice},
	{"55=FRCF28|38=15|40=2|44=4.80", validate.OffLot},
	{"55=FRCF28|38=50|40=2|44=4.80|111=15", validate.OffLot},
	{"55=FROF28|38=10|40=1|59=7", validate.OffLot},
	{"55=FRCF28|152=1000|40=1", validate.BadQuantity},
	{"55=FRCF26|38=10|40=2|44=4.80", validate.Expired},
	{"55=FRC|200=202601|38=10|40=2|44=4.80", validate.Expired},
	{"55=FRCF28|38=10|40=2|44=4.80|59=6|432=20260306", validate.Expired},
	{"55=FRCF28|200=202601|38=10|40=2|44=4.80", validate.Unsupported},
	{"55=NOPE|38=10|40=2|44=4.80", validate.UnknownSymbol},
	{"55=FRC|200=202801|38=10|40=2|44=4.80", ""},
	{"55=FRCF28|38=10|40=P|18=M|211=0.01|44=0", ""},
}

// fillsHalf is an acceptor's application, which fills 10 of each order that reaches it.
type fillsHalf struct{ *initiator }

func (fillsHalf) OnLogon(quickfix.SessionID)                    {}
func (fillsHalf) ToAdmin(*quickfix.Message, quickfix.SessionID) {}

func (a fillsHalf) FromApp(m *quickfix.Message, id quickfix.SessionID) quickfix.MessageRejectError {
	clOrdID, _ := m.Body.GetString(11)
	harness.Check(a.t, quickfix.SendToTarget(compose("8", "37=1|17=1|150=F|39=1|55=FRCF28|54=1|14=10|151=10|6=4.80|58=the application's|11="+clOrdID), id))
	return nil
}

func compose(msgType, fields string) *quickfix.Message {
	m := quickfix.NewMessage()
	m.Header.SetString(35, msgType)
	for field := range strings.SplitSeq(fields, "|") {
		name, value, _ := strings.Cut(field, "=")
		tag, _ := strconv.Atoi(name)
		m.Body.SetString(quickfix.Tag(tag), value)
	}
	return m
}

// screenedAcceptor starts an acceptor behind a screen, and logs a client on to it.
func screenedAcceptor(t *testing.T, name string, dialect fixapp.Dialect) *harness.Client {
	var port int
	harness.Eventually(t, "the acceptor has a port", func() bool { // another test may take the one that was free
		probe, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
		harness.Check(t, err)
		port = int(probe.Addr().(*net.TCPAddr).AddrPort().Port())
		harness.Check(t, probe.Close())
		settings, err := quickfix.ParseSettings(strings.NewReader(fmt.Sprintf(
			"[DEFAULT]\nSocketAcceptHost=127.0.0.1\nSocketAcceptPort=%d\n[SESSION]\nBeginString=FIX.4.4\nSenderCompID=THEIRS\nTargetCompID=%s", port, name)))
		harness.Check(t, err)
		app := fixapp.Screen(fillsHalf{&initiator{t: t}}, fixapp.ScreenOptions{Dialect: dialect, Now: onTheTestsDay})
		acceptor, err := quickfix.NewAcceptor(app, quickfix.NewMemoryStoreFactory(), settings, quickfix.NewNullLogFactory())
		harness.Check(t, err)
		if acceptor.Start() != nil {
			harness.Check(t, quickfix.UnregisterSession(quickfix.SessionID{BeginString: "FIX.4.4", SenderCompID: "THEIRS", TargetCompID: name}))
			return false
		}
		t.Cleanup(acceptor.Stop)
		return true
	})
	conn, err := net.Dial("tcp", "127.0.0.1:"+strconv.Itoa(port))
	harness.Check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	c := harness.NewClient(t, name, conn)
	if c.Target = "THEIRS"; dialect == fixapp.EntryPoint {
		c.Dictionary, c.EntryPoint = harness.EntryPointDictionary(), true
	}
	c.Send("A", harness.LogonFields)
	c.Expect("35=A")
	return c
}

func TestScreenAnswersForAnAcceptor(t *testing.T) {
	t.Parallel()
	c := trader{screenedAcceptor(t, "SCREENED1", fixapp.FIX44), harness.TwoParties}
	for n, s := range screenings {
		id := "11=" + strconv.Itoa(n)
		if c.request("D", "116=DESK|"+id+"|54=1|"+s.fields); s.code == "" {
			c.Expect(id + "|58=the application's")
		} else {
			c.Expect(id + "|129=DESK|150=8|39=8|448=7|58=" + string(s.code) + "*")
		}
	}
	filled := strconv.Itoa(len(screenings) - 1)
	c.request("G", "11=g|41="+filled+"|37=1|55=FRCF28|54=1|38=25|40=2|44=4.80")
	c.Expect("35=9|37=1|39=1|434=2|102=99|58=OFF_LOT*")
	c.Send("s", strings.Replace(c.cross("x", "55=FRCF28|44=4.80"), "1=12|38=20", "1=12|38=25", 1))
	c.Expect("35=j|372=s|58=OFF_LOT*")
	c.Send("E", "66=list")
	c.Expect("35=j|372=E|58=UNSUPPORTED*")
	c.request("F", "11=f|41=old|55=FRCF26|54=1")
	c.Expect("11=f|58=the application's")
}

func TestScreenSpeaksEntryPoint(t *testing.T) {
	t.Parallel()
	c := trader{screenedAcceptor(t, "SCREENED2", fixapp.EntryPoint), b3Parties}
	c.request("D", "11=a|55=FRCF28|54=1|38=15|40=2|44=4.80")
	harness.Contains(t, string(c.Expect("150=8|103=2138")), b3Parties)
	c.request("D", "11=b|55=FRCF28|54=1|38=10|40=2|44=4.80|59=6|432=20280104")
	c.Expect("150=8|103=7021")
	c.request("G", "11=c|41=a|55=FRCF28|54=1|44=4.805")
	c.Expect("35=9|39=0|102=992014")
}

func TestScreenHoldsBackAnInitiatorsOrders(t *testing.T) {
	t.Parallel()
	v := harness.StartVenue(t, `sessions: [{comp_id: SCREENED3, firm: "1"}]`)
	i := startInitiator(t, v, "SCREENED3", func(app quickfix.Application) quickfix.Application {
		return fixapp.Screen(app, fixapp.ScreenOptions{Now: onTheTestsDay})
	})
	i.expect("35=A")
	for n, s := range screenings {
		id := "11=" + strconv.Itoa(n)
		err := quickfix.SendToTarget(compose("D", id+"|54=1|"+sometime+"|"+s.fields), i.id)
		if refusal, refused := errors.AsType[*validate.Refusal](err); refused {
			harness.Equal(t, "the code for "+s.fields, refusal.Code, s.code)
		} else if harness.Check(t, err); s.code != "" {
			t.Errorf("%s was sent", s.fields)
		} else {
			i.expect("35=8|" + id)
		}
	}
	harness.Equal(t, "the venue's next number, after the Logon and two orders", v.Session("SCREENED3").NextIn, 4)
}
