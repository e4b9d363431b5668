package certification

import (
	"fmt"
	"net"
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

	certifyIgnoresBusts    certifyVice = "ignores busts"
	certifyRejectsZ        certifyVice = "rejects the OrdStatus Z"
	certifyTrustsCancels   certifyVice = "takes a cancel as done when it is sent"
	certifyForgetsValidity certifyVice = "amends every order to a day order"
	certifyKeepsType       certifyVice = "keeps the OrdType that it sent"
	certifyTrustsAverage   certifyVice = "takes the price paid from AvgPx"
	certifyOmitsZero       certifyVice = "leaves out a MaxFloor of zero"
	certifyOmitsLocation   certifyVice = "leaves out the location"
)

type certifyOrder struct {
	id, symbol, side, ordType, price, stop string
	// validity is TimeInForce and ExpireDate, and attributes any other fields of the order.
	validity, attributes, investor string
	quantity, bought               int64
	cost                           decimal.Decimal
	working                        bool
}

// certifyBroker is an OMS on the stock QuickFIX/Go engine, with a trader who reads the instructions.
type certifyBroker struct {
	t          *testing.T
	id         quickfix.SessionID
	entryPoint bool
	// engine is the settings that it connects with.
	engine map[string]string
	stores certifyStores
	// stop is nil while the engine is not running.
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
	b := &certifyBroker{
		t: t, vice: vice, stores: certifyStores{}, beat: make(chan string, 100), byID: map[string]*certifyOrder{}, execIDs: map[string]bool{},
		id: quickfix.SessionID{BeginString: "FIX.4.4", SenderCompID: fmt.Sprint("OMS", certifyNames.Add(1)), TargetCompID: "FIXCALL"},
	}
	b.engine = map[string]string{
		"BeginString": b.id.BeginString, "SenderCompID": b.id.SenderCompID, "TargetCompID": b.id.TargetCompID, "ReconnectInterval": "100ms",
		"DataDictionary": harness.StockDictionaryPath(), "ResetOnLogon": map[bool]string{true: "Y", false: "N"}[vice == certifyResetsNumbers],
	}
	t.Cleanup(b.logOut)
	return b
}

func (b *certifyBroker) connect(address string, heartbeatSeconds int) {
	host, port, err := net.SplitHostPort(address)
	harness.Check(b.t, err)
	b.engine["SocketConnectHost"], b.engine["SocketConnectPort"], b.engine["HeartBtInt"] = host, port, strconv.Itoa(heartbeatSeconds)
	b.logOn()
}

func (b *certifyBroker) logOn() {
	if b.stop != nil {
		return // the engine does it by itself
	}
	session := quickfix.NewSessionSettings()
	for key, value := range b.engine {
		session.Set(key, value)
	}
	settings := quickfix.NewSettings()
	_, err := settings.AddSession(session)
	harness.Check(b.t, err)
	engine, err := quickfix.NewInitiator(b, b.stores, settings, quickfix.NewNullLogFactory())
	harness.Check(b.t, err)
	harness.Check(b.t, engine.Start())
	b.stop = engine.Stop
}

func (b *certifyBroker) logOut() {
	if b.stop != nil {
		b.stop()
	}
	b.stop = nil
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
	switch {
	case m.Matches("35=B") && (b.vice == certifyRejectsNews || b.entryPoint):
		return quickfix.UnsupportedMessageType()
	case m.Matches("39=Z") && b.vice == certifyRejectsZ:
		return quickfix.ValueIsIncorrect(39)
	}
	o := b.byID[m.Get(11)]
	if o == nil || !m.Matches("35=8") || b.execIDs[m.Get(17)] && b.vice != certifyCountsTwice || m.Matches("43=Y") && b.vice == certifyDropsResent {
		return nil
	}
	b.execIDs[m.Get(17)] = true
	if m.Get(41) != "" || !m.Matches("150=4") || b.vice != certifyMissesUnsolicited {
		o.working = m.Number(151) > 0
	}
	if b.vice != certifyKeepsType && m.Matches("40=2") && o.ordType != "2" {
		o.ordType, o.price, o.stop = "2", m.Get(44), ""
	}
	switch execType := m.Get(150); {
	case execType == "5":
		if o.quantity, o.price = int64(m.Number(38)), m.Get(44); b.vice != certifyKeepsFirstID {
			o.id = m.Get(11)
		}
	case execType == "F":
		b.book(o, m, 1)
	case execType == "H" && b.vice != certifyIgnoresBusts:
		b.book(o, m, -1)
	}
	return nil
}

func (b *certifyBroker) book(o *certifyOrder, m harness.Message, sign int64) {
	quantity, price := sign*int64(m.Number(32)), m.Get(31)
	if b.vice == certifyBooksAtLimit && o.price != "" {
		price = o.price
	} else if b.vice == certifyTrustsAverage {
		price = m.Get(6)
	}
	o.bought += quantity
	o.cost = o.cost.Add(decimal.RequireFromString(price).Mul(decimal.NewFromInt(quantity)))
}

// catchUp stands for the moment that a person takes, in which the OMS deals with what it has been sent.
func (b *certifyBroker) catchUp() {
	id := strconv.FormatInt(certifyNames.Add(1), 10)
	harness.Eventually(b.t, "the OMS has caught up", func() bool {
		harness.Check(b.t, sendFields(b.id, "1", "112="+id))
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
