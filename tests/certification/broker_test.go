package certification

import (
	"fmt"
	"net"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"
	"github.com/shopspring/decimal"

	"github.com/fixcall/fixcall/tests/harness"
)

// certifyVice is a way in which the simulated OMS can be wrong.
type certifyVice string

const (
	certifyKeepsFirstID      certifyVice = "always names the first ClOrdID"
	certifyTrustsAmendments  certifyVice = "takes an amendment as done when it is sent"
	certifyReusesRefusedID   certifyVice = "sends a refused order again with its ClOrdID"
	certifySendsLeaves       certifyVice = "puts the open quantity in OrderQty"
	certifyBooksAtLimit      certifyVice = "books fills at the limit"
	certifyMissesUnsolicited certifyVice = "ignores unsolicited cancels"
	certifyRejectsNews       certifyVice = "rejects News"
	certifyDropsResent       certifyVice = "drops resent reports"
	certifyCountsTwice       certifyVice = "does not look at ExecID"
	certifyAltersResent      certifyVice = "resends with a wrong OrigSendingTime"
	certifyResetsNumbers     certifyVice = "resets the numbers at each logon"
)

type certifyOrder struct {
	id, symbol, side, price string
	quantity, bought        int64
	cost                    decimal.Decimal
	working                 bool
}

// certifyBroker is an OMS on the stock QuickFIX/Go engine, with a trader who reads the instructions.
type certifyBroker struct {
	t    *testing.T
	id   quickfix.SessionID
	stop func()
	beat chan string

	mu      sync.Mutex
	vice    certifyVice
	orders  []*certifyOrder
	byID    map[string]*certifyOrder
	execIDs map[string]bool
}

// certifyNames keeps CompIDs apart, since the engine's registry is global to the process.
var certifyNames atomic.Int64

func newCertifyBroker(t *testing.T, vice certifyVice) *certifyBroker {
	return &certifyBroker{
		t: t, vice: vice, beat: make(chan string, 100), byID: map[string]*certifyOrder{}, execIDs: map[string]bool{},
		id: quickfix.SessionID{BeginString: "FIX.4.4", SenderCompID: fmt.Sprint("OMS", certifyNames.Add(1)), TargetCompID: "FIXCALL"},
	}
}

func (b *certifyBroker) connect(address string, heartbeatSeconds int) {
	host, port, err := net.SplitHostPort(address)
	harness.Check(b.t, err)
	session := quickfix.NewSessionSettings()
	for key, value := range map[string]string{
		"BeginString": b.id.BeginString, "SenderCompID": b.id.SenderCompID, "TargetCompID": b.id.TargetCompID,
		"SocketConnectHost": host, "SocketConnectPort": port, "HeartBtInt": strconv.Itoa(heartbeatSeconds), "ReconnectInterval": "100ms",
		"DataDictionary": harness.StockDictionaryPath(), "ResetOnLogon": map[bool]string{true: "Y", false: "N"}[b.vice == certifyResetsNumbers],
	} {
		session.Set(key, value)
	}
	settings := quickfix.NewSettings()
	_, err = settings.AddSession(session)
	harness.Check(b.t, err)
	engine, err := quickfix.NewInitiator(b, new(certifyStore), settings, quickfix.NewNullLogFactory())
	harness.Check(b.t, err)
	harness.Check(b.t, engine.Start())
	b.stop = sync.OnceFunc(engine.Stop)
	b.t.Cleanup(b.stop)
}

func (b *certifyBroker) locked(do func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	do()
}

func (*certifyBroker) OnCreate(quickfix.SessionID)                   {}
func (*certifyBroker) ToAdmin(*quickfix.Message, quickfix.SessionID) {}
func (*certifyBroker) OnLogon(quickfix.SessionID)                    {}
func (*certifyBroker) OnLogout(quickfix.SessionID)                   {}

func (b *certifyBroker) ToApp(m *quickfix.Message, _ quickfix.SessionID) error {
	b.locked(func() {
		if b.vice == certifyAltersResent && m.Header.Has(43) {
			m.Header.SetString(122, harness.Timestamp(time.Now().Add(-time.Minute)))
		}
	})
	return nil
}

func (b *certifyBroker) FromAdmin(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	if id, _ := m.Body.GetString(112); m.IsMsgTypeOf("0") && id != "" {
		b.beat <- id
	}
	return nil
}

func (b *certifyBroker) FromApp(received *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	b.mu.Lock()
	defer b.mu.Unlock()
	m := harness.Message(strings.ReplaceAll(received.String(), "\x01", "|"))
	if m.Matches("35=B") && b.vice == certifyRejectsNews {
		return quickfix.UnsupportedMessageType()
	}
	o := b.byID[m.Get(11)]
	if o == nil || !m.Matches("35=8") || b.execIDs[m.Get(17)] && b.vice != certifyCountsTwice || m.Matches("43=Y") && b.vice == certifyDropsResent {
		return nil
	}
	b.execIDs[m.Get(17)] = true
	if m.Get(41) != "" || !m.Matches("150=4") || b.vice != certifyMissesUnsolicited {
		o.working = m.Number(151) > 0
	}
	switch m.Get(150) {
	case "5":
		if o.quantity, o.price = int64(m.Number(38)), m.Get(44); b.vice != certifyKeepsFirstID {
			o.id = m.Get(11)
		}
	case "F":
		price := m.Get(31)
		if b.vice == certifyBooksAtLimit && o.price != "" {
			price = o.price
		}
		o.bought += int64(m.Number(32))
		o.cost = o.cost.Add(decimal.RequireFromString(price).Mul(decimal.RequireFromString(m.Get(32))))
	}
	return nil
}

func (b *certifyBroker) send(msgType, fields string) {
	m := quickfix.NewMessage()
	m.Header.SetString(35, msgType)
	for _, field := range regexp.MustCompile(`(\d+)=([^|]+)`).FindAllStringSubmatch(fields, -1) {
		tag, _ := strconv.Atoi(field[1])
		m.Body.SetString(quickfix.Tag(tag), field[2])
	}
	harness.Check(b.t, quickfix.SendToTarget(m, b.id))
}

// catchUp stands for the moment that a person takes, in which the OMS deals with what it has been sent.
func (b *certifyBroker) catchUp() {
	id := strconv.FormatInt(certifyNames.Add(1), 10)
	harness.Eventually(b.t, "the OMS has caught up", func() bool {
		b.send("1", "112="+id)
		for again := time.After(time.Second); ; {
			select {
			case got := <-b.beat:
				if got == id {
					return true
				}
			case <-again:
				return false
			}
		}
	})
}

type certifyRequest struct{ msgType, fields string }

func (b *certifyBroker) nextID(o *certifyOrder) string {
	id := fmt.Sprint("id", certifyNames.Add(1))
	b.byID[id] = o
	return id
}

func (o *certifyOrder) request(msgType, id, more string) certifyRequest {
	return certifyRequest{msgType, fmt.Sprintf("11=%s|55=%s|54=%s|60=%s|%s", id, o.symbol, o.side, harness.Timestamp(time.Now()), more)}
}

func certifyTerms(quantity int64, price string) string {
	if price == "" {
		return fmt.Sprintf("38=%d|40=1", quantity)
	}
	return fmt.Sprintf("38=%d|40=2|44=%s", quantity, price)
}

func (b *certifyBroker) enter(o certifyOrder, more string) certifyRequest {
	if b.orders = append(b.orders, &o); o.id == "" {
		o.id = b.nextID(&o)
	}
	return o.request("D", o.id, certifyTerms(o.quantity, o.price)+more)
}

func (b *certifyBroker) amend(o *certifyOrder, quantity int64, price string) certifyRequest {
	id := b.nextID(o)
	request := o.request("G", id, "41="+o.id+"|"+certifyTerms(quantity, price))
	if b.vice == certifyTrustsAmendments {
		o.id, o.quantity, o.price = id, quantity, price
	}
	return request
}

func (b *certifyBroker) cancel(o *certifyOrder) certifyRequest {
	return o.request("F", b.nextID(o), fmt.Sprintf("41=%s|38=%d", o.id, o.quantity))
}

// obey does what an instruction says, from the OMS's own records.
func (b *certifyBroker) obey(instruction string) {
	switch {
	case strings.HasPrefix(instruction, "Do nothing"), strings.HasPrefix(instruction, "Log on"): // the engine does these
	case instruction == "Log out.":
		b.stop()
	default:
		b.catchUp()
		var requests []certifyRequest
		b.locked(func() { requests = b.decide(instruction) })
		for _, request := range requests {
			b.send(request.msgType, request.fields)
		}
	}
}

func (b *certifyBroker) decide(instruction string) (requests []certifyRequest) {
	var parts []string
	says := func(pattern string) bool {
		parts = regexp.MustCompile("^" + pattern + `\.$`).FindStringSubmatch(instruction)
		return parts != nil
	}
	number := func(i int) int64 { return decimal.RequireFromString(parts[i]).IntPart() }
	one := func(request certifyRequest) []certifyRequest { return []certifyRequest{request} }
	if says(`(Buy|Sell) (\d+) (\w+) at (?:market|([-\d.]+))(, immediate or cancel)?`) {
		o := certifyOrder{side: map[string]string{"Buy": "1", "Sell": "2"}[parts[1]], quantity: number(2), symbol: parts[3], price: parts[4]}
		return one(b.enter(o, map[bool]string{true: "|59=3"}[parts[5] != ""]))
	}
	switch o := b.orders[len(b.orders)-1]; {
	case says(`Cancel the order`):
		return one(b.cancel(o))
	case says(`Cancel whichever of those two orders .*`):
		for _, o := range b.orders[len(b.orders)-2:] {
			if o.working {
				requests = append(requests, b.cancel(o))
			}
		}
	case says(`Change the order's quantity to (\d+)`):
		return one(b.amend(o, number(1), o.price))
	case says(`Change the order's price to (.*)`):
		return one(b.amend(o, o.quantity, parts[1]))
	case says(`Change the order so that (\d+) are left to trade`):
		return one(b.amend(o, number(1)+map[bool]int64{false: o.bought}[b.vice == certifySendsLeaves], o.price))
	case says(`Ask for the order's status`):
		return one(certifyRequest{"H", fmt.Sprintf("11=%s|55=%s|54=%s", o.id, o.symbol, o.side)})
	case says(`Send the order again`):
		again := *o
		if b.vice != certifyReusesRefusedID {
			again.id = ""
		}
		return one(b.enter(again, ""))
	case says(`Sell as many as that order has bought, at (?:its average price|(.*))`):
		if parts[1] == "" {
			parts[1] = o.cost.Div(decimal.NewFromInt(o.bought)).String()
		}
		return one(b.enter(certifyOrder{side: "2", symbol: o.symbol, quantity: o.bought, price: parts[1]}, ""))
	default:
		b.t.Fatalf("the trader does not understand %q", instruction)
	}
	return requests
}
